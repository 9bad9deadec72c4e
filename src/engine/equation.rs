//! The two sides of a step, L_A(Uⁿ⁺¹) = R, node by node and under any reading.

use super::cached::CachedLevel;
use super::solver::LinearSolver;
use super::threads::{difference, update};
use crate::error::Result;
use crate::number::{Matrix, Number};
use crate::spec::variants::{as_read, true_laplacian};
use crate::spec::{Nonlinearity, Operators, Scheme, SourceTime, Tridiagonal, Triple, Weights};

/// The first step from which the weights no longer change, once they are rounded to `bits` bits.
pub fn settled_from(weights: &Weights, bits: u32) -> usize {
    match weights {
        // Far below the last bit, the size of the offset 2^−(n+3) no longer shows.
        Weights::Paper | Weights::Exchanged => bits as usize + 5,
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

/// The U⁻¹ that belongs to this U⁰.
pub fn level_before<N: Number>(scheme: &Scheme<N>, initial: &Matrix<N>) -> Result<Matrix<N>> {
    let (per_h, zero) = (scheme.mesh.h.inverse(), N::fraction(0, 1, scheme.mesh.bits));
    let discrete =
        || CachedLevel::new(initial.clone()).lyapunov(&Tridiagonal::new(zero, per_h.clone().scaled(&per_h)));
    scheme.start(initial, &true_laplacian(scheme)?.unwrap_or_else(discrete))
}

/// R = 2l·g − 2l·f̂ − L_B(Uⁿ) − L_C(Uⁿ⁻¹). The repair has no f̂, and takes Uⁿ⁻¹ through the flow first.
fn right_side<N: Number>(
    scheme: &Scheme<N>,
    n: usize,
    operators: &Operators<N>,
    [now, old]: [&CachedLevel<N>; 2],
) -> Result<Matrix<N>> {
    let Scheme { mesh, reading, data, .. } = scheme;
    // Twice an average is a sum of two terms, and twice a single term is the same term twice.
    let (f_terms, flowed) = match reading.nonlinearity {
        Nonlinearity::Averaged => (Some([now.f(scheme), old.f(scheme)]), None),
        Nonlinearity::Centred => (Some([now.f(scheme); 2]), None),
        Nonlinearity::Split => (None, Some(old.flow(scheme, &mesh.l))),
    };
    let zero = N::fraction(0, 1, mesh.bits);
    let g_now = data.source(n as isize)?.unwrap_or_else(|| now.values.map(|_| zero.clone()));
    let g_old = if reading.source == SourceTime::Averaged { data.source(n as isize - 1)? } else { None };
    let l_b = now.lyapunov_entries(&operators.b);
    let l_c = flowed.as_ref().unwrap_or(old).lyapunov_entries(&operators.c);
    let right = update(g_now, |spare, g, k| {
        if now.copies(k) {
            // A stand-in, which `with_values` replaces.
            return g;
        }
        let twice_g = spare.sum(&g, g_old.as_ref().map_or(&g, |g_old| &g_old.entries()[k]));
        let forcing = f_terms.iter().fold(twice_g, |sum, [a, b]| sum - &a.entries()[k] - &b.entries()[k]);
        let (l_b, l_c) = (l_b(spare, k), l_c(spare, k));
        let entry = forcing.scaled(&mesh.l) - &l_b - &l_c;
        [g, l_b, l_c].into_iter().for_each(|number| spare.put(number));
        entry
    });
    Ok(now.with_values(right).values)
}

/// Uⁿ⁺¹.
pub fn step<N: Number>(
    scheme: &Scheme<N>,
    solver: &dyn LinearSolver<N>,
    n: usize,
    operators: &Operators<N>,
    [now, old]: [&CachedLevel<N>; 2],
) -> Result<Matrix<N>> {
    let right = right_side(scheme, n, operators, [now, old])?;
    let solved = match &operators.a.beside {
        // With α = 0, L_A = iI: the step is explicit, and zeros stay exact.
        sigma_alpha if sigma_alpha.is_zero() => right.into_map(|z| -z.times_i()),
        sigma_alpha => solver.solve(sigma_alpha, right),
    };
    Ok(match scheme.reading.nonlinearity {
        Nonlinearity::Split => now.with_values(solved).flow(scheme, &scheme.mesh.l).values,
        _ => solved,
    })
}

/// L_A(Uⁿ⁺¹) − R, which is zero if step `n` made Uⁿ⁺¹. Under the repair, Uⁿ⁺¹ is first taken back through the flow.
pub fn residual<N: Number>(
    scheme: &Scheme<N>,
    n: usize,
    [next, now, old]: [&CachedLevel<N>; 3],
) -> Result<Matrix<N>> {
    let operators = operators(scheme, n);
    let left = match scheme.reading.nonlinearity {
        Nonlinearity::Split => next.flow(scheme, &-scheme.mesh.l.clone()).lyapunov(&operators.a),
        _ => next.lyapunov(&operators.a),
    };
    Ok(difference(left, &right_side(scheme, n, &operators, [now, old])?))
}
