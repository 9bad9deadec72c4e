//! The specification with nothing but the numbers: no engine, no cases and no files. That this compiles shows it.
//!
//! `cargo run --example spec_alone` takes constant data through four steps, and prints each level.

#![expect(dead_code, unused_imports, reason = "the rest of the crate, which uses these parts, is left out")]

#[path = "../src/error.rs"]
mod error;
#[path = "../src/limits.rs"]
mod limits;
#[path = "../src/number/mod.rs"]
mod number;
#[path = "../src/spec/mod.rs"]
mod spec;

use num_complex::Complex64;
use number::{DOUBLE_BITS, Matrix, Power};
use spec::{Data, Grid, Mesh, Reading, Scheme};

fn main() -> error::Result<()> {
    let (zero, one) = ("0".parse()?, "1".parse()?);
    let grid =
        Grid { lower: zero, upper: one, intervals: 2, start: "0".parse()?, step: "1/100".parse()?, steps: 4 };
    let scheme = Scheme {
        mesh: Mesh::new(&grid, DOUBLE_BITS),
        theta: Power::new(&"1/4".parse()?, DOUBLE_BITS),
        data: Data::new(Matrix::from_fn(3, |_, _| Complex64::from(2.0))),
        reading: Reading::default(),
    };
    scheme.run(|n, level| {
        println!("U[{n}, 0, 0] = {}", level[(0, 0)]);
        Ok(())
    })
}
