//! Which channel of a capture is which line of the module.

use std::str::FromStr;

use monolcd::emulator::Line::{self, *};
use monolcd::emulator::replay::Replay;
use monolcd::emulator::{Family, Interface, Model};

use super::Result;

/// Each line's names, the best first.
const NAMES: [(Line, &[&str]); 20] = [
    (Rs, &["RS", "DI", "DC", "A0"]),
    (Rw, &["RW"]),
    (E, &["E", "E1", "EN", "EN1", "ENABLE"]),
    (E2, &["E2", "EN2"]),
    (D0, &["DB0", "DATA0", "D0"]),
    (D1, &["DB1", "DATA1", "D1"]),
    (D2, &["DB2", "DATA2", "D2"]),
    (D3, &["DB3", "DATA3", "D3"]),
    (D4, &["DB4", "DATA4", "D4"]),
    (D5, &["DB5", "DATA5", "D5"]),
    (D6, &["DB6", "DATA6", "D6"]),
    (D7, &["DB7", "DATA7", "D7"]),
    (Cs1, &["CS1", "CSA"]),
    (Cs2, &["CS2", "CSB"]),
    (Cs3, &["CS3", "CSC"]),
    (Cs4, &["CS4"]),
    (Cs, &["CS", "SS"]),
    (Sid, &["SID", "MOSI", "SDI"]),
    (Sclk, &["SCLK", "SCK", "CLK"]),
    (Reset, &["RST", "RESET", "RES", "RSTB", "NRST"]),
];

/// So that "r/w", "/RST" and "LCD_E" match.
fn simplified(name: &str) -> String {
    let name: String =
        name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_uppercase()).collect();
    name.strip_prefix("LCD").unwrap_or(&name).to_owned()
}

/// One `--pin LINE=CHANNEL`.
#[derive(Clone)]
pub struct Assignment {
    line: Line,
    channel: String,
}

impl FromStr for Assignment {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let (name, channel) = text
            .split_once('=')
            .ok_or("give the module's line and the capture's channel, as in E=D3")?;
        let line = NAMES.iter().find(|(_, names)| names.contains(&simplified(name).as_str()));
        let (line, _) = line.ok_or_else(|| {
            format!("{name:?} is not one of {}", list(NAMES.map(|(line, _)| line)))
        })?;
        Ok(Self { line: *line, channel: channel.trim().to_owned() })
    }
}

fn list(items: impl IntoIterator<Item: ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

fn found(channels: &[String]) -> String {
    const SHOWN: usize = 64;
    let more = if channels.len() > SHOWN { ", ..." } else { "" };
    match channels {
        [] => "the capture has no channels".to_owned(),
        _ => format!(
            "the capture has {}{more}",
            list(channels.iter().take(SHOWN).map(|name| name.escape_debug()))
        ),
    }
}

pub struct Wiring {
    pub interface: Interface,
    pub lines: Vec<Line>,
    /// The index of each line's channel.
    pub channels: Vec<usize>,
}

struct Matcher<'a> {
    names: &'a [String],
    assigned: Vec<(Line, usize)>,
}

impl Matcher<'_> {
    fn by_name(&self, line: Line) -> impl Iterator<Item = usize> {
        let aliases =
            NAMES.iter().filter(move |(other, _)| *other == line).flat_map(|(_, aliases)| *aliases);
        aliases.filter_map(|alias| self.names.iter().position(|name| simplified(name) == *alias))
    }

    /// A channel that `--pin` gave to one line is not another's by its name.
    fn channel(&self, line: Line) -> Option<usize> {
        let assigned =
            self.assigned.iter().rfind(|(other, _)| *other == line).map(|&(_, channel)| channel);
        assigned.or_else(|| {
            self.by_name(line)
                .find(|&channel| self.assigned.iter().all(|&(_, taken)| taken != channel))
        })
    }

    fn has(&self, line: Line) -> bool {
        self.channel(line).is_some()
    }

    /// D0 to D3 are no data lines if they are absent, or are the analyser's names for other lines.
    fn is_four_bit(&self) -> bool {
        let lower = &Line::DATA[..4];
        let reused = |&line: &Line| !self.has(line) && self.by_name(line).next().is_some();
        let assigned = self.assigned.iter().any(|(line, _)| lower.contains(line));
        !assigned && (lower.iter().any(reused) || !lower.iter().any(|&line| self.has(line)))
    }

    fn is_serial(&self, model: &Model) -> bool {
        let assigned = |lines: &[Line]| self.assigned.iter().any(|(line, _)| lines.contains(line));
        match model.family() {
            Family::St7920 | Family::Ks0073
                if assigned(&[Sid, Sclk]) || self.has(Sid) && self.has(Sclk) =>
            {
                true
            }
            Family::St7920 | Family::Ks0073 if Line::DATA.iter().any(|&line| self.has(line)) => {
                false
            }
            Family::St7920 => true,
            Family::Ks0073 => self.has(Sid) || self.has(Sclk),
            _ => false,
        }
    }
}

pub fn match_channels(
    model: &Model,
    names: &[String],
    assignments: &[Assignment],
) -> Result<Wiring> {
    let mut matcher = Matcher { names, assigned: Vec::new() };
    for Assignment { line, channel } in assignments {
        let exact = names.iter().position(|name| name == channel);
        let index =
            exact.or_else(|| names.iter().position(|name| name.eq_ignore_ascii_case(channel)));
        let index =
            index.ok_or_else(|| format!("no channel is called {channel:?}; {}", found(names)))?;
        matcher.assigned.push((*line, index));
    }

    let (interface, required, optional) = if matcher.is_serial(model) {
        (Interface::Serial, vec![Sid, Sclk], [Cs, Reset])
    } else {
        let four_bit = model.family() != Family::Ks0108 && matcher.is_four_bit();
        let data = &Line::DATA[if four_bit { 4 } else { 0 }..];
        (Interface::Parallel, [&[Rs, E], data, &Replay::select_lines(model)].concat(), [Rw, Reset])
    };
    // The serial lines share pins with parallel ones, and modules are labelled with those.
    let channel = |line| {
        matcher.channel(line).or_else(|| match line {
            Cs => matcher.channel(Rs),
            Sid => matcher.channel(Rw),
            Sclk => matcher.channel(E),
            Cs1 => matcher.channel(Cs),
            _ => None,
        })
    };
    let missing: Vec<_> = required.iter().filter(|&&line| channel(line).is_none()).collect();
    if let Some(first) = missing.first() {
        let selects = if matches!(first, Cs1 | Cs2 | Cs3 | Cs4) {
            ", or give the panel's table with --selects"
        } else {
            ""
        };
        return Err(format!(
            "no channel for {}; {}. Name one with --pin {first}=CHANNEL{selects}",
            list(&missing),
            found(names)
        )
        .into());
    }
    let (lines, channels) = required
        .into_iter()
        .chain(optional)
        .filter_map(|line| Some((line, channel(line)?)))
        .unzip();
    Ok(Wiring { interface, lines, channels })
}
