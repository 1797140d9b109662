//! A character module behind an I2C port expander.

use embedded_hal::{delay::DelayNs, i2c::I2c};

use super::{
    Hd44780, PinMap,
    pin_map::Expander,
    transfer::{BYTE_CLOCKS, Transfer},
};
use crate::{
    Error, Switch,
    bus::{
        Bus, ClockRate, Cycle, Interface, Micros, Nanos, Operation, Run, Transport,
        plan::RunBuffer, run::Access,
    },
};

// The MCP23008's registers, which are also an MCP23017's for port A once IOCON.BANK is set.
const IODIR: u8 = 0x00;
const IOCON: u8 = 0x05;
const OLAT: u8 = 0x0A;
const PORT_B: u8 = 0x10;
/// An MCP23017's IOCON while BANK is clear, and no register while it is set.
const UNBANKED_IOCON: u8 = 0x0B;
const IOCON_BANK: u8 = 0x80;
/// Keeps the register pointer still, so that one transfer can write the port many times.
const IOCON_SEQOP: u8 = 0x20;

/// The bytes of a write: one for RS, and two for each nibble.
const WRITE_BYTES: usize = 5;
/// Any run at 100 kHz, after a register's address.
const RUN_BYTES: usize = 1 + WRITE_BYTES * RunBuffer::CHARACTERS;
/// The most idle bytes that are sent in place of a wait.
const MOST_PADDING: u8 = 8;

/// An I2C backpack, with a PCF8574, an MCP23008 or an MCP23017. It only writes to the module: over
/// I2C, a look at the busy flag takes longer than the wait that it would save.
///
/// ```
/// use core::fmt::Write;
/// use embedded_hal::{delay::DelayNs, i2c::I2c};
/// use monolcd::{CharacterLcd, Error, bus::ClockRate, hd44780::{Backpack, PinMap}, modules};
///
/// fn greet(i2c: impl I2c, delay: impl DelayNs) -> Result<(), Error> {
///     let bus = Backpack::new(i2c, 0x27, PinMap::PCF8574, ClockRate::khz(100));
///     let mut lcd = CharacterLcd::new(modules::HD44780_16X2, bus, delay);
///     write!(lcd, "Hello")?;
///     lcd.flush()
/// }
/// # use monolcd::emulator::{self, Emulator, Frequency, Model};
/// # let panel = Emulator::new(Model::hy_1602h());
/// # greet(panel.i2c(emulator::Backpack::PCF8574, Frequency::khz(100)), panel.delay()).unwrap();
/// # panel.glass().assert_text(&["Hello", ""]);
/// ```
///
/// A flush sends up to 42 characters and addresses in one I2C write of at most 211 bytes. The
/// PCF8574 is rated for 100 kHz, though many run it at 400.
#[derive(Debug)]
#[doc(alias("PCF8574", "MCP23008", "MCP23017", "LiquidCrystal_I2C"))]
pub struct Backpack<I> {
    i2c: I,
    address: u8,
    pins: PinMap,
    clock: ClockRate,
    backlight: Switch,
    /// The level of RS, if E is known to be low.
    at_rest: Option<u8>,
}

/// A transfer of an operation, and whether the port is then to be read.
type Exchange = (Transfer<{ 1 + WRITE_BYTES }>, bool);

impl<I> Backpack<I> {
    /// A backpack at a 7-bit `address`, on a bus that runs at `clock`. The backlight starts on.
    pub const fn new(i2c: I, address: u8, pins: PinMap, clock: ClockRate) -> Self {
        Self { i2c, address, pins, clock, backlight: Switch::On, at_rest: None }
    }

    /// Gives back the I2C bus.
    pub fn release(self) -> I {
        self.i2c
    }

    /// The next transfer of an operation, which may be empty. `port` is what an earlier one read.
    fn exchange(
        &mut self,
        operation: Operation,
        step: u8,
        port: u8,
    ) -> Result<Option<Exchange>, Error> {
        if let Operation::Backlight(backlight) = operation {
            self.backlight = backlight;
        }
        let [light, other_light] = self.pins.light(self.backlight);
        let (expander, mut transfer) = (self.pins.expander, Transfer::new());
        let registers = if expander == Expander::Mcp23017B { PORT_B } else { 0 };
        let has_two_ports = matches!(expander, Expander::Mcp23017A | Expander::Mcp23017B);
        let (has_registers, other_port) = (expander != Expander::Pcf8574, self.pins.backlight[1]);
        let iocon = IOCON_SEQOP | if has_two_ports { IOCON_BANK } else { 0 };
        let mut set = |is_needed, register, value| {
            if is_needed {
                transfer.push(register);
                transfer.push(value);
            }
        };
        match (operation, step) {
            (Operation::Idle, 0) => {
                self.at_rest = None;
                self.pins.check()?;
                set(has_two_ports, UNBANKED_IOCON, iocon);
            }
            (Operation::Idle, 1) => set(has_registers, IOCON, iocon),
            // E is high after power-on, and may be after a cut transfer. It has to fall while the
            // other lines stay as they are, so they are read first.
            (Operation::Idle, 2) => return Ok(Some((self.to_port(), true))),
            (Operation::Idle, 3) => {
                transfer = self.to_port();
                transfer.push(self.pins.lowered(port) | light);
                transfer.push(light);
            }
            (Operation::Idle, 4) => set(has_registers, IODIR | registers, 0),
            (Operation::Idle, 6) => set(other_port != 0, IODIR | registers ^ PORT_B, !other_port),
            // If E may be high, the `Idle` that follows carries the change.
            (Operation::Backlight(_), 0) => {
                let Some(rs) = self.at_rest else { return Ok(None) };
                transfer = self.to_port();
                transfer.push(light | rs);
            }
            (Operation::Idle, 5) | (Operation::Backlight(_), 1) => {
                set(other_port != 0, OLAT | registers ^ PORT_B, other_light);
            }
            (Operation::Write(cycle) | Operation::WriteOnce(cycle), 0) => {
                transfer = self.to_port();
                let bytes = if matches!(operation, Operation::Write(_)) { 4 } else { 2 };
                let rs = self.at_rest.take();
                self.pack(Access::of(cycle), rs, 0, bytes, &mut |levels| transfer.push(levels))?;
            }
            (Operation::Write(cycle) | Operation::WriteOnce(cycle), _) => {
                self.at_rest = Some(self.pins.rs(cycle.register));
                return Ok(None);
            }
            _ => return Ok(None),
        }
        Ok(Some((transfer, false)))
    }

    fn to_port<const BYTES: usize>(&self) -> Transfer<BYTES> {
        let mut transfer = Transfer::new();
        match self.pins.expander {
            Expander::Pcf8574 => {}
            Expander::Mcp23008 | Expander::Mcp23017A => transfer.push(OLAT),
            Expander::Mcp23017B => transfer.push(OLAT | PORT_B),
        }
        transfer
    }

    /// Gives `push` the port's levels for `padding` and a write's first `bytes`. Returns RS.
    fn pack(
        &self,
        access: Access,
        old_rs: Option<u8>,
        padding: u8,
        bytes: usize,
        push: &mut dyn FnMut(u8),
    ) -> Result<u8, Error> {
        let ([light, _], rs) = (self.pins.light(self.backlight), self.pins.rs(access.register()));
        let pulses = self.pins.pulses(access)?;
        (0..padding.max(u8::from(old_rs != Some(rs)))).for_each(|_| push(light | rs));
        pulses.into_iter().take(bytes).for_each(|levels| push(light | levels));
        Ok(rs)
    }

    /// Takes from `accesses` as many as one transfer holds, with the wire's time for their waits.
    /// Returns the level that it leaves RS at.
    fn pack_run(
        &mut self,
        accesses: &mut &[Access],
        gap: Micros,
        transfer: &mut Transfer<RUN_BYTES>,
    ) -> Result<Option<u8>, Error> {
        let covers = |&padding: &u8| self.clock.time_of(BYTE_CLOCKS * (padding + 1)) >= gap.nanos();
        let padding = (0..=MOST_PADDING).find(covers);
        let (mut rs, mut next_padding) = (self.at_rest.take(), Some(0));
        while let ([access, rest @ ..], Some(now)) = (*accesses, next_padding)
            && transfer.room() >= WRITE_BYTES + usize::from(now)
        {
            rs = Some(self.pack(*access, rs, now, 4, &mut |levels| transfer.push(levels))?);
            (*accesses, next_padding) = (rest, padding);
        }
        Ok(rs)
    }

    /// The clocks of a transfer before the port's first byte.
    fn preamble(&self) -> u8 {
        if self.pins.expander == Expander::Pcf8574 { BYTE_CLOCKS } else { 2 * BYTE_CLOCKS }
    }
}

impl<I> Transport<Hd44780> for Backpack<I> {
    const INTERFACE: Interface = Interface::FourBit;
    const SHARES_SUPPLY: bool = true;

    /// Until the end of the byte that raises E.
    fn lead_time(&self, _: Cycle) -> Nanos {
        self.clock.time_of(self.preamble() + BYTE_CLOCKS)
    }

    /// In a transfer of its own, with its start and stop.
    fn write_time(&self, _: Cycle) -> Nanos {
        self.clock.time_of(self.preamble() + WRITE_BYTES as u8 * BYTE_CLOCKS + 2)
    }
}

impl<I: I2c> Bus<Hd44780> for Backpack<I> {
    fn perform(&mut self, operation: Operation, _: &mut impl DelayNs) -> Result<u8, Error> {
        let (mut step, mut port) = (0, [0]);
        while let Some((transfer, reads_port)) = self.exchange(operation, step, port[0])? {
            if let bytes @ [_, ..] = transfer.bytes() {
                self.i2c.write(self.address, bytes).map_err(Error::i2c)?;
            }
            if reads_port {
                self.i2c.read(self.address, &mut port).map_err(Error::i2c)?;
            }
            step += 1;
        }
        Ok(0)
    }

    fn write_run(&mut self, run: &Run<'_>, delay: &mut impl DelayNs) -> Result<(), Error> {
        let (mut accesses, pauses) = (run.accesses, run.pauses(self));
        let mut pause = pauses.first;
        while !accesses.is_empty() {
            let transfer = &mut self.to_port();
            let rs = self.pack_run(&mut accesses, Micros(run.gap), transfer)?;
            if pause > 0 {
                delay.delay_us(pause);
            }
            self.i2c.write(self.address, transfer.bytes()).map_err(Error::i2c)?;
            (self.at_rest, pause) = (rs, pauses.synced.into());
        }
        Ok(())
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
        while let Some((transfer, reads_port)) = self.exchange(operation, step, port[0])? {
            if let bytes @ [_, ..] = transfer.bytes() {
                self.i2c.write(self.address, bytes).await.map_err(Error::i2c)?;
            }
            if reads_port {
                self.i2c.read(self.address, &mut port).await.map_err(Error::i2c)?;
            }
            step += 1;
        }
        Ok(0)
    }

    async fn write_run_async(
        &mut self,
        run: &Run<'_>,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
    ) -> Result<(), Error> {
        let (mut accesses, pauses) = (run.accesses, run.pauses(self));
        let mut pause = pauses.first;
        while !accesses.is_empty() {
            let transfer = &mut self.to_port();
            let rs = self.pack_run(&mut accesses, Micros(run.gap), transfer)?;
            if pause > 0 {
                delay.delay_us(pause).await;
            }
            self.i2c.write(self.address, transfer.bytes()).await.map_err(Error::i2c)?;
            (self.at_rest, pause) = (rs, pauses.synced.into());
        }
        Ok(())
    }
}
