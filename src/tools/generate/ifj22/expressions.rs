//! The expressions of a generated IFJ22 program. None can fault, and none makes a longer text.

use super::{Generator, Kind};

impl Generator {
    /// `depth` is how many more operators may nest.
    pub(super) fn expression(&mut self, kind: Kind, depth: u32) -> String {
        if depth == 0 || self.dice.one_in(6) {
            return self.term(kind);
        }
        self.budget.spend(2);
        let depth = depth - 1;
        match self.dice.pick(kind.parts()) {
            // Null counts as the int 0.
            Kind::Int => self.operation(Kind::Int, Kind::IntOrNull, depth),
            Kind::Float if self.dice.one_in(4) => {
                let dividend = self.expression(Kind::Number, depth);
                format!("({dividend} / {})", self.dice.word("2 3 10 0.1 4.0 1e-300"))
            }
            Kind::Float => self.operation(Kind::Float, Kind::Number, depth),
            Kind::Number => self.operation(Kind::Number, Kind::Number, depth),
            part => self.term(part),
        }
    }

    /// Arithmetic on a value of kind `main` and one of either kind, in either order.
    fn operation(&mut self, main: Kind, other: Kind, depth: u32) -> String {
        let other = self.dice.pick(&[main, other]);
        let first = self.expression(main, depth);
        let second = self.expression(other, depth);
        let operator = self.dice.word("+ + - *");
        if self.dice.one_in(2) {
            format!("({first} {operator} {second})")
        } else {
            format!("({second} {operator} {first})")
        }
    }

    pub(super) fn condition(&mut self) -> String {
        let kind = self.dice.pick(&[Kind::Int, Kind::Number, Kind::TextOrNull, Kind::Any]);
        if self.dice.one_in(6) {
            return self.variable(kind);
        }
        let operators = if kind == Kind::Any { "=== !==" } else { "< <= > >= === !==" };
        let left = self.expression(kind, 1);
        let operator = self.dice.word(operators);
        format!("{left} {operator} {}", self.term(kind))
    }

    /// A variable or a constant, which is all that an argument can be.
    pub(super) fn term(&mut self, kind: Kind) -> String {
        if self.dice.one_in(4) { self.constant(kind) } else { self.variable(kind) }
    }

    pub(super) fn variable(&mut self, kind: Kind) -> String {
        let part = self.dice.pick(kind.parts());
        self.names.source(part, &mut self.dice)
    }

    pub(super) fn constant(&mut self, kind: Kind) -> String {
        let constants = match self.dice.pick(kind.parts()) {
            Kind::Int => "0 1 2 3 5 7 100 2147483648 9007199254740993 9223372036854775807",
            Kind::Float => "0.0 1.0 0.1 0.75 2.5 1e-320 9223372036854775808.0 1e308",
            Kind::Text => r#""" "0" "a" "ab" "0.0" "word" "\xff\001" "line\n""#,
            _ => "null",
        };
        self.dice.word(constants).to_owned()
    }
}
