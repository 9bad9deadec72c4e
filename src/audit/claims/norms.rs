//! The norms of L_A − iI, L_B and L_C as h → 0.

use rug::Rational;

use crate::audit::measure::{dyadic, real, sample_weights};
use crate::audit::runs::Runs;
use crate::audit::{Basis, Claim, Finding, Support, Trial, Truth};
use crate::error::Result;
use crate::lyapunov::kronecker;
use crate::number::{Field, Gaussian};
use crate::spec::{Operators, Tridiagonal, Triple};

pub const NEAR_IDENTITY: Claim = Claim {
    id: "near-identity",
    gist: "‖L_A − iI‖ ≤ C·h^ε",
    statement: "‖L_A − iI‖ ≤ C·h^ε when l is at most h^(2+ε).",
    place: "§2, eq. 7: in the proof of Theorem 2.1",
    support: Support::Proved,
    theorems: &["near_identity_norm", "near_identity_rate"],
    check: near_identity,
};

pub const BOUND_B: Claim = Claim {
    id: "bound-b",
    gist: "‖L_B‖ ≤ C·h^ε",
    statement: "‖L_B‖ ≤ C·h^ε when l is at most h^(2+ε).",
    place: "§3, eq. 10: in the proof of Lemma 3.2",
    support: Support::Proved,
    theorems: &["bound_b_norm", "bound_b_rate"],
    check: bound_b,
};

pub const BOUND_C: Claim = Claim {
    id: "bound-c",
    gist: "‖L_C‖ ≤ 1/2 + C·h^ε",
    statement: "‖L_C‖ ≤ 1/2 + C·h^ε when l is at most h^(2+ε).",
    place: "§3, eq. 11: in the proof of Lemma 3.2",
    support: Support::Proved,
    theorems: &["bound_c_norm", "bound_c_at_least_one", "bound_c_rate"],
    check: bound_c,
};

const METHOD: &str = "The operator's max norm is the largest row sum of its Kronecker matrix. It is taken for \
    J = 1 to 3, six triples of weights, and l = h^(2+ε) with h^ε from 1 down to 2⁻⁶⁰.";
/// The exponents k of h^ε = 2^−k.
const SCALES: [u32; 4] = [0, 5, 20, 60];
/// A bound that fails even with this constant is taken to fail for all.
const HUGE_CONSTANT: u32 = 1 << 30;

/// The max norm of an operator against `bound`, for a matrix that is real off its diagonal.
pub fn compare_norm(w: &Tridiagonal<Gaussian>, intervals: usize, bound: &Rational) -> std::cmp::Ordering {
    let matrix = kronecker(&w.to_matrix(intervals + 1, 0));
    let compare_row = |k: usize| {
        let beside = matrix.row(k).iter().enumerate().filter(|(column, _)| *column != k);
        let room = beside.fold(bound.clone(), |room, (_, entry)| room - entry.re.clone().abs());
        // The diagonal's modulus may be irrational, so squares are compared.
        matrix[(k, k)].modulus_squared().cmp(&(room.clone().abs() * room))
    };
    (0..matrix.side()).map(compare_row).max().unwrap_or(std::cmp::Ordering::Less)
}

/// Picks the W of an operator L_W.
type Pick = fn(Operators<Gaussian>) -> Tridiagonal<Gaussian>;

/// Whether `holds` for every sample of W, J, the weights and t = h^ε, where σ = `sigma(t)`.
fn for_all(
    pick: Pick,
    sigma: fn(&Rational) -> Rational,
    holds: impl Fn(&Tridiagonal<Gaussian>, usize, &Triple, &Rational) -> bool,
) -> bool {
    sample_weights().iter().all(|weights| {
        SCALES.map(dyadic).iter().all(|t| {
            let w = pick(Operators::new(&real(sigma(t)), weights, 0));
            (1..=3).all(|intervals| holds(&w, intervals, weights, t))
        })
    })
}

/// σ = 2l/h² = 2h^ε.
fn small_step(t: &Rational) -> Rational {
    t.clone() * 2u8
}

/// Whether ‖L_W‖ ≤ offset + C·h^ε.
fn bounded(input: &str, pick: Pick, sigma: fn(&Rational) -> Rational, offset: Rational) -> Trial {
    let with = |constant: u32| {
        for_all(pick, sigma, |w, intervals, _, t| {
            compare_norm(w, intervals, &(t.clone() * constant + &offset)).is_le()
        })
    };
    let truth = Truth::measured(with(16), !with(HUGE_CONSTANT));
    let measured = match truth {
        Truth::True => "within the bound, with C = 16",
        Truth::False => "over the bound, even with C = 2³⁰",
        Truth::Unclear => "over the bound with C = 16, but not with C = 2³⁰",
    };
    Trial::new(input, truth, measured)
}

/// Whether ‖L_W‖ = 8σ·weight.
fn attained(input: &str, pick: Pick, weight: fn(&Triple) -> &Rational) -> Trial {
    let is_equal = for_all(pick, small_step, |w, intervals, weights, t| {
        compare_norm(w, intervals, &(small_step(t) * 8u8 * weight(weights))).is_eq()
    });
    Trial::new(input, is_equal, if is_equal { "equal in every sample" } else { "not equal" })
}

/// W − (i/2)I, whose operator is L_W − iI.
fn less_identity(w: Tridiagonal<Gaussian>) -> Tridiagonal<Gaussian> {
    Tridiagonal { diagonal: w.diagonal - &real((1, 2)).times_i(), ..w }
}

fn near_identity(_: &Runs) -> Result<Finding> {
    let pick: Pick = |operators| less_identity(operators.a);
    let without_i: Pick = |operators| less_identity(Tridiagonal::new(real((1, 2)), operators.a.beside));
    let trials = vec![
        bounded("‖L_A − iI‖ against C·h^ε", pick, small_step, 0.into()),
        attained("‖L_A − iI‖ against 8σα, which is 16α·h^ε", pick, |weights| &weights.alpha),
    ];
    let control = bounded(
        "I/2 in place of (i/2)I in A, as one line of the proof has it",
        without_i,
        small_step,
        0.into(),
    );
    Ok(Finding::new(Basis::Exact, METHOD, "the norm is exactly 8σα".into(), trials, control.should_be(false))
        .note("The paper does not name its norm. Here and in the other bounds, the theorems are for the max norm."))
}

fn bound_b(_: &Runs) -> Result<Finding> {
    let pick: Pick = |operators| operators.b;
    let trials = vec![
        bounded("‖L_B‖ against C·h^ε", pick, small_step, 0.into()),
        attained("‖L_B‖ against 8σβ, which is 16β·h^ε", pick, |weights| &weights.beta),
    ];
    let control = bounded("l = h², so that σ stays at 2", pick, |_| 2.into(), 0.into());
    Ok(Finding::new(Basis::Exact, METHOD, "the norm is exactly 8σβ".into(), trials, control.should_be(false)))
}

fn bound_c(_: &Runs) -> Result<Finding> {
    let pick: Pick = |operators| operators.c;
    let printed = bounded("‖L_C‖ against 1/2 + C·h^ε", pick, small_step, (1, 2).into());
    let mended = bounded("‖L_C‖ against 1 + C·h^ε", pick, small_step, 1.into());
    let control = bounded("‖L_C‖ against 1 − 2⁻²⁰ + C·h^ε", pick, small_step, 1 - dyadic(20));
    let headline = "L_C tends to −iI, so 1 belongs in place of 1/2".into();
    Ok(Finding::new(Basis::Exact, METHOD, headline, vec![printed], control.should_be(false))
        .correction(mended)
        .note("C tends to −(i/2)I, but L_C applies it twice, once from each side."))
}
