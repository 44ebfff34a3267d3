//! The strings of IFJ22 with their built-in functions, and the characters of SnuPL.

use super::expressions::{Value, WORDS};
use super::{Builder, MEDIUM, SMALL};
use crate::tools::generate::readable::tree::{Statement, Type, call, literal, quoted, variable};
use crate::tools::grade::Feature;

/// Each holds something that IFJcode writes as an escape. None is longer than [`SMALL`].
const AWKWARD_STRINGS: &[&str] = &[
    "two words",
    "room #4",
    r#"say \"hi\""#,
    r"left\tright",
    r"up\\down",
    r"costs \$5",
    r"\x41BC",
];

impl Builder {
    pub(super) fn strings(&mut self) {
        let mut value = self.constant(Type::String);
        if self.dice.one_in(2) {
            value = Value { expr: quoted(self.dice.pick(AWKWARD_STRINGS)), bound: SMALL };
        }
        self.store(value, Type::String);
        self.show_expression(Type::String);
        self.maybe_compare(Type::String);
    }

    pub(super) fn string_builtins(&mut self) {
        let word = self.dice.word(WORDS);
        let length = word.len() as u64;
        let name = self.store(Value { expr: quoted(word), bound: length }, Type::String);
        for _ in 0..2 {
            match self.dice.below(4) {
                0 => {
                    let text = self.variable_or_constant(Type::String, MEDIUM);
                    self.show(call("strlen", vec![text.expr]), Type::Int);
                }
                1 => {
                    let start = self.dice.below(length);
                    let end = self.dice.within(start + 1..=length);
                    let arguments = vec![variable(&name), literal(start), literal(end)];
                    self.show(call("substring", arguments), Type::String);
                }
                2 => self.show(call("ord", vec![variable(&name)]), Type::Int),
                _ => {
                    let code = self.dice.within(u64::from(b'A')..=u64::from(b'Z'));
                    self.show(call("chr", vec![literal(code)]), Type::String);
                }
            }
        }
    }

    pub(super) fn characters(&mut self) {
        let value = self.constant(Type::Char);
        let name = self.store(value, Type::Char);
        self.show(variable(&name), Type::Char);
        self.maybe_compare(Type::Char);
        if self.has(Feature::Functions) && self.dice.one_in(2) {
            self.define("announce", None, |this| {
                let text = this.parameter("words", Type::String);
                let ending = this.parameter("ending", Type::Char);
                this.show(text, Type::String);
                this.show(ending, Type::Char);
            });
            let arguments = vec![self.constant(Type::String).expr, variable(&name)];
            self.emit(Statement::Call(call("announce", arguments)));
        }
    }

    fn maybe_compare(&mut self, ty: Type) {
        if self.has(Feature::Conditions) && self.dice.one_in(2) {
            let comparison = self.comparison(ty);
            self.show_whether(comparison);
        }
    }
}
