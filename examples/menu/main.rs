//! An animated menu on an emulated EL-12864A, in a window.
//!
//! `cargo run --example menu --features window`
//!
//! The arrows and Enter work the menu. T changes the colours, S scrolls with the controller's start
//! line, O switches the display off and on, and Escape quits.

mod screen;

use monolcd::emulator::{Emulator, Model};
use monolcd::ks0108::Instruction;
use monolcd::preview::{Key, Theme, Window};
use monolcd::{GraphicLcd, Switch, fonts, modules};
use screen::{Fonts, Input, Menu};

const THEMES: [Theme; 4] = [Theme::YELLOW_GREEN, Theme::BLUE, Theme::WHITE, Theme::AMBER];

fn main() -> Result<(), monolcd::Error> {
    let panel = Emulator::new(Model::el_12864a());
    let mut lcd = GraphicLcd::new(modules::EL_12864A, panel.ks0108_pins(), panel.delay());
    lcd.init()?;

    let fonts = Fonts { body: &fonts::page::FONT_6X10, digits: &fonts::page::DIGITS_24 };
    let mut menu = Menu::default();
    let (mut theme, mut start_line, mut is_on) = (0, 0, true);
    let mut window = Window::new("monolcd menu", &panel);
    while let Some(keys) = window.update() {
        for key in keys {
            match key {
                Key::Up => menu.handle(Input::Up),
                Key::Down => menu.handle(Input::Down),
                Key::Left => menu.handle(Input::Less),
                Key::Right => menu.handle(Input::More),
                Key::Enter => menu.handle(Input::Select),
                Key::Char('t') => {
                    theme = (theme + 1) % THEMES.len();
                    window.set_theme(THEMES[theme]);
                }
                Key::Char('s') => {
                    start_line = (start_line + 8) % 64;
                    lcd.send(Instruction::StartLine { line: start_line })?;
                }
                Key::Char('o') => {
                    is_on = !is_on;
                    lcd.send(Instruction::Display(if is_on { Switch::On } else { Switch::Off }))?;
                }
                Key::Escape => return Ok(()),
                _ => {}
            }
        }
        menu.tick();
        let Ok(()) = menu.draw(&mut lcd, &fonts);
        lcd.flush()?;
    }
    Ok(())
}
