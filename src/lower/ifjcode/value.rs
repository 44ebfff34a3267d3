//! An operand with the kinds that it may have, and the tests that tell which it has.

use super::{TYPE, Writer};
use crate::tree::{Kind, Kinds, Misuse};

pub(super) const NIL: &str = "nil@nil";
pub(super) const TRUE: &str = "bool@true";
pub(super) const FALSE: &str = "bool@false";
pub(super) const ZERO: &str = "int@0";
pub(super) const FLOAT_ZERO: &str = "float@0x0p+0";
pub(super) const EMPTY: &str = "string@";

#[derive(Clone)]
pub(super) struct Value {
    pub operand: String,
    /// The result of something that is sure to fault has no kind at all.
    pub kinds: Kinds,
}

impl Value {
    pub fn new(operand: impl Into<String>, kinds: Kinds) -> Self {
        Self { operand: operand.into(), kinds }
    }

    pub fn null() -> Self {
        Self::new(NIL, Kinds::NULL)
    }

    /// The same operand, known to have one of these kinds.
    pub fn narrowed(&self, kinds: Kinds) -> Self {
        Self::new(&self.operand, self.kinds.and(kinds))
    }

    /// Whether it is sure to have one of these kinds.
    pub fn is_within(&self, kinds: Kinds) -> bool {
        self.kinds.without(kinds) == Kinds::NONE
    }

    /// Whether it is a variable of the program, which later code might change.
    pub fn is_variable(&self) -> bool {
        self.operand.starts_with("GF@$") || self.operand.starts_with("LF@$")
    }
}

/// What `TYPE` gives for a kind.
fn type_literal(kind: Kind) -> &'static str {
    match kind {
        Kind::Null => "string@nil",
        Kind::Bool => "string@bool",
        Kind::Long => "string@int",
        Kind::Double => "string@float",
        Kind::Text => "string@string",
        Kind::Unset => EMPTY,
    }
}

impl Writer<'_> {
    pub(super) fn jump_if_kind(&mut self, operand: &str, kind: Kind, target: &str) {
        self.test_kind("JUMPIFEQ", operand, kind, target);
    }

    pub(super) fn jump_unless_kind(&mut self, operand: &str, kind: Kind, target: &str) {
        self.test_kind("JUMPIFNEQ", operand, kind, target);
    }

    /// Any value can be compared with nil, so that test needs no `TYPE`.
    fn test_kind(&mut self, jump: &str, operand: &str, kind: Kind, target: &str) {
        if kind == Kind::Null {
            self.page.emit(jump, &[target, operand, NIL]);
        } else {
            self.page.emit("TYPE", &[TYPE, operand]);
            self.page.emit(jump, &[target, TYPE, type_literal(kind)]);
        }
    }

    /// Ends the program, and gives a stand-in for the value that is never computed.
    pub(super) fn fail(&mut self, misuse: Misuse) -> Value {
        let error = self.error_label(misuse);
        self.page.emit("JUMP", &[&error]);
        Value::new(NIL, Kinds::NONE)
    }

    /// Ends the program unless the value has one of the `wanted` kinds. Gives it with only those.
    pub(super) fn require<'m>(
        &mut self,
        value: &Value,
        wanted: Kinds,
        misuse: impl Fn(Kind) -> Misuse<'m>,
    ) -> Value {
        let accepted = value.narrowed(wanted);
        let refused = value.kinds.without(wanted);
        let Some(first_refused) = refused.iter().next() else { return accepted };
        let error = self.error_label(misuse(first_refused));
        match accepted.kinds.iter().next() {
            None => self.page.emit("JUMP", &[&error]),
            Some(only) if refused.is_mixed() && !accepted.kinds.is_mixed() => {
                self.jump_unless_kind(&value.operand, only, &error);
            }
            Some(_) => {
                for kind in refused.iter() {
                    self.jump_if_kind(&value.operand, kind, &error);
                }
            }
        }
        accepted
    }
}
