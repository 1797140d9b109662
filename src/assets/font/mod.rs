//! Fonts to `Font` and `CellFont` tables.
//!
//! `face` opens a file of any format, `collect` gathers the wanted glyphs from it and its
//! fallbacks, `spacing` and `cell` place them, and `encode` packs them.

mod cell;
mod collect;
mod encode;
mod face;
mod glyph;
mod request;
mod spacing;

use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::error::{Cause, Error, about};
use super::layout::Layout;
use super::picture::ImageSource;
use super::prelude::*;
use super::table::{Content, Table};
pub(super) use encode::encode;
pub(super) use face::{KERNING_COMMENT, SUBSET_PROPERTY};
use face::{Options, Origin};
pub(super) use glyph::{Glyph, GlyphSet, Ink};
use request::Request;

/// A font file, the characters to take from it, and how to draw them.
///
/// It reads TTF, OTF, TTC, OTB, BDF and PCF, gzipped or not; the content tells the format.
/// Outlines are hinted for a monochrome display.
///
/// [`range`](Self::range), [`chars`](Self::chars) and [`chars_from`](Self::chars_from) add up.
/// With none of them the font has printable ASCII, or all of a sheet or of a BDF that monolcd wrote.
#[derive(Clone, Debug)]
#[must_use]
pub struct FontSource {
    origin: Origin,
    options: Options,
    requests: Vec<Request>,
    fallbacks: Vec<FontSource>,
    layout: Layout,
    kerning: bool,
    fixed_width: Option<u8>,
    equal_digits: bool,
    tight: bool,
}

impl FontSource {
    /// The font at `path`, in page order.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self::of(Origin::File(path.into()))
    }

    /// A font or icon set drawn as a grid of cells, each `width` by `height` pixels.
    ///
    /// In reading order, the cells are the characters that this source asks for, in the order it
    /// asks for them. If it asks for none, they are the characters from U+E000 up.
    pub fn sheet(image: ImageSource, width: u8, height: u8) -> Self {
        Self::of(Origin::Sheet { image, width, height })
    }

    fn of(origin: Origin) -> Self {
        Self {
            origin,
            options: Options::default(),
            requests: Vec::new(),
            fallbacks: Vec::new(),
            layout: Layout::Page,
            kerning: false,
            fixed_width: None,
            equal_digits: false,
            tight: false,
        }
    }

    /// Sets the byte order, or the cell of a character display.
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// Sets the pixels per em. The default is a bitmap or pixel font's own size, and otherwise 12.
    pub fn size(mut self, pixels: u16) -> Self {
        self.options.size = Some(pixels);
        self
    }

    /// Adds a range of characters. Those that the font lacks give a warning.
    pub fn range(self, range: RangeInclusive<char>) -> Self {
        self.request(Request::Range(range))
    }

    /// Adds the characters of `text`. One that the font lacks is an error.
    pub fn chars(self, text: &str) -> Self {
        self.request(Request::Chars(text.to_owned()))
    }

    /// Adds the characters of a UTF-8 or UTF-16 text file, such as a table of translations. One
    /// that the font lacks is an error.
    pub fn chars_from(self, path: impl Into<PathBuf>) -> Self {
        self.request(Request::File(path.into()))
    }

    /// Adds every character that this file has.
    pub fn all_chars(self) -> Self {
        self.request(Request::All)
    }

    fn request(mut self, request: Request) -> Self {
        self.requests.push(request);
        self
    }

    /// Takes characters that are still missing from `other`, on the same baseline.
    ///
    /// `other` has this font's size unless it sets its own, and the characters that it asks for are
    /// added. Layout, kerning and spacing are this font's.
    pub fn fallback(mut self, mut other: FontSource) -> Self {
        let further = std::mem::take(&mut other.fallbacks);
        self.fallbacks.push(other);
        self.fallbacks.extend(further);
        self
    }

    /// Picks a font of a collection (`.ttc`), counting from 0.
    pub fn face(mut self, index: u32) -> Self {
        self.options.face = index;
        self
    }

    /// Picks a named instance of a variable font, such as `"Bold"`.
    pub fn instance(mut self, name: &str) -> Self {
        self.options.instance = Some(name.to_owned());
        self
    }

    /// Sets an axis of a variable font, such as `"wght"` to `600.0`.
    pub fn axis(mut self, tag: &str, value: f32) -> Self {
        self.options.axes.push((tag.to_owned(), value));
        self
    }

    /// Draws outlines without hinting, lighting each dot that they cover by at least `threshold`
    /// 255ths. 128 keeps the weight; lower is bolder. It suits sizes above about 20 px.
    pub fn unhinted(mut self, threshold: u8) -> Self {
        self.options.threshold = Some(threshold);
        self
    }

    /// Stores the font's `kern` or GPOS pairs that come to a dot or more, at 5 bytes a pair.
    pub fn kerning(self) -> Self {
        Self { kerning: true, ..self }
    }

    /// Centres every glyph in an advance of `dots`. A wider glyph is an error.
    pub fn fixed_width(self, dots: u8) -> Self {
        Self { fixed_width: Some(dots), ..self }
    }

    /// Gives 0 to 9 one advance and no kerning, so that a changing number stays still.
    pub fn equal_digits(self) -> Self {
        Self { equal_digits: true, ..self }
    }

    /// Shrinks the line to the rows that the chosen glyphs ink, as suits large digits.
    pub fn tight(self) -> Self {
        Self { tight: true, ..self }
    }

    /// Reads and converts the font.
    ///
    /// # Errors
    ///
    /// A file is missing, damaged or of another format; the font lacks the size or a character;
    /// or a glyph does not fit.
    pub fn convert(&self) -> Result<Table, Error> {
        let collect::Collection { mut font, inputs, mut warnings } = collect::collect(self)?;
        let path = self.origin.path();
        let in_file = |cause| Error::in_file(path, cause);
        warnings
            .extend(self.arrange(&mut font).map_err(in_file)?.map(|warning| about(path, warning)));
        let bytes = encode(&font, self.layout).map_err(in_file)?;
        let mut table = Table::new(bytes, Content::Font(font, self.layout));
        (table.inputs, table.warnings) = (inputs, warnings);
        Ok(table)
    }

    /// Places the glyphs, and returns a warning if there is one.
    fn arrange(&self, font: &mut GlyphSet) -> Result<Option<String>, Cause> {
        if let Some(cell) = self.layout.cell() {
            font.kerning.clear();
            return cell::fit(font, cell);
        }
        if self.equal_digits {
            spacing::equalise_digits(font);
        }
        if let Some(width) = self.fixed_width {
            spacing::fix_width(font, width.into())?;
        }
        spacing::fit_line(font, self.tight);
        let unkerned = self.kerning && font.kerning.is_empty();
        Ok(unkerned.then(|| {
            "no pair of these characters is kerned by a whole dot, so no kerning is stored".into()
        }))
    }
}
