//! Levels with gaps and levels in single precision, up to the verdict and with no diagnosis.

use num_complex::Complex64;
use rug::Complex;

use super::{Lopsided, assert_size, lopsided};
use crate::case::SolverKind;
use crate::check::perturbation::PerturbedRuns;
use crate::check::residual::Equations;
use crate::check::rounding::{LevelSize, Rounding};
use crate::check::{Candidate, CheckOptions, Refusal, Store, Verdict};
use crate::formats::Resolution;
use crate::number::{Magnitude, Measured, random_matrix};
use crate::{Case, Matrix, Problem};

fn verdict(case: &Case<impl Problem>, store: &dyn Store, held: &str, resolution: Resolution) -> Verdict {
    let candidate = Candidate { store, selection: held.parse().unwrap(), resolution };
    candidate.verdict(case, CheckOptions::default(), &()).unwrap()
}

/// The levels with noise of this many roundings of f32 on all but the first.
fn noisy(case: &Case<Lopsided>, roundings: f64) -> Vec<Matrix<Complex64>> {
    let noise = |n: usize| {
        let size = roundings * f64::from(f32::EPSILON) * n.min(1) as f64;
        random_matrix::<Complex64>(case.intervals() + 1, n as u64, 53).map(|z| z * size)
    };
    case.levels().unwrap().enumerate().map(|(n, level)| level.unwrap().plus(&noise(n))).collect()
}

#[test]
fn a_level_with_no_equation_may_be_off_by_what_perturbed_runs_stray() {
    let case = lopsided(&["grid.intervals=2", "time.steps=2"]);
    let resolution = Resolution { absolute: Some(-47.0), ..Resolution::binary(53) };
    let rounding = Rounding::of(resolution, 2);
    let unstored = Rounding { place: Magnitude::ZERO, ..rounding };
    let equations = Equations::<Complex>::new(&case, unstored, 128, SolverKind::Engine).unwrap();
    let exact: Vec<_> = case.levels_at(128).unwrap().map(Result::unwrap).collect();
    let norm = |n: isize| Measured::norm(&exact[n.max(0) as usize]);
    let size = |n| LevelSize { norm: norm(n), uncertainty: Magnitude::ZERO };
    let step = |n: isize| equations.scale(n as usize, [n + 1, n, n - 1].map(size), Magnitude::ZERO).unit;
    let noises = [equations.model.data_unit(0, norm(0)), step(0), step(1)].map(|unit| unit * (76.0 / 32.0));
    let mut runs =
        PerturbedRuns::new(&case, rounding.epsilon * (76.0 / 32.0), noises[0], |case| case.levels()).unwrap();
    noises.into_iter().for_each(|noise| runs.advance(noise).unwrap());
    let strayed = runs.spread(&exact[2]) + noises[0] + noises[1] + noises[2];
    let allowed = strayed * 8.0 + rounding.epsilon * norm(2) * 1.5 + rounding.place;

    let mut last = exact[2..].to_vec();
    last[0][(1, 1)] += allowed.to_f64() / 2.0;
    let found = verdict(&case, &last, "2:2", resolution);
    assert_size(found.worst_ratio().into(), 38.0);
    assert_size(found.visible, (allowed * 1.5 / norm(2)).to_f64());
}

#[test]
fn gaps_keep_their_stride_their_precision_and_the_first_failure() {
    let case = lopsided(&["grid.intervals=2", "time.steps=4"]);
    let wide: Vec<_> = case.levels_at(90).unwrap().step_by(2).map(Result::unwrap).collect();
    let found = verdict(&case, &wide, "0:4:2", Resolution::binary(90));
    assert!(found.passed() && found.visible < 1e-23.into());
    assert_eq!(found.selection.to_string(), "0:4:2");
    for (held, first) in [("2:4", 2), ("3:4", 3)] {
        let wrong = noisy(&case, 1.0).split_off(first);
        assert_eq!(verdict(&case, &wrong, held, Resolution::binary(53)).failure.unwrap().ratio.level, first);
    }
    let large = Case::open("constant-growth", &["problem.value=1e20", "time.steps=2"]).unwrap();
    let last: Vec<_> = large.levels().unwrap().skip(2).map(Result::unwrap).collect();
    assert!(verdict(&large, &last, "2:2", Resolution::binary(53)).passed());
    #[cfg(feature = "cli")]
    assert_size(crate::check::reference_seconds(9, "3:7".parse().unwrap()).into(), 8e-6 * 400.0);
}

#[test]
fn only_a_residual_earns_the_tolerance_of_single_precision() {
    let (case, single) = (lopsided(&["time.steps=4"]), Resolution::binary(24));
    let clean = verdict(&case, &noisy(&case, 0.0), "0:4", single);
    assert!(clean.passed() && clean.tolerance == 1.5);
    let levels = noisy(&case, 8.0);
    let whole = verdict(&case, &levels, "0:4", single);
    assert!(whole.passed() && whole.tolerance == 84.0 && whole.worst_ratio() > 1.5, "{whole:?}");
    let window = verdict(&case, &levels[2..].to_vec(), "2:4", single);
    assert!(window.passed() && window.tolerance == 84.0);
    let mut last = levels[4..].to_vec();
    assert_eq!(verdict(&case, &last, "4:4", single).refusal(), Some(Refusal::MaybeSingle));

    // One wrong value is no noise, alone or among other levels.
    let mut levels = noisy(&case, 0.0);
    levels[4][(2, 2)] += 5e-6;
    last = levels[4..].to_vec();
    for found in [verdict(&case, &levels, "0:4", single), verdict(&case, &last, "4:4", single)] {
        assert!(found.failure.is_some() && found.refusal().is_none());
    }
}

#[test]
fn in_single_precision_the_reach_is_what_one_value_could_earn() {
    let reach = |intervals: &str, error: f64| {
        let case = lopsided(&[intervals, "time.steps=1"]);
        let mut levels = noisy(&case, 0.0);
        let rounding = levels[0].largest() * f64::from(f32::EPSILON);
        levels[0][(1, 1)] += error * rounding;
        let found = verdict(&case, &levels[..1].to_vec(), "0:0", Resolution::binary(24));
        (found.visible.to_f64() / f64::from(f32::EPSILON), found.worst_ratio() / error)
    };
    let (found, per_unit) = reach("grid.intervals=2", 0.5);
    approx::assert_relative_eq!(found, 5.5, max_relative = 1e-6);
    approx::assert_relative_eq!(reach("grid.intervals=1", 1.0).0, 72.0 / per_unit + 1.0, max_relative = 1e-6);
}

#[test]
fn a_step_that_may_be_far_off_makes_the_verdict_coarse() {
    for (bits, is_coarse) in [(53, false), (24, true)] {
        let case = lopsided(&["grid.intervals=2", "time.steps=1"]);
        let levels = noisy(&case, if is_coarse { 1e6 } else { 0.0 });
        assert_eq!(verdict(&case, &levels, "0:1", Resolution::binary(bits)).is_coarse(), is_coarse);
    }
}
