//! Expressions, as values, as conditions, or for their effects alone.

use tacvm_vm::Cell;
use tacvm_vm::ir::{self, Label, Op, Operand, Relation};

use super::{Lowerer, representation};
use crate::tree::{Expr, ExprKind, Order, Type};

impl Lowerer<'_> {
    /// Evaluates an expression whose value is not used.
    pub(super) fn evaluate(&mut self, expr: &Expr) {
        match expr.kind {
            // This saves making a list object for the result.
            ExprKind::Pop | ExprKind::Map(_) | ExprKind::Filter(_) => self.cells(expr),
            _ => self.value(expr),
        };
    }

    /// The value of an expression. If that is a variable, it is valid until the next effect.
    pub(super) fn value(&mut self, expr: &Expr) -> Operand {
        let ty = representation(&expr.ty);
        crate::stack::deep(|| match (&expr.kind, &expr.operands[..]) {
            (ExprKind::Int(value), _) => Operand::int(*value),
            (ExprKind::Float(value), _) => Cell::float(*value).into(),
            (ExprKind::Text(text), _) if expr.ty.is_array() => {
                let place = self.global(&format!("string{}", self.references.len()), ty);
                self.strings.push((place, text.clone()));
                place.into()
            }
            (ExprKind::Text(text), _) => self.module.add_text(text).into(),
            (ExprKind::Variable(variable), _) => self.layout.variables[variable].into(),
            (ExprKind::Assign, [target, value]) => self.assign(target, value, expr),
            (ExprKind::Read(reader), _) => self.operation(Op::Scan(*reader), ty, expr),
            (ExprKind::Call(function), arguments) => {
                let arguments = self.arguments(arguments);
                self.code.span = expr.span;
                self.call(*function, &arguments)
            }
            (
                ExprKind::Index
                | ExprKind::Column
                | ExprKind::Slice
                | ExprKind::Copy
                | ExprKind::Elements
                | ExprKind::Dimension,
                _,
            ) => self.array_value(expr),
            (ExprKind::Convert, _) if expr.ty.is_array() => self.array_value(expr),
            (ExprKind::Convert, [operand]) => {
                let value = self.value(operand);
                self.code.span = expr.span;
                self.convert(value, &operand.ty, &expr.ty)
            }
            (ExprKind::Negate, _) => self.operation(Op::Negate, ty, expr),
            (ExprKind::Arithmetic(op), _) => self.operation(Op::Arithmetic(*op), ty, expr),
            (ExprKind::Compare(relation), [left, right]) => {
                let (ty, operands) = self.compared(left, right, expr);
                self.code.compute(Op::Compare(*relation), ty, &operands)
            }
            (ExprKind::Not | ExprKind::And | ExprKind::Or, _) => self.truth_value(expr),
            (ExprKind::Head, [list]) => {
                let cells = self.cells(list);
                self.code.span = expr.span;
                self.code.compute(Op::Head, ty, &[cells])
            }
            (
                ExprKind::Nil
                | ExprKind::Cons
                | ExprKind::Tail
                | ExprKind::Pop
                | ExprKind::Map(_)
                | ExprKind::Filter(_),
                _,
            ) => {
                let cells = self.cells(expr);
                self.boxed(cells)
            }
            _ => unreachable!("an accepted program has no {expr:?}"),
        })
    }

    /// Jumps to `then` if the expression is true, and else to `otherwise`.
    pub(super) fn condition(&mut self, expr: &Expr, then: Label, otherwise: Label) {
        crate::stack::deep(|| match (&expr.kind, &expr.operands[..]) {
            (ExprKind::Not, [operand]) => self.condition(operand, otherwise, then),
            (ExprKind::And | ExprKind::Or, [left, right]) => {
                let undecided = self.code.label();
                match expr.kind {
                    ExprKind::And => self.condition(left, undecided, otherwise),
                    _ => self.condition(left, then, undecided),
                }
                self.code.place(undecided);
                self.condition(right, then, otherwise);
            }
            (ExprKind::Compare(relation), [left, right]) => {
                let (ty, operands) = self.compared(left, right, expr);
                self.code.branch(*relation, ty, operands, then, otherwise);
            }
            _ => {
                let (ty, value) = self.comparable(expr);
                self.code.span = expr.span;
                self.code.branch(Relation::Ne, ty, [value, ty.zero().into()], then, otherwise);
            }
        });
    }

    /// The values of expressions, each as it was when its turn came.
    pub(super) fn values<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr, IntoIter: Clone>,
    ) -> Vec<Operand> {
        let exprs = exprs.into_iter().enumerate();
        let last_effect = exprs
            .clone()
            .filter(|(_, expr)| expr.has_effects)
            .last()
            .map_or(0, |(position, _)| position);
        let value = |(position, expr): (usize, &Expr)| {
            let value = self.value(expr);
            if position < last_effect { self.kept(value, representation(&expr.ty)) } else { value }
        };
        exprs.map(value).collect()
    }

    /// The values of a call's arguments, evaluated in the language's order.
    pub(super) fn arguments(&mut self, exprs: &[Expr]) -> Vec<Operand> {
        if self.order == Order::RightToLeft {
            self.values(exprs.iter().rev()).into_iter().rev().collect()
        } else {
            self.values(exprs)
        }
    }

    /// The present value of an operand, safe from later assignments.
    pub(super) fn kept(&mut self, value: Operand, ty: ir::Type) -> Operand {
        if self.code.is_variable(value) { self.code.compute(Op::Move, ty, &[value]) } else { value }
    }

    pub(super) fn convert(&mut self, value: Operand, from: &Type, to: &Type) -> Operand {
        match (value, to) {
            _ if from == to => value,
            (Operand::Const(int), Type::Float) => Cell::float(int.as_int() as f32).into(),
            _ => self.code.compute(Op::Convert(representation(to)), representation(from), &[value]),
        }
    }

    fn operation(&mut self, op: Op, ty: ir::Type, expr: &Expr) -> Operand {
        let operands = self.values(&expr.operands);
        self.code.span = expr.span;
        self.code.compute(op, ty, &operands)
    }

    fn assign(&mut self, target: &Expr, value: &Expr, assignment: &Expr) -> Operand {
        let ExprKind::Variable(variable) = target.kind else {
            return self.assign_part(target, value);
        };
        let (place, value) = (self.layout.variables[&variable], self.value(value));
        self.code.span = assignment.span;
        self.code.assign(representation(&target.ty), place, value);
        place.into()
    }

    /// The operands of a comparison, and their type.
    fn compared(
        &mut self,
        left: &Expr,
        right: &Expr,
        comparison: &Expr,
    ) -> (ir::Type, [Operand; 2]) {
        let (ty, first) = self.comparable(left);
        let first = if right.has_effects { self.kept(first, ty) } else { first };
        let (_, second) = self.comparable(right);
        self.code.span = comparison.span;
        (ty, [first, second])
    }

    /// A value in the form in which it is compared: for a list object, its cells.
    fn comparable(&mut self, expr: &Expr) -> (ir::Type, Operand) {
        if expr.ty.is_list() {
            (ir::Type::List, self.cells(expr))
        } else {
            (representation(&expr.ty), self.value(expr))
        }
    }

    /// 1 or 0, for an expression that is evaluated by jumping.
    fn truth_value(&mut self, expr: &Expr) -> Operand {
        let result = self.code.temporary(ir::Type::Int);
        let [then, otherwise, end] = [(); 3].map(|()| self.code.label());
        self.condition(expr, then, otherwise);
        for (label, value) in [(then, 1), (otherwise, 0)] {
            self.code.place(label);
            self.code.copy(ir::Type::Int, result, Operand::int(value));
            self.code.jump(end);
        }
        self.code.place(end);
        result.into()
    }
}
