//! What the readers of all formats have in common.

use std::rc::Rc;
use std::time::Duration;

use super::trace::Trace;
use crate::glass::Result;

pub const MAX_CHANNELS: usize = 1 << 16;
/// Of a channel or of its scope, in bytes.
pub const MAX_NAME: usize = 1 << 10;
/// Of a row of a CSV, or of a word or declaration of a VCD.
pub const MAX_LINE: usize = 1 << 20;

pub const FEMTOS_PER_NANO: u128 = 1_000_000;

pub struct Channel {
    /// Such as `tb.dut`, or empty.
    pub scope: Rc<str>,
    /// A bit of a vector has its index appended: `DB4`.
    pub name: String,
    /// The same for channels that are one signal under several names.
    pub wire: usize,
}

impl Channel {
    /// One of a format that has no scopes.
    pub fn plain(wire: usize, name: &str) -> Result<Self> {
        check_name(name)?;
        Ok(Self { scope: "".into(), name: name.to_owned(), wire })
    }
}

pub fn check_name(name: &str) -> Result<()> {
    if name.len() > MAX_NAME {
        return Err(format!("a name is over {MAX_NAME} bytes long").into());
    }
    Ok(())
}

pub fn too_long(line: u64) -> String {
    format!("line {line} is over 1 MB long")
}

/// The time between samples, rounded up.
#[derive(Clone, Copy)]
pub struct Period {
    pub time: Duration,
    /// Otherwise it is the coarsest grid that the changes lie on.
    pub is_stated: bool,
}

impl Period {
    pub fn of_rate(hertz: u64) -> Self {
        Self { time: Duration::from_nanos(1_000_000_000_u64.div_ceil(hertz)), is_stated: true }
    }
}

pub trait Capture {
    fn channels(&self) -> &[Channel];

    /// Records the levels of the `wanted` channels, each at its bit of a sample.
    fn read(&mut self, wanted: &[(usize, u32)], trace: &mut Trace) -> Result<Period>;
}

/// A level as a file writes it: `None` for text that is no level, and `Some(None)` for a line that
/// has none. The letters are VHDL's.
pub fn level(symbol: u8) -> Option<Option<bool>> {
    match symbol.to_ascii_uppercase() {
        b'0' | b'L' => Some(Some(false)),
        b'1' | b'H' => Some(Some(true)),
        b'X' | b'Z' | b'U' | b'W' | b'-' => Some(None),
        _ => None,
    }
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

/// Far beyond any capture, and well within the emulator's clock.
const LONGEST: Duration = Duration::from_secs(10 * 365 * 24 * 3600);

pub fn time_from_nanos(nanos: u128) -> Result<Duration> {
    let time = u64::try_from(nanos).map(Duration::from_nanos);
    time.ok()
        .filter(|&time| time <= LONGEST)
        .ok_or_else(|| "the capture is over ten years long".into())
}
