//! The order of an ST7920's update, each line marked with the occasions on which it runs.

use super::instruction::{
    CLEAR, DISPLAY_OFF, ENTER_RIGHTWARDS, HOME, RE, SELECT_RAM, SELECT_SCROLL,
};
use crate::bus::plan::Action;

pub const COLD: u8 = 1 << 0;
pub const LOST: u8 = 1 << 1;
/// Cold or lost, on a bus where the chip may be half-way through a byte in 4-bit mode.
pub const UNSYNCED_PARALLEL: u8 = 1 << 2;
pub const UNSYNCED_4_BIT: u8 = 1 << 3;
/// A user's instruction may have changed the instruction set or the entry mode.
pub const DISTURBED: u8 = 1 << 4;
pub const TEXT: u8 = 1 << 5;
/// The spare rows are about to come into view, so they are wiped whatever the allowance.
pub const SCROLLING: u8 = 1 << 6;
pub const ALWAYS: u8 = 1 << 7;
const UNSYNCED: u8 = COLD | LOST;

/// What a line sends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    /// The line's own byte.
    Fixed,
    /// The same, unless DDRAM holds text of ours.
    ClearUnlessText,
    /// The same, if the scroll holds the address select that CGRAM needs.
    IfScrolled,
    /// A function set with the bus's DL, and the line's bits.
    Function,
    /// Function sets with G as the user wants it.
    Basic,
    Extended,
    DisplayControl,
    Scroll,
    SelectAtRest,
    /// The text's display shift, cell by cell.
    Shift,
    CursorShape,
    CursorPlace,
    // These send runs for as long as they have any.
    SpareRows,
    Graphics,
    Text,
}

/// How long the chip then gets.
#[derive(Clone, Copy)]
pub enum Time {
    Short,
    Clear,
    Long,
    PowerOn,
}

#[derive(Clone, Copy)]
pub struct Line {
    pub occasions: u8,
    pub task: Task,
    pub action: Action,
    pub byte: u8,
    pub time: Time,
}

const fn timed(occasions: u8, action: Action, byte: u8, time: Time) -> Line {
    Line { occasions, task: Task::Fixed, action, byte, time }
}

const fn command(occasions: u8, task: Task, byte: u8) -> Line {
    Line { occasions, task, action: Action::Write, byte, time: Time::Short }
}

#[rustfmt::skip]
const SCRIPT: [Line; 33] = [
    // A write may have been cut short. Going idle, or the first wake-up, can then complete a
    // stray instruction, and that could be clear.
    timed(UNSYNCED,               Action::Wait, 0, Time::Clear),
    timed(UNSYNCED,               Action::Idle, 0, Time::Clear),
    timed(COLD,                   Action::ResetLow, 0, Time::PowerOn),
    timed(UNSYNCED,               Action::ResetHigh, 0, Time::Long),
    timed(UNSYNCED,               Action::Wake, 0x30, Time::Clear),
    timed(UNSYNCED,               Action::Wake, 0x30, Time::Short),
    timed(UNSYNCED_PARALLEL,      Action::Wake, 0x30, Time::Short),
    timed(UNSYNCED_4_BIT,         Action::Wake, 0x20, Time::Short),
    command(COLD,                 Task::Function, 0),
    command(LOST | DISTURBED,     Task::Basic, 0),
    command(COLD,                 Task::Fixed, DISPLAY_OFF),
    timed(COLD,                   Action::Write, CLEAR, Time::Long),
    Line { time: Time::Clear, ..command(LOST, Task::ClearUnlessText, CLEAR) },
    timed(UNSYNCED,               Action::Write, HOME, Time::Clear),
    command(LOST,                 Task::DisplayControl, 0),
    command(UNSYNCED | DISTURBED, Task::Fixed, ENTER_RIGHTWARDS),
    command(LOST,                 Task::Shift, 0),
    // G may not change along with RE, so it is right only after a second function set.
    command(COLD,                 Task::Function, RE),
    command(LOST,                 Task::Extended, 0),
    command(UNSYNCED | DISTURBED, Task::Extended, 0),
    command(UNSYNCED,             Task::Fixed, SELECT_SCROLL),
    command(UNSYNCED,             Task::Scroll, 0),
    command(UNSYNCED | DISTURBED, Task::SelectAtRest, 0),
    command(ALWAYS,               Task::SpareRows, 0),
    command(ALWAYS,               Task::Graphics, 0),
    command(TEXT,                 Task::IfScrolled, SELECT_RAM),
    command(COLD | TEXT,          Task::Basic, 0),
    command(TEXT,                 Task::Text, 0),
    // The display comes on only now, so the random RAM is never seen.
    command(COLD,                 Task::DisplayControl, 0),
    command(TEXT,                 Task::CursorShape, 0),
    command(TEXT,                 Task::CursorPlace, 0),
    command(COLD | TEXT,          Task::Extended, 0),
    command(TEXT,                 Task::IfScrolled, SELECT_SCROLL),
];

/// How many mode changes a flush can make for [`DISTURBED`], and for [`TEXT`].
pub const DISTURBED_COMMANDS: u32 = 4;
pub const TEXT_COMMANDS: u32 = 6;

/// The line that an ordinary flush starts from.
pub const FIRST_ORDINARY: u8 = {
    let mut index = 0;
    while SCRIPT[index].occasions & (ALWAYS | TEXT) == 0 {
        index += 1;
    }
    index as u8
};

pub fn line(index: u8) -> Option<Line> {
    SCRIPT.get(usize::from(index)).copied()
}
