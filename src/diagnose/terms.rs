//! The coefficients that are fitted when no known fault explains a residual.

use num_complex::Complex64;

use super::equation::{Equation, GridData};

/// How a fitted change x enters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Change {
    /// The coefficient is 1 + x times the scheme's.
    Factor,
    /// The coefficient is the scheme's plus x.
    Offset,
    /// The scheme has no such term, and x is its coefficient.
    Extra,
}

#[derive(Debug, Clone, Copy)]
pub struct Contribution {
    pub name: &'static str,
    pub change: Change,
    /// Whether the residual of a step is linear in x.
    pub is_linear: bool,
    /// One term must stay as it is when all change together, or the equation could shrink to 0 = 0.
    pub fixes_scale: bool,
    pub apply: fn(&mut Equation, f64),
}

const fn term(change: Change, name: &'static str, apply: fn(&mut Equation, f64)) -> Contribution {
    Contribution { name, change, is_linear: true, fixes_scale: false, apply }
}

impl Contribution {
    const fn curved(self) -> Self {
        Self { is_linear: false, ..self }
    }
}

use Change::{Extra, Factor, Offset};

pub static WEIGHTS: [Contribution; 3] = [
    term(Offset, "α", |e, x| e.weights[0] += x),
    term(Offset, "β", |e, x| e.weights[1] += x),
    term(Offset, "γ", |e, x| e.weights[2] += x),
];

#[rustfmt::skip]
pub static TERMS: &[Contribution] = &[
    term(Factor, "σ", |e, x| e.sigma *= 1.0 + x),
    term(Factor, "the time step, in σ and in 2l", |e, x| (e.sigma, e.l) = (e.sigma * (1.0 + x), e.l * (1.0 + x))),
    term(Factor, "the factor 2l of f̂ and g", |e, x| e.l *= 1.0 + x),
    term(Factor, "the coefficient σα of level n+1", |e, x| e.weights[0] *= 1.0 + x),
    term(Factor, "the coefficient σβ of level n", |e, x| e.weights[1] *= 1.0 + x),
    term(Factor, "the coefficient σγ of level n-1", |e, x| e.weights[2] *= 1.0 + x),
    term(Factor, "the nonlinearity f", |e, x| (e.linear, e.singular) = (e.linear * (1.0 + x), e.singular * (1.0 + x))),
    term(Factor, "the term u of f", |e, x| e.linear *= 1.0 + x),
    term(Factor, "the singular term of f", |e, x| e.singular *= 1.0 + x),
    term(Factor, "the source g", |e, x| e.source *= 1.0 + x),
    Contribution { fixes_scale: true, ..term(Factor, "the term i Uⁿ⁺¹", |e, x| e.shifts[0] *= 1.0 + x) },
    term(Factor, "the term -i Uⁿ⁻¹", |e, x| e.shifts[2] *= 1.0 + x),
    term(Factor, "the second difference along x", |e, x| e.axes[0] *= 1.0 + x),
    term(Factor, "the second difference along y", |e, x| e.axes[1] *= 1.0 + x),
    term(Factor, "the diagonal of D", |e, x| e.diagonal *= 1.0 + x),
    term(Factor, "the boundary's factor 2", |e, x| for end in e.ends.as_flattened_mut() { end[1] *= 1.0 + x }),
    term(Factor, "the factor 2 on the edge j = 0", |e, x| e.ends[0][0][1] *= 1.0 + x),
    term(Factor, "the factor 2 on the edge j = J", |e, x| e.ends[0][1][1] *= 1.0 + x),
    term(Factor, "the factor 2 on the edge m = 0", |e, x| e.ends[1][0][1] *= 1.0 + x),
    term(Factor, "the factor 2 on the edge m = J", |e, x| e.ends[1][1][1] *= 1.0 + x),
    WEIGHTS[0], WEIGHTS[1], WEIGHTS[2],
    term(Factor, "the paper's offset 2^-(n+3) in α and β", |e, x| {
        let offset = x * libm::exp2(-(e.n as f64) - 3.0);
        (e.weights[0], e.weights[1]) = (e.weights[0] + offset, e.weights[1] - offset);
    }),
    term(Offset, "the weight of f(Uⁿ) in f̂", |e, x| e.f_weights[1] += x),
    term(Offset, "the weight of f(Uⁿ⁻¹) in f̂", |e, x| e.f_weights[2] += x),
    term(Extra, "2l f(Uⁿ⁺¹)", |e, x| e.f_weights[0] += x),
    term(Extra, "Uⁿ⁺¹", |e, x| e.shifts[0] += x),
    term(Extra, "Uⁿ", |e, x| e.shifts[1] += x),
    term(Extra, "i Uⁿ", |e, x| e.shifts[1] += Complex64::I * x),
    term(Extra, "Uⁿ⁻¹", |e, x| e.shifts[2] += x),
    term(Extra, "-2il g", |e, x| e.source += Complex64::I * x),
    term(Extra, "-2l g(tₙ₊₁)", |e, x| e.g_weights[2] = (GridData::Source(2), x)),
    term(Offset, "θ", |e, x| e.theta += x).curved(),
    term(Extra, "a constant added to |u| inside f", |e, x| e.softening[0] += x).curved(),
    term(Extra, "a constant added to |u|² inside f", |e, x| e.softening[1] += x).curved(),
];
