//! The main body, functions and calls.
//!
//! ```text
//! in the caller:  CREATEFRAME                  in the function:  LABEL f
//!                 DEFVAR TF@$n                                   PUSHFRAME
//!                 MOVE TF@$n <argument>                          …
//!                 CALL f                                         MOVE GF@%result <result>
//!                 MOVE <temporary> GF@%result                    POPFRAME
//!                                                                RETURN
//! ```

use tacvm_vm::listing::Listing;

use super::page::{Page, Variable};
use super::value::{Value, ZERO};
use super::{RESULT, Writer};
use crate::tree::{Expr, Function, Kinds, Misuse, SymbolId, SymbolKind, Type, can_finish};

impl Writer<'_> {
    /// The main body runs in no frame of its own. Its variables are the globals.
    pub(super) fn main_body(&mut self, main: &Function, listing: &mut Listing) {
        self.function = self.main;
        self.page = Page::in_frame("GF");
        self.statements(&main.body);
        self.page.emit("EXIT", &[ZERO]);
        let mut variables = Vec::new();
        for (id, symbol) in self.symbols.iter() {
            if symbol.kind == SymbolKind::Variable && self.is_global(id) {
                variables.push(self.declared(id));
            }
        }
        std::mem::take(&mut self.page).finish(&variables, listing);
    }

    pub(super) fn function(
        &mut self,
        function: &Function,
        locals: &[SymbolId],
        listing: &mut Listing,
    ) {
        let symbol = &self.symbols[function.symbol];
        self.function = function.symbol;
        listing.push_empty_line();
        self.page = Page::default();
        self.page.span = symbol.declaration();
        self.page.place(&symbol.name);
        self.quote_source(symbol.declaration());
        self.page.emit("PUSHFRAME", &[]);
        std::mem::replace(&mut self.page, Page::in_frame("LF")).finish(&[], listing);

        self.statements(&function.body);
        if can_finish(&function.body) {
            self.page.span = function.end;
            self.quote_source(function.end);
            if function.must_return {
                let error = self.error_label(Misuse::NoResult { function: &symbol.name });
                self.page.emit("JUMP", &[&error]);
            } else {
                self.leave_function();
            }
        }
        let mut variables = Vec::new();
        for &local in locals {
            // The caller has declared the parameters.
            if self.symbols[local].kind == SymbolKind::Variable {
                variables.push(self.declared(local));
            }
        }
        std::mem::take(&mut self.page).finish(&variables, listing);
    }

    fn declared(&self, variable: SymbolId) -> Variable {
        Variable { name: self.variable_name(variable), span: self.symbols[variable].declaration() }
    }

    fn is_global(&self, variable: SymbolId) -> bool {
        self.symbols[variable].owner.is_none_or(|owner| owner == self.main)
    }

    /// `GF@$x` or `LF@$x`.
    pub(super) fn variable_name(&self, variable: SymbolId) -> String {
        let frame = if self.is_global(variable) { "GF" } else { "LF" };
        format!("{frame}@{}", self.symbols[variable].name)
    }

    pub(super) fn return_statement(&mut self, result: Option<&Expr>) {
        let value = result.map(|result| self.value(result));
        if self.function == self.main {
            self.page.emit("EXIT", &[ZERO]);
            return;
        }
        if let Some(value) = value {
            let function = &self.symbols[self.function];
            let wanted = function.ty.kinds();
            let misuse = |found| Misuse::WrongResult { function: &function.name, wanted, found };
            self.require(&value, wanted, misuse);
            self.page.assign(RESULT, &value.operand);
        }
        self.leave_function();
    }

    fn leave_function(&mut self) {
        self.page.emit("POPFRAME", &[]);
        self.page.emit("RETURN", &[]);
    }

    /// Evaluates all the arguments of a call, and then checks their kinds.
    pub(super) fn arguments(&mut self, function: SymbolId, call: &Expr) -> Vec<Value> {
        let mut values = self.values(&call.operands);
        let callee = &self.symbols[function];
        for (position, &parameter) in callee.parameters.iter().enumerate() {
            let wanted = self.symbols[parameter].ty.kinds();
            let misuse =
                |found| Misuse::WrongArgument { function: &callee.name, position, wanted, found };
            let span = Some(call.operands[position].span);
            values[position] =
                self.at(span, |writer| writer.require(&values[position], wanted, misuse));
        }
        values
    }

    pub(super) fn call(&mut self, function: SymbolId, call: &Expr) -> Value {
        let in_use = self.page.temporaries_in_use;
        let arguments = self.arguments(function, call);
        let callee = &self.symbols[function];
        self.page.emit("CREATEFRAME", &[]);
        for (&parameter, argument) in callee.parameters.iter().zip(&arguments) {
            let name = format!("TF@{}", self.symbols[parameter].name);
            self.page.emit("DEFVAR", &[&name]);
            self.page.emit("MOVE", &[&name, &argument.operand]);
        }
        self.page.emit("CALL", &[&callee.name]);
        self.page.temporaries_in_use = in_use;
        if callee.ty == Type::Void {
            return Value::null();
        }
        self.compute("MOVE", &[RESULT], callee.ty.kinds())
    }

    /// Passes values to one of the routines in `runtime.ifjcode`, and calls it.
    pub(super) fn call_routine(&mut self, routine: &str, arguments: &[&str]) {
        for (parameter, argument) in [super::A, super::B, super::C].into_iter().zip(arguments) {
            if parameter != *argument {
                self.page.emit("MOVE", &[parameter, argument]);
            }
        }
        self.page.emit("CALL", &[routine]);
    }

    /// Emits an instruction whose result, of these kinds, goes to a new temporary.
    pub(super) fn compute(&mut self, mnemonic: &str, sources: &[&str], kinds: Kinds) -> Value {
        Value::new(self.page.compute(mnemonic, sources), kinds)
    }
}
