//! The scheme under any [`Reading`](super::Reading), made from the parts of the plain one.

use super::difference::{f_hat, f_of, laplacian};
use super::matrices::{Operators, Tridiagonal};
use super::reading::{Matrices, Nonlinearity, SourceTime, Start};
use super::repair::{flow_of, split_step};
use super::scheme::{self, Scheme, next_level};
use crate::error::{Error, Result};
use crate::number::{Field, Matrix, Number};

/// The matrices as one of the paper's displays prints them.
pub fn as_read<N: Field>(Operators { a, b, c }: Operators<N>, matrices: Matrices) -> Operators<N> {
    let c = match matrices {
        Matrices::Derived => c,
        Matrices::Printed => Tridiagonal { diagonal: -c.diagonal, ..c },
        Matrices::Gathered => Tridiagonal { beside: a.beside.clone(), ..c },
    };
    Operators { a, b, c }
}

/// U¹, under the starts that have no step 0.
pub fn second_level<N: Number>(Scheme { data, reading, .. }: &Scheme<N>) -> Result<Option<Matrix<N>>> {
    Ok(match reading.start {
        Start::Taylor | Start::Analytic => None,
        Start::Exact => Some(needed(data.exact.as_ref(), "exact", "an exact solution")?(1)?),
        Start::Given => Some(needed(data.second.clone(), "given", "a second level")?),
    })
}

/// The true Δu₀, under the start that takes it in place of ΔₕU⁰.
pub fn true_laplacian<N: Number>(Scheme { data, reading, .. }: &Scheme<N>) -> Result<Option<Matrix<N>>> {
    let laplacian = || needed(data.laplacian.clone(), "analytic", "the true Δu₀");
    (reading.start == Start::Analytic).then(laplacian).transpose()
}

fn needed<T>(value: Option<T>, start: &str, what: &str) -> Result<T> {
    let cause = || format!("\"{start}\" needs {what}, which this problem does not give");
    value.ok_or_else(|| Error::input("scheme.start", cause()))
}

/// The level without rounding errors at the nodes that a symmetry keeps at zero. There f would magnify them.
pub fn with_exact_zeros<N: Number>(scheme: &Scheme<N>, mut level: Matrix<N>) -> Matrix<N> {
    for &node in &scheme.data.lasting_zeros {
        level[node] = N::fraction(0, 1, scheme.mesh.bits);
    }
    level
}

/// The U⁻¹ that belongs to this U⁰.
pub fn level_before<N: Number>(scheme: &Scheme<N>, initial: &Matrix<N>) -> Result<Matrix<N>> {
    scheme.start(initial, &true_laplacian(scheme)?.unwrap_or_else(|| laplacian(&scheme.mesh.h, initial)))
}

/// The source of step n, less its f̂. The repair has no f̂.
fn net_source<N: Number>(scheme: &Scheme<N>, n: usize, [now, old]: [&Matrix<N>; 2]) -> Result<Matrix<N>> {
    let (Scheme { theta, reading, .. }, bits) = (scheme, scheme.mesh.bits);
    let mut g = scheme.g(n as isize)?;
    if reading.source == SourceTime::Averaged {
        g = g.plus(&scheme.g(n as isize - 1)?).times(&N::fraction(1, 2, bits));
    }
    Ok(match reading.nonlinearity {
        Nonlinearity::Averaged => g.minus(&f_hat(now, old, theta, bits)),
        Nonlinearity::Centred => g.minus(&f_of(now, theta)),
        Nonlinearity::Split => g,
    })
}

/// Step n, which makes Uⁿ⁺¹.
pub fn step<N: Number>(scheme: &Scheme<N>, n: usize, now: &Matrix<N>, old: &Matrix<N>) -> Result<Matrix<N>> {
    let Scheme { mesh, reading, .. } = scheme;
    let (operators, net) =
        (as_read(scheme.operators(n), reading.matrices), net_source(scheme, n, [now, old])?);
    Ok(match reading.nonlinearity {
        Nonlinearity::Split => split_step(scheme, &operators, &net, [now, old]),
        _ => next_level(&operators, &net.times(&mesh.l.doubled()), now, old, mesh.bits),
    })
}

/// The residual of step n. The repair's flow keeps |u|, so the time −l takes Uⁿ⁺¹ back to V.
pub fn residual<N: Number>(
    scheme: &Scheme<N>,
    n: usize,
    [next, now, old]: [&Matrix<N>; 3],
) -> Result<Matrix<N>> {
    let Scheme { mesh, theta, reading, .. } = scheme;
    let forcing = net_source(scheme, n, [now, old])?.times(&mesh.l.doubled());
    let levels = match reading.nonlinearity {
        Nonlinearity::Split => [&flow_of(next, &-mesh.l.clone(), theta), now, &flow_of(old, &mesh.l, theta)],
        _ => [next, now, old],
    };
    Ok(scheme::residual(&as_read(scheme.operators(n), reading.matrices), &forcing, levels, mesh.bits))
}

/// [`Scheme::run`] under the scheme's reading.
pub fn run<N: Number>(
    scheme: &Scheme<N>,
    mut visit: impl FnMut(usize, &Matrix<N>) -> Result<()>,
) -> Result<()> {
    let (mut now, mut second) = (scheme.data.initial.clone(), second_level(scheme)?);
    let mut old = with_exact_zeros(scheme, level_before(scheme, &now)?);
    visit(0, &now)?;
    for n in 0..scheme.mesh.grid.steps {
        let next = match second.take() {
            Some(second) => second,
            None => with_exact_zeros(scheme, step(scheme, n, &now, &old)?),
        };
        visit(n + 1, &next)?;
        (old, now) = (now, next);
    }
    Ok(())
}
