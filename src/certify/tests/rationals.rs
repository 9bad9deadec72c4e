//! For θ = 0 and θ = −1, f is a polynomial, so the levels of rational data are rational and can be had exactly.

use proptest::prelude::*;
use rug::Rational;

use crate::case::{Problem, Run, table_row};
use crate::certify::Ball;
use crate::certify::enclosures::{Enclosures, Norm};
use crate::error::Error;
use crate::number::{Field, Gaussian, Matrix, Number};
use crate::spec::difference::laplacian;
use crate::spec::{Data, Mesh, Operators, Weights, next_level};
use crate::testing::seeded;

const STEPS: usize = 3;

/// The real and imaginary parts of U⁰, in sevenths.
#[derive(Debug)]
struct Sevenths(Vec<(i64, i64)>);

impl Sevenths {
    fn level<N: Field>(&self, side: usize, bits: u32) -> Matrix<N> {
        Matrix::from_fn(side, |j, m| {
            let (re, im) = self.0[j * side + m];
            N::fraction(im, 7, bits).times_i() + &N::fraction(re, 7, bits)
        })
    }
}

impl Problem for Sevenths {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>, Error> {
        Ok(Data::new(self.level(mesh.side(), mesh.bits())))
    }
}

/// The scheme on [0, 3]² with the paper's weights.
fn exact_levels(initial: Matrix<Gaussian>, l: &Gaussian, is_cubic: bool) -> Vec<Matrix<Gaussian>> {
    let h = Gaussian::fraction(3, initial.side() as i64 - 1, 0);
    let sigma = (h.clone() * &h).inverse() * &l.doubled();
    let power = |u: &Gaussian| Gaussian::rational(&if is_cubic { u.modulus_squared() } else { 1.into() }, 0);
    let f = |level: &Matrix<Gaussian>| level.map(|u| u.clone() - &(power(u) * u));
    let before =
        initial.minus(&laplacian(&h, &initial).plus(&f(&initial)).map(|z| (z.clone() * l).times_i()));
    let mut levels = vec![before, initial];
    for n in 0..STEPS {
        let (old, now) = (&levels[n], &levels[n + 1]);
        let forcing = f(now).plus(&f(old)).map(|z| -z.clone() * l);
        levels.push(next_level(&Operators::new(&sigma, &Weights::Paper.at(n), 0), &forcing, now, old, 0));
    }
    levels.split_off(1)
}

fn holds(ball: &Ball, exact: &Gaussian) -> bool {
    let part = |part: &rug::Float| part.to_rational().unwrap();
    let error = Gaussian { re: part(ball.mid.real()), im: part(ball.mid.imag()) } - exact;
    error.modulus_squared() <= Rational::square(part(&ball.radius.to_float()))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_balls_hold_the_exact_rational_levels(
        parts in prop::collection::vec((-9..10i64, -9..10i64), 9),
        intervals in 1..3usize,
        per_step in prop::sample::select(vec![3, 10, 1000]),
        is_cubic: bool,
        bits in 30..90u32,
    ) {
        let (theta, step) = (format!("problem.theta={}", -i32::from(is_cubic)), format!("time.step=1/{per_step}"));
        let case = table_row(intervals, STEPS, &[&theta, &step, "grid.lower=0", "grid.upper=3"]).unwrap();
        let case = case.with_problem(Sevenths(parts));
        let exact = exact_levels(case.problem.level(intervals + 1, 0), &Gaussian::fraction(1, per_step, 0), is_cubic);
        for norm in [Norm::Max, Norm::Weighted] {
            let mut seen = 0;
            Enclosures::new(&case, STEPS, bits, norm, &[]).unwrap().for_each_level(|_, n, level| {
                seen += 1;
                assert!(level.nodes().all(|node| holds(&level[node], &exact[n][node])), "level {n} in {norm:?}");
                Ok(())
            }).unwrap();
            prop_assert_eq!(seen, STEPS + 1);
        }
    }
}
