//! The instruction set. Each operation is declared here once, with its meaning, its types
//! ([`Op::signature`]) and its effects ([`Op::effects`]). Those two matches have no catch-all
//! arm, so a new operation does not compile until it has declared both.

use smallvec::{SmallVec, smallvec};

use super::{Effects, FunctionId, Label, Place, Type};

/// An operation. `T` is the instruction's type, `d` its destination, `a`, `b`, `c` its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// `d = a`
    Move,
    /// `d = -a`
    Negate,
    /// `d = a`, converted from `T` to the given number type. A long can also become a text, in
    /// decimal, and so can a double, as `%g`.
    Convert(Type),
    /// `d = a ∘ b`. Integer division by zero is a fault.
    Arithmetic(Arithmetic),
    /// `d = 1` if `a ∘ b`, else 0.
    Compare(Relation),
    /// A fault unless `a ∘ b`.
    Require(Relation, Failure),

    /// Writes `a` to the output.
    Print(Style),
    /// `d =` the next `T` of the input.
    Scan(Reader),

    /// `d =` a list of `a`, then the elements of `b`.
    Cons,
    /// `d =` the first element of `a`. A fault if `a` is empty.
    Head,
    /// `d =` all but the first element of `a`. A fault if `a` is empty.
    Tail,
    /// [`Op::Tail`] that also releases `a`.
    TakeTail,
    /// `d = a` reversed in place. Nothing else may refer to its cells.
    Reverse,
    /// `d =` a new box that holds the list `a`.
    Box,
    /// `d =` the list in the box `a`.
    Unbox,
    /// [`Op::Unbox`] that also releases `a`.
    TakeList,
    /// The box `a` now holds the list `b`.
    SetBox,

    /// `d =` an array of `a` elements of type `T`, all zero or empty.
    NewArray,
    /// `d =` the length of `a`: an int for an array, a long for a text.
    Length,
    /// `d = a[b]`. A fault if `b` is out of bounds.
    Element,
    /// `a[b] = c`. A fault if `b` is out of bounds.
    SetElement,

    /// `d = a` then `b`, in place if nothing else refers to `a`.
    Concat,
    /// `d =` the bytes of `a` from `b` up to `c`; empty if they are out of bounds.
    Substring,
    /// `d =` the first byte of `a`, or 0.
    FirstByte,
    /// `d =` the text whose one byte is `a`.
    ByteText,
    /// `d = 1` if [`Op::Parse`] finds a `T` in the text `a` and only white space around it, else 0.
    IsNumber,
    /// `d =` the long or double that the text `a` spells for C's `scanf`, or 0. If `T` is text, the
    /// decimal literal that `a` starts with, or the empty text. That spells a long just if the
    /// literal is an integer that fits. A literal that breaks off, such as `7e`, gives `0`.
    Parse,

    /// Counts one more reference to `a`.
    Retain,
    /// Counts one reference fewer, and frees `a` if that was the last.
    Release,

    /// `d = f(a, b, …)`. Linking turns the operands into `param` moves.
    Call(FunctionId),
    /// Goes to the label.
    Jump(Label),
    /// Goes to `then` if `a ∘ b`, else to `otherwise`.
    Branch { relation: Relation, then: Label, otherwise: Label },
    /// Returns to the caller, with `a` if the function has a result.
    Return,
    /// A fault.
    Fail(Failure),
    /// Ends an entry point, with `a` if it has a result.
    Halt,
    /// The TAC statement at this position, with its types checked as it runs.
    Checked,
}

/// Arithmetic on two numbers of one type. The bit operations take ints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
    Div,
    /// The remainder has the sign of the dividend.
    Rem,
    And,
    Or,
    Xor,
    Shl,
    Shr,
}

/// A comparison of two numbers or texts. Other references compare only with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

/// How [`Op::Print`] writes its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    /// Integers in decimal, floats as `%g` with an unsigned `nan`, doubles as `%a`, texts as
    /// they are, an array of ints as bytes up to the first zero.
    Plain,
    /// An int as one byte.
    Byte,
}

/// How [`Op::Scan`] finds its value. The first four skip white space, and fault if they fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reader {
    /// The longest prefix that is an int or a float. A long is read as `scanf` reads it, and never
    /// faults: it saturates, and without a digit it is 0 and only a sign is consumed.
    Prefix,
    /// A whole word, as an int, a float or a text.
    Word,
    /// The word `true`, `false`, `1` or `0`, as an int.
    Truth,
    /// One byte, as an int.
    Byte,
    /// All bytes through the next blank. Yields the int that the first eleven begin with, or 0.
    Field,
    /// The rest of the line as a text, without its line feed.
    Line,
    /// 1 if any input is left, else 0. Consumes nothing.
    More,
}

/// A fault that a language defines; see [`Module::add_failure`](super::Module::add_failure).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Failure {
    pub(crate) message: u32,
    pub(crate) status: Option<u8>,
}

/// The types that an operation takes and gives.
pub(crate) struct Signature {
    pub args: SmallVec<[Type; 3]>,
    pub result: Option<Type>,
}

impl Op {
    /// A call takes its operand types from the callee instead; a return may have no operand.
    #[inline]
    pub(crate) fn signature(self, t: Type) -> Signature {
        use Type::{Array, Box, Int, List, Long, Text};
        let (args, result): (&[Type], _) = match self {
            Self::Move | Self::Negate => (&[t], Some(t)),
            Self::Convert(to) => (&[t], Some(to)),
            Self::Arithmetic(_) => (&[t, t], Some(t)),
            Self::Compare(_) => (&[t, t], Some(Int)),
            Self::Require(..) | Self::Branch { .. } => (&[t, t], None),
            Self::Print(_) | Self::Retain | Self::Release => (&[t], None),
            Self::Return | Self::Halt => (&[t], None),
            Self::Scan(_) | Self::Call(_) => (&[], Some(t)),
            Self::Cons => (&[t, List], Some(List)),
            Self::Head => (&[List], Some(t)),
            Self::Tail | Self::TakeTail | Self::Reverse => (&[List], Some(List)),
            Self::Box => (&[List], Some(Box)),
            Self::Unbox | Self::TakeList => (&[Box], Some(List)),
            Self::SetBox => (&[Box, List], None),
            Self::NewArray => (&[Int], Some(Array)),
            Self::Length => (&[t], Some(if t == Text { Long } else { Int })),
            Self::Element => (&[Array, Int], Some(t)),
            Self::SetElement => (&[Array, Int, t], None),
            Self::Concat => (&[Text, Text], Some(Text)),
            Self::Substring => (&[Text, Long, Long], Some(Text)),
            Self::FirstByte => (&[Text], Some(Long)),
            Self::ByteText => (&[Long], Some(Text)),
            Self::IsNumber => (&[Text], Some(Int)),
            Self::Parse => (&[Text], Some(t)),
            Self::Jump(_) | Self::Fail(_) | Self::Checked => (&[], None),
        };
        Signature { args: SmallVec::from_slice(args), result }
    }

    /// What it may do besides giving its result, when its type is `t`.
    #[inline]
    pub(crate) fn effects(self, t: Type) -> Effects {
        const NONE: Effects = Effects::NONE;
        match self {
            Self::Arithmetic(Arithmetic::Div | Arithmetic::Rem) => {
                Effects { faults: t.is_integer(), ..NONE }
            }
            Self::Convert(to) => Effects { allocates: to == Type::Text, ..NONE },
            Self::Move | Self::Negate => NONE,
            Self::Arithmetic(_) | Self::Compare(_) => NONE,
            Self::Require(..) | Self::Fail(_) => Effects { faults: true, ..NONE },

            Self::Print(_) => Effects { does_io: true, reads_memory: t == Type::Array, ..NONE },
            Self::Scan(_) => Effects { does_io: true, faults: true, allocates: true, ..NONE },

            // Reversing is the last step of building a list, and counts as a part of that.
            Self::Cons | Self::Reverse | Self::Box => Effects { allocates: true, ..NONE },
            Self::Head | Self::Tail => Effects { faults: true, ..NONE },
            Self::TakeTail => Effects { faults: true, frees: true, ..NONE },
            Self::Unbox => Effects { reads_memory: true, ..NONE },
            Self::TakeList => Effects { reads_memory: true, frees: true, ..NONE },
            Self::SetBox => Effects { writes_memory: true, frees: true, ..NONE },

            Self::NewArray => Effects { faults: true, allocates: true, ..NONE },
            Self::Length => NONE,
            Self::Element => Effects { faults: true, reads_memory: true, ..NONE },
            Self::SetElement => Effects {
                faults: true,
                writes_memory: true,
                changes_elements: true,
                frees: t.is_reference(),
                ..NONE
            },

            Self::Concat => {
                Effects { allocates: true, changes_elements: true, frees: true, ..NONE }
            }
            Self::Substring => Effects { allocates: true, ..NONE },
            Self::Parse => Effects { allocates: t == Type::Text, ..NONE },
            Self::FirstByte | Self::ByteText | Self::IsNumber => NONE,

            Self::Retain => Effects { retains: true, ..NONE },
            Self::Release => Effects { frees: true, ..NONE },

            Self::Jump(_) | Self::Branch { .. } | Self::Return | Self::Halt => NONE,
            Self::Call(_) | Self::Checked => Effects::ANY,
        }
    }

    /// Whether it keeps, or releases, the reference in the operand at `position`.
    pub(crate) fn consumes(self, position: usize) -> bool {
        match self {
            Self::Move | Self::Return | Self::Halt | Self::Release => true,
            Self::TakeTail | Self::TakeList | Self::Reverse | Self::Box => true,
            Self::Concat => position == 0,
            Self::Cons | Self::SetBox => position == 1,
            Self::SetElement => position == 2,
            _ => false,
        }
    }

    /// Whether a reference that it yields still belongs to its operand.
    pub(crate) fn lends_result(self) -> bool {
        matches!(self, Self::Tail | Self::Unbox | Self::Element)
    }

    /// Whether its result can go to `place`. A call returns into a register.
    pub(crate) fn can_write(self, place: Place) -> bool {
        !matches!((self, place), (Self::Call(_), Place::Global(_)))
    }

    /// Whether it ends a block.
    pub(crate) fn is_terminator(self) -> bool {
        matches!(
            self,
            Self::Jump(_) | Self::Branch { .. } | Self::Return | Self::Fail(_) | Self::Halt
        )
    }

    /// The labels that it can go to. For a branch, `then` comes first.
    #[inline]
    pub(crate) fn targets(self) -> SmallVec<[Label; 2]> {
        match self {
            Self::Jump(target) => smallvec![target],
            Self::Branch { then, otherwise, .. } => smallvec![then, otherwise],
            _ => SmallVec::new(),
        }
    }

    /// Replaces each label that it can go to.
    pub(crate) fn retarget(&mut self, mut map: impl FnMut(Label) -> Label) {
        match self {
            Self::Jump(target) => *target = map(*target),
            Self::Branch { then, otherwise, .. } => {
                *then = map(*then);
                *otherwise = map(*otherwise);
            }
            _ => {}
        }
    }
}

impl Arithmetic {
    /// Whether it is a bit operation, which only integers have.
    pub(crate) fn works_on_bits(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor | Self::Shl | Self::Shr)
    }
}

impl Relation {
    /// The opposite relation. Not so for floats, where every order fails on NaN.
    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
            Self::Lt => Self::Ge,
            Self::Le => Self::Gt,
            Self::Gt => Self::Le,
            Self::Ge => Self::Lt,
        }
    }

    /// The same relation with its operands exchanged.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Eq | Self::Ne => self,
            Self::Lt => Self::Gt,
            Self::Le => Self::Ge,
            Self::Gt => Self::Lt,
            Self::Ge => Self::Le,
        }
    }

    #[inline(always)]
    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        match self {
            Self::Eq => left == right,
            Self::Ne => left != right,
            Self::Lt => left < right,
            Self::Le => left <= right,
            Self::Gt => left > right,
            Self::Ge => left >= right,
        }
    }
}
