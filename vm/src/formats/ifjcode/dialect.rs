//! How the interpreters of the years differ. `docs/ifjcode.md` has the same as a table.

use std::ops::RangeInclusive;

/// The rules of one year's interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    year: u8,
}

/// Which way `IDIV` rounds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rounding {
    Down,
    TowardZero,
    /// Toward zero, and then 1 less if the dividend is negative and there is a remainder.
    Skewed,
}

/// How `WRITE` shows a float.
#[derive(Clone, Copy)]
pub(super) enum FloatStyle {
    /// C's `% g`.
    Decimal,
    /// C's `%a`.
    Hexadecimal,
    /// A whole number as an int, and any other as `%a`.
    WholeAsInt,
    /// `%a`, less the `+` of the exponent.
    HexadecimalWithoutPlus,
}

/// How much of a line `READ` wants to be a number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NumberRule {
    /// Its start, as a float. Without a number there, the result is zero.
    Prefix,
    /// All of it, less white space around it.
    Padded,
    /// As `Padded`, but anything may follow an int.
    PaddedOrIntPrefix,
    /// All of it.
    Strict,
}

/// Which lines `READ` takes for a bool.
#[derive(Clone, Copy)]
pub(super) enum BoolRule {
    /// True if it starts with `true`, else false.
    TrueOrElseFalse,
    /// What it starts with, `true` or `false`, else nil.
    EitherWord,
    /// As `TrueOrElseFalse`, but nil if it is empty.
    TrueUnlessEmpty,
    /// False if it is empty or starts with `0`, else true.
    NotZero,
    /// Exactly `true` or `false`, else nil.
    ExactWord,
}

impl Dialect {
    pub const USUAL: Self = Self { year: 22 };
    pub(super) const YEARS: RangeInclusive<u8> = 17..=29;
    /// The last year whose interpreter is known. Later ones are taken to be the same.
    pub(super) const LATEST_KNOWN: u8 = 25;

    pub(super) fn of_year(year: u8) -> Option<Self> {
        if Self::YEARS.contains(&year) { Some(Self { year }) } else { None }
    }

    pub(super) fn year(self) -> u8 {
        self.year
    }

    #[inline(always)]
    fn has_narrow_ints(self) -> bool {
        self.year <= 20
    }

    /// Cuts a number to the bits that an int has.
    #[inline(always)]
    pub(super) fn wrap(self, number: i64) -> i64 {
        if self.has_narrow_ints() { i64::from(number as i32) } else { number }
    }

    #[inline(always)]
    pub(super) fn least_int(self) -> i64 {
        if self.has_narrow_ints() { i32::MIN.into() } else { i64::MIN }
    }

    #[inline(always)]
    pub(super) fn rounding(self) -> Rounding {
        match self.year {
            18 => Rounding::Skewed,
            20 => Rounding::TowardZero,
            _ => Rounding::Down,
        }
    }

    pub(super) fn has_nil(self) -> bool {
        self.year >= 18
    }

    /// Whether `EQ` takes nil with a value of another type.
    #[inline(always)]
    pub(super) fn compares_nil_with_anything(self) -> bool {
        self.year >= 19
    }

    /// Whether a name may hold `!` and `?`.
    pub(super) fn has_marks_in_names(self) -> bool {
        self.year >= 18
    }

    pub(super) fn has_decimal_float_literals(self) -> bool {
        self.year == 17
    }

    /// Whether an unfinished escape at the end of a string is dropped, and is no error.
    pub(super) fn drops_short_escapes(self) -> bool {
        self.year <= 21
    }

    /// Whether a `RETURN` with no call counts as a missing label, and not as a missing value.
    pub(super) fn stray_return_is_semantic(self) -> bool {
        self.year <= 18
    }

    pub(super) fn float_style(self) -> FloatStyle {
        match self.year {
            17 => FloatStyle::Decimal,
            21 => FloatStyle::WholeAsInt,
            24 => FloatStyle::HexadecimalWithoutPlus,
            _ => FloatStyle::Hexadecimal,
        }
    }

    /// Whether `WRITE` puts a space before a number that has no minus sign.
    pub(super) fn pads_numbers(self) -> bool {
        self.year == 17
    }

    pub(super) fn written_bool(self, value: bool) -> &'static str {
        match (self.year, value) {
            (19, true) => "True",
            (19, false) => "False",
            (22, true) => "1",
            (22, false) => "",
            (_, true) => "true",
            (_, false) => "false",
        }
    }

    pub(super) fn written_nil(self) -> &'static str {
        if self.year >= 24 { "null" } else { "" }
    }

    pub(super) fn number_rule(self) -> NumberRule {
        match self.year {
            ..=18 => NumberRule::Prefix,
            20 => NumberRule::PaddedOrIntPrefix,
            19 | 21 | 22 => NumberRule::Padded,
            _ => NumberRule::Strict,
        }
    }

    pub(super) fn bool_rule(self) -> BoolRule {
        match self.year {
            ..=18 => BoolRule::TrueOrElseFalse,
            19 => BoolRule::EitherWord,
            20 | 21 => BoolRule::TrueUnlessEmpty,
            22 => BoolRule::NotZero,
            _ => BoolRule::ExactWord,
        }
    }

    /// Whether `READ` of a string skips white space, and takes the text between quotes.
    pub(super) fn reads_quoted_strings(self) -> bool {
        self.year == 17
    }

    /// Whether `READ` of a string keeps the line feed.
    pub(super) fn reads_line_ends(self) -> bool {
        self.year == 18
    }
}
