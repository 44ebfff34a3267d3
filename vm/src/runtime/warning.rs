//! What a running program is warned of. Only loaded code can raise a warning: it says that a
//! value had to be converted, or that TAC 0.11, the courses' own interpreter, would do otherwise.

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

/// What has happened in a run that bears on later warnings.
#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    pub last_printed: Option<Tag>,
    pub has_scan_failed: bool,
    pub has_freed: bool,
}

impl Warning {
    /// A number below 32 that tells apart the warnings of one instruction. `None` for a warning
    /// that cannot come twice.
    pub fn kind(self) -> Option<u32> {
        // The mismatches take the numbers below these.
        const COPIES_BITS: u32 = 16;
        const OTHER_DIFFERENCE: u32 = 17;
        match self {
            Self::Type { mismatch, .. } => Some(mismatch as u32),
            Self::Differs(Difference::ArrayNotZeroAtExit) => None,
            Self::Differs(Difference::CopiesBits { .. }) => Some(COPIES_BITS),
            Self::Differs(_) => Some(OTHER_DIFFERENCE),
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
        let message = match *self {
            Self::Type { mismatch, found, wanted, .. } => mismatch_message(mismatch, found, wanted),
            Self::Differs(difference) => difference_message(difference),
        };
        f.write_str(&message)
    }
}

fn mismatch_message(mismatch: Mismatch, found: Tag, wanted: Tag) -> String {
    match mismatch {
        Mismatch::Operand => {
            format!("an operand is {found}, but this instruction computes in {wanted}")
        }
        Mismatch::IntegerTarget => {
            format!("the destination is {found}, but this instruction yields int")
        }
        Mismatch::CastTarget => {
            format!("the destination is {found}, but this cast yields {wanted}")
        }
        Mismatch::CastSource => format!("the source is {found}, but this cast takes {wanted}"),
        Mismatch::Pointer => format!("the pointer is {found}, not addr"),
        Mismatch::Index => format!("the index is {found}, not int"),
        Mismatch::Size => format!("the size is {found}, not int"),
        Mismatch::CodeAddress => format!("the target is {found}, not addr"),
        Mismatch::Freed => format!("the value to free is {found}, not addr"),
        Mismatch::MoveTarget | Mismatch::Target => {
            format!("the value is {found}, and is converted to the destination's type, {wanted}")
        }
    }
}

fn difference_message(difference: Difference) -> String {
    let message = match difference {
        Difference::CopiesBits { ours, theirs } => {
            let ours = ours.to_literal();
            let theirs = theirs.to_literal();
            return format!("TAC 0.11 would copy the bits here, storing {theirs} and not {ours}");
        }
        Difference::TestsLowByte => {
            "TAC 0.11 would give the opposite result here: it tests only each operand's low byte"
        }
        Difference::DivisionOverflows => "TAC 0.11 would crash here, dividing -2147483648 by -1",
        Difference::AllocationFails => {
            "there is no room, so `mema` yields 0; TAC 0.11 may crash instead"
        }
        Difference::NothingToScan => {
            "the input has ended or an earlier scan failed; TAC 0.11 would store garbage here"
        }
        Difference::PrintsReusedAddress => {
            "after a `memf`, TAC 0.11 may give out other addresses than the one printed here"
        }
        Difference::ArrayNotZeroAtExit => {
            "TAC 0.11 would crash at exit, because this array has no initialiser and is not all zero"
        }
    };
    message.to_owned()
}
