//! A title that is too long for its row scrolls past, while the row below stays in place.
//!
//! The controller's own shift would move both rows, and only round 40 cells. Rewriting one row has
//! neither limit, and a flush sends only the cells that changed.

use core::fmt::Write;

use monolcd::{
    CharacterLcd, Wrap,
    emulator::{Emulator, Model},
    modules,
    preview::Picture,
};

const TITLE: &str = "Dvořák: Serenade for Strings in E major, Tempo di valse ♪ ";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let panel = Emulator::new(Model::hy_1602h());
    let mut lcd = CharacterLcd::new(modules::HY_1602H, panel.hd44780_backpack(), panel.delay());
    lcd.set_wrap(Wrap::Cut);

    // On a device, take three or four steps a second: the glass is slow to fade.
    for (step, (start, _)) in TITLE.char_indices().enumerate() {
        lcd.clear_text();
        writeln!(lcd, "{}{TITLE}", &TITLE[start..])?;
        write!(lcd, "Track 2     0:{:02}", step / 4)?;
        lcd.flush()?;
        if step % 13 == 0 {
            Picture::new(panel.glass()).print()?;
        }
    }

    std::fs::create_dir_all("target/preview")?;
    Ok(Picture::new(panel.glass()).save("target/preview/marquee.png")?)
}
