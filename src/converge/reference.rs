//! Our own solution of a problem with no source: cosine-spectral in space, and Strang splitting extrapolated in time.

use num_complex::Complex64;

use super::coverage::modulus;
use super::grids::{Nodes, resized};
use super::problem::{Continuum, Level};
use crate::engine::CosineSolver;
use crate::error::Result;
use crate::number::{DOUBLE_BITS, Matrix};

/// The J that are tried in turn. None is a multiple of another, so a wave that aliases on one differs on the next.
const INTERVALS: [usize; 5] = [26, 38, 58, 86, 130];
/// The search ends at this error, as a share of the solution. A few thousand transforms round to a tenth of it.
const AIM: f64 = 2e-11;
/// The most values that one run makes, which takes about a second.
const WORK: usize = 1 << 23;
/// Extrapolation removes this many terms of the error, l², l⁴ and so on. More would draw on steps too long for them.
const TERMS: usize = 3;

/// A solution at the vertices, at the first and the last time.
#[derive(Debug, Clone)]
pub(super) struct Reference {
    pub initial: Level,
    pub last: Level,
    /// The L² distance from a run with fewer nodes plus that from one with fewer steps, as a share of the solution.
    pub error: f64,
}

impl Reference {
    /// The best that [`INTERVALS`] and [`WORK`] allow.
    pub fn of(problem: &Continuum) -> Result<Self> {
        let mut best = Self::extrapolated(problem, INTERVALS[0])?;
        for &intervals in &INTERVALS[1..] {
            let finer = Self::extrapolated(problem, intervals)?;
            let coarser = Nodes::Vertices.interpolated(&best.last, Nodes::Vertices, intervals + 1);
            let (in_space, in_time) = (finer.share(&coarser.minus(&finer.last)), finer.error);
            best = Self { error: in_space + in_time, ..finer };
            if in_space <= AIM.max(in_time) {
                break;
            }
        }
        Ok(best)
    }

    /// With no source the equation keeps the L² norm, so that of u₀ is the solution's.
    fn share(&self, error: &Level) -> f64 {
        Nodes::Vertices.l2_norm(error) / Nodes::Vertices.l2_norm(&self.initial).max(f64::MIN_POSITIVE)
    }

    /// Romberg's table, as the steps double. Strang splitting is symmetric, so its error is even in l.
    fn extrapolated(problem: &Continuum, intervals: usize) -> Result<Self> {
        let initial = problem.on(&resized(&problem.grid, intervals, 1), Nodes::Vertices)?.initial().clone();
        let mut found = Self { last: initial.clone(), initial, error: f64::INFINITY };
        let (mut above, mut steps) = (Vec::<Level>::new(), 8);
        while found.error > AIM && steps * (intervals + 1).pow(2) <= WORK {
            let mut row = vec![strang(problem, &found.initial, steps)?];
            for (k, coarser) in above.iter().take(TERMS).enumerate() {
                let gain = Complex64::from(1.0 / f64::from((4 << (2 * k)) - 1));
                row.push(row[k].plus(&row[k].minus(coarser).times(&gain)));
            }
            found.last = row[row.len() - 1].clone();
            found.error = above.last().map_or(f64::INFINITY, |before| found.share(&found.last.minus(before)));
            (above, steps) = (row, 2 * steps);
        }
        Ok(found)
    }
}

/// The last level, from the exact flows of i·u_t + Δu = 0 and of i·u_t + f(u) = 0 in turn.
fn strang(problem: &Continuum, initial: &Level, steps: usize) -> Result<Level> {
    let (intervals, theta) = (initial.side() - 1, problem.theta.to_f64());
    let (l, cosines) = (problem.duration() / steps as f64, CosineSolver::new(intervals, DOUBLE_BITS));
    let cis = |angle: f64| Complex64::new(libm::cos(angle), libm::sin(angle));
    let k = std::f64::consts::PI / problem.width();
    // Two transforms multiply by (J/2)².
    let scale = 4.0 / (intervals * intervals) as f64;
    let gains = Matrix::from_fn(intervals + 1, |p, q| cis(-l * k * k * (p * p + q * q) as f64) * scale);
    let turned = |u: &Level, time: f64| {
        let rate = |z: &Complex64| 1.0 - libm::pow(modulus(z), -2.0 * theta);
        u.map(|z| if *z == Complex64::ZERO { *z } else { z * cis(time * rate(z)) })
    };
    let mut u = turned(initial, l / 2.0);
    for step in 1..=steps {
        problem.interruption.check()?;
        let modes = cosines.modes(&u);
        let dispersed = cosines.modes(&Matrix::from_fn(u.side(), |p, q| modes[(p, q)] * gains[(p, q)]));
        u = turned(&dispersed, if step == steps { l / 2.0 } else { l });
    }
    Ok(u)
}
