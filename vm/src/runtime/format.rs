//! Floats as the C library prints them.
//!
//! Course programs spend much of their time printing, so a text is put together in a small
//! array, with no allocation and without `core::fmt`.

use super::numerals::{EXPONENT_BIAS, FRACTION_BITS};
use super::rounding::{DIGITS, Rounded};

/// C's `%g`: six significant digits, ties to even, no trailing zeros.
pub fn general(value: f64) -> String {
    let mut text = FloatText::default();
    String::from_utf8_lossy(text.general(value)).into_owned()
}

/// C's `%a`: exact, in hexadecimal.
pub fn hexadecimal(value: f64) -> String {
    let mut text = FloatText::default();
    String::from_utf8_lossy(text.hexadecimal(value)).into_owned()
}

/// Room for the text of one float.
#[derive(Default)]
pub(crate) struct FloatText {
    bytes: [u8; "-0x1.fffffffffffffp+1023".len()],
    length: usize,
}

impl FloatText {
    /// The bytes of [`general`].
    pub fn general(&mut self, value: f64) -> &[u8] {
        self.begin(value);
        if !value.is_finite() {
            self.push_not_finite(value);
        } else if value == 0.0 {
            self.push(b'0');
        } else {
            // Rounding comes first: it decides the exponent, and that decides the notation.
            self.push_rounded(Rounded::of(value.abs()));
        }
        &self.bytes[..self.length]
    }

    /// The bytes of [`hexadecimal`].
    pub fn hexadecimal(&mut self, value: f64) -> &[u8] {
        self.begin(value);
        if value.is_finite() {
            self.push_hexadecimal(value.abs());
        } else {
            self.push_not_finite(value);
        }
        &self.bytes[..self.length]
    }

    /// Starts afresh, with the sign of the value.
    fn begin(&mut self, value: f64) {
        self.length = 0;
        if value.is_sign_negative() {
            self.push(b'-');
        }
    }

    fn push_rounded(&mut self, rounded: Rounded) {
        let exponent = rounded.exponent;
        if (0..DIGITS).contains(&exponent) {
            self.push_digits(rounded.digits, exponent + 1);
        } else if (-4..0).contains(&exponent) {
            self.push_all(b"0.");
            for _ in 1..-exponent {
                self.push(b'0');
            }
            self.push_digits(rounded.digits, 0);
        } else {
            self.push_digits(rounded.digits, 1);
            self.push(b'e');
            self.push_exponent(exponent.into(), 2);
        }
    }

    /// Writes six digits, with a point after the first `whole` of them if that is not zero. Zeros
    /// at the end of the fraction are left out.
    fn push_digits(&mut self, digits: u32, whole: i32) {
        const FIRST_PLACE: u32 = 10_u32.pow(DIGITS as u32 - 1);
        let mut rest = digits;
        let mut written = 0;
        while written < whole || rest != 0 {
            if written == whole && whole > 0 {
                self.push(b'.');
            }
            self.push(b'0' + (rest / FIRST_PLACE) as u8);
            rest = rest % FIRST_PLACE * 10;
            written += 1;
        }
    }

    fn push_hexadecimal(&mut self, magnitude: f64) {
        let stored_exponent = (magnitude.to_bits() >> FRACTION_BITS) as i64;
        // The fraction is moved to the top, where each digit in turn is taken off.
        let mut fraction = magnitude.to_bits() << (64 - FRACTION_BITS);
        let mut exponent = stored_exponent - EXPONENT_BIAS;
        // Zero, and the tiny numbers that are called subnormal, have no leading 1.
        if stored_exponent == 0 {
            self.push_all(b"0x0");
            exponent = if fraction == 0 { 0 } else { 1 - EXPONENT_BIAS };
        } else {
            self.push_all(b"0x1");
        }
        if fraction != 0 {
            self.push(b'.');
        }
        while fraction != 0 {
            self.push(b"0123456789abcdef"[(fraction >> 60) as usize]);
            fraction <<= 4;
        }
        self.push(b'p');
        self.push_exponent(exponent, 1);
    }

    fn push_exponent(&mut self, exponent: i64, least_digits: usize) {
        self.push(if exponent < 0 { b'-' } else { b'+' });
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(exponent.unsigned_abs());
        for _ in digits.len()..least_digits {
            self.push(b'0');
        }
        self.push_all(digits.as_bytes());
    }

    fn push_not_finite(&mut self, value: f64) {
        self.push_all(if value.is_nan() { b"nan" } else { b"inf" });
    }

    fn push_all(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.push(byte);
        }
    }

    fn push(&mut self, byte: u8) {
        self.bytes[self.length] = byte;
        self.length += 1;
    }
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
            (0.00100200, "0.001002"),
            (-120.5, "-120.5"),
            (9.9999996, "10"),
            (1.015625, "1.01562"),
            (1.046875, "1.04688"),
            (f32::MAX.into(), "3.40282e+38"),
            (5e-324, "4.94066e-324"),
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
            (f64::MIN, "-0x1.fffffffffffffp+1023"),
            (f64::INFINITY, "inf"),
        ] {
            assert_eq!(hexadecimal(value), text);
        }
    }
}
