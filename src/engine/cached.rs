//! A level with its f and its neighbour sums, each of which enters two steps.

use std::sync::OnceLock;

use super::threads::{Spare, build_with};
use crate::number::{Matrix, Node, Number};
use crate::spec::difference::{f, neighbours};
use crate::spec::{Scheme, Tridiagonal, repair};

/// A level. Its f and its neighbour sums are made when they are first asked for.
pub struct CachedLevel<N> {
    pub values: Matrix<N>,
    /// Whether the exact level equals its transpose. Then the nodes below the diagonal are copied, not computed.
    is_symmetric: bool,
    f: OnceLock<Matrix<N>>,
    around: OnceLock<Matrix<N>>,
}

impl<N: Number> CachedLevel<N> {
    pub fn new(values: Matrix<N>) -> Self {
        Self::symmetric_if(false, values)
    }

    /// If `is_symmetric`, the values above the diagonal replace those below.
    pub(crate) fn symmetric_if(is_symmetric: bool, mut values: Matrix<N>) -> Self {
        if is_symmetric {
            for (j, m) in values.nodes().filter(|(j, m)| m < j) {
                let (above, below) = (m * values.side() + j, j * values.side() + m);
                let (before, from) = values.entries_mut().split_at_mut(below);
                from[0].clone_from(&before[above]);
            }
        }
        Self { values, is_symmetric, f: OnceLock::new(), around: OnceLock::new() }
    }

    /// Another level of the same run, made symmetric if this one is.
    pub(super) fn with_values(&self, values: Matrix<N>) -> Self {
        Self::symmetric_if(self.is_symmetric, values)
    }

    /// Whether the k-th entry will be replaced by its mirror image, so that any value may stand in for it.
    #[inline]
    pub(crate) fn copies(&self, k: usize) -> bool {
        self.is_symmetric && k % self.values.side() < k / self.values.side()
    }

    /// The level with these entries. `entry` must keep the symmetry.
    fn derived(&self, entry: impl Fn(&mut Spare<N>, Node) -> N + Sync) -> Self {
        let side = self.values.side();
        self.with_values(build_with(side, |spare, j, m| {
            if self.copies(j * side + m) { self.values[(j, m)].clone() } else { entry(spare, (j, m)) }
        }))
    }

    /// The flow of f over a time, at every node. It keeps |u|, so the opposite time undoes it.
    pub(super) fn flow(&self, scheme: &Scheme<N>, time: &N) -> Self {
        self.derived(|_, node| repair::flow(&self.values[node], time, &scheme.theta))
    }

    /// f at every node.
    pub(super) fn f(&self, scheme: &Scheme<N>) -> &Matrix<N> {
        self.f.get_or_init(|| self.derived(|_, node| f(&self.values[node], &scheme.theta)).values)
    }

    /// The sum of the four neighbours of each node.
    fn around(&self) -> &Matrix<N> {
        let (x, last) = (&self.values, self.values.side() - 1);
        let sum = |spare: &mut Spare<N>, (j, m)| {
            let ((west, east), (south, north)) = (neighbours(j, last), neighbours(m, last));
            // Opposite neighbours are added first, so that mirrored data give mirrored bits.
            let along = spare.sum(&x[(j, south)], &x[(j, north)]);
            let around = spare.sum(&x[(west, m)], &x[(east, m)]) + &along;
            spare.put(along);
            around
        };
        self.around.get_or_init(|| self.derived(sum).values)
    }

    /// The k-th entry of L_W(X) as a function, without the products with W's zeros.
    pub(crate) fn lyapunov_entries(&self, w: &Tridiagonal<N>) -> impl Fn(&mut Spare<N>, usize) -> N + Sync {
        let (centre, x, around) = (w.diagonal.doubled(), self.values.entries(), self.around().entries());
        #[inline(always)]
        move |spare, k| {
            let middle = spare.product(&x[k], &centre);
            let entry = spare.scaled(&around[k], &w.beside) + &middle;
            spare.put(middle);
            entry
        }
    }

    /// L_W(X).
    pub(crate) fn lyapunov(&self, w: &Tridiagonal<N>) -> Matrix<N> {
        let entry = self.lyapunov_entries(w);
        self.derived(|spare, (j, m)| entry(spare, j * self.values.side() + m)).values
    }
}
