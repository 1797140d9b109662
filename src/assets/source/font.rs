//! Fonts to `Font` and `CellFont` tables.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::collect::{self, Collection};
use super::image::ImageSource;
use super::lookalikes;
use super::request::Request;
use super::typeface::{Origin, Typeface};
use crate::assets::arrange::{cell, separate, spacing};
use crate::assets::encode::check_fields;
use crate::assets::error::{Cause, Error, about};
use crate::assets::model::{Content, GlyphSet, Layout};
use crate::assets::prelude::*;
use crate::assets::table::Table;

/// A font file, the characters to take from it, and how to draw them.
///
/// It reads TTF, OTF, TTC, OTB, BDF, PCF, PSF and .hex, gzipped or not, and with the `woff`
/// feature WOFF and WOFF2; the content tells the format. Outlines are hinted for a monochrome display.
///
/// [`range`](Self::range), [`chars`](Self::chars) and [`chars_from`](Self::chars_from) add up.
/// With none of them the font has printable ASCII, or all of a sheet or of a BDF that monolcd wrote.
#[derive(Clone, Debug)]
#[must_use]
pub struct FontSource {
    /// The main one first.
    pub(super) typefaces: Vec<Typeface>,
    pub(super) layout: Layout,
    kerning: bool,
    fixed_width: Option<u8>,
    equal_digits: bool,
    tight: bool,
    pub(super) letter_spacing: i8,
    pub(super) separate_letters: bool,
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
            typefaces: vec![Typeface::new(origin)],
            layout: Layout::Page,
            kerning: false,
            fixed_width: None,
            equal_digits: false,
            tight: false,
            letter_spacing: 0,
            separate_letters: false,
        }
    }

    fn main(&mut self) -> &mut Typeface {
        &mut self.typefaces[0]
    }

    /// Sets the byte order, or the cell of a character display.
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// Sets the pixels per em. The default is a bitmap or pixel font's own size, and otherwise 12.
    pub fn size(mut self, pixels: u16) -> Self {
        self.main().options.size = Some(pixels);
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

    /// Adds the characters of a text file. One that the font lacks is an error.
    ///
    /// If the extension is that of JSON, Rust, C, XML, .properties or .po, the escapes in its
    /// strings are resolved and its comments are skipped.
    pub fn chars_from(self, path: impl Into<PathBuf>) -> Self {
        self.request(Request::File(path.into()))
    }

    /// Adds every character that this file has.
    pub fn all_chars(self) -> Self {
        self.request(Request::All)
    }

    fn request(mut self, request: Request) -> Self {
        self.main().requests.push(request);
        self
    }

    /// Takes characters that are still missing from `other`, on the same baseline.
    ///
    /// `other` has this font's size unless it sets its own, and the characters that it asks for are
    /// added. Layout, kerning and spacing are this font's.
    pub fn fallback(mut self, other: FontSource) -> Self {
        self.typefaces.extend(other.typefaces);
        self
    }

    /// As [`fallback`](Self::fallback), but `icons` gives only the characters that it asks for,
    /// and gives them even if this font has them too.
    ///
    /// If it asks for none, it gives the private-use characters that this font asks for, or all of
    /// a sheet.
    pub fn icons(self, mut icons: FontSource) -> Self {
        icons.main().is_icons = true;
        self.fallback(icons)
    }

    /// Adds this file's glyph for `from`, as the character `to`.
    pub fn remap(mut self, from: char, to: char) -> Self {
        self.main().moved.insert(to, from);
        self
    }

    /// Raises this file's glyphs by `dots`, or lowers them if it is negative.
    pub fn shift_up(mut self, dots: i8) -> Self {
        self.main().shift_up = dots;
        self
    }

    /// Makes every dot `factor` dots wide and high, which is how to enlarge a bitmap font. A
    /// fallback has the same scale unless it sets its own.
    pub fn scale(mut self, factor: u8) -> Self {
        self.main().scale = Some(factor);
        self
    }

    /// Picks a font of a collection (`.ttc`), counting from 0.
    pub fn face(mut self, index: u32) -> Self {
        self.main().options.face = index;
        self
    }

    /// Picks a named instance of a variable font, such as `"Bold"`.
    pub fn instance(mut self, name: &str) -> Self {
        self.main().options.instance = Some(name.to_owned());
        self
    }

    /// Sets an axis of a variable font, such as `"wght"` to `600.0`.
    pub fn axis(mut self, tag: &str, value: f32) -> Self {
        self.main().options.axes.push((tag.to_owned(), value));
        self
    }

    /// Draws outlines without hinting, lighting each dot that they cover by at least `threshold`
    /// 255ths. 128 keeps the weight; lower is bolder. It suits sizes above about 20 px.
    pub fn unhinted(mut self, threshold: u8) -> Self {
        self.main().options.threshold = Some(threshold);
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

    /// Adds `dots` to every advance, after any scaling.
    pub fn letter_spacing(self, dots: i8) -> Self {
        Self { letter_spacing: dots, ..self }
    }

    /// Keeps a clear dot between any two letters, digits or ASCII punctuation marks, even at a
    /// corner, by the least widening of their side bearings.
    ///
    /// Underscores, box drawing, icons and scripts that join are left as they are. A monospaced
    /// font stays so, as do digits of one width.
    pub fn separate_letters(self) -> Self {
        Self { separate_letters: true, ..self }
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
        let keep_columns = self.layout.cell().is_none() && self.fixed_width.is_none();
        let options = collect::Options { kerning: self.kerning, keep_columns };
        let Collection { mut font, pitch, as_designed, mut warnings } =
            collect::collect(&self.typefaces, options)?;
        let path = self.typefaces[0].path();
        let placing =
            self.arrange(&mut font, pitch).map_err(|cause| Error::in_file(path, cause))?;
        let lookalikes = lookalikes::warning(&font, |c| !as_designed.contains(&c));
        warnings.extend(placing.into_iter().chain(lookalikes).map(|warning| about(path, warning)));
        let inputs = self.typefaces.iter().flat_map(Typeface::inputs).collect();
        Table::new(Content::Font(font, self.layout), inputs, warnings)
    }

    /// Places the glyphs, and returns a warning if there is one.
    fn arrange(&self, font: &mut GlyphSet, pitch: Option<i32>) -> Result<Option<String>, Cause> {
        if let Some(cell) = self.layout.cell() {
            if self.letter_spacing != 0 || self.separate_letters {
                return Err(
                    "the glass sets the space between character cells; drop the letter spacing"
                        .into(),
                );
            }
            font.kerning.clear();
            return cell::fit(font, cell);
        }
        if self.equal_digits {
            spacing::equalise_digits(font);
        }
        if let Some(width) = self.fixed_width {
            spacing::fix_width(font, width.into())?;
        }
        let pitch = self.fixed_width.map(i32::from).or(pitch).filter(|&pitch| pitch > 0);
        spacing::space_letters(font, self.letter_spacing.into(), pitch);
        if self.separate_letters {
            // The search takes a step for each dot of overlap, which this bounds.
            check_fields(font)?;
            match pitch {
                Some(pitch) => {
                    separate::monospaced(font, (pitch + i32::from(self.letter_spacing)).max(1))
                }
                None => separate::proportional(font),
            }
        }
        spacing::fit_line(font, self.tight);
        let unkerned = self.kerning && font.kerning.is_empty();
        Ok(unkerned.then(|| {
            "no pair of these characters is kerned by a whole dot, so no kerning is stored".into()
        }))
    }
}
