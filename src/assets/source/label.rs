//! A string in any script to a `Label` table.

use super::font::FontSource;
use super::typeface::Typeface;
use crate::assets::encode::Asset;
use crate::assets::error::Error;
use crate::assets::limits::LABEL_CHARS;
use crate::assets::model::{Content, Label};
use crate::assets::prelude::*;
use crate::assets::table::Table;
use crate::assets::text;

/// One line of text that is ordered, shaped and drawn now, so that the device only copies dots.
///
/// It suits the scripts that a font cannot draw a character at a time, such as Arabic, Hebrew,
/// Devanagari and Thai, and needs the `labels` feature. The first letter sets the direction.
#[derive(Clone, Debug)]
#[must_use]
pub struct LabelSource {
    font: FontSource,
    text: String,
    #[cfg_attr(not(feature = "labels"), allow(dead_code))]
    language: Option<String>,
}

impl LabelSource {
    /// `text` in `font`, with that font's size, fallbacks, layout and letter spacing.
    ///
    /// The text chooses the characters, and is always kerned.
    pub fn new(mut font: FontSource, text: &str) -> Self {
        font.typefaces.iter_mut().for_each(|typeface| typeface.options.is_shaped = true);
        Self { font, text: text.to_owned(), language: None }
    }

    /// Sets the language, such as `"ur"` or `"sr"`, for a font that has forms of its own for it.
    pub fn language(self, tag: &str) -> Self {
        Self { language: Some(tag.to_owned()), ..self }
    }

    /// Reads the fonts and draws the text.
    ///
    /// # Errors
    ///
    /// A font cannot be read, none of them has a character, or the text is not one line.
    pub fn convert(&self) -> Result<Table, Error> {
        let typefaces = &self.font.typefaces;
        let refuse = |cause: String| Error::in_file(typefaces[0].path(), cause);
        let breaks_line = |&c: &char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
        if let Some(c) = self.text.chars().find(breaks_line) {
            let name = text::name(c);
            return Err(refuse(format!(
                "the text has the control character {name}; make a label for each line"
            )));
        }
        if !(1..=LABEL_CHARS).contains(&self.text.chars().count()) {
            return Err(refuse(format!(
                "the text is outside the limits; give 1 to {LABEL_CHARS} characters"
            )));
        }
        if self.font.layout.cell().is_some() {
            return Err(refuse(
                "a label is for a graphic display; use the page or row layout".into(),
            ));
        }

        let mut warnings = Vec::new();
        let content = Content::Label(self.draw(&mut warnings)?, self.font.layout);
        let asset = Asset::new(content, &self.text).map_err(refuse)?;
        Ok(Table { asset, inputs: typefaces.iter().flat_map(Typeface::inputs).collect(), warnings })
    }

    #[cfg(not(feature = "labels"))]
    fn draw(&self, _: &mut Vec<String>) -> Result<Label, Error> {
        Err(Error::new(crate::assets::files::needs_feature("a label", "labels")))
    }

    #[cfg(feature = "labels")]
    fn draw(&self, warnings: &mut Vec<String>) -> Result<Label, Error> {
        use super::typeface;
        use crate::assets::arrange::shape::{self, Style};
        use crate::assets::error::about;
        use crate::assets::model::Face;
        use crate::assets::unicode;

        let typefaces = &self.font.typefaces;
        let asked = typeface::asked(typefaces, warnings)?;
        let loaded = typeface::load(typefaces, warnings)?;
        let faces = typeface::open(typefaces, &loaded, &asked, warnings)?;

        let filters: Vec<_> = (typefaces.iter().zip(&asked))
            .map(|(typeface, asked)| {
                move |c| {
                    !typeface.is_icons
                        || asked.asks_for(c)
                        || typeface.asks_nothing() && unicode::is_private(c)
                }
            })
            .collect();
        let choice = |index| (&faces[index] as &dyn Face, &filters[index] as &dyn Fn(char) -> bool);
        let style = Style {
            faces: typeface::by_priority(typefaces).map(choice).collect(),
            language: self.language.as_deref(),
            letter_spacing: self.font.letter_spacing.into(),
            separate_letters: self.font.separate_letters,
        };
        let path = typefaces[0].path();
        let (label, found) =
            shape::label(&self.text, &style).map_err(|cause| Error::in_file(path, cause))?;
        warnings.extend(found.iter().map(|warning| about(path, warning)));
        Ok(label)
    }
}
