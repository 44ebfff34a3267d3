//! What the compiler knows of a dynamically typed value: its possible kinds, and its operands.
//!
//! Nothing here makes an instruction.

use tacvm_vm::Cell;
use tacvm_vm::ir::{self, Operand};

use super::{DOUBLE, LONG, TEXT};
use crate::tree::{Kind, Kinds};

/// A kind that has data besides its tag, and the IR type of that data.
#[derive(Clone, Copy)]
pub(super) struct Payload {
    pub kind: Kind,
    pub ty: ir::Type,
}

/// The payloads in the order in which they are stored and passed. A text comes first: the builder
/// computes a result straight into a variable only if nothing else is stored before it.
pub(super) const PAYLOADS: [Payload; 3] = [
    Payload { kind: Kind::Text, ty: TEXT },
    Payload { kind: Kind::Long, ty: LONG },
    Payload { kind: Kind::Double, ty: DOUBLE },
];

impl Payload {
    /// The payload that holds values of a kind.
    pub fn of(kind: Kind) -> Option<Self> {
        Some(PAYLOADS[Self::position(kind)?])
    }

    /// The payloads that hold values of these kinds, each once.
    pub fn all_of(kinds: Kinds) -> impl Iterator<Item = Self> {
        as_stored(kinds).iter().filter_map(Self::of)
    }

    /// Where a kind's payload is in [`PAYLOADS`].
    pub fn position(kind: Kind) -> Option<usize> {
        PAYLOADS.iter().position(|payload| payload.is_among(Kinds::of(kind)))
    }

    pub fn is_among(self, kinds: Kinds) -> bool {
        as_stored(kinds).may_be(Kinds::of(self.kind))
    }
}

/// A bool is stored as a long.
fn as_stored(kinds: Kinds) -> Kinds {
    if kinds.may_be(Kinds::BOOL) { kinds.without(Kinds::BOOL).or(Kinds::LONG) } else { kinds }
}

pub(super) const fn tag_of(kind: Kind) -> Operand {
    Operand::int(kind as i32)
}

#[derive(Clone, Copy)]
pub(super) struct Value {
    /// The result of something that is sure to fault has no kind at all.
    pub kinds: Kinds,
    /// A constant, if there is only one kind.
    pub tag: Operand,
    pub payloads: [Operand; PAYLOADS.len()],
}

impl Value {
    pub const NULL: Self = Self {
        kinds: Kinds::NULL,
        tag: tag_of(Kind::Null),
        payloads: [Operand::ZERO; PAYLOADS.len()],
    };

    /// A value of one known kind.
    pub fn of(kind: Kind, payload: Operand) -> Self {
        let mut payloads = [Operand::ZERO; PAYLOADS.len()];
        if let Some(position) = Payload::position(kind) {
            payloads[position] = payload;
        }
        Self { kinds: Kinds::of(kind), tag: tag_of(kind), payloads }
    }

    pub fn truth(value: bool) -> Self {
        Self::of(Kind::Bool, Cell::long(value.into()).into())
    }

    /// Its data if it is stored as this kind is, and else zero.
    pub fn payload(self, kind: Kind) -> Operand {
        match Payload::position(kind) {
            Some(position) => self.payloads[position],
            None => Operand::ZERO,
        }
    }

    /// The same value, known to have one of these kinds. What that settles becomes a constant.
    pub fn narrowed(mut self, kinds: Kinds) -> Self {
        self.kinds = self.kinds.and(kinds);
        if !self.kinds.is_mixed() {
            let only_kind = self.kinds.iter().next().unwrap_or(Kind::Null);
            self.tag = tag_of(only_kind);
        }
        for (position, payload) in PAYLOADS.iter().enumerate() {
            if !payload.is_among(self.kinds) {
                self.payloads[position] = Operand::ZERO;
            }
        }
        self
    }

    /// Adds the operands that pass it to a parameter of these kinds.
    pub fn spread(self, kinds: Kinds, operands: &mut Vec<Operand>) {
        for payload in PAYLOADS {
            if payload.is_among(kinds) {
                operands.push(self.payload(payload.kind));
            }
        }
        if kinds.is_mixed() {
            operands.push(self.tag);
        }
    }
}
