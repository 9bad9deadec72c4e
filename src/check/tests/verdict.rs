//! From residuals to the verdict, on grids so small that `make mutants` can run these hundreds of times.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use num_complex::Complex64;
use rug::Complex;

use super::lopsided;
use crate::case::Progress;
use crate::check::{Candidate, CheckOptions, Method};
use crate::diagnose::{Judgement, Review};
use crate::formats::Resolution;
use crate::number::{Field, Magnitude, random_matrix};
use crate::{Case, Error, Matrix, Number, Problem};

type Levels = Vec<Matrix<Complex64>>;

const TINY: [&str; 2] = ["grid.intervals=2", "time.steps=4"];

fn tiny(setting: &str) -> Case<impl Problem + use<>> {
    lopsided(&[TINY[0], TINY[1], setting])
}

fn levels(case: &Case<impl Problem>) -> Levels {
    case.levels().unwrap().map(Result::unwrap).collect()
}

fn judge<N: Number>(
    case: &Case<impl Problem>,
    levels: &[Matrix<N>],
    held: &str,
    bits: u32,
    tolerance: Option<f64>,
) -> Result<Judgement, Error> {
    let candidate =
        Candidate { store: &levels, selection: held.parse().unwrap(), resolution: Resolution::binary(bits) };
    let review = Review {
        case,
        candidate,
        options: CheckOptions { tolerance, ..CheckOptions::default() },
        name: "levels",
    };
    review.concluded(review.of(candidate.verdict(case, review.options, &())?)?)
}

fn rounded(levels: &Levels, bits: u32) -> Vec<Matrix<Complex>> {
    levels.iter().map(|level| level.map(|z| Complex::with_val(bits, (z.re, z.im)))).collect()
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
    assert_eq!((failed.tolerance(), failed.verdict.bad_levels().collect::<Vec<_>>()), (76.0, vec![4]));
    // The ratio of a failure is that of the high-precision check, and f64's differs by about 1.
    let [under, at] =
        [worst - 3.0, worst].map(|tolerance| judge(&case, &levels, "0:4", 53, Some(tolerance)).unwrap());
    assert!(!under.passed() && at.passed() && at.verdict.bad_levels().count() == 0);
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
fn progress_counts_the_nodes_of_each_level_and_of_a_reference_run() {
    let case = tiny("time.step=1/4");
    for (first, units) in [(0, 45), (3, 18 + 45)] {
        let (store, count) = (levels(&case).split_off(first), Count::default());
        let selection = format!("{first}:4").parse().unwrap();
        let candidate = Candidate { store: &store, selection, resolution: Resolution::binary(53) };
        assert!(candidate.verdict(&case, CheckOptions::default(), &count).unwrap().passed());
        assert_eq!(count.0.map(AtomicU64::into_inner), [units; 2]);
    }
}

#[test]
fn zeros_pass_only_for_zero_data() {
    let case = |value| Case::open("constant-growth", &[value, "time.steps=4"]).unwrap();
    let zeros = levels(&case("problem.value=0"));
    for (held, first) in [("0:4", 0), ("4:4", 4)] {
        let judgement = judge(&case("problem.value=0"), &zeros[first..], held, 53, None).unwrap();
        assert!(judgement.passed() && judgement.verdict.visible == Magnitude::ZERO);
    }
    let window =
        case("problem.value=1").check_with(&zeros[2..], CheckOptions::default().levels(2..=4, 1).local());
    assert!(window.unwrap_err().to_string().contains("may hide all of"));
}

#[test]
fn a_failure_of_f64_alone_is_not_confirmed() {
    let case =
        Case::open("constant-growth", &["problem.value=1e60", "problem.theta=-1", "time.steps=2"]).unwrap();
    let wide = case.levels_at(53).unwrap().map(Result::unwrap).collect::<Vec<_>>();
    assert!(case.levels().unwrap().any(|level| level.is_err()));
    assert!(judge(&case, &wide, "0:2", 53, None).unwrap().passed());
}

#[test]
fn a_fault_that_f64_cannot_see_fails_in_a_wide_file() {
    let case = Case::open("constant-growth", &["problem.value=1", "time.steps=2"]).unwrap();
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
        assert_eq!((judgement.passed(), judgement.verdict.method), (true, method), "{held}");
        assert!(judgement.verdict.ratios.iter().map(|ratio| &ratio.level).eq(numbers));
        // So short a run magnifies nothing, and a comparison is nearly as sharp as the residual, at 76ε of a few terms.
        assert!(judgement.verdict.visible < 2e-13.into(), "{held}");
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
    let unstable = Case::open("constant-growth", &settings).unwrap();
    let mut last = levels(&unstable).split_off(3);
    assert!(refusal(judge(&unstable, &last, "3:4", 53, None)).contains("with levels missing"));
    last[1][(0, 0)].re = f64::NAN;
    assert!(!judge(&unstable, &last, "3:4", 53, None).unwrap().passed());
}

#[test]
fn a_coarse_file_says_what_it_may_hide() {
    // Steps this short leave f at one level within f32's rounding of f at the next.
    let case = Case::open(
        "table1-j10",
        &["grid.intervals=2", "time.step=1/1000", "time.steps=3", "problem.kind=constant", "problem.value=2"],
    )
    .unwrap();
    let judgement = judge(&case, &rounded(&levels(&case), 24), "0:3", 24, None).unwrap();
    assert!(judgement.passed() && judgement.hidden.by_precision().contains(&"f-not-averaged"), "{judgement}");
}

#[test]
fn a_single_precision_solver_gets_its_tolerance_only_in_a_single_precision_file() {
    let case = lopsided(&["time.steps=6"]);
    let mut noisy = levels(&case);
    for (n, level) in noisy.iter_mut().enumerate().skip(1) {
        let noise = random_matrix::<Complex64>(5, n as u64, 53);
        *level = level.minus(&noise.map(|z| z * 4e-7));
    }
    let single = rounded(&noisy, 24);
    assert_eq!(
        judge(&case, &single, "0:6", 24, None).map(|found| (found.passed(), found.tolerance())),
        Ok((true, 84.0))
    );
    let widened = single.iter().map(|level| level.map(Field::to_double)).collect::<Levels>();
    assert_eq!(judge(&case, &widened, "0:6", 53, None).unwrap().diagnosis(), ["single-precision"]);
    assert_eq!(
        judge(&case, &noisy, "0:6", 53, None).unwrap().diagnosis(),
        ["unexplained"],
        "these are no f32 numbers"
    );
    assert_eq!(judge(&case, &single, "0:6", 24, Some(1.5)).unwrap().tolerance(), 1.5);
    assert_eq!(judge(&case, &rounded(&noisy, 30), "0:6", 30, None).unwrap().tolerance(), 1.5);
    for wrong in [f64::NAN, 2e-5] {
        let mut broken = single.clone();
        broken[3][(2, 1)] += wrong;
        let judgement = judge(&case, &broken, "0:6", 24, None).unwrap();
        assert_eq!((judgement.first_bad_level(), judgement.tolerance()), (Some(3), 1.5));
    }

    // With levels missing, only a residual can vouch for single precision.
    assert_eq!(judge(&case, &single[2..], "2:6", 24, None).map(|found| found.passed()), Ok(true));
    let refusal = judge(&case, &single[6..], "6:6", 24, None).unwrap_err().to_string();
    assert!(refusal.contains("solver in single precision"), "{refusal}");
    assert_eq!(judge(&case, &single[6..], "6:6", 24, Some(1.5)).map(|found| found.passed()), Ok(false));
    let mut last = rounded(&levels(&case), 24).split_off(6);
    last[0][(2, 1)] += 5e-6;
    assert_eq!(judge(&case, &last, "6:6", 24, None).map(|found| found.passed()), Ok(false));
}

#[test]
fn the_reach_of_a_single_precision_file_holds_at_every_level() {
    for grid in ["grid.intervals=1", "grid.intervals=2", "grid.intervals=4"] {
        let case = lopsided(&[grid, "time.steps=4"]);
        let single = rounded(&levels(&case), 24);
        let reach = judge(&case, &single, "0:4", 24, None).unwrap().verdict.visible.to_f64();
        assert_eq!(reach < 5e-6, case.intervals() > 1, "{grid}: {reach}");
        for wrong in 0..=4 {
            let mut levels = single.clone();
            levels[wrong][(1, 1)] += single[wrong].max_norm() * reach * 1.1;
            assert_eq!(
                judge(&case, &levels, "0:4", 24, None).unwrap().first_bad_level(),
                Some(wrong),
                "{grid}"
            );
        }
    }
}

#[test]
fn a_fault_withdraws_a_pass_that_looked_like_noise() {
    // On rough data a small fault is rough too.
    let [case, other] = ["problem.theta=0.3", "problem.theta=0.30004"]
        .map(|theta| lopsided(&[theta, "time.step=1/4", "grid.upper=9"]));
    let single = rounded(&levels(&other), 24);
    let candidate =
        Candidate { store: &single, selection: "0:12".parse().unwrap(), resolution: Resolution::binary(24) };
    assert!(candidate.verdict(&case, CheckOptions::default(), &()).unwrap().passed());
    assert_eq!(case.check(&single).unwrap().diagnosis(), ["wrong-coefficient"]);
    let mut monitor = case.monitor();
    assert!(!single.iter().enumerate().all(|(n, level)| monitor.check(n, level).unwrap()));
}

#[test]
fn one_step_that_may_be_far_off_is_enough_for_a_refusal() {
    let case = tiny("time.step=1/4");
    for (error, is_refused) in [(5e-3, false), (2e-2, true)] {
        let mut levels = levels(&case);
        levels[4] = levels[4].map(|z| z * (1.0 + error));
        let result = judge(&case, &levels, "0:4", 53, Some(1e16));
        assert_eq!(
            result.as_ref().is_err_and(|error| error.to_string().contains("may be off by")),
            is_refused,
            "{result:?}"
        );
    }
}
