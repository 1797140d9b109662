//! Constant bytes that cost no RAM.
//!
//! An AVR copies every ordinary constant into RAM at start-up, because its flash is a separate
//! address space that only the `lpm` instruction reads. There, [`Bytes`] remembers which space it
//! points into, and is the only way to read them. On every other chip it is a plain slice.

use core::{fmt, ops::Deref};

/// A byte slice that may lie in an AVR's program memory.
#[derive(Clone, Copy, Default, Eq)]
#[cfg_attr(not(target_arch = "avr"), derive(PartialEq))]
pub struct Bytes<'a> {
    /// Its items are read by `read` alone.
    slice: &'a [u8],
    #[cfg(target_arch = "avr")]
    in_flash: bool,
}

impl<'a> Bytes<'a> {
    /// Bytes in ordinary memory. `in_flash!` makes the other kind.
    #[inline(always)]
    pub const fn new(slice: &'a [u8]) -> Self {
        Self {
            slice,
            #[cfg(target_arch = "avr")]
            in_flash: false,
        }
    }

    #[inline]
    pub const fn len(self) -> usize {
        self.slice.len()
    }

    #[inline]
    pub fn get(self, index: usize) -> Option<u8> {
        Some(self.read(self.slice.get(index)?))
    }

    /// The bytes from `start` on, if any.
    #[inline]
    pub fn tail(mut self, start: usize) -> Self {
        self.slice = &self.slice[start.min(self.len())..];
        self
    }

    /// All but the first `count` bytes.
    #[inline]
    pub fn skip(mut self, count: usize) -> Option<Self> {
        self.slice = self.slice.get(count..)?;
        Some(self)
    }

    /// The `length` bytes from `start`.
    #[inline]
    pub fn part(mut self, start: usize, length: usize) -> Option<Self> {
        self.slice = self.slice.get(start..start.wrapping_add(length))?;
        Some(self)
    }

    /// The first `count` bytes, or all if there are fewer.
    #[inline]
    pub fn head(mut self, count: usize) -> Self {
        self.slice = &self.slice[..count.min(self.len())];
        self
    }

    /// The `index`-th group of `N` bytes. Unless `N` is a power of two, this costs a division.
    #[inline]
    pub fn group<const N: usize>(mut self, index: usize) -> Option<impl Deref<Target = [u8; N]>> {
        self.slice = self.slice.as_chunks::<N>().0.get(index)?;
        self.chunk(0)
    }

    #[inline]
    pub fn iter(self) -> impl ExactSizeIterator<Item = u8> + DoubleEndedIterator + Clone + 'a {
        self.slice.iter().map(move |byte| self.read(byte))
    }
}

#[cfg(not(target_arch = "avr"))]
impl<'a> Bytes<'a> {
    /// The `N` bytes from `start`.
    #[inline]
    pub fn chunk<const N: usize>(self, start: usize) -> Option<impl Deref<Target = [u8; N]>> {
        self.slice.get(start..)?.first_chunk()
    }

    /// The bytes, unless they are in program memory.
    pub const fn as_slice(self) -> Option<&'a [u8]> {
        Some(self.slice)
    }

    #[inline]
    fn read(self, byte: &u8) -> u8 {
        *byte
    }
}

#[cfg(target_arch = "avr")]
impl<'a> Bytes<'a> {
    /// Notes that the bytes are part of a `__program_memory!`.
    pub const fn in_program_memory(self) -> Self {
        Self { in_flash: true, ..self }
    }

    /// Here it is a copy, which `ManuallyDrop` lets callers treat as they do the reference.
    #[inline]
    pub fn chunk<const N: usize>(self, start: usize) -> Option<impl Deref<Target = [u8; N]>> {
        let from = self.slice.get(start..)?.first_chunk()?;
        Some(core::mem::ManuallyDrop::new(Self::copy(from, self.in_flash)))
    }

    pub const fn as_slice(self) -> Option<&'a [u8]> {
        if self.in_flash { None } else { Some(self.slice) }
    }

    #[inline(never)]
    fn copy<const N: usize>(from: &'a [u8; N], in_flash: bool) -> [u8; N] {
        let from = Self { slice: from, in_flash };
        core::array::from_fn(|index| {
            core::hint::black_box(());
            from.get(index).unwrap_or(0)
        })
    }

    #[inline]
    fn read(self, byte: &u8) -> u8 {
        if self.in_flash { crate::unchecked::program_memory::read(byte) } else { *byte }
    }
}

#[cfg(target_arch = "avr")]
impl PartialEq for Bytes<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl fmt::Debug for Bytes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// Keeps a constant `&[u8]` out of RAM on every chip, as a constant [`Bytes`].
macro_rules! in_flash {
    ($bytes:expr) => {{
        #[cfg(target_arch = "avr")]
        #[allow(unsafe_code)] // It names a linker section.
        const IN_FLASH: $crate::table::flash::Bytes<'static> =
            $crate::table::flash::Bytes::new($crate::__program_memory!($bytes)).in_program_memory();
        #[cfg(not(target_arch = "avr"))]
        const IN_FLASH: $crate::table::flash::Bytes<'static> =
            $crate::table::flash::Bytes::new($bytes);
        IN_FLASH
    }};
}
pub(crate) use in_flash;

/// Reads a table, and leaves it where it costs no RAM.
#[cfg(target_arch = "avr")]
#[doc(hidden)]
#[macro_export]
macro_rules! __open_table {
    ($kind:ident, $bytes:expr) => {
        match $crate::$kind::from_table($crate::__program_memory!($bytes)) {
            ::core::result::Result::Ok(table) => {
                ::core::result::Result::Ok(table.__in_program_memory())
            }
            error => error,
        }
    };
}

#[cfg(not(target_arch = "avr"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __open_table {
    ($kind:ident, $bytes:expr) => {
        $crate::$kind::from_table($bytes)
    };
}
