//! What the tree needs for a language whose values carry their types at run time.

/// A type that a value can have at run time. Its number is its tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Null,
    /// A 64-bit integer.
    Long,
    /// A 64-bit float.
    Double,
    Text,
    /// A variable that has not been assigned.
    Unset,
    Bool,
}

impl Kind {
    const ALL: [Self; 6] =
        [Self::Null, Self::Long, Self::Double, Self::Text, Self::Unset, Self::Bool];

    pub fn name(self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Long => "int",
            Self::Double => "float",
            Self::Text => "string",
            Self::Unset => "unset",
            Self::Bool => "boolean",
        }
    }

    pub fn of_tag(tag: i32) -> Self {
        Self::ALL.get(tag as usize).copied().unwrap_or(Self::Unset)
    }
}

/// The kinds that a value may have, as far as the compiler can tell. It has a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Kinds(u8);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const NULL: Self = Self::of(Kind::Null);
    pub const LONG: Self = Self::of(Kind::Long);
    pub const DOUBLE: Self = Self::of(Kind::Double);
    pub const TEXT: Self = Self::of(Kind::Text);
    pub const UNSET: Self = Self::of(Kind::Unset);
    pub const BOOL: Self = Self::of(Kind::Bool);
    pub const NUMBER: Self = Self::LONG.or(Self::DOUBLE);
    /// What `??` replaces.
    pub const ABSENT: Self = Self::NULL.or(Self::UNSET);
    pub const ANY: Self = Self::NUMBER.or(Self::TEXT).or(Self::NULL).or(Self::BOOL);

    pub const fn of(kind: Kind) -> Self {
        Self(1 << kind as u8)
    }

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Whether the two have a kind in common.
    pub fn may_be(self, other: Self) -> bool {
        self.and(other) != Self::NONE
    }

    pub fn iter(self) -> impl Iterator<Item = Kind> {
        Kind::ALL.into_iter().filter(move |&kind| self.may_be(Self::of(kind)))
    }

    /// Whether a tag is needed to tell which it is.
    pub fn is_mixed(self) -> bool {
        self.0.count_ones() > 1
    }

    /// The kinds that `+`, `-` or `*` can give. Null and the bools count as ints.
    pub fn of_arithmetic(left: Self, right: Self) -> Self {
        let whole = Self::LONG.or(Self::NULL).or(Self::BOOL);
        let mut result = Self::NONE;
        if left.may_be(whole) && right.may_be(whole) {
            result = result.or(Self::LONG);
        }
        if left.may_be(Self::DOUBLE) || right.may_be(Self::DOUBLE) {
            result = result.or(Self::DOUBLE);
        }
        result
    }
}

/// Where dynamically typed languages differ as they run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    /// How the language words each failure, and which status it gives it.
    pub describe: fn(Misuse) -> Failure,
    /// Whether an operator that wants a number takes a text, and the other way round.
    pub converts_texts: bool,
}

/// What a dynamically typed program can do wrong as it runs.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Misuse<'a> {
    Unassigned {
        variable: &'a str,
    },
    /// The position counts from 0.
    WrongArgument {
        function: &'a str,
        position: usize,
        wanted: Kinds,
        found: Kind,
    },
    WrongResult {
        function: &'a str,
        wanted: Kinds,
        found: Kind,
    },
    NoResult {
        function: &'a str,
    },
    ComparisonAsValue,
    Concatenating(Kind),
    ArithmeticOnText,
    /// A text in arithmetic has no number to be converted to.
    TextWithoutNumber,
    OrderingTextAndNumber,
    OrderingBool,
    DivisionByZero,
    /// The machine puts the number in place of `{0}` in the message.
    ByteOutOfRange,
}

/// How a language ends a program for a [`Misuse`].
pub(crate) struct Failure {
    pub message: String,
    pub status: u8,
}

/// A function that a dynamically typed language provides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    /// The next line of the input as this kind, or null.
    Read(Kind),
    /// Writes any number of values.
    Write,
    /// Its argument as this kind.
    To(Kind),
    Length,
    /// The bytes from one position up to another, or null if they are out of bounds.
    Substring,
    FirstByte,
    ByteText,
}
