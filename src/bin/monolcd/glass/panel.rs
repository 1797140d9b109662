//! The options that both subcommands have: which panel, and where its picture goes.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use monolcd::emulator::{Family, Glass, Model, Rom};
use monolcd::preview::{Picture, Theme};

use super::{Result, usage};

#[derive(clap::Args)]
pub struct Panel {
    /// el-12864a, gdm12864a, nhd-12864ez, hy-1602h, ks0074, grove-rgb, or a controller and a size,
    /// such as hd44780-20x4, ks0108-192x64, st7920-192x32, aip31068-16x2 or st7032-8x2
    #[arg(long, value_name = "NAME")]
    module: Model,

    /// The character ROM [default: a00 on an HD44780, big5 on an ST7920]
    #[arg(long, ignore_case = true)]
    rom: Option<RomName>,

    /// Write a .png, a .pbm (one bit for each dot) or a .txt (the rows of text) instead of drawing
    /// in the terminal
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The colours of the picture
    #[arg(long, default_value = "green", ignore_case = true)]
    theme: ThemeName,
}

#[derive(Clone, Copy, ValueEnum)]
enum RomName {
    A00,
    A02,
    Cyrillic,
    Ks0073,
    Big5,
    Gb2312,
}

#[derive(Clone, Copy, ValueEnum)]
enum ThemeName {
    Green,
    Blue,
    White,
    Amber,
}

impl Panel {
    /// The model, once the options are known to suit it and each other.
    pub fn model(&self, input: Option<&Path>) -> Result<Model> {
        let model = self.module.clone();
        if let Some(output) = &self.output {
            check_output(output, input, &model)?;
        }
        match (self.rom, model.family()) {
            (None, _) => Ok(model),
            (Some(RomName::A00), Family::Hd44780) => Ok(model.with_rom(Rom::A00)),
            (Some(RomName::A02), Family::Hd44780) => Ok(model.with_rom(Rom::A02)),
            (Some(RomName::Cyrillic), Family::Hd44780) => Ok(model.with_rom(Rom::Cyrillic)),
            (Some(RomName::Ks0073), Family::Ks0073) => Ok(model.with_rom(Rom::Ks0073)),
            (Some(RomName::Big5), Family::St7920) => Ok(model.with_rom(Rom::Big5)),
            (Some(RomName::Gb2312), Family::St7920) => Ok(model.with_rom(Rom::Gb2312)),
            _ => Err(usage(
                "--rom is a00, a02 or cyrillic for an HD44780, ks0073 for a KS0073 or KS0074, and \
                 big5 or gb2312 for an ST7920",
            )),
        }
    }

    pub fn show(&self, glass: &Glass) -> Result<()> {
        let picture = Picture::new(glass).with_theme(match self.theme {
            ThemeName::Green => Theme::YELLOW_GREEN,
            ThemeName::Blue => Theme::BLUE,
            ThemeName::White => Theme::WHITE,
            ThemeName::Amber => Theme::AMBER,
        });
        match self.output.as_ref().map_or_else(|| picture.print(), |path| picture.save(path)) {
            // A reader such as `head` has seen enough.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            result => Ok(result?),
        }
    }
}

fn check_output(output: &Path, input: Option<&Path>, model: &Model) -> Result<()> {
    let input = input.and_then(|input| input.canonicalize().ok());
    let problem = match output.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        _ if input.is_some() && input == output.canonicalize().ok() => {
            "the output would replace the input"
        }
        Some("txt") if model.family() == Family::Ks0108 => "a KS0108 has no text: use .png or .pbm",
        Some("png" | "pbm" | "txt") => return Ok(()),
        _ => "the name must end in .png, .pbm or .txt",
    };
    Err(usage(format!("{}: {problem}", output.display())))
}
