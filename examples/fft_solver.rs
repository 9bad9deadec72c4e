//! The scheme on RustFFT, at O(J² log J) a step. The library gives it cases and judges it; the steps are its own.
//!
//!     cargo run --example fft_solver                          # the suite, in memory
//!     nls-oracle conform -- target/debug/examples/fft_solver  # the same through the protocol

use std::f64::consts::PI;
use std::path::PathBuf;

use nls_oracle::{Case, Complex64, Error, Matrix, Problem};
use rustfft::{Fft, FftPlanner};

type Level = Matrix<Complex64>;

/// h² times the five-point Laplacian, with the missing neighbours mirrored.
fn differences(u: &Level, j: usize, m: usize) -> Complex64 {
    let last = u.side() - 1;
    let [(left, right), (below, above)] = [j, m].map(|k| (k.abs_diff(1), last - last.abs_diff(k + 1)));
    u[(left, m)] + u[(right, m)] + u[(j, below)] + u[(j, above)] - 4.0 * u[(j, m)]
}

/// The cosine transform of each row, as the FFT of its even extension, with the result transposed.
fn transform_rows(u: &Level, fft: &dyn Fft<f64>) -> Level {
    let mut rows = Vec::with_capacity(u.side() * fft.len());
    for row in u.entries().chunks(u.side()) {
        rows.extend(row.iter().chain(row[1..row.len() - 1].iter().rev()));
    }
    fft.process(&mut rows);
    Matrix::from_fn(u.side(), |p, j| rows[j * fft.len() + p])
}

fn solve(case: &Case<impl Problem>) -> Result<Vec<Level>, Error> {
    let (h, l, theta, last) = (case.h(), case.l(), case.theta(), case.intervals());
    let (i, side, sigma) = (Complex64::I, last + 1, 2.0 * l / (h * h));
    let f = |&u: &Complex64| if u == Complex64::ZERO { u } else { u - u * libm::pow(u.norm_sqr(), -theta) };
    // The transform makes `differences` diagonal, and twice over it multiplies by 4J².
    let fft = FftPlanner::new().plan_fft_forward(2 * last);
    let transform = |u: &Level| transform_rows(&transform_rows(u, &*fft), &*fft);
    let sines = (0..side).map(|p| libm::sin(PI * p as f64 / (2 * last) as f64));
    let eigenvalues: Vec<f64> = sines.map(|sine| -4.0 * sine * sine).collect();

    let (mut levels, mut before) = (vec![case.initial()?], None);
    for (n, g) in case.sources()?.enumerate() {
        let (g, now, f_now) = (g?, &levels[n], levels[n].map(f));
        let (old, f_old) = before.unwrap_or_else(|| {
            let slope = |j, m| differences(now, j, m) / (h * h) + f_now[(j, m)] - g[(j, m)];
            let old = Matrix::from_fn(side, |j, m| now[(j, m)] - i * l * slope(j, m));
            (old.clone(), old.map(f))
        });
        let [alpha, beta, gamma] = case.weights(n).expect("each step with a source has weights");
        let right = transform(&Matrix::from_fn(side, |j, m| {
            i * old[(j, m)] - sigma * (beta * differences(now, j, m) + gamma * differences(&old, j, m))
                + l * (2.0 * g[(j, m)] - f_now[(j, m)] - f_old[(j, m)])
        }));
        let divisor = |p: usize, q: usize| i + sigma * alpha * (eigenvalues[p] + eigenvalues[q]);
        let solved = Matrix::from_fn(side, |p, q| right[(p, q)] / (divisor(p, q) * (4 * last * last) as f64));
        before = Some((now.clone(), f_now));
        levels.push(transform(&solved));
    }
    Ok(levels)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    if let Some(folder) = std::env::args_os().nth(1).map(PathBuf::from) {
        let levels = solve(&Case::open(&folder, &[])?)?;
        let parts = levels.iter().flat_map(Matrix::entries).flat_map(|z| [z.re, z.im]);
        return Ok(std::fs::write(
            folder.join("levels.bin"),
            parts.flat_map(f64::to_le_bytes).collect::<Vec<_>>(),
        )?);
    }
    for case in Case::suite() {
        let judgement = case.check(&solve(&case)?)?;
        judgement.assert_passed();
        println!("{:<18} worst ratio {:.2}", case.name(), judgement.worst_ratio());
    }
    Ok(())
}
