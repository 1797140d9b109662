//! PulseView's session files: a zip of a short description and chunks of raw samples.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufReader, Read};

use zip::ZipArchive;

use super::format::{Capture, Channel, Period, parse_rate, time_from_nanos};
use super::trace::Trace;
use crate::glass::Result;

const MAX_METADATA: u64 = 1 << 20;
const MAX_SAMPLE_BYTES: usize = 128;
const BLOCK: u64 = 1 << 16;

pub struct Session {
    archive: ZipArchive<BufReader<File>>,
    /// A channel's wire is its bit in a sample.
    channels: Vec<Channel>,
    chunks: Vec<String>,
    sample_bytes: usize,
    hertz: u64,
}

impl Session {
    pub fn open(file: File) -> Result<Self> {
        let mut archive = ZipArchive::new(BufReader::new(file))
            .map_err(|error| format!("the PulseView session is damaged or cut short: {error}"))?;
        let mut metadata = Vec::new();
        let entry = archive.by_name("metadata").map_err(|error| {
            format!("this zip file is not a PulseView session ({error}): export a CSV or a VCD")
        })?;
        entry.take(MAX_METADATA).read_to_end(&mut metadata)?;
        let metadata = String::from_utf8_lossy(&metadata);
        let first_device = metadata.lines().take_while(|line| line.trim() != "[device 2]");
        let keys: HashMap<_, _> = first_device
            .filter_map(|line| line.split_once('='))
            .map(|(key, value)| (key.trim(), value.trim()))
            .collect();
        let key = |name: &str| {
            keys.get(name).copied().ok_or_else(|| {
                format!("the session has no logic data: its metadata lacks {name:?}")
            })
        };

        let stem = key("capturefile")?;
        let sample_bytes =
            key("unitsize")?.parse().ok().filter(|bytes| (1..=MAX_SAMPLE_BYTES).contains(bytes));
        let sample_bytes = sample_bytes
            .ok_or_else(|| format!("unitsize must be 1 to {MAX_SAMPLE_BYTES} bytes"))?;
        let named = |bit: usize| {
            Some(Channel::plain(bit, &key(&format!("probe{}", bit + 1)).ok()?.replace("\\s", " ")))
        };
        let channels = (0..8 * sample_bytes).filter_map(named).collect::<Result<_>>()?;

        // The first version of the format has one unnumbered chunk.
        let numbered = (1..).map(|number| format!("{stem}-{number}"));
        let has = |name: &String| archive.index_for_name(name).is_some();
        let chunks: Vec<_> =
            [stem.to_owned()].into_iter().filter(has).chain(numbered.take_while(has)).collect();
        if chunks.is_empty() {
            return Err("the session holds no samples".into());
        }
        Ok(Self { hertz: parse_rate(key("samplerate")?)?, archive, channels, chunks, sample_bytes })
    }
}

impl Capture for Session {
    fn channels(&self) -> &[Channel] {
        &self.channels
    }

    fn read(&mut self, wanted: &[(usize, u32)], trace: &mut Trace) -> Result<Period> {
        let bits: Vec<_> =
            wanted.iter().map(|&(channel, mask)| (self.channels[channel].wire, mask)).collect();
        let all = wanted.iter().fold(0, |all, (_, mask)| all | mask);
        let size = self.sample_bytes;
        let (mut block, mut samples_before, mut last) = (Vec::new(), 0_u128, None);
        for name in &self.chunks {
            let damaged = |error: &dyn std::fmt::Display| {
                format!("the session's {name:?} is damaged: {error}")
            };
            let mut chunk = self.archive.by_name(name).map_err(|error| damaged(&error))?;
            while chunk
                .by_ref()
                .take(BLOCK)
                .read_to_end(&mut block)
                .map_err(|error| damaged(&error))?
                > 0
            {
                let whole = &block[..block.len() / size * size];
                let mut offset = 0;
                while let Some(raw) = whole.get(offset..offset + size) {
                    let high = bits
                        .iter()
                        .filter(|(bit, _)| raw[bit / 8] >> (bit % 8) & 1 != 0)
                        .fold(0, |high, (_, mask)| high | mask);
                    if last.replace(high) != Some(high) {
                        let index = samples_before + (offset / size) as u128;
                        let time = time_from_nanos(index * 1_000_000_000 / u128::from(self.hertz))?;
                        trace.set(time, high, Some(true))?;
                        trace.set(time, all & !high, Some(false))?;
                    }
                    offset += run_length(&whole[offset..], size);
                }
                samples_before += (whole.len() / size) as u128;
                // A sample may straddle two blocks.
                block.drain(..whole.len());
            }
        }
        Ok(Period::of_rate(self.hertz))
    }
}

/// How many bytes the first sample and its repeats take. Most of a capture is idle, so this tries
/// long strides first.
fn run_length(samples: &[u8], size: usize) -> usize {
    let mut end = size;
    for stride in [256 * size, 16 * size, size] {
        while samples
            .get(end..end + stride)
            .is_some_and(|next| *next == samples[end - size..][..stride])
        {
            end += stride;
        }
    }
    end
}
