//! Tables of levels, as Saleae's Logic, sigrok and spreadsheets write them.

use std::io::{BufRead, Chain, Cursor, Read, Take};

use csv::{ByteRecord, ReaderBuilder};

use super::csv_time::{Clock, number, timestamp};
use super::format::{
    Capture, Channel, MAX_CHANNELS, MAX_LINE, Period, level, parse_rate, too_long,
};
use super::trace::Trace;
use crate::glass::Result;

/// How many lines may come before the first row of levels.
const MAX_PREAMBLE: u64 = 256;
/// Logic 1 can write its 16 channels as one number.
const PACKED_CHANNELS: usize = 16;

/// A comma comes last, as it may be a decimal mark.
const SEPARATORS: [char; 4] = ['\t', ';', '|', ','];

const NOT_A_CAPTURE: &str = "this is neither a PulseView session nor a VCD, nor a CSV with a row of \
                             channel names above its levels";

/// What comes before the first row of levels.
#[derive(Default)]
struct Preamble {
    lines: u64,
    labels: Option<String>,
    /// From sigrok's comments.
    names: Vec<String>,
    hertz: Option<u64>,
}

impl Preamble {
    /// Returns the first row of levels too.
    fn read(text: &mut dyn BufRead) -> Result<(Self, String)> {
        let (mut preamble, mut labelled) = (Self::default(), 0);
        while preamble.lines < MAX_PREAMBLE && !text.fill_buf()?.is_empty() {
            let line = read_line(text, preamble.lines + 1)?;
            let cells = split(&line, separator(&line));
            let width = cells.iter().filter(|cell| !cell.is_empty()).count();
            if let Some(comment) = comment(&line) {
                preamble.add_comment(comment);
            } else if is_row_of_levels(&cells) {
                return Ok((preamble, line));
            } else if width > 1 && width != labelled {
                // A title may come before the names, and a row of units after them.
                (preamble.labels, labelled) = (Some(line), width);
            }
            preamble.lines += 1;
        }
        Err(NOT_A_CAPTURE.into())
    }

    fn add_comment(&mut self, comment: &str) {
        let comment = comment.replace('"', "");
        let (key, value) = comment.split_once(':').unwrap_or_default();
        let key = key.replace(' ', "").to_lowercase();
        if key == "samplerate" {
            self.hertz = parse_rate(value.trim_end_matches(SEPARATORS)).ok();
        } else if key.starts_with("channels(") {
            let names = value.split(SEPARATORS).map(str::trim).filter(|name| !name.is_empty());
            self.names = names.map(String::from).collect();
        }
    }
}

fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start_matches('"');
    line.strip_prefix(['#', ';']).or(line.strip_prefix("META"))
}

fn is_row_of_levels(cells: &[String]) -> bool {
    let [first, rest @ ..] = cells else { return false };
    // Channels are often called 0, 1, 2.
    let counts_up = cells.len() > 2 && (0..).zip(cells).all(|(n, cell)| cell.parse() == Ok(n));
    let has_time = number(first).or(timestamp(first)).is_some();
    let has_bad_time = rest.len() > 2 && rest.iter().all(|cell| matches!(&**cell, "0" | "1"));
    !rest.is_empty() && (has_time && !counts_up || has_bad_time)
}

fn read_line(text: &mut dyn BufRead, number: u64) -> Result<String> {
    let mut line = Vec::new();
    while let Some(&byte) = text.fill_buf()?.first() {
        text.consume(1);
        match byte {
            b'\r' if text.fill_buf()?.first() == Some(&b'\n') => {}
            b'\r' | b'\n' => break,
            _ if line.len() == MAX_LINE => return Err(too_long(number).into()),
            _ => line.push(byte),
        }
    }
    Ok(String::from_utf8_lossy(&line).into_owned())
}

fn separator(row: &str) -> u8 {
    SEPARATORS.into_iter().find(|&separator| row.contains(separator)).unwrap_or(',') as u8
}

fn rows<R: Read>(text: R, separator: u8) -> csv::Reader<R> {
    ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text)
}

fn split(line: &str, separator: u8) -> Vec<String> {
    let record = rows(line.as_bytes(), separator).into_records().flatten().next();
    record.iter().flatten().map(|cell| cell.trim().trim_matches('"').to_owned()).collect()
}

type Body = Take<Chain<Cursor<String>, Box<dyn BufRead>>>;

pub struct Table {
    rows: csv::Reader<Body>,
    lines_before: u64,
    clock: Clock,
    /// A channel's wire is its column, or its bit of the packed one.
    channels: Vec<Channel>,
    /// The column that holds every channel, and its radix.
    packed: Option<(usize, u32)>,
}

impl Table {
    pub fn open(mut text: Box<dyn BufRead>, hertz: Option<u64>) -> Result<Self> {
        let (preamble, first_row) = Preamble::read(&mut text)?;
        let separator = separator(&first_row);
        let mut labels = match (&preamble.labels, preamble.names.len()) {
            (Some(labels), _) => split(labels, separator),
            (None, 0) => return Err(NOT_A_CAPTURE.into()),
            (None, count) => {
                let has_time = split(&first_row, separator).len() > count;
                has_time
                    .then(|| "Time".to_owned())
                    .into_iter()
                    .chain(vec!["logic".to_owned(); count])
                    .collect()
            }
        };
        if labels.len() > MAX_CHANNELS {
            return Err(format!("the CSV has over {MAX_CHANNELS} columns").into());
        }
        if labels.iter().any(|label| matches!(&*label.to_lowercase(), "packet id" | "start_time")) {
            return Err("this CSV holds decoded bytes: export the raw digital data instead".into());
        }
        let clock = Clock::new(&labels, preamble.hertz, hertz)?;

        // sigrok labels a column with its unit, and names the channels in a comment.
        let mut columns: Vec<_> =
            (0..labels.len()).filter(|&column| Some(column) != clock.column).collect();
        for (number, &column) in columns.iter().enumerate() {
            if labels[column].eq_ignore_ascii_case("logic") {
                labels[column] =
                    preamble.names.get(number).cloned().unwrap_or(format!("Channel {number}"));
            }
        }
        columns.retain(|&column| !labels[column].is_empty());
        let packed = columns.iter().find_map(|&column| {
            match &*labels[column].replace(' ', "").to_lowercase() {
                "data[hex]" => Some((column, 16)),
                "data[dec]" => Some((column, 10)),
                "data[bin]" => Some((column, 2)),
                _ => None,
            }
        });
        let channels = match packed {
            Some(_) => (0..PACKED_CHANNELS)
                .map(|bit| Channel::plain(bit, &format!("Channel {bit}")))
                .collect(),
            None => columns
                .iter()
                .map(|&column| Channel::plain(column, &labels[column]))
                .collect::<Result<_>>(),
        }?;
        let rows = rows(Cursor::new(first_row + "\n").chain(text).take(0), separator);
        Ok(Self { rows, lines_before: preamble.lines, clock, channels, packed })
    }

    fn read_row(
        &mut self,
        row: &ByteRecord,
        wanted: &[(usize, u32)],
        trace: &mut Trace,
    ) -> Result<()> {
        let cell = |column: usize| -> Result<&str> {
            let bytes =
                row.get(column).ok_or_else(|| format!("column {} is missing", column + 1))?;
            Ok(str::from_utf8(bytes)?.trim().trim_matches('"'))
        };
        let mut levels = [None; 32];
        for (found, &(channel, _)) in levels.iter_mut().zip(wanted) {
            let wire = self.channels[channel].wire;
            let text = cell(self.packed.map_or(wire, |(column, _)| column))?;
            *found = match self.packed {
                Some((_, radix)) => packed_level(text, radix, wire),
                None => cell_level(text),
            }
            .ok_or_else(|| format!("{:?} is not a logic level", shortened(text)))?;
        }
        let text = self.clock.column.map(cell).transpose()?;
        let time = self.clock.time(text).map_err(|error| match text {
            Some(text) => format!("{:?}: {error}", shortened(text)).into(),
            None => error,
        })?;
        wanted
            .iter()
            .zip(levels)
            .try_for_each(|(&(_, mask), level)| Ok(trace.set(time, mask, level)?))
    }
}

impl Capture for Table {
    fn channels(&self) -> &[Channel] {
        &self.channels
    }

    fn read(&mut self, wanted: &[(usize, u32)], trace: &mut Trace) -> Result<Period> {
        let mut row = ByteRecord::new();
        let mut failure = None;
        loop {
            self.rows.get_mut().set_limit(MAX_LINE as u64);
            let more = self.rows.read_byte_record(&mut row)?;
            let line = self.lines_before + row.position().map_or(0, csv::Position::line);
            if self.rows.get_ref().limit() == 0 {
                return Err(too_long(line).into());
            }
            if !more {
                return self.clock.period();
            }
            if row.iter().all(|cell| cell.trim_ascii().is_empty())
                || matches!(row[0], [b'#' | b';', ..])
            {
                continue;
            }
            if let Some(failure) = failure {
                return Err(failure);
            }
            // A recording that was cut off may end in part of a row.
            let is_short =
                row.iter().filter(|cell| !cell.is_empty()).count() <= self.channels.len();
            if let Err(error) = self.read_row(&row, wanted, trace) {
                let error = format!("line {line}: {error}").into();
                if !is_short {
                    return Err(error);
                }
                failure = Some(error);
            }
        }
    }
}

fn shortened(text: &str) -> String {
    text.chars().take(40).collect()
}

fn cell_level(text: &str) -> Option<Option<bool>> {
    match (text.as_bytes(), &*text.to_ascii_lowercase()) {
        (&[symbol], _) => level(symbol),
        (_, "true" | "high") => Some(Some(true)),
        (_, "false" | "low") => Some(Some(false)),
        _ => {
            [(0, 0.0), (1, 0.0)].iter().position(|&n| number(text) == Some(n)).map(|n| Some(n == 1))
        }
    }
}

fn packed_level(text: &str, radix: u32, bit: usize) -> Option<Option<bool>> {
    let prefix = if radix == 2 { "0b" } else { "0x" };
    let digits = text.strip_prefix(prefix).unwrap_or(text).replace(' ', "");
    Some(Some(u64::from_str_radix(&digits, radix).ok()? >> bit & 1 != 0))
}
