//! The recursive functions of every textbook. Their arguments are constants, small enough that
//! the calls are few and the results fit.

use super::Builder;
use crate::tools::generate::readable::tree::Operator::{
    Add, AtMost, Equal, Greater, Less, Multiply, Subtract,
};
use crate::tools::generate::readable::tree::{Expr, Statement, Type, binary, call, literal};

impl Builder {
    pub(super) fn recursion(&mut self) {
        let depth = literal(self.dice.within(2..=6));
        match self.dice.below(4) {
            0 => {
                self.define("factorial", Some(Type::Int), Self::factorial);
                self.show(call("factorial", vec![depth]), Type::Int);
            }
            1 => {
                self.define("fibonacci", Some(Type::Int), Self::fibonacci);
                self.show(call("fibonacci", vec![depth]), Type::Int);
            }
            2 => {
                self.define("power", Some(Type::Int), Self::power);
                let base = self.constant(Type::Int).expr;
                self.show(call("power", vec![base, depth]), Type::Int);
            }
            _ => {
                self.define("count_up", None, Self::count_up);
                self.emit(Statement::Call(call("count_up", vec![depth])));
            }
        }
    }

    fn factorial(&mut self) {
        let n = self.parameter("n", Type::Int);
        self.return_if(binary(n.clone(), AtMost, literal(1)), literal(1));
        let smaller = vec![self.less_by(&n, 1)];
        let inner = self.term(call("factorial", smaller), Type::Int);
        self.emit(Statement::Return(binary(n, Multiply, inner)));
    }

    /// The first call's result has to outlive the second call.
    fn fibonacci(&mut self) {
        let n = self.parameter("n", Type::Int);
        self.return_if(binary(n.clone(), Less, literal(2)), n.clone());
        let less_one = vec![self.less_by(&n, 1)];
        let first = self.term(call("fibonacci", less_one), Type::Int);
        let less_two = vec![self.less_by(&n, 2)];
        let second = self.term(call("fibonacci", less_two), Type::Int);
        self.emit(Statement::Return(binary(first, Add, second)));
    }

    fn power(&mut self) {
        let base = self.parameter("base", Type::Int);
        let exponent = self.parameter("exponent", Type::Int);
        self.return_if(binary(exponent.clone(), Equal, literal(0)), literal(1));
        let smaller = vec![base.clone(), self.less_by(&exponent, 1)];
        let inner = self.term(call("power", smaller), Type::Int);
        self.emit(Statement::Return(binary(inner, Multiply, base)));
    }

    /// It prints after its call, which shows whether each call has its own parameter.
    fn count_up(&mut self) {
        let n = self.parameter("n", Type::Int);
        let then = self.nested(|this| {
            let smaller = vec![this.less_by(&n, 1)];
            this.emit(Statement::Call(call("count_up", smaller)));
            this.show(n.clone(), Type::Int);
        });
        let condition = binary(n, Greater, literal(0));
        self.emit(Statement::If { condition, then, otherwise: Vec::new() });
    }

    fn less_by(&mut self, number: &Expr, difference: u64) -> Expr {
        self.term(binary(number.clone(), Subtract, literal(difference)), Type::Int)
    }
}
