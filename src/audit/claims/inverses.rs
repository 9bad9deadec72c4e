//! That L_A can be inverted, and how large its inverse is.

use rug::Rational;

use super::norms::compare_norm;
use crate::audit::measure::{ball, certified, dyadic, listed, max_norm, modulus, real, short, unit_matrix};
use crate::audit::runs::Runs;
use crate::audit::{Basis, Claim, Finding, Support, Trial};
use crate::certify::Ball;
use crate::error::{Error, Result};
use crate::lyapunov;
use crate::lyapunov::solve;
use crate::number::{Field, Gaussian, Matrix, random_matrix};
use crate::spec::Tridiagonal;

pub const INVERSION_LEMMA: Claim = Claim {
    id: "inversion-lemma",
    gist: "Maps near an invertible one are invertible",
    statement: "In finite dimension, linear maps that tend to an invertible map are invertible from some point on.",
    place: "Lemma 2.1",
    support: Support::MostlyProved(
        "Coq proves it for complex linear maps on levels, which is where the paper uses it, and not for every real or \
         complex space.",
    ),
    theorems: &["inversion_lemma", "inversion_lemma_operators"],
    check: inversion_lemma,
};

pub const SOLVABILITY: Claim = Claim {
    id: "solvability",
    gist: "Each step has exactly one solution",
    statement: "Each step of the scheme has one solution and only one.",
    place: "Theorem 2.1",
    support: Support::Proved,
    theorems: &[
        "solvability_exists",
        "solvability_unique",
        "solvability_inverse_bound",
        "solvability_weighted_bound",
    ],
    check: solvability,
};

pub const TWO_SIDED_BOUND: Claim = Claim {
    id: "two-sided-bound",
    gist: "‖X‖/2 ≤ ‖L_A(X)‖ ≤ 3‖X‖/2 for small h",
    statement: "‖X‖/2 ≤ ‖L_A(X)‖ ≤ 3‖X‖/2 for every X, once h is small enough.",
    place: "Lemma 3.3",
    support: Support::Proved,
    theorems: &["two_sided_bound", "two_sided_bound_printed_threshold_fails"],
    check: two_sided_bound,
};

/// `None` where the matrix is singular.
fn unless_singular<T>(solved: Result<T>) -> Result<Option<T>> {
    match solved {
        Err(Error::Singular) => Ok(None),
        solved => solved.map(Some),
    }
}

/// The maps Φₖ are taken for k from 0 to this.
const LAST_MAP: u32 = 12;

/// Whether Φₖ = shift·I + factor·2^−k·L_D is invertible at J = 2 from k = 4 on, where it is within 1 of its limit.
fn tail_is_invertible(input: &str, shift: &Gaussian, factor: &Gaussian) -> Result<Trial> {
    let mut singular = Vec::new();
    for k in 0..=LAST_MAP {
        let w = Tridiagonal::new(real((1, 2)) * shift, real(dyadic(k)) * factor).to_matrix(3, 0);
        if unless_singular(solve(&w, &unit_matrix(3, (0, 0))))?.is_none() {
            singular.push(k);
        }
    }
    let measured = match singular.len() {
        0 => "singular for no k".into(),
        count if count > LAST_MAP as usize => "singular for every k".into(),
        _ => format!("singular for k = {}, and for no later k", listed(&singular)),
    };
    Ok(Trial::new(input, singular.iter().all(|&k| k < 4), measured))
}

fn inversion_lemma(_: &Runs) -> Result<Finding> {
    let i = real(1).times_i();
    let trials = vec![
        tail_is_invertible("The paper's L_A = iI + 2^(−k)·L_D", &i, &real(1))?,
        tail_is_invertible("iI + 2^(−k)·i·L_D, whose eigenvalues pass through zero", &i, &i)?,
    ];
    let control = tail_is_invertible("The same with the limit 0 in place of iI", &real(0), &i)?;
    let method = "Two sequences of maps that tend to iI are put through elimination at J = 2, for k = 0 to 12. Since \
        ‖L_D‖ = 8, they must be invertible from k = 4 on.";
    let headline = "true in a fixed space; a Neumann series covers growing J".into();
    Ok(Finding::new(Basis::Exact, method, headline, trials, control.should_be(false)).note(
        "The lemma needs one fixed space, while the paper applies it as h → 0, where the dimension (J+1)² grows. \
         The gap closes: ‖L_A − iI‖ < 1 makes L_A invertible in any dimension, by a Neumann series.",
    ))
}

/// A = (i/2)I + σαD.
pub fn a_matrix(sigma_alpha: &Rational) -> Tridiagonal<Gaussian> {
    Tridiagonal::new(real((1, 2)).times_i(), real(sigma_alpha))
}

/// The max norm of L_W⁻¹, from its exact columns.
fn inverse_norm(w: &Tridiagonal<Gaussian>, intervals: usize) -> Result<f64> {
    let w = w.to_matrix(intervals + 1, 0);
    let mut sums: Matrix<Ball> = w.map(|_| ball(0));
    for node in w.nodes() {
        let column = solve(&w, &unit_matrix(w.side(), node))?;
        sums = sums.plus(&column.map(|z| modulus(&(ball(&z.im).times_i() + &ball(&z.re)))));
    }
    certified(&max_norm(&sums))
}

/// σα from far below the paper's condition to far above it.
fn sigma_alphas() -> [Rational; 5] {
    [dyadic(20), dyadic(4), 1.into(), 1000.into(), dyadic(100).recip()]
}

/// Whether elimination finds every pivot and its answer leaves no residual, for each α and a wide range of σ.
pub fn solves(
    input: &str,
    alphas: &[Rational],
    w: impl Fn(&Rational) -> Tridiagonal<Gaussian>,
) -> Result<Trial> {
    let (mut solved, mut count) = (0, 0);
    for sigma_alpha in alphas.iter().flat_map(|alpha| sigma_alphas().map(|sigma| sigma * alpha)) {
        for side in 2..=4 {
            let (w, right) = (w(&sigma_alpha).to_matrix(side, 0), random_matrix::<Gaussian>(side, 7, 0));
            let image = unless_singular(solve(&w, &right))?.map(|x| lyapunov::apply(&w, &x)).transpose()?;
            solved += usize::from(image == Some(right));
            count += 1;
        }
    }
    Ok(Trial::new(input, solved == count, format!("{solved} of {count} systems have exactly one solution")))
}

fn solvability(_: &Runs) -> Result<Finding> {
    let trials = vec![solves("σα from 2⁻²⁰ to 2¹⁰⁰", &[1.into()], a_matrix)?];
    let control = solves("A without its (i/2)I", &[1.into()], |sigma_alpha| {
        Tridiagonal::new(real(0), real(sigma_alpha))
    })?;
    let row = |sigma_alpha: Rational| {
        let (norm, x) = (inverse_norm(&a_matrix(&sigma_alpha), 2)?, sigma_alpha.to_f64());
        Ok([short(x), format!("{norm:.6}"), format!("{:.6e}", (1.0 + 16.0 * x * x).sqrt() + 4.0 * x)])
    };
    let rows = sigma_alphas().into_iter().map(row).collect::<Result<Vec<_>>>()?;
    let method = "L_A(X) = R is solved by elimination for J = 1 to 3, and the answer is put back in. The norms in the table are certified.";
    Ok(Finding::new(
        Basis::Exact,
        method,
        "for every h and l, not only small ones".into(),
        trials,
        control.should_be(false),
    )
    .note(
        "The paper's condition on l is not needed: the eigenvalues of L_A all have imaginary part 1. \
             ‖L_A⁻¹‖ is 1 in the trapezoid-weighted norm, and in the max \
             norm at most K = √(1 + 16σ²α²) + 4σα.",
    )
    .table(["σα", "‖L_A⁻¹‖ at J = 2", "K"], rows))
}

/// Whether ‖L_A‖ ≤ 3/2 and ‖L_A⁻¹‖ ≤ 2 when C·h^ε = 8σα has each of these values.
fn two_sided(input: &str, distances: &[Rational]) -> Result<Trial> {
    let (mut is_above, mut largest_inverse) = (false, 0.0);
    for a in distances.iter().map(|distance| a_matrix(&(distance.clone() / 8u8))) {
        for intervals in 1..=3 {
            is_above |= compare_norm(&a, intervals, &(3, 2).into()).is_gt();
            largest_inverse = inverse_norm(&a, intervals)?.max(largest_inverse);
        }
    }
    let upper = if is_above { "exceeds" } else { "is at most" };
    let measured = format!("‖L_A‖ {upper} 3/2, and ‖L_A(X)‖ ≥ {:.3}‖X‖", 1.0 / largest_inverse);
    Ok(Trial::new(input, !is_above && largest_inverse <= 2.0, measured))
}

fn two_sided_bound(_: &Runs) -> Result<Finding> {
    let trial = two_sided("8σα from 2⁻²⁰ up to 1/2", &[20, 4, 2, 1].map(dyadic))?;
    let control = two_sided("8σα = 1, where h is not yet small", &[1.into()])?;
    let method = "The max norms of L_A and of its inverse are taken from their exact entries, for J = 1 to 3. The factors are certified.";
    let headline = "h is small enough once 8σα ≤ 1/2".into();
    Ok(Finding::new(Basis::Exact, method, headline, vec![trial], control.should_be(false)))
}
