//! Section 3: the truncation error.

use rug::Rational;

use crate::audit::example::{Rigour, SumOver};
use crate::audit::grids::{DEFAULT_STEP, Grids};
use crate::audit::measure::{ball, certified, dyadic, modulus, slope};
use crate::audit::runs::{MIDPOINT, Runs};
use crate::audit::truncation::{Point, Probe, points, theta};
use crate::audit::{Basis, Claim, Finding, Support, Trial, Truth};
use crate::certify::Ball;
use crate::error::Result;
use crate::figure::{Axis, Figure, Mark, Panel, Series};
use crate::lyapunov::eliminate;
use crate::number::{Field, Matrix, Number};
use crate::spec::Nonlinearity::{Averaged, Centred};
use crate::spec::Triple;
use crate::spec::difference::f;

pub const PRINCIPAL_PART: Claim = Claim {
    id: "principal-part",
    gist: "The leading truncation error is as printed",
    statement: "The leading truncation error is i(l²/6)u_ttt + (α−γ)l·Δu_t + ((α+γ)/2)l²·Δu_tt + β(h²/12)(u_xxxx + u_yyyy).",
    place: "§3, eq. 8",
    support: Support::Proved,
    theorems: &[
        "principal_part",
        "principal_part_as_printed_misses_f",
        "principal_part_as_printed_misses_beta",
    ],
    check: principal_part,
};

pub const ORDER_GENERAL: Claim = Claim {
    id: "order-general",
    gist: "Order h² + l² if α ≠ γ and l = o(h²)",
    statement: "With α ≠ γ and l = o(h²), the truncation error is O(h² + l²). We read this for a smooth solution of the \
        equation without a source, which has no zero on the edges.",
    place: "Lemma 3.1: first item",
    support: Support::Proved,
    theorems: &["order_general", "order_general_solution"],
    check: order_general,
};

pub const ORDER_SYMMETRIC: Claim = Claim {
    id: "order-symmetric",
    gist: "Order h² + l² for any l if α = γ",
    statement: "With α = γ, the truncation error is O(h² + l²) with no condition on l.",
    place: "Lemma 3.1: second item",
    support: Support::Proved,
    theorems: &["order_symmetric_first_order", "order_symmetric_fails"],
    check: order_symmetric,
};

pub const MIDPOINT_REMARK: Claim = Claim {
    id: "midpoint-remark",
    gist: "The average with α = γ = 1/2 has order 2",
    statement: "With α = γ = 1/2, the barycentre of the three levels estimates u(tₙ) to order 2 in time.",
    place: "Remark 4.1",
    support: Support::Proved,
    theorems: &["midpoint_remark"],
    check: midpoint_remark,
};

pub const ORDER_METHOD: &str = "A smooth function with no symmetry and no zero is put into the scheme (θ = 1/4), \
    at one node for each of the nine cases. The order is the slope of the error's modulus against \
    √(h² + l²), from h = 2⁻²⁰ to 2⁻³⁰.";

pub const FLAT_WALLS: &str =
    "On the boundary rows, the theorem asks that the third normal derivative of u vanish.";

/// At h = 2⁻²⁰ the next term moves a slope by far less than this.
const ORDER_SLACK: f64 = 0.01;
/// Terms beyond the principal part are about 2⁻⁴⁰ of it; a wrong coefficient is off by 1/20 or more.
const COEFFICIENT_SLACK: f64 = 1e-6;

const TERMS: [&str; 6] =
    ["i·l²·u_ttt", "l·Δu_t", "l²·Δu_tt", "h²(u_xxxx + u_yyyy)", "l·f(u)_t", "l²·f(u)_tt"];

/// The paper's first triple, (3/8, 1/8, 1/2).
fn first_weights() -> Triple {
    Triple::in_proportion(3, 1, 4)
}

/// The coefficients of `TERMS` that give the truncation error at six points.
fn fit(probe: &Probe) -> Result<Vec<Ball>> {
    let (step, points) = (dyadic(40), &points()[..TERMS.len()]);
    let terms = |at: &Point| {
        let fourth = probe.u(at, [0, 4, 0]) + &probe.u(at, [0, 0, 4]);
        let third = probe.u(at, [3, 0, 0]).times_i();
        [third, probe.laplacian(at, 1), probe.laplacian(at, 2), fourth, probe.f(at, 1), probe.f(at, 2)]
    };
    let errors = points.iter().map(|at| probe.error(at, &step, &step)).collect();
    let solved = eliminate(Matrix::from_entries(points.iter().flat_map(terms).collect())?, errors)?;
    let (first, second) = (ball(step.clone().recip()), ball(step.square().recip()));
    let scales = [&second, &first, &second, &second, &first, &second];
    Ok(solved.into_iter().zip(scales).map(|(coefficient, scale)| coefficient * scale).collect())
}

fn printed_coefficients(Triple { alpha, beta, gamma }: &Triple) -> [Rational; 6] {
    [
        (1, 6).into(),
        alpha.clone() - gamma,
        (alpha.clone() + gamma) / 2u8,
        beta.clone() / 12u8,
        0.into(),
        0.into(),
    ]
}

fn matches(input: &str, fitted: &[Ball], stated: &[Rational; 6]) -> Trial {
    let is_close =
        |(fitted, stated): &(&Ball, &Rational)| (ball(*stated) - fitted).size() < COEFFICIENT_SLACK.into();
    let close = fitted.iter().zip(stated).filter(is_close).count();
    Trial::new(input, close == TERMS.len(), format!("{close} of {} coefficients match", TERMS.len()))
}

fn principal_part(_: &Runs) -> Result<Finding> {
    let (fitted, printed) =
        (fit(&Probe::new(first_weights(), Averaged))?, printed_coefficients(&first_weights()));
    let mut with_f = printed.clone();
    with_f[4..].clone_from_slice(&[(-1, 2).into(), (1, 4).into()]);
    let mut mended = with_f.clone();
    mended[3] = (1, 12).into();
    let control = matches("The corrected terms, with β left as printed", &fitted, &with_f);
    let method = "The truncation error of a smooth function is taken with h = l = 2⁻⁴⁰ and the weights (3/8, 1/8, 1/2). \
        Six terms are fitted to it at six nodes, inside and on the boundary.";
    let row = |k: usize| {
        Ok([
            TERMS[k].into(),
            printed[k].to_string(),
            mended[k].to_string(),
            format!("{:.6}", certified(&fitted[k])?),
        ])
    };
    let headline = "the h² term needs 1 in place of β, and two terms in f are missing".into();
    let trials = vec![matches("The printed terms", &fitted, &printed)];
    Ok(Finding::new(Basis::Certified, method, headline, trials, control.should_be(false))
        .correction(matches("1 in place of β, and −(l/2)f(u)_t + (l²/4)f(u)_tt added", &fitted, &mended))
        .note("f̂ averages levels n and n−1, so it is centred at t − l/2. The Laplacian's h² error enters all three levels, whose weights sum to 1.")
        .note(FLAT_WALLS)
        .table(["Term", "Printed", "Corrected", "Fitted"], (0..TERMS.len()).map(row).collect::<Result<Vec<_>>>()?))
}

fn is_second_order(orders: &[f64]) -> Truth {
    Truth::measured(
        orders.iter().all(|&order| order > 2.0 - ORDER_SLACK),
        orders.iter().any(|&order| order < 1.5),
    )
}

/// Whether the error is O(h² + l²) along l = h^(`halves`/2).
pub fn order(input: &str, probe: &Probe, halves: u32) -> Result<Trial> {
    let sample = |k: u32| {
        let (h, l) = (dyadic(k), dyadic(k * halves / 2));
        Ok((libm::hypot(h.to_f64(), l.to_f64()), probe.errors_by_place(&h, &l)?))
    };
    let (coarse, fine): ((f64, [f64; 3]), _) = (sample(20)?, sample(30)?);
    let orders @ [inside, edges, corners] =
        [0, 1, 2].map(|k| slope((coarse.0, coarse.1[k]), (fine.0, fine.1[k])));
    let measured = format!("order {inside:.2} inside, {edges:.2} on the edges, {corners:.2} at the corners");
    Ok(Trial::new(input, is_second_order(&orders), measured))
}

fn order_general(_: &Runs) -> Result<Finding> {
    let probe = Probe::new(first_weights(), Averaged);
    let trials = vec![
        order("Weights (3/8, 1/8, 1/2), l = h^(5/2)", &probe, 5)?,
        order("The same, l = h³", &probe, 6)?,
    ];
    let control = order("The same, l = h", &probe, 2)?;
    let cubic = order("", &Probe { has_cubic: true, ..probe }, 6)?;
    let at_a_zero =
        |k: u32| Result::Ok((dyadic(k).to_f64(), certified(&modulus(&f(&-ball(dyadic(3 * k)), &theta())))?));
    let headline = "for smooth solutions with no zero on the edges; a source can spoil it".into();
    Ok(Finding::new(Basis::Certified, ORDER_METHOD, headline, trials, control.should_be(false)).note(format!(
        "On the boundary the third normal derivative must vanish. It does for a smooth solution, unless a source \
         has a normal derivative there. With a cubic term in u: {}.",
        cubic.measured
    ))
    .note(format!(
        "With a source, u must be clear of 0. For u = t, θ = 1/4 and l = h³, the truncation error at t = 0 is f(−l)/2, \
         of order {:.2} in h.",
        slope(at_a_zero(20)?, at_a_zero(30)?)
    )))
}

fn order_symmetric(runs: &Runs) -> Result<Finding> {
    let trials = vec![
        order("Weights (1/2, 0, 1/2), l = h", &Probe::new(Triple::midpoint(), Averaged), 2)?,
        order("Weights (1/4, 1/2, 1/4), l = h", &Probe::new(Triple::in_proportion(1, 2, 1), Averaged), 2)?,
    ];
    let control = order(
        "Weights (1/2, 0, 1/2), l = h, and f(Uⁿ) in place of f̂",
        &Probe::new(Triple::midpoint(), Centred),
        2,
    )?;
    let settings = ["scheme.nonlinearity=centred", MIDPOINT, "problem.theta=0.45"];
    // These runs amplify rounding so much that 256 bits give two digits, and a certificate takes thousands.
    let (low, high) = (512, 640);
    let centred =
        runs.refine_with(Grids::Chosen(&[10, 20], DEFAULT_STEP), &settings, Rigour::Confirmed([low, high]))?;
    let headline = "first order in l, because f̂ is centred at t − l/2".into();
    Ok(Finding::new(Basis::Certified, ORDER_METHOD, headline, trials, control.should_be(true))
        .note(format!(
            "f(Uⁿ) in place of f̂ restores order 2, but that alone is no repair. On the paper's example with θ = 0.45 and \
             l = 1/(10J), it has {}. These figures are confirmed at {low} and {high} bits, and the command below \
             certifies them.",
            centred.errors(SumOver::All)
        ))
        .command(centred.command)
        .figure(truncation_figure()?))
}

fn truncation_figure() -> Result<Figure> {
    let curve = |label: &str, nonlinearity, steps: fn(Rational) -> (Rational, Rational)| {
        let point = |k: u32| {
            let (h, l) = steps(dyadic(k));
            let errors = Probe::new(Triple::midpoint(), nonlinearity).errors_by_place(&h, &l)?;
            Ok((dyadic(k).to_f64(), errors.into_iter().fold(0.0, f64::max)))
        };
        Ok(Series::new(label, Mark::Joined, (4..=20).step_by(4).map(point).collect::<Result<Vec<_>>>()?))
    };
    let guide = |label: &str, beside: &Series, power: f64| {
        let (x, y) = beside.points[beside.points.len() - 1];
        Series::new(
            label,
            Mark::Guide,
            [x, beside.points[0].0].map(|at| (at, y / 6.0 * libm::pow(at / x, power))),
        )
    };
    let (in_l, in_h): (fn(_) -> _, fn(_) -> _) = (|l| (dyadic(40), l), |h| (h, dyadic(80)));
    let [averaged, centred, in_space]: [Result<Series>; 3] = [
        curve("f averaged, as in the paper", Averaged, in_l),
        curve("f centred", Centred, in_l),
        curve("f averaged, as in the paper", Averaged, in_h),
    ];
    let (averaged, centred, in_space) = (averaged?, centred?, in_space?);
    let guides =
        [guide("slope 1", &averaged, 1.0), guide("slope 2", &centred, 2.0), guide("slope 2", &in_space, 2.0)];
    let [first, second, spatial] = guides;
    let chart = |x: &'static str, series| Panel::Chart {
        title: format!("Truncation error against {x}"),
        x: Axis::Log(x),
        y: Axis::Log("largest of the nine cases"),
        series,
    };
    Ok(Figure {
        caption: "With α = γ = 1/2 the error follows slope 2 in h, but slope 1 in l until f is centred. \
                  In each panel the other step is negligible."
            .into(),
        panels: vec![chart("l", vec![averaged, centred, first, second]), chart("h", vec![in_space, spatial])],
    })
}

/// The order in l of αu(t + l) + βu(t) + γu(t − l) − u(t).
fn barycentre_order(weights: Triple) -> Result<Trial> {
    let probe = Probe::new(weights.clone(), Averaged);
    let sample = |k: u32| {
        let error = |at: &Point| {
            let term = |n: i8, weight: &Rational| probe.u(&at.later(dyadic(k) * n), [0; 3]) * &ball(weight);
            let barycentre = term(1, &weights.alpha) + &term(0, &weights.beta) + &term(-1, &weights.gamma);
            modulus(&(barycentre - &probe.u(at, [0; 3])))
        };
        Result::Ok((dyadic(k).to_f64(), certified(&points().iter().map(error).fold(ball(0), Ball::larger))?))
    };
    let order = slope(sample(20)?, sample(30)?);
    Ok(Trial::new(format!("Weights {weights}"), is_second_order(&[order]), format!("order {order:.2}")))
}

fn midpoint_remark(_: &Runs) -> Result<Finding> {
    let method = "The barycentre of a smooth function is compared with its value, from l = 2⁻²⁰ to 2⁻³⁰.";
    let (trial, control) =
        (barycentre_order(Triple::midpoint())?, barycentre_order(Triple::in_proportion(3, 0, 1))?);
    let headline = "true of the average, though not of the whole scheme".into();
    Ok(Finding::new(Basis::Certified, method, headline, vec![trial], control.should_be(false))
        .note("The remark is about the average alone. The whole scheme is first order in l, as the claim before this shows."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_principal_part_matches_term_by_term() {
        for (a, b, c) in [(1, 0, 1), (0, 1, 0), (7, 2, 1)] {
            let (alpha, gamma) = (a as f64 / (a + b + c) as f64, c as f64 / (a + b + c) as f64);
            let expected = [1.0 / 6.0, alpha - gamma, (alpha + gamma) / 2.0, 1.0 / 12.0, -0.5, 0.25];
            for (fitted, expected) in
                fit(&Probe::new(Triple::in_proportion(a, b, c), Averaged)).unwrap().into_iter().zip(expected)
            {
                let expected = ball(Rational::from_f64(expected).unwrap());
                assert!((fitted - &expected).size() < COEFFICIENT_SLACK.into());
            }
        }
    }
}
