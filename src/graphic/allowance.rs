//! A flush's budget, as what it can pay for.

/// How much a flush may still send, in units that the controller chooses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Allowance {
    pub left: u16,
    /// What an address costs.
    pub address: u8,
}

impl Allowance {
    /// More than any flush needs.
    pub const UNLIMITED: Self = Self { left: u16::MAX, address: 0 };
    pub const NONE: Self = Self { left: 0, address: 1 };

    pub fn is_limited(self) -> bool {
        self.address != 0
    }

    /// Pays for up to `words` of two units each, and for their address unless they have one.
    /// Returns how many it could.
    #[inline]
    pub fn afford(&mut self, words: u8, addressed: bool) -> u8 {
        if !self.is_limited() {
            return words;
        }
        let left = self.left.saturating_sub(if addressed { 0 } else { self.address.into() });
        let affordable = (left / 2).min(words.into());
        if affordable > 0 {
            self.left = left - 2 * affordable;
        }
        affordable as u8
    }

    /// As many units of `cost` as fit in `nanos`, but always enough for an address and `unit` bytes,
    /// so that a flush ends.
    pub fn new(nanos: u32, cost: u32, address: u8, unit: u8) -> Self {
        let fitting = nanos.checked_div(cost).unwrap_or(u32::MAX).min(u16::MAX.into()) as u16;
        Self { left: fitting.max(u16::from(address) + u16::from(unit)), address }
    }
}
