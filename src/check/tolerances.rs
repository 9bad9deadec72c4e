//! Every tolerance of `check`, each with its reason. `docs/check.md` derives the first three.

/// The ratio that storing the levels can cause. Cutting both parts of a value off at the last place
/// moves it by √2 places; rounding moves it by half as much.
pub const STORAGE: f64 = 1.5;

/// The ratio allowed for forming a step's terms: about 32 operations lie between the levels and one
/// entry of the right side, each good to ε, and the check makes as many again.
const FORMING: f64 = 64.0;

/// The ratio allowed for the solve, for each node along a side. A dense solve multiplies by four
/// matrices of side J + 1, and each product, or a matrix built in floating point, loses up to (J + 1)ε.
const SOLVING: f64 = 4.0;

/// The ratio that a correct solver stays under, in units of its own ε.
pub fn arithmetic(intervals: usize) -> f64 {
    FORMING + SOLVING * (intervals + 1) as f64
}

/// Bits past the file's own at which wide files are checked, so that the check adds no error.
pub const GUARD_BITS: u32 = 16;

/// Bits past the file's own at which a failure is confirmed, and a reference run is made.
pub const CONFIRMING_BITS: u32 = 75;

/// A pass means nothing if the error that it lets through is more than this share of what is being
/// checked: of f and g in a step, or of the level in a comparison of runs.
pub const COARSEST: f64 = 0.01;

/// Perturbed runs sample a case's sensitivity and do not bound it. A correct solver may stray this
/// many times as far as the farthest of them.
pub const SENSITIVITY_MARGIN: f64 = 4.0;

/// A node belongs to the region of a fault if it is over the tolerance, or within this factor of the
/// worst node. Without the second rule, a broad fault just over the tolerance would look like one node.
pub const REGION_CONTRAST: f64 = 4.0;
