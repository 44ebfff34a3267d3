//! The paragraphs without a branch or a call: output, arithmetic, variables, floats and input.

use super::expressions::{Value, WORDS};
use super::{Builder, LARGE, MEDIUM, SMALL};
use crate::languages::Language;
use crate::tools::generate::readable::tree::{
    Operator, Statement, Type, binary, call, literal, quoted, variable,
};
use crate::tools::grade::Feature;

const MESSAGES: &[&str] = &["Results:", "Hello, world!", "so far so good", "next step", "-----"];

/// Some hold what a careless lexer would take for code, or for the end of the comment.
const COMMENTS: &[&str] = &[
    "Work out the next value.",
    "Don't change this: it's \"tested\".",
    "Was a * b / 2; now simpler.",
    "Note: check (again) if x > 0",
];

impl Builder {
    /// Makes sure that expressions have variables to choose from.
    pub(super) fn provide_small_ints(&mut self) {
        while self.routine.within(Type::Int, SMALL).len() < 2 {
            let value = Value::int(self.dice.within(2..=SMALL));
            self.store(value, Type::Int);
        }
    }

    pub(super) fn show_expression(&mut self, ty: Type) {
        let value = self.expression(ty, LARGE);
        self.show(value.expr, ty);
    }

    pub(super) fn show_text(&mut self, text: &str) {
        self.show(quoted(text), Type::String);
    }

    pub(super) fn output(&mut self) {
        let message = self.dice.pick(MESSAGES);
        self.show_text(message);
        let value = self.operand(Type::Int, LARGE);
        self.show(value.expr, Type::Int);
    }

    pub(super) fn comment(&mut self) {
        let text = self.dice.pick(COMMENTS);
        if self.dice.one_in(2) {
            self.emit(Statement::LineComment(text));
        } else {
            self.emit(Statement::BlockComment(text));
        }
        self.show_expression(Type::Int);
    }

    pub(super) fn arithmetic(&mut self) {
        for _ in 0..2 {
            self.show_expression(Type::Int);
        }
    }

    /// Assigns to a variable, and prints it.
    pub(super) fn variables(&mut self) {
        let ty = self.scalar_type();
        let value = self.expression(ty, MEDIUM);
        let may_change_one = !self.routine.is_in_loop && self.dice.one_in(2);
        let name = match self.dice.pick_if_any(&self.routine.within(ty, MEDIUM)) {
            Some(old) if may_change_one => {
                self.assign(&old.name, value.expr);
                // The assignment may be in a branch that does not run.
                self.routine.set_bound(&old.name, value.bound.max(old.bound.unwrap_or(0)));
                old.name
            }
            _ => self.store(value, ty),
        };
        self.show(variable(&name), ty);
    }

    pub(super) fn floats(&mut self) {
        let constant = self.constant(Type::Float);
        let name = self.store(constant, Type::Float);
        self.show_expression(Type::Float);
        match self.dice.below(3) {
            0 => self.convert(Type::Int, Type::Float),
            1 => self.convert(Type::Float, Type::Int),
            _ => self.show(binary(variable(&name), Operator::Divide, literal("2.0")), Type::Float),
        }
    }

    fn convert(&mut self, from: Type, to: Type) {
        let mut value = self.variable_or_constant(from, MEDIUM);
        // C-IPL converts in an assignment. IFJ22 does it only when asked to.
        if self.language == Language::Ifj22 {
            if !self.has(Feature::Builtins) {
                return;
            }
            let builtin = if to == Type::Int { "intval" } else { "floatval" };
            value.expr = call(builtin, vec![value.expr]);
        }
        let name = self.store(value, to);
        self.show(variable(&name), to);
    }

    /// Only for the main body, outside any branch or loop, so that the input is known.
    pub(super) fn read(&mut self) {
        for _ in 0..self.dice.within(1..=2) {
            let ty = self.scalar_type();
            let typed = match ty {
                Type::Float => self.float_spelling(),
                Type::String => self.dice.word(WORDS).to_owned(),
                _ if self.dice.one_in(4) => format!("-{}", self.dice.within(1..=SMALL)),
                _ => self.dice.below(SMALL).to_string(),
            };
            self.input.push(typed);
            let name = self.declare(ty);
            self.emit(Statement::Read(name.clone(), ty));
            self.routine.set_bound(&name, SMALL);
            self.show(variable(&name), ty);
        }
    }
}
