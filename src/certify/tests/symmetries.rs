//! Which nodes a symmetry keeps at zero.

use crate::case::{Problem, table_row};
use crate::certify::symmetry::lasting_zeros;
use crate::error::Error;
use crate::number::{Matrix, Node, Number};
use crate::spec::{Data, Mesh};

/// The real and the imaginary part at (x, y), counted from the centre.
type Profile = fn(i64, i64) -> [i64; 2];

/// Data with this profile, and a source that is 1 at t₋₁ and zero later.
struct Centred(Profile);

impl Problem for Centred {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>, Error> {
        let (side, bits) = (mesh.side(), mesh.bits());
        let value = |j: usize, m: usize| {
            let [re, im] = self.0(j as i64 - 2, m as i64 - 2).map(|part| N::fraction(part, 1, bits));
            im.times_i() + &re
        };
        let g = move |n| Ok(Matrix::from_fn(side, |_, _| N::fraction((n == -1).into(), 1, bits)));
        Ok(Data::new(Matrix::from_fn(side, value)).with_source(g))
    }
}

fn zeros(profile: Profile, settings: &[&str]) -> Vec<Node> {
    lasting_zeros(&table_row(4, 2, settings).unwrap().with_problem(Centred(profile))).unwrap()
}

#[test]
fn each_symmetry_of_the_square_keeps_its_own_nodes() {
    let line = |node: fn(usize) -> Node| Vec::from_iter((0..5).map(node));
    assert_eq!(zeros(|x, y| [x * (y + 7), 0], &[]), line(|k| (2, k)));
    assert_eq!(zeros(|x, y| [y * (x + 7), 0], &[]), line(|k| (k, 2)));
    assert_eq!(zeros(|x, y| [(x - y) * (x + y + 7), 0], &[]), line(|k| (k, k)));
    assert_eq!(zeros(|x, y| [(x + y) * (x - y + 7), 0], &[]), line(|k| (k, 4 - k)));
    assert_eq!(zeros(|x, y| [x + 3 * y, 0], &[]), [(2, 2)]);
    // Re (x + iy)² and its turn by 45° are both reversed by a quarter turn, and share no reflection.
    assert_eq!(zeros(|x, y| [x * x - y * y, x * y], &[]), [(2, 2)]);
    assert!(zeros(|x, y| [x * x + y * y, 0], &[]).is_empty());
}

#[test]
fn zeros_are_sought_only_for_a_positive_theta_and_in_all_the_data() {
    assert!(zeros(|x, y| [x, y], &["problem.theta=0"]).is_empty());
    assert!(zeros(|x, y| [x, y], &["scheme.source=averaged"]).is_empty());
}
