//! Why levels are too coarse to judge.

use std::fmt;

use crate::number::Magnitude;

/// Why there is no verdict. Each share is what rounding may hide.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Refusal {
    /// A share of a level, in some step.
    Step(Magnitude),
    /// A share of f and g, in every step.
    Forcing(Magnitude),
    /// A share of a level that is compared with a reference run.
    Gaps(Magnitude),
    /// Such a level is too far off for a solver in f64, but not for one in f32.
    MaybeSingle,
}

impl Refusal {
    pub const MORE_DIGITS: &str = "save more digits (17 hold an f64), or complex128";
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const IN_A_ROW: &str = "save every level, or a run of three or more from level 0";
        let percent = |share: Magnitude| match share < Magnitude::ONE {
            true => format!("{:.1}%", 100.0 * share.to_f64()),
            false => "all".into(),
        };
        let (cause, remedy) = match *self {
            Self::Step(share) => (
                format!("a step within the tolerance may be off by {} of its level", percent(share)),
                "use more bits, a smaller σ = 2l/h² or a tighter tolerance",
            ),
            Self::Forcing(share) => (
                format!("its rounding may hide {} of the terms f and g of a step", percent(share)),
                Self::MORE_DIGITS,
            ),
            Self::Gaps(share) => (
                format!(
                    "with levels missing, rounding alone may move them by {} of their size",
                    percent(share)
                ),
                IN_A_ROW,
            ),
            Self::MaybeSingle => (
                "with levels missing, a fault looks like the rounding of a solver in single precision".into(),
                IN_A_ROW,
            ),
        };
        write!(out, "{cause}; {remedy}")
    }
}
