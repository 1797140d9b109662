//! Value change dumps.
//!
//! The vcd crate reads the changes. The header is read here, because analysers write channel names
//! with spaces, and text before the first keyword, which that crate refuses.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, ErrorKind, Read, Seek, SeekFrom};
use std::time::Duration;

use monolcd::emulator::replay::Sample;
use vcd::{Command, IdCode, Parser, Value};

use super::sample_period::Grid;
use super::{Capture, Result, parse_rate, period_of, time_from_nanos};

const MAX_HEADER: u64 = 16 << 20;
const MAX_COMMAND: u64 = 1 << 20;
const MAX_CHANNELS: usize = 1 << 16;
/// Wider vectors are no bus of a display, and are left out.
const MAX_VECTOR: usize = 64;
const FEMTOS_PER_NANO: u128 = 1_000_000;

struct Channel {
    name: String,
    code: IdCode,
    /// Its place in a vector, from the least significant.
    bit: usize,
}

#[derive(Default)]
struct Header {
    channels: Vec<Channel>,
    tick_femtos: Option<u128>,
    hertz: Option<u64>,
}

pub struct Dump {
    file: File,
    header: Header,
    tick_femtos: u128,
    body_offset: u64,
    header_lines: u64,
}

impl Dump {
    pub fn open(file: File) -> Result<Self> {
        let mut reader = BufReader::new(&file).take(MAX_HEADER);
        let (mut header, mut header_lines) = (Header::default(), 0);
        let mut text = Vec::new();
        loop {
            if reader.read_until(b'd', &mut text)? == 0 {
                return Err("this is neither a PulseView session nor a VCD with a whole header (of up to 16 MB)".into());
            }
            let next = reader.fill_buf()?.first();
            let Some(section) =
                text.strip_suffix(b"$end").filter(|_| next.is_none_or(u8::is_ascii_whitespace))
            else {
                continue;
            };
            let section = String::from_utf8_lossy(section);
            header_lines += section.matches('\n').count() as u64;
            let words: Vec<_> =
                section.split_once('$').unwrap_or_default().1.split_whitespace().collect();
            if words == ["enddefinitions"] {
                break;
            }
            header.add(&words).ok_or_else(|| {
                format!("line {}: cannot read this ${}", header_lines + 1, words[0])
            })?;
            if header.channels.len() > MAX_CHANNELS {
                return Err(format!("the VCD has over {MAX_CHANNELS} channels").into());
            }
            text.clear();
        }
        let body_offset = MAX_HEADER - reader.limit();
        let tick_femtos = header.tick_femtos.ok_or("the VCD has no $timescale")?;
        Ok(Self { file, header, tick_femtos, body_offset, header_lines })
    }

    /// Visits each change with its time in ticks and its bits, least significant first.
    fn each_change(
        &mut self,
        mut visit: impl FnMut(u64, IdCode, &[Value]) -> Result<()>,
    ) -> Result<()> {
        self.file.seek(SeekFrom::Start(self.body_offset))?;
        // The parser needs white space after the last word.
        let mut parser = Parser::new(BufReader::new((&self.file).chain(&b"\n"[..])).take(0));
        let mut now = 0;
        loop {
            parser.reader().set_limit(MAX_COMMAND);
            let command = parser.next();
            let line = self.header_lines + parser.line();
            if parser.reader().limit() == 0 {
                return Err(format!("line {line} is over 1 MB long").into());
            }
            let problem = match command {
                None => return Ok(()),
                Some(Ok(Command::Timestamp(time))) if time < now => {
                    "time runs backwards".to_owned()
                }
                Some(Ok(command)) => {
                    match command {
                        Command::Timestamp(time) => now = time,
                        Command::ChangeScalar(code, value) => visit(now, code, &[value])?,
                        Command::ChangeVector(code, vector) => {
                            let mut bits = Vec::from(vector);
                            bits.reverse();
                            visit(now, code, &bits)?;
                        }
                        _ => {}
                    }
                    continue;
                }
                Some(Err(error)) if error.kind() == ErrorKind::UnexpectedEof => return Ok(()),
                Some(Err(error)) => {
                    match error.get_ref().and_then(|inner| inner.downcast_ref::<vcd::ParseError>())
                    {
                        Some(inner) => inner.kind().to_string(),
                        None => return Err(error.into()),
                    }
                }
            };
            // A recording that was cut off may end in part of a word.
            if parser.reader().fill_buf()?.is_empty() {
                return Ok(());
            }
            return Err(format!("line {line}: {problem}").into());
        }
    }
}

impl Header {
    /// Takes one section, without its `$` and `$end`. `None` if it is malformed.
    fn add(&mut self, words: &[&str]) -> Option<()> {
        match words {
            ["timescale", scale @ ..] => self.tick_femtos = Some(parse_timescale(&scale.concat())?),
            ["var", "real" | "realtime" | "string", ..] => {}
            ["var", _, width, code, name @ ..] => {
                self.add_variable(width.parse().ok()?, code.parse().ok()?, &name.join(" "))
            }
            ["var", ..] => return None,
            // As sigrok writes it.
            ["comment", "Acquisition", .., "at", number, unit] => {
                self.hertz = parse_rate(&format!("{number}{unit}")).ok()
            }
            _ => {}
        }
        Some(())
    }

    /// A vector such as `DB[7:4]` becomes the channels DB4 to DB7.
    fn add_variable(&mut self, width: usize, code: IdCode, name: &str) {
        let indexed = name.strip_suffix(']').and_then(|name| name.rsplit_once('[')).and_then(
            |(stem, range)| {
                let (first, last) = range.split_once(':').unwrap_or((range, range));
                Some((stem.trim(), first.parse::<i32>().ok()?, last.parse::<i32>().ok()?))
            },
        );
        for bit in 0..if width <= MAX_VECTOR { width } else { 0 } {
            let name = match indexed {
                Some((stem, first, last)) if first < last => {
                    format!("{stem}{}", i64::from(last) - bit as i64)
                }
                Some((stem, _, last)) => format!("{stem}{}", i64::from(last) + bit as i64),
                None if width > 1 => format!("{name}{bit}"),
                None => name.to_owned(),
            };
            self.channels.push(Channel { name, code, bit });
        }
    }
}

fn parse_timescale(text: &str) -> Option<u128> {
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    let thousands = ["fs", "ps", "ns", "us", "ms", "s"]
        .iter()
        .position(|name| unit.eq_ignore_ascii_case(name))?;
    let femtos = u128::from(number.parse::<u32>().ok()?) * 1000_u128.pow(thousands as u32);
    // At most 100 s, the longest that the format has.
    (1..=10_u128.pow(17)).contains(&femtos).then_some(femtos)
}

impl Capture for Dump {
    fn channel_names(&self) -> Vec<String> {
        self.header.channels.iter().map(|channel| channel.name.clone()).collect()
    }

    fn sample_period(&mut self) -> Result<Duration> {
        let tick = time_from_nanos(self.tick_femtos.div_ceil(FEMTOS_PER_NANO))?;
        if let Some(hertz) = self.header.hertz {
            return Ok(period_of(hertz).max(tick));
        }
        let (mut grid, mut last) = (Grid::new(self.tick_femtos), None);
        self.each_change(|time, _, _| {
            // The opening levels are no change, and need not lie on the grid.
            if last.replace(time).is_some_and(|last| last != time) {
                grid.add(time);
            }
            Ok(())
        })?;
        time_from_nanos(grid.period().div_ceil(FEMTOS_PER_NANO))
    }

    fn read(&mut self, wanted: &[usize], sink: &mut dyn FnMut(Sample)) -> Result<()> {
        let mut targets: HashMap<IdCode, Vec<(usize, u32)>> = HashMap::new();
        for (position, &index) in wanted.iter().enumerate() {
            let Channel { code, bit, .. } = self.header.channels[index];
            targets.entry(code).or_default().push((bit, 1 << position));
        }
        let tick_femtos = self.tick_femtos;
        let (mut sample, mut pending) = (Sample::default(), None);
        self.each_change(|time, code, bits| {
            let Some(targets) = targets.get(&code) else { return Ok(()) };
            if pending != Some(time) {
                if pending.replace(time).is_some() {
                    sink(sample);
                }
                sample.time = time_from_nanos(u128::from(time) * tick_femtos / FEMTOS_PER_NANO)?;
            }
            // A short vector is padded with zeros, or with its leading x or z.
            let padding = bits.last().copied().filter(|&top| top != Value::V1).unwrap_or(Value::V0);
            for &(bit, mask) in targets {
                let value = bits.get(bit).copied().unwrap_or(padding);
                sample.high = sample.high & !mask | if value == Value::V1 { mask } else { 0 };
                sample.known = sample.known & !mask
                    | if matches!(value, Value::V0 | Value::V1) { mask } else { 0 };
            }
            Ok(())
        })?;
        if pending.is_some() {
            sink(sample);
        }
        Ok(())
    }
}
