//! How much of the picture a [`GraphicLcd`](crate::GraphicLcd) keeps in RAM.
//!
//! | Constructor | RAM for 128x64 | A flush sends |
//! |---|---|---|
//! | `new` | [`Shadowed`]: 2 KiB | what changed |
//! | `without_shadow` | [`Unshadowed`]: 1 KiB | everything, or a region |
//! | `in_strips` | [`Strips`]: about 150 bytes of stack | everything, redrawn for each seven or eight rows |

use core::marker::PhantomData;

use super::picture::{Band, Diff, Picture, Region};
use crate::{
    Buffer,
    frame::{Window, orientation::Orientation},
};

/// [`Shadowed`], [`Unshadowed`] or [`Strips`].
pub trait Memory: sealed::Memory {}

/// [`Shadowed`] or [`Unshadowed`]: a memory that holds a frame to draw on.
#[diagnostic::on_unimplemented(
    message = "a display in strips has no frame to draw on or flush",
    note = "draw inside `flush_with`, or make the display with `new` or `without_shadow`"
)]
pub trait Framed: Memory + sealed::Framed<Self::Frame> {
    /// The frame's type.
    type Frame: Buffer;
}

/// A frame, and a shadow of the glass to compare it with.
#[derive(Debug)]
pub struct Shadowed<F> {
    frame: F,
    shadow: F,
}

/// A frame alone.
#[derive(Debug)]
pub struct Unshadowed<F> {
    /// Of the frame as `flush_for` last saw it.
    checksum: u32,
    frame: F,
}

/// No frame.
#[derive(Debug)]
pub struct Strips<F> {
    orientation: Orientation,
    frame: PhantomData<F>,
}

pub(super) mod sealed {
    use super::{Orientation, Picture};

    /// What the glass lacks.
    #[derive(PartialEq, Eq)]
    pub enum Need {
        /// What the picture counts as stale, if anything.
        Changes,
        Everything,
        /// Everything, unless a repaint that `flush_for` has under way covers it.
        Unknown,
    }

    pub trait Memory {
        const BLANK: Self;

        fn orientation(&self) -> Orientation;
        fn set_orientation(&mut self, orientation: Orientation);
        fn need(&mut self) -> Need;
        fn picture(&mut self) -> impl Picture;
        /// Whether a frame that has no shadow has changed since this was last asked.
        fn was_redrawn(&mut self) -> bool {
            false
        }
    }

    pub trait Framed<F> {
        fn frame(&self) -> &F;
        fn frame_mut(&mut self) -> &mut F;
    }
}

use sealed::Need;

impl<F: Buffer> Memory for Shadowed<F> {}
impl<F: Buffer> Memory for Unshadowed<F> {}
impl<F: Buffer> Memory for Strips<F> {}

impl<F: Buffer> Framed for Shadowed<F> {
    type Frame = F;
}

impl<F: Buffer> Framed for Unshadowed<F> {
    type Frame = F;
}

impl<F: Buffer> sealed::Memory for Shadowed<F> {
    const BLANK: Self = Self { frame: F::BLANK, shadow: F::BLANK };

    fn orientation(&self) -> Orientation {
        self.frame.orientation()
    }

    fn set_orientation(&mut self, orientation: Orientation) {
        self.frame.set_orientation(orientation);
        self.shadow.set_orientation(orientation);
    }

    #[inline]
    fn need(&mut self) -> Need {
        // The flips differ only if the frame was turned or replaced behind the display's back.
        if self.shadow.adopt_flips(self.frame.orientation().flips) {
            Need::Everything
        } else {
            Need::Changes
        }
    }

    fn picture(&mut self) -> impl Picture {
        Diff::new(&self.frame, &mut self.shadow)
    }
}

impl<F: Buffer> sealed::Memory for Unshadowed<F> {
    const BLANK: Self = Self { checksum: 0, frame: F::BLANK };

    fn orientation(&self) -> Orientation {
        self.frame.orientation()
    }

    fn set_orientation(&mut self, orientation: Orientation) {
        self.frame.set_orientation(orientation);
    }

    fn need(&mut self) -> Need {
        Need::Unknown
    }

    fn picture(&mut self) -> impl Picture {
        Region { frame: &self.frame, window: Window::EMPTY }
    }

    /// A flag set by drawing would slow the pixel loops, and a program that redraws the same
    /// picture between calls would never be done. A change of one byte always alters the sum.
    fn was_redrawn(&mut self) -> bool {
        let mix = |sum: u32, word: u32| (sum.rotate_left(16) ^ word).wrapping_mul(0x9E37_79B1);
        let flips = self.frame.orientation().flips;
        let mut checksum = mix(0, u32::from(flips.x) | u32::from(flips.y) << 1);
        for line in 0..F::LINES {
            let (words, rest) = self.frame.line(line).as_chunks();
            checksum = words.iter().copied().map(u32::from_le_bytes).fold(checksum, mix);
            checksum = rest.iter().copied().map(u32::from).fold(checksum, mix);
        }
        core::mem::replace(&mut self.checksum, checksum) != checksum
    }
}

impl<F: Buffer> sealed::Memory for Strips<F> {
    const BLANK: Self = Self { orientation: Orientation::UPRIGHT, frame: PhantomData };

    fn orientation(&self) -> Orientation {
        self.orientation
    }

    fn set_orientation(&mut self, orientation: Orientation) {
        self.orientation = orientation;
    }

    fn need(&mut self) -> Need {
        Need::Changes
    }

    fn picture(&mut self) -> impl Picture {
        Band::<F> { rows: None, first_line: 0 }
    }
}

impl<F> sealed::Framed<F> for Shadowed<F> {
    fn frame(&self) -> &F {
        &self.frame
    }

    fn frame_mut(&mut self) -> &mut F {
        &mut self.frame
    }
}

impl<F> sealed::Framed<F> for Unshadowed<F> {
    fn frame(&self) -> &F {
        &self.frame
    }

    fn frame_mut(&mut self) -> &mut F {
        &mut self.frame
    }
}
