//! What a plan needs from the text, if there is any.

use super::Instruction;
use crate::{Cursor, bus::executor::Health};

/// Addresses are the commands that set them. `()` has no text, and costs nothing.
pub trait Layer: Copy {
    const HAS_TEXT: bool = false;

    /// Whether the glass lacks any of the text or the cursor.
    fn is_stale(&self) -> bool {
        false
    }
    /// Whether an update has to visit the text: any write moves a visible cursor.
    fn is_wanted(&self) -> bool {
        false
    }
    /// Whether the last update ended with stale text, of which it sent nothing.
    fn has_waited(&self) -> bool {
        false
    }
    /// The next word to send, going round so that none is starved.
    fn stale_word(&self) -> Option<(u8, [u8; 2])> {
        None
    }
    fn note_sent(&mut self, _address: u8) {}
    /// Takes in what a user's instruction did, once it has been sent.
    fn note_instruction(&mut self, _instruction: Instruction) {}
    /// Takes in that the chip is being initialised or recovered.
    fn forget(&mut self, _health: Health) {}
    /// How many words the text is shifted left.
    fn shift(&self) -> u8 {
        0
    }
    fn set_cursor(&mut self, _cursor: Cursor) {}
    fn cursor(&self) -> Option<Cursor> {
        None
    }
    /// Ends the update. Returns the word for the address counter to rest on, if the cursor shows.
    fn place_cursor(&mut self) -> Option<u8> {
        None
    }
}

impl Layer for () {}
