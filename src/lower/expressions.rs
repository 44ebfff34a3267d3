//! Expressions, as values or for their effects alone.
//!
//! The value of a constant or a variable takes no instruction: it is the operand itself. That has
//! a catch. In `x + f()`, the call may change `x` before the addition reads it, so `x` is first
//! copied to a temporary. [`Lowerer::kept`] makes that copy, and only where an effect follows.

use tacvm_vm::Cell;
use tacvm_vm::ir::{self, Op, Operand};

use super::{Lowerer, representation};
use crate::tree::{Expr, ExprKind, Type};

impl Lowerer<'_> {
    /// Evaluates an expression whose value is not used.
    pub(super) fn evaluate(&mut self, expr: &Expr) {
        if matches!(expr.kind, ExprKind::Pop | ExprKind::Map(_) | ExprKind::Filter(_)) {
            // This saves making a list object for the result.
            self.cells(expr);
        } else {
            self.value(expr);
        }
    }

    /// The value of an expression. If that is a variable, it is valid until the next effect.
    pub(super) fn value(&mut self, expr: &Expr) -> Operand {
        crate::stack::deep(|| match &expr.kind {
            ExprKind::Int(value) => Operand::int(*value),
            ExprKind::Long(value) => Cell::long(*value).into(),
            ExprKind::Float(value) => Cell::float(*value).into(),
            ExprKind::Text(text) if expr.ty.is_array() => self.string_constant(text),
            ExprKind::Text(text) => self.module.add_text(text).into(),
            ExprKind::Variable(variable) => self.layout.variables[variable].into(),
            ExprKind::Assign => self.assignment(expr),
            ExprKind::Call(function) => {
                let arguments = self.arguments(&expr.operands);
                self.code.span = expr.span;
                self.call(*function, &arguments)
            }
            ExprKind::Convert => self.conversion(expr),
            ExprKind::Read(reader) => self.operation(Op::Scan(*reader), expr),
            ExprKind::Negate => self.operation(Op::Negate, expr),
            ExprKind::Arithmetic(op) => self.operation(Op::Arithmetic(*op), expr),
            ExprKind::Compare(relation) => self.comparison_value(*relation, expr),
            ExprKind::Not | ExprKind::And | ExprKind::Or => self.truth_value(expr),
            ExprKind::Index | ExprKind::Column => self.element(expr),
            ExprKind::Elements => self.array_literal(expr),
            ExprKind::Slice => self.slice_value(expr),
            ExprKind::Copy => self.array_copy(expr),
            ExprKind::Dimension => self.dimension(expr),
            ExprKind::Head => self.head(expr),
            ExprKind::Nil
            | ExprKind::Cons
            | ExprKind::Tail
            | ExprKind::Pop
            | ExprKind::Map(_)
            | ExprKind::Filter(_) => {
                let cells = self.cells(expr);
                self.boxed(cells)
            }
            ExprKind::Double(_)
            | ExprKind::Builtin(..)
            | ExprKind::Concat
            | ExprKind::Either
            | ExprKind::Update { .. }
            | ExprKind::Coalesce
            | ExprKind::Error => unreachable!("an accepted program has no {expr:?}"),
        })
    }

    /// The values of expressions, each as it was when its turn came.
    pub(super) fn values<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr> + Clone,
    ) -> Vec<Operand> {
        let mut last_effect = 0;
        for (position, expr) in exprs.clone().into_iter().enumerate() {
            if expr.has_effects {
                last_effect = position;
            }
        }
        let mut values = Vec::new();
        for (position, expr) in exprs.into_iter().enumerate() {
            let mut value = self.value(expr);
            if position < last_effect {
                value = self.kept(value, representation(&expr.ty));
            }
            values.push(value);
        }
        values
    }

    /// The present value of an operand, safe from later assignments.
    pub(super) fn kept(&mut self, value: Operand, ty: ir::Type) -> Operand {
        if self.code.is_variable(value) { self.code.compute(Op::Move, ty, &[value]) } else { value }
    }

    /// An expression that is one instruction on the values of its operands.
    fn operation(&mut self, op: Op, expr: &Expr) -> Operand {
        let operands = self.values(&expr.operands);
        self.code.span = expr.span;
        self.code.compute(op, representation(&expr.ty), &operands)
    }

    fn conversion(&mut self, expr: &Expr) -> Operand {
        if expr.ty.is_array() {
            return self.array_copy(expr);
        }
        let [operand] = operands_of(expr);
        let value = self.value(operand);
        self.code.span = expr.span;
        self.convert(value, &operand.ty, &expr.ty)
    }

    pub(super) fn convert(&mut self, value: Operand, from: &Type, to: &Type) -> Operand {
        if from == to {
            return value;
        }
        if let Operand::Const(known) = value
            && *to == Type::Float
        {
            return Cell::float(known.as_int() as f32).into();
        }
        self.code.compute(Op::Convert(representation(to)), representation(from), &[value])
    }
}

/// The operands of an expression whose kind fixes their number, for the caller to name.
pub(super) fn operands_of<const COUNT: usize>(expr: &Expr) -> &[Expr; COUNT] {
    expr.operands[..].try_into().expect("the checker gives each kind its operands")
}
