//! Conditions, which become jumps. Each jumps for one outcome, and goes on for the other.

use super::value::{EMPTY, FALSE, FLOAT_ZERO, NIL, TRUE, Value, ZERO};
use super::{A, B, OTHER_TYPE, TYPE, Writer};
use crate::lower::expressions::operands_of;
use crate::tree::{Expr, ExprKind, Kind, Kinds, Misuse, Relation};

impl Writer<'_> {
    /// Jumps to `target` if the truth of the condition is `outcome`.
    pub(super) fn jump_when(&mut self, condition: &Expr, outcome: bool, target: &str) {
        let in_use = self.page.temporaries_in_use;
        self.at(Some(condition.span), |writer| writer.test(condition, outcome, target));
        self.page.temporaries_in_use = in_use;
    }

    fn test(&mut self, condition: &Expr, outcome: bool, target: &str) {
        match condition.kind {
            ExprKind::Not => self.jump_when(&condition.operands[0], !outcome, target),
            ExprKind::And => self.short_circuit(condition, false, outcome, target),
            ExprKind::Or => self.short_circuit(condition, true, outcome, target),
            ExprKind::Compare(relation) => {
                let operands = self.operand_values(condition);
                match relation {
                    Relation::Eq => self.test_identity(&operands, outcome, target),
                    Relation::Ne => self.test_identity(&operands, !outcome, target),
                    _ => self.test_order(relation, &operands, outcome, target),
                }
            }
            _ => {
                let value = self.value(condition);
                self.test_truth(&value, outcome, target);
            }
        }
    }

    /// `&&` or `||`. If its left operand is `decisive`, so is the whole.
    fn short_circuit(&mut self, condition: &Expr, decisive: bool, outcome: bool, target: &str) {
        let [left, right] = operands_of(condition);
        if decisive == outcome {
            self.jump_when(left, outcome, target);
            self.jump_when(right, outcome, target);
        } else {
            let skip = self.label("skip");
            self.jump_when(left, decisive, &skip);
            self.jump_when(right, outcome, target);
            self.page.place(&skip);
        }
    }

    fn jump_on_equality(&mut self, [left, right]: [&str; 2], are_equal: bool, target: &str) {
        let jump = if are_equal { "JUMPIFEQ" } else { "JUMPIFNEQ" };
        self.page.emit(jump, &[target, left, right]);
    }

    fn test_truth(&mut self, value: &Value, outcome: bool, target: &str) {
        // Only nil can be compared with a value of another type.
        if value.kinds.without(Kinds::NULL).is_mixed() {
            self.call_routine("%is_true", &[&value.operand]);
            self.jump_on_equality([A, TRUE], outcome, target);
            return;
        }
        let mut false_values = Vec::new();
        for kind in value.kinds.iter() {
            false_values.extend_from_slice(false_values_of(kind));
        }
        if let [only] = false_values[..] {
            self.jump_on_equality([&value.operand, only], !outcome, target);
            return;
        }
        let if_false = if outcome { self.label("false") } else { target.to_owned() };
        for false_value in false_values {
            self.jump_on_equality([&value.operand, false_value], true, &if_false);
        }
        if outcome {
            self.page.emit("JUMP", &[target]);
            self.page.place(&if_false);
        }
    }

    /// Values of two types are never identical, but comparing them would be a fault.
    fn test_identity(&mut self, [left, right]: &[Value; 2], outcome: bool, target: &str) {
        let operands = [left.operand.as_str(), right.operand.as_str()];
        let has_two_types = left.kinds.or(right.kinds).without(Kinds::NULL).is_mixed();
        if !has_two_types || left.kinds == Kinds::NULL || right.kinds == Kinds::NULL {
            self.jump_on_equality(operands, outcome, target);
            return;
        }
        let if_different = if outcome { self.label("different") } else { target.to_owned() };
        self.page.emit("TYPE", &[TYPE, &left.operand]);
        self.page.emit("TYPE", &[OTHER_TYPE, &right.operand]);
        self.jump_on_equality([TYPE, OTHER_TYPE], false, &if_different);
        self.jump_on_equality(operands, outcome, target);
        if outcome {
            self.page.place(&if_different);
        }
    }

    fn test_order(
        &mut self,
        relation: Relation,
        operands: &[Value; 2],
        outcome: bool,
        target: &str,
    ) {
        let [left, right] = self.comparable(operands);
        let sources = [left.operand.as_str(), right.operand.as_str()];
        let (mnemonic, opposite) = match relation {
            Relation::Lt | Relation::Le => ("LT", "GT"),
            _ => ("GT", "LT"),
        };
        if matches!(relation, Relation::Lt | Relation::Gt) {
            let holds = self.page.compute(mnemonic, &sources);
            self.jump_on_equality([&holds, TRUE], outcome, target);
        } else if left.kinds.may_be(Kinds::DOUBLE) {
            // With a NaN, `a <= b` and `a > b` are both false.
            let holds = self.page.compute(mnemonic, &sources);
            let are_equal = self.page.compute("EQ", &sources);
            self.page.emit("OR", &[&holds, &holds, &are_equal]);
            self.jump_on_equality([&holds, TRUE], outcome, target);
        } else {
            let fails = self.page.compute(opposite, &sources);
            self.jump_on_equality([&fails, FALSE], outcome, target);
        }
    }

    /// Two values of one type that are in the same order as the operands.
    fn comparable(&mut self, [left, right]: &[Value; 2]) -> [Value; 2] {
        let ordered = Kinds::ANY.without(Kinds::BOOL);
        let left = self.require(left, ordered, |_| Misuse::OrderingBool);
        let right = self.require(right, ordered, |_| Misuse::OrderingBool);
        if left.is_within(Kinds::NUMBER) && right.is_within(Kinds::NUMBER) {
            return self.matched_numbers(&left, &right);
        }
        if left.is_within(Kinds::TEXT) && right.is_within(Kinds::TEXT) {
            return [left, right];
        }
        self.call_routine("%make_comparable", &[&left.operand, &right.operand]);
        let mut kinds = left.kinds.or(right.kinds);
        if self.rules.converts_texts {
            kinds = kinds.or(Kinds::NUMBER);
        }
        [Value::new(A, kinds), Value::new(B, kinds)]
    }
}

fn false_values_of(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::Null | Kind::Unset => &[NIL],
        Kind::Bool => &[FALSE],
        Kind::Long => &[ZERO],
        Kind::Double => &[FLOAT_ZERO],
        Kind::Text => &[EMPTY, "string@0"],
    }
}
