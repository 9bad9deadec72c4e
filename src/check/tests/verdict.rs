//! From residuals to the verdict, on grids so small that `make mutants` can run these hundreds of times.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use num_complex::Complex64;
use rug::Complex;

use super::{assert_size, lopsided};
use crate::case::{Progress, builtin_case, table_row};
use crate::check::Method;
use crate::check::arithmetic::Store;
use crate::check::candidate::Candidate;
use crate::check::residual::Equations;
use crate::check::rounding::Rounding;
use crate::check::scan::scan;
use crate::diagnose::Judgement;
use crate::formats::Resolution;
use crate::number::Magnitude;
use crate::{Case, Error, Matrix, Number, Problem};

type Levels = Vec<Matrix<Complex64>>;

const TINY: [&str; 2] = ["grid.intervals=2", "time.steps=4"];

fn tiny(setting: &str) -> Case<impl Problem + use<>> {
    lopsided(&[TINY[0], TINY[1], setting])
}

fn levels(case: &Case<impl Problem>) -> Levels {
    case.levels().unwrap().map(Result::unwrap).collect()
}

fn candidate<'a>(store: &'a dyn Store, held: &str, resolution: Resolution) -> Candidate<'a> {
    Candidate::new(store, held.parse().unwrap(), resolution)
}

fn equations<'a, P: Problem>(case: &'a Case<P>, candidate: Candidate<'a>) -> Equations<'a, P, Complex64> {
    Equations::new(case, candidate, Rounding::of(candidate.resolution, case.intervals()), 53).unwrap()
}

fn judge<N: Number>(
    case: &Case<impl Problem>,
    levels: &[Matrix<N>],
    held: &str,
    bits: u32,
    tolerance: Option<f64>,
) -> Result<Judgement, Error> {
    let candidate = candidate(&levels, held, Resolution::binary(bits));
    crate::diagnose::judge(case, candidate, "levels", tolerance, &())
}

fn rounded(levels: &Levels, bits: u32) -> Vec<Matrix<Complex>> {
    levels.iter().map(|level| level.map(|z| Complex::with_val(bits, (z.re, z.im)))).collect()
}

#[test]
fn each_node_is_measured_in_its_own_unit() {
    let case = table_row(4, 100, &["time.steps=2", "problem.theta=0.45"]).unwrap();
    let (levels, decimals) = (levels(&case), Resolution { absolute: Some(-40.0), ..Resolution::binary(53) });
    let store = &levels[..];
    let mut residual = equations(&case, candidate(&store, "0:2", decimals)).residual(2).unwrap();
    let sizes = |k: usize, node| Magnitude::from(levels[2 - k][node].norm_sqr().sqrt());
    let (zero, centre, scale) = ((0, 0), (2, 2), residual.scale);
    let [at_zero, at_centre] = [zero, centre].map(|node| scale.at(node, 4, &sizes).to_f64());
    assert!(at_zero > 1e6 * at_centre);
    for (ratios, worst) in [([5.0, 3.0], 5.0), ([2.0, 3.0], 3.0), ([2.0, f64::INFINITY], f64::INFINITY)] {
        residual.values = levels[0].map(|_| Complex64::ZERO);
        (residual.values[zero].re, residual.values[centre].im) = (ratios[0] * at_zero, ratios[1] * at_centre);
        assert_size(residual.ratio(), worst);
    }
}

#[test]
fn the_gathered_form_counts_its_larger_weight() {
    let unit = |settings: [&str; 2]| {
        let case = lopsided(&settings);
        let store: &[Matrix<Complex64>] = &[];
        let equations = equations(&case, candidate(&store, "0:12", Resolution::binary(53)));
        let old = super::LevelSize { norm: Magnitude::ONE, uncertainty: Magnitude::ZERO };
        let none = super::LevelSize { norm: Magnitude::ZERO, ..old };
        equations.scale(1, [none, none, old], Magnitude::ZERO).unit / Magnitude::from(f64::EPSILON)
    };
    // 8σ = 1, and f adds 2l.
    assert_size(unit(["scheme.weights=0.75,0,0.25", "scheme.matrices=derived"]), 1.25 + 1.0 / 32.0);
    assert_size(unit(["scheme.weights=0.75,0,0.25", "scheme.matrices=gathered"]), 1.75 + 1.0 / 32.0);
}

#[test]
fn each_reading_passes_at_both_precisions_and_fails_at_the_level_that_is_wrong() {
    for setting in ["scheme.start=taylor", "scheme.start=exact", "scheme.nonlinearity=split"] {
        let case = tiny(setting);
        let wide = case.levels_at(90).unwrap().map(Result::unwrap).collect::<Vec<_>>();
        assert!(judge(&case, &wide, "0:4", 90, None).unwrap().worst_ratio() < 2.0);
        assert!(judge(&case, &levels(&case), "0:4", 53, None).unwrap().passed());
        assert!(!judge(&case, &rounded(&levels(&case), 90), "0:4", 90, None).unwrap().passed());
        for wrong in [0, 1, 4] {
            let mut levels = levels(&case);
            levels[wrong][(1, 2)].re = f64::NAN;
            let judgement = judge(&case, &levels, "0:4", 53, None).unwrap();
            assert_eq!(
                (judgement.first_bad_level(), judgement.diagnosis()),
                (Some(wrong), vec!["not-finite"])
            );
        }
    }
}

#[test]
fn a_ratio_equal_to_the_tolerance_passes() {
    let case = tiny("scheme.start=taylor");
    let mut levels = levels(&case);
    levels[4][(1, 1)] += 1e-11;
    let failed = judge(&case, &levels, "0:4", 53, None).unwrap();
    let worst = failed.worst_ratio();
    assert_eq!((failed.tolerance(), failed.measurement.bad_levels().collect::<Vec<_>>()), (76.0, vec![4]));
    // The ratio of a failure is that of the high-precision check, and f64's differs by about 1.
    let [under, at] =
        [worst - 3.0, worst].map(|tolerance| judge(&case, &levels, "0:4", 53, Some(tolerance)).unwrap());
    assert!(!under.passed() && at.passed() && at.measurement.bad_levels().count() == 0);
    assert!(
        [0.0, -1.0, f64::NAN, f64::INFINITY].into_iter().all(|bad| judge(
            &case,
            &levels,
            "0:4",
            53,
            Some(bad)
        )
        .is_err())
    );
}

#[derive(Default)]
struct Count([AtomicU64; 2]);

impl Progress for Count {
    fn expect(&self, units: u64) {
        self.0[0].fetch_add(units, Relaxed);
    }

    fn advance(&self, units: u64) {
        self.0[1].fetch_add(units, Relaxed);
    }
}

#[test]
fn a_scan_reports_its_reach_its_coarseness_and_its_progress() {
    let case = tiny("time.step=1/4");
    let (levels, count) = (levels(&case), Count::default());
    let store = &levels[..];
    let equations = equations(&case, candidate(&store, "0:4", Resolution::binary(53)));
    let found = scan(&equations, 10.0, &count).unwrap();
    let residuals = || (0..=4).map(|level| equations.residual(level).unwrap());
    let reaches = residuals().map(|r| {
        r.scale.unit.to_f64() * (10.0 + r.ratio().to_f64()) / (r.scale.gain * r.levels[0].size.norm).to_f64()
    });
    let shares = residuals().skip(1).map(|r| 76.0 * r.scale.unit.to_f64() / r.scale.forcing.to_f64());
    assert_size(found.visible, reaches.fold(0.0, f64::max));
    assert_size(found.coarseness, shares.fold(1.0, f64::min));
    assert_eq!(count.0.map(AtomicU64::into_inner), [45, 45]);
}

#[test]
fn zero_data_pass_and_leave_nothing_unseen() {
    let case = builtin_case("constant-growth", &["problem.value=0", "time.steps=2"]).unwrap();
    let judgement = judge(&case, &levels(&case), "0:2", 53, None).unwrap();
    assert!(
        judgement.passed() && judgement.measurement.visible == Magnitude::ZERO && judgement.hidden.is_empty()
    );
}

#[test]
fn a_failure_of_f64_alone_is_not_confirmed() {
    let case =
        builtin_case("constant-growth", &["problem.value=1e60", "problem.theta=-1", "time.steps=2"]).unwrap();
    let wide = case.levels_at(53).unwrap().map(Result::unwrap).collect::<Vec<_>>();
    assert!(case.levels().unwrap().any(|level| level.is_err()));
    assert!(judge(&case, &wide, "0:2", 53, None).unwrap().passed());
}

#[test]
fn a_fault_that_f64_cannot_see_fails_in_a_wide_file() {
    let case = builtin_case("constant-growth", &["problem.value=1", "time.steps=2"]).unwrap();
    let mut wide = vec![Matrix::from_fn(2, |_, _| Complex::with_val(100, 1)); 3];
    wide[0][(0, 1)] += 1e-22;
    assert_eq!(judge(&case, &wide, "0:2", 100, None).unwrap().first_bad_level(), Some(0));
}

#[test]
fn the_method_follows_from_the_levels_that_are_held() {
    let case = tiny("scheme.start=taylor");
    for (held, numbers, method) in [
        ("1:3", &[1, 2, 3][..], Method::Residual),
        ("2:4", &[2, 3, 4], Method::Anchored),
        ("3:4", &[3, 4], Method::Trajectory),
        ("0:4:2", &[0, 2, 4], Method::Trajectory),
    ] {
        let mut some: Levels = numbers.iter().map(|&n| levels(&case)[n].clone()).collect();
        let judgement = judge(&case, &some, held, 53, None).unwrap();
        assert_eq!((judgement.passed(), judgement.measurement.method), (true, method), "{held}");
        assert!(judgement.measurement.ratios.iter().map(|ratio| &ratio.0).eq(numbers));
        // So short a run magnifies nothing, and a comparison is nearly as sharp as the residual, at 76ε of a few terms.
        assert!(judgement.measurement.visible < 2e-13.into(), "{held}");
        some[1][(0, 0)].re = f64::NAN;
        assert_eq!(judge(&case, &some, held, 53, None).unwrap().first_bad_level(), Some(numbers[1]));
    }
}

#[test]
fn a_pass_that_would_mean_nothing_is_refused_but_a_failure_stands() {
    let refusal = |result: Result<Judgement, Error>| result.unwrap_err().to_string();
    let case = tiny("scheme.start=taylor");
    let mut coarse = rounded(&levels(&case), 11);
    let cause = refusal(judge(&case, &coarse, "0:4", 11, None));
    let share: f64 = cause.split_once("may hide ").unwrap().1.split_once('%').unwrap().0.parse().unwrap();
    // 1.5 roundings of 2⁻¹⁰ in terms of about 2, against f and g of about 1/12.
    assert!((2.0..6.0).contains(&share), "{cause}");
    assert!(refusal(judge(&case, &rounded(&levels(&case), 4), "0:4", 4, None)).contains("may hide all of"));
    coarse[2][(0, 0)] += f64::NAN;
    assert_eq!(judge(&case, &coarse, "0:4", 11, None).unwrap().first_bad_level(), Some(2));

    // Explicit steps this long magnify rounding in a constant past its size.
    let settings = ["scheme.weights=0,1,0", "grid.upper=-6.283", "time.steps=4", "problem.theta=0"];
    let unstable = builtin_case("constant-growth", &settings).unwrap();
    let mut last = levels(&unstable).split_off(3);
    assert!(refusal(judge(&unstable, &last, "3:4", 53, None)).contains("with levels missing"));
    last[1][(0, 0)].re = f64::NAN;
    assert!(!judge(&unstable, &last, "3:4", 53, None).unwrap().passed());
}

#[test]
fn a_coarse_file_says_what_it_may_hide() {
    // Steps this short leave f at one level within f32's rounding of f at the next.
    let case = table_row(2, 1000, &["time.steps=3", "problem.kind=constant", "problem.value=2"]).unwrap();
    let judgement = judge(&case, &rounded(&levels(&case), 24), "0:3", 24, None).unwrap();
    assert!(judgement.passed() && judgement.hidden.contains(&"f-not-averaged"), "{judgement}");
}

#[test]
fn a_single_precision_solver_gets_its_tolerance_only_in_a_single_precision_file() {
    let case = lopsided(&["time.steps=6"]);
    let mut noisy = levels(&case);
    for (n, level) in noisy.iter_mut().enumerate().skip(1) {
        let noise = crate::number::random_matrix::<Complex64>(5, n as u64, 53);
        *level = level.minus(&noise.map(|z| z * 4e-7));
    }
    let single = rounded(&noisy, 24);
    assert_eq!(
        judge(&case, &single, "0:6", 24, None).map(|found| (found.passed(), found.tolerance())),
        Ok((true, 84.0))
    );
    let widened = single.iter().map(|level| level.map(crate::number::nearest)).collect::<Levels>();
    assert_eq!(judge(&case, &widened, "0:6", 53, None).unwrap().diagnosis(), ["single-precision"]);
    assert_eq!(
        judge(&case, &noisy, "0:6", 53, None).unwrap().diagnosis(),
        ["unexplained"],
        "these are no f32 numbers"
    );
    assert_eq!(judge(&case, &single, "0:6", 24, Some(1.5)).unwrap().tolerance(), 1.5);
    assert_eq!(judge(&case, &rounded(&noisy, 30), "0:6", 30, None).unwrap().tolerance(), 1.5);
    let mut broken = single;
    broken[3][(0, 0)] += f64::NAN;
    assert_eq!(judge(&case, &broken, "0:6", 24, None).unwrap().tolerance(), 1.5);
}
