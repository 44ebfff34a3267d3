//! Comparisons, the logical operators and `if`.

use super::expressions::Value;
use super::{Builder, LARGE, MEDIUM, SMALL};
use crate::languages::Language;
use crate::tools::generate::readable::tree::Operator::{
    And, AtLeast, AtMost, Equal, Greater, Less, Or, Unequal,
};
use crate::tools::generate::readable::tree::{
    Expr, Prefix, Statement, Type, binary, literal, unary, variable,
};
use crate::tools::grade::Feature;

impl Builder {
    pub(super) fn branch(&mut self) {
        let condition = self.condition();
        let then = self.nested(Self::inner_paragraph);
        let has_else = self.language == Language::Ifj22 || !self.dice.one_in(3);
        let otherwise = if has_else { self.nested(Self::inner_paragraph) } else { Vec::new() };
        self.emit(Statement::If { condition, then, otherwise });
    }

    pub(super) fn logic(&mut self) {
        let mut condition = self.compound_condition();
        // A compiler may have one scheme for a condition that jumps, and another for a value.
        if self.dice.one_in(2) {
            let flag = self.store(Value { expr: condition, bound: 1 }, Type::Bool);
            condition = variable(&flag);
        }
        self.show_whether(condition);
    }

    pub(super) fn show_whether(&mut self, condition: Expr) {
        let then = self.nested(|this| this.show_text("yes"));
        let otherwise = self.nested(|this| this.show_text("no"));
        self.emit(Statement::If { condition, then, otherwise });
    }

    /// Emits an `if` whose only statement returns `value`.
    pub(super) fn return_if(&mut self, condition: Expr, value: Expr) {
        let then = self.nested(|this| this.emit(Statement::Return(value)));
        self.emit(Statement::If { condition, then, otherwise: Vec::new() });
    }

    pub(super) fn condition(&mut self) -> Expr {
        if self.has(Feature::Logic) && self.dice.one_in(3) {
            return self.compound_condition();
        }
        let ty = self.scalar_type();
        self.comparison(ty)
    }

    fn compound_condition(&mut self) -> Expr {
        let first = self.simple_condition();
        match self.dice.below(6) {
            0 => unary(Prefix::Not, first),
            1 => binary(first, And, unary(Prefix::Not, self.simple_condition())),
            2 => binary(first, And, self.simple_condition()),
            3 => binary(first, Or, self.simple_condition()),
            4 => binary(first, Or, binary(self.simple_condition(), And, self.simple_condition())),
            _ => binary(binary(first, Or, self.simple_condition()), And, self.simple_condition()),
        }
    }

    fn simple_condition(&mut self) -> Expr {
        match self.dice.pick_if_any(&self.routine.within(Type::Bool, 1)) {
            Some(flag) if self.dice.one_in(3) => variable(&flag.name),
            _ => self.comparison(Type::Int),
        }
    }

    pub(super) fn comparison(&mut self, ty: Type) -> Expr {
        let left = self.variable_or_constant(ty, MEDIUM);
        let right = match self.dice.below(4) {
            // A small bound is often the value itself, which tells `<` from `<=`.
            0 if ty == Type::Int && left.bound <= SMALL => literal(left.bound),
            1 if ty == Type::Int => self.int_expression(LARGE, 1).expr,
            _ => self.operand(ty, MEDIUM).expr,
        };
        let operator = self.dice.pick(&[Less, AtMost, Greater, AtLeast, Equal, Unequal]);
        binary(left.expr, operator, right)
    }
}
