//! The colours of a text style.

use core::fmt;

use embedded_graphics::{pixelcolor::BinaryColor, text::DecorationColor};

/// A colour, that of the text, or none. An enum's spare values would make the compiler put the
/// style against the padding in a `Text`, and call memcpy whenever that is moved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Paint(u8);

impl Paint {
    pub const TEXT: Self = Self(2);
    pub const NONE: Self = Self(3);

    pub const fn of(color: BinaryColor) -> Self {
        Self(color.is_on() as u8)
    }

    #[inline]
    pub fn color(self) -> Option<BinaryColor> {
        (self.0 < Self::TEXT.0).then_some((self.0 != 0).into())
    }
}

impl From<DecorationColor<BinaryColor>> for Paint {
    fn from(decoration: DecorationColor<BinaryColor>) -> Self {
        match decoration {
            DecorationColor::None => Self::NONE,
            DecorationColor::TextColor => Self::TEXT,
            DecorationColor::Custom(color) => Self::of(color),
        }
    }
}

impl fmt::Debug for Paint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::TEXT { f.write_str("TextColor") } else { self.color().fmt(f) }
    }
}
