//! A rectangle of lit and unlit dots, before it is packed into a layout.

use crate::assets::prelude::*;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Dots {
    width: i32,
    height: i32,
    lit: Vec<bool>,
}

impl Dots {
    /// Calls `lit(x, y)` in reading order.
    pub fn from_fn(width: i32, height: i32, mut lit: impl FnMut(i32, i32) -> bool) -> Self {
        let mut dots = Vec::with_capacity(width as usize * height as usize);
        for y in 0..height {
            for x in 0..width {
                dots.push(lit(x, y));
            }
        }
        Self { width, height, lit: dots }
    }

    pub fn width(&self) -> i32 {
        self.width
    }

    pub fn height(&self) -> i32 {
        self.height
    }

    /// Dots outside the rectangle are unlit.
    pub fn get(&self, x: i32, y: i32) -> bool {
        x >= 0
            && y >= 0
            && x < self.width
            && y < self.height
            && self.lit[(y * self.width + x) as usize]
    }

    pub fn is_blank(&self) -> bool {
        !self.lit.contains(&true)
    }

    /// Adds the lit dots of `other`, which must fit, with its corner at `left`, `top`.
    pub fn stamp(&mut self, other: &Self, left: i32, top: i32) {
        for y in 0..other.height {
            for x in (0..other.width).filter(|&x| other.get(x, y)) {
                self.lit[((top + y) * self.width + left + x) as usize] = true;
            }
        }
    }

    /// The part at `x`, `y`, which may reach outside.
    pub fn window(&self, x: i32, y: i32, width: i32, height: i32) -> Self {
        Self::from_fn(width, height, |dx, dy| self.get(x + dx, y + dy))
    }

    /// The smallest part with all the ink, and its column and row.
    pub fn trim(&self) -> Option<(i32, i32, Self)> {
        let column_has_ink = |&x: &i32| (0..self.height).any(|y| self.get(x, y));
        let row_has_ink = |&y: &i32| (0..self.width).any(|x| self.get(x, y));
        let left = (0..self.width).find(column_has_ink)?;
        let right = (0..self.width).rfind(column_has_ink)?;
        let top = (0..self.height).find(row_has_ink)?;
        let bottom = (0..self.height).rfind(row_has_ink)?;
        Some((left, top, self.window(left, top, right - left + 1, bottom - top + 1)))
    }

    /// Cuts tiles in reading order, padding those at the right and bottom edges.
    pub fn tiles(&self, width: i32, height: i32) -> impl Iterator<Item = Self> {
        (0..self.height).step_by(height as usize).flat_map(move |y| {
            (0..self.width).step_by(width as usize).map(move |x| self.window(x, y, width, height))
        })
    }
}
