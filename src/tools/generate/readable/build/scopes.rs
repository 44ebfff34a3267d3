//! Globals, and names that hide others.

use super::{Builder, MEDIUM, SMALL};
use crate::languages::Language;
use crate::tools::generate::readable::tree::Operator::Add;
use crate::tools::generate::readable::tree::{
    Body, Declaration, Statement, Type, binary, call, variable,
};
use crate::tools::grade::Feature;

const GLOBAL: &str = "tally";

impl Builder {
    pub(super) fn scopes(&mut self) {
        if self.language != Language::Ifj22 && self.dice.one_in(3) {
            self.global();
            return;
        }
        let Some(outer) = self.dice.pick_if_any(&self.routine.within(Type::Int, MEDIUM)) else {
            return;
        };
        let has_blocks = self.language == Language::Cipl;
        if has_blocks && (!self.has(Feature::Functions) || self.dice.one_in(2)) {
            self.hide_in_block(&outer.name);
        } else {
            self.hide_in_procedure(&outer.name);
        }
        self.show(variable(&outer.name), Type::Int);
    }

    fn global(&mut self) {
        if self.globals.is_empty() {
            self.globals.push(Declaration { name: GLOBAL.to_owned(), ty: Type::Int });
        }
        let start = self.operand(Type::Int, SMALL);
        self.assign(GLOBAL, start.expr);
        if self.has(Feature::Functions) {
            self.define("add_to_tally", None, |this| {
                let points = this.parameter("points", Type::Int);
                this.assign(GLOBAL, binary(variable(GLOBAL), Add, points));
            });
            for _ in 0..2 {
                let arguments = self.small_arguments(&[Type::Int]);
                self.emit(Statement::Call(call("add_to_tally", arguments)));
            }
        } else {
            self.hide_in_block(GLOBAL);
        }
        self.show(variable(GLOBAL), Type::Int);
    }

    fn hide_in_block(&mut self, name: &str) {
        // The inner variable has no value yet, so its expression must not choose the name.
        let outer_variables = self.routine.variables.clone();
        self.routine.forget(name);
        let statements = self.nested(|this| this.assign_and_show(name));
        self.routine.variables = outer_variables;
        let declarations = vec![Declaration { name: name.to_owned(), ty: Type::Int }];
        self.emit(Statement::Block(Body { declarations, statements }));
    }

    fn hide_in_procedure(&mut self, name: &str) {
        let procedure = self.function_name(&format!("own_{name}"));
        let is_parameter = self.dice.one_in(2);
        self.define(&procedure, None, |this| {
            if is_parameter {
                this.routine.add_parameter(name, Type::Int, Some(SMALL));
            } else {
                this.small_parameter(Type::Int);
                this.declare_as(name, Type::Int);
            }
            this.assign_and_show(name);
        });
        let arguments = self.small_arguments(&[Type::Int]);
        self.emit(Statement::Call(call(&procedure, arguments)));
    }

    fn assign_and_show(&mut self, name: &str) {
        let value = self.expression(Type::Int, MEDIUM);
        self.assign(name, value.expr);
        self.show(variable(name), Type::Int);
    }
}
