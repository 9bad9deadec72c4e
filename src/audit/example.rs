//! Runs of the paper's example.
//!
//! The example is even in x and in y, and the scheme keeps that (`symmetry_of_terms`, `symmetry_of_solve`). So for
//! even J a quarter of the square, whose mirrored edges lie on the axes, has the same levels at a quarter of the cost.
//! It is also the same in x as in y, which halves the work at the nodes again, though not the solve.

use num_complex::Complex64;

use super::measure::DIGITS;
use crate::case::{Case, Internal, Problem, Progress};
use crate::certify;
use crate::engine::threads::build;
use crate::error::{Error, Result};
use crate::number::{DOUBLE_BITS, Exact, Field, Matrix, Number};
use crate::spec::{Data, Mesh};

/// A confirmed error moves by less than this share, which is half a unit in its third digit.
const CONFIRMED_SHARE: f64 = 5e-4;

/// How the figures of a run are made sure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rigour {
    Certified,
    /// The errors at these two precisions agree. No verdict rests on such a run.
    Confirmed([u32; 2]),
}

/// The nodes that ‖·‖₂ sums over. The paper's formula has the interior, and its text has all.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SumOver {
    All,
    Interior,
}

/// What the claims need of one run.
#[derive(Debug, Clone)]
pub struct ExampleRun {
    pub case: Case,
    /// Er, by [`SumOver`].
    er: [f64; 2],
    /// ‖u‖₂. u keeps its modulus and vanishes on the boundary, so this serves every level and both sums.
    norm: f64,
    /// The largest |‖Uⁿ‖₂/‖u‖₂ − 1|.
    pub norm_deviation: f64,
    /// The largest |U/u − 1| at an interior node.
    pub node_deviation: f64,
    /// |u| and |U − u| at t = 1, on the whole square.
    pub last_moduli: [Matrix<f64>; 2],
}

/// The example on [−2π, 0]².
struct Quarter<'a>(&'a Case);

impl Problem for Quarter<'_> {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>> {
        let whole = self.0.scheme::<N>(mesh.bits)?;
        let cut = |level: &Matrix<N>| Matrix::from_fn(mesh.side(), |j, m| level[(j, m)].clone());
        // With L₀ = 2π, u and g are their real values at t = 0 times exp(−it/2).
        let turning = |at_zero: Matrix<N>, mesh: Mesh<N>| {
            move |n: isize| {
                let phase = mesh.t(n).scaled(&N::fraction(-1, 2, mesh.bits)).cis();
                Ok(build(mesh.side(), |j, m| phase.clone().scaled(&at_zero[(j, m)])))
            }
        };
        let data = Data::new(cut(&whole.data.initial))
            .with_source(turning(cut(&whole.g(0)?), mesh.clone()))
            .with_exact(turning(cut(&whole.data.initial), mesh.clone()));
        Ok(Data { laplacian: whole.data.laplacian.as_ref().map(cut), ..data })
    }

    fn is_symmetric(&self, _: Internal) -> bool {
        true
    }
}

impl ExampleRun {
    /// Runs a case from `table_row`, with an even J.
    pub fn new(case: &Case, rigour: Rigour, progress: &dyn Progress) -> Result<Self> {
        let mut quarter = case.copy_with(Quarter(case));
        (quarter.grid.upper, quarter.grid.intervals) = (Exact::default(), case.intervals() / 2);
        let data = quarter.scheme(DOUBLE_BITS)?.data;
        let Rigour::Confirmed([low, high]) = rigour else {
            let levels = certify::levels_as(&quarter, DIGITS, progress, Field::to_double)?;
            return Self::measure(case, &data, levels.into_iter().map(Ok));
        };
        let at = |bits: u32| match bits {
            DOUBLE_BITS => Self::measure(case, &data, quarter.levels()?),
            _ => Self::measure(
                case,
                &data,
                quarter.levels_at(bits)?.map(|level| Ok(level?.map(Field::to_double))),
            ),
        };
        let (rough, fine) = (at(low)?, at(high)?);
        if (rough.er(SumOver::All) / fine.er(SumOver::All) - 1.0).abs() < CONFIRMED_SHARE {
            return Ok(fine);
        }
        Err(Error::Uncertified { digits: 3, cause: format!("{} depends on the precision", case.name) })
    }

    fn measure(
        case: &Case,
        data: &Data<Complex64>,
        levels: impl Iterator<Item = Result<Matrix<Complex64>>>,
    ) -> Result<Self> {
        let (last, half) = (case.intervals(), case.intervals() / 2);
        // A node off an axis stands for its mirror image too.
        let copies = |k: usize| if k == half { 1.0 } else { 2.0 };
        let norm = |level: &Matrix<Complex64>, nodes: SumOver| {
            let counted = level.nodes().filter(|&(j, m)| nodes == SumOver::All || j.min(m) > 0);
            counted.map(|(j, m)| copies(j) * copies(m) * level[(j, m)].norm_sqr()).sum::<f64>().sqrt()
        };
        let whole_moduli = |level: &Matrix<Complex64>| {
            Matrix::from_fn(last + 1, |j, m| level[(j.min(last - j), m.min(last - m))].norm_sqr().sqrt())
        };
        let mut run = Self {
            case: case.clone(),
            er: [0.0; 2],
            norm: norm(&data.initial, SumOver::All),
            norm_deviation: 0.0,
            node_deviation: 0.0,
            last_moduli: [(); 2].map(|()| whole_moduli(&data.initial)),
        };
        for (n, level) in levels.enumerate() {
            let (level, Some(exact)) = (level?, data.exact(n as isize)?) else { break };
            let error = level.minus(&exact);
            run.er = [SumOver::All, SumOver::Interior].map(|nodes| run.er(nodes).max(norm(&error, nodes)));
            run.norm_deviation = run.norm_deviation.max((norm(&level, SumOver::All) / run.norm - 1.0).abs());
            let interior = level.nodes().filter(|&(j, m)| j.min(m) > 0);
            let squares = interior.map(|node| error[node].norm_sqr() / exact[node].norm_sqr());
            run.node_deviation = run.node_deviation.max(squares.fold(0.0, f64::max).sqrt());
            if n == case.steps() {
                run.last_moduli[1] = whole_moduli(&error);
            }
        }
        Ok(run)
    }

    pub fn er(&self, nodes: SumOver) -> f64 {
        self.er[nodes as usize]
    }

    pub fn relative_er(&self, nodes: SumOver) -> f64 {
        self.er(nodes) / self.norm
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::case::table_row;

    #[test]
    fn a_quarter_gives_the_errors_of_the_whole_square() {
        for settings in [
            &[][..],
            &["scheme.start=analytic", "scheme.source=averaged", "scheme.matrices=gathered"],
            &["scheme.start=exact", "scheme.nonlinearity=split", "problem.theta=0.45"],
        ] {
            let case = table_row(6, 10, settings).unwrap();
            let whole = certify::errors(&case, DIGITS, &()).unwrap().0.unwrap();
            let quarter = ExampleRun::new(&case, Rigour::Certified, &()).unwrap();
            // Both have twelve digits of the levels, and Er is about a tenth of those.
            assert_relative_eq!(quarter.er(SumOver::All), whole.er.to_f64(), max_relative = 1e-10);
            let relative = whole.relative_er.unwrap().to_f64();
            assert_relative_eq!(quarter.relative_er(SumOver::All), relative, max_relative = 1e-10);
        }
    }

    #[test]
    fn an_error_that_rounding_moves_is_not_confirmed() {
        let confirm = |settings| {
            ExampleRun::new(
                &table_row(10, 100, settings).unwrap(),
                Rigour::Confirmed([DOUBLE_BITS, 128]),
                &(),
            )
        };
        assert!(confirm(&[]).is_ok());
        assert!(
            confirm(&["problem.theta=0.45", "scheme.nonlinearity=centred", "scheme.weights=1/2,0,1/2"])
                .is_err()
        );
    }
}
