//! Loops that count.

use super::expressions::Value;
use super::{Builder, MEDIUM};
use crate::tools::generate::readable::tree::Operator::{
    Add, AtMost, Concatenate, Greater, Less, Multiply, Subtract,
};
use crate::tools::generate::readable::tree::{
    Expr, Statement, Type, assignment, binary, literal, quoted, variable,
};

const MAX_ROUNDS: u64 = 5;

/// The values that a loop's counter takes.
#[derive(Clone, Copy)]
enum Counting {
    FromZero,
    FromOne,
    DownToOne,
}

impl Builder {
    pub(super) fn repeat(&mut self) {
        if self.dice.one_in(2) {
            let ty = self.scalar_type();
            let total = self.total_of_a_loop(ty);
            self.show(total.expr, ty);
            return;
        }
        self.any_loop(|this, counter| {
            if this.dice.one_in(2) {
                this.show(counter, Type::Int);
            }
            this.inner_paragraph();
        });
    }

    /// Emits a loop that adds to a variable, and gives that variable.
    pub(super) fn total_of_a_loop(&mut self, ty: Type) -> Value {
        let (start, operator) = match ty {
            Type::Float => (literal("0.0"), Add),
            Type::String => (quoted(""), Concatenate),
            _ => (literal(0), Add),
        };
        let total = self.declare_total(ty);
        self.assign(&total, start);
        let mut bound = 0;
        self.any_loop(|this, counter| {
            let mut term = this.operand(ty, MEDIUM / 10);
            if ty == Type::Int {
                let counter = Value { expr: counter, bound: MAX_ROUNDS };
                term = term.with(Multiply, counter);
            }
            bound = term.bound * MAX_ROUNDS;
            this.assign(&total, binary(variable(&total), operator, term.expr));
        });
        Value { expr: variable(&total), bound }
    }

    pub(super) fn declare_total(&mut self, ty: Type) -> String {
        let names = match ty {
            Type::Float => "balance",
            Type::String => "joined",
            _ if self.routine.is_main => "total",
            _ => "sum",
        };
        self.declare_one_of(names, ty)
    }

    fn any_loop(&mut self, fill: impl FnOnce(&mut Self, Expr)) {
        let rounds = Value::int(self.dice.within(2..=MAX_ROUNDS));
        let counting =
            self.dice.pick(&[Counting::FromZero, Counting::FromOne, Counting::DownToOne]);
        self.counting_loop(counting, rounds, fill);
    }

    /// Emits a loop over the indices of an array. `fill` gets the index.
    pub(super) fn index_loop(&mut self, length: Value, fill: impl FnOnce(&mut Self, Expr)) {
        self.counting_loop(Counting::FromZero, length, fill);
    }

    fn counting_loop(
        &mut self,
        counting: Counting,
        rounds: Value,
        fill: impl FnOnce(&mut Self, Expr),
    ) {
        let names = if self.routine.is_main { "i j" } else { "k m" };
        let name = self.declare_one_of(names, Type::Int);
        self.routine.set_bound(&name, rounds.bound);
        let counter = variable(&name);
        let (first, comparison, end, direction) = match counting {
            Counting::FromZero => (literal(0), Less, rounds.expr, Add),
            Counting::FromOne => (literal(1), AtMost, rounds.expr, Add),
            Counting::DownToOne => (rounds.expr, Greater, literal(0), Subtract),
        };
        let body = self.loop_body(|this| fill(this, counter.clone()));
        self.emit(Statement::Loop {
            start: assignment(&name, first),
            condition: binary(counter.clone(), comparison, end),
            step: assignment(&name, binary(counter, direction, literal(1))),
            body,
        });
        self.routine.forget(&name);
    }

    pub(super) fn loop_body(&mut self, fill: impl FnOnce(&mut Self)) -> Vec<Statement> {
        let was_in_loop = self.routine.is_in_loop;
        self.routine.is_in_loop = true;
        let body = self.nested(fill);
        self.routine.is_in_loop = was_in_loop;
        body
    }
}
