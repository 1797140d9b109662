//! The controller's side of a display: its modes and its memory, and the plans that change them.

use super::{
    CharacterController,
    chart::SPACE,
    controller::{self, Start},
    memory::{Memory, NextRound, Scope, Write},
    script::{Script, Setup, select},
};
use crate::{
    Cell, Chip, Cursor, Error, Switch,
    bus::{
        Transport,
        plan::{Action, RunBuffer, Step},
        run::Access,
    },
    control::display_control,
    hd44780::{
        Address, Hd44780, Instruction,
        instruction::{
            CGRAM, CLEAR, DDRAM, HOME, Location, RIGHTWARDS, Ram, entry_mode, move_cursor,
            shift_display,
        },
    },
};

/// A plan that an async call can hold.
pub trait Steps: FnMut(&mut RunBuffer) -> Option<Step> + Send {}

impl<T: FnMut(&mut RunBuffer) -> Option<Step> + Send> Steps for T {}

/// What an executor is given. As that is one type, firmware has one copy of the executor.
pub type AnyPlan<'a> = &'a mut (dyn FnMut(&mut RunBuffer) -> Option<Step> + Send);

/// How much may be painted.
pub trait Budget: Send {
    fn spend(&mut self, write: Write) -> bool;
    /// Whether it has room for an address and data on each of two chips.
    fn is_ample(&self) -> bool;
}

pub struct Unlimited;

impl Budget for Unlimited {
    fn spend(&mut self, _: Write) -> bool {
        true
    }

    fn is_ample(&self) -> bool {
        true
    }
}

pub struct Allowance {
    pub writes: u32,
    /// The allowance does not apply until data has gone.
    pub under_way: bool,
}

impl Budget for Allowance {
    fn spend(&mut self, write: Write) -> bool {
        let needed = if matches!(write, Write::Prepare(_)) { 2 } else { 1 };
        let may = !self.under_way || self.writes >= needed;
        self.writes = self.writes.saturating_sub(may.into());
        self.under_way |= matches!(write, Write::Data(_));
        may
    }

    fn is_ample(&self) -> bool {
        self.writes >= 4
    }
}

/// What instructions set, and a recovery restores.
#[derive(Debug, Clone, Copy)]
pub struct Modes<C> {
    display: Switch,
    pub cursor: Cursor,
    /// The chip that a raw `Data` goes to.
    addressed: u8,
    pub controller: C,
}

#[derive(Debug)]
#[repr(C)] // Keeps the small fields within reach of short load offsets.
pub struct Panel<C: CharacterController> {
    pub modes: Modes<C>,
    pub setup: Setup,
    pub next_round: NextRound,
    pub memories: C::Memories,
}

impl<C: CharacterController> Panel<C> {
    #[inline(always)] // Or the display is built in parts, and copied.
    pub const fn new(setup: Setup, controller: C) -> Self {
        let modes = Modes { display: Switch::On, cursor: Cursor::Hidden, addressed: 0, controller };
        Self { modes, setup, next_round: Memory::round_of_cells, memories: C::MEMORIES }
    }

    fn script(&self, write: impl Fn(&mut Script<'_>) + Send) -> impl Steps {
        let mut steps = self.setup.steps(C::CHIPS, write);
        move |run: &mut RunBuffer| {
            let (step, access) = steps.next()?;
            run.push(access);
            Some(step)
        }
    }

    pub fn wake<B: Transport<Hd44780>>(&self, start: Start) -> impl Steps {
        let (controller, control) = (&self.modes.controller, self.modes.control_on_waking());
        self.script(move |script| controller::wake::<C, B>(controller, start, control, script))
    }

    pub fn woken(&mut self, start: Start) {
        let control = self.modes.control_on_waking();
        self.memories.as_mut().iter_mut().for_each(|memory| memory.woken(control, start.cold));
    }

    /// Has painting leave the cursor in `cell` of `chip`, and nowhere else.
    pub fn aim_cursor(&mut self, cell: Cell, chip: Option<u8>) {
        let Modes { display, cursor, controller, .. } = &self.modes;
        let address = DDRAM | self.setup.geometry.address(cell);
        for (memory, index) in self.memories.as_mut().iter_mut().zip(0..C::CHIPS) {
            let cursor = if chip == Some(index) { *cursor } else { Cursor::Hidden };
            let shows = cursor != Cursor::Hidden || controller.always_shows_cursor();
            memory.cursor = if shows { address } else { 0 };
            memory.wanted_control = display_control(*display, cursor);
        }
    }

    /// Makes ready to paint, and tells whether there is anything to.
    pub fn begin(&mut self, scope: Scope) -> bool {
        self.memories.as_mut().iter_mut().for_each(|memory| memory.begin(scope));
        (0..C::CHIPS).any(|chip| self.peek(chip).is_some())
    }

    fn peek(&mut self, chip: u8) -> Option<Write> {
        let memory = self.memories.as_mut().get_mut(usize::from(chip))?;
        memory.peek(self.setup.geometry.lines, self.next_round)
    }

    /// Paints in runs. Two chips take turns, so that one's busy time hides behind the other's.
    pub fn paint(&mut self, mut budget: impl Budget) -> impl Steps {
        move |run: &mut RunBuffer| {
            let mut chip = u8::from(C::CHIPS > 1 && self.peek(0).is_none());
            let in_turns = C::CHIPS > 1 && chip == 0 && budget.is_ample() && self.peek(1).is_some();
            while run.room() > 0
                && let Some(write) = self.peek(chip)
            {
                if !budget.spend(write) {
                    break;
                }
                self.memories.as_mut().get_mut(usize::from(chip))?.commit(write);
                run.push(Access::new(write.register(), write.byte(), select(chip)));
                chip ^= u8::from(in_turns);
            }
            // Data never needs less time than a command.
            (!run.is_empty())
                .then(|| Step::interleaved(self.setup.data.into(), 1 + u8::from(in_turns)))
        }
    }

    pub fn send(&self, instruction: C::Instruction) -> impl Steps {
        let modes = self.modes;
        self.script(move |script| _ = { modes }.send(instruction, script))
    }

    /// Notes an instruction once it has gone, so that one which is retried counts once. Tells
    /// whether the cursor is then to be put in its place.
    pub fn sent(&mut self, instruction: C::Instruction) -> bool {
        let unheard = &mut Script::new(&self.setup);
        let basic = self.modes.send(instruction, unheard);
        for memory in self.memories.as_mut() {
            memory.counter = 0;
            match basic {
                Some(Instruction::Display(_) | Instruction::Cursor(_)) => memory.control = 0,
                Some(Instruction::Clear | Instruction::Raw(CLEAR)) => memory.shown.fill(SPACE),
                // Only changed rows are sent, so a foreign one would stay in a later glyph.
                Some(
                    Instruction::Address(Address::Glyph { .. }) | Instruction::Raw(CGRAM..DDRAM),
                ) => memory.forget_glyphs(),
                Some(Instruction::EntryMode { .. } | Instruction::Raw(_)) => {
                    memory.odd_entry_mode = true;
                }
                _ => {}
            }
        }
        matches!(basic, None | Some(Instruction::Display(_) | Instruction::Cursor(_)))
    }

    pub fn backlight(&self, backlight: Switch) -> impl Steps {
        self.script(move |script| script.backlight(backlight))
    }

    pub fn status(&self, chip: Chip) -> impl Steps {
        self.script(move |script| {
            script.only(chip as u8);
            script.timed(Action::Status, 0, 0);
        })
    }

    pub fn check_chip(&self, chip: Chip) -> Result<(), Error> {
        if (chip as u8) < C::CHIPS { Ok(()) } else { Err(Error::OutOfRange) }
    }

    /// Checks that `length` bytes from `location` are in one line of RAM.
    pub fn check_range(&self, location: Location, length: usize) -> Result<(), Error> {
        let count = u8::try_from(length).map_err(|_| Error::OutOfRange)?.max(1);
        let exists = match location.ram {
            Ram::Text => self.setup.geometry.lines.hold(location.byte, count),
            Ram::Glyphs => location.byte.saturating_add(count) <= 64,
            Ram::Icons => location.byte.saturating_add(count) <= 16,
        };
        if exists { self.check_chip(location.chip) } else { Err(Error::OutOfRange) }
    }

    pub fn read(&mut self, location: Location) -> impl Steps {
        for memory in self.memories.as_mut() {
            (memory.counter, memory.odd_entry_mode) = (0, false);
        }
        let modes = self.modes;
        self.script(move |script| {
            script.command(RIGHTWARDS);
            { modes }.address(location, script);
            script.timed(Action::Read, 0, script.setup.data);
            // Lets the address counter settle, for a `status` that follows.
            script.on_bus(Action::Wait, 0);
        })
    }

    pub fn memory(&self, chip: u8) -> Option<&Memory> {
        self.memories.as_ref().get(usize::from(chip))
    }
}

impl<C: CharacterController> Modes<C> {
    fn control_on_waking(&self) -> u8 {
        display_control(self.display, Cursor::Hidden)
    }

    /// Scripts an instruction, and returns it if every controller has it. The display switch and
    /// the cursor are left to painting.
    fn send(
        &mut self,
        instruction: C::Instruction,
        script: &mut Script<'_>,
    ) -> Option<Instruction> {
        let basic = self.controller.encode(instruction, script)?;
        match basic {
            Instruction::Display(display) => self.display = display,
            Instruction::Cursor(cursor) => self.cursor = cursor,
            Instruction::Clear | Instruction::Raw(CLEAR) | Instruction::Home => {
                self.controller.unshift();
                script.command(if basic == Instruction::Home { HOME } else { CLEAR });
            }
            Instruction::EntryMode { direction, shift } => {
                script.command(entry_mode(direction, shift));
            }
            Instruction::MoveCursor(direction) => script.command(move_cursor(direction)),
            Instruction::ShiftDisplay(direction) => {
                self.controller.shift(direction, script);
                script.command(shift_display(direction));
            }
            Instruction::Address(address) => self.address(address.location(), script),
            Instruction::Data(byte) => {
                script.only(self.addressed);
                script.data(byte);
            }
            Instruction::Raw(command) => script.command(command),
        }
        Some(basic)
    }

    fn address(&mut self, Location { chip, ram, byte }: Location, script: &mut Script<'_>) {
        self.addressed = (chip as u8).min(C::CHIPS - 1);
        script.only(self.addressed);
        match ram {
            Ram::Text => script.command(DDRAM | byte),
            Ram::Glyphs => script.command(CGRAM | (byte % 64)),
            Ram::Icons => self.controller.address_icons(byte, script),
        }
    }
}
