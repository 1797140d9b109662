//! Every way of wiring a graphic module to its emulator.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use embedded_graphics_simulator::SimulatorDisplay;
use monolcd::{
    Buffer, Frame, GraphicController, GraphicLcd, GraphicModule, Page, Row,
    bus::{AsyncBus, Bus, ClockRate, Data4, Data8, NoPin, Port},
    emulator::{self, Access, Delay, Emulator, Frequency, Interface, Line, Model, Pin},
    ks0108::{self, Ks0108},
    memory::Shadowed,
    st7920::{self, St7920},
};

use crate::common::scribble;

pub trait Wired<C: GraphicController>: Bus<C::Family> + AsyncBus<C::Family> {}
impl<C: GraphicController, B: Bus<C::Family> + AsyncBus<C::Family>> Wired<C> for B {}

pub type Lcd<C, B, F> = GraphicLcd<C, B, Delay, Shadowed<F>>;

pub struct Rig<C, B, F> {
    pub model: Model,
    pub module: GraphicModule<C, F>,
    pub wire: fn(&Emulator) -> B,
}

impl<C: GraphicController, B: Wired<C>, F: Buffer> Rig<C, B, F> {
    pub fn power_up(&self) -> (Emulator, Lcd<C, B, F>) {
        let panel = Emulator::new(self.model.clone());
        let lcd = self.connect(&panel);
        (panel, lcd)
    }

    pub fn connect(&self, panel: &Emulator) -> Lcd<C, B, F> {
        GraphicLcd::new(self.module, (self.wire)(panel), panel.delay())
    }

    /// Initialised, with an empty log.
    pub fn ready(&self) -> (Emulator, Lcd<C, B, F>) {
        let (panel, mut lcd) = self.power_up();
        lcd.init().unwrap();
        panel.take_log();
        (panel, lcd)
    }
}

pub fn ks0108<const W: usize, const CHIPS: usize>(
    select: ks0108::ChipSelect<CHIPS>,
    levels: &str,
) -> Rig<Ks0108, impl Wired<Ks0108> + use<W, CHIPS>, Frame<Page, W, 64, 2048>> {
    let model = Model::ks0108(levels.parse().unwrap());
    Rig { model, module: GraphicModule::ks0108(select), wire: Emulator::ks0108_pins }
}

pub fn st7920<const W: usize, const H: usize, B>(
    interface: Interface,
    wire: fn(&Emulator) -> B,
) -> Rig<St7920, B, Frame<Row, W, H>> {
    let model = Model::st7920(Size::new(W as u32, H as u32)).with_interface(interface);
    Rig { model, module: GraphicModule::st7920(), wire }
}

pub fn write_only8(panel: &Emulator) -> impl Port + use<> {
    let [d0, d1, d2, d3, d4, d5, d6, d7] = Line::DATA.map(|line| panel.pin(line));
    Data8 { d0, d1, d2, d3, d4, d5, d6, d7 }
}

pub fn ks0108_fewest_pins(panel: &Emulator) -> impl Wired<Ks0108> + use<> {
    let ks0108::Pins { rs, e, cs1, cs2, .. } = panel.ks0108_pins();
    ks0108::Pins { rs, rw: NoPin, e, cs1, cs2, cs3: NoPin, reset: NoPin, data: write_only8(panel) }
}

pub fn eight_bit(panel: &Emulator) -> impl Wired<St7920> + use<> {
    panel.st7920_pins(panel.data8())
}

pub fn four_bit(panel: &Emulator) -> impl Wired<St7920> + use<> {
    panel.st7920_pins(panel.data4())
}

pub fn four_bit_fewest_pins(panel: &Emulator) -> impl Wired<St7920> + use<> {
    let [.., d4, d5, d6, d7] = Line::DATA.map(|line| panel.pin(line));
    let (rs, e) = (panel.pin(Line::Rs), panel.pin(Line::E));
    st7920::Pins { rs, rw: NoPin, e, reset: NoPin, data: Data4 { d4, d5, d6, d7 } }
}

pub fn spi_at<const KHZ: u32>(panel: &Emulator) -> st7920::Spi<emulator::Spi, Pin, Pin> {
    let (spi, clock) = (panel.spi(Frequency::khz(KHZ)), ClockRate::khz(KHZ));
    st7920::Spi { spi, clock, ..panel.st7920_spi() }
}

pub fn spi_alone(panel: &Emulator) -> impl Wired<St7920> + use<> {
    let spi = panel.spi(Frequency::khz(1_600));
    st7920::Spi { spi, clock: ClockRate::UNKNOWN, cs: NoPin, reset: NoPin }
}

pub fn device_at<const KHZ: u32>(panel: &Emulator) -> impl Wired<St7920> + use<KHZ> {
    let (spi, clock) = (panel.spi_device(Frequency::khz(KHZ)), ClockRate::khz(KHZ));
    st7920::Device { spi, clock, cs: NoPin, reset: NoPin }
}

pub fn bit_bang(panel: &Emulator) -> impl Wired<St7920> + use<> {
    let [sclk, sid, cs] = [Line::Sclk, Line::Sid, Line::Cs].map(|line| panel.pin(line));
    st7920::BitBang { sclk, sid, cs, reset: NoPin }
}

pub fn two_wires(panel: &Emulator) -> impl Wired<St7920> + use<> {
    let [sclk, sid] = [Line::Sclk, Line::Sid].map(|line| panel.pin(line));
    st7920::BitBang { sclk, sid, cs: NoPin, reset: NoPin }
}

/// Makes a test of `$check` for each bus, with ST7920 panels of the given size.
macro_rules! on_every_bus {
    ($check:ident, $width:literal x $height:literal) => {
        mod $check {
            use monolcd::{
                emulator::{Interface::*, Model},
                modules,
            };

            use crate::rig::*;

            on_every_bus! { @each $check,
                el_12864a: Rig {
                    model: Model::el_12864a(),
                    module: modules::EL_12864A,
                    wire: monolcd::emulator::Emulator::ks0108_pins,
                },
                gdm12864a_on_fewest_pins:
                    Rig { model: Model::gdm12864a(), module: modules::GDM12864A, wire: ks0108_fewest_pins },
                on_spi: st7920::<$width, $height, _>(Serial, spi_at::<1_666>),
                on_slow_spi: st7920::<$width, $height, _>(Serial, spi_at::<200>),
                on_spi_alone: st7920::<$width, $height, _>(Serial, spi_alone),
                on_spi_device: st7920::<$width, $height, _>(Serial, device_at::<1_000>),
                on_bit_bang: st7920::<$width, $height, _>(Serial, bit_bang),
                on_two_wires: st7920::<$width, $height, _>(Serial, two_wires),
                on_eight_bits: st7920::<$width, $height, _>(Parallel, eight_bit),
                on_four_bits: st7920::<$width, $height, _>(Parallel, four_bit_fewest_pins),
            }
        }
    };
    (@each $check:ident, $($name:ident: $rig:expr,)*) => {
        $(#[test]
        fn $name() {
            super::$check($rig);
        })*
    };
}

/// The drawing of `seed`, by embedded-graphics' own simulator.
pub fn simulated(size: Size, seed: u64) -> SimulatorDisplay<BinaryColor> {
    let mut display = SimulatorDisplay::new(size);
    let Ok(()) = scribble(&mut display, seed);
    display
}

pub fn redraw<D: DrawTarget<Color = BinaryColor, Error = core::convert::Infallible>>(
    lcd: &mut D,
    seed: u64,
) {
    let (Ok(()), Ok(())) = (lcd.clear(BinaryColor::Off), scribble(lcd, seed));
}

/// The bytes written since the last call, as in `80 80 d:FF d:00`, with `1/` marking a later chip.
pub fn written(panel: &Emulator) -> String {
    let words = panel.take_log().into_iter().filter_map(|transfer| {
        let chip = if transfer.chip > 0 { format!("{}/", transfer.chip) } else { String::new() };
        match transfer.access {
            Access::Command => Some(format!("{chip}{:02X}", transfer.byte)),
            Access::Data => Some(format!("{chip}d:{:02X}", transfer.byte)),
            _ => None,
        }
    });
    words.collect::<Vec<_>>().join(" ")
}
