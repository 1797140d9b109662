//! Logic-analyser captures, read once as a stream of changes.

mod csv;
mod csv_time;
mod format;
mod sample_period;
mod sigrok;
mod trace;
mod vcd;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

pub use format::{Capture, Channel, Period, parse_rate};
pub use trace::Trace;

use super::Result;

/// How much of a file its format is told by.
const HEAD: u64 = 1 << 16;

/// The first bytes of a stream, and the whole of it.
fn peek(mut reader: impl Read + 'static) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut head = Vec::new();
    reader.by_ref().take(HEAD).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(reader))))
}

/// Tells the format by content. `None` is standard input. `hertz` is the rate that the user gave.
pub fn open(path: Option<&Path>, hertz: Option<u64>) -> Result<Box<dyn Capture>> {
    let file = path.map(File::open).transpose()?;
    let (mut head, mut bytes) = match &file {
        Some(file) => peek(file.try_clone()?)?,
        None => peek(io::stdin())?,
    };
    let mut seekable = file.filter(|file| file.metadata().is_ok_and(|about| about.is_file()));
    if head.starts_with(&[0x1F, 0x8B]) {
        (head, bytes) = peek(MultiGzDecoder::new(bytes))
            .map_err(|error| format!("the gzip data is damaged or cut short: {error}"))?;
        seekable = None;
    }
    if head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06") {
        // A zip file's index is at its end.
        let file = seekable.map_or_else(|| spooled(bytes), Ok)?;
        return Ok(Box::new(sigrok::Session::open(file)?));
    }

    let unmarked = match head[..] {
        [1..0x80, 0, ..] => Some(encoding_rs::UTF_16LE),
        [0, 1..0x80, ..] => Some(encoding_rs::UTF_16BE),
        _ => None,
    };
    let mut decoder = DecodeReaderBytesBuilder::new();
    let (head, text) = peek(decoder.encoding(unmarked).strip_bom(true).build(bytes))?;
    let text: Box<dyn BufRead> = Box::new(BufReader::new(text));
    Ok(if vcd::is_in(&head) {
        Box::new(vcd::Dump::open(text)?)
    } else {
        Box::new(csv::Table::open(text, hertz)?)
    })
}

fn spooled(mut bytes: impl Read) -> io::Result<File> {
    let mut file = tempfile::tempfile()?;
    io::copy(&mut bytes, &mut file)?;
    Ok(file)
}
