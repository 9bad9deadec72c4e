//! The tolerances of `check` and of its diagnosis, each with its reason. `docs/check.md` derives the first three.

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

/// A pass means little if it lets through an error of more than this share of f and g in every step.
/// Taking either at the wrong time level changes it by about l, which is this in Table 1's last row.
pub const COARSEST_STEP: f64 = 0.002;

/// The same for a comparison of runs, as a share of the level. It is larger, since a fault adds up
/// over the steps, and whatever amplifies rounding amplifies the fault too.
pub const COARSEST: f64 = 0.01;

/// A pass that would show an error of this relative size is not searched for faults that it hides.
/// Every known fault is far larger on any practical grid, and the search doubles the cost.
pub const FINE: f64 = 1e-10;

/// How many perturbed runs measure the sensitivity of a case: two with fresh noise at each step, and two biased.
pub const PERTURBED_RUNS: u64 = 4;

/// Perturbed runs have noise of this share of the tolerance at every node, which is what the least
/// accurate of the correct solvers, Bartels–Stewart, has at a typical one.
pub const PERTURBATION: f64 = 1.0 / 32.0;

/// Perturbed runs sample a case's sensitivity and do not bound it. A correct solver may stray this
/// many times as far as the farthest of them.
pub const SENSITIVITY_MARGIN: f64 = 8.0;

/// A node belongs to the region of a fault if it is over the tolerance, or within this factor of the
/// worst node. Without the second rule, a broad fault just over the tolerance would look like one node.
pub const REGION_CONTRAST: f64 = 4.0;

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

/// Rounding is about as large at one step or node as at another: within this factor of the typical.
pub const NOISE_SPREAD: f64 = 10.0;

/// Rounding changes from step to step, or from node to node, by at least this share of itself. A
/// wrong term in a smooth run changes by O(l) and O(h).
pub const ROUGHNESS: f64 = 0.5;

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
