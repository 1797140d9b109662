//! Loops that take a known number of CPU cycles.
//!
//! The assembly is safe because it touches no memory and no stack, changes only the flags and the
//! register that it declares, and ends: its count falls by one each turn, until it passes zero.
//!
//! `turn(n)` goes round `n + 1` times, the last of which is a cycle short.

/// Takes at least `cycles`, counting one for whatever the caller does next.
#[inline(always)] // A constant count becomes a few instructions.
pub fn spend(cycles: u32) {
    let Some(cycles) = cycles.checked_sub(1) else { return };
    #[cfg(target_arch = "avr")]
    if cycles < 16 {
        return cpu::pad(cycles as u8);
    }
    cpu::turn(cycles / cpu::PER_TURN);
}

/// The same for `count` times `EACH` cycles, with no division.
#[inline(always)]
pub fn spend_times<const EACH: u16>(count: u8) {
    if u32::from(EACH).is_multiple_of(cpu::PER_TURN) {
        return cpu::turn((u32::from(count) * (u32::from(EACH) / cpu::PER_TURN)).saturating_sub(1));
    }
    // `turn` goes round once more, which makes up for rounding down.
    cpu::turn(u32::from(count) * const { (EACH as u32 * 256).div_ceil(cpu::PER_TURN) } / 256);
}

#[cfg(target_arch = "avr")]
mod cpu {
    use core::arch::asm;

    pub const PER_TURN: u32 = 4;

    #[inline(always)]
    pub fn turn(turns: u32) {
        // SAFETY: see the top of the file. 100 µs is under 65,536 turns at any rate.
        unsafe {
            asm!("1: sbiw {0}, 1", "brcc 1b", inout(reg_iw) turns as u16 => _, options(nostack));
        }
    }

    /// Takes exactly `cycles`, up to 15.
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
            if cycles & 8 != 0 {
                asm!(".rept 4", "rjmp 1f", "1:", ".endr", options(nostack, preserves_flags));
            }
        }
    }
}

/// The Arm targets without atomics are the Cortex-M0 and older cores, none of which is quicker.
#[cfg(all(target_arch = "arm", not(target_has_atomic = "8")))]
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
        black_box((0..=turns).fold(black_box(turns), |value, _| four_steps(four_steps(value))));
    }
}
