//! The statements of a diagnosis, as data.

use num_complex::Complex64;

use super::cause::Cause;
use crate::check::Region;
use crate::number::Magnitude;

/// Which levels are bad, where nothing explains them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pattern {
    /// Level 1 alone.
    Start,
    /// One later level alone.
    Once(usize),
    /// The levels whose equations hold this one.
    Echo(usize),
    /// None before this one, and most from it on.
    From(usize),
    Other,
    /// The file holds no residual to go by.
    NoResidual,
}

/// A mistake in writing levels that may well be right.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OutputMistake {
    Transposed,
    Conjugated,
    /// Both of those.
    Adjoint,
    PartsSwapped,
    /// The file holds level n + 1 in the place of level n.
    Ahead,
    /// The file holds level n − 1 in the place of level n.
    Behind,
}

/// What a residual that nothing explains looks like.
#[derive(Debug, Clone, PartialEq)]
pub enum Resemblance {
    Nothing,
    /// A sum of the scheme's own terms, as if several coefficients were off.
    SeveralCoefficients,
    /// What an iteration leaves that stops early. The levels would pass under `tolerance`, and so would an error
    /// of the relative size `hidden_error` in one value, and the known faults `hidden_faults`.
    Iteration {
        tolerance: f64,
        hidden_error: Magnitude,
        hidden_faults: Vec<&'static str>,
    },
}

#[derive(Debug, Clone)]
pub enum Diagnosis {
    /// Under this cause and `others` more, the worst ratio falls from `before` to `after`. Each of the `twins`
    /// would give the same levels.
    Cause {
        cause: Cause,
        others: usize,
        before: f64,
        after: f64,
        twins: Vec<Cause>,
    },
    /// A run with this cause gives the file's `level`.
    Replayed {
        cause: Cause,
        level: usize,
    },
    /// Every bad step passes with a triple of its own; this is the first.
    OtherWeights {
        step: usize,
        found: [f64; 3],
        expected: [f64; 3],
    },
    Miswritten(OutputMistake),
    /// Level 0 is not the initial data; it may be `factor` times them, or they rounded to f32.
    InitialData {
        factor: Option<Complex64>,
        is_rounded_to_single: bool,
        /// Absent if no later level was judged.
        steps_pass: Option<bool>,
    },
    /// The first bad level is the exact solution, which no solver makes.
    ExactSolution,
    /// The first bad level is the real part of the right one.
    RealPart,
    /// A bad level is all zeros, or a copy of another.
    Unwritten {
        level: usize,
        copy_of: Option<usize>,
    },
    /// The residual is the rounding of f32.
    SinglePrecision,
    /// The residual is the rounding of f64, in a finer file.
    DoublePrecision,
    /// The source was made from a solution that is this far from 0 where it should vanish.
    InexactZeros(Magnitude),
    /// `at_zeros`: the level before it has a zero, at which f may have been 0·∞.
    NotFinite {
        level: usize,
        at_zeros: bool,
    },
    /// The first level that is not finite is the one whose 2^(n+3) is 0 in an integer of `bits` bits.
    ZeroPower {
        level: usize,
        bits: u32,
    },
    /// Bad levels that the causes named leave.
    Remainder {
        levels: Vec<usize>,
        region: Region,
    },
    /// The cause named leaves a residual over the tolerance, but within single precision.
    SmallRemainder,
    Unexplained {
        pattern: Pattern,
        region: Option<Region>,
        resemblance: Resemblance,
    },
}

impl Diagnosis {
    /// Its stable name.
    pub fn id(&self) -> &'static str {
        match self {
            Self::Cause { cause, .. } | Self::Replayed { cause, .. } => cause.id(),
            Self::Miswritten(OutputMistake::Transposed) => "transposed",
            Self::Miswritten(OutputMistake::Conjugated) => "conjugated",
            Self::Miswritten(OutputMistake::Adjoint) => "transposed-and-conjugated",
            Self::Miswritten(OutputMistake::PartsSwapped) => "parts-swapped",
            Self::Miswritten(OutputMistake::Ahead | OutputMistake::Behind) => "levels-shifted",
            Self::OtherWeights { .. } => "other-weights",
            Self::InitialData { .. } => "initial-data",
            Self::ExactSolution => "exact-solution",
            Self::RealPart => "real-part-only",
            Self::Unwritten { .. } => "level-not-written",
            Self::SinglePrecision => "single-precision",
            Self::DoublePrecision => "double-precision",
            Self::InexactZeros(_) => "inexact-zeros",
            Self::NotFinite { .. } => "not-finite",
            Self::ZeroPower { .. } => "shift-overflow",
            Self::Remainder { .. } | Self::SmallRemainder | Self::Unexplained { .. } => "unexplained",
        }
    }
}
