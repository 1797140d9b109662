//! An animated menu for a 128x64 display. It needs neither std nor an allocator, so the same file
//! runs in the desktop window and in firmware.

use embedded_graphics::pixelcolor::BinaryColor::{self, Off, On};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, Line, PrimitiveStyle, Rectangle};
use embedded_graphics::text::{Alignment, Baseline, Text, TextStyleBuilder};
use monolcd::{Font, FontStyle, TextBuffer};

const WIDTH: i32 = 128;
const LIST_TOP: i32 = 14;
const ROW_HEIGHT: i32 = 12;
const MAX_FAN: u8 = 10;

/// A quarter of a sine wave, from 0 to 16.
const QUARTER_SINE: [i8; 9] = [0, 3, 6, 9, 11, 13, 15, 16, 16];

/// A button.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Up,
    Down,
    Less,
    More,
    Select,
}

/// The fonts to draw with, in the display's own layout.
pub struct Fonts<'a> {
    /// Up to 12 dots high.
    pub body: &'a Font<'a>,
    /// Digits and a full stop, up to 24 dots high.
    pub digits: &'a Font<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Item {
    Target,
    Fan,
    Eco,
    Trend,
}

const ITEMS: [Item; 4] = [Item::Target, Item::Fan, Item::Eco, Item::Trend];

/// A thermostat's settings, and where the user is among them.
pub struct Menu {
    selected: usize,
    shows_trend: bool,
    target_tenths: i32,
    fan: u8,
    eco: bool,
    /// How far down the list the highlight is, in dots. It glides toward the selected row.
    highlight: i32,
    frames: u8,
    fan_angle: u8,
}

impl Default for Menu {
    fn default() -> Self {
        Self {
            selected: 0,
            shows_trend: false,
            target_tenths: 215,
            fan: 4,
            eco: true,
            highlight: 0,
            frames: 0,
            fan_angle: 0,
        }
    }
}

impl Menu {
    /// Takes one press of a button.
    pub fn handle(&mut self, input: Input) {
        match (input, ITEMS[self.selected]) {
            _ if self.shows_trend => self.shows_trend = false,
            (Input::Up, _) => self.selected = (self.selected + ITEMS.len() - 1) % ITEMS.len(),
            (Input::Down, _) => self.selected = (self.selected + 1) % ITEMS.len(),
            (Input::Less, Item::Target) => self.target_tenths = (self.target_tenths - 5).max(50),
            (_, Item::Target) => self.target_tenths = (self.target_tenths + 5).min(300),
            (Input::Less, Item::Fan) => self.fan = self.fan.saturating_sub(1),
            (_, Item::Fan) => self.fan = (self.fan + 1).min(MAX_FAN),
            (_, Item::Eco) => self.eco = !self.eco,
            (_, Item::Trend) => self.shows_trend = true,
        }
    }

    /// Moves the animation on by one frame.
    pub fn tick(&mut self) {
        let remaining = self.selected as i32 * ROW_HEIGHT - self.highlight;
        self.highlight += remaining / 3 + remaining.signum();
        self.frames = self.frames.wrapping_add(1);
        self.fan_angle = self.fan_angle.wrapping_add(2 * self.fan);
    }

    /// Draws the whole screen. The driver's flush works out what changed.
    pub fn draw<D: DrawTarget<Color = BinaryColor>>(
        &self,
        display: &mut D,
        fonts: &Fonts<'_>,
    ) -> Result<(), D::Error> {
        display.clear(Off)?;
        let title = if self.shows_trend { "Trend" } else { "Thermostat" };
        label(title, Point::new(3, 5), Alignment::Left, FontStyle::new(fonts.body, On))
            .draw(display)?;
        self.draw_fan(display, Point::new(WIDTH - 8, 5))?;
        display.fill_solid(
            &Rectangle::new(Point::new(0, LIST_TOP - 2), Size::new(WIDTH as u32, 1)),
            On,
        )?;
        if self.shows_trend {
            return self.draw_trend(display, fonts);
        }

        // Between two rows the highlight covers part of each, so draw the list again inside it.
        self.draw_list(display, fonts, On)?;
        let highlight = Rectangle::new(
            Point::new(0, LIST_TOP + self.highlight),
            Size::new(WIDTH as u32, ROW_HEIGHT as u32),
        );
        display.fill_solid(&highlight, On)?;
        self.draw_list(&mut display.clipped(&highlight), fonts, Off)
    }

    fn draw_fan<D: DrawTarget<Color = BinaryColor>>(
        &self,
        display: &mut D,
        hub: Point,
    ) -> Result<(), D::Error> {
        for blade in 0..3 {
            let angle = i32::from(self.fan_angle / 8) + 32 * blade / 3;
            let tip = Point::new(sine(angle + 8), sine(angle)) * 5 / 16;
            Line::new(hub, hub + tip)
                .into_styled(PrimitiveStyle::with_stroke(On, 1))
                .draw(display)?;
        }
        Ok(())
    }

    fn draw_list<D: DrawTarget<Color = BinaryColor>>(
        &self,
        display: &mut D,
        fonts: &Fonts<'_>,
        ink: BinaryColor,
    ) -> Result<(), D::Error> {
        let (text, outline) =
            (FontStyle::new(fonts.body, ink), PrimitiveStyle::with_stroke(ink, 1));
        for (row, item) in (0..).zip(ITEMS) {
            let middle = LIST_TOP + row * ROW_HEIGHT + ROW_HEIGHT / 2 - 1;
            let right = Point::new(WIDTH - 4, middle);
            let name = match item {
                Item::Target => {
                    label(&self.target("°C"), right, Alignment::Right, text).draw(display)?;
                    "Target"
                }
                Item::Fan => {
                    let gauge = Rectangle::new(right - Point::new(43, 3), Size::new(44, 8));
                    gauge.into_styled(outline).draw(display)?;
                    let level = Size::new(4 * u32::from(self.fan), 4);
                    display.fill_solid(
                        &Rectangle::new(gauge.top_left + Point::new(2, 2), level),
                        ink,
                    )?;
                    "Fan"
                }
                Item::Eco => {
                    let lamp = Circle::new(right - Point::new(7, 3), 8);
                    lamp.into_styled(if self.eco {
                        PrimitiveStyle::with_fill(ink)
                    } else {
                        outline
                    })
                    .draw(display)?;
                    "Eco mode"
                }
                Item::Trend => {
                    label(">", right, Alignment::Right, text).draw(display)?;
                    "Trend"
                }
            };
            label(name, Point::new(3, middle), Alignment::Left, text).draw(display)?;
        }
        Ok(())
    }

    fn draw_trend<D: DrawTarget<Color = BinaryColor>>(
        &self,
        display: &mut D,
        fonts: &Fonts<'_>,
    ) -> Result<(), D::Error> {
        let digits = FontStyle::new(fonts.digits, On);
        label(&self.target(""), Point::new(WIDTH / 2, 27), Alignment::Center, digits)
            .draw(display)?;
        display.draw_iter((0..WIDTH).map(|x| {
            let time = x + i32::from(self.frames);
            Pixel(Point::new(x, 53 + (2 * sine(time / 2) + sine(time)) / 5), On)
        }))
    }

    fn target(&self, unit: &str) -> TextBuffer<12> {
        TextBuffer::format(format_args!(
            "{}.{}{unit}",
            self.target_tenths / 10,
            self.target_tenths % 10
        ))
    }
}

fn label<'a>(
    text: &'a str,
    at: Point,
    alignment: Alignment,
    style: FontStyle<'a>,
) -> Text<'a, FontStyle<'a>> {
    let placement = TextStyleBuilder::new().alignment(alignment).baseline(Baseline::Middle).build();
    Text::with_text_style(text, at, style, placement)
}

/// From -16 to 16, with 32 steps to a turn.
fn sine(angle: i32) -> i32 {
    let half = (angle & 15) as usize;
    let height = i32::from(QUARTER_SINE[half.min(16 - half)]);
    if angle & 16 == 0 { height } else { -height }
}
