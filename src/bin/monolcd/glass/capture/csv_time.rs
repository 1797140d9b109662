//! The time of each row of a CSV.

use std::time::Duration;

use super::format::{FEMTOS_PER_NANO, Period, time_from_nanos};
use super::sample_period::Grid;
use crate::glass::Result;

/// A whole part and a fraction, which together are more exact than one float.
type Number = (i64, f64);

/// A first time beyond this many seconds is a date, and not a time since the trigger.
const LATEST_START: i64 = 1_000_000;

pub fn number(text: &str) -> Option<Number> {
    let text = text.replace(',', ".").replace('−', "-");
    let value: f64 = text.parse().ok().filter(|value: &f64| value.abs() < 1e18)?;
    let (whole, decimals) = text.split_once('.').unwrap_or((&text, "0"));
    match (whole.parse(), decimals.bytes().all(|byte| byte.is_ascii_digit())) {
        (Ok(whole), true) => {
            Some((whole, format!("0.{decimals}").parse::<f64>().ok()?.copysign(value)))
        }
        _ => Some((value.trunc() as i64, value.fract())),
    }
}

/// Seconds, from `2024-03-01T12:00:00.000000040+00:00`.
pub fn timestamp(text: &str) -> Option<Number> {
    let (date, time) = text.split_once(['T', ' '])?;
    let time = time.split(['Z', '+', '-']).next()?;
    let (clock, seconds) = time.rsplit_once(':')?;
    let fields = date
        .split('-')
        .chain(clock.split(':'))
        .map(|field| field.parse::<u16>().ok().map(i64::from));
    let [year, month, day, hour, minute] = fields.collect::<Option<Vec<_>>>()?[..] else {
        return None;
    };
    // With March as the first month, a leap day is the last of its year.
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    let days = 365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day;
    let (second, fraction) = number(seconds).filter(|(second, _)| (0..=60).contains(second))?;
    Some((((days * 24 + hour) * 60 + minute) * 60 + second, fraction))
}

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    /// This many nanoseconds.
    Nanos(f64),
    Samples,
    /// A column that is only called `Time`.
    Unstated,
}

fn unit_of(label: &str) -> Option<Unit> {
    let label = label.to_lowercase().replace(['µ', 'μ', '\u{FFFD}'], "u");
    let mut words = label.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let first = words.next()?;
    let is_time = matches!(first, "time" | "timestamp");
    let unit = if is_time { words.next_back() } else { Some(first) };
    Some(match unit {
        None => Unit::Unstated,
        Some("sample" | "samples") if words.all(|word| matches!(word, "number" | "index")) => {
            Unit::Samples
        }
        Some(short) if !is_time && !short.ends_with("seconds") => return None,
        Some("s" | "sec" | "seconds") => Unit::Nanos(1e9),
        Some("ms" | "milliseconds") => Unit::Nanos(1e6),
        Some("us" | "microseconds") => Unit::Nanos(1e3),
        Some("ns" | "nanoseconds") => Unit::Nanos(1.0),
        Some("ps" | "picoseconds") => Unit::Nanos(1e-3),
        Some(_) => return None,
    })
}

pub struct Clock {
    /// With none, each row is a sample.
    pub column: Option<usize>,
    nanos_per_unit: f64,
    hertz: Option<u64>,
    /// What sigrok 0.5 adds for each sample, which is the period rounded down.
    rounded_period: Option<i64>,
    rows: i64,
    origin: Option<Number>,
    latest: Duration,
    grid: Grid,
}

impl Clock {
    pub fn new(labels: &[String], stated: Option<u64>, given: Option<u64>) -> Result<Self> {
        let mut columns: Vec<_> = labels
            .iter()
            .enumerate()
            .filter_map(|(column, label)| Some((column, unit_of(label)?)))
            .collect();
        columns.sort_by_key(|&(_, unit)| unit == Unit::Samples);
        if matches!(columns[..], [(_, first), (_, second), ..] if first == second) {
            return Err("each channel has a time column of its own: export with one for all".into());
        }
        let hertz = given.or(stated);
        // sigrok takes the longest unit of which a sample has at least one.
        let sigrok_unit =
            stated.map(|hertz| (0..5).map(|n| 1000_u64.pow(n)).find(|&n| n >= hertz).unwrap_or(1));
        let unit = columns.first().map_or(Unit::Samples, |&(_, unit)| unit);
        let nanos_per_unit = match (unit, hertz) {
            (Unit::Nanos(nanos), _) => nanos,
            (Unit::Unstated, _) => 1e9 / sigrok_unit.unwrap_or(1) as f64,
            (Unit::Samples, Some(hertz)) => 1e9 / hertz as f64,
            (Unit::Samples, None) => {
                return Err(
                    "the CSV has neither a time column nor a sample rate: add --sample-rate".into(),
                );
            }
        };
        Ok(Self {
            column: columns.first().map(|&(column, _)| column),
            nanos_per_unit,
            hertz,
            rounded_period: sigrok_unit
                .zip(stated)
                .filter(|&(per_second, _)| {
                    unit != Unit::Samples && nanos_per_unit == 1e9 / per_second as f64
                })
                .map(|(per_second, hertz)| (per_second / hertz) as i64),
            rows: 0,
            origin: None,
            latest: Duration::ZERO,
            grid: Grid::new(FEMTOS_PER_NANO),
        })
    }

    /// The time of the next row, from its cell of the time column.
    pub fn time(&mut self, cell: Option<&str>) -> Result<Duration> {
        let value = match cell {
            Some(cell) => number(cell).or_else(|| timestamp(cell)).ok_or("this is not a time")?,
            None => (self.rows, 0.0),
        };
        self.rows += 1;
        let origin = match self.origin {
            Some(origin) => origin,
            None => self.start(value),
        };
        let units = (value.0 - origin.0) as f64 + (value.1 - origin.1);
        let nanos = (units * self.nanos_per_unit).round();
        let time = time_from_nanos(nanos as u128)?;
        if nanos < 0.0 || time < self.latest {
            return Err("time runs backwards".into());
        }
        self.latest = time;
        self.grid.add(nanos as u64);
        Ok(time)
    }

    fn start(&mut self, first: Number) -> Number {
        if let (Some(period @ 1..), Some(hertz)) = (self.rounded_period, self.hertz)
            && first == (period, 0.0)
        {
            self.nanos_per_unit = 1e9 / hertz as f64 / period as f64;
        }
        let seconds = (first.0 as f64 + first.1) * self.nanos_per_unit / 1e9;
        // Times stay as the analyser shows them, where they can.
        *self.origin.insert(if (0.0..LATEST_START as f64).contains(&seconds) {
            (0, 0.0)
        } else {
            first
        })
    }

    pub fn period(&self) -> Result<Period> {
        self.hertz.map_or_else(|| self.grid.period(), |hertz| Ok(Period::of_rate(hertz)))
    }
}
