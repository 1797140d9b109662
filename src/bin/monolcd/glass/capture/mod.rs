//! Logic-analyser captures, read as a stream of changes.

mod sample_period;
mod sigrok;
mod vcd;

use std::fs::File;
use std::io::{Read, Seek};
use std::path::Path;
use std::time::Duration;

use monolcd::emulator::replay::Sample;

use super::Result;

pub trait Capture {
    fn channel_names(&self) -> Vec<String>;

    /// The time between samples, rounded up.
    fn sample_period(&mut self) -> Result<Duration>;

    /// Hands over the first levels of up to 32 channels, and then each change. Bit `n` of a sample
    /// is channel `wanted[n]`.
    fn read(&mut self, wanted: &[usize], sink: &mut dyn FnMut(Sample)) -> Result<()>;
}

/// Tells the format by content.
pub fn open(path: &Path) -> Result<Box<dyn Capture>> {
    if !path.metadata()?.is_file() {
        return Err("this is not a regular file".into());
    }
    let mut file = File::open(path)?;
    let mut magic = Vec::new();
    file.by_ref().take(2).read_to_end(&mut magic)?;
    file.rewind()?;
    Ok(if magic == b"PK" {
        Box::new(sigrok::Session::open(file)?)
    } else {
        Box::new(vcd::Dump::open(file)?)
    })
}

/// Hertz, from a rate as sigrok prints it ("200 kHz", "1.5 MHz") or as people type it ("24M").
pub fn parse_rate(text: &str) -> std::result::Result<u64, String> {
    let lower = text.trim().to_ascii_lowercase();
    let number = lower.strip_suffix("hz").unwrap_or(&lower);
    let prefixed = [('k', 1e3), ('m', 1e6), ('g', 1e9)]
        .into_iter()
        .find_map(|(prefix, scale)| Some((number.strip_suffix(prefix)?, scale)));
    let (number, scale) = prefixed.unwrap_or((number, 1.0));
    match number.trim().parse::<f64>().map(|number| number * scale) {
        Ok(hertz) if (1.0..=1e12).contains(&hertz) => Ok(hertz.round() as u64),
        _ => Err(format!("{text:?} is not a sample rate such as 200kHz or 24MHz")),
    }
}

pub fn period_of(hertz: u64) -> Duration {
    Duration::from_nanos(1_000_000_000_u64.div_ceil(hertz))
}

/// Far beyond any capture, and well within the emulator's clock.
const LONGEST: Duration = Duration::from_secs(10 * 365 * 24 * 3600);

fn time_from_nanos(nanos: u128) -> Result<Duration> {
    let time = u64::try_from(nanos).map(Duration::from_nanos);
    time.ok()
        .filter(|&time| time <= LONGEST)
        .ok_or_else(|| "the capture is over ten years long".into())
}
