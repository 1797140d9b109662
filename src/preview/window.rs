//! Emulated glass, live in a desktop window.

use core::time::Duration;
use std::format;
use std::string::String;
use std::time::Instant;
use std::vec::Vec;

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_7X13};
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};
use embedded_graphics_simulator::sdl2::Keycode;
use embedded_graphics_simulator::{
    MultiWindow, OutputSettings, OutputSettingsBuilder, SimulatorDisplay, SimulatorEvent,
};

use super::{Picture, Theme};
use crate::emulator::Emulator;

const STATUS_HEIGHT: u32 = 19;

/// A key that was pressed in a [`Window`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Key {
    /// The up arrow.
    Up,
    /// The down arrow.
    Down,
    /// The left arrow.
    Left,
    /// The right arrow.
    Right,
    /// Enter or Return.
    Enter,
    /// Escape.
    Escape,
    /// Backspace.
    Backspace,
    /// A key with a printable ASCII character, as it is without Shift.
    Char(char),
}

impl Key {
    fn from_sdl(code: Keycode) -> Option<Self> {
        Some(match code {
            Keycode::UP => Self::Up,
            Keycode::DOWN => Self::Down,
            Keycode::LEFT => Self::Left,
            Keycode::RIGHT => Self::Right,
            Keycode::RETURN | Keycode::KP_ENTER => Self::Enter,
            Keycode::ESCAPE => Self::Escape,
            Keycode::BACKSPACE => Self::Backspace,
            _ => Self::Char(
                u8::try_from(code.into_i32())
                    .ok()
                    .filter(|code| (b' '..=b'~').contains(code))?
                    .into(),
            ),
        })
    }
}

/// A window that shows an emulator's glass, the modelled time of the last flush, and the number of
/// timing violations. It needs the `window` feature and SDL2.
///
/// ```no_run
/// # use monolcd::{emulator::{Emulator, Model}, preview::Window};
/// # let lcd = Emulator::new(Model::el_12864a());
/// let mut window = Window::new("Thermostat", &lcd);
/// while let Some(keys) = window.update() {
///     // Handle the keys, draw, flush.
/// }
/// ```
pub struct Window {
    emulator: Emulator,
    window: MultiWindow,
    theme: Theme,
    /// What the window holds, so that only changes are drawn.
    background: Option<Rgb888>,
    squares: Vec<(Point, Rgb888)>,
    status: String,
    square: SimulatorDisplay<Rgb888>,
    status_bar: SimulatorDisplay<Rgb888>,
    /// The virtual and the real time at the end of the last update.
    updated: (Duration, Instant),
    last_flush: Duration,
}

impl Window {
    /// Opens the window.
    ///
    /// # Panics
    ///
    /// If SDL cannot open one.
    pub fn new(title: &str, emulator: &Emulator) -> Self {
        let size = Picture::new(emulator.glass()).image_size();
        let status_bar = SimulatorDisplay::new(Size::new(size.width, STATUS_HEIGHT));
        let mut window = MultiWindow::new(title, size + Size::new(0, STATUS_HEIGHT));
        window.add_display(
            &status_bar,
            Point::new(0, size.height as i32),
            &OutputSettings::default(),
        );
        Self {
            emulator: emulator.clone(),
            window,
            theme: Theme::default(),
            background: None,
            squares: Vec::new(),
            status: String::new(),
            square: SimulatorDisplay::new(Size::new(1, 1)),
            status_bar,
            updated: (emulator.now(), Instant::now()),
            last_flush: Duration::ZERO,
        }
    }

    /// Chooses the colours.
    pub fn set_theme(&mut self, theme: Theme) {
        self.theme = theme;
    }

    /// Shows the glass, and returns the keys pressed since the last call, or `None` once the window
    /// has been closed.
    ///
    /// The virtual time that passed since the last call counts as the flush. The call keeps the
    /// virtual clock in step with the real one, so a cursor blinks and an animation runs no faster
    /// than the bus would let it, up to 60 frames a second.
    pub fn update(&mut self) -> Option<Vec<Key>> {
        let (virtual_then, real_then) = self.updated;
        let bus_time = self.emulator.now() - virtual_then;
        if !bus_time.is_zero() {
            self.last_flush = bus_time;
        }
        self.draw_glass();
        self.draw_status();
        std::thread::sleep(bus_time.saturating_sub(real_then.elapsed()));
        self.window.flush();
        self.emulator.wait(real_then.elapsed().saturating_sub(bus_time));
        self.updated = (self.emulator.now(), Instant::now());

        let mut keys = Vec::new();
        for event in self.window.events() {
            match event {
                SimulatorEvent::Quit => return None,
                SimulatorEvent::KeyDown { keycode, .. } => keys.extend(Key::from_sdl(keycode)),
                _ => {}
            }
        }
        Some(keys)
    }

    /// Stamps one square for each dot that changed. Copying the whole image every frame would be
    /// too slow in a debug build.
    fn draw_glass(&mut self) {
        let picture = Picture::new(self.emulator.glass()).with_theme(self.theme);
        let background = picture.colors().background;
        if self.background.replace(background) != Some(background) {
            self.window.clear(background);
            self.squares.clear();
            self.status.clear();
        }
        let settings =
            OutputSettingsBuilder::new().scale(picture.dot_size()).pixel_spacing(0).build();
        let squares: Vec<_> = picture.squares().collect();
        for (index, &(corner, color)) in squares.iter().enumerate() {
            if self.squares.get(index) != Some(&(corner, color)) {
                let Ok(()) = self.square.clear(color);
                self.window.add_display(&self.square, corner, &settings);
                self.window.update_display(&self.square);
            }
        }
        self.squares = squares;
    }

    fn draw_status(&mut self) {
        let violations = self.emulator.violations();
        let millis = self.last_flush.as_secs_f64() * 1e3;
        let (status, color) = match violations.first() {
            None => (format!("last flush {millis:.2} ms"), Rgb888::WHITE),
            Some(first) => (
                format!(
                    "last flush {millis:.2} ms, violations: {} ({})",
                    violations.len(),
                    first.kind
                ),
                Rgb888::new(0xFF, 0x70, 0x60),
            ),
        };
        if status != self.status {
            let Ok(()) = self.status_bar.clear(Rgb888::new(0x20, 0x20, 0x20));
            let text = Text::with_baseline(
                &status,
                Point::new(6, 3),
                MonoTextStyle::new(&FONT_7X13, color),
                Baseline::Top,
            );
            let Ok(_) = text.draw(&mut self.status_bar);
            self.window.update_display(&self.status_bar);
            self.status = status;
        }
    }
}
