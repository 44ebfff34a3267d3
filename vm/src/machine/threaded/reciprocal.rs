//! Division by a constant, as a multiplication and a shift, after Granlund and Montgomery.
//!
//! A processor divides several times more slowly than it multiplies. But `n / d` is
//! `n * (2^s / d) / 2^s`, and for a large enough `s` it stays exact when the factor in brackets is
//! rounded up to a whole number.

/// The low byte is the shift `s`, and the rest is the multiplier.
#[derive(Clone, Copy)]
pub(super) struct Reciprocal(pub u64);

impl Reciprocal {
    /// The divisor is at least 2.
    pub fn of(divisor: i32) -> Self {
        let shift = 32 + (divisor - 1).ilog2();
        let multiplier = (1 << shift) / divisor as u64 + 1;
        Self((multiplier << 8) | u64::from(shift))
    }

    #[inline(always)]
    pub fn divide(self, dividend: i32) -> i32 {
        let multiplier = (self.0 >> 8) as i64;
        // A wrapping shift looks only at the low bits of its amount, so no mask is needed.
        let shift = self.0 as u32;
        let rounded_down = i64::from(dividend).wrapping_mul(multiplier).wrapping_shr(shift) as i32;
        // Division rounds towards zero, so a negative dividend needs one more.
        rounded_down.wrapping_sub(dividend >> 31)
    }
}

#[cfg(test)]
mod tests {
    use super::Reciprocal;

    #[test]
    fn a_reciprocal_divides_exactly() {
        let mut divisors: Vec<i32> = (2..2000).collect();
        for power in 2..31 {
            divisors.extend([(1 << power) - 1, 1 << power, (1 << power) + 1]);
        }
        divisors.push(i32::MAX);
        for divisor in divisors {
            let reciprocal = Reciprocal::of(divisor);
            for edge in [0, divisor, i32::MAX / divisor * divisor, i32::MAX] {
                for dividend in [edge, edge - 1, -edge, 1 - edge, -1 - edge] {
                    let quotient = reciprocal.divide(dividend);
                    assert_eq!(quotient, dividend / divisor, "{dividend} / {divisor}");
                }
            }
        }
    }
}
