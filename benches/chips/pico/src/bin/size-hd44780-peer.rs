#![no_std]
#![no_main]

use pico::register::Register as R;

#[cortex_m_rt::entry]
fn main() -> ! {
    if let Ok(mut lcd) = hd44780_driver::HD44780::new_4bit(
        R::<0>,
        R::<1>,
        R::<4>,
        R::<5>,
        R::<6>,
        R::<7>,
        &mut R::<3>,
    ) {
        let _ = lcd.write_str(core::hint::black_box("Hello"), &mut R::<3>);
    }
    pico::halt()
}
