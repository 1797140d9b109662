use std::ops::RangeInclusive;
use std::path::PathBuf;

use monolcd::assets::{FontSource, ImageSource};

use super::style::{Style, switch};
use super::values;

#[derive(clap::Args)]
pub struct Args {
    /// The font, which may be gzipped. Its content tells its format
    file: PathBuf,
    /// The file to write: .rs, .h, .bin, .bdf, or .png for a specimen. Its stem names the font in code
    #[arg(short, long, value_name = "OUT", value_parser = values::output(&["rs", "h", "bin", "bdf", "png"]))]
    pub output: PathBuf,
    /// FILE is an image of cells this big: the characters of --range, then --chars, else U+E000 up
    #[arg(long, value_name = "WxH", value_parser = values::size::<u8>)]
    sheet: Option<(u8, u8)>,
    /// Light the sheet's light pixels instead of its dark ones
    #[arg(long, requires = "sheet")]
    invert: bool,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    characters: Characters,
    #[command(flatten)]
    icons: Icons,
    #[command(flatten)]
    spacing: Spacing,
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
    /// The same for a text file, or the strings of a JSON, Rust, C, XML, .properties or .po file
    #[arg(long, value_name = "FILE")]
    chars_from: Vec<PathBuf>,
    /// Every character in the font
    #[arg(long)]
    all_chars: bool,
    /// The font's glyph for FROM as the character TO, such as 0xf015=0xe000
    #[arg(long, value_name = "FROM=TO", value_delimiter = ',', value_parser = values::remap)]
    remap: Vec<(char, char)>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Icons")]
struct Icons {
    /// A font that comes first for the characters of --icon, or else for the private-use ones
    #[arg(long, value_name = "FILE")]
    icons: Option<PathBuf>,
    /// An icon to take, such as 0xf015, or 0xf015=0xe000 to move it
    #[arg(long, value_name = "FROM[=TO]", requires = "icons", value_delimiter = ',', value_parser = values::remap)]
    icon: Vec<(char, char)>,
    /// The icons' pixels per em [default: the font's]
    #[arg(long, value_name = "PX", requires = "icons")]
    icon_size: Option<u16>,
    /// Raise the icons, or lower them if negative
    #[arg(long, value_name = "DOTS", requires = "icons", allow_negative_numbers = true)]
    icon_shift_up: Option<i8>,
}

impl Icons {
    fn source(&self) -> Option<FontSource> {
        let mut icons = FontSource::new(self.icons.as_ref()?);
        icons = self.icon_size.into_iter().fold(icons, FontSource::size);
        icons = self.icon_shift_up.into_iter().fold(icons, FontSource::shift_up);
        Some(self.icon.iter().fold(icons, |icons, &(from, to)| icons.remap(from, to)))
    }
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

impl Args {
    pub fn source(&self) -> FontSource {
        let Self { characters, spacing, .. } = self;
        let mut font = self.style.apply(match self.sheet {
            Some((width, height)) => {
                let image = switch(ImageSource::new(&self.file), self.invert, ImageSource::invert);
                FontSource::sheet(image, width, height)
            }
            None => FontSource::new(&self.file),
        });
        font = characters.range.iter().cloned().fold(font, FontSource::range);
        font = characters.chars.iter().fold(font, |font, text| font.chars(text));
        font = characters.chars_from.iter().fold(font, FontSource::chars_from);
        font = characters.remap.iter().fold(font, |font, &(from, to)| font.remap(from, to));
        font = self.icons.source().into_iter().fold(font, FontSource::icons);
        font = spacing.fixed_width.into_iter().fold(font, FontSource::fixed_width);
        font = switch(font, characters.all_chars, FontSource::all_chars);
        font = switch(font, spacing.kerning, FontSource::kerning);
        font = switch(font, spacing.tight, FontSource::tight);
        switch(font, spacing.equal_digits, FontSource::equal_digits)
    }
}
