//! Time and peak memory to convert 700 and 7,000 CJK glyphs.
//!
//! `cargo bench --bench convert` uses a generated 16x16 BDF. Add `-- FONT...` to measure fonts of
//! your own as well, at 16 px. Each figure comes from a new process, so that its peak is its own.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use monolcd::assets::FontSource;

const COUNTS: [usize; 2] = [700, 7_000];
/// Tells a child process how many glyphs to convert.
const CHILD: &str = "MONOLCD_BENCH_GLYPHS";

fn main() -> Result<(), Box<dyn Error>> {
    let fonts: Vec<PathBuf> =
        env::args_os().skip(1).filter(|word| word != "--bench").map(PathBuf::from).collect();
    if let Ok(count) = env::var(CHILD) {
        return measure(&fonts[0], count.parse()?);
    }

    let folder = tempfile::tempdir()?;
    let generated = folder.path().join("generated.bdf");
    println!("font\tglyphs\tmilliseconds\tpeak_megabytes\ttable_bytes");
    for font in [&generated].into_iter().chain(&fonts) {
        for count in COUNTS {
            if font == &generated {
                fs::write(font, random_bdf(count)?)?;
            }
            let child = Command::new(env::current_exe()?)
                .arg(font)
                .env(CHILD, count.to_string())
                .status()?;
            if !child.success() {
                return Err(format!("converting {} failed", font.display()).into());
            }
        }
    }
    Ok(())
}

fn ideographs(count: usize) -> impl Iterator<Item = char> {
    ('\u{4e00}'..).take(count)
}

fn measure(font: &Path, count: usize) -> Result<(), Box<dyn Error>> {
    let chars: String = ideographs(count).collect();
    let start = Instant::now();
    let table = FontSource::new(font).size(16).chars(&chars).convert()?;
    let milliseconds = start.elapsed().as_millis();
    let peak = peak_megabytes().map_or("unknown".into(), |peak| format!("{peak:.1}"));
    let name = font.file_name().unwrap_or_default().display();
    println!("{name}\t{count}\t{milliseconds}\t{peak}\t{}", table.bytes().len());
    Ok(())
}

/// The most memory that has been resident, which only Linux reports this way.
fn peak_megabytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}

fn random_bdf(count: usize) -> Result<String, std::fmt::Error> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = format!("STARTFONT 2.1\nFONTBOUNDINGBOX 16 16 0 -2\nCHARS {count}\n");
    for code in ideographs(count).map(u32::from) {
        writeln!(
            text,
            "STARTCHAR U+{code:04X}\nENCODING {code}\nDWIDTH 16 0\nBBX 16 16 0 -2\nBITMAP"
        )?;
        for _ in 0..16 {
            writeln!(text, "{:04X}", random.u16(..))?;
        }
        text += "ENDCHAR\n";
    }
    Ok(text + "ENDFONT\n")
}
