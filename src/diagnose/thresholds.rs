//! The thresholds of the diagnosis, each with its reason. No pass depends on them.

/// A known fault is named only if it brings every bad step under the tolerance, and the worst down by
/// this factor. In a coarse file a step may be just over the tolerance, and then any nudge would do;
/// the true cause leaves the rounding of the file, which is under half of the tolerance.
pub const COLLAPSE: f64 = 2.0;

/// The same for a guess with more freedom: several faults, or fitted values.
pub const DEEP_COLLAPSE: f64 = 30.0;

/// A step also counts as explained if its ratio falls by this factor. A faulty equation may round more than the
/// scheme's tolerance allows, and a wrong guess does not agree to nine digits.
pub const TOTAL_COLLAPSE: f64 = 1e9;

/// A step has blown up if it makes a level this many times its right side. Even a singular solve gives only about
/// 1/ε, and beside so large a level any equation would seem to hold.
pub const BLOW_UP: f64 = 1e20;

/// Past this unit a run has blown up so far that a guess may overflow f64.
pub const LARGEST_UNIT: f64 = 1e200;

/// A term is fitted only if doubling it, net of the other terms, moves the residual by this share of
/// the tolerance. Below that its column is rounding.
pub const TERM_NOISE: f64 = 0.1;

/// A difference quotient is taken over a step that moves the residual by this many times the noise.
pub const CLEAR_SLOPE: f64 = 1e4;

/// A fit needs more than this many distinct values for each term, or it could fit anything.
pub const VALUES_PER_TERM: usize = 2;

/// Rounding leaves a ratio of at least this at a typical step, in units of its own ε. It is far
/// under 1, since perhaps only f, which enters with 2l, is rounded.
pub const QUIETEST_NOISE: f64 = 1e-4;

/// No iterative solver leaves a relative residual above this. SciPy's stop at 1e-5 in the 2-norm by default.
pub const LOOSEST_ITERATION: f64 = 1e-4;

/// An iteration leaves a residual at a third of the nodes or more, each within this factor of the worst.
pub const ITERATION_SPREAD: f64 = 1e3;

/// A wrong eigenvalue leaves a residual in phase with each mode of the level, to within rounding. That of an
/// iteration is out of phase by about 4σα or more, which is above this in every row of Table 1.
pub const IN_PHASE: f64 = 1e-3;

/// A coarse file is refused if a known fault leaves under this share of its residual, over this many
/// distinct values. Rounding would have to correlate with the fault by 0.6: a chance of about 1e-10.
pub const BETTER_FIT: f64 = 0.8;
pub const BETTER_FIT_VALUES: usize = 100;

/// On random levels, a fault that changes the residual by under this share of itself changes only the rounding.
pub const OTHER_EQUATION: f64 = 1e-9;
