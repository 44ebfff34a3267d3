//! What an instruction may do besides giving its result.
//!
//! A pass that removes, repeats or moves an instruction asks this, and keeps no list of its own.
//! [`Op::effects`] declares the effects of each operation.

use super::{Arithmetic, Instr, Op, Operand};

/// Each field says "may": a false one is a promise, and a true one is not.
///
/// Operands and the destination are not covered, even if they are globals. Neither is passing
/// control on, for which there is [`Op::is_terminator`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Effects {
    /// It stops the program for some operands or input. Running out of memory does not count.
    pub faults: bool,
    /// It reads the input or writes the output.
    pub does_io: bool,
    /// It adds to the memory in use.
    pub allocates: bool,
    /// It counts one more reference.
    pub retains: bool,
    /// It gives up a reference, which frees the object if that was the last.
    pub frees: bool,
    /// It reads memory that can change: an element of an array, or the list in a box. Lists,
    /// texts and lengths never change.
    pub reads_memory: bool,
    /// It changes such memory. A call can change globals too.
    pub writes_memory: bool,
    /// It overwrites an element of an array, or makes a text grow in place.
    pub changes_elements: bool,
}

impl Effects {
    pub const NONE: Self = Self {
        faults: false,
        does_io: false,
        allocates: false,
        retains: false,
        frees: false,
        reads_memory: false,
        writes_memory: false,
        changes_elements: false,
    };

    pub const ANY: Self = Self {
        faults: true,
        does_io: true,
        allocates: true,
        retains: true,
        frees: true,
        reads_memory: true,
        writes_memory: true,
        changes_elements: true,
    };

    /// Whether the instruction can be left out when nothing reads its result.
    pub fn is_removable(self) -> bool {
        !self.faults && !self.changes_state()
    }

    /// Whether doing it again gives the same result and does nothing more, as long as its operands
    /// and the memory that it reads are the same. If it faults, the first time is the last.
    pub fn is_repeatable(self) -> bool {
        !self.allocates && !self.changes_state()
    }

    fn changes_state(self) -> bool {
        self.does_io || self.retains || self.frees || self.writes_memory || self.changes_elements
    }
}

impl Instr {
    /// The effects of its operation, less those that its operands rule out.
    #[inline]
    pub fn effects(&self) -> Effects {
        if let Op::Arithmetic(Arithmetic::Div | Arithmetic::Rem) = self.op
            && let Some(&divisor @ Operand::Const(_)) = self.args.get(1)
            && divisor != Operand::ZERO
        {
            return Effects::NONE;
        }
        self.op.effects(self.ty)
    }
}
