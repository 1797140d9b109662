//! What the controller shows and is to show, and the scripts that change its modes.

use super::{
    CharacterController,
    controller::{Location, Ram, Setup},
    geometry::Geometry,
    paint::{self, ALL_KNOWN, SPACE, Surface},
    script::{Kind, Script},
};
use crate::{
    Cell, Cursor, Error, Switch,
    bus::{Interface, link::Health},
    control::display_control,
    hd44780::{
        Address, Instruction, Timing,
        instruction::{
            CGRAM, CLEAR, DDRAM, EIGHT_BIT, FUNCTION_SET, HOME, RIGHTWARDS, entry_mode,
            move_cursor, shift_display,
        },
    },
};

#[derive(Debug)]
#[repr(C)] // Keeps the small fields within reach of a Cortex-M0's short load offsets.
pub struct Screen<C: CharacterController, const COLUMNS: usize, const ROWS: usize> {
    pub geometry: Geometry,
    display: Switch,
    pub cursor: Cursor,
    /// The chip that a raw `Data` goes to.
    addressed: u8,
    pub timing: Timing,
    controller: C,
    pub banks: C::Banks,
    pub wanted: [[u8; COLUMNS]; ROWS],
    pub glass: [[u8; COLUMNS]; ROWS],
}

impl<C: CharacterController, const COLUMNS: usize, const ROWS: usize> Screen<C, COLUMNS, ROWS> {
    const BLANK: [[u8; COLUMNS]; ROWS] = [[SPACE; COLUMNS]; ROWS];

    pub const fn new(geometry: Geometry, timing: Timing) -> Self {
        Self {
            geometry,
            display: Switch::On,
            cursor: Cursor::Hidden,
            addressed: 0,
            timing: if C::SHAPE.width == 6 { timing.for_six_dots() } else { timing },
            controller: C::NEW,
            banks: C::BANKS,
            wanted: Self::BLANK,
            glass: Self::BLANK,
        }
    }

    pub fn chips(&self) -> u8 {
        self.banks.as_ref().len() as u8
    }

    fn setup(&self, interface: Interface) -> Setup {
        Setup { interface, lines: self.geometry.lines }
    }

    pub fn surface(&mut self, chip: usize) -> Option<Surface<'_>> {
        Some(Surface {
            bank: self.banks.as_mut().get_mut(chip)?,
            wanted: self.wanted.as_flattened().get(self.geometry.cells(chip))?,
            glass: self.glass.as_flattened_mut().get_mut(self.geometry.cells(chip))?,
            geometry: &self.geometry,
            shape: C::SHAPE,
        })
    }

    /// Whether the glass has the last mapping, and the cursor is at `position`.
    pub fn is_settled(&mut self, position: Cell) -> bool {
        (0..self.chips().into()).all(|chip| {
            self.cursor_command(chip, position).is_none()
                && self.surface(chip).is_none_or(|Surface { bank, wanted, glass, .. }| {
                    paint::is_painted(bank, wanted, glass, C::SHAPE)
                })
        })
    }

    /// The next command that a chip needs for the cursor to be at `position`, and nowhere else.
    pub fn cursor_command(&self, chip: usize, position: Cell) -> Option<u8> {
        let bank = self.banks.as_ref().get(chip)?;
        let on_glass = usize::from(position.row) < ROWS;
        let last = Cell { column: COLUMNS as u8 - 1, row: ROWS as u8 - 1 };
        let (owner, address) = self.geometry.locate(if on_glass { position } else { last });
        let cursor = if on_glass && owner == chip { self.cursor } else { Cursor::Hidden };
        let visible = cursor != Cursor::Hidden || self.controller.always_shows_cursor();
        if visible && bank.counter != DDRAM | address {
            return Some(DDRAM | address);
        }
        Some(display_control(self.display, cursor)).filter(|&control| control != bank.control)
    }

    /// Initialises a cold controller, or brings a lost one back in step without clearing it.
    pub fn wake(&mut self, health: Health, interface: Interface, script: &mut Script) {
        if health == Health::InStep {
            return;
        }
        let (setup, cold) = (self.setup(interface), health == Health::Cold);
        script.push(Kind::FinishPulse, 0);
        script.push(Kind::Idle, 0);
        if cold {
            if C::HAS_RESET {
                script.push(Kind::ResetLow, 0);
                script.push(Kind::ResetHigh, 0);
            }
            script.push(Kind::PowerOn, 0);
        }
        if interface != Interface::Serial {
            // From any state, the third of these is taken whole, in 8-bit mode.
            let eight_bit = self.controller.function_set(setup) | EIGHT_BIT;
            script.push(Kind::FirstWake, eight_bit);
            script.push(Kind::Wake, eight_bit);
            script.push(Kind::Wake, eight_bit);
        }
        if interface == Interface::FourBit {
            script.push(Kind::Wake, FUNCTION_SET);
        }
        self.controller.configure(setup, script);

        let control = display_control(self.display, Cursor::Hidden);
        for bank in self.banks.as_mut() {
            bank.forget_glyphs();
            bank.unknown_from = 0;
            (bank.control, bank.counter, bank.odd_entry_mode) = (control, 0, false);
        }
        if cold {
            script.command(display_control(Switch::Off, Cursor::Hidden));
            self.note_cleared();
        }
        script.command(if cold { CLEAR } else { HOME });
        script.command(RIGHTWARDS);
        self.controller.restore(setup, script);
        script.command(control);
    }

    fn note_cleared(&mut self) {
        self.glass = Self::BLANK;
        self.controller.unshift();
        self.banks.as_mut().iter_mut().for_each(|bank| bank.unknown_from = ALL_KNOWN);
    }

    /// Scripts an instruction, and tells whether the cursor is then to be put in its place.
    pub fn send(
        &mut self,
        instruction: C::Instruction,
        interface: Interface,
        script: &mut Script,
    ) -> bool {
        let setup = self.setup(interface);
        let basic = self.controller.encode(instruction, setup, script);
        for bank in self.banks.as_mut() {
            bank.counter = 0;
            match basic {
                Some(Instruction::Display(_) | Instruction::Cursor(_)) => bank.control = 0,
                // Only changed rows are sent, so a foreign one would stay in a later glyph.
                Some(
                    Instruction::Address(Address::Glyph { .. }) | Instruction::Raw(CGRAM..DDRAM),
                ) => bank.forget_glyphs(),
                Some(Instruction::EntryMode { .. } | Instruction::Raw(_)) => {
                    bank.odd_entry_mode = true;
                }
                _ => {}
            }
        }
        match basic {
            None => {}
            Some(Instruction::Display(display)) => self.display = display,
            Some(Instruction::Cursor(cursor)) => self.cursor = cursor,
            Some(Instruction::Clear | Instruction::Raw(CLEAR)) => {
                self.note_cleared();
                script.command(CLEAR);
            }
            Some(Instruction::Home) => {
                self.controller.unshift();
                script.command(HOME);
            }
            Some(Instruction::EntryMode { direction, shift }) => {
                script.command(entry_mode(direction, shift));
            }
            Some(Instruction::MoveCursor(direction)) => script.command(move_cursor(direction)),
            Some(Instruction::ShiftDisplay(direction)) => {
                self.controller.shift(direction, setup, script);
                script.command(shift_display(direction));
            }
            Some(Instruction::Address(address)) => self.address(address.location(), setup, script),
            Some(Instruction::Data(byte)) => {
                script.push(Kind::Only, self.addressed);
                script.push(Kind::Data, byte);
            }
            Some(Instruction::Raw(command)) => script.command(command),
        }
        matches!(basic, None | Some(Instruction::Display(_) | Instruction::Cursor(_)))
    }

    fn address(
        &mut self,
        Location { chip, ram, byte }: Location,
        setup: Setup,
        script: &mut Script,
    ) {
        self.addressed = (chip as u8).min(self.chips() - 1);
        script.push(Kind::Only, self.addressed);
        match ram {
            Ram::Text => script.command(DDRAM | byte),
            Ram::Glyphs => script.command(CGRAM | (byte % 64)),
            Ram::Icons => self.controller.address_icons(byte, setup, script),
        }
    }

    /// `length` as a count, if that many bytes from `location` are in one line of RAM.
    pub fn check_range(&self, location: Location, length: usize) -> Result<u8, Error> {
        let count = u8::try_from(length).map_err(|_| Error::OutOfRange)?;
        let end = location.byte.saturating_add(count.max(1));
        let exists = match location.ram {
            Ram::Text => self.geometry.lines.hold(location.byte, count.max(1)),
            Ram::Glyphs => end <= 64,
            Ram::Icons => end <= 16,
        };
        (exists && (location.chip as u8) < self.chips()).then_some(count).ok_or(Error::OutOfRange)
    }

    pub fn read(
        &mut self,
        location: Location,
        count: u8,
        interface: Interface,
        script: &mut Script,
    ) {
        script.command(RIGHTWARDS);
        self.address(location, self.setup(interface), script);
        script.push(Kind::Read, count);
        for bank in self.banks.as_mut() {
            (bank.counter, bank.odd_entry_mode) = (0, false);
        }
    }
}
