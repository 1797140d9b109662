//! The character generator ROMs.

/// The character generator ROM, which is the suffix of the chip's part number.
///
/// For any other, there is [`with_rom_table`](crate::CharacterModule::with_rom_table).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Rom {
    /// Japanese, as most modules are: katakana, a few Greek letters, and no `\` or `~`.
    A00,
    /// European: most of Latin-1, and Cyrillic capitals.
    A02,
    /// Any other. Only ASCII is used, less ``$ @ [ \ ] ^ _ ` { | } ~``.
    Unknown,
    /// The usual one of English and Russian modules, with `Б` at 0xA0, and no `\ { | }`.
    Cyrillic,
    /// The KS0073's: Western European and Czech letters, and Greek capitals.
    Ks0073,
}
