//! Testing a value's tag at run time.
//!
//! Each test is left out if the value's possible kinds already settle it. That is why a program
//! whose variables each keep to one kind pays nothing for being dynamically typed.

use tacvm_vm::ir::{self, Label, Op, Operand, Relation};

use super::value::{Value, tag_of};
use super::{Lowerer, TAG};
use crate::tree::{Kind, Kinds, Misuse};

/// How the test for a kind came out, and the value with what that tells of it.
pub(super) enum Case {
    Is(Value),
    IsNot(Value),
}

impl Lowerer<'_> {
    /// Faults if the value has one of the `refused` kinds. Gives the value without those.
    ///
    /// ```text
    /// require tag != kind     (for each refused kind that the value may have)
    /// ```
    pub(super) fn refuse<'m>(
        &mut self,
        value: Value,
        refused: Kinds,
        misuse: impl Fn(Kind) -> Misuse<'m>,
    ) -> Value {
        for kind in value.kinds.and(refused).iter() {
            let failure = self.failure(misuse(kind));
            self.code.perform(Op::Require(Relation::Ne, failure), TAG, &[value.tag, tag_of(kind)]);
        }
        value.narrowed(value.kinds.without(refused))
    }

    /// Tests for a kind, and calls `lower_case` for each outcome that can happen.
    ///
    /// ```text
    ///      if tag == kind goto yes else no
    /// no:  <Case::IsNot>
    ///      goto end
    /// yes: <Case::Is>
    /// end:
    /// ```
    pub(super) fn split(
        &mut self,
        value: Value,
        kind: Kind,
        mut lower_case: impl FnMut(&mut Self, Case),
    ) {
        let this_kind = Kinds::of(kind);
        if !value.kinds.may_be(this_kind) {
            lower_case(self, Case::IsNot(value));
            return;
        }
        if value.kinds == this_kind {
            lower_case(self, Case::Is(value));
            return;
        }
        let yes = self.code.label();
        let no = self.code.label();
        let end = self.code.label();
        self.code.branch(Relation::Eq, TAG, [value.tag, tag_of(kind)], yes, no);

        self.code.place(no);
        lower_case(self, Case::IsNot(value.narrowed(value.kinds.without(this_kind))));
        self.code.jump(end);

        self.code.place(yes);
        lower_case(self, Case::Is(value.narrowed(this_kind)));
        self.code.place(end);
    }

    /// Jumps if the relation holds, and else goes on. Two constant tags are compared at once.
    pub(super) fn jump_if(
        &mut self,
        relation: Relation,
        ty: ir::Type,
        operands: [Operand; 2],
        target: Label,
    ) {
        if ty == TAG
            && let [Operand::Const(left), Operand::Const(right)] = operands
        {
            if relation.holds(left.as_int(), right.as_int()) {
                self.code.jump(target);
            }
            return;
        }
        let next = self.code.label();
        self.code.branch(relation, ty, operands, target, next);
        self.code.place(next);
    }
}
