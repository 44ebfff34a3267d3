//! Rounds a float to six significant decimal digits, exactly and quickly.
//!
//! Scaling by a power of ten brings the six digits before the point: 3.14159274 becomes
//! 314159.274, which rounds to 314159. The scaling is itself rounded, but that cannot carry a
//! value across a half, only onto one. So only a result that ends in .5 needs a closer look.

use super::numerals::{EXPONENT_BIAS, FRACTION_BITS};

/// How many significant digits `%g` shows.
pub(super) const DIGITS: i32 = 6;

/// The powers of ten that a double holds exactly.
const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// A number in scientific notation. 31.4159 has the digits 314159 and the exponent 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Rounded {
    pub digits: u32,
    pub exponent: i32,
}

impl Rounded {
    /// Rounds a finite value above zero. A tie goes to the even digit.
    pub fn of(value: f64) -> Self {
        match Self::by_scaling(value) {
            Some(rounded) => rounded,
            None => Self::by_formatting(value),
        }
    }

    /// `None` for a value so large or so small that the power of ten is not exact.
    fn by_scaling(value: f64) -> Option<Self> {
        let binary_exponent = (value.to_bits() >> FRACTION_BITS) as i64 - EXPONENT_BIAS;
        // 1233 / 4096 is close to the logarithm of 2, so this is right or one too small.
        let mut exponent = ((binary_exponent * 1233) >> 12) as i32;
        let mut digits = scale_and_round(value, DIGITS - 1 - exponent)?;
        if digits >= 10_u32.pow(DIGITS as u32) {
            exponent += 1;
            digits = scale_and_round(value, DIGITS - 1 - exponent)?;
        }
        Some(Self { digits, exponent })
    }

    /// The standard library rounds any value exactly, but takes far longer.
    #[cold]
    fn by_formatting(value: f64) -> Self {
        let text = format!("{value:.5e}").replace('.', "");
        let (digits, exponent) = text.split_once('e').expect("`{:e}` writes an exponent");
        Self {
            digits: digits.parse().expect("`{:.5e}` writes six digits"),
            exponent: exponent.parse().expect("`{:e}` writes a decimal exponent"),
        }
    }
}

/// The whole number nearest to `value` times ten to the `places`.
fn scale_and_round(value: f64, places: i32) -> Option<u32> {
    let power = *POWERS_OF_TEN.get(places.unsigned_abs() as usize)?;
    let scaled = if places >= 0 { value * power } else { value / power };
    let whole = scaled as u32;
    let fraction = scaled - f64::from(whole);
    if fraction != 0.5 {
        return Some(whole + u32::from(fraction > 0.5));
    }

    // `mul_add` rounds only its final result, so it shows what the scaling lost.
    let lost =
        if places >= 0 { value.mul_add(power, -scaled) } else { scaled.mul_add(-power, value) };
    let rounds_up = if lost == 0.0 { whole % 2 == 1 } else { lost > 0.0 };
    Some(whole + u32::from(rounds_up))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scaling_is_exact_around_ties_and_powers() {
        let mut values = Vec::new();
        for exponent in -16..=26 {
            for digits in ["1", "1.000005", "1.234565", "1.234575", "5.000015", "9.999995"] {
                values.push(format!("{digits}e{exponent}").parse::<f64>().unwrap());
            }
        }
        for exponent in -53..=88 {
            values.push(2_f64.powi(exponent));
        }
        for value in values {
            for near in [value.next_down(), value, value.next_up(), f64::from(value as f32)] {
                assert_eq!(Rounded::by_scaling(near), Some(Rounded::by_formatting(near)), "{near}");
            }
        }
    }
}
