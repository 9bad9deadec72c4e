//! The residual of a step in f64, a row at a time and on the widest vectors that the processor has.
//!
//! No fingerprint depends on it. Every value still goes through the same operations on every machine.

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex64;
use rug::Complex;

use super::cached::CachedLevel;
use super::equation::{self, operators};
use super::{CosineSolver, LinearSolver, RefinementSolver};
use crate::error::Result;
use crate::number::{Field, Matrix, Measured, SAFE_SQUARES, vectorised};
use crate::spec::difference::{f, neighbours};
use crate::spec::{Nonlinearity, Operators, Scheme};

/// An arithmetic in which levels are checked.
pub trait Checking: Measured {
    /// L_A(Uⁿ⁺¹) − R in step `n`. `sources` are the levels of g that it averages, which the caller has at hand.
    fn residual(
        scheme: &Scheme<Self>,
        n: usize,
        levels: [&CachedLevel<Self>; 3],
        sources: &[Matrix<Self>],
    ) -> Result<Matrix<Self>>;

    /// The engine's solver in this arithmetic.
    fn solver(intervals: usize, bits: u32) -> impl LinearSolver<Self>;
}

impl Checking for Complex {
    fn residual(
        scheme: &Scheme<Self>,
        n: usize,
        levels: [&CachedLevel<Self>; 3],
        _: &[Matrix<Self>],
    ) -> Result<Matrix<Self>> {
        equation::residual(scheme, n, levels)
    }

    fn solver(intervals: usize, bits: u32) -> impl LinearSolver<Self> {
        RefinementSolver::new(intervals, bits)
    }
}

impl Checking for Complex64 {
    fn residual(
        scheme: &Scheme<Self>,
        n: usize,
        levels @ [next, now, old]: [&CachedLevel<Self>; 3],
        sources: &[Matrix<Self>],
    ) -> Result<Matrix<Self>> {
        // Twice an average is a sum of two terms, and twice a single term is the same term twice.
        let f_levels = match scheme.reading.nonlinearity {
            Nonlinearity::Averaged => [now, old],
            Nonlinearity::Centred => [now, now],
            Nonlinearity::Split => return equation::residual(scheme, n, levels),
        };
        let (Operators { a, b, c }, l, side) = (operators(scheme, n), scheme.mesh.l.re, next.values.side());
        let (mut entries, g_factor) = (Vec::with_capacity(side * side), 2.0 * l / sources.len() as f64);
        let (centres, besides) =
            ([&a, &b, &c].map(|w| w.diagonal.doubled()), [&a, &b, &c].map(|w| w.beside.re));
        // Three rows of σ(αUⁿ⁺¹ + βUⁿ + γUⁿ⁻¹), each with its mirrored ends. Row j has the place j mod 3.
        let mut barycentre = [(); 3].map(|()| vec![Complex64::ZERO; side + 2]);
        vectorised(
            #[inline(always)]
            || {
                for j in 0..side {
                    for new in j + usize::from(j > 0)..side.min(j + 2) {
                        weigh(&mut barycentre[new % 3], besides, levels, new);
                    }
                    entries.resize((j + 1) * side, Complex64::ZERO);
                    let (sums, (west, east)) = (&mut entries[j * side..], neighbours(j, side - 1));
                    let rows = next.values.row(j).iter().zip(now.values.row(j)).zip(old.values.row(j));
                    // B is real. `extend` would not be inlined here, and so would lose the wide vectors.
                    for (sum, ((x, y), z)) in sums.iter_mut().zip(rows) {
                        *sum = x * centres[0] + y * centres[1].re + z * centres[2];
                    }
                    add_neighbours(sums, [&barycentre[west % 3], &barycentre[j % 3], &barycentre[east % 3]]);
                    for level in f_levels {
                        add_f(sums, scheme, level, j);
                    }
                    for g in sources {
                        sums.iter_mut().zip(g.row(j)).for_each(|(sum, g)| *sum -= g * g_factor);
                    }
                }
            },
        );
        Ok(Matrix::with_side(side, entries))
    }

    fn solver(intervals: usize, bits: u32) -> impl LinearSolver<Self> {
        CosineSolver::new(intervals, bits)
    }
}

/// The real and imaginary parts in turn. Loops on these need no shuffling of a vector.
#[inline(always)]
fn parts(values: &[Complex64]) -> &[f64] {
    cast_slice(values)
}

/// Makes `row` the weighted sum of row j of three levels, between its two mirrored ends.
#[inline(always)]
fn weigh(row: &mut [Complex64], [a, b, c]: [f64; 3], [x, y, z]: [&CachedLevel<Complex64>; 3], j: usize) {
    let values = parts(x.values.row(j)).iter().zip(parts(y.values.row(j))).zip(parts(z.values.row(j)));
    for (sum, ((x, y), z)) in cast_slice_mut::<_, f64>(&mut row[1..]).iter_mut().zip(values) {
        *sum = a * x + b * y + c * z;
    }
    let end = row.len() - 1;
    (row[0], row[end]) = (row[2], row[end - 2]);
}

/// Adds the four neighbours of each value in the middle one of three such rows.
#[inline(always)]
fn add_neighbours(sums: &mut [Complex64], [west, row, east]: [&[Complex64]; 3]) {
    let along_j = parts(&west[1..]).iter().zip(parts(&east[1..]));
    let around = along_j.zip(parts(row).iter().zip(parts(&row[2..])));
    for (sum, ((west, east), (south, north))) in cast_slice_mut::<_, f64>(sums).iter_mut().zip(around) {
        *sum += (west + east) + (south + north);
    }
}

/// Adds row j of l·f. The usual powers need only roots, and cost less to take twice than to store and fetch.
#[inline(always)]
fn add_f(sums: &mut [Complex64], scheme: &Scheme<Complex64>, level: &CachedLevel<Complex64>, j: usize) {
    let (row, l) = (level.values.row(j), scheme.mesh.l.re);
    match scheme.theta.fraction {
        Some((0, 1)) => {}
        Some((-1, 4)) => add_f_by(sums, scheme, row, |square| 1.0 / square.sqrt().sqrt()),
        Some((1, 1)) => add_f_by(sums, scheme, row, |square| square),
        _ => sums.iter_mut().zip(level.f(scheme).row(j)).for_each(|(sum, f)| *sum += f * l),
    }
}

/// `power` takes |u|² to |u|^(−2θ). Where that square is out of range, the specification's f stands in.
#[inline(always)]
fn add_f_by(
    sums: &mut [Complex64],
    scheme: &Scheme<Complex64>,
    row: &[Complex64],
    power: impl Fn(f64) -> f64,
) {
    let is_safe = |square: f64| SAFE_SQUARES.contains(&square);
    let (l, mut left_out) = (scheme.mesh.l.re, 0);
    for (sum, u) in sums.iter_mut().zip(row) {
        let (square, factor) = (u.norm_sqr(), l * (1.0 - power(u.norm_sqr())));
        *sum += u * if is_safe(square) { factor } else { 0.0 };
        left_out += usize::from(!is_safe(square) & ((u.re != 0.0) | (u.im != 0.0)));
    }
    if left_out > 0 {
        let rest = sums.iter_mut().zip(row).filter(|(_, u)| !is_safe(u.norm_sqr()));
        rest.for_each(|(sum, u)| *sum += f(u, &scheme.theta) * l);
    }
}
