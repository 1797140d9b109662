//! What the compiler says of a new user's usual mistakes.

use std::{fs, path::Path, process::Command};

const PROLOGUE: &str = "#![allow(warnings)]
use embedded_graphics::{pixelcolor::BinaryColor::On, prelude::*};
use embedded_hal::{delay::DelayNs, i2c::I2c, spi::{SpiBus, SpiDevice}};
use monolcd::{bus::*, hd44780::*, *};
fn backpack<I>(i2c: I) -> Backpack<I> { loop {} }
fn bus<S>(spi: S) -> st7920::Spi<S, NoPin, NoPin> { loop {} }
fn serial<S>(spi: S) -> ks0073::Spi<S, NoPin> { loop {} }
";
const TEXT: &str = "CharacterLcd::new(modules::HD44780_16X2, backpack(i2c), delay)";
const ROM: &str = "RomLcd::new(modules::HD44780_16X2, backpack(i2c), delay)";
const SERIAL: &str = "CharacterLcd::new(modules::KS0074, serial(spi), delay)";
const GRAPHIC: &str = "GraphicLcd::new(modules::NHD_12864EZ, bus(spi), delay)";
const ON_A_DEVICE: &str = "GraphicLcd::new(modules::NHD_12864EZ, bus(device), delay)";
const STRIPS: &str = "GraphicLcd::in_strips(modules::NHD_12864EZ, bus(spi), delay)";

/// A display, a mistake with it, and what the message has to name.
const MISTAKES: &[(&str, &str, &str)] = &[
    (TEXT, "lcd.clear()", "clear_text()"),
    (TEXT, "lcd.clear(On)", "clear_text()"),
    (TEXT, "Pixel(Point::zero(), On).draw(&mut lcd)", "CharacterLcd::drawable"),
    (TEXT, "lcd.set_cursor(0, 1)", "set_position"),
    (ROM, "lcd.set_cursor(0, 1)", "set_position"),
    (TEXT, "lcd.flush_async().await", "`async` feature"),
    (ROM, "lcd.write_str_async(\"Hello\").await", "`async` feature"),
    (SERIAL, "lcd.flush()", "SpiDevice"),
    ("CharacterLcd::new(modules::HD44780_16X2, i2c, delay)", "()", "hd44780::Backpack"),
    (GRAPHIC, "lcd.flush_async().await", "`async` feature"),
    (ON_A_DEVICE, "lcd.flush()", "st7920::Device"),
    (STRIPS, "lcd.flush()", "flush_with"),
    ("GraphicLcd::new(modules::NHD_12864EZ, spi, delay)", "()", "st7920::Spi"),
];

#[test]
fn each_message_names_the_remedy() {
    let project = env!("CARGO_MANIFEST_DIR");
    let user = Path::new(env!("CARGO_TARGET_TMPDIR")).join("mistakes");
    let _ = fs::remove_dir_all(user.join("src"));
    fs::create_dir_all(user.join("src/bin")).unwrap();
    let manifest = format!(
        "[workspace]\n[package]\nname = 'user'\nedition = '2024'\n[dependencies]\n\
         embedded-graphics = '0.8'\nembedded-hal = '1.0'\n\
         monolcd = {{ path = '{project}', default-features = false }}"
    );
    fs::write(user.join("Cargo.toml"), manifest).unwrap();
    fs::copy(Path::new(project).join("Cargo.lock"), user.join("Cargo.lock")).unwrap();

    for (display, mistake, remedy) in MISTAKES {
        let program = format!(
            "{PROLOGUE}async fn run(i2c: impl I2c, spi: impl SpiBus, device: impl SpiDevice, \
             delay: impl DelayNs) {{\n\
             let mut lcd = {display};\n{mistake};\n}}\nfn main() {{}}"
        );
        fs::write(user.join("src/bin/mistake.rs"), program).unwrap();
        let mut check = Command::new(env!("CARGO"));
        check.args(["check", "--offline", "--quiet", "--target-dir=target"]).current_dir(&user);
        let output = check.output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && message.contains(remedy), "{mistake}:\n{message}");
    }
}
