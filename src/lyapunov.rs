//! The Lyapunov operator L_W(X) = WX + XWᵀ, for any square W.

use rug::Float;

use crate::error::Error;
use crate::limits;
use crate::number::{Field, Matrix};
use crate::spec;

/// L_W(X) = WX + XWᵀ; an error if X has another size than W.
///
/// ```
/// use nls_oracle::{Complex64, Matrix, lyapunov};
///
/// let w = Matrix::from_fn(2, |j, m| Complex64::new(if j == m { 1.5 } else { 0.0 }, 0.0));
/// let x = Matrix::from_fn(2, |j, m| Complex64::new(j as f64, m as f64));
/// assert_eq!(lyapunov::apply(&w, &x)?, x.map(|entry| entry * 3.0));
/// # Ok::<(), nls_oracle::Error>(())
/// ```
pub fn apply<N: Field>(w: &Matrix<N>, x: &Matrix<N>) -> Result<Matrix<N>, Error> {
    require_same_side(w, x)?;
    Ok(spec::lyapunov(w, x))
}

fn require_same_side<N>(w: &Matrix<N>, x: &Matrix<N>) -> Result<(), Error> {
    let cause = || format!("W has side {} and its operand has side {}", w.side(), x.side());
    if w.side() == x.side() { Ok(()) } else { Err(Error::input("Lyapunov operator", cause())) }
}

/// The X with WX + XWᵀ = `right`, by elimination with partial pivoting, for W of side up to 48.
///
/// Success means that no pivot was lost in rounding; otherwise the error is [`Error::Singular`].
///
/// ```
/// use nls_oracle::{Complex64, Error, Matrix, lyapunov};
///
/// let diagonal = |d: [f64; 2]| Matrix::from_fn(2, |j, m| Complex64::from(if j == m { d[j] } else { 0.0 }));
/// assert_eq!(lyapunov::solve(&diagonal([1.0, 2.0]), &diagonal([2.0, 2.0]))?, diagonal([1.0, 0.5]));
/// // Two eigenvalues of W sum to zero.
/// assert_eq!(lyapunov::solve(&diagonal([1.0, -1.0]), &diagonal([2.0, 2.0])), Err(Error::Singular));
/// # Ok::<(), Error>(())
/// ```
pub fn solve<N: Field>(w: &Matrix<N>, right: &Matrix<N>) -> Result<Matrix<N>, Error> {
    require_same_side(w, right)?;
    let refuse = |cause: String| Err(Error::input("Lyapunov operator", cause));
    if w.side() > limits::ELIMINATION_SIDE {
        return refuse(format!("W has side {}; the limit is {}", w.side(), limits::ELIMINATION_SIDE));
    }
    if !w.entries().iter().chain(right.entries()).all(|z| z.modulus().is_finite()) {
        return refuse("an entry is infinite or NaN".into());
    }
    Matrix::from_entries(eliminate(kronecker(w), right.entries().to_vec())?)
}

/// The matrix of L_W on the entries of X, taken row by row.
pub(crate) fn kronecker<N: Field>(w: &Matrix<N>) -> Matrix<N> {
    let side = w.side();
    Matrix::from_fn(side * side, |row, column| {
        let (j, m, k, n) = (row / side, row % side, column / side, column % side);
        match (j == k, m == n) {
            (true, true) => w[(j, k)].clone() + &w[(m, n)],
            (false, true) => w[(j, k)].clone(),
            (true, false) => w[(m, n)].clone(),
            (false, false) => w[(0, 0)].clone() - &w[(0, 0)],
        }
    })
}

/// The x with `system`·x = `right`, by partial pivoting.
pub(crate) fn eliminate<N: Field>(mut system: Matrix<N>, mut right: Vec<N>) -> Result<Vec<N>, Error> {
    let size = system.side();
    // A pivot under 4·size·ε times the largest entry could be rounding alone.
    let noise = match system.entries().first().and_then(N::precision) {
        Some(bits) => (system.max_norm() * (4 * size)) >> (bits - 1),
        None => Float::new(64),
    };
    for k in 0..size {
        let candidates = (k..size).map(|row| (system[(row, k)].modulus(), row));
        let Some((_, pivot)) =
            candidates.filter(|(size, _)| *size > noise).max_by(|a, b| a.0.total_cmp(&b.0))
        else {
            return Err(Error::Singular);
        };
        (k..size).for_each(|column| system.entries_mut().swap(k * size + column, pivot * size + column));
        right.swap(k, pivot);
        let inverse = system[(k, k)].inverse();
        let columns: Vec<usize> = (k + 1..size).filter(|&column| !system[(k, column)].is_zero()).collect();
        for row in k + 1..size {
            if system[(row, k)].is_zero() {
                continue;
            }
            let factor = -(system[(row, k)].clone() * &inverse);
            for &column in &columns {
                system[(row, column)] = factor.clone() * &system[(k, column)] + &system[(row, column)];
            }
            right[row] = factor * &right[k] + &right[row];
        }
    }
    for k in (0..size).rev() {
        let rest = (k + 1..size).fold(right[k].clone(), |sum, n| sum - &(system[(k, n)].clone() * &right[n]));
        right[k] = rest * &system[(k, k)].inverse();
    }
    Ok(right)
}
