//! A level, with what two steps would each make from it.

use std::sync::OnceLock;

use super::threads::{Spare, build, build_with};
use crate::number::{Field, Matrix, Number};
use crate::spec::difference::{f, neighbours};
use crate::spec::{Scheme, repair};

/// A level, with its f and its neighbour sums once they have been asked for.
pub struct CachedLevel<N> {
    pub values: Matrix<N>,
    /// Whether the exact level equals its transpose. Then the nodes below the diagonal are copied, not computed.
    pub(super) is_symmetric: bool,
    f: OnceLock<Matrix<N>>,
    around: OnceLock<Matrix<N>>,
}

impl<N: Number> CachedLevel<N> {
    pub fn new(values: Matrix<N>) -> Self {
        Self { values, is_symmetric: false, f: OnceLock::new(), around: OnceLock::new() }
    }

    /// Other values of the same run.
    pub(super) fn with_values(&self, mut values: Matrix<N>) -> Self {
        if self.is_symmetric {
            for (j, m) in values.nodes().filter(|(j, m)| m < j) {
                let (above, below) = (m * values.side() + j, j * values.side() + m);
                let (before, from) = values.entries_mut().split_at_mut(below);
                from[0].clone_from(&before[above]);
            }
        }
        Self { is_symmetric: self.is_symmetric, ..Self::new(values) }
    }

    /// Whether [`Self::with_values`] overwrites the k-th entry.
    #[inline]
    pub(super) fn copies(&self, k: usize) -> bool {
        self.is_symmetric && k % self.values.side() < k / self.values.side()
    }

    fn map(&self, function: impl Fn(&N) -> N + Sync) -> Self {
        let side = self.values.side();
        self.with_values(build(side, |j, m| {
            let u = &self.values[(j, m)];
            if self.copies(j * side + m) { u.clone() } else { function(u) }
        }))
    }

    /// f at every node.
    pub(super) fn f(&self, scheme: &Scheme<N>) -> &Matrix<N> {
        self.f.get_or_init(|| self.map(|u| f(u, &scheme.theta)).values)
    }

    /// The flow of f over a time, at every node. It keeps |u|, so the opposite time undoes it.
    pub(super) fn flow(&self, scheme: &Scheme<N>, time: &N) -> Self {
        self.map(|u| repair::flow(u, time, &scheme.theta))
    }

    pub(super) fn around(&self) -> &Matrix<N> {
        self.around.get_or_init(|| neighbour_sums(&self.values))
    }
}

/// The sum of the four neighbours of each node.
pub fn neighbour_sums<N: Field>(x: &Matrix<N>) -> Matrix<N> {
    let last = x.side() - 1;
    build_with(x.side(), |spare: &mut Spare<N>, j, m| {
        let ((west, east), (south, north)) = (neighbours(j, last), neighbours(m, last));
        // Opposite neighbours are added first, so that mirrored data give mirrored bits.
        let along = spare.sum(&x[(j, south)], &x[(j, north)]);
        let around = spare.sum(&x[(west, m)], &x[(east, m)]) + &along;
        spare.put(along);
        around
    })
}
