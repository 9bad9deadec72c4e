//! The two sides of a step, L_A(Uⁿ⁺¹) = R, in one pass over the nodes and under any reading.

use super::threads::{Spare, build, build_with, difference};
use crate::error::Result;
use crate::number::{Field, Matrix, Number};
use crate::spec::difference::{f, neighbours};
use crate::spec::variants::{as_read, true_laplacian};
use crate::spec::{Nonlinearity, Operators, Scheme, SourceTime, Tridiagonal, Triple, Weights, repair};

/// The first step from which the weights no longer change, once they are rounded to `bits` bits.
pub fn settled_from(weights: &Weights, bits: u32) -> usize {
    match weights {
        // Far below the last bit, the size of the offset 2^−(n+3) no longer shows.
        Weights::Paper => bits as usize + 5,
        Weights::Constant(_) => 0,
        Weights::List(_) | Weights::Random(_) => usize::MAX,
    }
}

/// A triple that rounds as that of step `n` does, at a cost that does not grow with n.
pub fn weights_at(weights: &Weights, n: usize, bits: u32) -> Triple {
    weights.at(n.min(settled_from(weights, bits)))
}

/// Aₙ, Bₙ and Cₙ.
pub fn operators<N: Number>(Scheme { mesh, reading, .. }: &Scheme<N>, n: usize) -> Operators<N> {
    let weights = weights_at(&reading.weights, n, mesh.bits);
    as_read(Operators::new(&mesh.sigma, &weights, mesh.bits), reading.matrices)
}

/// Entry (j, m) of L_W(X) as a function, without the products with W's zeros.
pub fn lyapunov_entries<N: Field>(
    w: &Tridiagonal<N>,
    x: &Matrix<N>,
) -> impl Fn(&mut Spare<N>, usize, usize) -> N + Sync {
    let (centre, last) = (w.diagonal.doubled(), x.side() - 1);
    #[inline(always)]
    move |spare, j, m| {
        let ((west, east), (south, north)) = (neighbours(j, last), neighbours(m, last));
        // Opposite neighbours are added first, so that mirrored data give mirrored bits.
        let along = spare.sum(&x[(j, south)], &x[(j, north)]);
        let around = spare.sum(&x[(west, m)], &x[(east, m)]) + &along;
        spare.put(along);
        let middle = spare.product(&x[(j, m)], &centre);
        let entry = around.scaled(&w.beside) + &middle;
        spare.put(middle);
        entry
    }
}

/// L_W(X).
pub fn lyapunov<N: Field>(w: &Tridiagonal<N>, x: &Matrix<N>) -> Matrix<N> {
    build_with(x.side(), lyapunov_entries(w, x))
}

/// f at every node.
pub fn f_of<N: Number>(scheme: &Scheme<N>, level: &Matrix<N>) -> Matrix<N> {
    build(level.side(), |j, m| f(&level[(j, m)], &scheme.theta))
}

/// The flow of f over a time, at every node. It keeps |u|, so the opposite time undoes it.
pub fn flow<N: Number>(scheme: &Scheme<N>, time: &N, level: &Matrix<N>) -> Matrix<N> {
    build(level.side(), |j, m| repair::flow(&level[(j, m)], time, &scheme.theta))
}

/// The U⁻¹ that belongs to this U⁰.
pub fn level_before<N: Number>(scheme: &Scheme<N>, initial: &Matrix<N>) -> Result<Matrix<N>> {
    let (per_h, zero) = (scheme.mesh.h.inverse(), N::fraction(0, 1, scheme.mesh.bits));
    let discrete = || lyapunov(&Tridiagonal::new(zero, per_h.clone().scaled(&per_h)), initial);
    scheme.start(initial, &true_laplacian(scheme)?.unwrap_or_else(discrete))
}

/// A level, and f of it once that has been asked for. f of each level enters two steps.
pub struct LevelWithF<N> {
    pub values: Matrix<N>,
    f: std::sync::OnceLock<Matrix<N>>,
}

impl<N: Number> LevelWithF<N> {
    pub fn new(values: Matrix<N>) -> Self {
        Self { values, f: std::sync::OnceLock::new() }
    }

    fn f(&self, scheme: &Scheme<N>) -> &Matrix<N> {
        self.f.get_or_init(|| f_of(scheme, &self.values))
    }
}

/// R = 2l·g − 2l·f̂ − L_B(Uⁿ) − L_C(Uⁿ⁻¹). The repair has no f̂, and takes Uⁿ⁻¹ through the flow first.
pub fn right_side<N: Number>(
    scheme: &Scheme<N>,
    n: usize,
    operators: &Operators<N>,
    [now, old]: [&LevelWithF<N>; 2],
) -> Result<Matrix<N>> {
    let Scheme { mesh, reading, data, .. } = scheme;
    // Twice an average is a sum of two terms, and twice a single term is the same term twice.
    let (f_terms, flowed) = match reading.nonlinearity {
        Nonlinearity::Averaged => (Some([now.f(scheme), old.f(scheme)]), None),
        Nonlinearity::Centred => (Some([now.f(scheme); 2]), None),
        Nonlinearity::Split => (None, Some(flow(scheme, &mesh.l, &old.values))),
    };
    let g = |n: isize| data.source.as_ref().map(|g| g(n)).transpose();
    let g_now = g(n as isize)?;
    let g_old = if reading.source == SourceTime::Averaged { g(n as isize - 1)? } else { None };
    let g_terms = g_now.as_ref().map(|g_now| [g_now, g_old.as_ref().unwrap_or(g_now)]);
    let l_b = lyapunov_entries(&operators.b, &now.values);
    let l_c = lyapunov_entries(&operators.c, flowed.as_ref().unwrap_or(&old.values));
    let zero = N::fraction(0, 1, mesh.bits);
    Ok(build_with(now.values.side(), |spare, j, m| {
        let twice_g = g_terms.map_or_else(|| zero.clone(), |[a, b]| a[(j, m)].clone() + &b[(j, m)]);
        let forcing = f_terms.iter().fold(twice_g, |sum, [a, b]| sum - &a[(j, m)] - &b[(j, m)]);
        let (l_b, l_c) = (l_b(spare, j, m), l_c(spare, j, m));
        let entry = forcing.scaled(&mesh.l) - &l_b - &l_c;
        spare.put(l_b);
        spare.put(l_c);
        entry
    }))
}

/// L_A(Uⁿ⁺¹) − R, which is zero if step `n` made Uⁿ⁺¹. Under the repair, Uⁿ⁺¹ is first taken back through the flow.
pub fn residual<N: Number>(
    scheme: &Scheme<N>,
    n: usize,
    [next, now, old]: [&LevelWithF<N>; 3],
) -> Result<Matrix<N>> {
    let operators = operators(scheme, n);
    let left = match scheme.reading.nonlinearity {
        Nonlinearity::Split => lyapunov(&operators.a, &flow(scheme, &-scheme.mesh.l.clone(), &next.values)),
        _ => lyapunov(&operators.a, &next.values),
    };
    Ok(difference(left, &right_side(scheme, n, &operators, [now, old])?))
}
