//! Section 4: the example's exact solution.

use rug::float::Constant;
use rug::ops::Pow;
use rug::{Complex, Float};

use crate::audit::figure::{Figure, Panel};
use crate::audit::measure::short;
use crate::audit::runs::Runs;
use crate::audit::{Basis, Claim, Finding, Trial, Truth};
use crate::case::table_row;
use crate::error::Result;
use crate::number::{Field, Matrix};

pub const EXACT_SOLUTION: Claim = Claim {
    id: "exact-solution",
    statement: "u = exp(−2iπ²t/L₀²)·v(x)·v(y), with v = cos²(πx/2L₀), solves the problem with the printed source g.",
    place: "Section 4",
    theorems: &[],
    check: exact_solution,
};

const BITS: u32 = 512;
/// Derivatives are central differences with a step of 2 to minus this power, and so good to about 1e-60.
const DIFFERENCE_BITS: u32 = 100;

/// The example, from the paper's formulas and not from the solver's.
struct Example {
    half_width: Float,
    theta: f64,
}

fn number(value: f64) -> Float {
    Float::with_val(BITS, value)
}

impl Example {
    /// π/L₀.
    fn wavenumber(&self) -> Float {
        Float::with_val(BITS, Constant::Pi) / &self.half_width
    }

    fn v(&self, x: &Float) -> Float {
        (self.wavenumber() * x / 2u8).cos().square()
    }

    fn phase(&self, t: &Float) -> Complex {
        Complex::with_val(BITS, (0, self.wavenumber().square() * t * -2)).exp()
    }

    fn u(&self, [t, x, y]: &[Float; 3]) -> Complex {
        self.phase(t) * self.v(x) * self.v(y)
    }

    /// The printed g has `sign` = −1.
    fn source(&self, [t, x, y]: &[Float; 3], sign: i8) -> Complex {
        let (product, sum) = (self.v(x) * self.v(y), self.v(x) + self.v(y));
        let singular = product.clone().pow(1u8 - number(self.theta) * 2u8);
        self.phase(t) * (self.wavenumber().square() / 2u8 * sum + product + singular * sign)
    }

    /// The first and the second derivative of u along one axis.
    fn derivatives(&self, at: &[Float; 3], axis: usize) -> [Complex; 2] {
        let [after, before] = [1.0, -1.0].map(|side| {
            let mut moved = at.clone();
            moved[axis] += number(side) >> DIFFERENCE_BITS;
            self.u(&moved)
        });
        let first = (after.clone() - &before) << (DIFFERENCE_BITS - 1);
        [first, (after + before - self.u(at) * 2u8) << (2 * DIFFERENCE_BITS)]
    }

    /// The larger of the equation's residual at a point and the normal derivative on the edge beside it.
    fn defect(&self, at: &[Float; 3], sign: i8) -> f64 {
        let ([u_t, _], [_, u_xx], [_, u_yy]) =
            (self.derivatives(at, 0), self.derivatives(at, 1), self.derivatives(at, 2));
        let u = self.u(at);
        let singular = u.clone().abs().real().clone().pow(number(-2.0 * self.theta)) * u.clone();
        let residual = u_t.times_i() + u_xx + u_yy + u - singular - self.source(at, sign);
        let [normal, _] = self.derivatives(&[at[0].clone(), self.half_width.clone(), at[2].clone()], 1);
        residual.modulus().max(&normal.modulus()).to_f64()
    }
}

fn solves(input: &str, sign: i8) -> Trial {
    let mut worst: f64 = 0.0;
    for half_width in [Float::with_val(BITS, Constant::Pi) * 2u8, number(3.0)] {
        for theta in [0.25, 0.1, 0.45] {
            let example = Example { half_width: half_width.clone(), theta };
            for point in [[0.0, 0.0, 0.0], [0.3, -2.9, 1.1], [1.0, 0.7, 2.3], [7.5, 1.9, -0.2]] {
                worst = worst.max(example.defect(&point.map(number), sign));
            }
        }
    }
    Trial::new(
        input,
        Truth::measured(worst < 1e-50, worst > 1e-20),
        format!("largest residual {}", short(worst)),
    )
}

/// The solution's modulus, and the error at t = 1, in the last row of Table 1.
fn figure() -> Result<Figure> {
    let case = table_row(50, 500, &[])?;
    let mut levels = case.levels()?;
    while levels.advance()?.is_some() {}
    let exact = levels.scheme.data.exact(case.steps() as isize)?.unwrap_or_else(|| levels.current().clone());
    let heat = |title: &str, level: &Matrix<crate::Complex64>| Panel::Heat {
        title: title.into(),
        values: level.map(|z| z.norm_sqr().sqrt()),
    };
    Ok(Figure {
        caption: "The example at J = 50, l = 1/500 and t = 1, in f64. The solution is one smooth hump that vanishes \
                  on the boundary. The scheme's error gathers at the corners, where the solution is nearest to zero.".into(),
        panels: vec![heat("Exact solution |u|", &exact), heat("Error |U − u|", &levels.current().minus(&exact))],
    })
}

fn exact_solution(_: &Runs) -> Result<Finding> {
    let method = "The equation and the Neumann condition are evaluated by differences at 512 bits, good to about \
        1e-60, at four points for each of L₀ = 2π and 3 and θ = 0.1, 1/4 and 0.45.";
    let (trial, control) =
        (solves("The printed g", -1), solves("g with the other sign on its singular term", 1));
    let headline = "the residual vanishes to the accuracy of the check".into();
    Ok(Finding::new(Basis::Sampled, method, headline, vec![trial], control.should_be(false))
        .figure(figure()?))
}
