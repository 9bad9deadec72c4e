//! The scheme's truncation error on a smooth function with known derivatives, at high precision.

use rug::float::Constant;
use rug::ops::Pow;
use rug::{Complex, Float, Rational};

use super::measure::dyadic;
use crate::error::Result;
use crate::number::{Exact, Field, Matrix, Power};
use crate::spec::difference::{difference_form, f, f_hat};
use crate::spec::nine_cases::Position;
use crate::spec::repair::flow;
use crate::spec::{Nonlinearity, Triple};

/// With h and l down to 2⁻¹⁰⁰, dividing by them leaves hundreds of bits.
pub const BITS: u32 = 768;
/// f(u) is differentiated in time with a step of 2 to minus this power.
const DIFFERENCE_BITS: u32 = 200;
/// The terms a·exp(iωt)·cos(px)·cos(qy) of u, as (10a, ω, p, q). The first keeps u clear of 0.
const MODES: [((i8, i8), i8, u8, u8); 4] =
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
    pub place: (Position, Position),
    t: Float,
    x: Float,
    y: Float,
}

/// One point for each of the nine places, each at its own time.
pub fn points() -> Vec<Point> {
    let positions = [Position::First, Position::Inside, Position::Last];
    let coordinate = |position: Position, inside: f64| match position {
        Position::First => Float::new(BITS),
        Position::Inside => Float::with_val(BITS, inside),
        Position::Last => Float::with_val(BITS, Constant::Pi),
    };
    let places = positions.into_iter().flat_map(|j| positions.map(|m| (j, m)));
    let point = |(place, k): ((Position, Position), u8)| Point {
        place,
        t: Float::with_val(BITS, k) / 4u8,
        x: coordinate(place.0, 0.7),
        y: coordinate(place.1, 1.9),
    };
    places.zip(1..).map(point).collect()
}

impl Point {
    fn moved(&self, t: &Rational, x: &Rational, y: &Rational) -> Self {
        Self { place: self.place, t: self.t.clone() + t, x: self.x.clone() + x, y: self.y.clone() + y }
    }

    pub fn later(&self, by: &Rational) -> Self {
        self.moved(by, &Rational::new(), &Rational::new())
    }
}

fn theta() -> Exact {
    Exact::fraction(1, 4)
}

impl Probe {
    pub fn new(weights: Triple, nonlinearity: Nonlinearity) -> Self {
        Self { weights, nonlinearity, has_cubic: false }
    }

    /// u, differentiated this many times in t, x and y.
    pub fn u(&self, at: &Point, [in_t, in_x, in_y]: [u32; 3]) -> Complex {
        let pi = Float::with_val(BITS, Constant::Pi);
        let cosine = |wave: u8, x: &Float, order: u32| {
            (x.clone() * wave + pi.clone() * order / 2u8).cos() * u32::from(wave).pow(order)
        };
        let mode = |(amplitude, omega, p, q): ((i8, i8), i8, u8, u8)| {
            let rate = Complex::with_val(BITS, (0, omega));
            let in_time =
                (rate.clone() * &at.t).exp() * rate.pow(in_t) * Complex::with_val(BITS, amplitude) / 10u8;
            in_time * cosine(p, &at.x, in_x) * cosine(q, &at.y, in_y)
        };
        let cubic = match (self.has_cubic, in_t, in_x, in_y) {
            (true, 0, 0, 0) => (at.x.clone() * 2u8 - pi.clone() * 3u8) * &at.x * &at.x,
            (true, 0, 2, 0) => at.x.clone() * 12u8 - pi.clone() * 6u8,
            _ => Float::new(BITS),
        };
        MODES.map(mode).into_iter().fold(Complex::from(cubic / 100u8), |sum, term| sum + term)
    }

    /// Δu, differentiated this many times in t.
    pub fn laplacian(&self, at: &Point, in_t: u32) -> Complex {
        self.u(at, [in_t, 2, 0]) + self.u(at, [in_t, 0, 2])
    }

    /// f(u), differentiated this many times in t by central differences.
    pub fn f(&self, at: &Point, in_t: u32) -> Complex {
        let step = dyadic(DIFFERENCE_BITS);
        match in_t {
            0 => f(&self.u(at, [0; 3]), &Power::new(&theta(), BITS)),
            _ => {
                (self.f(&at.later(&step), in_t - 1) - self.f(&at.later(&-step), in_t - 1))
                    << (DIFFERENCE_BITS - 1)
            }
        }
    }

    /// The scheme's left side on u, less that of the equation. A grid of 3 × 3 nodes holds each of the nine places.
    pub fn error(&self, at: &Point, h: &Rational, l: &Rational) -> Result<Complex> {
        let node = (at.place.0 as usize, at.place.1 as usize);
        let offset = |index: usize, centre: usize| h.clone() * (index as i8 - centre as i8);
        let [next, now, old] = [1, 0, -1].map(|n| {
            Matrix::from_fn(3, |j, m| {
                self.u(&at.moved(&(l.clone() * n), &offset(j, node.0), &offset(m, node.1)), [0; 3])
            })
        });
        let (theta, [h, l]) = (Power::new(&theta(), BITS), [h, l].map(|step| Complex::rational(step, BITS)));
        let linear =
            |next, old| difference_form([&h, &l], &self.weights, [next, &now, old], BITS)[node].clone();
        let flowed = [(&next, -l.clone()), (&old, l.clone())]
            .map(|(level, time)| level.map(|u| flow(u, &time, &theta)));
        let discrete = match self.nonlinearity {
            Nonlinearity::Averaged => linear(&next, &old) + &f_hat(&now, &old, &theta, BITS)[node],
            Nonlinearity::Centred => linear(&next, &old) + f(&now[node], &theta),
            Nonlinearity::Split => linear(&flowed[0], &flowed[1]),
        };
        Ok(discrete - self.u(at, [1, 0, 0]).times_i() - self.laplacian(at, 0) - self.f(at, 0))
    }

    /// The largest modulus of the error in the interior, on the edges and at the corners.
    pub fn errors_by_place(&self, h: &Rational, l: &Rational) -> Result<[f64; 3]> {
        let mut largest = [0.0; 3];
        for point in points() {
            let ends = [point.place.0, point.place.1]
                .iter()
                .filter(|&&position| position != Position::Inside)
                .count();
            largest[ends] = self.error(&point, h, l)?.modulus().to_f64().max(largest[ends]);
        }
        Ok(largest)
    }
}
