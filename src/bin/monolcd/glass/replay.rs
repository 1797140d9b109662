//! `monolcd replay`.

use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use monolcd::emulator::replay::{Assumptions, Replay};
use monolcd::emulator::{
    CellSize, ChipSelect, Family, Glass, Model, Oscillator, Supply, Violation,
};

use super::channels::{Assignment, match_channels};
use super::findings::{Findings, Group};
use super::panel::Panel;
use super::{Result, capture, usage};

const TIMING_BROKEN: u8 = 3;

/// Strobes of about this length are common, and a coarser capture can miss them.
const SHORT_STROBE: Duration = Duration::from_micros(1);

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 done, 1 bad input, 2 bad usage, 3 the picture was written \
                        but the capture breaks the controller's timing.")]
pub struct Arguments {
    /// A VCD file or a PulseView session (.sr)
    capture: PathBuf,

    #[command(flatten)]
    panel: Panel,

    /// The channel that a line is on, if it is not called RS or DI, RW, E, D0-D7 or DB0-DB7, CS,
    /// CS1-CS3, RST, SID or SCLK
    #[arg(long = "pin", value_name = "LINE=CHANNEL")]
    pins: Vec<Assignment>,

    /// List the decoded instructions
    #[arg(long)]
    list: bool,

    /// A KS0108 panel's levels of CS1, CS2... for each chip from left to right, such as LH,HL
    #[arg(long, value_name = "TABLE")]
    selects: Option<ChipSelect>,

    /// The dots in each cell of a character panel [default: 5x8]
    #[arg(long)]
    cell: Option<CellName>,

    /// The capture starts after the display was initialised
    #[arg(long)]
    running: bool,

    /// Judge by the slowest oscillator and a 3 V supply, instead of the typical one and 5 V
    #[arg(long)]
    worst_case: bool,

    /// Execute writes that came while the controller was busy, to show what was meant
    #[arg(long)]
    keep_writes: bool,

    /// The analyser's sample rate, such as 24MHz [default: as the file states, or as its times imply]
    #[arg(long, value_name = "RATE", value_parser = capture::parse_rate)]
    sample_rate: Option<u64>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum CellName {
    #[value(name = "5x8")]
    Usual,
    /// With a row for the cursor below
    #[value(name = "5x10")]
    Tall,
    #[value(name = "6x8")]
    Wide,
}

impl Arguments {
    fn model(&self) -> Result<Model> {
        let model = self.panel.model(Some(&self.capture))?;
        match (model.family(), self.selects.map(Model::ks0108), self.cell) {
            (_, None, None) => Ok(model),
            (Family::Ks0108, Some(rewired), None) if rewired.size() == model.size() => Ok(rewired),
            (Family::Hd44780 | Family::Ks0073, None, Some(cell)) => {
                Ok(model.with_cell(match cell {
                    CellName::Usual => CellSize::Dots5x8,
                    CellName::Tall => CellSize::Dots5x11,
                    CellName::Wide => CellSize::Dots6x8,
                }))
            }
            (Family::Ks0108 | Family::St7920, _, Some(_)) => {
                Err(usage("--cell is for character modules"))
            }
            _ => Err(usage(
                "--selects needs a KS0108 module, and one entry for each 64 dots of its width",
            )),
        }
    }
}

/// The outcome of one pass over the capture, under one set of conditions.
struct Run {
    glass: Glass,
    findings: Findings,
}

pub fn run(arguments: &Arguments) -> crate::Outcome {
    let model = arguments.model()?;
    let (judged, worst, sample_period) = replay(arguments, &model)
        .map_err(|error| format!("{}: {error}", arguments.capture.display()))?;
    arguments.panel.show(&judged.glass)?;
    report(&judged.findings, &worst.findings);
    for note in notes(arguments, &judged, &worst, sample_period) {
        eprintln!("note: {note}");
    }
    Ok(if judged.findings.violations.is_empty() {
        ExitCode::SUCCESS
    } else {
        ExitCode::from(TIMING_BROKEN)
    })
}

/// Plays the capture to two modules at once: the one that is judged, with blank RAM, and the worst
/// case, with RAM that is not.
fn replay(arguments: &Arguments, model: &Model) -> Result<(Run, Run, Duration)> {
    let mut capture = capture::open(&arguments.capture)?;
    let wiring = match_channels(model, &capture.channel_names(), &arguments.pins)?;
    let sample_period = arguments
        .sample_rate
        .map_or_else(|| capture.sample_period(), |hertz| Ok(capture::period_of(hertz)))?;

    let worst_model = model.clone().with_interface(wiring.interface);
    let judged_model = match arguments.worst_case {
        true => worst_model.clone(),
        false => {
            worst_model.clone().with_oscillator(Oscillator::Typical).with_supply(Supply::FiveVolts)
        }
    };
    let [mut judged, mut worst] =
        [(judged_model, 0x00), (worst_model, 0x55)].map(|(model, ram)| {
            let assumptions = Assumptions {
                sample_period,
                ram,
                initialised: arguments.running,
                loses_writes: !arguments.keep_writes,
            };
            (Findings::new(model.family()), Replay::new(model, &wiring.lines, assumptions))
        });

    let mut listing = arguments.list.then(|| BufWriter::new(std::io::stdout().lock()));
    capture.read(&wiring.channels, &mut |sample| {
        judged.1.feed(sample);
        judged.0.collect(&mut judged.1, |transfer| {
            // The verdict still matters after a reader such as `head` has left.
            listing.take_if(|out| writeln!(out, "{transfer}").is_err());
        });
        worst.1.feed(sample);
        worst.0.collect(&mut worst.1, |_| {});
    })?;
    let [judged, worst] =
        [judged, worst].map(|(findings, replay)| Run { glass: replay.glass(), findings });
    Ok((judged, worst, sample_period))
}

fn times(count: u64) -> String {
    if count == 1 { "once".to_owned() } else { format!("{count} times") }
}

fn describe(Group { first, count }: &Group<Violation>) -> String {
    let summary = format!("{}, {}, first at {:?}", first.kind, times(*count), first.time);
    if first.limit.is_zero() {
        summary
    } else {
        format!("{summary}: {:?}, needs {:?}", first.measured, first.limit)
    }
}

fn report(judged: &Findings, worst: &Findings) {
    for group in judged.violations.values() {
        eprintln!("violation: {}", describe(group));
    }
    for (kind, group) in &worst.violations {
        if !judged.violations.contains_key(kind) {
            eprintln!("marginal (only at the slowest oscillator or 3 V): {}", describe(group));
        }
    }
    for Group { first, count } in judged.warnings.values() {
        eprintln!("warning: {}, {}, first at {:?}", first.kind, times(*count), first.time);
    }
}

fn notes(arguments: &Arguments, judged: &Run, worst: &Run, sample_period: Duration) -> Vec<String> {
    let Findings { bytes, lost, glitches, saw_init, switched_on, .. } = judged.findings;
    let mut notes = vec![format!("{bytes} bytes decoded; times are known to {sample_period:?}")];
    if bytes > 0 && !saw_init && !arguments.running {
        notes.push(
            "the capture does not open with an initialisation: if that came earlier, add --running"
                .into(),
        );
    }
    if glitches > 0 {
        notes.push(format!(
            "glitches before the initialisation were put down to power-up ({glitches})"
        ));
    }
    if lost > 0 {
        notes.push(format!("the controller lost {lost} of the bytes; --keep-writes executes those that it was too busy for"));
    }
    if judged.glass != worst.glass {
        notes.push("the capture never writes some of the RAM on show: it is blank here, and may be noise on a panel".into());
    }
    if judged.glass.is_blank() {
        notes.push(match switched_on {
            _ if bytes == 0 => "the panel is blank because no byte reached it: check the strobe and the chip selects".into(),
            Some(false) => "the panel is blank because the display was last switched off".into(),
            None if !arguments.running => "the panel is blank because the display is never switched on".into(),
 _ => "the display is on, but holds nothing".to_owned(),
        });
        if sample_period > SHORT_STROBE && switched_on != Some(false) {
            notes.push(
                "pulses shorter than a sample may be missing: capture at a higher rate to be sure"
                    .into(),
            );
        }
    }
    notes
}
