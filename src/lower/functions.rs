//! Functions, calls, and the goal that the entry point ends with.

use tacvm_vm::ir::{Op, Operand, Relation};

use super::control::ControlFlow;
use super::{INT, Lowerer, representation, set_source, start_function};
use crate::tree::{Expr, Function, Goal, Order, SymbolId, Type};

impl Lowerer<'_> {
    /// Adds a function to the module. The entry point's code is set aside meanwhile.
    pub(super) fn function(&mut self, function: &Function) {
        let symbol = &self.symbols[function.symbol];
        let id = self.module.declare_function();
        self.layout.functions.insert(function.symbol, id);

        let result = if symbol.ty == Type::Void { None } else { Some(representation(&symbol.ty)) };
        let entry_point = std::mem::replace(&mut self.code, start_function(symbol, result));
        for &parameter in &symbol.parameters {
            let declared = &self.symbols[parameter];
            let register = self.code.parameter(&declared.name, representation(&declared.ty));
            self.layout.variables.insert(parameter, register.into());
        }
        self.is_in_function = true;
        self.statements(&function.body);
        self.is_in_function = false;
        self.end_of_function(function);
        let code = std::mem::replace(&mut self.code, entry_point);
        self.module.define_function(id, code.finish());

        self.fill_strings();
    }

    /// What happens when control runs off the end of a function.
    fn end_of_function(&mut self, function: &Function) {
        let symbol = &self.symbols[function.symbol];
        let result = representation(&symbol.ty);
        set_source(&mut self.code, function.end);
        if function.must_return {
            let message = format!("`{}` ended without returning a value", symbol.name);
            let failure = self.module.add_failure(&message, None);
            self.code.perform(Op::Fail(failure), result, &[]);
        }
        if symbol.ty == Type::Void {
            self.code.perform(Op::Return, result, &[]);
        } else {
            let value = self.initial_value(&symbol.ty);
            self.code.perform(Op::Return, result, &[value]);
        }
    }

    /// The values of a call's arguments, evaluated in the language's order.
    pub(super) fn arguments(&mut self, arguments: &[Expr]) -> Vec<Operand> {
        match self.order {
            Order::LeftToRight | Order::ValueFirst => self.values(arguments),
            Order::RightToLeft => {
                let mut values = self.values(arguments.iter().rev());
                values.reverse();
                values
            }
        }
    }

    /// Calls a function. One without a result yields zero.
    pub(super) fn call(&mut self, function: SymbolId, arguments: &[Operand]) -> Operand {
        let Some(&id) = self.layout.functions.get(&function) else {
            // It is declared without a body. This check always fails.
            let name = &self.symbols[function].name;
            let message = format!("`{name}` is external, and tacvm links no other code");
            self.require(Relation::Ne, [Operand::ZERO, Operand::ZERO], &message);
            return Operand::ZERO;
        };
        let call = Op::Call(id);
        let result = &self.symbols[function].ty;
        if *result == Type::Void {
            self.code.perform(call, INT, arguments);
            return Operand::ZERO;
        }
        self.code.compute(call, representation(result), arguments)
    }

    /// Carries out the program's goal, and gives the result of the entry point.
    pub(super) fn goal(&mut self, goal: &Goal) -> Operand {
        match goal {
            Goal::Nothing => {
                self.code.clear_source();
                Operand::ZERO
            }
            Goal::Answer(answer) => {
                let value = self.value(answer);
                self.code.clear_source();
                value
            }
            Goal::Call(main) => {
                self.call_main(*main);
                Operand::ZERO
            }
            Goal::ExitWith(main) => {
                let result = self.call_main(*main);
                let ty = &self.symbols[*main].ty;
                if ty.is_number() { self.convert(result, ty, &Type::Int) } else { Operand::ZERO }
            }
        }
    }

    /// No text stands for this call, so each parameter gets zero or an empty value.
    fn call_main(&mut self, main: SymbolId) -> Operand {
        self.code.clear_source();
        let symbols = self.symbols;
        let mut arguments = Vec::new();
        for &parameter in &symbols[main].parameters {
            arguments.push(self.initial_value(&symbols[parameter].ty));
        }
        self.call(main, &arguments)
    }
}
