//! Loops that take a known number of CPU cycles.
//!
//! The assembly is safe because it touches no memory and no stack, changes only the flags and the
//! register that it declares, and ends: its count falls by one each turn, until it passes zero.

pub use cpu::{PER_TURN, turn};

/// Takes at least `cycles`.
#[inline(always)] // A constant count becomes a few instructions.
pub fn spend(cycles: u32) {
    #[cfg(target_arch = "avr")]
    if cycles < 8 {
        return cpu::pad(cycles as u8);
    }
    turn(cycles.div_ceil(PER_TURN));
}

#[cfg(target_arch = "avr")]
#[allow(unsafe_code)]
mod cpu {
    use core::arch::asm;

    pub const PER_TURN: u32 = 4;

    /// Takes three cycles more than the turns.
    #[inline(always)]
    pub fn turn(turns: u32) {
        // SAFETY: see the top of the file. 100 µs is under 65,536 turns at any rate.
        unsafe {
            asm!("1: sbiw {0}, 1", "brcc 1b", inout(reg_iw) turns as u16 => _, options(nostack));
        }
    }

    /// Takes exactly `cycles`, up to seven.
    #[inline(always)]
    pub fn pad(cycles: u8) {
        // SAFETY: these instructions do nothing.
        unsafe {
            if cycles & 1 != 0 {
                asm!("nop", options(nostack, preserves_flags));
            }
            if cycles & 2 != 0 {
                asm!("rjmp 1f", "1:", options(nostack, preserves_flags));
            }
            if cycles & 4 != 0 {
                asm!("rjmp 1f", "1: rjmp 2f", "2:", options(nostack, preserves_flags));
            }
        }
    }
}

/// The Arm targets without atomics are the Cortex-M0 and older cores, none of which is quicker.
#[cfg(all(target_arch = "arm", not(target_has_atomic = "8")))]
#[allow(unsafe_code)]
mod cpu {
    pub const PER_TURN: u32 = 3;

    #[inline]
    pub fn turn(turns: u32) {
        // SAFETY: see the top of the file.
        unsafe {
            core::arch::asm!("2: subs {0}, #1", "bcs 2b", inout(reg) turns => _, options(nostack));
        }
    }
}

#[cfg(not(any(target_arch = "avr", all(target_arch = "arm", not(target_has_atomic = "8")))))]
mod cpu {
    use core::hint::black_box;

    pub const PER_TURN: u32 = 8;

    /// Each addition needs the one before, so no core can do two in a cycle.
    #[inline]
    pub fn turn(turns: u32) {
        let step = |value: u32| value.wrapping_add(value >> 1);
        let four_steps = |value| step(step(step(step(value))));
        black_box((0..turns).fold(black_box(turns), |value, _| four_steps(four_steps(value))));
    }
}
