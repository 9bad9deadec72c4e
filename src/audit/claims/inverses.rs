//! That L_A can be inverted, and how large its inverse is.

use rug::{Complex, Float, Rational};

use super::norms::compare_norm;
use crate::audit::measure::{dyadic, real, short, unit_matrix};
use crate::audit::runs::Runs;
use crate::audit::{Basis, Claim, Finding, Trial};
use crate::error::{Error, Result};
use crate::lyapunov;
use crate::lyapunov::{eliminate, solve};
use crate::number::{Field, Gaussian, Matrix, Number, random_matrix};
use crate::spec::Tridiagonal;
use crate::spec::nine_cases::nine_cases;

pub const INVERSION_LEMMA: Claim = Claim {
    id: "inversion-lemma",
    statement: "In finite dimension, linear maps that tend to an invertible map are invertible from some point on.",
    place: "Lemma 2.1",
    theorems: &[],
    check: inversion_lemma,
};

pub const SOLVABILITY: Claim = Claim {
    id: "solvability",
    statement: "Each step of the scheme has one solution and only one.",
    place: "Theorem 2.1",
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
    statement: "‖X‖/2 ≤ ‖L_A(X)‖ ≤ 3‖X‖/2 for every X, once h is small enough.",
    place: "Lemma 3.3",
    theorems: &["two_sided_bound", "two_sided_bound_printed_threshold_fails"],
    check: two_sided_bound,
};

const BITS: u32 = 256;

/// `None` where the matrix is singular.
fn unless_singular<T>(solved: Result<T>) -> Result<Option<T>> {
    match solved {
        Err(Error::Singular) => Ok(None),
        solved => solved.map(Some),
    }
}

/// Whether M − 2^−k·MP is invertible for k = 1 to 30. P projects on the second coordinate, so k = 0 is singular.
fn tail_is_invertible(input: &str, limit: impl Fn(u64) -> Matrix<Gaussian>) -> Result<Trial> {
    let (mut singular, mut count) = (0, 0);
    for limit in (0..10).map(limit) {
        for t in (1..=30).map(dyadic) {
            let shrunk = |j, m| limit[(j, m)].clone() * &real(if m == 1 { 1 - t.clone() } else { 1.into() });
            let solved = eliminate(Matrix::from_fn(limit.side(), shrunk), vec![real(1); limit.side()]);
            singular += usize::from(unless_singular(solved)?.is_none());
            count += 1;
        }
    }
    Ok(Trial::new(input, singular == 0, format!("{singular} of {count} maps are singular")))
}

fn inversion_lemma(_: &Runs) -> Result<Finding> {
    let with_column = |seed: u64, first: u8| {
        let sample = random_matrix::<Gaussian>(4, seed, 0);
        // A diagonal of 7 dominates entries of modulus up to √2.
        let entry = |j, m| sample[(j, m)].clone() + &real(7 * u8::from(j == m));
        Matrix::from_fn(4, |j, m| entry(j, m) * &real(if m == 0 { first } else { 1 }))
    };
    let trial = tail_is_invertible("Ten invertible limits M", |seed| with_column(seed, 1))?;
    let control = tail_is_invertible("The same limits with a column of zeros", |seed| with_column(seed, 0))?;
    let method = "The lemma is standard. As an instance, the 4 × 4 maps M − 2^(−k)·MP, with P a projection, \
        are put through elimination for k = 1 to 30.";
    let headline = "true in a fixed space; a Neumann series covers growing J".into();
    Ok(Finding::new(Basis::Exact, method, headline, vec![trial], control.should_be(false)).note(
        "The lemma needs one fixed space, while the paper applies it as h → 0, where the dimension (J+1)² grows. \
         The gap closes: ‖L_A − iI‖ < 1 makes L_A invertible in any dimension, by a Neumann series.",
    ))
}

/// A = (i/2)I + σαD.
fn a_matrix<N: Field>(sigma_alpha: &Rational) -> Tridiagonal<N> {
    Tridiagonal::new(N::fraction(1, 2, BITS).times_i(), N::rational(sigma_alpha, BITS))
}

/// The max norm of L_W⁻¹, from its exact columns.
fn inverse_norm(w: &Tridiagonal<Gaussian>, intervals: usize) -> Result<Float> {
    let w = w.to_matrix(intervals + 1, 0);
    let mut sums = w.map(|_| Float::new(BITS));
    for node in w.nodes() {
        let column = solve(&w, &unit_matrix(w.side(), node))?;
        w.nodes().for_each(|row| sums[row] += Float::with_val(BITS, column[row].modulus_squared()).sqrt());
    }
    Ok(sums.entries().iter().fold(Float::new(BITS), |largest, sum| largest.max(sum)))
}

/// σα from far below the paper's condition to far above it.
fn sigma_alphas() -> [Rational; 5] {
    [dyadic(20), dyadic(4), 1.into(), 1000.into(), dyadic(100).recip()]
}

/// Whether elimination finds every pivot, and its answer leaves no residual.
fn solves(input: &str, w: impl Fn(&Rational) -> Tridiagonal<Gaussian>) -> Result<Trial> {
    let (mut solved, mut count) = (0, 0);
    for sigma_alpha in sigma_alphas() {
        for side in 2..=5 {
            let (w, right) = (w(&sigma_alpha).to_matrix(side, 0), random_matrix::<Gaussian>(side, 7, 0));
            let image = unless_singular(solve(&w, &right))?.map(|x| lyapunov::apply(&w, &x)).transpose()?;
            solved += usize::from(image == Some(right));
            count += 1;
        }
    }
    Ok(Trial::new(input, solved == count, format!("{solved} of {count} systems have exactly one solution")))
}

/// Whether cos(πpj/J)·cos(πqm/J) has the eigenvalue i − 4σα(sin²(πp/2J) + sin²(πq/2J)), at J = 10 and σα = 3.
fn eigenvalues() -> Trial {
    const INTERVALS: u32 = 10;
    let cosine = |half_turns: usize| Complex::cos_pi(half_turns as i64, INTERVALS, BITS);
    let defect = |(p, q): (usize, usize)| {
        let mode = Matrix::from_fn(INTERVALS as usize + 1, |j, m| cosine(p * j) * &cosine(q * m));
        // 4·sin²(x/2) = 2 − 2·cos x
        let eigenvalue: Complex = (cosine(p) + &cosine(q) - 2u8) * 6u8 + Complex::with_val(BITS, (0, 1));
        nine_cases(&a_matrix(&3.into()), &mode, BITS)
            .minus(&mode.map(|z| z.clone() * &eigenvalue))
            .max_norm()
            .to_f64()
    };
    let worst = Matrix::from_fn(INTERVALS as usize + 1, |_, _| ()).nodes().map(defect).fold(0.0, f64::max);
    let input = "The eigenvalues i − 4σα(sin²(πp/2J) + sin²(πq/2J)), none of them 0, at J = 10 and 256 bits";
    // 256 bits are 77 digits, of which a dozen operations on numbers under 25 lose three.
    Trial::new(input, worst < 1e-70, format!("largest defect {}", short(worst)))
}

fn solvability(_: &Runs) -> Result<Finding> {
    let trials = vec![solves("σα from 2⁻²⁰ to 2¹⁰⁰", a_matrix)?, eigenvalues()];
    let control = solves("A without its (i/2)I", |sigma_alpha| Tridiagonal::new(real(0), real(sigma_alpha)))?;
    let row = |sigma_alpha: Rational| {
        let (norm, x) = (inverse_norm(&a_matrix(&sigma_alpha), 3)?.to_f64(), sigma_alpha.to_f64());
        Ok([short(x), format!("{norm:.6}"), format!("{:.6e}", (1.0 + 16.0 * x * x).sqrt() + 4.0 * x)])
    };
    let rows = sigma_alphas().into_iter().map(row).collect::<Result<Vec<_>>>()?;
    let method = "L_A(X) = R is solved by elimination for J = 1 to 4, and the answer is put back in.";
    Ok(Finding::new(Basis::Exact, method, "for every h and l, not only small ones".into(), trials, control.should_be(false))
        .note(
            "The paper's condition on l is not needed. ‖L_A⁻¹‖ is 1 in the trapezoid-weighted norm, and in the max \
             norm at most K = √(1 + 16σ²α²) + 4σα.",
        )
        .table(["σα", "‖L_A⁻¹‖ at J = 3", "K"], rows))
}

/// Whether ‖L_A‖ ≤ 3/2 and ‖L_A⁻¹‖ ≤ 2 when C·h^ε = 8σα has each of these values.
fn two_sided(input: &str, distances: &[Rational]) -> Result<Trial> {
    let (mut is_above, mut largest_inverse) = (false, Float::new(BITS));
    for a in distances.iter().map(|distance| a_matrix(&(distance.clone() / 8u8))) {
        for intervals in 1..=3 {
            is_above |= compare_norm(&a, intervals, &(3, 2).into()).is_gt();
            largest_inverse = largest_inverse.max(&inverse_norm(&a, intervals)?);
        }
    }
    let upper = if is_above { "exceeds" } else { "is at most" };
    let measured = format!("‖L_A‖ {upper} 3/2, and ‖L_A(X)‖ ≥ {:.3}‖X‖", 1.0 / largest_inverse.to_f64());
    Ok(Trial::new(input, !is_above && largest_inverse <= 2, measured))
}

fn two_sided_bound(_: &Runs) -> Result<Finding> {
    let trial = two_sided("C·h^ε = 8σα from 2⁻²⁰ up to 1/2", &[20, 4, 2, 1].map(dyadic))?;
    let control = two_sided("C·h^ε = 1, which the proof's threshold h ≤ C^(−1/ε) allows", &[1.into()])?;
    let method =
        "The max norms of L_A and of its inverse are taken from their exact entries, for J = 1 to 3.";
    let headline = "with the threshold (2C)^(−1/ε) for the proof's C^(−1/ε)".into();
    Ok(Finding::new(Basis::Exact, method, headline, vec![trial], control.should_be(false))
        .note("The lemma is true as stated. Its proof needs C·h^ε ≤ 1/2, that is, h ≤ (2C)^(−1/ε)."))
}
