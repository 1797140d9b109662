//! The names of lines and channels, and `--pin`.

use std::str::FromStr;

use monolcd::emulator::Line::{self, *};
use monolcd::emulator::replay::Probe;

use crate::glass::Result;
use crate::glass::capture::Channel;

/// Each probe's names, the best first.
const NAMES: [(Probe, &[&str]); 23] = [
    (Probe::Line(Rs), &["RS", "DI", "DC", "A0"]),
    (Probe::Line(Rw), &["RW"]),
    (Probe::Line(E), &["E", "E1", "EN", "EN1", "ENABLE"]),
    (Probe::Line(E2), &["E2", "EN2"]),
    (Probe::Line(D0), &["DB0", "DATA0", "D0"]),
    (Probe::Line(D1), &["DB1", "DATA1", "D1"]),
    (Probe::Line(D2), &["DB2", "DATA2", "D2"]),
    (Probe::Line(D3), &["DB3", "DATA3", "D3"]),
    (Probe::Line(D4), &["DB4", "DATA4", "D4"]),
    (Probe::Line(D5), &["DB5", "DATA5", "D5"]),
    (Probe::Line(D6), &["DB6", "DATA6", "D6"]),
    (Probe::Line(D7), &["DB7", "DATA7", "D7"]),
    (Probe::Line(Cs1), &["CS1", "CSA"]),
    (Probe::Line(Cs2), &["CS2", "CSB"]),
    (Probe::Line(Cs3), &["CS3", "CSC"]),
    (Probe::Line(Cs4), &["CS4"]),
    (Probe::Line(Cs), &["CS", "SS", "LATCH", "LAT", "RCLK", "STCP"]),
    (Probe::Line(Sid), &["SID", "MOSI", "SDI", "SER", "DS", "DAT", "DATA"]),
    (Probe::Line(Sclk), &["SCLK", "SCK", "SRCLK", "SHCP", "CLK", "CLOCK"]),
    (Probe::Line(Reset), &["RST", "RESET", "RES", "RSTB", "NRST"]),
    (Probe::Sda, &["SDA", "I2CSDA"]),
    (Probe::Scl, &["SCL", "I2CSCL"]),
    (Probe::Power, &["VDD", "VCC"]),
];

/// So that "r/w", "/RST" and "LCD_E" match. Also returns whether the name began with "LCD".
fn simplified(name: &str) -> (String, bool) {
    let name: String =
        name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_uppercase()).collect();
    name.strip_prefix("LCD").map_or((name.clone(), false), |rest| (rest.to_owned(), true))
}

/// What a name says a channel is, and how well: the lowest rank is the best.
pub fn meaning(name: &str) -> Option<(Probe, (bool, usize))> {
    let (name, says_lcd) = simplified(name);
    NAMES.iter().find_map(|(probe, names)| {
        Some((*probe, (!says_lcd, names.iter().position(|other| *other == name)?)))
    })
}

pub fn list(items: impl IntoIterator<Item: ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// A capture's channels.
#[derive(Clone, Copy)]
pub struct Channels<'a>(pub &'a [Channel]);

impl Channels<'_> {
    /// With its scope, if the capture has several.
    pub fn name(self, channel: usize) -> String {
        let Channel { scope, name, .. } = &self.0[channel];
        match self.0.iter().all(|other| other.scope == *scope) || scope.is_empty() {
            true => name.escape_debug().to_string(),
            false => format!("{}.{}", scope.escape_debug(), name.escape_debug()),
        }
    }

    pub fn listed(self) -> String {
        const SHOWN: usize = 64;
        let more = if self.0.len() > SHOWN { ", ..." } else { "" };
        match self.0.len().min(SHOWN) {
            0 => "the capture has no channels".to_owned(),
            count => format!("the capture has {}{more}", list((0..count).map(|n| self.name(n)))),
        }
    }

    /// The channels that `text` names, with any of their innermost scopes before it. Another
    /// letter case counts only if nothing else fits.
    fn named(self, text: &str) -> Vec<usize> {
        let fits = |Channel { scope, name, .. }: &Channel, same: fn(&[u8], &[u8]) -> bool| {
            let Some((path, last)) =
                text.as_bytes().split_at_checked(text.len().wrapping_sub(name.len()))
            else {
                return false;
            };
            let is_in_scope = || {
                let full = format!(".{scope}.").into_bytes();
                let outer = full.len().checked_sub(path.len() + 1);
                outer.is_some_and(|outer| full[outer] == b'.' && same(&full[outer + 1..], path))
            };
            same(last, name.as_bytes()) && is_in_scope()
        };
        let matching =
            |same| (0..self.0.len()).filter(|&n| fits(&self.0[n], same)).collect::<Vec<_>>();
        let exact = matching(<[u8]>::eq);
        if exact.is_empty() { matching(<[u8]>::eq_ignore_ascii_case) } else { exact }
    }

    /// The same, where `bus[3]` is also `bus3` or `bus 3`.
    fn matching(self, text: &str) -> Vec<usize> {
        let bare = indexed(text).map(|(stem, n)| [format!("{stem}{n}"), format!("{stem} {n}")]);
        let spellings = [text.to_owned()].into_iter().chain(bare.into_iter().flatten());
        spellings.map(|text| self.named(&text)).find(|found| !found.is_empty()).unwrap_or_default()
    }

    /// The bits of `bus` or `bus[7:4]`, the least significant first.
    fn bits(self, text: &str) -> Vec<Vec<usize>> {
        let range = indexed(text).and_then(|(stem, range)| {
            let (first, last) = range.split_once(':')?;
            Some((stem, first.trim().parse::<u8>().ok()?, last.trim().parse::<u8>().ok()?))
        });
        let (stem, first, last) = range.unwrap_or((text, 63, 0));
        let indices = first.min(last)..=first.max(last);
        let mut bits: Vec<_> =
            indices.map(|index| self.matching(&format!("{stem}[{index}]"))).collect();
        if first < last {
            bits.reverse();
        }
        bits.retain(|found| !found.is_empty());
        bits
    }
}

fn indexed(text: &str) -> Option<(&str, &str)> {
    let (stem, index) = text.strip_suffix(']')?.rsplit_once('[')?;
    Some((stem.trim_end(), index))
}

/// One `--pin LINE=CHANNEL`.
#[derive(Clone)]
pub struct Assignment {
    /// `None` for the whole data bus.
    probe: Option<Probe>,
    channel: String,
}

impl FromStr for Assignment {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let (name, channel) = text
            .split_once('=')
            .ok_or("give the module's line and the capture's channel, as in E=D3")?;
        let probe = match (&*simplified(name).0, meaning(name)) {
            ("D" | "DB" | "DATA", _) => None,
            (_, Some((probe, _))) => Some(probe),
            _ => {
                let lines = list(NAMES.map(|(probe, _)| probe));
                return Err(format!("{name:?} is not one of {lines}, or D for the data bus"));
            }
        };
        Ok(Self { probe, channel: channel.trim().to_owned() })
    }
}

impl Assignment {
    /// Each probe that it is about, with the channels that fit: none, to leave the probe out.
    pub fn resolve(&self, channels: Channels<'_>) -> Result<Vec<(Probe, Vec<usize>)>> {
        let text = &self.channel;
        let found = if text.is_empty() { Vec::new() } else { channels.matching(text) };
        let leaves_out = text.is_empty() || text.eq_ignore_ascii_case("none");
        match self.probe {
            Some(probe) if leaves_out || !found.is_empty() => return Ok(vec![(probe, found)]),
            // A shift register's data.
            None if !found.is_empty() => return Ok(vec![(Probe::Line(Sid), found)]),
            _ => {}
        }
        let bits = channels.bits(text);
        let lines = Line::DATA.map(Probe::Line);
        Err(match (self.probe, bits.len()) {
            (None, width @ (4 | 8)) => {
                return Ok(lines
                    .into_iter()
                    .zip(vec![Vec::new(); 8 - width].into_iter().chain(bits))
                    .collect());
            }
            (_, 0) => format!("no channel is called {text:?}; {}", channels.listed()),
            (None, width) => {
                format!("{text:?} has {width} bits: choose four or eight, as in D=bus[7:4]")
            }
            (Some(probe), _) => format!("{text:?} is a bus: choose a bit, as in {probe}=bus[0]"),
        }
        .into())
    }
}
