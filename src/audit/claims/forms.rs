//! Section 2: the three ways in which the paper writes out its difference equation.

use std::collections::BTreeSet;

use crate::audit::measure::{real, unit_matrix};
use crate::audit::runs::Runs;
use crate::audit::{Basis, Claim, Finding, Support, Trial};
use crate::error::Result;
use crate::number::{Gaussian, Matrix};
use crate::spec::difference::difference_form;
use crate::spec::nine_cases::{Position, case_of, nine_cases};
use crate::spec::variants::as_read;
use crate::spec::{Matrices, Operators, Tridiagonal, Triple, lyapunov};

pub const GATHERED_FORM: Claim = Claim {
    id: "gathered-form",
    gist: "The form gathered by level is the scheme",
    statement: "The equation gathered by time level is the difference equation.",
    place: "§2: before the nine cases",
    support: Support::Proved,
    theorems: &["gathered_form_differs"],
    check: gathered_form,
};

pub const BOUNDARY_CASES: Claim = Claim {
    id: "boundary-cases",
    gist: "The nine cases of (j, m) are the scheme",
    statement: "The nine cases (interior, four edges, four corners) are the difference equation with mirrored ghost nodes.",
    place: "§2: before eq. 6",
    support: Support::MostlyProved(
        "Coq proves that the mended cases are the scheme, and that with +ψ they are not. The two index slips are outside \
         the theorems: one is no index at all, and the control below shows the other, in exact arithmetic.",
    ),
    theorems: &["boundary_cases_are_matrix_form", "boundary_cases_as_printed_differ"],
    check: boundary_cases,
};

pub const MATRIX_FORM: Claim = Claim {
    id: "matrix-form",
    gist: "The matrices A, B, C give the scheme",
    statement: "L_A(Uⁿ⁺¹) + L_B(Uⁿ) + L_C(Uⁿ⁻¹) + F = 0, with the printed matrices, is the scheme.",
    place: "§2, eq. 6",
    support: Support::Proved,
    theorems: &["matrix_form_is_scheme", "matrix_form_as_printed_differs"],
    check: matrix_form,
};

const METHOD: &str = "The linear part is compared with that of the difference equation on a basis of the three \
    levels, for J = 1 to 3. Both are affine in σα, σβ and σγ, so four choices of those settle all.";

/// Levels n + 1, n and n − 1.
type Three<'a> = [&'a Matrix<Gaussian>; 3];
/// σ and the weights.
type Parameters = (Gaussian, Triple);

/// 2l times the linear part of the difference equation: i(Uⁿ⁺¹ − Uⁿ⁻¹) + σh²Δₕ(αUⁿ⁺¹ + βUⁿ + γUⁿ⁻¹).
fn difference_equation((sigma, weights): &Parameters, levels: Three) -> Matrix<Gaussian> {
    // With h = 1, 2l is σ.
    difference_form([&real(1), &real(sigma.re.clone() / 2u8)], weights, levels, 0).times(sigma)
}

fn parameters(choices: &[(u8, [u64; 3])]) -> Vec<Parameters> {
    choices.iter().map(|&(sigma, [a, b, c])| (real(sigma), Triple::in_proportion(a, b, c))).collect()
}

/// Four affinely independent values of (σα, σβ, σγ).
fn all_parameters() -> Vec<Parameters> {
    parameters(&[(1, [1, 0, 0]), (1, [0, 1, 0]), (1, [0, 0, 1]), (7, [3, 1, 4])])
}

/// Whether `form` is the difference equation, and at which of the nine places it is not.
fn compare(
    input: &str,
    choices: &[Parameters],
    form: impl Fn(&Parameters, Three) -> Matrix<Gaussian>,
) -> Trial {
    let mut wrong = BTreeSet::new();
    for intervals in 1..=3 {
        let zero = Matrix::from_fn(intervals + 1, |_, _| real(0));
        for unit in zero.nodes().map(|node| unit_matrix(intervals + 1, node)) {
            for levels in [[&unit, &zero, &zero], [&zero, &unit, &zero], [&zero, &zero, &unit]] {
                for choice in choices {
                    let (found, expected) = (form(choice, levels), difference_equation(choice, levels));
                    let differing = zero.nodes().filter(|&node| found[node] != expected[node]);
                    wrong.extend(differing.map(|node| case_of(node, intervals)));
                }
            }
        }
    }
    let measured = match wrong.len() {
        0 => "equal in all nine cases".into(),
        9 => "different in all nine cases".into(),
        count => format!("different in {count} of the nine cases"),
    };
    Trial::new(input, wrong.is_empty(), measured)
}

/// The sum over the three levels of `apply`, with the coefficients of one reading.
fn gathered(
    matrices: Matrices,
    apply: fn(&Tridiagonal<Gaussian>, &Matrix<Gaussian>) -> Matrix<Gaussian>,
) -> impl Fn(&Parameters, Three) -> Matrix<Gaussian> {
    move |(sigma, weights), [next, now, old]| {
        let Operators { a, b, c } = as_read(Operators::new(sigma, weights, 0), matrices);
        apply(&a, next).plus(&apply(&b, now)).plus(&apply(&c, old))
    }
}

fn by_nodes(matrices: Matrices) -> impl Fn(&Parameters, Three) -> Matrix<Gaussian> {
    gathered(matrices, |w, level| nine_cases(w, level, 0))
}

fn by_matrices(matrices: Matrices) -> impl Fn(&Parameters, Three) -> Matrix<Gaussian> {
    gathered(matrices, |w, level| lyapunov(&w.to_matrix(level.side(), 0), level))
}

fn gathered_form(_: &Runs) -> Result<Finding> {
    let (all, symmetric) = (all_parameters(), parameters(&[(1, [1, 0, 1]), (7, [1, 3, 1])]));
    let printed =
        compare("Level n−1 with σα beside the node, as printed", &all, by_nodes(Matrices::Gathered));
    let mended = compare("σγ in place of that σα", &all, by_nodes(Matrices::Derived));
    let control = compare(
        "The printed form with α = γ, which hides the slip",
        &symmetric,
        by_nodes(Matrices::Gathered),
    );
    let headline = "level n−1 has σα where σγ belongs".into();
    Ok(Finding::new(Basis::Exact, METHOD, headline, vec![printed], control.should_be(true))
        .correction(mended)
        .command("table --set scheme.matrices=gathered"))
}

fn boundary_cases(_: &Runs) -> Result<Finding> {
    let all = all_parameters();
    let with_index_slip = |choice: &Parameters, levels: Three| {
        let (mut form, now, last) =
            (by_nodes(Matrices::Derived)(choice, levels), levels[1], levels[1].side() - 1);
        let centre = real(-2) * &choice.0 * &real(&choice.1.beta);
        let edge = (Position::Inside, Position::Last);
        for node in now.nodes().filter(|&node| case_of(node, last) == edge) {
            form[node] = (now[(last, last)].clone() - &now[node]) * &centre + &form[node];
        }
        form
    };
    let printed = compare("+ψ at level n−1, as printed", &all, by_nodes(Matrices::Printed));
    let mended = compare(
        "−ψ, and on the edge m = J the indices (j+1, J) and (j, J) in place of (j+, J) and (J, J)",
        &all,
        by_nodes(Matrices::Derived),
    );
    let control = compare("−ψ, with the index (J, J) left as printed", &all, with_index_slip);
    let headline = "+ψ stands where −ψ belongs; two index slips on the edge m = J".into();
    Ok(Finding::new(Basis::Exact, METHOD, headline, vec![printed], control.should_be(false))
        .correction(mended))
}

fn matrix_form(_: &Runs) -> Result<Finding> {
    let all = all_parameters();
    let printed = compare("+ψ on the diagonal of C, as printed", &all, by_matrices(Matrices::Printed));
    let mended = compare("−ψ on the diagonal of C", &all, by_matrices(Matrices::Derived));
    let control = compare("−ψ, with σα beside the diagonal of C", &all, by_matrices(Matrices::Gathered));
    let ones = Matrix::from_fn(3, |_, _| real(1));
    let defect = by_matrices(Matrices::Printed)(&(real(0), Triple::midpoint()), [&ones; 3])[(1, 1)].clone();
    let headline = "the diagonal of C must be −ψ; as printed the scheme is inconsistent".into();
    Ok(Finding::new(Basis::Exact, METHOD, headline, vec![printed], control.should_be(false))
        .correction(mended)
        .note(format!(
            "On the constant 1 the linear part must vanish. As σ → 0 the printed one tends to {}i, so that \
             Uⁿ⁺¹ ≈ −Uⁿ⁻¹.",
            defect.im
        ))
        .command("table --set scheme.matrices=printed"))
}
