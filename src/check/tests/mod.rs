//! The verdict's parts, against values worked out by hand.

mod gaps;
mod judge;
mod promise;
mod verdict;

use approx::assert_relative_eq;
use num_complex::Complex64;
use rug::Complex;

use super::region::{Line, Region};
use super::rounding::{LevelSize, Rounding, RoundingModel};
use super::{Selection, tolerances};
use crate::formats::Resolution;
use crate::number::{Magnitude, Measured};
use crate::spec::Nonlinearity;
use crate::{Case, Data, Error, Matrix, Mesh, Number, Problem};

/// Complex data with no symmetry. Its "exact" solution and Laplacian only serve the starts.
pub struct Lopsided;

impl Problem for Lopsided {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>, Error> {
        let (side, bits) = (mesh.side(), mesh.bits());
        let pattern = move |seed: usize| {
            let part = |k: usize| N::fraction((k * k * seed % 23) as i64 - 11, 16, bits);
            Matrix::from_fn(side, |j, m| part(3 + j + 7 * m).times_i() + &part(1 + 5 * j + m))
        };
        let turning = |seed: usize| {
            let (mesh, profile) = (mesh.clone(), pattern(seed));
            move |n: isize| Ok(profile.map(|z| mesh.t(n).cis() * z))
        };
        Ok(Data::new(pattern(1)).with_source(turning(2)).with_exact(turning(3)).with_laplacian(pattern(5)))
    }
}

/// J = 4, σ = 1/8, θ = 0.3 and 12 steps, unless `settings` say otherwise.
pub fn lopsided(settings: &[&str]) -> Case<Lopsided> {
    let base = [
        "grid.lower=-1",
        "grid.upper=1",
        "grid.intervals=4",
        "time.step=1/64",
        "time.steps=12",
        "problem.theta=0.3",
    ];
    let key = |setting: &str| setting.split('=').next().map(String::from);
    let kept = base.into_iter().filter(|old| settings.iter().all(|new| key(new) != key(old)));
    Case::open("table1-j10", &kept.chain(settings.iter().copied()).collect::<Vec<_>>())
        .unwrap()
        .with_problem(Lopsided)
}

/// A logarithm of up to 1000 holds its number to 1000ε.
#[track_caller]
fn assert_size(size: Magnitude, expected: f64) {
    assert_relative_eq!(size.to_f64(), expected, epsilon = 0.0, max_relative = 1e-12);
}

#[test]
fn sizes_do_arithmetic() {
    let [two, three] = [-2.0, 3.0].map(Magnitude::from);
    assert_size(two + three, 5.0);
    assert_size(two * three, 6.0);
    assert_size(three / two, 1.5);
    assert_size(three.pow(2.0) * 2.0, 18.0);
    assert_eq!((two.min(three), two.max(three)), (two, three));
    assert_eq!(
        (Magnitude::ZERO + Magnitude::ZERO, Magnitude::INFINITE + two),
        (Magnitude::ZERO, Magnitude::INFINITE)
    );
    assert_eq!(
        (Magnitude::ZERO * Magnitude::INFINITE, Magnitude::ZERO / Magnitude::ZERO),
        (Magnitude::ZERO, Magnitude::ZERO)
    );
    assert_eq!(
        [two / Magnitude::ZERO, Magnitude::INFINITE / Magnitude::INFINITE, Magnitude::from(f64::NAN)],
        [Magnitude::INFINITE; 3]
    );
    assert_eq!(Magnitude::power_of_two(-5000).to_float().get_exp(), Some(-4999));
}

#[test]
fn norms_hold_over_the_whole_range_and_show_a_nan() {
    for scale in [1e-300, 1.0, 1e300] {
        let level = Matrix::from_fn(2, |j, m| Complex64::new(3.0, -4.0) * scale / (1 + j + m) as f64);
        let wide = level.map(|z| Complex::with_val(80, (z.re, z.im)));
        assert_size(Measured::norm(&level), 5.0 * scale);
        assert_size(Measured::norm(&wide), 5.0 * scale);
        // The four corners weigh a quarter each.
        for norms in [Measured::norms(&level), Measured::norms(&wide)] {
            assert_size(norms.rms, 2.5 * scale * (1.0f64 + 0.25 + 0.25 + 1.0 / 9.0).sqrt());
        }
        for relative in [
            Measured::in_units(&level, Magnitude::from(scale)),
            Measured::in_units(&wide, Magnitude::from(scale)),
        ] {
            assert_relative_eq!(relative[(0, 1)].im, -2.0, max_relative = 1e-12);
        }
    }
    // One value inside, one on an edge and one at a corner.
    let three = Matrix::from_fn(4, |j, m| {
        Complex64::from(
            [(1, 2), (3, 1), (0, 3)]
                .iter()
                .position(|&node| node == (j, m))
                .map_or(0.0, |k| [2.0, 4.0, 8.0][k]),
        )
    });
    for norms in [Measured::norms(&three), Measured::norms(&three.map(|z| Complex::with_val(80, z.re)))] {
        assert_size(norms.rms, (4.0f64 + 8.0 + 16.0).sqrt() / 3.0);
    }
    let spoilt =
        Matrix::from_fn(2, |j, m| Complex64::new(1.0, if (j, m) == (0, 1) { f64::NAN } else { 0.0 }));
    assert_eq!(Measured::norm(&spoilt), Magnitude::INFINITE);
    assert_eq!(Measured::norm(&spoilt.map(|z| Complex::with_val(80, (z.re, z.im)))), Magnitude::INFINITE);
}

#[test]
fn selections_are_read_and_counted() {
    let read = |text: &str| text.parse::<Selection>();
    let strided = read("3:14:5").unwrap();
    assert_eq!((strided.to_string(), strided.count()), ("3:13:5".into(), 3));
    assert_eq!([2, 3, 4, 13, 18].map(|level| strided.index(level)), [None, Some(0), None, Some(2), None]);
    assert_eq!(read("7").unwrap().to_string(), "7:7");
    assert_eq!(read("7:7:3"), read("7"));
    for wrong in ["", "1:", "-1:3", "3:2", "0:4:0", "0:1:1:1"] {
        assert!(read(wrong).is_err(), "{wrong}");
    }
    let with_equation = |text: &str| read(text).unwrap().with_equation().collect::<Vec<_>>();
    assert_eq!(with_equation("0:2"), [0, 1, 2]);
    assert_eq!(with_equation("1:3"), [1, 2, 3]);
    assert_eq!(with_equation("2:5"), [4, 5]);
    assert_eq!(with_equation("0:6:2"), [0]);
    assert_eq!(
        ["0:0", "0:5", "0:6"].map(|text| read(text).unwrap().require_within(5).is_ok()),
        [false, true, false]
    );
}

#[test]
fn regions_are_the_narrowest_that_fit() {
    let of = |nodes: &[(usize, usize)]| Region::of(nodes, 4);
    assert_eq!(of(&[(4, 0)]), Region::Corner((4, 0)));
    assert_eq!(of(&[(4, 1)]), Region::Node((4, 1)));
    assert_eq!(of(&[(1, 4)]), Region::Node((1, 4)));
    assert_eq!(of(&[(0, 0), (0, 4)]), Region::Corners);
    assert_eq!(of(&[(0, 0), (0, 3)]), Region::Edge(Line::J(0)));
    assert_eq!(of(&[(1, 4), (4, 4)]), Region::Edge(Line::M(4)));
    assert_eq!(of(&[(0, 2), (3, 2)]), Region::Line(Line::M(2)));
    assert_eq!(of(&[(0, 1), (2, 4)]), Region::Boundary);
    assert_eq!(of(&[(1, 1), (3, 2)]), Region::Interior);
    assert_eq!(of(&[(1, 1), (3, 4)]), Region::Scattered);
    assert_eq!(of(&[(1, 1), (3, 4), (2, 2), (0, 3)]), Region::Everywhere);
    assert_eq!(of(&[(0, 1), (1, 1), (2, 1), (0, 2), (3, 2), (4, 2)]), Region::Lines(Line::M(1), Line::M(2)));
    assert_eq!(Region::of(&[(1, 0), (1, 1)], 1), Region::Edge(Line::J(1)));
    assert_eq!(Region::of(&[(0, 0), (0, 1), (1, 0), (1, 1)], 1), Region::Everywhere);
}

#[test]
fn default_tolerances() {
    let digits = |count: f64| Resolution {
        bits: 64,
        relative: (1.0 - count) / std::f64::consts::LOG10_2,
        absolute: None,
    };
    let resolutions =
        [Resolution::binary(53), Resolution::binary(200), Resolution::binary(24), digits(6.0), digits(16.0)];
    assert_eq!(
        resolutions.map(|resolution| Rounding::of(resolution, 10).tolerance),
        [108.0, 108.0, 1.5, 1.5, 25.5]
    );
    let single =
        resolutions.map(|resolution| Rounding::of_single(resolution, 10).map(|single| single.tolerance));
    assert_eq!(single, [None, None, Some(108.0), Some(2.8), None]);
    assert_eq!(tolerances::arithmetic(500), 2068.0);
    assert_size(
        Rounding::of(Resolution { absolute: Some(-10.0), ..Resolution::binary(53) }, 1).place,
        1.5 / 1024.0,
    );
    assert_size(Rounding::of(Resolution::binary(24), 1).place, 1.5 * f64::from(f32::MIN_POSITIVE));
}

/// ε = 2⁻⁶⁰, a tolerance of 100, l = 1/10, σ = 2, θ = 1/4 and t₀ = 1.
fn model(nonlinearity: Nonlinearity) -> RoundingModel {
    let rounding = Rounding {
        epsilon: Magnitude::power_of_two(-60),
        place: Magnitude::ZERO,
        arithmetic: Magnitude::power_of_two(-60),
        tolerance: 100.0,
    };
    RoundingModel {
        rounding,
        l: Magnitude::from(0.1),
        sigma: Magnitude::from(2.0),
        power: 0.5,
        nonlinearity,
        start: 1.0,
        has_nodal_lines: false,
        has_zero_data: false,
        source_error: Magnitude::ZERO,
    }
}

const EPSILON: f64 = f64::EPSILON / 256.0;
/// They make ‖L_A‖ = 9, ‖L_B‖ = 2 and ‖L_C‖ = 7.
const WEIGHTS: [f64; 3] = [0.5, 0.125, 0.375];

fn sizes_with(uncertainties: [f64; 3]) -> [LevelSize; 3] {
    [0, 1, 2].map(|k| LevelSize {
        norm: Magnitude::from([1.0, 4.0, 0.25][k]),
        uncertainty: Magnitude::from(uncertainties[k]),
    })
}

#[test]
fn the_unit_sums_operators_times_levels() {
    // f counts 2, 6 and 0.75 on the three levels; the source, of norm 3 at t = 3, counts 2l·3·4.
    let (linear, source) = (9.0 + 8.0 + 1.75, 2.4);
    let forms = [
        (Nonlinearity::Averaged, 0.675),
        (Nonlinearity::Centred, 1.2),
        (Nonlinearity::Split, 0.1 * (18.0 + 12.0 + 5.25)),
    ];
    for (nonlinearity, f) in forms {
        let scale = model(nonlinearity).step(20, WEIGHTS, sizes_with([0.0; 3]), Magnitude::from(3.0));
        assert_size(scale.unit, EPSILON * (linear + f + source));
        assert_size(scale.gain, 17f64.sqrt());
        assert_size(scale.forcing, 0.2 * (6.0 + 3.0));
        assert!(scale.is_uniform());
    }
    let model = model(Nonlinearity::Averaged);
    // A reset of 4 roundings goes through 8σα = 8, and counts against the tolerance of 100.
    let nodal =
        RoundingModel { has_nodal_lines: true, ..model }.step(20, WEIGHTS, sizes_with([0.0; 3]), 3.0.into());
    assert_size(nodal.unit, EPSILON * (linear + 0.675 + source) * 1.32);
    assert_size(model.data_unit(10, Magnitude::from(2.0)), EPSILON * 6.0);
    let uncertainty = model.uncertainty_before(sizes_with([0.0, 1e-15, 0.0])[1], Magnitude::from(3.0));
    assert_size(uncertainty, 100.0 * EPSILON * (9.0 * 4.0 + 0.1 * (6.0 + 6.0)) + 9e-15);
}

#[test]
fn only_f64_has_a_floor_at_its_smallest_normal_number() {
    let unit = |bits: u32| {
        let rounding = Rounding::of(Resolution::binary(bits), 10);
        RoundingModel { rounding, ..model(Nonlinearity::Averaged) }.data_unit(0, Magnitude::ZERO)
    };
    assert_size(unit(53) * 108.0, f64::MIN_POSITIVE);
    assert_eq!(unit(54), Magnitude::ZERO);
}

#[test]
fn f_counts_more_where_it_is_ill_conditioned() {
    let forcing = |power: f64, norm: f64| {
        let levels = [LevelSize { norm: Magnitude::from(norm), uncertainty: Magnitude::ZERO }; 3];
        RoundingModel { power, ..model(Nonlinearity::Averaged) }
            .step(1, WEIGHTS, levels, Magnitude::ZERO)
            .forcing
    };
    assert_size(forcing(3.0, 2.0), 0.2 * (2.0 + 3.0 * 8.0));
    assert_size(forcing(0.5, libm::exp(-20.0)), 0.2 * (libm::exp(-20.0) + 10.0 * libm::exp(-10.0)));
}

#[test]
fn the_allowance_near_zeros_follows_the_doubt_through_f() {
    let unit_at = |nonlinearity, n: usize, uncertainties: [f64; 3], sizes: [f64; 3]| {
        let scale = model(nonlinearity).step(n, WEIGHTS, sizes_with(uncertainties), Magnitude::ZERO);
        // Only node (1, 2) is small.
        let sizes = |k: usize, node| Magnitude::from(if node == (1, 2) { sizes[k] } else { 2.0 });
        [(1, 2), (1, 1), (3, 3)]
            .map(|node| (scale.at(node, 4, &sizes).to_f64() - scale.unit.to_f64()) * 100.0)
    };
    let close = |found: [f64; 3], expected: [f64; 3]| {
        assert_relative_eq!(&found[..], &expected[..], max_relative = 1e-9)
    };
    // A uncertainty of 1e-4 moves f by 1e-4 + 1e-2 at 0, and by 2e-4 at 2.
    close(unit_at(Nonlinearity::Averaged, 1, [0.0, 0.0, 1e-4], [2.0, 2.0, 0.0]), [1.01e-3, 2e-5, 2e-5]);
    close(unit_at(Nonlinearity::Centred, 1, [0.0, 1e-4, 1e-4], [2.0, 0.0, 0.0]), [2.02e-3, 4e-5, 4e-5]);
    // In step 0, U⁻¹ inherits l times that from U⁰. L_C spreads it, and f acts on it again.
    let first = |own: f64, near: f64| own + 7.0 * near + 0.1 * 2.0 * own;
    let expected = [first(1.01e-3, 1.01e-3), first(2e-5, 1.01e-3), first(2e-5, 2e-5)];
    close(unit_at(Nonlinearity::Averaged, 0, [0.0, 1e-4, 0.0], [2.0, 0.0, 2.0]), expected);
    // The flow moves a value by at most twice its size, and L_A spreads that.
    close(unit_at(Nonlinearity::Split, 1, [1e-4, 0.0, 0.0], [0.0, 2.0, 2.0]), [1.8e-3, 1.8e-3, 3.6e-4]);
    let uncertain =
        model(Nonlinearity::Averaged).step(1, WEIGHTS, sizes_with([1.0, 2.0, 3.0]), Magnitude::ZERO);
    assert_size(uncertain.unit, (9.0 + 4.0 + 21.0) / 100.0);
    assert!(!uncertain.is_uniform());
}

#[test]
fn the_movement_of_f_by_hand() {
    let movement = |power: f64, at: f64, uncertainty: f64| {
        RoundingModel { power, ..model(Nonlinearity::Averaged) }
            .f_movement(Magnitude::from(at), Magnitude::from(uncertainty))
    };
    assert_size(movement(3.0, 1.0, 2.0), 2.0 + 2.0 * 3.0 * 9.0);
    assert_size(movement(0.5, 9.0, 7.0), 7.0 + 3.0 + 4.0);
    assert_size(movement(0.5, 8.0, 3.0), 3.0 + 1.5);
    assert_eq!(movement(0.5, 0.0, 0.0), Magnitude::ZERO);
}

proptest::proptest! {
    #![proptest_config(crate::testing::seeded(256))]

    #[test]
    fn the_movement_of_f_is_a_bound(theta in -2.0..0.499f64, at in -9.0..2.0f64, uncertainty in -3.0..3.0f64, angle in 0.0..7.0f64) {
        let (at, uncertainty) = (libm::exp10(at), libm::exp10(at + uncertainty));
        let f = |u: Complex64| u - u * libm::pow(u.norm_sqr(), -theta);
        let moved = f(Complex64::new(libm::cos(angle), libm::sin(angle)) * uncertainty + at) - f(at.into());
        let model = RoundingModel { power: 1.0 - 2.0 * theta, ..model(Nonlinearity::Averaged) };
        // The bound is sharp, and `moved` loses up to three digits to cancellation.
        proptest::prop_assert!(moved.size() <= model.f_movement(Magnitude::from(at), Magnitude::from(uncertainty)) * (1.0 + 1e-11));
    }
}
