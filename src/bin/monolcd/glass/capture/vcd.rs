//! Value change dumps, as analysers and simulators write them.
//!
//! The vcd crate refuses too many of those: channel names with spaces, text before the first
//! keyword, fractional timescales, and VHDL's nine values.

use std::collections::HashMap;
use std::io::BufRead;
use std::rc::Rc;

use super::format::{
    Capture, Channel, FEMTOS_PER_NANO, MAX_CHANNELS, MAX_LINE, Period, check_name, level,
    parse_rate, time_from_nanos, too_long,
};
use super::sample_period::Grid;
use super::trace::Trace;
use crate::glass::Result;

const MAX_HEADER: u64 = 16 << 20;
/// Wider vectors are no bus of a display, and are left out.
const MAX_VECTOR: usize = 64;

pub fn is_in(head: &[u8]) -> bool {
    let keywords = ["$comment", "$date", "$scope", "$timescale", "$var", "$version"];
    head.split(u8::is_ascii_whitespace)
        .any(|word| keywords.iter().any(|key| word == key.as_bytes()))
}

struct Words {
    text: Box<dyn BufRead>,
    word: Vec<u8>,
    line: u64,
    offset: u64,
}

impl Words {
    /// Reads the next word, if there is one.
    fn advance(&mut self) -> Result<bool> {
        self.word.clear();
        loop {
            let buffer = self.text.fill_buf()?;
            let blank = match self.word.is_empty() {
                true => buffer.iter().take_while(|byte| byte.is_ascii_whitespace()).count(),
                false => 0,
            };
            self.line += buffer[..blank].iter().filter(|&&byte| byte == b'\n').count() as u64;
            let end = blank
                + buffer[blank..].iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
            self.word.extend(&buffer[blank..end]);
            let is_complete = end < buffer.len() || buffer.is_empty();
            self.text.consume(end);
            self.offset += end as u64;
            if self.word.len() > MAX_LINE {
                return Err(too_long(self.line).into());
            } else if is_complete {
                return Ok(!self.word.is_empty());
            }
        }
    }

    /// The words of the next section of the header, without its `$` and `$end`.
    fn section(&mut self) -> Result<String> {
        let mut section: Option<String> = None;
        while self.advance()? && self.offset <= MAX_HEADER {
            let word = String::from_utf8_lossy(&self.word);
            let (word, ends) =
                word.strip_suffix("$end").map_or((&*word, false), |word| (word, true));
            match &mut section {
                Some(text) if text.len() <= MAX_LINE => text.extend([" ", word]),
                Some(text) if text.starts_with("comment") => {}
                Some(_) => return Err(too_long(self.line).into()),
                None => section = word.strip_prefix('$').map(String::from),
            }
            if let Some(text) = section.take_if(|_| ends) {
                return Ok(text);
            }
        }
        Err("this is not a VCD with a whole header (of up to 16 MB)".into())
    }
}

#[derive(Default)]
struct Header {
    channels: Vec<Channel>,
    /// Each identifier code's number. A channel's wire is this times [`MAX_VECTOR`], plus its bit.
    signals: HashMap<Vec<u8>, usize>,
    scopes: Vec<Rc<str>>,
    tick_femtos: Option<u128>,
    hertz: Option<u64>,
}

impl Header {
    fn add(&mut self, words: &[&str]) -> Result<()> {
        let malformed = || format!("cannot read this ${}", words[0]);
        match words {
            ["timescale", scale @ ..] => {
                self.tick_femtos = Some(parse_timescale(&scale.concat()).ok_or_else(malformed)?);
            }
            ["scope", rest @ ..] => {
                let name = rest.get(1..).unwrap_or_default().join(" ");
                let path =
                    self.scopes.last().map_or(name.clone(), |outer| format!("{outer}.{name}"));
                check_name(&path)?;
                self.scopes.push(path.into());
            }
            ["upscope", ..] => drop(self.scopes.pop()),
            ["var", "real" | "realtime" | "string", ..] => {}
            ["var", _, width, code, name @ ..] => {
                self.add_variable(width.parse().map_err(|_| malformed())?, code, &name.join(" "))?;
            }
            ["var", ..] => return Err(malformed().into()),
            // As sigrok writes it.
            ["comment", "Acquisition", .., "at", number, unit] => {
                self.hertz = parse_rate(&format!("{number}{unit}")).ok();
            }
            _ => {}
        }
        Ok(())
    }

    /// A vector such as `DB[7:4]` becomes the channels DB4 to DB7.
    fn add_variable(&mut self, width: usize, code: &str, name: &str) -> Result<()> {
        check_name(name)?;
        let indexed = name.strip_suffix(']').and_then(|name| name.rsplit_once('[')).and_then(
            |(stem, range)| {
                let (first, last) = range.split_once(':').unwrap_or((range, range));
                Some((stem.trim(), first.parse::<i32>().ok()?, last.parse::<i32>().ok()?))
            },
        );
        let count = self.signals.len();
        let signal = *self.signals.entry(code.into()).or_insert(count);
        for bit in 0..if width <= MAX_VECTOR { width } else { 0 } {
            let name = match indexed {
                Some((stem, first, last)) if first < last => {
                    format!("{stem}{}", i64::from(last) - bit as i64)
                }
                Some((stem, _, last)) => format!("{stem}{}", i64::from(last) + bit as i64),
                None if width > 1 => format!("{name}{bit}"),
                None => name.to_owned(),
            };
            let scope = self.scopes.last().cloned().unwrap_or_default();
            self.channels.push(Channel { scope, name, wire: signal * MAX_VECTOR + bit });
        }
        if self.channels.len() > MAX_CHANNELS {
            return Err(format!("the VCD has over {MAX_CHANNELS} channels").into());
        }
        Ok(())
    }
}

fn parse_timescale(text: &str) -> Option<u128> {
    let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let unit = unit.to_lowercase().replace(['µ', 'μ'], "u");
    let thousands = ["fs", "ps", "ns", "us", "ms", "s"].iter().position(|name| unit == *name)?;
    let femtos =
        (number.replace(',', ".").parse::<f64>().ok()? * 1e3_f64.powi(thousands as i32)).round();
    // At most 100 s, the longest that the format has.
    (1.0..=1e17).contains(&femtos).then_some(femtos as u128)
}

pub struct Dump {
    words: Words,
    header: Header,
    tick_femtos: u128,
}

impl Dump {
    pub fn open(text: Box<dyn BufRead>) -> Result<Self> {
        let mut words = Words { text, word: Vec::new(), line: 1, offset: 0 };
        let mut header = Header::default();
        loop {
            let section = words.section()?;
            match section.split_whitespace().collect::<Vec<_>>()[..] {
                ["enddefinitions"] => break,
                ref section => {
                    header.add(section).map_err(|error| format!("line {}: {error}", words.line))?;
                }
            }
        }
        let tick_femtos = header.tick_femtos.ok_or("the VCD has no $timescale")?;
        Ok(Self { words, header, tick_femtos })
    }
}

impl Capture for Dump {
    fn channels(&self) -> &[Channel] {
        &self.header.channels
    }

    fn read(&mut self, wanted: &[(usize, u32)], trace: &mut Trace) -> Result<Period> {
        let Self { words, header, tick_femtos } = self;
        let mut targets = vec![Vec::new(); header.signals.len()];
        for &(channel, mask) in wanted {
            let wire = header.channels[channel].wire;
            targets[wire / MAX_VECTOR].push((wire % MAX_VECTOR, mask));
        }
        let (mut now, mut grid, mut value) = (0, Grid::new(*tick_femtos), Vec::new());
        while words.advance()? {
            let problem = match words.word[..] {
                [b'#', ref digits @ ..] => {
                    match str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok()) {
                        Some(time) if time >= now => {
                            now = time;
                            continue;
                        }
                        Some(_) => "time runs backwards",
                        None => "cannot read this time",
                    }
                }
                [b'$', ..] => {
                    let is_comment = words.word == b"$comment";
                    while is_comment && words.advance()? && !words.word.ends_with(b"$end") {}
                    continue;
                }
                [b'r' | b'R' | b's' | b'S', ..] => {
                    words.advance()?;
                    continue;
                }
                [kind, ..] => {
                    let is_vector = kind.eq_ignore_ascii_case(&b'b');
                    value.clear();
                    value.extend(if is_vector { &words.word[1..] } else { &words.word[..1] });
                    if value.iter().all(|&symbol| level(symbol).is_some()) {
                        // Some tools put a space after a scalar's value too.
                        let stands_apart = is_vector || words.word.len() == 1;
                        if stands_apart {
                            words.advance()?;
                        }
                        grid.add(now);
                        let signal = header.signals.get(&words.word[usize::from(!stands_apart)..]);
                        for &(bit, mask) in signal.map_or(&[][..], |&signal| &targets[signal]) {
                            let time =
                                time_from_nanos(u128::from(now) * *tick_femtos / FEMTOS_PER_NANO)?;
                            trace.set(time, mask, level_in(&value, bit))?;
                        }
                        continue;
                    }
                    "unexpected character"
                }
                [] => continue,
            };
            // A recording that was cut off may end in part of a word.
            if !words.text.fill_buf()?.is_empty() {
                return Err(format!("line {}: {problem}", words.line).into());
            }
        }
        let tick = time_from_nanos(tick_femtos.div_ceil(FEMTOS_PER_NANO))?;
        match header.hertz.map(Period::of_rate) {
            Some(period) => Ok(Period { time: period.time.max(tick), ..period }),
            None => grid.period(),
        }
    }
}

/// A short vector is padded with zeros, or with its leading x or z.
fn level_in(vector: &[u8], bit: usize) -> Option<bool> {
    match vector.iter().rev().nth(bit) {
        Some(&symbol) => level(symbol)?,
        None => level(*vector.first()?)?.map(|_| false),
    }
}
