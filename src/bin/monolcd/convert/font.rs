use std::ops::RangeInclusive;
use std::path::PathBuf;

use monolcd::assets::{FontSource, ImageSource};

use super::values::{self, Layout};

#[derive(clap::Args)]
pub struct Args {
    /// The font, which may be gzipped. Its content tells its format
    file: PathBuf,
    /// The file to write: .rs, .h, .bin, .bdf, or .png for a specimen. Its stem names the font in code
    #[arg(short, long, value_name = "OUT", value_parser = values::output(&["rs", "h", "bin", "bdf", "png"]))]
    pub output: PathBuf,
    /// Pixels per em [default: a bitmap or pixel font's own size, otherwise 12]
    #[arg(long, value_name = "PX")]
    size: Option<u16>,
    /// The byte order
    #[arg(long, default_value = "page")]
    layout: Layout,
    #[command(flatten)]
    characters: Characters,
    #[command(flatten)]
    spacing: Spacing,
    #[command(flatten)]
    drawing: Drawing,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Characters (these add up; the default is printable ASCII)")]
struct Characters {
    /// A range such as 0x20-0x7e. Gaps in the font give a warning
    #[arg(long, value_name = "FIRST-LAST", value_delimiter = ',', value_parser = values::range)]
    range: Vec<RangeInclusive<char>>,
    /// The characters of TEXT, all of which must be in the font
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    chars: Vec<String>,
    /// The characters of a UTF-8 or UTF-16 file, all of which must be in the font
    #[arg(long, value_name = "FILE")]
    chars_from: Vec<PathBuf>,
    /// Every character in the font
    #[arg(long)]
    all_chars: bool,
    /// A font for the characters that are still missing
    #[arg(long, value_name = "FILE")]
    fallback: Vec<PathBuf>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Spacing")]
struct Spacing {
    /// Store the font's kerning pairs
    #[arg(long, conflicts_with = "fixed_width")]
    kerning: bool,
    /// Give every glyph this advance
    #[arg(long, value_name = "DOTS", value_parser = clap::value_parser!(u8).range(1..))]
    fixed_width: Option<u8>,
    /// Give 0 to 9 one advance
    #[arg(long)]
    equal_digits: bool,
    /// Shrink the line to the rows that have ink
    #[arg(long)]
    tight: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Drawing")]
struct Drawing {
    /// The font of a collection, from 0
    #[arg(long, value_name = "INDEX", default_value_t = 0)]
    face: u32,
    /// A named instance of a variable font, such as Bold
    #[arg(long, value_name = "NAME")]
    instance: Option<String>,
    /// An axis of a variable font, such as wght=600
    #[arg(long, value_name = "TAG=VALUE", value_parser = values::axis)]
    axis: Vec<(String, f32)>,
    /// Do not hint outlines; light the dots that are covered by N/255 or more [default N: 128]
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "128")]
    unhinted: Option<u8>,
    /// FILE is an image of cells this big: the characters of --range, then --chars, else U+E000 up
    #[arg(long, value_name = "WxH", value_parser = values::cell)]
    sheet: Option<(u8, u8)>,
    /// Light the sheet's light pixels instead of its dark ones
    #[arg(long, requires = "sheet")]
    invert: bool,
}

impl Args {
    pub fn source(&self) -> FontSource {
        let Self { characters, spacing, drawing, .. } = self;
        let mut font = match drawing.sheet {
            Some((width, height)) => {
                let image = ImageSource::new(&self.file);
                FontSource::sheet(
                    if drawing.invert { image.invert() } else { image },
                    width,
                    height,
                )
            }
            None => FontSource::new(&self.file),
        };
        font = font.layout(self.layout.into()).face(drawing.face);
        font = self.size.into_iter().fold(font, FontSource::size);
        font = characters.range.iter().cloned().fold(font, FontSource::range);
        font = characters.chars.iter().fold(font, |font, text| font.chars(text));
        font = characters.chars_from.iter().fold(font, FontSource::chars_from);
        font = characters.fallback.iter().map(FontSource::new).fold(font, FontSource::fallback);
        font = spacing.fixed_width.into_iter().fold(font, FontSource::fixed_width);
        font = drawing.instance.iter().fold(font, |font, name| font.instance(name));
        font = drawing.axis.iter().fold(font, |font, (tag, value)| font.axis(tag, *value));
        font = drawing.unhinted.into_iter().fold(font, FontSource::unhinted);

        let switch =
            |font, on, set: fn(FontSource) -> FontSource| if on { set(font) } else { font };
        font = switch(font, characters.all_chars, FontSource::all_chars);
        font = switch(font, spacing.kerning, FontSource::kerning);
        font = switch(font, spacing.equal_digits, FontSource::equal_digits);
        switch(font, spacing.tight, FontSource::tight)
    }
}
