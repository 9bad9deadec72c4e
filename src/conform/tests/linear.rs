//! Ways to solve shift·X + s(Dₓ X + X Dᵧᵀ) = R, for the solver with faults.

use num_complex::Complex64;

use crate::conform::suite_case::Level;
use crate::number::Matrix;

/// The second differences along x and along y.
pub struct Differences(pub [Matrix<f64>; 2]);

impl Differences {
    pub fn of(&self, u: &Level) -> Level {
        let [x, y] = &self.0;
        Matrix::from_fn(u.side(), |j, m| {
            (0..u.side()).map(|k| x[(j, k)] * u[(k, m)] + y[(m, k)] * u[(j, k)]).sum()
        })
    }

    /// Gaussian elimination with partial pivoting. A row ends at its last nonzero entry, which keeps a band cheap.
    pub fn eliminate(&self, shift: Complex64, s: f64, right: &Level) -> Level {
        let ([x, y], side) = (&self.0, right.side());
        let row = |(j, m): (usize, usize)| {
            let along = |k: usize| [(k * side + m, x[(j, k)]), (j * side + k, y[(m, k)])];
            let terms: Vec<_> = (0..side).flat_map(along).filter(|(_, entry)| *entry != 0.0).collect();
            let mut row = vec![Complex64::ZERO; terms.iter().map(|(at, _)| at + 1).max().unwrap()];
            terms.iter().for_each(|&(at, entry)| row[at] += s * entry);
            row[j * side + m] += shift;
            (terms.iter().map(|(at, _)| *at).min().unwrap(), row, right[(j, m)])
        };
        let mut rows: Vec<_> = right.nodes().map(row).collect();
        for k in 0..rows.len() {
            let below: Vec<_> = (k..rows.len()).filter(|&r| rows[r].0 <= k).collect();
            let size = |r: usize| rows[r].1[k].l1_norm();
            let best = below.iter().copied().max_by(|&a, &b| size(a).total_cmp(&size(b))).unwrap();
            rows.swap(k, best);
            let (_, pivot, value) = rows[k].clone();
            for (_, row, target) in rows[k + 1..].iter_mut().filter(|row| row.0 <= k) {
                let factor = row[k] / pivot[k];
                row.resize(row.len().max(pivot.len()), Complex64::ZERO);
                (k..pivot.len()).for_each(|at| row[at] -= factor * pivot[at]);
                *target -= factor * value;
            }
        }
        let mut found = vec![Complex64::ZERO; rows.len()];
        for (k, (_, row, value)) in rows.iter().enumerate().rev() {
            found[k] = (value - (k + 1..row.len()).map(|at| row[at] * found[at]).sum::<Complex64>()) / row[k];
        }
        Matrix::from_entries(found).unwrap()
    }

    /// Jacobi's iteration, for `sweeps` sweeps or until no value changes by more than `enough`.
    pub fn iterate(&self, s: f64, right: &Level, sweeps: usize, enough: f64) -> Level {
        let mut x = right.map(|_| Complex64::ZERO);
        for _ in 0..sweeps {
            let dx = self.of(&x);
            let residual = |node| right[node] - Complex64::I * x[node] - s * dx[node];
            let change = Matrix::from_fn(x.side(), |j, m| residual((j, m)) / (Complex64::I - 4.0 * s));
            x = Matrix::from_fn(x.side(), |j, m| x[(j, m)] + change[(j, m)]);
            if change.entries().iter().all(|z| z.l1_norm() <= enough) {
                break;
            }
        }
        x
    }

    /// One axis after the other, as (i + sDₓ)(i + sDᵧ)/i, which is off by a term in s².
    pub fn alternate(&self, s: f64, right: &Level) -> Level {
        let [x, y] = self.0.clone();
        let half = Self([x.clone(), x.map(|_| 0.0)]).eliminate(Complex64::I, s, right);
        Self([x.map(|_| 0.0), y]).eliminate(Complex64::I, s, &half).map(|z| z * Complex64::I)
    }
}
