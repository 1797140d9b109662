//! Which channel of a capture is which line of the module.

use monolcd::emulator::Line::{self, *};
use monolcd::emulator::replay::{Probe, Replay};
use monolcd::emulator::{Family, Interface, Model};

use super::names::{Assignment, Channels, list, meaning};
use crate::glass::Result;

#[derive(Clone, Copy, PartialEq)]
pub enum Bus {
    Parallel,
    Serial,
    ShiftRegister,
    I2c,
}

pub struct Connection {
    pub probe: Probe,
    pub channel: usize,
    /// The channel's name.
    pub name: String,
    /// Why the choice is a guess, if it is.
    doubt: Option<String>,
}

pub struct Wiring {
    pub bus: Bus,
    pub connections: Vec<Connection>,
}

impl Wiring {
    pub fn probes(&self) -> u32 {
        self.connections.iter().fold(0, |all, connection| all | connection.probe.bit())
    }

    /// Such as `RS=rs, E=e, D4-D7=db4..7 (a guess: ...)`.
    pub fn describe(&self) -> String {
        let is_data =
            |c: &Connection| matches!(c.probe, Probe::Line(line) if Line::DATA.contains(&line));
        let continues = |a: &Connection, b: &Connection| {
            let ((stem, number), next) = (numbered(&a.name), numbered(&b.name));
            is_data(a)
                && is_data(b)
                && a.doubt.is_some() == b.doubt.is_some()
                && number.is_some()
                && next == (stem, number.map(|number| number + 1))
        };
        list(self.connections.chunk_by(continues).map(|run| {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            let doubt =
                first.doubt.as_ref().map(|why| format!(" (a guess: {why})")).unwrap_or_default();
            match numbered(&last.name).1.filter(|_| run.len() > 1) {
                Some(end) => format!("{}-{}={}..{end}{doubt}", first.probe, last.probe, first.name),
                None => format!("{}={}{doubt}", first.probe, first.name),
            }
        }))
    }
}

/// A name without the number that it ends in, and that number.
fn numbered(name: &str) -> (&str, Option<u64>) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem, name[stem.len()..].parse::<u32>().ok().map(u64::from))
}

struct Matcher<'a> {
    channels: Channels<'a>,
    /// What `--pin` said, with the channels that fit.
    assigned: Vec<(Probe, Vec<usize>)>,
    /// What the names say, the best first.
    named: Vec<(Probe, usize)>,
}

impl<'a> Matcher<'a> {
    fn new(channels: Channels<'a>, assignments: &[Assignment]) -> Result<Self> {
        let mut matcher = Self { channels, assigned: Vec::new(), named: Vec::new() };
        for assignment in assignments {
            matcher.assigned.extend(assignment.resolve(channels)?);
        }
        let meanings = channels
            .0
            .iter()
            .enumerate()
            .filter_map(|(n, channel)| Some((meaning(&channel.name)?, n)));
        let mut meanings: Vec<_> = meanings.collect();
        let mut sort_near = |scope: Option<&str>| {
            meanings.sort_by_key(|&((_, rank), n)| (rank, Some(&*channels.0[n].scope) != scope, n));
            meanings.iter().map(|&((probe, _), n)| (probe, n)).collect()
        };
        matcher.named = sort_near(None);
        // Of two that are named as well, the one beside the strobe is likelier.
        let strobes = [Probe::Line(E), Probe::Scl, Probe::Line(Sclk)];
        let strobe =
            strobes.into_iter().find_map(|probe| matcher.candidates(probe).first().copied());
        matcher.named = sort_near(strobe.map(|n| &*channels.0[n].scope));
        Ok(matcher)
    }

    fn assignment(&self, probe: Probe) -> Option<&[usize]> {
        self.assigned.iter().rfind(|(other, _)| *other == probe).map(|(_, found)| &found[..])
    }

    fn is_taken(&self, channel: usize) -> bool {
        let wire = |channel: usize| self.channels.0[channel].wire;
        self.assigned
            .iter()
            .any(|(_, found)| found.first().is_some_and(|&n| wire(n) == wire(channel)))
    }

    fn by_name(&self, probe: Probe) -> impl Iterator<Item = usize> {
        self.named.iter().filter(move |(other, _)| *other == probe).map(|&(_, channel)| channel)
    }

    /// A channel that `--pin` gave to one line is not another's by its name.
    fn candidates(&self, probe: Probe) -> Vec<usize> {
        let by_name = || self.by_name(probe).filter(|&channel| !self.is_taken(channel)).collect();
        self.assignment(probe).map_or_else(by_name, <[usize]>::to_vec)
    }

    fn has(&self, line: Line) -> bool {
        !self.candidates(Probe::Line(line)).is_empty()
    }

    fn is_assigned(&self, probe: Probe) -> bool {
        self.assignment(probe).is_some_and(|found| !found.is_empty())
    }

    /// Takes for `probe` the channel that fits `named_as`.
    fn connect(&self, probe: Probe, named_as: Probe) -> Option<Connection> {
        let candidates = self.candidates(named_as);
        let (&channel, others) = candidates.split_first()?;
        let Channels(all) = self.channels;
        // An analyser calls its channels D0 to D7, whatever they are clipped to.
        let is_numbered = |n: usize| matches!(numbered(&all[n].name), ("D", Some(_)));
        let is_analysers_name = !self.is_assigned(named_as)
            && is_numbered(channel)
            && self
                .assigned
                .iter()
                .any(|(_, found)| found.first().is_some_and(|&n| is_numbered(n)));
        let doubt = match others.iter().find(|&&other| all[other].wire != all[channel].wire) {
            Some(&rival) => Some(format!("{} fits too", self.channels.name(rival))),
            None if self.is_assigned(named_as) => None,
            None if probe != named_as => Some(format!("no channel is called {probe}")),
            None => is_analysers_name.then(|| "that may be only the analyser's name".to_owned()),
        };
        Some(Connection { probe, channel, name: self.channels.name(channel), doubt })
    }

    /// Tries the names that the same pin has on another bus.
    fn connect_any(&self, probe: Probe, bus: Bus) -> Option<Connection> {
        let fallbacks: &[Probe] = match (probe, bus) {
            _ if self.assignment(probe).is_some() => &[],
            (Probe::Line(Cs), Bus::Serial) => &[Probe::Line(Rs)],
            (Probe::Line(Sid), Bus::Serial) => &[Probe::Line(Rw), Probe::Sda],
            (Probe::Line(Sclk), Bus::Serial) => &[Probe::Line(E), Probe::Scl],
            (Probe::Line(Cs1), _) => &[Probe::Line(Cs)],
            _ => &[],
        };
        [probe].iter().chain(fallbacks).find_map(|&named_as| self.connect(probe, named_as))
    }

    fn bus(&self, model: &Model, has_shift_register: bool) -> Bus {
        let assigned =
            |lines: [Line; 2]| lines.into_iter().any(|line| self.is_assigned(Probe::Line(line)));
        let has_data = Line::DATA.iter().any(|&line| self.has(line));
        let is_serial = assigned([Sid, Sclk]) || self.has(Sid) && self.has(Sclk);
        let is_parallel = assigned([Rs, E]) || self.has(Rs) && self.has(E) && has_data;
        let i2c = [Probe::Sda, Probe::Scl];
        let is_i2c = i2c.iter().any(|&probe| {
            self.is_assigned(probe)
                || !is_parallel && !is_serial && !self.candidates(probe).is_empty()
        });
        match model.family() {
            Family::Ks0108 => Bus::Parallel,
            Family::St7920 if is_serial || !has_data => Bus::Serial,
            Family::St7920 => Bus::Parallel,
            _ if has_shift_register => Bus::ShiftRegister,
            _ if is_i2c || model.interface() == Interface::I2c => Bus::I2c,
            Family::Ks0073 if is_serial || !has_data && (self.has(Sid) || self.has(Sclk)) => {
                Bus::Serial
            }
            Family::Hd44780 if assigned([Sid, Sclk]) || is_serial && !is_parallel => {
                Bus::ShiftRegister
            }
            _ => Bus::Parallel,
        }
    }

    /// The data lines of a chip that may be wired with four, each with the line that its channel is
    /// named as, and any doubt about that.
    fn data_lines(&self) -> (Vec<(Line, Line)>, Option<&'static str>) {
        let (lower, upper) = Line::DATA.split_at(4);
        let as_named = |lines: &[Line]| lines.iter().map(|&line| (line, line)).collect();
        let first = |line: Line| self.candidates(Probe::Line(line)).first().copied();
        let stem = |line| first(line).map(|n| numbered(&self.channels.0[n].name).0.to_lowercase());
        let missing = lower.iter().filter(|&&line| !self.has(line)).count();
        let is_withheld = |&line: &Line| {
            let probe = Probe::Line(line);
            !self.has(line)
                && (self.assignment(probe).is_some() || self.by_name(probe).next().is_some())
        };
        let controls = [Rs, Rw, E, E2, Reset].into_iter().filter(|&line| self.has(line)).count();
        let has_upper = upper.iter().any(|&line| self.has(line));
        // An analyser's channels are D0 to D7 until they are renamed.
        let is_numbered = |line| stem(line).as_deref() == Some("d");
        let are_left_over = match missing {
            0 => is_numbered(D0) && has_upper && !is_numbered(D4),
            _ => missing <= controls,
        };
        let is_four_bit_vector = missing == 0 && !has_upper && !is_numbered(D0);
        if lower.iter().any(|&line| self.is_assigned(Probe::Line(line))) {
            (as_named(&Line::DATA), None)
        } else if missing == 4 || lower.iter().any(is_withheld) {
            (as_named(upper), None)
        } else if is_four_bit_vector {
            (upper.iter().copied().zip(lower.iter().copied()).collect(), None)
        } else if are_left_over {
            (as_named(upper), Some("D0 to D3 are taken to be unused"))
        } else {
            (as_named(&Line::DATA), None)
        }
    }
}

pub fn match_channels(
    model: &Model,
    channels: Channels<'_>,
    assignments: &[Assignment],
    has_shift_register: bool,
) -> Result<Wiring> {
    let matcher = Matcher::new(channels, assignments)?;
    let bus = matcher.bus(model, has_shift_register);
    let lines = |lines: &[Line]| lines.iter().map(|&line| Probe::Line(line)).collect::<Vec<_>>();
    let (required, mut optional) = match bus {
        Bus::I2c => (vec![Probe::Sda, Probe::Scl], Vec::new()),
        Bus::ShiftRegister => (lines(&[Sid, Sclk, Cs]), Vec::new()),
        Bus::Serial => (lines(&[Sid, Sclk]), lines(&[Cs])),
        Bus::Parallel => {
            (lines(&[&[Rs, E], &Replay::select_lines(model)[..]].concat()), lines(&[Rw]))
        }
    };
    if model.family() == Family::Ks0108 {
        // They show a table that has too few chips.
        optional.extend(lines(&[Cs2, Cs3]).into_iter().filter(|probe| !required.contains(probe)));
    }
    if model.family() != Family::Hd44780 || bus == Bus::I2c {
        optional.push(Probe::Line(Reset));
    }
    optional.push(Probe::Power);

    let mut found: Vec<_> =
        required.iter().map(|&probe| (probe, matcher.connect_any(probe, bus))).collect();
    let (data, doubt) = match (bus, model.family()) {
        (Bus::Parallel, Family::Ks0108) => (Line::DATA.map(|line| (line, line)).to_vec(), None),
        (Bus::Parallel, _) => matcher.data_lines(),
        _ => (Vec::new(), None),
    };
    for (line, named_as) in data {
        let mut connection = matcher.connect(Probe::Line(line), Probe::Line(named_as));
        if let Some(connection) = &mut connection {
            connection.doubt = connection.doubt.take().or(doubt.map(String::from));
        }
        found.push((Probe::Line(line), connection));
    }

    let missing: Vec<_> =
        found.iter().filter(|(_, found)| found.is_none()).map(|(probe, _)| *probe).collect();
    if let Some(&first) = missing.first() {
        let other_way = match (first, model.family()) {
            (Probe::Line(Cs1 | Cs2 | Cs3 | Cs4), _) => ", or give the panel's table with --selects",
            (Probe::Line(D0 | D1 | D2 | D3), Family::Ks0108) => "",
            (Probe::Line(D0 | D1 | D2 | D3), _) => ", or choose 4-bit wiring with --pin D0=none",
            (Probe::Line(Rs), Family::Hd44780) => ", or for an I2C backpack name SDA and SCL",
            _ => "",
        };
        let (missing, listed) = (list(&missing), channels.listed());
        return Err(format!(
            "no channel for {missing}; {listed}. Name one with --pin {first}=CHANNEL{other_way}"
        )
        .into());
    }
    let optional = optional.into_iter().map(|probe| matcher.connect_any(probe, bus));
    let connections = found.into_iter().map(|(_, found)| found).chain(optional).flatten().collect();
    Ok(Wiring { bus, connections })
}
