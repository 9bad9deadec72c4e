//! The elementary functions that formulas are built from, in f64 and on MPC.

use num_complex::Complex64;
use rug::float::Special;
use rug::{Complex, Float};

/// A periodic function has no value past 2 to this power, since reducing the argument takes that many bits of π.
const LARGEST_ARGUMENT: i32 = 1024;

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
    /// The value, with each part correctly rounded to the precision of `z`.
    pub fn of_wide(self, z: &Complex) -> Complex {
        let mut z = z.clone();
        // The sign of a zero is an accident of the arithmetic, and must not choose the side of a branch cut.
        if z.imag().is_zero() {
            z.mut_imag().abs_mut();
        }
        match self {
            Self::Log => z.ln(),
            Self::Sqrt => z.sqrt(),
            Self::Abs => z.abs(),
            Self::Conj => z.conj(),
            _ if z.real().get_exp().max(z.imag().get_exp()) > Some(LARGEST_ARGUMENT) => {
                Float::with_val(z.real().prec(), Special::Nan).into()
            }
            Self::Exp => z.exp(),
            Self::Sin => z.sin(),
            Self::Cos => z.cos(),
            Self::Sinh => z.sinh(),
            Self::Cosh => z.cosh(),
            Self::Tanh => z.tanh(),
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
