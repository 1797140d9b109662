//! An AVR's flash, which is an address space of its own.

/// The byte of program memory that has the address of `byte`.
#[inline(always)]
pub fn read(byte: &u8) -> u8 {
    let value;
    // SAFETY: `lpm` reads program memory, where every address may be read and nothing changes, and
    // it writes only its result. The linker puts `.progmem` first, within the 64 KiB that it reaches.
    unsafe {
        core::arch::asm!(
            "lpm {}, Z",
            out(reg) value,
            in("Z") core::ptr::from_ref(byte),
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    value
}

/// Copies constant bytes into program memory. The reference that it gives can be read at compile
/// time; at run time it must be inside a `Bytes` that is marked `in_program_memory`.
#[doc(hidden)]
#[macro_export]
macro_rules! __program_memory {
    ($bytes:expr) => {{
        const __MONOLCD_SOURCE: &[u8] = $bytes;
        // A section for each table lets the linker drop those that are not used.
        #[unsafe(link_section = concat!(".progmem.data.", module_path!(), ".", line!()))]
        static __MONOLCD_TABLE: [u8; __MONOLCD_SOURCE.len()] =
            *__MONOLCD_SOURCE.first_chunk().unwrap();
        &__MONOLCD_TABLE
    }};
}
