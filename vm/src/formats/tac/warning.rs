//! What a running TAC program is warned of.

use crate::ir::{Cell, Tag};

/// A warning about the instruction that a machine stands at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Warning {
    /// A value is not of the type that the instruction wants.
    Type {
        mismatch: Mismatch,
        found: Tag,
        wanted: Tag,
        /// The type last printed. It decides the radix of TAC 0.11's line numbers.
        last_printed: Option<Tag>,
    },
    /// TAC 0.11 would do something else here.
    Differs(Difference),
}

/// The ten type warnings of TAC 0.11.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mismatch {
    Operand,
    IntegerTarget,
    CastTarget,
    CastSource,
    Pointer,
    Index,
    MoveTarget,
    CodeAddress,
    Target,
    Freed,
    /// The same as `Index` to TAC 0.11.
    Size,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Difference {
    CopiesBits { ours: Cell, theirs: Cell },
    TestsLowByte,
    DivisionOverflows,
    AllocationFails,
    NothingToScan,
    PrintsReusedAddress,
    ArrayNotZeroAtExit,
}

impl Warning {
    /// A number below 32 that tells apart the warnings of one instruction. `None` for a warning
    /// that cannot come twice.
    pub fn kind(self) -> Option<u32> {
        match self {
            Self::Type { mismatch, .. } => Some(mismatch as u32),
            Self::Differs(Difference::ArrayNotZeroAtExit) => None,
            Self::Differs(Difference::CopiesBits { .. }) => Some(16),
            Self::Differs(_) => Some(17),
        }
    }

    /// What would avoid it.
    pub fn hint(self) -> Option<&'static str> {
        Some(match self {
            Self::Type {
                mismatch: Mismatch::Operand, found: Tag::Int, wanted: Tag::Addr, ..
            } => "to reach a cell, index the pointer instead: `mov $1, $0[i]`",
            Self::Type { mismatch: Mismatch::Operand, .. } => {
                "an instruction computes in its destination's type, or for a temporary in its first source's"
            }
            Self::Type { mismatch: Mismatch::Pointer, .. } => {
                "keep addresses in temporaries; that of an array comes from `mov $0, &v`"
            }
            Self::Differs(Difference::CopiesBits { .. }) => {
                "convert the value first, with `inttofl` or `fltoint`"
            }
            Self::Differs(Difference::ArrayNotZeroAtExit) => {
                "give the array an initialiser, such as `= {0, 0}`"
            }
            _ => return None,
        })
    }
}

impl std::fmt::Display for Warning {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Type { mismatch, found, wanted, .. } => match mismatch {
                Mismatch::Operand => write!(f, "an operand is {found}, but this instruction computes in {wanted}"),
                Mismatch::IntegerTarget => write!(f, "the destination is {found}, but this instruction yields int"),
                Mismatch::CastTarget => write!(f, "the destination is {found}, but this cast yields {wanted}"),
                Mismatch::CastSource => write!(f, "the source is {found}, but this cast takes {wanted}"),
                Mismatch::Pointer => write!(f, "the pointer is {found}, not addr"),
                Mismatch::Index => write!(f, "the index is {found}, not int"),
                Mismatch::Size => write!(f, "the size is {found}, not int"),
                Mismatch::CodeAddress => write!(f, "the target is {found}, not addr"),
                Mismatch::Freed => write!(f, "the value to free is {found}, not addr"),
                Mismatch::MoveTarget | Mismatch::Target => {
                    write!(f, "the value is {found}, and is converted to the destination's type, {wanted}")
                }
            },
            Self::Differs(difference) => match difference {
                Difference::CopiesBits { ours, theirs } => {
                    write!(f, "TAC 0.11 would copy the bits here, storing {} and not {}", theirs.to_literal(), ours.to_literal())
                }
                Difference::TestsLowByte => {
                    f.write_str("TAC 0.11 would give the opposite result here: it tests only each operand's low byte")
                }
                Difference::DivisionOverflows => f.write_str("TAC 0.11 would crash here, dividing -2147483648 by -1"),
                Difference::AllocationFails => f.write_str("there is no room, so `mema` yields 0; TAC 0.11 may crash instead"),
                Difference::NothingToScan => {
                    f.write_str("the input has ended or an earlier scan failed; TAC 0.11 would store garbage here")
                }
                Difference::PrintsReusedAddress => {
                    f.write_str("after a `memf`, TAC 0.11 may give out other addresses than the one printed here")
                }
                Difference::ArrayNotZeroAtExit => {
                    f.write_str("TAC 0.11 would crash at exit, because this array has no initialiser and is not all zero")
                }
            },
        }
    }
}
