//! The tolerances of the verdict, each with its reason. `docs/check.md` derives the first three.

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

/// The most that the check's own rounding adds to a ratio, in units of its own ε. No term of a residual goes
/// through more than 22 roundings of ε/2, those of σ included, and a complex number has two parts.
pub const CHECKING: f64 = 16.0;

/// How far a solver may move a value, in units of the ratio, when it resets a nodal line to zero. That takes off
/// what the solve left there: about one rounding of the step's terms, which L_A⁻¹ does not enlarge.
pub const RESETTING: f64 = 4.0;

/// Bits past the file's own at which the check's rounding does not count, and a reference run is made.
pub const CONFIRMING_BITS: u32 = 75;

/// A pass means little if a level may be off by more than this share of itself.
pub const COARSEST: f64 = 0.01;

/// Nor does it mean much if it lets through an error of more than this share of f and g in every step.
/// Taking either at the wrong time level changes it by about l, which is this in Table 1's last row.
pub const COARSEST_FORCING: f64 = 0.002;

/// Rounding is about as large at one step or node as at another: within this factor of the typical.
pub const NOISE_SPREAD: f64 = 10.0;
