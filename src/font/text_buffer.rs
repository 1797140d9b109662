//! Formatted text without allocation.

use core::{fmt, ops::Deref};

/// Up to `N` bytes of formatted text on the stack, for drawing numbers.
///
/// ```
/// use monolcd::TextBuffer;
///
/// let text = TextBuffer::<16>::format(format_args!("{:.1}°C", 21.46));
/// assert_eq!(&*text, "21.5°C"); // Pass `&text` to `Text::new`.
///
/// let text = TextBuffer::<4>::format(format_args!("{}", 123_456));
/// assert_eq!((&*text, text.is_truncated()), ("1234", true));
/// ```
#[derive(Debug, Clone)]
pub struct TextBuffer<const N: usize> {
    bytes: [u8; N],
    length: usize,
    truncated: bool,
}

impl<const N: usize> TextBuffer<N> {
    /// Formats `arguments`, keeping as many whole characters as fit.
    pub fn format(arguments: fmt::Arguments<'_>) -> Self {
        let mut text = Self { bytes: [0; N], length: 0, truncated: false };
        text.truncated = fmt::write(&mut Filler(&mut text), arguments).is_err();
        text
    }

    /// Whether some of the text did not fit.
    pub fn is_truncated(&self) -> bool {
        self.truncated
    }
}

impl<const N: usize> Deref for TextBuffer<N> {
    type Target = str;

    fn deref(&self) -> &str {
        self.bytes.get(..self.length).and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or("")
    }
}

struct Filler<'a, const N: usize>(&'a mut TextBuffer<N>);

impl<const N: usize> fmt::Write for Filler<'_, N> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            let end = self.0.length + character.len_utf8();
            character.encode_utf8(self.0.bytes.get_mut(self.0.length..end).ok_or(fmt::Error)?);
            self.0.length = end;
        }
        Ok(())
    }
}
