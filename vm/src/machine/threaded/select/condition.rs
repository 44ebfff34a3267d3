//! Packs a comparison, a requirement or a branch.
//!
//! Each relation needs a handler for every type and every kind of operand. To keep their number
//! down, a test is first rewritten to one of `==`, `!=`, `<` and `<=`.

use std::mem::swap;

use super::{Encoded, Kind, Lane, Selector, lane};
use crate::ir::eval::with_number;
use crate::ir::{Cell, Op, Relation, Type};
use crate::machine::threaded::actions::{Branch, BranchOnTexts, Compare, Defer, Require};
use crate::machine::threaded::choose::choose;
use crate::machine::threaded::cpu::{Handler, Packed, handler};
use crate::machine::threaded::known::{Not, relation};
use crate::machine::threaded::operands::{Constant, Global, Local, Previous};

/// `a ∘ b`, or its failure.
struct Condition {
    relation: Relation,
    a: Encoded,
    b: Encoded,
    is_negated: bool,
}

impl Selector<'_> {
    pub(super) fn pack_test(&self, relation: Relation, mut packed: Packed) -> Packed {
        let mut condition =
            Condition { relation, a: self.operand(0), b: self.operand(1), is_negated: false };
        // A handler jumps when its condition holds, and otherwise goes straight on.
        if let Op::Branch { then, otherwise, .. } = self.instr.op {
            if then.index() == self.pc + 1 {
                packed.c = self.distance(otherwise);
                condition.negate(self.instr.ty);
            } else {
                packed.c = self.distance(then);
            }
        }
        condition.put_in_usual_form(self.instr.ty);
        packed.a = condition.a.field;
        packed.b = condition.b.field;
        packed.handler = self.test_handler(condition);
        packed
    }

    fn test_handler(&self, condition: Condition) -> Handler {
        let Condition { relation, a, b, is_negated } = condition;
        let ty = self.instr.ty;
        let dest = self.dest();
        macro_rules! on_operands {
            ($action:ty) => { choose!(T = relation(relation), A = source(a), B = source(b) => $action) };
        }
        match self.instr.op {
            Op::Branch { .. } => match ty {
                Type::Text => on_operands!(BranchOnTexts<T, A, B>),
                Type::Float if is_negated => on_operands!(Branch<Not<T>, f32, A, B>),
                Type::Double if is_negated => on_operands!(Branch<Not<T>, f64, A, B>),
                _ => with_number!(ty, N => on_operands!(Branch<T, N, A, B>)),
            },
            Op::Require(..) => match ty {
                Type::Text => choose!(=> Defer),
                _ => with_number!(ty, N => on_operands!(Require<T, N, A, B>)),
            },
            _ => match ty {
                Type::Text | Type::Long | Type::Double => choose!(=> Defer),
                _ => choose!(
                    N = one_of(ty; Type::Float => f32, _ => i32), T = relation(relation),
                    D = target(dest), A = source(a), B = source(b) => Compare<T, N, D, A, B>
                ),
            },
        }
    }
}

impl Condition {
    /// A NaN is neither less than a number nor at least that number. So for floats, the failure
    /// of one relation is not another relation.
    fn negate(&mut self, ty: Type) {
        if lane(ty) == Lane::Cell {
            self.relation = self.relation.negated();
        } else {
            self.is_negated = true;
        }
    }

    fn put_in_usual_form(&mut self, ty: Type) {
        match self.relation {
            Relation::Gt | Relation::Ge => {
                self.relation = self.relation.mirrored();
                swap(&mut self.a, &mut self.b);
            }
            Relation::Eq | Relation::Ne if self.b.kind < self.a.kind => {
                swap(&mut self.a, &mut self.b);
            }
            _ => {}
        }
        if self.relation == Relation::Le && ty == Type::Int {
            self.make_strict();
        }
    }

    /// Among ints, `x <= 5` is `x < 6`, and `5 <= x` is `4 < x`.
    fn make_strict(&mut self) {
        if self.b.kind == Kind::Constant
            && let Some(above) = (self.b.field as i32).checked_add(1)
        {
            self.relation = Relation::Lt;
            self.b.field = Cell::int(above).0;
        } else if self.a.kind == Kind::Constant
            && let Some(below) = (self.a.field as i32).checked_sub(1)
        {
            self.relation = Relation::Lt;
            self.a.field = Cell::int(below).0;
        }
    }
}
