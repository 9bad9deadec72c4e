//! Choosing among the layouts of an array, and saying what was chosen.

use num_complex::Complex64;

use super::array::ArrayValues;
use super::error::ReadResult;
use super::hints::{Expected, Order, Parts, TimeAxis};
use super::layout::{self, LevelLayout};
use super::rounding::Resolution;
use super::shape::{ArrayShape, LevelSlice};
use crate::number::{DOUBLE_BITS, Matrix};

/// A level counts as the initial data within this share of their size, or the file's resolution if that is
/// coarser. This only picks a layout: the verdict compares the two again, strictly.
const RESEMBLANCE: f64 = 1e-9;

/// The initial data, with which the right layout starts.
pub struct Guide<'a> {
    pub initial: &'a Matrix<Complex64>,
    pub resolution: Resolution,
    pub values: &'a ArrayValues,
}

impl Guide<'_> {
    /// Whether level 0 is the initial data. Two nodes are tried first, since a wrong layout may spread a
    /// level over the whole file.
    pub fn confirms(&self, layout: &LevelLayout) -> bool {
        let (level, last) = (layout.slice(0), self.initial.side() - 1);
        let holds = |slice: &LevelSlice, wanted: &[Complex64]| {
            self.values.level(slice, DOUBLE_BITS).is_ok_and(|read| self.resembles(read.entries(), wanted))
        };
        let holds_node = |(j, m): (usize, usize)| {
            let node = LevelSlice { side: 1, ..level.clone() }.moved(level.row, j).moved(level.column, m);
            holds(&node, &[self.initial[(j, m)]])
        };
        [(last, 1), (last / 2, last)].into_iter().all(holds_node) && holds(&level, self.initial.entries())
    }

    fn is_symmetric(&self) -> bool {
        self.resembles(self.initial.clone().transposed().entries(), self.initial.entries())
    }

    fn resembles(&self, read: &[Complex64], wanted: &[Complex64]) -> bool {
        let Resolution { relative, absolute, .. } = self.resolution;
        let size = self.initial.entries().iter().fold(0.0, |size, z| z.l1_norm().max(size));
        let spacing = libm::exp2(relative) * size + absolute.map_or(0.0, libm::exp2);
        let tolerance = (RESEMBLANCE * size).max(4.0 * spacing);
        read.iter().zip(wanted).all(|(a, b)| (a - b).l1_norm() <= tolerance)
    }
}

/// What a file may leave open. Each has a flag.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Question {
    Order,
    TimeAxis,
    Parts,
}

#[derive(PartialEq, Eq)]
struct Answer {
    /// What the flag takes for it.
    value: &'static str,
    meaning: &'static str,
}

impl Question {
    /// In this order, each matters only among layouts that agree on those before it.
    const ALL: [Self; 3] = [Self::Parts, Self::Order, Self::TimeAxis];

    fn key(self) -> &'static str {
        match self {
            Self::Order => "order",
            Self::TimeAxis => "time_axis",
            Self::Parts => "parts",
        }
    }

    fn answer(self, layout: &LevelLayout) -> Option<Answer> {
        let (value, meaning) = match self {
            Self::Order => match layout.order? {
                Order::C => ("c", "C's order (m runs fastest)"),
                Order::Fortran => ("fortran", "Fortran's order (j runs fastest)"),
            },
            Self::TimeAxis => match layout.time_axis? {
                TimeAxis::First => ("first", "time as the first index"),
                TimeAxis::Last => ("last", "time as the last index"),
            },
            Self::Parts => match layout.parts? {
                Parts::Value => ("value", "the numbers as pairs (re, im)"),
                Parts::Row => ("row", "each row's real parts to come before its imaginary parts"),
                Parts::Level => ("level", "each level's real parts to come before its imaginary parts"),
                Parts::Run => ("run", "all real parts to come before all imaginary parts"),
            },
        };
        Some(Answer { value, meaning })
    }

    /// The answers of the layouts that agree with `chosen` on the earlier questions, the most usual first.
    fn answers(self, chosen: &LevelLayout, layouts: &[LevelLayout]) -> Vec<Answer> {
        let earlier = || Self::ALL.into_iter().take_while(|question| *question != self);
        let mut answers = Vec::new();
        for other in layouts {
            let agrees = earlier().all(|question| question.answer(other) == question.answer(chosen));
            answers.extend(self.answer(other).filter(|answer| agrees && !answers.contains(answer)));
        }
        answers
    }

    fn flags(self, answers: &[Answer], expected: &Expected) -> String {
        expected.hints.setting(self.key(), &answers.iter().map(|answer| answer.value).collect::<Vec<_>>())
    }
}

/// The most usual of `layouts` that the guide confirms, or failing that the most usual of all, and what
/// that assumes.
pub fn settle(
    layouts: &[LevelLayout],
    shape: &ArrayShape,
    expected: &Expected,
    guide: Option<&Guide>,
) -> ReadResult<(LevelLayout, Vec<String>)> {
    let mut equals = layouts.chunk_by(|a, b| a.rarity == b.rarity);
    let usual = equals.clone().next().ok_or_else(|| layout::misfit(shape, expected))?;
    let confirmed = guide.filter(|_| layouts.len() > 1).and_then(|guide| {
        equals.find_map(|equals| {
            let confirmed: Vec<_> = equals.iter().filter(|layout| guide.confirms(layout)).cloned().collect();
            (!confirmed.is_empty()).then_some(confirmed)
        })
    });
    let best = confirmed.as_deref().unwrap_or(usual);
    let (chosen, guide) = (&best[0], guide.filter(|_| confirmed.is_some()));
    for question in Question::ALL {
        if let answers @ [_, _, ..] = &question.answers(chosen, best)[..] {
            let flags = question.flags(answers, expected);
            return Err(
                format!("the shape {shape} fits the case in several ways; say which with {flags}").into()
            );
        }
    }
    let note = |question: Question| {
        let (taken, answers) = (question.answer(chosen)?.meaning, question.answers(chosen, layouts));
        let (usual, others) = answers.split_at(1);
        if usual[0].meaning != taken {
            let slip = if question == Question::Order { "are transposed, and so wrong" } else { "are wrong" };
            let (meaning, flag) = (usual[0].meaning, question.flags(usual, expected));
            return Some(format!(
                "took {taken} only because level 0 is then the initial data. The usual reading takes \
                 {meaning}. If your solver means that, its levels {slip}; {flag} checks that reading"
            ));
        }
        let flags = question.flags(others, expected);
        (!others.is_empty() && !is_settled(question, chosen, expected, guide)).then(|| {
            format!("the file can be read in several ways: took {taken}; {flags} reads it otherwise")
        })
    };
    Ok((chosen.clone(), Question::ALL.into_iter().filter_map(note).collect()))
}

/// Whether the usual answer is no guess: the initial data bear it out, or the manual prescribes it.
fn is_settled(question: Question, chosen: &LevelLayout, expected: &Expected, guide: Option<&Guide>) -> bool {
    match (question, guide) {
        (_, Some(guide)) => !guide.is_symmetric(),
        (Question::Order, None) => chosen.by_lines && expected.hints.in_case_file,
        (_, None) => false,
    }
}
