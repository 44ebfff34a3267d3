//! Expressions, as values or for their effects alone.
//!
//! The value of a variable is its own registers. So in `$x + $x++` the first `$x` is copied before
//! the second changes it. A copy is made only where an effect follows.

use tacvm_vm::Cell;

use super::Lowerer;
use super::value::Value;
use crate::lower::expressions::operands_of;
use crate::tree::{Expr, ExprKind, Kind, Kinds, Misuse, Operator, Type};

impl Lowerer<'_> {
    /// Evaluates an expression whose value is not used.
    pub(super) fn evaluate(&mut self, expr: &Expr) {
        if is_test(expr) {
            let next = self.code.label();
            self.condition(expr, next, next);
            self.code.place(next);
        } else {
            self.value(expr);
        }
    }

    /// The value of an expression. It is valid until the next effect.
    pub(super) fn value(&mut self, expr: &Expr) -> Value {
        crate::stack::deep(|| match &expr.kind {
            ExprKind::Int(value) => Value::truth(*value != 0),
            ExprKind::Long(value) => Value::of(Kind::Long, Cell::long(*value).into()),
            ExprKind::Double(value) => Value::of(Kind::Double, Cell::double(*value).into()),
            ExprKind::Text(text) => Value::of(Kind::Text, self.module.add_text(text).into()),
            ExprKind::Nil => Value::NULL,
            ExprKind::Variable(_) | ExprKind::Either => self.variable(expr),
            ExprKind::Assign => self.assignment(expr),
            ExprKind::Update { operator, yields_old } => {
                self.modification(*operator, *yields_old, expr)
            }
            ExprKind::Coalesce => self.coalescing(expr),
            ExprKind::Call(function) => {
                let arguments = self.arguments(*function, expr);
                self.call(*function, &arguments)
            }
            ExprKind::Builtin(function, builtin) => {
                let arguments = self.arguments(*function, expr);
                self.builtin(*builtin, &arguments)
            }
            ExprKind::Arithmetic(op) => self.binary(Operator::Arithmetic(*op), expr),
            ExprKind::Concat => self.binary(Operator::Concat, expr),
            ExprKind::Compare(_) if expr.ty == Type::Bool => {
                // This language has no bools. Refusing null for being null always faults.
                self.evaluate(expr);
                self.refuse(Value::NULL, Kinds::NULL, |_| Misuse::ComparisonAsValue)
            }
            _ if is_test(expr) => self
                .truth_value(|lowerer, then, otherwise| lowerer.condition(expr, then, otherwise)),
            _ => unreachable!("a dynamically typed program has no {expr:?}"),
        })
    }

    fn binary(&mut self, operator: Operator, expr: &Expr) -> Value {
        let [left, right] = self.operand_values(expr);
        self.apply(operator, left, right)
    }

    /// The values of a binary operator's operands. What follows belongs to the operator.
    pub(super) fn operand_values(&mut self, expr: &Expr) -> [Value; 2] {
        let [left, right] = operands_of(expr);
        let mut left = self.value(left);
        if right.has_effects {
            left = self.kept(left);
        }
        let right = self.value(right);
        self.code.span = expr.span;
        [left, right]
    }

    /// The values of expressions, each as it was when its turn came.
    pub(super) fn values(&mut self, exprs: &[Expr]) -> Vec<Value> {
        let last_effect = exprs.iter().rposition(|expr| expr.has_effects).unwrap_or(0);
        let mut values = Vec::new();
        for (position, expr) in exprs.iter().enumerate() {
            let mut value = self.value(expr);
            if position < last_effect {
                value = self.kept(value);
            }
            values.push(value);
        }
        values
    }
}

/// Whether an expression is evaluated by jumping.
fn is_test(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Compare(_) | ExprKind::Not | ExprKind::And | ExprKind::Or)
}
