//! Counts each scene's instructions on QEMU's Cortex-M0, and measures RAM and stack.

#![no_std]
#![no_main]

#[path = "../../../blit/null.rs"]
mod null;
#[path = "../../../blit/scenes.rs"]
mod scenes;
#[path = "../../../blit/subjects.rs"]
mod subjects;

use core::{arch::asm, fmt::Write, hint::black_box};

use cortex_m::peripheral::{SYST, syst::SystClkSource};
use cortex_m_semihosting::{debug, heprintln, hprintln};
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use monolcd::{
    Buffer, CharacterLcd, GraphicController, GraphicLcd, GraphicModule, Rotation, bus::Bus, modules,
};
use null::Null;

include!(concat!(env!("OUT_DIR"), "/assets.rs"));

const TICK_MASK: u32 = 0xFF_FFFF;
const STACK_PAINT: u32 = 0xC5C5_C5C5;
const PAINTED_WORDS: usize = 512;

#[cortex_m_rt::entry]
fn main() -> ! {
    // SAFETY: nothing else in this program uses the core's peripherals.
    let mut systick = unsafe { cortex_m::Peripherals::steal() }.SYST;
    systick.set_clock_source(SystClkSource::Core);
    systick.set_reload(TICK_MASK);
    systick.clear_current();
    systick.enable_counter();

    let calibration = instructions(&mut || {
        // SAFETY: the loop touches only its own counter and the flags.
        unsafe { asm!("2: subs {0}, #1", "bne 2b", inout(reg) 10_000 => _) }
    });
    assert!(calibration.abs_diff(20_000) < 20, "20,000 instructions counted as {calibration}");

    subjects::run_all([&LARGE_PAGE, &LARGE_ROW], &mut |scene, implementation, draw| {
        hprintln!("{}\t{}\t{}", scene, implementation, instructions(draw));
    });
    flushes("monolcd-page", modules::EL_12864A, null::page_bus());
    flushes("monolcd-row", modules::NHD_12864EZ, null::row_bus());
    character_memory();
    exit(debug::EXIT_SUCCESS)
}

#[inline(never)]
fn flushes<C, F, B>(name: &str, module: GraphicModule<C, F>, bus: B)
where
    C: GraphicController,
    F: Buffer,
    B: Bus<C::Family>,
{
    let lcd = &mut GraphicLcd::new(module, bus, Null);
    let report = |scene, figure| hprintln!("{}\t{}\t{}", scene, name, figure);
    report("ram-bytes", size_of_val(lcd) as u32);
    report("stack-bytes-init", stack_bytes(&mut || black_box(&mut *lcd).init().unwrap()));
    let Ok(()) = lcd.fill_solid(&Rectangle::new(Point::zero(), Size::new(9, 9)), BinaryColor::On);
    report("stack-bytes-flush", stack_bytes(&mut || black_box(&mut *lcd).flush().unwrap()));

    let digit = Rectangle::new(Point::new(37, 21), Size::new(5, 7));
    for (scene, rotation, change) in [
        ("flush-unchanged", Rotation::Deg0, Rectangle::zero()),
        ("flush-digit", Rotation::Deg0, digit),
        ("flush-full", Rotation::Deg0, lcd.bounding_box()),
        ("flush-unchanged-180", Rotation::Deg180, Rectangle::zero()),
        ("flush-full-180", Rotation::Deg180, lcd.bounding_box()),
    ] {
        lcd.set_rotation(rotation);
        let Ok(()) = lcd.clear(BinaryColor::Off);
        lcd.flush().unwrap();
        let Ok(()) = lcd.fill_solid(&change, BinaryColor::On);
        report(scene, instructions(&mut || black_box(&mut *lcd).flush().unwrap()));
    }
}

#[inline(never)]
fn character_memory() {
    let report = |scene, figure| hprintln!("{}\tmonolcd-character\t{}", scene, figure);
    let lcd = &mut CharacterLcd::new(modules::HD44780_16X2, null::character_bus(), Null);
    lcd.write_str("Привет").unwrap();
    report("ram-bytes", size_of_val(lcd) as u32);
    report("stack-bytes-init", stack_bytes(&mut || black_box(&mut *lcd).init().unwrap()));
    report("stack-bytes-flush", stack_bytes(&mut || black_box(&mut *lcd).flush().unwrap()));
}

/// With `-icount shift=6` an instruction takes 64 ns, which is 1.024 ticks at 16 MHz.
fn instructions(work: &mut dyn FnMut()) -> u32 {
    #[inline(never)]
    fn ticks(work: &mut dyn FnMut()) -> u32 {
        let start = SYST::get_current();
        black_box(work)();
        start.wrapping_sub(SYST::get_current()) & TICK_MASK
    }
    let overhead = ticks(&mut || {});
    ((ticks(work) - overhead) * 125 + 64) / 128
}

/// Paints the memory below the stack, and sees how much of it `work` disturbs.
#[inline(never)]
fn stack_bytes(work: &mut dyn FnMut()) -> u32 {
    let top = cortex_m::register::msp::read() as *mut u32;
    // SAFETY: these words are RAM that nothing uses until the stack grows into it: there are no
    // interrupts, and the loops call nothing.
    unsafe {
        for depth in 1..=PAINTED_WORDS {
            top.sub(depth).write_volatile(STACK_PAINT);
        }
        black_box(work)();
        let mut depth = PAINTED_WORDS;
        while depth > 0 && top.sub(depth).read_volatile() == STACK_PAINT {
            depth -= 1;
        }
        assert!(depth < PAINTED_WORDS);
        depth as u32 * 4
    }
}

fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    heprintln!("{}", info);
    exit(debug::EXIT_FAILURE)
}
