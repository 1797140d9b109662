//! The options that fonts and labels share.

use std::path::PathBuf;

use monolcd::assets::FontSource;

use super::values::{self, Layout};

#[derive(clap::Args)]
#[command(next_help_heading = "Drawing")]
pub struct Style {
    /// Pixels per em [default: a bitmap or pixel font's own size, otherwise 12]
    #[arg(long, value_name = "PX")]
    size: Option<u16>,
    /// Make every dot N dots wide and high, to enlarge a bitmap font
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    scale: Option<u8>,
    /// The byte order
    #[arg(long, default_value = "page")]
    layout: Layout,
    /// A font for the characters that are still missing
    #[arg(long, value_name = "FILE")]
    fallback: Vec<PathBuf>,
    /// Add this many dots after every letter
    #[arg(long, value_name = "DOTS", default_value_t = 0, allow_negative_numbers = true)]
    letter_spacing: i8,
    /// Keep a clear dot between letters, with the least added width
    #[arg(long)]
    separate_letters: bool,
    /// Raise the font's own glyphs, or lower them if negative
    #[arg(long, value_name = "DOTS", default_value_t = 0, allow_negative_numbers = true)]
    shift_up: i8,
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
}

impl Style {
    pub fn apply(&self, mut font: FontSource) -> FontSource {
        font = font.layout(self.layout.into()).face(self.face);
        font = font.letter_spacing(self.letter_spacing).shift_up(self.shift_up);
        font = self.size.into_iter().fold(font, FontSource::size);
        font = self.scale.into_iter().fold(font, FontSource::scale);
        font = self.fallback.iter().map(FontSource::new).fold(font, FontSource::fallback);
        font = self.instance.iter().fold(font, |font, name| font.instance(name));
        font = self.axis.iter().fold(font, |font, (tag, value)| font.axis(tag, *value));
        font = self.unhinted.into_iter().fold(font, FontSource::unhinted);
        switch(font, self.separate_letters, FontSource::separate_letters)
    }
}

/// Applies `set` if its flag is `on`.
pub fn switch<T>(source: T, on: bool, set: fn(T) -> T) -> T {
    if on { set(source) } else { source }
}
