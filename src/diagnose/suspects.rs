//! Limits on the costly parts of a diagnosis: faults in combination, and fitted coefficients.

use super::faults::{FAULTS, KnownFault};

const _: () = assert!(FAULTS.len() <= u128::BITS as usize);

/// A set of known faults; by default all. A fault outside it is still tried alone.
#[derive(Debug, Clone, Copy, Default)]
pub struct Suspects {
    /// Bit k is set if fault k is left out.
    cleared: u128,
    pub skips_fits: bool,
}

impl Suspects {
    pub const NONE: Self = Self { cleared: u128::MAX, skips_fits: false };

    /// Adds every form of the faults with these ids.
    pub fn add(&mut self, ids: &[&str]) {
        for (k, _) in FAULTS.iter().enumerate().filter(|(_, fault)| ids.contains(&fault.id)) {
            self.cleared &= !(1 << k);
        }
    }

    pub(super) fn faults(self) -> Vec<&'static KnownFault> {
        FAULTS
            .iter()
            .enumerate()
            .filter(|(k, _)| self.cleared >> k & 1 == 0)
            .map(|(_, fault)| fault)
            .collect()
    }
}
