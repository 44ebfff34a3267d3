//! Expressions whose values are sure to be within a limit.
//!
//! Every float is a multiple of a quarter, and far below 2^22, so it is exact in 32 bits and no
//! operation rounds. Floats are multiplied and divided by positive constants only, so none is -0.

use super::Builder;
use crate::languages::Language;
use crate::tools::generate::readable::tree::{
    Expr, Operator, Prefix, Type, binary, literal, quoted, unary, variable,
};
use crate::tools::grade::Feature;

/// The bound of every constant here.
const DIGIT: u64 = 9;
/// Under this limit an expression is a single operand, since its parts need room for a constant.
const ROOM_FOR_AN_OPERATOR: u64 = 100;

pub const WORDS: &str = "apple pear lemon river stone cloud tiger maple";

pub struct Value {
    pub expr: Expr,
    /// The most that its magnitude, or a string's length, can be.
    pub bound: u64,
}

impl Value {
    pub fn int(number: u64) -> Self {
        Self { expr: literal(number), bound: number }
    }

    /// Combines two values by `+`, `-`, `*` or `.`.
    pub fn with(self, operator: Operator, right: Self) -> Self {
        let bound = match operator {
            Operator::Multiply => self.bound * right.bound,
            _ => self.bound + right.bound,
        };
        Self { expr: binary(self.expr, operator, right.expr), bound }
    }

    fn divided_by(self, divisor: Expr) -> Self {
        Self { expr: binary(self.expr, Operator::Divide, divisor), bound: self.bound }
    }
}

impl Builder {
    /// A type that has expressions and can be printed.
    pub(super) fn scalar_type(&mut self) -> Type {
        match self.dice.below(4) {
            0 if self.has(Feature::Floats) => Type::Float,
            1 if self.has(Feature::Strings) && self.language == Language::Ifj22 => Type::String,
            _ => Type::Int,
        }
    }

    /// An expression of a scalar type, with an operator if `limit` has room for one.
    pub(super) fn expression(&mut self, ty: Type, limit: u64) -> Value {
        if limit < ROOM_FOR_AN_OPERATOR {
            return self.operand(ty, limit);
        }
        match ty {
            Type::Float => self.float_expression(limit),
            Type::String => {
                let left = self.operand(ty, ROOM_FOR_AN_OPERATOR / 2);
                let right = self.operand(ty, ROOM_FOR_AN_OPERATOR / 2);
                left.with(Operator::Concatenate, right)
            }
            _ => {
                let operators = self.dice.within(1..=3);
                self.int_expression(limit, operators)
            }
        }
    }

    pub(super) fn int_expression(&mut self, limit: u64, operators: u64) -> Value {
        if operators == 0 || limit < ROOM_FOR_AN_OPERATOR {
            return self.int_operand(limit);
        }
        let rest = operators - 1;
        // Each arm has as many chances in eight as it has numbers.
        match self.dice.below(8) {
            // `… * x`
            0 | 1 => {
                let factor = self.operand(Type::Int, limit / (2 * DIGIT));
                let left = self.int_expression(limit / factor.bound.max(1), rest);
                left.with(Operator::Multiply, factor)
            }
            // `… / 3`, except in IFJ22, where a quotient is a float.
            2 if self.language != Language::Ifj22 => {
                let divisor = self.dice.within(2..=5);
                self.int_expression(limit, rest).divided_by(literal(divisor))
            }
            // `… + x * 3`
            3 => {
                let right = self.int_product(limit / 2);
                self.int_expression(limit / 2, rest.saturating_sub(1)).with(Operator::Add, right)
            }
            // `… - …`
            4 | 5 => {
                let on_the_left = self.dice.within(0..=rest);
                let left = self.int_expression(limit / 2, on_the_left);
                let right = self.int_expression(limit / 2, rest - on_the_left);
                left.with(Operator::Subtract, right)
            }
            // `-x`
            6 if rest == 0 && self.dice.one_in(2) => {
                let Value { expr, bound } = self.operand(Type::Int, limit);
                Value { expr: unary(Prefix::Negate, expr), bound }
            }
            // `… + x`, also when a guard above has failed.
            _ => {
                let left = self.int_expression(limit / 2, rest);
                left.with(Operator::Add, self.int_operand(limit / 2))
            }
        }
    }

    fn int_product(&mut self, limit: u64) -> Value {
        let factor = self.dice.within(2..=5);
        self.operand(Type::Int, limit / factor).with(Operator::Multiply, Value::int(factor))
    }

    fn int_operand(&mut self, limit: u64) -> Value {
        // In IFJ22 a call is no operand.
        if self.language != Language::Ifj22
            && self.dice.one_in(4)
            && let Some(call) = self.call_of_formula(Type::Int, limit)
        {
            return call;
        }
        self.operand(Type::Int, limit)
    }

    fn float_expression(&mut self, limit: u64) -> Value {
        let left = self.float_product(limit / 2);
        let right = match self.dice.below(3) {
            0 => self.operand(Type::Int, limit / 2),
            1 => self.float_product(limit / 2),
            _ => self.operand(Type::Float, limit / 2),
        };
        left.with(self.dice.pick(&[Operator::Add, Operator::Subtract]), right)
    }

    fn float_product(&mut self, limit: u64) -> Value {
        match self.dice.below(4) {
            0 => {
                let factor = Value { expr: literal(self.dice.word("0.5 1.5 2.25")), bound: 3 };
                self.operand(Type::Int, limit / factor.bound).with(Operator::Multiply, factor)
            }
            1 => {
                let factor = Value { expr: literal(self.dice.word("2.0 3.0")), bound: 3 };
                self.operand(Type::Float, limit / factor.bound).with(Operator::Multiply, factor)
            }
            2 => {
                let divisors = if self.language == Language::Ifj22 { "2 4 2.0" } else { "2.0 4.0" };
                let divisor = literal(self.dice.word(divisors));
                self.operand(Type::Int, limit).divided_by(divisor)
            }
            _ => self.operand(Type::Float, limit),
        }
    }

    /// A variable within `limit`, or a constant, which may be up to [`DIGIT`] whatever the limit.
    pub(super) fn operand(&mut self, ty: Type, limit: u64) -> Value {
        if self.dice.one_in(5) { self.constant(ty) } else { self.variable_or_constant(ty, limit) }
    }

    /// A variable if one fits.
    pub(super) fn variable_or_constant(&mut self, ty: Type, limit: u64) -> Value {
        let mut candidates = self.routine.within(ty, limit);
        candidates.retain(|candidate| candidate.name != self.last_operand);
        // The newest is likely to be a counter or a result that should be put to use.
        let chosen =
            if self.dice.one_in(3) { candidates.pop() } else { self.dice.pick_if_any(&candidates) };
        let Some(chosen) = chosen else {
            self.last_operand.clear();
            return self.constant(ty);
        };
        let expr = variable(&chosen.name);
        self.last_operand = chosen.name;
        Value { expr, bound: chosen.bound.unwrap_or(limit) }
    }

    pub(super) fn constant(&mut self, ty: Type) -> Value {
        let expr = match ty {
            Type::Float => literal(self.float_spelling()),
            Type::String => quoted(self.dice.word(WORDS)),
            Type::Char => literal(self.dice.word("'a' 'e' 'k' 'z' 'A' 'Q' '7' '+'")),
            Type::Bool => literal(self.dice.word("true false")),
            _ => return Value::int(self.dice.within(1..=DIGIT)),
        };
        Value { expr, bound: DIGIT }
    }

    pub(super) fn float_spelling(&mut self) -> String {
        format!("{}.{}", self.dice.below(DIGIT), self.dice.word("25 5 5 75"))
    }
}
