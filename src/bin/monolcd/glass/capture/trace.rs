//! The changes of the wanted channels, kept so that they can be played more than once.

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::time::Duration;

use monolcd::emulator::replay::Sample;
use tempfile::SpooledTempFile;

/// Beyond this many bytes they go to a temporary file.
const IN_MEMORY: usize = 4 << 20;

pub struct Trace {
    store: BufWriter<SpooledTempFile>,
    stored: Option<Sample>,
    /// The latest levels, which may yet change at the same time.
    pending: Option<Sample>,
}

impl Trace {
    pub fn new() -> Self {
        Self { store: BufWriter::new(SpooledTempFile::new(IN_MEMORY)), stored: None, pending: None }
    }

    /// Gives the probes of `mask` a level from `time` on.
    pub fn set(&mut self, time: Duration, mask: u32, level: Option<bool>) -> io::Result<()> {
        if self.pending.is_some_and(|pending| pending.time != time) {
            self.store_pending()?;
        }
        let sample = self.pending.get_or_insert_default();
        sample.time = time;
        sample.high = sample.high & !mask | if level == Some(true) { mask } else { 0 };
        sample.known = sample.known & !mask | if level.is_some() { mask } else { 0 };
        Ok(())
    }

    fn store_pending(&mut self) -> io::Result<()> {
        let levels = |sample: Sample| (sample.high, sample.known);
        let Some(sample) = self.pending.filter(|&new| self.stored.map(levels) != Some(levels(new)))
        else {
            return Ok(());
        };
        self.stored = Some(sample);
        let packed =
            sample.time.as_nanos() << 64 | u128::from(sample.high) << 32 | u128::from(sample.known);
        self.store.write_all(&packed.to_le_bytes()).map_err(in_temporary_file)
    }

    /// Hands `player` the first levels, and then each change.
    pub fn play<T>(
        &mut self,
        player: impl FnOnce(&mut dyn Iterator<Item = Sample>) -> T,
    ) -> io::Result<T> {
        self.store.seek(io::SeekFrom::End(0)).map_err(in_temporary_file)?;
        self.store_pending()?;
        self.store.rewind().map_err(in_temporary_file)?;
        let (mut reader, mut failure) = (BufReader::new(self.store.get_mut()), None);
        let result = player(&mut std::iter::from_fn(|| {
            let mut bytes = [0; 16];
            if let Err(error) = reader.read_exact(&mut bytes) {
                failure = Some(error).filter(|error| error.kind() != io::ErrorKind::UnexpectedEof);
                return None;
            }
            let packed = u128::from_le_bytes(bytes);
            let time = Duration::from_nanos((packed >> 64) as u64);
            Some(Sample { time, high: (packed >> 32) as u32, known: packed as u32 })
        }));
        failure.map_or(Ok(result), |error| Err(in_temporary_file(error)))
    }
}

fn in_temporary_file(error: io::Error) -> io::Error {
    let folder = std::env::temp_dir();
    io::Error::new(
        error.kind(),
        format!("cannot keep its changes in {}: {error}", folder.display()),
    )
}
