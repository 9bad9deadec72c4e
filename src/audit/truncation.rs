//! The scheme's truncation error on a smooth function with known derivatives, in ball arithmetic.

use rug::Rational;

use super::measure::{BITS, ball, certified, dyadic, modulus, pi, real_part};
use crate::certify::Ball;
use crate::error::Result;
use crate::number::{Exact, Field, Matrix, Number, Power};
use crate::spec::difference::{difference_form, f, f_hat};
use crate::spec::nine_cases::Position;
use crate::spec::repair::flow;
use crate::spec::{Nonlinearity, Triple};

/// f(u) is differentiated in time with a step of 2 to minus this power.
const DIFFERENCE_BITS: u32 = 40;
/// The terms a·exp(iωt)·cos(px)·cos(qy) of u, as (10a, ω, p, q). The first keeps u clear of 0.
const MODES: [((i8, i8), i8, i8, i8); 4] =
    [((20, 5), 1, 0, 0), ((4, -3), -2, 1, 2), ((-2, 3), 3, 3, 1), ((1, 2), 5, 2, 0)];

/// The scheme, with θ = 1/4, and the function on [0, π]² that is put into it.
#[derive(Debug, Clone)]
pub struct Probe {
    pub weights: Triple,
    pub nonlinearity: Nonlinearity,
    /// Adds x²(2x − 3π)/100 to u. It meets the Neumann condition, but its third derivative does not vanish.
    pub has_cubic: bool,
}

/// A node at one of the nine places, and a time.
#[derive(Debug, Clone)]
pub struct Point {
    place: (Position, Position),
    t: Ball,
    x: Ball,
    y: Ball,
}

/// One point for each of the nine places, each at its own time.
pub fn points() -> Vec<Point> {
    let positions = [Position::First, Position::Inside, Position::Last];
    let coordinate = |position: Position, tenths: u8| match position {
        Position::First => ball(0),
        Position::Inside => ball((tenths, 10)),
        Position::Last => pi(),
    };
    let places = positions.into_iter().flat_map(|j| positions.map(|m| (j, m)));
    let point = |(place, k): ((Position, Position), u8)| Point {
        place,
        t: ball((k, 4)),
        x: coordinate(place.0, 7),
        y: coordinate(place.1, 19),
    };
    places.zip(1..).map(point).collect()
}

impl Point {
    pub fn later(&self, by: Rational) -> Self {
        Self { t: ball(by) + &self.t, ..self.clone() }
    }
}

pub fn theta() -> Power<Ball> {
    Power::new(&Exact::fraction(1, 4), BITS)
}

/// exp(i·rate·s), differentiated `order` times in s.
fn wave(rate: i8, s: &Ball, order: u32) -> Ball {
    let rate = ball(rate);
    (0..order).fold(s.clone().scaled(&rate).cis(), |z, _| z.times_i().scaled(&rate))
}

impl Probe {
    pub fn new(weights: Triple, nonlinearity: Nonlinearity) -> Self {
        Self { weights, nonlinearity, has_cubic: false }
    }

    /// u, differentiated this many times in t, x and y.
    pub fn u(&self, Point { t, x, y, .. }: &Point, [in_t, in_x, in_y]: [u32; 3]) -> Ball {
        let mode = |((re, im), omega, p, q): ((i8, i8), i8, i8, i8)| {
            let in_time = (ball((im, 10)).times_i() + &ball((re, 10))) * &wave(omega, t, in_t);
            in_time.scaled(&real_part(wave(p, x, in_x))).scaled(&real_part(wave(q, y, in_y)))
        };
        let cubic = match (self.has_cubic, in_t, in_x, in_y) {
            (true, 0, 0, 0) => (ball(2) * x - &(ball(3) * &pi())) * x * x,
            (true, 0, 2, 0) => ball(12) * x - &(ball(6) * &pi()),
            _ => ball(0),
        };
        MODES.map(mode).iter().fold(cubic * &ball((1, 100)), |sum, term| sum + term)
    }

    /// Δu, differentiated this many times in t.
    pub fn laplacian(&self, at: &Point, in_t: u32) -> Ball {
        self.u(at, [in_t, 2, 0]) + &self.u(at, [in_t, 0, 2])
    }

    /// f(u), differentiated this many times in t by central differences.
    pub fn f(&self, at: &Point, in_t: u32) -> Ball {
        let Some(lower) = in_t.checked_sub(1) else { return f(&self.u(at, [0; 3]), &theta()) };
        let step = dyadic(DIFFERENCE_BITS);
        let difference = self.f(&at.later(step.clone()), lower) - &self.f(&at.later(-step.clone()), lower);
        difference * &ball(step.recip() / 2u8)
    }

    /// The scheme's left side on u, less that of the equation. A grid of 3 × 3 nodes holds each of the nine places.
    pub fn error(&self, at: &Point, h: &Rational, l: &Rational) -> Ball {
        let node = (at.place.0 as usize, at.place.1 as usize);
        let offset = |index: usize, centre: usize| ball(h.clone() * (index as i8 - centre as i8));
        let [next, now, old] = [1, 0, -1].map(|n| {
            let at = at.later(l.clone() * n);
            Matrix::from_fn(3, |j, m| {
                let (x, y) = (offset(j, node.0) + &at.x, offset(m, node.1) + &at.y);
                self.u(&Point { x, y, ..at.clone() }, [0; 3])
            })
        });
        let (theta, h, l) = (theta(), ball(h), ball(l));
        let linear = |next: &Matrix<Ball>, old: &Matrix<Ball>| {
            difference_form([&h, &l], &self.weights, [next, &now, old], BITS)[node].clone()
        };
        let flowed = |level: &Matrix<Ball>, time: &Ball| level.map(|u| flow(u, time, &theta));
        let discrete = match self.nonlinearity {
            Nonlinearity::Averaged => linear(&next, &old) + &f_hat(&now, &old, &theta, BITS)[node],
            Nonlinearity::Centred => linear(&next, &old) + &f(&now[node], &theta),
            Nonlinearity::Split => linear(&flowed(&next, &-l.clone()), &flowed(&old, &l)),
        };
        discrete - &self.u(at, [1, 0, 0]).times_i() - &self.laplacian(at, 0) - &self.f(at, 0)
    }

    /// The largest modulus of the error in the interior, on the edges and at the corners.
    pub fn errors_by_place(&self, h: &Rational, l: &Rational) -> Result<[f64; 3]> {
        let mut largest = [0.0; 3];
        for point in points() {
            let ends =
                [point.place.0, point.place.1].map(|position| usize::from(position != Position::Inside));
            let place = ends[0] + ends[1];
            largest[place] = certified(&modulus(&self.error(&point, h, l)))?.max(largest[place]);
        }
        Ok(largest)
    }
}
