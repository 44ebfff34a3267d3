//! Logic, identity and truth, which become jumps.
//!
//! Null, false, zero and the empty text are called empty here, and every other value is filled.

use tacvm_vm::ir::{Label, Operand, Relation};

use super::ordering::OrderTest;
use super::value::{Payload, Value};
use super::{Lowerer, TAG, TEXT};
use crate::lower::expressions::operands_of;
use crate::tree::{Expr, ExprKind, Kind, Kinds};

/// The one filled value that is false.
const FALSE_TEXT: &[u8] = b"0";

impl Lowerer<'_> {
    /// Jumps to `then` if the expression is true, and else to `otherwise`.
    pub(super) fn condition(&mut self, expr: &Expr, then: Label, otherwise: Label) {
        crate::stack::deep(|| match expr.kind {
            ExprKind::Not => {
                let [operand] = operands_of(expr);
                self.condition(operand, otherwise, then);
            }
            ExprKind::And => {
                let [left, right] = operands_of(expr);
                let undecided = self.code.label();
                self.condition(left, undecided, otherwise);
                self.code.place(undecided);
                self.condition(right, then, otherwise);
            }
            ExprKind::Or => {
                let [left, right] = operands_of(expr);
                let undecided = self.code.label();
                self.condition(left, then, undecided);
                self.code.place(undecided);
                self.condition(right, then, otherwise);
            }
            ExprKind::Compare(relation) => {
                let [left, right] = self.operand_values(expr);
                match relation {
                    Relation::Eq => self.test_identical(left, right, then, otherwise),
                    Relation::Ne => self.test_identical(left, right, otherwise, then),
                    _ => self.test_order(left, right, OrderTest { relation, then, otherwise }),
                }
            }
            _ => {
                let value = self.value(expr);
                self.test_truth(value, then, otherwise);
            }
        });
    }

    /// A bool that says to which of its two labels `test` jumps.
    ///
    /// ```text
    ///            if <test> goto then else otherwise
    /// then:      result = true; goto end
    /// otherwise: result = false
    /// end:
    /// ```
    pub(super) fn truth_value(&mut self, test: impl FnOnce(&mut Self, Label, Label)) -> Value {
        let result = self.temporaries(Kinds::BOOL);
        let then = self.code.label();
        let otherwise = self.code.label();
        let end = self.code.label();
        test(self, then, otherwise);

        self.code.place(then);
        self.store(result, Value::truth(true));
        self.code.jump(end);

        self.code.place(otherwise);
        self.store(result, Value::truth(false));
        self.code.place(end);
        result.value()
    }

    fn test_truth(&mut self, value: Value, then: Label, otherwise: Label) {
        if value.kinds.may_be(Kinds::TEXT) {
            let false_text = self.module.add_text(FALSE_TEXT).into();
            self.jump_if(Relation::Eq, TEXT, [value.payload(Kind::Text), false_text], otherwise);
        }
        self.test_filled(value, then, otherwise);
    }

    /// ```text
    /// if payload != 0 goto filled     (for each payload that the value may have)
    /// goto empty
    /// ```
    pub(super) fn test_filled(&mut self, value: Value, filled: Label, empty: Label) {
        for Payload { kind, ty } in Payload::all_of(value.kinds) {
            self.jump_if(Relation::Ne, ty, [value.payload(kind), Operand::ZERO], filled);
        }
        self.code.jump(empty);
    }

    /// Payloads that the two values do not use are zero in both, so comparing them does no harm.
    ///
    /// ```text
    /// if left.tag != right.tag goto different
    /// if left.payload != right.payload goto different     (for each payload that both may have)
    /// goto same
    /// ```
    fn test_identical(&mut self, left: Value, right: Value, same: Label, different: Label) {
        self.jump_if(Relation::Ne, TAG, [left.tag, right.tag], different);
        for Payload { kind, ty } in Payload::all_of(left.kinds.and(right.kinds)) {
            self.jump_if(Relation::Ne, ty, [left.payload(kind), right.payload(kind)], different);
        }
        self.code.jump(same);
    }
}
