//! The encodings that X11 fonts declare.

use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_874};

use crate::assets::prelude::*;

pub enum Charset {
    Unicode,
    /// `high_bits` turns a row and cell of a 94x94 set into its EUC form.
    Legacy {
        encoding: &'static Encoding,
        high_bits: u32,
    },
    Unknown(String),
}

impl Charset {
    /// From the two properties, or else from the last fields of the font's X11 name.
    pub fn of(registry: &str, encoding: &str, font_name: &str) -> Self {
        let (registry, encoding) = match font_name.split('-').collect::<Vec<_>>()[..] {
            ["", _, _, _, _, _, _, _, _, _, _, _, _, named, number] if registry.is_empty() => {
                (named, number)
            }
            _ => (registry, encoding),
        };
        let name = format!("{registry}-{encoding}").to_lowercase();
        let is = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
        let legacy = |encoding, high_bits| Self::Legacy { encoding, high_bits };
        if is(&["-", "iso10646", "unicode", "iso646"])
            || name == "iso8859-1"
            || name.contains("fontspecific")
        {
            Self::Unicode
        } else if is(&["gb2312"]) {
            legacy(GBK, 0x8080)
        } else if is(&["gbk"]) {
            legacy(GBK, 0)
        } else if is(&["jisx0208"]) {
            legacy(EUC_JP, 0x8080)
        } else if is(&["jisx0201"]) {
            legacy(SHIFT_JIS, 0)
        } else if is(&["ksc5601.1987", "ksx1001"]) {
            legacy(EUC_KR, 0x8080)
        } else if is(&["tis620"]) {
            legacy(WINDOWS_874, 0)
        } else if is(&["big5"]) {
            legacy(BIG5, 0)
        } else {
            // iso8859-5 and koi8-r are labels as they stand; microsoft-cp1251 and ibm-866 are not.
            let labels =
                [name.clone(), encoding.to_owned(), format!("cp{encoding}"), registry.to_owned()];
            let known = labels
                .iter()
                .filter_map(|label| Encoding::for_label(label.as_bytes()))
                .find(|known| known.is_single_byte());
            known.map_or(Self::Unknown(name), |encoding| legacy(encoding, 0))
        }
    }

    pub fn decode(&self, code: u32) -> Option<char> {
        match self {
            Self::Unicode => char::from_u32(code),
            Self::Unknown(_) => char::from_u32(code).filter(|c| matches!(c, ' '..='~')),
            Self::Legacy { encoding, high_bits } => {
                // JIS X 0201 differs from ASCII in two places, which Shift JIS decoders ignore.
                match (*encoding == SHIFT_JIS, code) {
                    (true, 0x5c) => return Some('¥'),
                    (true, 0x7e) => return Some('‾'),
                    _ => {}
                }
                let wide = code > 0xff;
                let bytes =
                    u16::try_from(if wide { code | high_bits } else { code }).ok()?.to_be_bytes();
                let text = encoding.decode_without_bom_handling_and_without_replacement(
                    &bytes[usize::from(!wide)..],
                )?;
                text.parse().ok()
            }
        }
    }

    pub fn excuse(&self) -> Option<String> {
        let Self::Unknown(name) = self else { return None };
        Some(format!(
            "only ASCII can be read from its legacy encoding, {name}; re-encode it as ISO10646"
        ))
    }
}
