//! Floats as the C library prints them.

use super::numerals::{EXPONENT_BIAS, FRACTION_BITS};

/// C's `%g`: six significant digits, ties to even, no trailing zeros.
pub fn general(value: f64) -> String {
    if !value.is_finite() {
        return not_finite(value);
    }
    // Rounding comes first: it decides the exponent, and the exponent decides the notation.
    let scientific = format!("{value:.5e}");
    let (digits, exponent) = scientific.split_once('e').expect("`{:e}` writes an exponent");
    let exponent: i32 = exponent.parse().expect("`{:e}` writes a decimal exponent");
    if (-4..6).contains(&exponent) {
        let decimals = (5 - exponent) as usize;
        without_trailing_zeros(&format!("{value:.decimals$}")).to_owned()
    } else {
        format!("{}e{exponent:+03}", without_trailing_zeros(digits))
    }
}

/// C's `%a`: exact, in hexadecimal.
pub fn hexadecimal(value: f64) -> String {
    if !value.is_finite() {
        return not_finite(value);
    }
    let bits = value.to_bits();
    let fraction = bits & ((1 << FRACTION_BITS) - 1);
    let stored_exponent = (value.abs().to_bits() >> FRACTION_BITS) as i64;
    let mut leading = 1;
    let mut exponent = stored_exponent - EXPONENT_BIAS;
    // Zero, and the tiny numbers that are called subnormal, have no leading 1.
    if stored_exponent == 0 {
        leading = 0;
        exponent = if fraction == 0 { 0 } else { 1 - EXPONENT_BIAS };
    }
    let digits = format!("{leading}.{fraction:013x}");
    format!("{}0x{}p{exponent:+}", sign(value), without_trailing_zeros(&digits))
}

fn not_finite(value: f64) -> String {
    format!("{}{}", sign(value), if value.is_nan() { "nan" } else { "inf" })
}

fn sign(value: f64) -> &'static str {
    if value.is_sign_negative() { "-" } else { "" }
}

fn without_trailing_zeros(number: &str) -> &str {
    if number.contains('.') { number.trim_end_matches('0').trim_end_matches('.') } else { number }
}

#[cfg(test)]
mod tests {
    use super::*;

    // The expected texts are glibc's.
    #[test]
    fn general_matches_printf() {
        for (value, text) in [
            (0.0, "0"),
            (-0.0, "-0"),
            (5.0 / 6.0, "0.833333"),
            (100000.0, "100000"),
            (100000.5, "100000"),
            (100001.5, "100002"),
            (999999.5, "1e+06"),
            (1234565.0, "1.23456e+06"),
            (0.0001, "0.0001"),
            (0.00009999995, "0.0001"),
            (0.00001234, "1.234e-05"),
            (1e100, "1e+100"),
            (f64::NEG_INFINITY, "-inf"),
            (-f64::NAN, "-nan"),
        ] {
            assert_eq!(general(value), text);
        }
    }

    #[test]
    fn hexadecimal_matches_printf() {
        for (value, text) in [
            (1.0, "0x1p+0"),
            (2.5, "0x1.4p+1"),
            (0.1, "0x1.999999999999ap-4"),
            (0.0, "0x0p+0"),
            (-0.0, "-0x0p+0"),
            (f64::MIN_POSITIVE / 1024.0, "0x0.004p-1022"),
            (f64::INFINITY, "inf"),
        ] {
            assert_eq!(hexadecimal(value), text);
        }
    }
}
