//! The null of IFJ22.

use super::{Builder, MEDIUM, SMALL};
use crate::tools::generate::readable::tree::Operator::{Add, Equal, Greater, Unequal};
use crate::tools::generate::readable::tree::{
    Expr, Statement, Type, binary, call, literal, variable,
};
use crate::tools::grade::Feature;

impl Builder {
    pub(super) fn null(&mut self) {
        let name = self.declare(Type::IntOrNull);
        let has_functions = self.has(Feature::Functions);
        if has_functions && self.dice.one_in(2) {
            self.define("unless_large", Some(Type::IntOrNull), Self::unless_large);
            let arguments = self.small_arguments(&[Type::Int]);
            self.assign(&name, call("unless_large", arguments));
        } else {
            self.maybe_assign_null(&name);
        }
        match self.dice.below(4) {
            0 if has_functions => {
                self.define("or_zero", Some(Type::Int), Self::or_zero);
                self.show(call("or_zero", vec![variable(&name)]), Type::Int);
            }
            // In a sum null counts as 0.
            1 => {
                let number = self.operand(Type::Int, MEDIUM);
                self.show(binary(variable(&name), Add, number.expr), Type::Int);
            }
            2 => self.show(variable(&name), Type::IntOrNull),
            _ => {
                let operator = self.dice.pick(&[Equal, Unequal]);
                self.show_whether(binary(variable(&name), operator, null()));
            }
        }
    }

    fn maybe_assign_null(&mut self, name: &str) {
        let condition = self.condition();
        let number = self.expression(Type::Int, MEDIUM);
        let then = self.nested(|this| this.assign(name, number.expr));
        let otherwise = self.nested(|this| this.assign(name, null()));
        self.emit(Statement::If { condition, then, otherwise });
    }

    fn unless_large(&mut self) {
        let number = self.parameter("number", Type::Int);
        self.return_if(binary(number.clone(), Greater, literal(SMALL / 2)), null());
        self.emit(Statement::Return(number));
    }

    fn or_zero(&mut self) {
        let number = self.parameter("number", Type::IntOrNull);
        self.return_if(binary(number.clone(), Equal, null()), literal(0));
        self.emit(Statement::Return(number));
    }
}

fn null() -> Expr {
    literal("null")
}
