//! Fonts: glyph lookup, and the text style that draws with them.

mod cell;
mod dots;
mod face;
mod line;
mod paint;
mod style;
mod table;
mod text_buffer;

pub use cell::CellFont;
pub use face::Font;
pub use style::FontStyle;
pub use text_buffer::TextBuffer;
