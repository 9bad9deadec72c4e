//! The elementary functions that formulas are built from, in f64 and on MPC.

use num_complex::Complex64;
use rug::float::Special;
use rug::{Complex, Float};

/// A periodic function has no value past 2 to this power, since reducing the argument takes that many bits of π.
const LARGEST_ARGUMENT: i32 = 1024;

/// MPC rounds each part correctly, which takes as many bits as the exponents of the parts span. It is used while they
/// stay within the precision plus this, which covers the range of f64.
const EXPONENT_ROOM: u32 = 1100;
/// Elsewhere the parts are found apart, with this many more bits.
const GUARD_BITS: u32 = 64;

/// A function of a complex number. The logarithm and the root take their principal values.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Elementary {
    Exp,
    Log,
    Sqrt,
    Sin,
    Cos,
    Sinh,
    Cosh,
    Tanh,
    Abs,
    Conj,
}

impl Elementary {
    /// The value, with each part within 0.51 of a last place at the precision of `z`.
    pub fn of_wide(self, z: &Complex) -> Complex {
        let mut z = z.clone();
        // The sign of a zero is an accident of the arithmetic, and must not choose the side of a branch cut.
        if z.imag().is_zero() {
            z.mut_imag().abs_mut();
        }
        let is_periodic = !matches!(self, Self::Log | Self::Sqrt);
        // In tanh z, the imaginary part is about e^(−2|Re z|).
        let is_flat = self == Self::Tanh && *z.real().as_abs() > EXPONENT_ROOM && z.imag().is_normal();
        match self {
            Self::Abs => z.abs(),
            Self::Conj => z.conj(),
            _ if is_periodic && z.real().get_exp().max(z.imag().get_exp()) > Some(LARGEST_ARGUMENT) => {
                Float::with_val(z.real().prec(), Special::Nan).into()
            }
            _ if is_flat || is_extreme(&z) => by_parts(&z, |a, b| self.of_parts(a, b)),
            Self::Log => z.ln(),
            Self::Sqrt => z.sqrt(),
            Self::Exp => z.exp(),
            Self::Sin => z.sin(),
            Self::Cos => z.cos(),
            Self::Sinh => z.sinh(),
            Self::Cosh => z.cosh(),
            Self::Tanh => z.tanh(),
        }
    }

    /// The parts of the value at a + ib, for a and b that are not zero. No formula here cancels.
    fn of_parts(self, a: &Float, b: &Float) -> (Float, Float) {
        let (re, im) = (|| a.clone(), || b.clone());
        match self {
            Self::Exp => (re().exp() * im().cos(), re().exp() * im().sin()),
            Self::Sin => (re().sin() * im().cosh(), re().cos() * im().sinh()),
            Self::Cos => (re().cos() * im().cosh(), -re().sin() * im().sinh()),
            Self::Sinh => (re().sinh() * im().cos(), re().cosh() * im().sin()),
            Self::Cosh => (re().cosh() * im().cos(), re().sinh() * im().sin()),
            Self::Tanh => {
                let (tanh, tan) = (re().tanh(), im().tan());
                let below = (tanh.clone() * &tan).square() + 1u8;
                (tanh * (tan.clone().square() + 1u8) / &below, tan * re().sech().square() / below)
            }
            Self::Log => {
                let larger = re().abs().max(&im().abs());
                let ratio = re().abs().min(&im().abs()) / &larger;
                let angle = (im() / &larger).atan2(&(re() / &larger));
                (larger.ln() + ratio.square().ln_1p() / 2u8, angle)
            }
            Self::Sqrt => {
                let larger = (re().hypot(b) / 2u8 + re().abs() / 2u8).sqrt();
                let smaller = im().abs() / &larger / 2u8;
                if *a > 0 { (larger, smaller.copysign(b)) } else { (smaller, larger.copysign(b)) }
            }
            Self::Abs => (re().hypot(b), Float::new(1)),
            Self::Conj => (re(), -im()),
        }
    }

    /// The value in f64. The common cases take `libm`, and the rest MPC, so every machine gives the same bits.
    pub fn of_double(self, z: Complex64) -> Complex64 {
        let is_real = z.im == 0.0;
        match self {
            Self::Exp => {
                let (sin, cos) = libm::sincos(z.im);
                Complex64::new(cos, sin).scale(libm::exp(z.re))
            }
            Self::Abs => libm::hypot(z.re, z.im).into(),
            Self::Conj => z.conj(),
            Self::Log if is_real && z.re > 0.0 => libm::log(z.re).into(),
            Self::Sqrt if is_real && z.re > 0.0 => z.re.sqrt().into(),
            Self::Sin if is_real => libm::sin(z.re).into(),
            Self::Cos if is_real => libm::cos(z.re).into(),
            Self::Sinh if is_real => libm::sinh(z.re).into(),
            Self::Cosh if is_real => libm::cosh(z.re).into(),
            Self::Tanh if is_real => libm::tanh(z.re).into(),
            _ => {
                let value = self.of_wide(&Complex::with_val(f64::MANTISSA_DIGITS, (z.re, z.im)));
                Complex64::new(value.real().to_f64(), value.imag().to_f64())
            }
        }
    }
}

/// 1/z, as closely as [`Elementary::of_wide`] gives its values.
pub fn inverse(z: &Complex) -> Complex {
    let parts = |a: &Float, b: &Float| {
        let modulus = a.clone().hypot(b);
        (a.clone() / &modulus / &modulus, -b.clone() / &modulus / &modulus)
    };
    if is_extreme(z) { by_parts(z, parts) } else { z.clone().recip() }
}

/// Whether z is off the axes, with a part so large or so small that MPC could take hours.
fn is_extreme(z: &Complex) -> bool {
    let exponents = z.real().get_exp().zip(z.imag().get_exp());
    exponents
        .is_some_and(|(re, im)| re.unsigned_abs().max(im.unsigned_abs()) > z.real().prec() + EXPONENT_ROOM)
}

fn by_parts(z: &Complex, function: impl Fn(&Float, &Float) -> (Float, Float)) -> Complex {
    let wide = Complex::with_val(z.real().prec() + GUARD_BITS, z);
    Complex::with_val(z.prec(), function(wide.real(), wide.imag()))
}

#[cfg(test)]
mod tests {
    use super::Elementary::*;
    use super::*;

    #[test]
    fn the_parts_of_an_extreme_argument_give_the_bits_of_mpc() {
        let third = |sign: i32, exponent: i32| (Float::with_val(64, sign) / 3u8) << exponent;
        for (re, im) in [(0, -1200), (-1200, 3), (-1200, -1300), (12, 0), (1300, 0)] {
            for (a, b) in [(1, 1), (-1, 2), (1, -2), (-2, -1)] {
                let z = Complex::with_val(64, (third(a, re), third(b, im)));
                assert_eq!(inverse(&z), z.clone().recip());
                let roots = [(Log, Complex::ln as fn(_) -> _), (Sqrt, Complex::sqrt)];
                let periodic = [
                    (Exp, Complex::exp as fn(_) -> _),
                    (Sin, Complex::sin),
                    (Cos, Complex::cos),
                    (Sinh, Complex::sinh),
                    (Cosh, Complex::cosh),
                    (Tanh, Complex::tanh),
                ];
                for (function, of_mpc) in roots.into_iter().chain(periodic.into_iter().filter(|_| re < 1000))
                {
                    assert_eq!(function.of_wide(&z), of_mpc(z.clone()), "{function:?} of {z}");
                }
            }
        }
    }
}
