//! Small dense least squares, by modified Gram–Schmidt.

pub fn norm(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The columns of R in a QR factorisation.
fn triangular(mut columns: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let mut r = vec![vec![0.0; columns.len()]; columns.len()];
    for k in 0..columns.len() {
        let length = norm(&columns[k]);
        if length > 0.0 {
            let unit: Vec<f64> = columns[k].iter().map(|entry| entry / length).collect();
            for (column, r) in columns[k..].iter_mut().zip(&mut r[k..]) {
                r[k] = dot(&unit, column);
                column.iter_mut().zip(&unit).for_each(|(entry, unit)| *entry -= r[k] * unit);
            }
        }
    }
    r
}

/// The x that makes |`residual` + Σ xₖ·columnₖ| least, and that length.
///
/// `None` if a column lies within `noise` of the span of those before it.
pub fn solve(columns: &[Vec<f64>], residual: &[f64], noise: f64) -> Option<(Vec<f64>, f64)> {
    let count = columns.len();
    let r = triangular(columns.iter().cloned().chain([residual.to_vec()]).collect());
    let mut x = vec![0.0; count];
    for k in (0..count).rev() {
        let pivot = Some(r[k][k]).filter(|pivot| *pivot > noise)?;
        x[k] = -(r[count][k] + (k + 1..count).map(|later| r[later][k] * x[later]).sum::<f64>()) / pivot;
    }
    x.iter().all(|x| x.is_finite()).then(|| (x, r[count][count]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fits_a_line() {
        // y = 1 + 2t, plus (1, −1, −1, 1), which is orthogonal to both columns.
        let (x, left) =
            solve(&[vec![1.0; 4], vec![0.0, 1.0, 2.0, 3.0]], &[2.0, 2.0, 4.0, 8.0], 1e-9).unwrap();
        approx::assert_abs_diff_eq!(&[x[0], x[1], left][..], &[-1.0, -2.0, 2.0][..], epsilon = 1e-14);
    }

    #[test]
    fn refuses_dependent_columns() {
        assert_eq!(solve(&[vec![1.0, 0.0], vec![2.0, 1e-10]], &[1.0, 1.0], 1e-9), None);
        assert_eq!(solve(&[vec![0.0, 0.0]], &[1.0, 1.0], 0.0), None);
    }
}
