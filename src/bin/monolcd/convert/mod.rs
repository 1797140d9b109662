//! The `font`, `image` and `label` subcommands.

mod font;
mod image;
mod label;
mod style;
mod values;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use monolcd::assets::Table;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Convert a TTF, OTF, TTC, OTB, WOFF, BDF, PCF, PSF or .hex font, or a sheet of glyphs
    Font(font::Args),
    /// Convert a BMP, PNG, JPEG, GIF, ICO, SVG, XBM or PBM image
    Image(image::Args),
    /// Shape and draw one line of text in any script, such as Arabic, Hebrew, Hindi or Thai
    Label(label::Args),
}

impl Command {
    pub fn run(self) -> crate::Outcome {
        match self {
            Self::Font(args) => save(&args.source().convert()?, &args.output),
            Self::Image(args) => save(&args.source().convert()?, &args.output),
            Self::Label(args) => save(&args.source().convert()?, &args.output),
        }
    }
}

fn save(table: &Table, path: &Path) -> crate::Outcome {
    table.save(path)?;
    for warning in table.warnings() {
        eprintln!("warning: {warning}");
    }
    // The file is written, so a closed pipe is no failure.
    let _ = writeln!(io::stdout(), "{}: {table}", path.display());
    Ok(ExitCode::SUCCESS)
}
