//! Text for the ST7920's character ROM.

use crate::assets::encode::Asset;
use crate::assets::error::Error;
use crate::assets::model::{Content, Rom};
use crate::assets::prelude::*;
use crate::assets::table::Table;
use crate::assets::{text, unicode};

impl Rom {
    /// Encodes one line of ASCII and Chinese text as a `RomText` table.
    ///
    /// # Errors
    ///
    /// The error names the characters that this ROM lacks.
    pub fn convert(self, text: &str) -> Result<Table, Error> {
        let mut bytes = Vec::new();
        let mut missing = Vec::new();
        for c in unicode::compose(text) {
            if matches!(c, ' '..='~') {
                bytes.push(c as u8);
            } else if let Some(code) = self.code(c) {
                bytes.extend(code.to_be_bytes());
            } else if c.is_control() {
                return Err(Error::new(format!(
                    "the text has the control character {}; make one text for each row",
                    text::name(c)
                )));
            } else if !missing.contains(&c) {
                missing.push(c);
            }
        }
        if !missing.is_empty() {
            return Err(Error::new(format!(
                "the ST7920's {} ROM lacks {}; reword the text, or use a 16x16 CGRAM glyph or a graphic font",
                self.describe(),
                text::names(missing)
            )));
        }
        let asset = Asset::new(Content::Text(self, bytes), text).map_err(Error::new)?;
        Ok(Table { asset, inputs: Vec::new(), warnings: Vec::new() })
    }

    fn code(self, c: char) -> Option<u16> {
        let (encoding, c) = match (self, c) {
            (Self::Big5, _) => (encoding_rs::BIG5, c),
            // Unicode's own GB2312 table spells these two differently from GBK.
            (Self::Gb2312, '\u{30fb}') => (encoding_rs::GBK, '\u{b7}'),
            (Self::Gb2312, '\u{2015}') => (encoding_rs::GBK, '\u{2014}'),
            (Self::Gb2312, _) => (encoding_rs::GBK, c),
        };
        let mut utf8 = [0; 4];
        // An unmappable character comes back as an HTML entity, which is longer.
        let code =
            u16::from_be_bytes(encoding.encode(c.encode_utf8(&mut utf8)).0[..].try_into().ok()?);
        self.has(code).then_some(code)
    }

    /// Both encoders know later extensions, which fill gaps in these ranges.
    fn has(self, code: u16) -> bool {
        match self {
            Self::Big5 => matches!(code, 0xa140..=0xa3bf | 0xa440..=0xc67e | 0xc940..=0xd75f),
            Self::Gb2312 => {
                code & 0xff >= 0xa1
                    && matches!(code,
                        0xa1a1..=0xa1fe | 0xa2b1..=0xa2e2 | 0xa2e5..=0xa2ee | 0xa2f1..=0xa2fc
                        | 0xa3a1..=0xa4f3 | 0xa5a1..=0xa5f6 | 0xa6a1..=0xa6b8 | 0xa6c1..=0xa6d8
                        | 0xa7a1..=0xa7c1 | 0xa7d1..=0xa7f1 | 0xa8a1..=0xa8ba | 0xa8c5..=0xa8e9
                        | 0xa9a4..=0xa9ef | 0xb0a1..=0xd7f9 | 0xd8a1..=0xf7fe)
            }
        }
    }
}
