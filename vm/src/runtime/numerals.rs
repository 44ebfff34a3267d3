//! Numbers as C's `strtoll` and `strtod` read them. The whole text must be the number.

/// A decimal, octal or hexadecimal integer, clamped to 64 bits.
pub(crate) fn integer(text: &str) -> Option<i64> {
    let (is_negative, unsigned) = split_sign(text);
    let (radix, digits) = match without_hex_prefix(unsigned) {
        Some(digits) => (16, digits),
        None => (if unsigned.starts_with('0') { 8 } else { 10 }, unsigned),
    };
    let magnitude = digits.chars().try_fold(0_u64, |value, digit| {
        Some(value.saturating_mul(radix.into()).saturating_add(digit.to_digit(radix)?.into()))
    })?;
    let value = if is_negative {
        0_i64.saturating_sub_unsigned(magnitude)
    } else {
        0_i64.saturating_add_unsigned(magnitude)
    };
    (!digits.is_empty()).then_some(value)
}

/// A decimal or hexadecimal float, `inf` or `nan`, rounded to the nearest double.
pub(crate) fn real(text: &str) -> Option<f64> {
    let (is_negative, unsigned) = split_sign(text);
    match without_hex_prefix(unsigned) {
        Some(digits) => hexadecimal(digits).map(|value| if is_negative { -value } else { value }),
        None => text.parse().ok(),
    }
}

fn hexadecimal(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let (is_negative, exponent) = split_sign(exponent);
    if exponent.is_empty() || whole.len() + fraction.len() == 0 {
        return None;
    }
    let exponent = (exponent.chars()).try_fold(0_i64, |value, digit| {
        Some((value * 10 + i64::from(digit.to_digit(10)?)).min(1 << 40))
    })?;
    let mut exponent = if is_negative { -exponent } else { exponent } - 4 * fraction.len() as i64;

    // Digits past the first 60 bits matter only in whether they are all zero.
    let mut mantissa = 0_u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            mantissa |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    Some(scale(mantissa, exponent))
}

/// `mantissa` times two to the `exponent`, rounded once, to even.
fn scale(mantissa: u64, exponent: i64) -> f64 {
    const LEAST_EXPONENT: i64 = -1074;
    let Some(top_bit) = mantissa.checked_ilog2() else { return 0.0 };
    let last_place = (exponent + i64::from(top_bit) - 52).max(LEAST_EXPONENT);
    if last_place > 971 {
        return f64::INFINITY;
    }
    let dropped = (last_place - exponent).min(100);
    let significand = if dropped <= 0 {
        mantissa << -dropped
    } else {
        let wide = u128::from(mantissa);
        let is_odd = wide >> dropped & 1;
        ((wide + (1 << (dropped - 1)) - 1 + is_odd) >> dropped) as u64
    };
    // The leading bit of a normal significand carries into the exponent field.
    f64::from_bits((((last_place - LEAST_EXPONENT) as u64) << 52) + significand)
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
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
