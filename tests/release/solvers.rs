//! The interface for running a solver, which f0bcf05 added. It must compile and run unchanged.

use std::fmt::{Debug, Display};

use nls_oracle::{
    Case, Complex64, Conformance, ConvergeOptions, Convergence, Error, GridProblem, Matrix, Nodes, Refine,
    Samples, conform, converge,
};

type Levels = Vec<Matrix<Complex64>>;

#[test]
fn conformance() -> Result<(), Error> {
    let right = |case: &Case<Samples>| case.levels()?.collect::<Result<Levels, Error>>();
    let passed: Conformance = conform(right)?;
    passed.assert_passed();
    let failed = conform(|case| right(case).map(|all| all.iter().map(|u| u.map(Complex64::conj)).collect()))?;
    let found: (bool, Option<&'static str>, Vec<&'static str>) =
        (failed.passed(), failed.stage(), failed.diagnosis());
    assert_eq!(found, (false, Some("data"), vec!["conjugated"]));
    Ok(())
}

#[test]
fn convergence() -> Result<(), Error> {
    let scheme = |problem: &GridProblem| {
        let (case, x): (&Case, Vec<f64>) = (problem.case(), problem.coordinates());
        let (initial, halves): (&Matrix<Complex64>, Levels) = (problem.initial(), problem.source_halves()?);
        assert_eq!((x.len(), halves.len()), (initial.side(), 2 * case.steps() + 1));
        case.levels()?.collect::<Result<Levels, Error>>()
    };
    let options = ConvergeOptions::default().order(1.0).nodes(Nodes::Vertices).refine(Refine::Both);
    let study: Convergence = Case::builtin("manufactured")?.converge(options, scheme)?;
    study.assert_passed();
    let found: (bool, &'static str, Option<f64>) = (study.passed(), study.verdict(), study.order());
    assert_eq!((found.0, found.1, found.2.map(f64::round)), (true, "pass", Some(1.0)));

    let crashed = converge(|_| Err::<Levels, _>("no solver"))?;
    assert!(crashed.broke_down() && !crashed.passed());
    assert_ne!((Nodes::Centres, Refine::Space), (Nodes::default(), Refine::Time));
    Ok(())
}

/// Bounds that a program may have come to rely on.
const _: fn() = || {
    fn value<T: Clone + Debug + Send + Sync + 'static>() {}
    fn report<T: Debug + Display + Send>() {}
    fn copied<T: Copy + Default>() {}
    value::<(Convergence, GridProblem)>();
    report::<Conformance>();
    report::<Convergence>();
    copied::<(ConvergeOptions, Nodes, Refine)>();
};
