//! Expressions, as values.
//!
//! No operand can assign to a variable, so a value never has to be copied to keep it.

use tacvm_vm::Cell;

use super::Lowerer;
use super::value::Value;
use crate::lower::expressions::operands_of;
use crate::tree::{Expr, ExprKind, Kind, Kinds, Misuse, SymbolId};

impl Lowerer<'_> {
    pub(super) fn value(&mut self, expr: &Expr) -> Value {
        crate::stack::deep(|| match &expr.kind {
            ExprKind::Long(value) => Value::of(Kind::Long, Cell::long(*value).into()),
            ExprKind::Double(value) => Value::of(Kind::Double, Cell::double(*value).into()),
            ExprKind::Text(text) => Value::of(Kind::Text, self.module.add_text(text).into()),
            ExprKind::Nil => Value::NULL,
            ExprKind::Variable(variable) => self.variable(*variable, expr),
            ExprKind::Assign => {
                self.assignment(expr);
                Value::NULL
            }
            ExprKind::Call(function) => {
                let arguments = self.arguments(*function, expr);
                self.call(*function, &arguments)
            }
            ExprKind::Builtin(function, builtin) => {
                let arguments = self.arguments(*function, expr);
                self.builtin(*builtin, &arguments)
            }
            ExprKind::Arithmetic(op) => self.arithmetic(*op, expr),
            ExprKind::Concat => self.concatenation(expr),
            ExprKind::Compare(_) => {
                // No kind holds a truth value. Refusing null for being null always faults.
                self.discard_comparison(expr);
                self.refuse(Value::NULL, Kinds::NULL, |_| Misuse::ComparisonAsValue)
            }
            _ => unreachable!("a dynamically typed program has no {expr:?}"),
        })
    }

    /// The values of a binary operator's operands. What follows belongs to the operator.
    pub(super) fn operand_values(&mut self, expr: &Expr) -> [Value; 2] {
        let [left, right] = operands_of(expr);
        let left = self.value(left);
        let right = self.value(right);
        self.code.span = expr.span;
        [left, right]
    }

    /// Reads a variable. That is checked only where the tree says that it may be unset.
    fn variable(&mut self, variable: SymbolId, read: &Expr) -> Value {
        self.code.span = read.span;
        let value = self.layout.dynamic[&variable].value().narrowed(read.ty.kinds());
        let name = &self.symbols[variable].name;
        self.refuse(value, Kinds::UNSET, |_| Misuse::Unassigned { variable: name })
    }

    fn assignment(&mut self, assignment: &Expr) {
        let [target, value] = operands_of(assignment);
        let ExprKind::Variable(variable) = target.kind else {
            unreachable!("a dynamically typed program assigns only to variables");
        };
        let value = self.value(value);
        self.code.span = assignment.span;
        self.store(self.layout.dynamic[&variable], value);
    }
}
