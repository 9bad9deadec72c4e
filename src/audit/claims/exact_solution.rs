//! Section 4: the example's exact solution.

use crate::audit::measure::{BITS, ball, certified, dyadic, pi, real_part, slope};
use crate::audit::runs::Runs;
use crate::audit::{Basis, Claim, Finding, Support, Trial, Truth};
use crate::certify::Ball;
use crate::error::Result;
use crate::number::{Exact, Field, Number, Power};
use crate::spec::difference::f;

pub const EXACT_SOLUTION: Claim = Claim {
    id: "exact-solution",
    gist: "The example has the printed exact solution",
    statement: "u = exp(−2iπ²t/L₀²)·v(x)·v(y), with v = cos²(πx/2L₀), solves the problem with the printed source g.",
    place: "§4, eq. 20",
    support: Support::Proved,
    theorems: &["exact_solution"],
    check: exact_solution,
};

/// The example, from the paper's formulas and not from the solver's.
struct Example {
    half_width: Ball,
    theta: Power<Ball>,
    /// The sign of the singular term in g, which is printed as −1.
    sign: i8,
}

impl Example {
    /// π²/2L₀².
    fn rate(&self) -> Ball {
        let wavenumber = pi() * &self.half_width.inverse();
        ball((1, 2)) * &wavenumber * &wavenumber
    }

    fn v(&self, x: &Ball) -> Ball {
        let cosine = real_part((pi() * x * &self.half_width.doubled().inverse()).cis());
        cosine.clone() * &cosine
    }

    fn phase(&self, t: &Ball) -> Ball {
        (ball(-4) * &self.rate() * t).cis()
    }

    fn u(&self, [t, x, y]: &[Ball; 3]) -> Ball {
        self.phase(t) * &self.v(x) * &self.v(y)
    }

    fn g(&self, [t, x, y]: &[Ball; 3]) -> Ball {
        let (product, sum) = (self.v(x) * &self.v(y), self.v(x) + &self.v(y));
        let singular = product.singular_term(&self.theta) * &ball(self.sign);
        self.phase(t) * &(self.rate() * &sum + &product + &singular)
    }

    /// The first and the second central difference of u along one axis.
    fn differences(&self, at: &[Ball; 3], axis: usize, step: &Ball) -> [Ball; 2] {
        let [after, before] = [step.clone(), -step.clone()].map(|shift| {
            let mut moved = at.clone();
            moved[axis] = shift + &at[axis];
            self.u(&moved)
        });
        let first = (after.clone() - &before) * &step.doubled().inverse();
        [first, (after + &before - &self.u(at).doubled()) * &step.inverse() * &step.inverse()]
    }

    /// The equation's residual at a point, and the normal derivative on the edge beside it.
    fn defects(&self, at: &[Ball; 3], step: &Ball) -> [Ball; 2] {
        let [[u_t, _], [_, u_xx], [_, u_yy]] = [0, 1, 2].map(|axis| self.differences(at, axis, step));
        let [normal, _] = self.differences(&[at[0].clone(), self.half_width.clone(), at[2].clone()], 1, step);
        [u_t.times_i() + &u_xx + &u_yy + &f(&self.u(at), &self.theta) - &self.g(at), normal]
    }
}

fn solves(input: &str, sign: i8) -> Result<Trial> {
    let sample = |k: u32| {
        let mut defects = Vec::new();
        for (half_width, twentieths) in [(pi().doubled(), 5), (ball(3), 2), (ball(3), 9)] {
            let formulas =
                Example { half_width, theta: Power::new(&Exact::fraction(twentieths, 20), BITS), sign };
            for tenths in [[0, 0, 0], [3, -29, 11], [10, 7, 23], [75, 19, -2]] {
                defects.extend(formulas.defects(&tenths.map(|n| ball((n, 10))), &ball(dyadic(k))));
            }
        }
        Result::Ok((dyadic(k).to_f64(), certified(&Ball::frobenius(&defects))?))
    };
    let order = slope(sample(20)?, sample(30)?).abs();
    Ok(Trial::new(
        input,
        Truth::measured(order > 1.9, order < 0.1),
        format!("the residual has order {order:.2}"),
    ))
}

fn exact_solution(_: &Runs) -> Result<Finding> {
    let method = "The equation and the Neumann condition are evaluated by central differences with steps of 2⁻²⁰ and \
        2⁻³⁰, at four points for each of three choices of L₀ and θ. A true solution leaves a residual of order 2 in the step.";
    let (trial, control) =
        (solves("The printed g", -1)?, solves("g with the other sign on its singular term", 1)?);
    let headline = "it solves the equation and the boundary condition".into();
    Ok(Finding::new(Basis::Certified, method, headline, vec![trial], control.should_be(false)))
}
