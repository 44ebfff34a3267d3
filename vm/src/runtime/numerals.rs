//! Numbers as C's `strtoll` and `strtod` read them. The whole text must be the number.

/// How many bits of a double lie after its binary point.
pub(super) const FRACTION_BITS: i64 = 52;
/// What is added to a double's exponent to store it. It is also the greatest exponent.
pub(super) const EXPONENT_BIAS: i64 = 1023;

/// A decimal, octal or hexadecimal integer, clamped to 64 bits.
pub(crate) fn integer(text: &str) -> Option<i64> {
    let unsigned = without_sign(text);
    let magnitude = match without_hex_prefix(unsigned) {
        Some(digits) => magnitude(digits, 16)?,
        None if unsigned.starts_with('0') => magnitude(unsigned, 8)?,
        None => magnitude(unsigned, 10)?,
    };
    if text.starts_with('-') {
        Some(0_i64.saturating_sub_unsigned(magnitude))
    } else {
        Some(0_i64.saturating_add_unsigned(magnitude))
    }
}

/// The usual case of [`integer`], read quickly: decimal, and too short to overflow.
pub(crate) fn plain_integer(text: &[u8]) -> Option<i64> {
    const MOST_DIGITS: usize = 18;
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    // A leading zero makes a number octal.
    if digits.is_empty() || digits.len() > MOST_DIGITS || digits[0] == b'0' {
        return None;
    }
    let mut magnitude = 0;
    for digit in digits {
        if !digit.is_ascii_digit() {
            return None;
        }
        magnitude = magnitude * 10 + i64::from(digit - b'0');
    }
    Some(if text.starts_with(b"-") { -magnitude } else { magnitude })
}

/// The value of one or more digits, clamped to 64 bits.
fn magnitude(digits: &str, radix: u32) -> Option<u64> {
    if digits.is_empty() {
        return None;
    }
    let mut value = 0_u64;
    for digit in digits.chars() {
        let digit = digit.to_digit(radix)?;
        value = value.saturating_mul(radix.into()).saturating_add(digit.into());
    }
    Some(value)
}

/// A decimal or hexadecimal float, `inf` or `nan`, rounded to the nearest double.
pub(crate) fn real(text: &str) -> Option<f64> {
    let Some(digits) = without_hex_prefix(without_sign(text)) else { return text.parse().ok() };
    let value = hexadecimal(digits)?;
    Some(if text.starts_with('-') { -value } else { value })
}

/// What follows the `0x` of a float: hexadecimal digits, and after `p` a power of two.
fn hexadecimal(text: &str) -> Option<f64> {
    const BITS_PER_DIGIT: i64 = 4;
    let (digits, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    // The digits are read as one whole number, so the exponent makes up for the point.
    let mut exponent = written_exponent(exponent)? - BITS_PER_DIGIT * fraction.len() as i64;
    let mut mantissa = 0_u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if i64::from(mantissa.leading_zeros()) >= BITS_PER_DIGIT {
            mantissa = (mantissa << BITS_PER_DIGIT) | digit;
        } else {
            // For rounding, the digits that do not fit matter only in whether they are all zero.
            mantissa |= u64::from(digit != 0);
            exponent += BITS_PER_DIGIT;
        }
    }
    Some(scale(mantissa, exponent))
}

/// A decimal exponent, clamped far beyond any that a double has, so that sums cannot overflow.
fn written_exponent(text: &str) -> Option<i64> {
    const GREATEST: u64 = 1 << 40;
    let magnitude = magnitude(without_sign(text), 10)?.min(GREATEST) as i64;
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}

/// `mantissa` times two to the `exponent`, rounded once, to even.
fn scale(mantissa: u64, exponent: i64) -> f64 {
    // The power of two that a double's last bit stands for lies between these.
    const LEAST_PLACE: i64 = 1 - EXPONENT_BIAS - FRACTION_BITS;
    const GREATEST_PLACE: i64 = EXPONENT_BIAS - FRACTION_BITS;

    let Some(top_bit) = mantissa.checked_ilog2() else { return 0.0 };
    let last_place = (exponent + i64::from(top_bit) - FRACTION_BITS).max(LEAST_PLACE);
    if last_place > GREATEST_PLACE {
        return f64::INFINITY;
    }
    let dropped = last_place - exponent;
    let significand =
        if dropped <= 0 { mantissa << -dropped } else { shift_and_round(mantissa, dropped) };
    // The leading bit of a normal significand carries into the exponent field.
    let exponent_field = (last_place - LEAST_PLACE) as u64;
    f64::from_bits((exponent_field << FRACTION_BITS) + significand)
}

/// Drops the lowest bits of `value`, and rounds to the nearest, with a tie going to even.
fn shift_and_round(value: u64, bits: i64) -> u64 {
    // Any shift well past 64 bits leaves zero, and this one is still within 128.
    let bits = bits.min(100);
    let wide = u128::from(value);
    let just_under_half = (1 << (bits - 1)) - 1;
    let one_if_odd = (wide >> bits) & 1;
    ((wide + just_under_half + one_if_odd) >> bits) as u64
}

fn without_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn without_hex_prefix(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_take_their_radix_from_their_prefix() {
        let read =
            ["12", "-012", "+0x1A", "99999999999999999999", "08", "0x", "", "1 2"].map(integer);
        assert_eq!(read, [Some(12), Some(-10), Some(26), Some(i64::MAX), None, None, None, None]);
    }

    #[test]
    fn only_short_decimals_are_plain() {
        assert_eq!(plain_integer(b"-999999999999999999"), Some(-999_999_999_999_999_999));
        for text in ["", "-", "012", "1x", "9999999999999999999"] {
            assert_eq!(plain_integer(text.as_bytes()), None, "{text}");
        }
    }

    #[test]
    fn hexadecimal_floats_read_back_exactly() {
        for value in [1.0, -2.5, 0.1, f64::MAX, f64::MIN_POSITIVE, 5e-324, 1e-310] {
            assert_eq!(real(&crate::runtime::format::hexadecimal(value)), Some(value));
        }
    }

    #[test]
    fn hexadecimal_floats_round_to_even() {
        assert_eq!(real("0x1.00000000000008p0"), Some(1.0));
        assert_eq!(real("0x1.00000000000008000000001p0"), Some(1.0 + f64::EPSILON));
        assert_eq!(real("0x1p-1075"), Some(0.0));
        assert_eq!(real("0x1p1024"), Some(f64::INFINITY));
        assert_eq!(real("0x.p1"), None);
    }
}
