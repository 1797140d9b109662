//! A status screen in five languages, on a 20x4 panel whose ROM has only English and Japanese.

use core::fmt::Write;

use monolcd::{
    Cell, CharacterLcd, CharacterModule, Icon, emulator::Emulator, hd44780::Hd44780, modules,
    preview::Picture,
};

const BATTERY: Icon =
    Icon::new('🔋', [0b01110, 0b11011, 0b10001, 0b10001, 0b11111, 0b11111, 0b11111]);
const MODULE: CharacterModule<Hd44780, 20, 4> = modules::HD44780_20X4.with_icons(&[BATTERY]);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let panel = Emulator::new("hd44780-20x4".parse()?);
    let mut lcd = CharacterLcd::new(MODULE, panel.hd44780_backpack(), panel.delay());

    let (outside, charge, pressure, current) = (-3.5, 64, 1013, 250);
    writeln!(lcd, "Außen {outside:.1}°C")?;
    writeln!(lcd, "Ветер 4 м/с → ヒガシ")?;
    writeln!(lcd, "Presión {pressure:>8} hPa")?;
    write!(lcd, "Ρεύμα {current:>11} µA")?;
    lcd.set_position(Cell { column: 16, row: 0 });
    write!(lcd, "{BATTERY}{charge}%")?;
    lcd.flush()?;
    assert_eq!(lcd.replaced(), 0, "every character has the ROM or one of the eight slots");

    let picture = Picture::new(panel.glass());
    std::fs::create_dir_all("target/preview")?;
    picture.save("target/preview/status-screen.png")?;
    Ok(picture.print()?)
}
