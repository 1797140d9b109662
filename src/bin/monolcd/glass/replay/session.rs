//! The passes over a capture: first to learn what it does not state, and then to play it.

use std::io::{self, BufWriter, Write};
use std::time::Duration;

use monolcd::emulator::replay::{
    Assumptions, Certainty, Fit, I2cTraffic, Misfit, Probe, Replay, Running, Sample, misfit,
};
use monolcd::emulator::{Family, Interface, Line, Model, Oscillator, Supply};

use super::backpack::{self, Board};
use super::channels::{Bus, Wiring};
use super::findings::Findings;
use super::report::{Outcome, Report};
use super::survey::Survey;
use crate::glass::capture::{Period, Trace};

/// Strobes of about this length are common, and a coarser capture can miss them.
const SHORT_STROBE: Duration = Duration::from_micros(1);

pub struct Options {
    pub worst_case: bool,
    pub keep_writes: bool,
    pub list: bool,
}

pub struct Session<'a> {
    model: Model,
    wiring: &'a Wiring,
    trace: Trace,
    period: Period,
    survey: Survey,
    fit: Option<Fit>,
    assumptions: Assumptions,
    report: Report,
}

impl<'a> Session<'a> {
    pub fn new(
        model: &Model,
        wiring: &'a Wiring,
        mut trace: Trace,
        period: Period,
        power_on: Option<Duration>,
    ) -> io::Result<Self> {
        let survey = trace.play(|samples| Survey::of(samples, period.time))?;
        let mut report = Report::default();
        if let Some(time) = survey.power_on {
            report.note(format!("the supply comes up at {time:?}, and the replay starts there"));
        }
        let model = match (wiring.bus, model.interface()) {
            (_, Interface::I2c) => model.clone(),
            (Bus::Serial, _) => model.clone().with_interface(Interface::Serial),
            _ => model.clone().with_interface(Interface::Parallel),
        };
        let assumptions = Assumptions {
            probes: wiring.probes(),
            front: None,
            address: None,
            sample_period: period.time,
            power_on: survey.power_on.or(power_on),
            running: None,
            ram: 0,
            loses_writes: true,
            lenient: true,
        };
        Ok(Self { model, wiring, trace, period, survey, fit: None, assumptions, report })
    }

    /// One pass, from power-on.
    fn pass<T>(
        &mut self,
        player: impl FnOnce(&Model, &mut dyn Iterator<Item = Sample>) -> T,
    ) -> io::Result<T> {
        let start = self.assumptions.power_on.unwrap_or_default();
        self.trace.play(|samples| {
            player(&self.model, &mut samples.skip_while(|sample| sample.time < start))
        })
    }

    pub fn find_front(&mut self, board: Option<&Board>, address: Option<u8>) -> io::Result<()> {
        match self.wiring.bus {
            Bus::I2c => {
                let traffic = self.pass(|_, samples| I2cTraffic::of(samples))?;
                let found = backpack::find_on_i2c(&self.model, &traffic, address, &mut self.report);
                (self.assumptions.address, self.fit) = found.unzip();
            }
            Bus::ShiftRegister => {
                self.fit = self.pass(|model, samples| Fit::of_shift_register(model, samples))?
            }
            Bus::Parallel | Bus::Serial => {}
        }
        let address = self.assumptions.address;
        let choose = |fit| backpack::choose(&self.model, board, fit, address, &mut self.report);
        self.assumptions.front = self.fit.as_ref().map(choose);
        Ok(())
    }

    pub fn check_selects(&mut self) -> io::Result<()> {
        let Some(Misfit { unheard, rests_selected, fitting }) =
            self.pass(|model, samples| misfit(model, samples))?
        else {
            return Ok(());
        };
        let sign = match unheard {
            1.. => format!("{unheard} of the accesses reach no chip"),
            0 if rests_selected => {
                "the selects rest at levels that choose several chips".to_owned()
            }
            0 => "it does not give each chip its own levels".to_owned(),
        };
        let options = fitting.iter().map(|&(table, chips)| match 64 * chips as u32 {
            width if width == self.model.size().width => format!("--selects {table}"),
            width => format!("--module ks0108-{width}x64 --selects {table}"),
        });
        let options = options.collect::<Vec<_>>().join(", or ");
        let remedy =
            if fitting.is_empty() { "the panel's own table with --selects" } else { &options };
        self.report
            .faults
            .push(format!("the chip-select table does not fit the traffic: {sign}; try {remedy}"));
        Ok(())
    }

    /// Works out what the initialisation before the capture left open.
    pub fn find_start(&mut self) -> io::Result<()> {
        let mut running = Running::default();
        // An analyser may have channels for D0 to D3 on a bus that does not use them.
        let lower = Line::DATA[..4].iter().fold(0, |all, &line| all | Probe::Line(line).bit());
        let is_four_bit = self.model.family() != Family::Ks0108 && self.survey.moving & lower == 0;
        let pairing = match (self.assumptions.front, &self.fit) {
            (Some(front), Some(fit)) => running.pair_nibbles_behind(front, fit),
            _ if self.wiring.bus == Bus::Parallel && is_four_bit => {
                Some(self.pass(|_, samples| running.pair_nibbles(samples))?)
            }
            _ => None,
        };
        let start = if running.mid_byte.is_some() {
            "in the middle of a byte"
        } else {
            "between two bytes"
        };
        self.say(pairing, start, "which nibbles belong together");

        if self.model.family() == Family::St7920 {
            let assumptions =
                Assumptions { running: Some(running), loses_writes: false, ..self.assumptions };
            let mode = self.pass(|model, samples| {
                let mut replay = Replay::new(model.clone(), assumptions);
                running.tell_graphics(samples.filter_map(|sample| {
                    replay.feed(sample);
                    replay.next_transfer()
                }))
            })?;
            let start = if running.graphics { "in graphics mode" } else { "in text mode" };
            self.say(mode, start, "whether the ST7920 is given text or graphics");
        }
        self.assumptions.running = Some(running);
        Ok(())
    }

    fn say(&mut self, certainty: Option<Certainty>, start: &str, question: &str) {
        self.report.notes.extend(certainty.map(|certainty| match certainty {
            Certainty::Shown => format!("the capture starts {start}"),
            Certainty::Guessed => format!("the capture starts {start}, as a guess"),
            Certainty::Unknown => format!(
                "cannot tell {question}, so the picture may be wrong: the capture is taken to start {start}"
            ),
        }));
    }

    /// Plays the capture to three modules at once: the one that is judged, the same with other
    /// content in RAM, and the worst case.
    pub fn play(mut self, options: Options) -> io::Result<(Outcome, Report)> {
        let strict =
            Assumptions { lenient: false, loses_writes: !options.keep_writes, ..self.assumptions };
        let (model, assumptions) = match options.worst_case {
            true => (self.model.clone(), strict),
            false => (
                self.model
                    .clone()
                    .with_oscillator(Oscillator::Typical)
                    .with_supply(Supply::FiveVolts),
                Assumptions { lenient: true, ..strict },
            ),
        };
        let mut runs = [
            Replay::new(model.clone(), assumptions),
            Replay::new(model, Assumptions { ram: 0x55, ..assumptions }),
            Replay::new(self.model.clone(), strict),
        ]
        .map(|replay| (replay, Findings::default()));

        let mut listing = options.list.then(|| BufWriter::new(io::stdout().lock()));
        self.pass(|model, samples| {
            for sample in samples {
                for (index, (replay, findings)) in runs.iter_mut().enumerate() {
                    replay.feed(sample);
                    findings.collect(model.family(), replay, |transfer| {
                        // The verdict still matters after a reader such as `head` has left.
                        listing.take_if(|out| index == 0 && writeln!(out, "{transfer}").is_err());
                    });
                }
            }
        })?;
        let [(replay, judged), (other, _), (_, worst)] = runs;
        let outcome = Outcome { judged, glass: replay.glass(), worst, other_glass: other.glass() };

        let bytes = outcome.judged.bytes;
        self.report
            .notes
            .insert(0, format!("{bytes} bytes decoded; times are known to {:?}", self.period.time));
        self.check_sampling(&outcome);
        self.report.explain(
            &outcome,
            self.model.family(),
            self.wiring,
            assumptions.running.is_some(),
        );
        Ok((outcome, self.report))
    }

    fn check_sampling(&mut self, Outcome { judged, glass, .. }: &Outcome) {
        let is_unexplained =
            glass.is_blank() && judged.lost == 0 && judged.switched_on != Some(false);
        let is_coarse = self.period.time > SHORT_STROBE;
        // A grid that was only inferred may be that of a simulation's clock. Lost edges of a serial
        // clock then show as broken frames.
        let is_sampled = |probe: &Probe| {
            let is_enable = matches!(probe, Probe::Line(Line::E | Line::E2));
            self.period.is_stated || is_enable && (is_coarse || judged.split > 0)
        };
        match self.survey.barely_sampled().filter(is_sampled) {
            Some(probe) => self.report.note(format!(
                "the pulses on {probe} are one sample long, so strobes may be missing and the \
                 picture wrong: capture at a higher rate"
            )),
            None if is_coarse && is_unexplained => self.report.note(
                "pulses shorter than a sample may be missing: capture at a higher rate to be sure",
            ),
            None => {}
        }
    }
}
