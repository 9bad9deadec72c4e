//! The judge of one step and its bound, against values worked out by hand.

use num_complex::Complex64;
use rug::Complex;

use super::{assert_size, lopsided, model};
use crate::case::SolverKind;
use crate::check::bound::{Bound, SUMMING, after_flow};
use crate::check::formulas::source_error;
use crate::check::residual::{Equations, Level, Residual};
use crate::check::rounding::{LevelSize, Rounding, RoundingModel, StepScale};
use crate::check::single::{Noise, is_rough};
use crate::check::verdict::JudgedLevel;
use crate::check::{CheckOptions, Judge, Method, Ratio, Store};
use crate::formats::Resolution;
use crate::number::{Magnitude, Measured};
use crate::spec::Nonlinearity;
use crate::{Case, Matrix, Problem};

fn constant(side: usize, value: f64) -> Matrix<Complex64> {
    Matrix::from_fn(side, |_, _| value.into())
}

/// A step of [`model`] on one cell, between levels of size 1, 4 and 1/4, with a residual of 3 at one corner.
fn bound(model: RoundingModel, n: usize, old: Matrix<Complex64>, bits: u32) -> Bound {
    let levels = [constant(2, 1.0), constant(2, 4.0), old].map(|level| Level::new(level, Magnitude::ZERO));
    let step = model.step(n, super::WEIGHTS, levels.each_ref().map(|level| level.size), Magnitude::ZERO);
    let values = Matrix::from_fn(2, |j, m| Complex64::from(if j + m == 0 { 3.0 } else { 0.0 }));
    let residual = Residual {
        norms: Measured::norms(&values),
        values,
        unit: step.unit,
        levels: levels.into(),
        step: None,
    };
    let (found, margin) = (Bound::of(&residual, &step, bits), Magnitude::from(SUMMING));
    Bound { level: found.level / margin, source: found.source / margin }
}

#[test]
fn the_bound_is_the_residual_and_the_checks_own_rounding() {
    // At 15 bits the check's own rounding is 2⁻¹⁰ of the terms. Those of the start are 36.6.
    let (own, doubt) = (19.425 / 1024.0, 36.6 / 1024.0);
    let later = bound(model(Nonlinearity::Averaged), 1, constant(2, 0.25), 15);
    assert_size(later.level, 1.5 + own);
    assert_size(later.source, (3.0 + own) / 0.2);
    assert_eq!(
        later.max(Bound { level: Magnitude::ZERO, source: 99.0.into() }),
        Bound { source: 99.0.into(), ..later }
    );

    // In step 0, L_C and f act on the doubt in U⁻¹, and f does most at the smallest value.
    let first = |nonlinearity, old| bound(model(nonlinearity), 0, old, 15);
    let slope = doubt / 0.125f64.sqrt();
    assert_size(
        first(Nonlinearity::Averaged, constant(2, 0.25)).level,
        1.5 + own + 7.0 * doubt + 0.1 * (doubt + slope),
    );
    let mut with_zero = constant(2, 0.25);
    with_zero[(1, 1)] = Complex64::ZERO;
    let hoelder = (2.0 * doubt).sqrt() + (3.0 * doubt).sqrt();
    assert_size(
        first(Nonlinearity::Averaged, with_zero.clone()).level,
        1.5 + own + 7.0 * doubt + 0.1 * (doubt + hoelder),
    );
    assert_size(first(Nonlinearity::Centred, with_zero).level, 1.5 + 19.95 / 1024.0 + 7.0 * doubt);
}

#[test]
fn the_flow_widens_the_bound() {
    // With θ = −1/2 the flow stretches by 1 + l|u|. Now f counts 3, 36 and 0.375 on the three levels.
    let model = RoundingModel { power: 2.0, ..model(Nonlinearity::Split) };
    let (own, doubt) = ((18.75 + 0.1 * (27.0 + 72.0 + 2.625)) / 1024.0, (36.0 + 3.6) / 1024.0);
    let flowed = |error: f64, size: f64| error * (1.0 + 0.1 * size);
    let solved = 1.5 + own + 7.0 * flowed(doubt, 0.25 + doubt);
    let found = bound(model, 0, constant(2, 0.25), 15);
    assert_size(found.level, flowed(solved, 1.0 + 4.0 * solved));
    // With θ = 1/4 the turn adds 2(θ·l·d)^(2/3).
    assert_size(
        after_flow(&RoundingModel { power: 0.5, ..model }, 320.0.into(), Magnitude::ONE),
        320.0 + 8.0,
    );
    assert_size(after_flow(&RoundingModel { power: 3.0, ..model }, 2.0.into(), 3.0.into()), 2.0 + 0.4 * 9.0);
}

proptest::proptest! {
    #![proptest_config(crate::testing::seeded(256))]

    #[test]
    fn the_bound_on_the_flow_holds(theta in -2.0..0.499f64, at in -6.0..1.0f64, gap in -3.0..1.0f64, angle in 0.0..7.0f64) {
        let turn = |angle: f64| Complex64::new(libm::cos(angle), libm::sin(angle));
        let flow = |u: Complex64| u * turn(0.1 * (1.0 - libm::pow(u.norm_sqr(), -theta)));
        let (u, change) = (Complex64::from(libm::exp10(at)), turn(angle) * libm::exp10(at + gap));
        let model = RoundingModel { power: 1.0 - 2.0 * theta, ..model(Nonlinearity::Split) };
        let bound = after_flow(&model, change.size(), u.size().max((u + change).size()));
        // The difference loses up to three digits to cancellation.
        proptest::prop_assert!((flow(u + change) - flow(u)).size() <= bound * (1.0 + 1e-11));
    }
}

#[test]
fn in_f64_the_check_may_underflow() {
    let own = |size: f64, bits: u32| {
        let levels = [size; 3].map(|size| Level::new(constant(2, size), Magnitude::ZERO));
        let model = RoundingModel { power: 1.0, ..model(Nonlinearity::Averaged) };
        let step = model.step(1, super::WEIGHTS, levels.each_ref().map(|level| level.size), Magnitude::ZERO);
        let residual = Residual::against(levels[0].clone(), levels[0].values(), step.unit);
        Bound::of(&residual, &step, bits).source * (0.2 / SUMMING)
            / Magnitude::power_of_two(5 - i64::from(bits))
    };
    assert_size(own(1e-312, 53) / Magnitude::from(f64::MIN_POSITIVE), 1.0);
    assert!(own(1e-312, 54) < 2e-311.into() && own(0.0, 53) == Magnitude::ZERO);
}

fn with_sizes(values: Matrix<Complex64>) -> Residual<Complex64> {
    let zero = constant(values.side(), 0.0);
    Residual::against(Level::new(values, Magnitude::ZERO), &zero, 0.5.into())
}

fn flip(index: usize) -> f64 {
    if index.is_multiple_of(2) { 1.0 } else { -1.0 }
}

#[test]
fn noise_is_what_one_wrong_value_cannot_make() {
    let ramp = |side: usize, factor: f64| {
        with_sizes(Matrix::from_fn(side, |j, m| (factor * (side * j + m) as f64 * flip(m)).into()))
    };
    let admit = |noise: Noise, residual: &Residual<Complex64>| noise.admit(residual, residual.ratio());
    let near = |(limit, noise): (f64, Noise), expected: f64| {
        assert_size(limit.into(), expected);
        noise
    };
    // The sixth largest of nine, and the third of four, in units of 1/2.
    near(admit(Noise::default(), &ramp(2, 0.1)), 2.0);
    near(Noise::default().admit(&ramp(3, 0.1), 0.25), 2.5);
    let first = near(admit(Noise::default(), &ramp(3, 0.1)), 6.0);
    let second = near(admit(first, &ramp(3, 0.05)), 6.0);
    let third = near(admit(second, &ramp(3, 0.2)), 12.0);
    // From now on a level is held to those before it.
    let fourth = near(admit(third, &ramp(3, 0.5)), 12.0);
    near(admit(fourth, &ramp(3, 0.1)), 30.0);
    // A smooth residual earns a ratio of 10 at most, and adds nothing to what a rough one has earned.
    let smooth = near(admit(Noise::default(), &with_sizes(constant(9, 6.0))), 10.0);
    near(admit(smooth, &ramp(3, 0.5)), 30.0);
    near(admit(near(admit(fourth, &with_sizes(constant(9, 6.0))), 30.0), &ramp(3, 0.1)), 30.0);
}

#[test]
fn rough_means_spread_and_jumping() {
    let rough = |value: fn(usize, usize) -> f64| {
        is_rough(&with_sizes(Matrix::from_fn(20, |j, m| value(j, m).into())))
    };
    assert!(rough(|j, _| flip(j)) && !rough(|j, m| (j + m) as f64));
    assert!(rough(|_, m| 7.0 + flip(m)) && !rough(|_, m| 9.0 + flip(m)));
    assert!(rough(|j, m| f64::from(j < 11) * flip(m)) && !rough(|j, m| f64::from(j < 10) * flip(m)));
    // The root mean square is 0.32, so the background counts from 0.032 on.
    assert!(rough(|j, _| if j % 10 == 5 { 1.0 } else { 0.04 }));
    assert!(!rough(|j, _| if j % 10 == 5 { 1.0 } else { 0.02 }));
}

fn judge<P: Problem>(case: &Case<P>, bits: u32, options: CheckOptions) -> Judge<&Case<P>> {
    Judge::new(case, Resolution::binary(bits), options).unwrap()
}

#[test]
fn the_judge_holds_three_levels_in_a_row() {
    let case = lopsided(&["grid.intervals=2"]);
    let levels: Vec<_> = case.levels().unwrap().map(Result::unwrap).collect();
    for options in [CheckOptions::default(), CheckOptions::default().by_spec()] {
        let mut judge = judge(&case, 53, options);
        for (n, count, steps) in [(1, 1, 1), (2, 2, 2), (3, 3, 3), (4, 3, 4), (6, 1, 4), (7, 2, 4), (8, 3, 5)]
        {
            judge.push(n, &levels, n).unwrap();
            assert_eq!((judge.count(), judge.verdict.steps), (count, steps), "{n}");
            assert_eq!(judge.verdict.method, if n < 6 { Method::Residual } else { Method::Local });
            assert_eq!(judge.double(0).unwrap(), levels[n + 1 - count]);
            assert_eq!(judge.wide(count - 1, 99).unwrap(), levels.wide(n, 99).unwrap());
        }
        assert!(judge.verdict.passed() && judge.verdict.selection.to_string() == "1:8");
        judge.push(11, &vec![constant(3, f64::NAN)], 0).unwrap();
        assert_eq!(judge.verdict.failure.map(|failure| failure.ratio.level), Some(11));
    }
}

#[test]
fn a_verdict_has_the_worst_reach_and_the_worst_bound() {
    let case = lopsided(&["grid.intervals=2", "time.steps=4", "time.step=1/4"]);
    let levels: Vec<_> = case.levels().unwrap().map(Result::unwrap).collect();
    let (mut judge, rounding) =
        (judge(&case, 53, CheckOptions::default().tolerance(10.0)), Rounding::of(Resolution::binary(53), 2));
    let equations = Equations::new(&case, rounding, 53, SolverKind::Engine).unwrap();
    let (mut visible, mut bound) = (0.0, Magnitude::ZERO);
    for n in 0..=4 {
        judge.push(n, &levels, n).unwrap();
        let known: Vec<_> =
            levels[..=n].iter().rev().take(3).map(|level| equations.stored(level.clone())).collect();
        let residual = equations.residual(n, &known).unwrap().unwrap();
        let quarter = |step: StepScale| step.at((1, 1), 2, &|k, _| step.levels[k].norm * 0.25) / step.gain;
        let unit = residual.step.map_or(residual.unit, quarter).to_f64();
        visible = f64::max(visible, unit * (10.0 + residual.ratio()) / levels[n].largest());
        bound = residual.step.map_or(bound, |step| bound.max(Bound::of(&residual, &step, 53).level));
    }
    assert_size(judge.verdict.visible, visible);
    assert_eq!(judge.verdict.bound.unwrap().level, bound);
}

#[test]
fn the_specification_takes_the_residual_where_its_rounding_does_not_count() {
    // f raises the doubt in U⁻¹ at the nodal lines to the power 1/50, and 800 spare bits leave 2⁻¹⁷ of that.
    let settings =
        ["time.steps=1", "grid.intervals=2", "problem.kind=mode", "problem.wave=1,0", "problem.theta=0.49"];
    let case = Case::open("table1-j10", &settings).unwrap();
    let levels: Vec<_> = case.levels().unwrap().map(Result::unwrap).collect();
    let bound = |options| case.check_with(&levels, options).unwrap().step_error_bound().unwrap();
    assert!((1e-7..1e-6).contains(&bound(CheckOptions::default().by_spec())));
    // In f64 that doubt would be over 1%, so the default takes the same way.
    approx::assert_relative_eq!(
        bound(CheckOptions::default()),
        bound(CheckOptions::default().by_spec()),
        max_relative = 1e-6
    );

    let case = lopsided(&["grid.intervals=2", "time.steps=2"]);
    let wide: Vec<Matrix<Complex>> = case.levels_at(70).unwrap().map(Result::unwrap).collect();
    let [engine, spec] = [CheckOptions::default(), CheckOptions::default().by_spec()]
        .map(|options| case.check_with(&wide, options).unwrap().worst_ratio());
    approx::assert_relative_eq!(engine, spec, max_relative = 1e-12);
}

#[test]
fn the_gathered_form_counts_its_larger_weight() {
    let unit = |matrices: &str| {
        let case = lopsided(&["scheme.weights=0.75,0,0.25", matrices]);
        let rounding = Rounding::of(Resolution::binary(53), 4);
        let equations = Equations::<Complex64>::new(&case, rounding, 53, SolverKind::Engine).unwrap();
        let old = LevelSize { norm: Magnitude::ONE, uncertainty: Magnitude::ZERO };
        let none = LevelSize { norm: Magnitude::ZERO, ..old };
        equations.scale(1, [none, none, old], Magnitude::ZERO).unit / Magnitude::from(f64::EPSILON)
    };
    // 8σ = 1, and f adds 2l.
    assert_size(unit("scheme.matrices=derived"), 1.25 + 1.0 / 32.0);
    assert_size(unit("scheme.matrices=gathered"), 1.75 + 1.0 / 32.0);
}

#[test]
fn an_averaged_source_counts_at_both_its_times() {
    let settings =
        ["problem.kind=formula", "problem.initial=1", "problem.source=1-100*t", "scheme.source=averaged"];
    let case = Case::open("table1-j10", &settings).unwrap();
    let equations =
        Equations::new(&case, Rounding::of(Resolution::binary(53), 10), 53, SolverKind::Engine).unwrap();
    let known = [(); 3].map(|()| equations.stored(constant(11, 1.0)));
    for (n, largest) in [(1, 1.0), (3, 2.0)] {
        assert_size(equations.step(n, &known, &equations.sources(n).unwrap()).unwrap().1.source, largest);
    }
}

#[test]
fn each_node_is_measured_in_its_own_unit() {
    let case = Case::open("table1-j10", &["grid.intervals=4", "time.steps=2", "problem.theta=0.45"]).unwrap();
    let levels: Vec<_> = case.levels().unwrap().map(Result::unwrap).collect();
    let rounding = Rounding::of(Resolution { absolute: Some(-40.0), ..Resolution::binary(53) }, 4);
    let equations = Equations::new(&case, rounding, 53, SolverKind::Engine).unwrap();
    let known: Vec<_> = levels.iter().rev().map(|level| equations.stored(level.clone())).collect();
    let mut residual = equations.residual(2, &known).unwrap().unwrap();
    let (zero, centre, scale) = ((0, 0), (2, 2), residual.step.unwrap());
    let [at_zero, at_centre] =
        [zero, centre].map(|node| scale.at(node, 4, &|k, node| levels[2 - k][node].size()).to_f64());
    assert!(at_zero > 1e6 * at_centre);
    for (ratios, worst) in [([5.0, 3.0], 5.0), ([2.0, 3.0], 3.0), ([2.0, f64::INFINITY], f64::INFINITY)] {
        residual.values = constant(5, 0.0);
        (residual.values[zero].re, residual.values[centre].im) = (ratios[0] * at_zero, ratios[1] * at_centre);
        residual.norms = Measured::norms(&residual.values);
        assert_size(residual.ratio().into(), worst);
    }
}

#[test]
fn f64_alone_fails_a_level_only_on_a_large_grid_of_exact_data() {
    struct Exact;
    impl Problem for Exact {
        fn data<N: crate::Number>(&self, mesh: &crate::Mesh<N>) -> Result<crate::Data<N>, crate::Error> {
            super::Lopsided.data(mesh)
        }

        fn is_exact_in_double(&self, _: crate::case::Internal) -> bool {
            true
        }
    }
    fn confirms(case: &Case<impl Problem>, value: f64) -> bool {
        let ratio = Ratio { level: 1, value, tolerance: 100.0 };
        let judged = JudgedLevel { ratio, visible: Magnitude::ZERO, bound: None, hidden_forcing: None };
        judge(case, 53, CheckOptions::default()).needs_confirming(judged)
    }
    let [small, large] = ["grid.intervals=64", "grid.intervals=65"].map(|setting| lopsided(&[setting]));
    assert!(confirms(&large, 1e9) && confirms(&small.with_problem(Exact), 1e9));
    let large = large.with_problem(Exact);
    // The check's own rounding may add 16.
    assert_eq!([100.0, 101.0, 115.0, 117.0].map(|value| confirms(&large, value)), [false, true, true, false]);
}

#[test]
fn a_formula_that_cancels_is_not_taken_from_f64() {
    let case = |setting: &str| {
        let base =
            ["problem.kind=formula", "problem.initial=2", "grid.intervals=2", "time.steps=3", "time.start=0"];
        let kept: Vec<_> =
            base.into_iter().filter(|old| old[..12] != setting[..12]).chain([setting]).collect();
        Case::open("table1-j10", &kept).unwrap()
    };
    let error = |setting| source_error(&case(setting), Rounding::of(Resolution::binary(53), 2));
    for lost in ["problem.source=(1-cos(x*t/1e9))*1e18", "problem.initial=2+(1-cos(x/1e9))*1e18"] {
        let levels: Vec<_> = case(lost).levels().unwrap().map(Result::unwrap).collect();
        let mut verdict =
            Judge::new(Box::new(case(lost)), Resolution::binary(53), CheckOptions::default()).unwrap();
        (0..=3).for_each(|n| verdict.push(n, &levels, n).unwrap());
        assert!(error(lost).is_none() && verdict.verdict.failure.is_some(), "{lost}");
    }
    // f64 takes the cosine for 1, and so loses 2π²·2⁻⁶⁰. Times 2l, the second is over 76 roundings of u₀.
    let lost = 2.0 * std::f64::consts::PI * std::f64::consts::PI * libm::exp2(-47.0);
    assert_size(error("problem.source=(1-cos(x/2^30))*2^13").unwrap(), 4.0 * lost);
    assert_eq!(error("problem.source=(1-cos(x/2^30))*2^20"), None);
    // A large g is allowed roundings of its own size, times 2l.
    let beside = ["problem.source=1000+(1-cos(x/2^30))*2^19", "problem.source=1000+(1-cos(x/2^30))*2^23"];
    assert_eq!(beside.map(|setting| error(setting).is_some()), [true, false]);
    // The last step has t = 1/50.
    assert_size(error("problem.source=(1-cos(x/2^30))*2^13*t").unwrap(), 4.0 * lost / 50.0);
    let odd =
        Case::open("table1-j10", &["problem.kind=formula", "problem.initial=sin(x)/x", "grid.intervals=33"]);
    assert!(source_error(&odd.unwrap(), Rounding::of(Resolution::binary(53), 33)).is_some());
    let with_loss = RoundingModel { source_error: 5.0.into(), ..model(Nonlinearity::Averaged) };
    assert_size(bound(with_loss, 1, constant(2, 0.25), 999).level, 1.5 + 1.0);
}

#[test]
fn the_f64_kernel_agrees_with_the_specification() {
    for theta in ["0", "1/4", "-1", "0.3"] {
        for reading in ["scheme.source=averaged", "scheme.nonlinearity=centred"] {
            let case = lopsided(&["grid.intervals=9", &format!("problem.theta={theta}"), reading]);
            let rounding = Rounding::of(Resolution::binary(53), 9);
            let mut levels: Vec<_> = case.levels().unwrap().take(3).map(Result::unwrap).collect();
            // Squares that underflow, each alone in its row.
            (levels[1][(1, 1)], levels[1][(2, 1)]) = (Complex64::ZERO, 1e-170.into());
            let [engine, spec] = [SolverKind::Engine, SolverKind::Spec].map(|solver| {
                let equations = Equations::new(&case, rounding, 53, solver).unwrap();
                let known: Vec<_> = levels.iter().map(|level| equations.stored(level.clone())).collect();
                equations.residual(3, &known).unwrap().unwrap()
            });
            assert!(
                Measured::norm(&engine.values.minus(&spec.values)) < engine.unit * 16.0,
                "{theta} {reading}"
            );
            let wide = Measured::norms(&engine.values.map(|z| Complex::with_val(80, (z.re, z.im))));
            assert_size(engine.norms.rms, wide.rms.to_f64());
            assert_size(engine.norms.largest, wide.largest.to_f64());
        }
    }
}

#[test]
fn the_f64_kernel_keeps_f_of_a_value_whose_square_underflows() {
    let case = Case::open("constant-growth", &["problem.theta=1/4", "time.step=1/2"]).unwrap();
    let equations =
        Equations::new(&case, Rounding::of(Resolution::binary(53), 1), 53, SolverKind::Engine).unwrap();
    for phase in [Complex64::ONE, Complex64::I, Complex64::new(0.6, 0.8)] {
        let tiny = phase * 1e-170;
        let level = equations.stored(Matrix::from_fn(case.intervals() + 1, |_, _| tiny));
        let residual = equations.residual(3, &[level.clone(), level.clone(), level]).unwrap().unwrap();
        assert!((residual.values[(0, 0)] / 1e-85 + phase).norm_sqr() < 1e-20);
    }
}

#[test]
fn a_reset_is_allowed_what_the_earlier_levels_pass_on() {
    let step =
        model(Nonlinearity::Averaged).step(1, super::WEIGHTS, super::sizes_with([0.0; 3]), Magnitude::ZERO);
    // f moves by 1 + √2 times the distance at size 1, and by 1 + √32 times at size 1/16.
    let passed_on = 1e-3 * (2.0 + 0.1 * (1.0 + 2f64.sqrt())) + 1e-4 * (7.0 + 0.1 * (1.0 + 32f64.sqrt()));
    assert_size(step.after_reset([1e-3.into(), 1e-4.into()]).unit, 9.0 * passed_on * 4.0 / 100.0);

    let case =
        Case::open("table1-j10", &["grid.intervals=2", "problem.kind=mode", "problem.wave=0,1"]).unwrap();
    let equations =
        Equations::new(&case, Rounding::of(Resolution::binary(53), 2), 53, SolverKind::Engine).unwrap();
    let level = |values: [f64; 3]| equations.stored(Matrix::from_fn(3, |_, m| Complex64::from(values[m])));
    for (on_line, asymmetry) in [(0.0, [0.75, 0.25]), (1e-20, [0.0; 2])] {
        let known = [[1.0, on_line, -1.0], [1.0, 0.125, -0.5], [1.0, 0.0, -0.75]].map(level);
        let plain = equations.scale(2, known.each_ref().map(|level| level.size), Magnitude::ZERO);
        let expected = plain.after_reset(asymmetry.map(Magnitude::from)).unit;
        assert_size(equations.step(2, &known, &[]).unwrap().1.unit, expected.to_f64());
    }
}

#[test]
fn the_flow_counts_the_largest_value_that_the_mean_allows() {
    let levels = [(); 3].map(|()| Level::new(constant(3, 1.0), Magnitude::ZERO));
    let model = RoundingModel { power: 2.0, ..model(Nonlinearity::Split) };
    let step = model.step(1, super::WEIGHTS, levels.each_ref().map(|level| level.size), Magnitude::ZERO);
    let mut residual = Residual::against(levels[0].clone(), &constant(3, 0.5), step.unit);
    assert_size(Bound::of(&residual, &step, 999).level, 0.5 * (1.0 + 0.1 * (1.0 + 6.0 * 0.5)) * SUMMING);
    // A unit that has overflowed excuses nothing.
    residual.unit = Magnitude::INFINITE;
    assert_eq!(residual.ratio(), f64::INFINITY);
}
