//! `Case::check` against a dense solver that has a switch for each fault and shares no step with the crate's.

use nls_oracle::{Case, Complex64, Data, Error, Judgement, Matrix, Mesh, Number, Problem, lyapunov};

type Level = Matrix<Complex64>;
const I: Complex64 = Complex64::I;

/// Complex data with no symmetry, and a source that changes at every step.
struct Scattered;

impl Problem for Scattered {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>, Error> {
        let (side, bits) = (mesh.side(), mesh.bits());
        let level = move |n: usize| {
            let part = |k: usize| N::fraction((k * k * k % 101) as i64 - 50, 64, bits);
            Matrix::from_fn(side, |j, m| part(9 + 2 * j + 17 * m + 5 * n).times_i() + &part(11 * j + m + n))
        };
        Ok(Data::new(level(0)).with_source(move |n| Ok(level(n as usize + 1))))
    }
}

fn table(settings: &[&str]) -> Case {
    Case::open("table1-j10", &[&["grid.intervals=6", "time.steps=40"], settings].concat()).unwrap()
}

fn scattered() -> Case<Scattered> {
    table(&["grid.lower=-0.5", "grid.upper=0.5"]).with_problem(Scattered)
}

fn each(side: usize, entry: impl Fn((usize, usize)) -> Complex64) -> Level {
    Matrix::from_fn(side, |j, m| entry((j, m)))
}

fn product(a: &Level, b: &Level) -> Level {
    each(a.side(), |(j, m)| (0..a.side()).map(|k| a[(j, k)] * b[(k, m)]).sum())
}

/// Every level of a solver with the faults named. `tamper` may change each new level.
fn solve<P: Problem>(case: &Case<P>, faults: &[&str], tamper: impl Fn(usize, &mut Level)) -> Vec<Level> {
    let has = |fault: &str| faults.contains(&fault);
    let (side, l) = (case.intervals() + 1, case.l());
    let sigma = if has("half-sigma") { l } else { 2.0 * l } / (case.h() * case.h());
    let matrix = |diagonal: Complex64, beside: f64| {
        each(side, |(j, k)| match j.abs_diff(k) {
            0 => diagonal,
            1 if (j == 0 || j == side - 1) && !has("boundary-factor") => (2.0 * beside).into(),
            1 => beside.into(),
            _ => Complex64::ZERO,
        })
    };
    let apply = |w: &Level, x: &Level| {
        let right = each(side, |(j, m)| if has("missing-transpose") { w[(j, m)] } else { w[(m, j)] });
        let right = if has("conjugate-transpose") { right.map(Complex64::conj) } else { right };
        let (wx, xw) = (product(w, x), product(x, &right));
        each(side, |node| wx[node] + xw[node])
    };
    let theta = if has("theta-for-two-theta") { case.theta() / 2.0 } else { case.theta() };
    let sign = if has("singular-sign") { 1.0 } else { -1.0 };
    let f =
        |u: Complex64| if u == Complex64::ZERO { u } else { u + u * sign * libm::pow(u.norm_sqr(), -theta) };
    let mut g: Vec<Level> = case.sources().unwrap().map(Result::unwrap).collect();
    if has("inexact-zeros") {
        let turn = |g: &Level| g[(side / 2, side / 2)];
        g = g
            .iter()
            .map(|g| {
                each(side, |(j, m)| g[(j, m)] + if j == 0 { turn(g) * f(4e-33.into()) } else { 0.0.into() })
            })
            .collect();
    }

    let mut levels = vec![case.initial().unwrap()];
    let (first, laplacian) = (&levels[0], apply(&matrix((-2.0).into(), 1.0), &levels[0]));
    let (i, forced) =
        (if has("sign-of-i") { -I } else { I }, if has("start-without-source") { 0.0 } else { l });
    let mut old =
        each(side, |at| first[at] - i * (laplacian[at] * sigma / 2.0 + f(first[at]) * l - g[0][at] * forced));
    for n in 0..case.steps() {
        let offset = match n as u32 + 3 {
            shift if has("shift-overflow") => 1.0 / f64::from(1i32.wrapping_shl(shift)),
            shift if has("zero-power") => 1.0 / f64::from(2i32.wrapping_pow(shift)),
            shift => libm::exp2(-f64::from(shift + u32::from(has("weights-one-step-off")))),
        };
        let (alpha, beta, gamma) = (0.25 + offset, 0.25 - offset, 0.5);
        let (alpha, gamma) = if has("alpha-gamma-swapped") { (gamma, alpha) } else { (alpha, gamma) };
        let half = if has("doubled-shift") { i } else { i / 2.0 };
        let psi = half + 2.0 * sigma * gamma;
        let c = matrix(
            if has("plus-psi") { psi } else { -psi },
            sigma * if has("alpha-for-gamma") { alpha } else { gamma },
        );
        let (now, source) = (&levels[n], &g[if has("source-time") { n.max(1) - 1 } else { n }]);
        let (by_b, by_c) = (apply(&matrix((-2.0 * sigma * beta).into(), sigma * beta), now), apply(&c, &old));
        let other = if has("f-not-averaged") { now } else { &old };
        let right = each(side, |at| (source[at] * 2.0 - f(now[at]) - f(other[at])) * l - by_b[at] - by_c[at]);
        let a = matrix(half - 2.0 * sigma * alpha, sigma * alpha);
        let mut next = lyapunov::solve(&a, &right).unwrap_or_else(|_| right.map(|_| f64::NAN.into()));
        if has("single-precision") {
            next = next.map(|z| Complex64::new((z.re as f32).into(), (z.im as f32).into()));
        }
        tamper(n + 1, &mut next);
        old = now.clone();
        levels.push(next);
    }
    levels
}

fn judge<P: Problem>(case: &Case<P>, faults: &[&str]) -> Judgement {
    case.check(&solve(case, faults, |_, _| ())).unwrap()
}

#[test]
fn the_correct_solver_passes() {
    judge(&table(&[]), &[]).assert_passed();
    judge(&scattered(), &[]).assert_passed();
}

#[test]
fn each_known_fault_is_named_at_its_first_level() {
    let faults = [
        "plus-psi",
        "alpha-for-gamma",
        "boundary-factor",
        "missing-transpose",
        "conjugate-transpose",
        "doubled-shift",
        "sign-of-i",
        "half-sigma",
        "alpha-gamma-swapped",
        "weights-one-step-off",
        "f-not-averaged",
        "singular-sign",
        "theta-for-two-theta",
        "start-without-source",
        "single-precision",
    ];
    for fault in faults {
        for judgement in [judge(&table(&[]), &[fault]), judge(&scattered(), &[fault])] {
            assert_eq!(
                (judgement.diagnosis(), judgement.first_bad_level()),
                (vec![fault], Some(1)),
                "{judgement}"
            );
        }
    }
    let overflow = judge(&scattered(), &["shift-overflow"]);
    assert_eq!((overflow.diagnosis(), overflow.first_bad_level()), (vec!["shift-overflow"], Some(29)));
    assert_eq!(judge(&scattered(), &["source-time"]).diagnosis(), ["source-time"]);
    assert_eq!(judge(&scattered(), &["zero-power"]).diagnosis().last(), Some(&"shift-overflow"));
    assert_eq!(judge(&table(&["problem.theta=0.45"]), &["inexact-zeros"]).diagnosis(), ["inexact-zeros"]);
}

#[test]
fn faults_together_are_all_named() {
    for faults in [&["plus-psi", "f-not-averaged"][..], &["boundary-factor", "half-sigma", "singular-sign"]] {
        assert_eq!(judge(&scattered(), faults).diagnosis(), faults);
    }
    assert_eq!(
        judge(&scattered(), &["plus-psi", "single-precision"]).diagnosis(),
        ["plus-psi", "unexplained"]
    );
}

#[test]
fn unlisted_faults_are_placed_and_get_no_cause() {
    type Nodes = fn(usize, usize) -> bool;
    let places: [(&str, Nodes); 7] = [
        ("node (2, 5)", |j, m| (j, m) == (2, 5)),
        ("corner (6, 0)", |j, m| (j, m) == (6, 0)),
        ("edge m = 6", |_, m| m == 6),
        ("line j = 3", |j, _| j == 3),
        ("boundary", |j, m| j % 6 == 0 || m % 6 == 0),
        ("corners", |j, m| j % 6 == 0 && m % 6 == 0),
        ("everywhere", |_, _| true),
    ];
    for (place, holds) in places {
        let nudge = |n: usize, level: &mut Level| {
            let size = level.entries().iter().map(Complex64::l1_norm).fold(0.0, f64::max);
            *level =
                each(7, |(j, m)| level[(j, m)] + if n == 17 && holds(j, m) { 1e-11 * size } else { 0.0 });
        };
        let judgement = scattered().check(&solve(&scattered(), &[], nudge)).unwrap();
        assert!(
            judgement.to_string().starts_with(&format!("FAIL: first bad level 17, {place} (")),
            "{judgement}"
        );
        assert_eq!(judgement.diagnosis(), ["unexplained"]);
    }
}

#[test]
fn a_fault_is_named_beside_another_only_if_it_explains_all_that_it_touches() {
    let nudge = |n: usize, level: &mut Level| level[(2, 3)] += if n == 17 { 1e-2 } else { 0.0 };
    let judge = |fault: &str| scattered().check(&solve(&scattered(), &[fault], nudge)).unwrap();
    let judgement = judge("start-without-source");
    assert_eq!(judgement.diagnosis(), ["start-without-source", "unexplained"]);
    assert!(judgement.to_string().contains("level 17 (node (2, 3))"), "{judgement}");
    // This fault would touch step 16 too, and does not explain it.
    assert_eq!(judge("half-sigma").diagnosis(), ["unexplained"]);
}

#[test]
fn slips_in_saving_are_named() {
    let (case, good) = (scattered(), solve(&scattered(), &[], |_, _| ()));
    let changed = |change: &dyn Fn(usize, usize, usize) -> Complex64| {
        let levels: Vec<_> = (0..good.len()).map(|n| each(7, |(j, m)| change(n, j, m))).collect();
        case.check(&levels).unwrap().diagnosis()
    };
    assert_eq!(changed(&|n, j, m| good[n][(m, j)]), ["transposed"]);
    assert_eq!(changed(&|n, j, m| good[n][(j, m)].conj()), ["conjugated"]);
    assert_eq!(changed(&|n, j, m| good[n][(m, j)].conj()), ["transposed-and-conjugated"]);
    assert_eq!(changed(&|n, j, m| good[n][(j, m)].conj() * I), ["parts-swapped"]);
    assert_eq!(changed(&|n, j, m| good[(n + 1).min(40)][(j, m)]), ["levels-shifted"]);
    assert_eq!(changed(&|n, j, m| good[n.max(1) - 1][(j, m)]), ["levels-shifted"]);
    assert_eq!(changed(&|n, j, m| good[n][(j, m)].re.into()), ["real-part-only"]);
    assert_eq!(changed(&|_, j, m| good[40][(j, m)]), ["level-not-written"]);
    assert_eq!(changed(&|n, j, m| good[n][(j, m)] * f64::from(n < 40)), ["level-not-written"]);
}
