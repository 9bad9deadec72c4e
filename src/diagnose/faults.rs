//! The known faults. To add one, add an entry here and a row to the table in `docs/check.md`.
//!
//! A fault is tried in every part of a step, and with other faults. Where several explain a
//! residual equally well, the earliest is named first.

use num_complex::Complex64;

use super::equation::{Equation, First, GridData, mean, only};
use crate::spec::{Matrices, Nonlinearity};

#[derive(Debug)]
pub struct KnownFault {
    /// Stable. The forms of one slip share it.
    pub id: &'static str,
    /// What the solver does, as a clause.
    pub what: &'static str,
    /// What to change, as a sentence.
    pub remedy: &'static str,
    /// The `--set` under which this is no fault.
    pub setting: Option<&'static str>,
    pub apply: fn(&mut Equation),
}

const fn fault(
    id: &'static str,
    what: &'static str,
    remedy: &'static str,
    apply: fn(&mut Equation),
) -> KnownFault {
    KnownFault { id, what, remedy, setting: None, apply }
}

impl KnownFault {
    const fn or_set(self, setting: &'static str) -> Self {
        Self { setting: Some(setting), ..self }
    }
}

/// The paper's weights, with `power` standing for 2^(n+3).
fn paper(power: f64) -> [f64; 3] {
    [0.25 + 1.0 / power, 0.25 - 1.0 / power, 0.5]
}

fn use_f(e: &mut Equation, weights: [f64; 3]) {
    (e.nonlinearity, e.f_weights) = (Nonlinearity::Averaged, weights);
}

fn use_g(e: &mut Equation, table: GridData) {
    (e.g_weights, e.start_source) = (only(table), table);
}

const MIRROR: &str =
    "The Neumann condition mirrors the missing neighbour: rows 0 and J of D are (-2, 2) and (2, -2).";
const TRANSPOSE: &str = "Use W X + X Wᵀ, where the doubled entries of W are (0, 1) and (J, J-1).";
const STEP_WEIGHTS: &str = "Step n, counted from 0, makes level n+1 with triple n.";
const CASE_WEIGHTS: &str = "Take the weights from the case, anew at each step.";
const OVERFLOW: &str = "Compute 2^-(n+3) in floating point, as with ldexp(1, -(n+3)).";
const F_HAT: &str = "The paper's f̂ is (f(Uⁿ) + f(Uⁿ⁻¹))/2.";
const F: &str = "Use f(u) = u - |u|^(-2θ) u.";
const G: &str = "Step n has +2l g(tₙ) on its right-hand side.";
const START: &str = "The Taylor start is U⁻¹ = U⁰ - il(ΔₕU⁰ + f(U⁰) - g(t₀)), followed by step 0.";
const READING: &str = "This case asks for another reading.";

#[rustfmt::skip]
pub static FAULTS: &[KnownFault] = &[
    fault("plus-psi", "C has +ψ on its diagonal, as the paper prints it", "The difference equation gives -ψ = -(i + 4σγ)/2.",
        |e| e.matrices = Matrices::Printed).or_set("scheme.matrices=printed"),
    fault("alpha-for-gamma", "C has σα beside its diagonal, as the paper's gathered form prints it", "Level n-1 takes σγ.",
        |e| e.matrices = Matrices::Gathered).or_set("scheme.matrices=gathered"),
    fault("alpha-for-gamma", "C is built from σα throughout", "Level n-1 takes σγ.", |e| e.weights[2] = e.weights[0]),
    fault("sign-of-i", "C has +i/2 on its diagonal", "C = -(i/2)I + σγD.", |e| e.shifts[2] *= -1.0),
    fault("sign-of-i", "the time derivative has -i for i", "A = (i/2)I + σαD and C = -(i/2)I + σγD.",
        |e| { e.shifts = e.shifts.map(|shift| -shift); e.start = e.start.map(|term| -term) }),
    fault("doubled-shift", "A and C have ±i on their diagonals", "Each enters twice in W X + X Wᵀ, so it takes ±i/2.",
        |e| e.shifts = e.shifts.map(|shift| shift * 2.0)),

    fault("boundary-factor", "the boundary rows have the factor 1 where 2 belongs", MIRROR,
        |e| e.ends = [[[-2.0, 1.0, 0.0]; 2]; 2]),
    fault("boundary-factor", "row 0 of D has the factor 1 where 2 belongs", MIRROR, |e| for axis in &mut e.ends { axis[0][1] = 1.0 }),
    fault("boundary-factor", "row J of D has the factor 1 where 2 belongs", MIRROR, |e| for axis in &mut e.ends { axis[1][1] = 1.0 }),
    fault("one-sided-boundary", "the boundary rows are (-1, 1), as for a cell-centred grid or a DCT-II", MIRROR,
        |e| e.ends = [[[-1.0, 1.0, 0.0]; 2]; 2]),
    fault("periodic-boundary", "the boundary wraps around", MIRROR, |e| e.ends = [[[-2.0, 1.0, 1.0]; 2]; 2]),
    fault("missing-transpose", "the operator is W X + X W, with W instead of Wᵀ", TRANSPOSE, |e| e.transposed[1] = true),
    fault("transposed-matrix", "the operator is Wᵀ X + X W", TRANSPOSE, |e| e.transposed = [true; 2]),
    fault("transposed-matrix", "the operator is Wᵀ X + X Wᵀ", TRANSPOSE, |e| e.transposed[0] = true),
    fault("conjugate-transpose", "the time derivative is lost, as it is in W X + X Wᴴ, with Wᴴ instead of Wᵀ",
        "Use the plain transpose (.' in MATLAB, transpose in Julia), and solve_sylvester(A, A.T, R), not a Lyapunov routine.",
        |e| e.adjoint = true),

    fault("half-sigma", "σ is l/h²", "The time difference spans two steps, so σ = 2l/h².", |e| e.sigma /= 2.0),
    fault("alpha-gamma-swapped", "α and γ are swapped", "α belongs to level n+1 and γ to level n-1.", |e| e.weights.swap(0, 2)),
    fault("alpha-beta-swapped", "α and β are swapped", "α belongs to level n+1 and β to level n.", |e| e.weights.swap(0, 1)),
    fault("beta-gamma-swapped", "β and γ are swapped", "β belongs to level n and γ to level n-1.", |e| e.weights.swap(1, 2)),
    fault("weights-one-step-off", "step n takes the weights of step n+1", STEP_WEIGHTS, |e| e.weights = e.other_weights[2]),
    fault("weights-one-step-off", "step n takes the weights of step n-1", STEP_WEIGHTS, |e| e.weights = e.other_weights[1]),
    fault("frozen-weights", "every step takes the weights of step 0", CASE_WEIGHTS, |e| e.weights = e.other_weights[0]),
    fault("other-weights", "the weights are the paper's, 1/4 ± 2^-(n+3) and 1/2", CASE_WEIGHTS,
        |e| e.weights = paper(libm::exp2(e.n as f64 + 3.0))).or_set("scheme.weights=paper"),
    fault("other-weights", "the weights are (1/4, 1/4, 1/2), as if 2^-(n+3) were 0", CASE_WEIGHTS,
        |e| e.weights = paper(f64::INFINITY)).or_set("scheme.weights=1/4,1/4,1/2"),
    fault("other-weights", "the weights are (1/2, 0, 1/2)", CASE_WEIGHTS,
        |e| e.weights = [0.5, 0.0, 0.5]).or_set("scheme.weights=1/2,0,1/2"),
    fault("shift-overflow", "the weights use 1 << (n+3) in a signed 32-bit integer, which overflows at n = 28", OVERFLOW,
        |e| e.weights = paper(1i32.wrapping_shl(e.n as u32 + 3).into())),
    fault("shift-overflow", "the weights use 1 << (n+3) in an unsigned 32-bit integer, which overflows at n = 29", OVERFLOW,
        |e| e.weights = paper(1u32.wrapping_shl(e.n as u32 + 3).into())),
    fault("shift-overflow", "the weights use 1 << (n+3) in a 64-bit integer, which wraps around at n = 61", OVERFLOW,
        |e| e.weights = paper(1i64.wrapping_shl(e.n as u32 + 3) as f64)),

    fault("f-not-averaged", "f(Uⁿ) stands for f̂", F_HAT, |e| use_f(e, [0.0, 1.0, 0.0])).or_set("scheme.nonlinearity=centred"),
    fault("f-not-averaged", "f(Uⁿ⁻¹) stands for f̂", F_HAT, |e| use_f(e, [0.0, 0.0, 1.0])),
    fault("f-of-average", "f is taken of the average of Uⁿ and Uⁿ⁻¹", F_HAT, |e| e.f_of_average = true),
    fault("f-factor", "f̂ enters with l where 2l belongs", "The step has 2l f̂ = l(f(Uⁿ) + f(Uⁿ⁻¹)).",
        |e| e.f_weights = e.f_weights.map(|weight| weight / 2.0)),
    fault("f-factor", "f̂ enters with 4l where 2l belongs", "The step has 2l f̂ = l(f(Uⁿ) + f(Uⁿ⁻¹)).",
        |e| e.f_weights = e.f_weights.map(|weight| weight * 2.0)),
    fault("singular-sign", "the singular term has the wrong sign: f(u) = u + |u|^(-2θ) u", F, |e| e.singular *= -1.0),
    fault("f-sign", "f has the wrong sign", F, |e| (e.linear, e.singular) = (-e.linear, -e.singular)),
    fault("theta-for-two-theta", "the exponent is -θ where -2θ belongs", F, |e| e.theta /= 2.0),
    fault("exponent-sign", "the exponent is +2θ", F, |e| e.theta *= -1.0),
    fault("no-linear-term", "f lacks its term u", F, |e| e.linear = Complex64::ZERO),

    fault("source-time", "the source is taken at tₙ₊₁", G, |e| use_g(e, GridData::Source(2))),
    fault("source-time", "the source is taken at tₙ₋₁", G, |e| use_g(e, GridData::Source(-2))),
    fault("source-time", "the source is taken at tₙ + l/2", G, |e| use_g(e, GridData::Source(1))),
    fault("source-time", "the source is taken at tₙ - l/2", G, |e| use_g(e, GridData::Source(-1))),
    fault("source-time", "the source is taken at t₀ in every step", G, |e| use_g(e, GridData::FirstSource)),
    fault("source-time", "the source is averaged over tₙ and tₙ₋₁", G, |e| e.g_weights = mean(0, -2)).or_set("scheme.source=averaged"),
    fault("source-time", "the source is averaged over tₙ₊₁ and tₙ", G, |e| e.g_weights = mean(2, 0)),
    fault("source-time", "the source is averaged over tₙ₊₁ and tₙ₋₁", G, |e| e.g_weights = mean(2, -2)),
    fault("source-time", "the source is averaged over three times with α, β and γ", G,
        |e| e.g_weights = [0, 1, 2].map(|k| (GridData::Source(2 - 2 * k as i8), e.weights[k]))),
    fault("source-sign", "the source has the wrong sign", G, |e| e.source *= -1.0),
    fault("source-factor", "the source enters with l where 2l belongs", G, |e| e.source /= 2.0),
    fault("no-source", "the source is left out", G, |e| e.source = Complex64::ZERO),
    fault("source-transposed", "the source is read with x and y swapped", "g is indexed [n, j, m], like U.", |e| e.g_transposed = true),
    fault("source-conjugated", "the source is conjugated", "Check the sign of its phase, and any ' in MATLAB or Julia.",
        |e| e.g_conjugated = true),

    fault("start-without-source", "the start leaves out the source", START, |e| e.start[2] = 0.0),
    fault("start-without-f", "the start leaves out f", START, |e| e.start[1] = 0.0),
    fault("start-without-laplacian", "the start leaves out the Laplacian", START, |e| e.start[0] = 0.0),
    fault("start-sign", "the start goes forwards, with +il for -il", START, |e| e.start = e.start.map(|term| -term)),
    fault("start-copy", "the start takes U⁻¹ = U⁰", START, |e| (e.first, e.start) = (First::Taylor, [0.0; 3])),
    fault("start-copy", "the start takes U¹ = U⁰", START, |e| (e.first, e.start) = (First::Euler, [0.0; 3])),
    fault("other-start", "the start uses the true Δu₀", START, |e| e.first = First::Analytic).or_set("scheme.start=analytic"),
    fault("other-start", "U¹ is the exact solution", START, |e| e.first = First::Is(GridData::ExactSecond)).or_set("scheme.start=exact"),
    fault("other-start", "U⁻¹ is the exact solution", START, |e| e.first = First::From(GridData::ExactBefore)),
    fault("other-start", "U¹ is an Euler step from U⁰", START, |e| e.first = First::Euler),

    fault("other-reading", "the solver runs the split scheme", READING,
        |e| (e.nonlinearity, e.weights) = (Nonlinearity::Split, [0.5, 0.0, 0.5])).or_set("scheme.nonlinearity=split"),
    fault("other-reading", "C is as derived, with -ψ and σγ", READING, |e| e.matrices = Matrices::Derived).or_set("scheme.matrices=derived"),
    fault("other-reading", "f is averaged over two levels", READING, |e| use_f(e, [0.0, 0.5, 0.5])).or_set("scheme.nonlinearity=averaged"),
    fault("other-reading", "the source is taken at tₙ alone", READING, |e| use_g(e, GridData::Source(0))).or_set("scheme.source=current"),
    fault("other-reading", "the start is the Taylor step with ΔₕU⁰", READING, |e| e.first = First::Taylor).or_set("scheme.start=taylor"),
];
