//! `monolcd preview`.

mod character;
mod graphic;
mod wrap;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use embedded_graphics::geometry::{OriginDimensions, Size};
use monolcd::assets::{Dither, ImageSource, Table};
use monolcd::emulator::{Emulator, Family};
use monolcd::{Bitmap, Overflow};
use unicode_normalization::UnicodeNormalization;

use super::panel::Panel;
use super::{Result, usage};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("content").required(true).args(["text", "image"]))]
pub struct Arguments {
    #[command(flatten)]
    panel: Panel,

    /// The text to show. It wraps at the right edge, and may hold line breaks
    #[arg(long, allow_hyphen_values = true)]
    text: Option<String>,

    /// The bundled font for the text on a graphic module [default: 6x10]
    #[arg(long, conflicts_with = "image")]
    font: Option<graphic::FontName>,

    /// A BMP, PNG or PBM file to show at the top left. Its dark pixels are the lit ones
    #[arg(long, value_name = "FILE")]
    image: Option<PathBuf>,

    /// Light the image's light pixels instead
    #[arg(long, conflicts_with = "text")]
    invert: bool,

    /// Show the image's greys as patterns of dots
    #[arg(long, conflicts_with = "text")]
    dither: bool,

    /// If the image needs more custom glyphs than a character module has, use the nearest ones
    #[arg(long, conflicts_with = "text")]
    nearest: bool,
}

enum Content<'a> {
    Text(&'a str),
    Image(Bitmap<'a>, &'a Path),
}

pub fn run(arguments: &Arguments) -> crate::Outcome {
    let model = arguments.panel.model(arguments.image.as_deref())?;
    let is_graphic = matches!(model.family(), Family::Ks0108 | Family::St7920);
    if arguments.font.is_some() && !is_graphic {
        return Err(usage("--font is for graphic modules: a character module has its ROM"));
    }

    let (text, table);
    let mut warnings = Vec::new();
    let content = if let Some(path) = &arguments.image {
        table = convert(arguments, path)?;
        let bitmap = Bitmap::from_table(table.bytes())?;
        warnings.extend(table.warnings().map(String::from).chain(cropping(
            path,
            bitmap.size(),
            model.size(),
        )));
        Content::Image(bitmap, path)
    } else {
        text = arguments
            .text
            .iter()
            .flat_map(|text| text.nfc())
            .filter(|&c| c != '\r')
            .collect::<String>();
        Content::Text(&text)
    };

    let emulator = Emulator::new(model);
    warnings.extend(match is_graphic {
        true => graphic::show(&emulator, &content, arguments.font.unwrap_or_default())?,
        false => character::show(
            &emulator,
            &content,
            if arguments.nearest { Overflow::Nearest } else { Overflow::Refuse },
        )?,
    });
    arguments.panel.show(&emulator.glass())?;
    for warning in warnings {
        eprintln!("warning: {warning}");
    }
    Ok(ExitCode::SUCCESS)
}

fn convert(arguments: &Arguments, path: &Path) -> Result<Table> {
    let mut source = ImageSource::new(path);
    if arguments.invert {
        source = source.invert();
    }
    if arguments.dither {
        source = source.dither(Dither::Diffusion);
    }
    Ok(source.convert()?)
}

fn cropping(path: &Path, image: Size, panel: Size) -> Option<String> {
    (image.component_min(panel) != image).then(|| {
        format!("{}: the image is {image}, so it is cropped to the panel's {panel}", path.display())
    })
}

fn overflow(rows: usize, visible: usize) -> Option<String> {
    (rows > visible).then(|| format!("the text is cut off below row {visible}"))
}
