//! A program that names every public item with its type. It must compile and run unchanged.

use std::fmt::{Debug, Display};

use nls_oracle::rug::{Complex, Rational};
use nls_oracle::{
    Case, CheckOptions, Complex64, Data, Error, Exact, Field, Judgement, Kind, Levels, Matrix, Mesh, Number,
    Problem, Samples, lyapunov,
};

struct Own;

impl Problem for Own {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>, Error> {
        let (side, bits): (usize, u32) = (mesh.side(), mesh.bits());
        assert_eq!(side, mesh.intervals() + 1);
        let level: Matrix<N> = Matrix::from_fn(side, |j, m| mesh.x(j).times_i() + &mesh.cosine(1, m));
        let in_time = |mesh: Mesh<N>| move |n: isize| Ok(Matrix::from_fn(side, |_, _| mesh.t(n).cis()));
        Ok(Data::new(level.clone())
            .with_source(in_time(mesh.clone()))
            .with_exact(in_time(mesh.clone()))
            .with_laplacian(level.map(|_| N::fraction(0, 1, bits)))
            .with_second(level))
    }
}

fn arithmetic<N: Number>(bits: u32) -> Result<Complex, Error> {
    let half: N = N::rational(&Rational::from((1, 2)), bits);
    let one: N = N::exact(&"1".parse::<Exact>()?, bits) * &N::cos_pi(0, 1, bits);
    let value: N = -(N::from_f64(Complex64::new(3.0, 0.0), bits).scaled(&half.inverse()) - &one).times_i();
    assert!(value.is_finite() && !Field::is_zero(&value));
    Ok(value.to_complex())
}

#[test]
fn numbers_and_matrices() -> Result<(), Error> {
    assert_eq!([arithmetic::<Complex64>(53)?, arithmetic::<Complex>(99)?], [(0, -5); 2]);
    assert_eq!(Exact::from(Rational::from((1, 4))).to_f64(), 0.25);
    assert_eq!(Exact::default().to_string(), "0");

    let mut w: Matrix<Complex64> = Matrix::from_entries([2.0, 0.0, 0.0, 1.0].map(Complex64::from).to_vec())?;
    w[(1, 1)] += 1.0;
    let (side, entries): (usize, &[Complex64]) = (w.side(), w.entries());
    assert_eq!((side, entries[3]), (2, w[(0, 0)]));
    assert_eq!(lyapunov::solve(&w, &lyapunov::apply(&w, &w)?)?, w);
    Ok(())
}

#[test]
fn cases_and_judgements() -> Result<(), Error> {
    let case: Case<Kind> = Case::open("table1-j10", &["time.steps=4"])?;
    let _: Case = Case::builtin("small-data")?;
    let _: Case = Case::from_toml(include_str!("../../fixtures/release/small.toml"))?;
    let facts: (&str, usize, usize, f64, f64) =
        (case.name(), case.intervals(), case.steps(), case.l(), case.theta());
    assert_eq!(facts, ("table1-j10", 10, 4, 0.01, 0.25));
    assert_eq!((case.h(), case.weights(0)), (0.4 * std::f64::consts::PI, Some([0.375, 0.125, 0.5])));

    let case: Case<Own> = case.with_problem(Own);
    let (rough, fine): (Levels<Complex64>, Levels<Complex>) = (case.levels()?, case.levels_at(99)?);
    let mut levels: Vec<Matrix<Complex64>> = rough.collect::<Result<_, Error>>()?;
    assert_eq!(case.initial()?, levels[0]);
    assert_eq!(case.sources()?.collect::<Result<Vec<Matrix<Complex64>>, Error>>()?.len(), 4);
    case.check(&fine.collect::<Result<Vec<_>, _>>()?)?.assert_passed();

    levels[2][(3, 3)] += 1e-6;
    let options: CheckOptions = CheckOptions::default().levels(0..=2, 1).tolerance(500.0);
    let judgement: Judgement = case.check_with(&levels[..3], options)?;
    let found: (bool, Option<usize>, f64) =
        (judgement.passed(), judgement.first_bad_level(), judgement.tolerance());
    assert_eq!(found, (false, Some(2), 500.0));
    let ids: Vec<&'static str> = judgement.diagnosis();
    assert!(
        ids == ["unexplained"]
            && judgement.worst_ratio() > 500.0
            && judgement.to_string().starts_with("FAIL")
    );

    let suite: Vec<Case<Samples>> = Case::suite();
    assert_eq!(suite[0].name(), "nine-cases");
    Ok(())
}

#[test]
fn errors_keep_their_fields() {
    let describe = |error: Error| match error {
        Error::Input { origin, line, cause } => format!("{origin} {line:?} {}", cause.is_empty()),
        Error::Overflow { level } => level.to_string(),
        Error::Uncertified { digits, cause } => format!("{digits} {cause}"),
        Error::Singular => "singular".into(),
        _ => unreachable!(),
    };
    assert_eq!(describe(Case::from_toml("format = 2").unwrap_err()), "case Some(1) false");
}

/// Bounds that a program may have come to rely on.
const _: fn() = || {
    fn value<T: Clone + Debug + Send + Sync + 'static>() {}
    fn error<T: std::error::Error + Eq>() {}
    fn shown<T: Display>() {}
    fn shared<T: Send + Sync>() {}
    fn copied<T: Copy + Default>() {}
    value::<(Case, Case<Samples>, Judgement, CheckOptions, Error, Exact, Matrix<Complex>, Mesh<Complex64>)>();
    shared::<(Levels<Complex64>, Levels<Complex>, Data<Complex64>)>();
    error::<Error>();
    shown::<Judgement>();
    copied::<CheckOptions>();
};
