//! The bundled fonts and logo. One that is not used costs no flash.
//!
//! [`page`] and [`row`] hold the same set, for the KS0108 and the ST7920:
//!
//! | Name | Face | Line | Characters |
//! |---|---|--:|---|
//! | `FONT_6X10` | fixed 6x10 | 10 | accented Latin, Greek, Cyrillic, symbols, box drawing |
//! | `FONT_6X10_ASCII` | fixed 6x10 | 10 | ASCII |
//! | `FONT_8X16` | Spleen 8x16 | 16 | accented Latin, box drawing |
//! | `SANS_SMALL` | DejaVu Sans at 10 px | 12 | accented Latin, Greek, Cyrillic, symbols |
//! | `SANS_16` | DejaVu Sans at 16 px | 20 | accented Latin, Greek, Cyrillic, symbols |
//! | `DIGITS_24` | DejaVu Sans Bold | 24 | digits and space of one width, and `+ - . , : % °` |
//! | `LOGO` | a 32x32 bitmap | | |
//!
//! [`cgram`] is for character displays. The crate's `fonts/README.md` has the fonts' licences.

// `table!` names a link section there.
#![cfg_attr(target_arch = "avr", allow(unsafe_code))]

/// Fonts and the logo in KS0108 page order.
pub mod page {
    include!(concat!(env!("OUT_DIR"), "/page.rs"));
}

/// Fonts and the logo in ST7920 GDRAM order.
pub mod row {
    include!(concat!(env!("OUT_DIR"), "/row.rs"));
}

/// Glyphs for HD44780 CGRAM, on the baseline of its ROM.
///
/// `FONT_5X8` and `FONT_5X10` have ASCII, accented Latin, Greek, Cyrillic, symbols and bar-graph
/// blocks. `LOGO` is three cells wide and two high: U+E000 to U+E002 over U+E003 to U+E005.
pub mod cgram {
    include!(concat!(env!("OUT_DIR"), "/cgram.rs"));
}
