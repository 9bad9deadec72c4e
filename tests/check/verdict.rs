//! What passes, what fails and what is refused, through the library.

use nls_oracle::rug::Complex;
use nls_oracle::{Case, CheckOptions, Complex64, Matrix};

fn table(settings: &[&str]) -> Case {
    Case::open("table1-j10", &[&["time.steps=20"], settings].concat()).unwrap()
}

fn unforced(kind: &str) -> Case {
    let head = "format = 1\n[grid]\nlower = 0\nupper = 1\nintervals = 4\n[time]\nstep = 0.01\nsteps = 9\n";
    Case::from_toml(&format!("{head}[problem]\n{kind}")).unwrap()
}

fn levels(case: &Case) -> Vec<Matrix<Complex64>> {
    case.levels().unwrap().map(Result::unwrap).collect()
}

fn wide_levels(case: &Case, bits: u32) -> Vec<Matrix<Complex>> {
    case.levels_at(bits).unwrap().map(Result::unwrap).collect()
}

fn held(range: std::ops::RangeInclusive<usize>, stride: usize) -> CheckOptions {
    CheckOptions::default().levels(range, stride)
}

#[test]
fn every_reading_passes_its_own_levels_and_fails_the_default() {
    let default = levels(&table(&[]));
    for matrices in ["derived", "printed", "gathered"] {
        for nonlinearity in ["averaged", "centred", "split"] {
            for (source, start) in [("current", "exact"), ("averaged", "taylor"), ("current", "analytic")] {
                let keys = [
                    ("matrices", matrices),
                    ("nonlinearity", nonlinearity),
                    ("source", source),
                    ("start", start),
                ];
                let settings = keys.map(|(key, value)| format!("scheme.{key}={value}"));
                let case = table(&settings.each_ref().map(String::as_str));
                case.check(&levels(&case)).unwrap().assert_passed();
                if matrices == "derived" {
                    case.check(&wide_levels(&case, 100)).unwrap().assert_passed();
                    assert_eq!(case.check(&default).unwrap().first_bad_level(), Some(1));
                }
            }
        }
    }
}

#[test]
fn extreme_data_pass() {
    for value in ["0", "1", "1e-30", "1e-300", "1e150"] {
        for theta in ["0", "0.25", "0.49"] {
            let case = unforced(&format!("kind = \"constant\"\nvalue = {value}\ntheta = {theta}"));
            case.check(&levels(&case)).unwrap().assert_passed();
        }
    }
}

#[test]
fn a_failure_of_f64_alone_is_not_confirmed() {
    // The cubic term takes these levels far past the range of f64.
    let case = unforced("kind = \"constant\"\nvalue = 1e30\ntheta = -1");
    assert!(case.levels().unwrap().any(|level| level.is_err()));
    case.check(&wide_levels(&case, 53)).unwrap().assert_passed();
}

#[test]
fn the_reach_that_a_pass_states_is_sharp() {
    let (case, good) = (table(&[]), levels(&table(&[])));
    let report = case.check(&good).unwrap().to_string();
    let reach: f64 = report.split("off by ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    for level in [0, 1, 7, 20] {
        let first_bad = |error: f64| {
            let mut levels = good.clone();
            levels[level][(4, 6)] += error;
            case.check(&levels).unwrap().first_bad_level()
        };
        // The reach is printed to two digits, and the levels have max norm 1 to within 1%.
        assert_eq!((first_bad(1.05 * reach), first_bad(reach / 4.0)), (Some(level), None));
    }
}

#[test]
fn the_tolerance_is_the_line_between_pass_and_fail() {
    let (case, mut levels) = (table(&[]), levels(&table(&[])));
    levels[20][(5, 5)] += 1e-10;
    let worst = case.check(&levels).unwrap().worst_ratio();
    // The unit is ε times about 2.2, and the error shows times |i − 4σα|, which is about 1.
    assert!((1.9e5..2.2e5).contains(&worst), "{worst}");
    let under = |tolerance: f64| case.check_with(&levels, CheckOptions::default().tolerance(tolerance));
    assert!(under(worst * 1.001).unwrap().passed() && !under(worst * 0.999).unwrap().passed());
    assert_eq!(under(7.0).unwrap().tolerance(), 7.0);
    assert!([0.0, -1.0, f64::NAN, f64::INFINITY].into_iter().all(|tolerance| under(tolerance).is_err()));
}

#[test]
fn nan_and_infinity_fail_under_any_tolerance() {
    for (level, value) in [(0, f64::NAN), (1, f64::INFINITY), (9, f64::NAN), (20, f64::NEG_INFINITY)] {
        let mut levels = levels(&table(&[]));
        levels[level][(3, 10)].im = value;
        let judgement = table(&[]).check_with(&levels, CheckOptions::default().tolerance(f64::MAX)).unwrap();
        assert_eq!((judgement.first_bad_level(), judgement.diagnosis()), (Some(level), vec!["not-finite"]));
        assert!(judgement.to_string().contains("node (3, 10)"), "{judgement}");
    }
}

#[test]
fn runs_without_a_residual_fail_at_level_0() {
    let case = unforced("kind = \"mode\"\nwave = [1, 2]\ntheta = 0.25");
    let times =
        |factor: Complex64| levels(&case).iter().map(|level| level.map(|z| z * factor)).collect::<Vec<_>>();
    assert_eq!(case.check(&times(Complex64::ZERO)).unwrap().first_bad_level(), Some(0));
    let rotated = case.check(&times(Complex64::new(0.0, -1.0))).unwrap();
    assert_eq!((rotated.first_bad_level(), rotated.diagnosis()), (Some(0), vec!["initial-data"]));
    assert!(rotated.to_string().contains("times 0 - 1i. The rest"), "{rotated}");
    // Nor do they pass by leaving level 0 out.
    for first in [1, 4] {
        let judgement = case.check_with(&times(Complex64::I)[first..], held(first..=9, 1)).unwrap();
        assert_eq!(judgement.first_bad_level(), Some(first));
    }
}

#[test]
fn wide_levels_are_checked_at_their_precision() {
    let (case, mut wide) = (table(&[]), wide_levels(&table(&[]), 2000));
    case.check(&wide).unwrap().assert_passed();
    wide[6][(2, 3)] += Complex::with_val(64, 1) >> 1980;
    let judgement = case.check(&wide).unwrap();
    assert!(judgement.to_string().starts_with("FAIL: first bad level 6, node (2, 3)"), "{judgement}");
    assert_eq!(judgement.diagnosis(), ["unexplained"]);

    let widened = |level: &Matrix<Complex64>| level.map(|z| Complex::with_val(200, (z.re, z.im)));
    let padded: Vec<_> = levels(&case).iter().map(widened).collect();
    assert_eq!(case.check(&padded).unwrap().diagnosis(), ["double-precision"]);
    let printed = wide_levels(&table(&["scheme.matrices=printed"]), 200);
    assert_eq!(case.check(&printed).unwrap().diagnosis(), ["plus-psi"]);
}

#[test]
fn levels_with_gaps_are_compared_with_a_run() {
    let (case, good) = (table(&[]), levels(&table(&[])));
    let last = case.check(&good[20..]).unwrap();
    assert!(last.passed() && last.to_string().contains("weaker"), "{last}");
    assert_eq!(case.check(&good[19..20]).unwrap().diagnosis(), ["levels-shifted"]);
    assert_eq!(case.check(&[good[20].map(Complex64::conj)]).unwrap().diagnosis(), ["conjugated"]);
    assert_eq!(
        case.check(&levels(&table(&["scheme.source=averaged"]))[20..]).unwrap().diagnosis(),
        ["source-time"]
    );

    let mut strided: Vec<_> = good.iter().step_by(5).cloned().collect();
    case.check_with(&strided, held(0..=20, 5)).unwrap().assert_passed();
    strided[3][(1, 2)] += 1e-5;
    let judgement = case.check_with(&strided, held(0..=20, 5)).unwrap();
    assert!(judgement.to_string().starts_with("FAIL: first bad level 15, node (1, 2)"), "{judgement}");
}

#[test]
fn a_comparison_is_as_tight_as_the_case_allows() {
    // Linear and stable, so rounding only adds up.
    let case = unforced("kind = \"mode\"\nwave = [1, 2]\ntheta = 0\n[scheme]\nweights = [0.5, 0, 0.5]");
    let passes = |error: f64| case.check(&[levels(&case)[9].map(|z| z + error)]).unwrap().passed();
    assert!(passes(1e-13) && !passes(1e-11));
    let passes =
        |error: f64| case.check(&[wide_levels(&case, 153)[9].map(|z| z.clone() + error)]).unwrap().passed();
    assert!(passes(1e-43) && !passes(1e-41));
}

#[test]
fn a_window_of_levels_keeps_the_residual() {
    let (case, mut window) = (table(&[]), levels(&table(&[]))[10..=15].to_vec());
    case.check_with(&window, held(10..=15, 1)).unwrap().assert_passed();
    window[4][(5, 5)] += 1e-12;
    assert_eq!(case.check_with(&window, held(10..=15, 1)).unwrap().first_bad_level(), Some(14));
}

#[test]
fn what_cannot_be_judged_is_refused() {
    let (case, good) = (table(&[]), levels(&table(&[])));
    let refusal = |result: Result<_, nls_oracle::Error>| {
        result.map(|_: nls_oracle::Judgement| ()).unwrap_err().to_string()
    };
    assert!(refusal(case.check(&good[1..])).contains("found 20"));
    assert!(refusal(case.check(&good[..0])).contains("found 0"));
    assert!(refusal(table(&["grid.intervals=9"]).check(&good)).contains("side 11"));
    assert!(refusal(case.check_with(&good, held(1..=21, 1))).contains("no level 21"));
    let halves: Vec<_> =
        good.iter().map(|level| level.map(|z| Complex::with_val(11, (z.re, z.im)))).collect();
    assert!(refusal(case.check(&halves)).contains("too coarse"));
    // Explicit steps this long magnify rounding past the size of the level.
    let unstable = table(&["scheme.weights=0,0.5,0.5", "time.step=10", "problem.theta=0"]);
    assert!(refusal(unstable.check(&levels(&unstable)[20..])).contains("too coarse"));
}

#[test]
#[should_panic(expected = "[plus-psi]")]
fn the_assertion_panics_with_the_diagnosis() {
    table(&[]).check(&levels(&table(&["scheme.matrices=printed"]))).unwrap().assert_passed();
}

/// [0, π]², J = 4, l = 1/8, 4 steps, θ = 1/4 and the weights (1/2, 0, 1/2), with this problem and these settings.
fn small(settings: &str) -> Case {
    let base =
        "grid.lower=0 grid.upper=pi grid.intervals=4 time.step=1/8 time.steps=4 scheme.weights=1/2,0,1/2";
    let key = |setting: &str| setting.split('=').next().map(String::from);
    let kept = base.split(' ').filter(|old| settings.split(' ').all(|new| key(new) != key(old)));
    Case::open("table1-j10", &kept.chain(settings.split(' ')).collect::<Vec<_>>()).unwrap()
}

fn in_bits(levels: &[Matrix<Complex64>], bits: u32) -> Vec<Matrix<Complex>> {
    levels.iter().map(|level| level.map(|z| Complex::with_val(bits, (z.re, z.im)))).collect()
}

#[test]
fn a_smooth_error_that_a_large_sigma_hides_is_refused() {
    for (width, bits) in [("1e-3", 24), ("4e-7", 53)] {
        let initial = format!("2+cos(pi*x/{width})+i*cos(2*pi*y/{width})/2");
        let case = small(&format!(
            "grid.upper={width} grid.intervals=8 time.step=1/100 time.steps=6 problem.kind=formula problem.initial={initial}"
        ));
        let mut wrong = levels(&case);
        for n in [2, 4, 6] {
            wrong[n] = wrong[n].map(|z| z - 2.0);
        }
        let refusal = case.check(&in_bits(&wrong, bits)).unwrap_err().to_string();
        assert!(refusal.contains("too coarse"), "{refusal}");
    }
}

#[test]
fn nodal_lines_that_are_reset_to_zero_pass() {
    for (step, bits) in [("1", 53), ("1e2", 53), ("1e4", 100), ("1e5", 100)] {
        let case = small(&format!("time.step={step} problem.kind=mode problem.wave=2,4"));
        let mut levels = case.spec_levels(bits).unwrap();
        case.check(&levels).unwrap().assert_passed();
        levels[2][(2, 1)] *= 1.0001;
        assert_eq!(case.check(&levels).unwrap().first_bad_level(), Some(2), "{step}");
    }
    // At this σ f64 has lost the symmetry by level 4, and the reset changes that level by much.
    let case = small("time.step=1e4 problem.kind=mode problem.wave=2,4");
    let levels = case.spec_levels(53).unwrap();
    case.check_with(&levels[..3], nls_oracle::CheckOptions::default().levels(0..=2, 1))
        .unwrap()
        .assert_passed();
    assert!(case.check(&levels).unwrap_err().to_string().contains("too coarse"));
}

#[test]
fn one_wrong_value_in_single_precision_fails() {
    for level in [0, 1, 2, 3, 20] {
        let mut levels = levels(&table(&[]));
        levels[level][(4, 6)] += 5e-6;
        assert_eq!(table(&[]).check(&in_bits(&levels, 24)).unwrap().first_bad_level(), Some(level));
    }
}

#[test]
fn a_pass_names_the_faults_that_its_data_hide_at_any_precision() {
    let case = small(
        "grid.lower=-12 grid.upper=12 grid.intervals=48 time.step=1/100 problem.theta=-1 problem.kind=formula problem.initial=exp(-x^2-2*y^2)",
    );
    let words = |judgement: nls_oracle::Judgement| {
        judgement.to_string().split_whitespace().collect::<Vec<_>>().join(" ")
    };
    for bits in [24, 53] {
        let report = words(case.check(&in_bits(&levels(&case), bits)).unwrap());
        let (before, by_data) = report.split_once("These data may hide").expect(&report);
        assert!(by_data.contains("periodic-boundary") && !before.contains("periodic-boundary"), "{report}");
        assert!(!report.contains("half-sigma") && !report.contains("source-sign"), "{report}");
    }
}

#[test]
fn only_a_residual_far_above_rounding_suggests_another_method() {
    let (case, mut levels) = (table(&[]), levels(&table(&[])));
    let suggests = |levels: &[Matrix<Complex64>], options| {
        let judgement = case.check_with(levels, options).unwrap();
        assert!(!judgement.passed());
        judgement.to_string().contains("converge")
    };
    levels[20][(5, 5)] += 5e-15;
    assert!(!suggests(&levels, CheckOptions::default().tolerance(4.0)));
    levels[20][(5, 5)] += 1e-6;
    assert!(suggests(&levels, CheckOptions::default()));
}

#[test]
fn a_monitor_judges_the_steps_that_it_is_shown() {
    let (case, good) = (table(&[]), levels(&table(&[])));
    let mut monitor = case.monitor();
    assert!(monitor.check(7, &good[7]).unwrap() && monitor.check(8, &good[8]).unwrap());
    assert!(monitor.finish().unwrap_err().to_string().contains("no step was judged"));
    for (n, cause) in [(8, "rising order"), (21, "no level 21")] {
        assert!(monitor.check(n, &good[8]).unwrap_err().to_string().contains(cause));
    }
    assert!(monitor.check(9, &in_bits(&good, 24)[9]).unwrap_err().to_string().contains("another precision"));
    assert!(monitor.check(9, &good[9]).unwrap() && monitor.worst_ratio() > 0.0);
    let pass = monitor.finish().unwrap();
    assert!(pass.passed() && monitor.steps_judged() == 1 && pass.to_string().contains("as given"), "{pass}");

    let (mut monitor, printed) = (case.monitor(), levels(&table(&["scheme.matrices=printed"])));
    let answers = [10, 11, 12, 13].map(|n| monitor.check(n, &printed[n]).unwrap());
    let failure = monitor.finish().unwrap();
    assert_eq!(answers, [true, true, false, false]);
    assert_eq!((failure.first_bad_level(), failure.diagnosis()), (Some(12), vec!["plus-psi"]));
}
