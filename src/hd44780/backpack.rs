//! A character module behind an I2C port expander.

use embedded_hal::{delay::DelayNs, i2c::I2c};

use super::{Hd44780, PinMap, pin_map::Expander};
use crate::{
    Error, Switch,
    bus::{Bus, ClockRate, Cycle, Interface, Nanos, Operation, Register, Transport},
};

// The MCP23008's registers.
const IODIR: u8 = 0x00;
const IOCON: u8 = 0x05;
const OLAT: u8 = 0x0A;
/// Keeps the register pointer still, so that one transfer can write the port many times.
const IOCON_SEQOP: u8 = 0x20;

/// An I2C backpack, with a PCF8574 or an MCP23008. It only writes to the module: over I2C, a look
/// at the busy flag takes longer than the wait that it would save.
#[derive(Debug)]
pub struct Backpack<I> {
    i2c: I,
    address: u8,
    pins: PinMap,
    clock: ClockRate,
    backlight: Switch,
    /// The level of RS, if E is known to be low.
    at_rest: Option<u8>,
}

/// One I2C transfer.
#[derive(Default)]
struct Transfer {
    bytes: [u8; 6],
    length: u8,
    reads_port: bool,
}

impl Transfer {
    fn with(mut self, byte: u8) -> Self {
        if let Some(place) = self.bytes.get_mut(usize::from(self.length)) {
            *place = byte;
            self.length += 1;
        }
        self
    }

    fn bytes(&self) -> &[u8] {
        self.bytes.get(..self.length.into()).unwrap_or_default()
    }
}

impl<I> Backpack<I> {
    /// A backpack at a 7-bit `address`, on a bus that runs at `clock`. The backlight starts on.
    pub const fn new(i2c: I, address: u8, pins: PinMap, clock: ClockRate) -> Self {
        Self { i2c, address, pins, clock, backlight: Switch::On, at_rest: None }
    }

    /// Gives back the I2C bus.
    pub fn release(self) -> I {
        self.i2c
    }

    /// The next transfer of an operation. `port` is what an earlier one has read.
    fn transfer(
        &mut self,
        operation: Operation,
        step: u8,
        port: u8,
    ) -> Result<Option<Transfer>, Error> {
        if let Operation::Backlight(backlight) = operation {
            self.backlight = backlight;
        }
        let light = self.pins.light(self.backlight);
        Ok(match (operation, step) {
            (Operation::Idle, _) if !self.pins.is_complete() => return Err(Error::MissingPin),
            (Operation::Idle, _) => self.idle(step, port, light),
            (Operation::Write(cycle), 0) => Some(self.write(cycle, 2, light)?),
            (Operation::WriteOnce(cycle), 0) => Some(self.write(cycle, 1, light)?),
            (Operation::Write(cycle) | Operation::WriteOnce(cycle), _) => {
                self.at_rest = Some(self.rs(cycle));
                None
            }
            // If E may be high, the `Idle` that follows carries the change.
            (Operation::Backlight(_), 0) => self.at_rest.map(|rs| self.to_port().with(light | rs)),
            _ => None,
        })
    }

    fn to_port(&self) -> Transfer {
        match self.pins.expander {
            Expander::Pcf8574 => Transfer::default(),
            Expander::Mcp23008 => Transfer::default().with(OLAT),
        }
    }

    fn rs(&self, cycle: Cycle) -> u8 {
        if cycle.register == Register::Data { self.pins.rs } else { 0 }
    }

    /// E is high after power-on, and may be after a cut transfer. It has to fall while the other
    /// lines stay as they are, so this reads them first.
    fn idle(&mut self, step: u8, port: u8, light: u8) -> Option<Transfer> {
        self.at_rest = None;
        let PinMap { rw, enables: [e, e2], backlight, expander, .. } = self.pins;
        // With R/W high, the data that was read is the controller's and not the expander's.
        let floating = if port & rw != 0 { self.pins.nibble(0xF0) } else { 0 };
        let lowered = (port | floating) & !(e | e2 | backlight) | light;
        match (expander, step) {
            (Expander::Mcp23008, 0) => Some(Transfer::default().with(IOCON).with(IOCON_SEQOP)),
            (Expander::Pcf8574, 0) | (Expander::Mcp23008, 1) => {
                Some(Transfer { reads_port: true, ..self.to_port() })
            }
            (Expander::Pcf8574, 1) | (Expander::Mcp23008, 2) => {
                Some(self.to_port().with(lowered).with(light))
            }
            (Expander::Mcp23008, 3) => Some(Transfer::default().with(IODIR).with(0)),
            _ => None,
        }
    }

    /// Data may change as E rises, but RS has to be there before.
    fn write(&mut self, cycle: Cycle, nibbles: u8, light: u8) -> Result<Transfer, Error> {
        let enable = self.pins.enables[usize::from(cycle.select & 2 != 0)];
        if enable == 0 {
            return Err(Error::MissingPin);
        }
        let rs = self.rs(cycle);
        let mut transfer = self.to_port();
        if self.at_rest.take() != Some(rs) {
            transfer = transfer.with(light | rs);
        }
        for byte in [cycle.byte, cycle.byte << 4].into_iter().take(nibbles.into()) {
            let levels = light | rs | self.pins.nibble(byte);
            transfer = transfer.with(levels | enable).with(levels);
        }
        Ok(transfer)
    }
}

impl<I> Transport<Hd44780> for Backpack<I> {
    const INTERFACE: Interface = Interface::FourBit;

    /// The address, the MCP23008's register, and the byte that raises E.
    fn lead_time(&self, _: Cycle) -> Nanos {
        self.clock.time_of(if self.pins.expander == Expander::Mcp23008 { 27 } else { 18 })
    }
}

impl<I: I2c> Bus<Hd44780> for Backpack<I> {
    fn perform(&mut self, operation: Operation, _: &mut impl DelayNs) -> Result<u8, Error> {
        let (mut step, mut port) = (0, [0]);
        while let Some(transfer) = self.transfer(operation, step, port[0])? {
            if transfer.length > 0 {
                self.i2c.write(self.address, transfer.bytes()).map_err(Error::i2c)?;
            }
            if transfer.reads_port {
                self.i2c.read(self.address, &mut port).map_err(Error::i2c)?;
            }
            step += 1;
        }
        Ok(0)
    }
}

#[cfg(feature = "async")]
impl<I: embedded_hal_async::i2c::I2c> crate::bus::AsyncBus<Hd44780> for Backpack<I> {
    async fn perform_async(
        &mut self,
        operation: Operation,
        _: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<u8, Error> {
        let (mut step, mut port) = (0, [0]);
        while let Some(transfer) = self.transfer(operation, step, port[0])? {
            if transfer.length > 0 {
                self.i2c.write(self.address, transfer.bytes()).await.map_err(Error::i2c)?;
            }
            if transfer.reads_port {
                self.i2c.read(self.address, &mut port).await.map_err(Error::i2c)?;
            }
            step += 1;
        }
        Ok(0)
    }
}
