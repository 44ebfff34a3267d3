//! Function definitions. All headers are declared first, and then the bodies are checked.

use tacvm_vm::Span;

use super::extensions::Extension;
use super::types::written_type;
use super::{Assigned, Ifj22, Node, Rule, status};
use crate::tree::{Function, SymbolId, SymbolKind, Type};

impl Ifj22<'_> {
    /// Declares a function and its parameters.
    ///
    /// ```text
    /// function   = "function" name parameters ":" (type_name | "void") block
    /// parameters = "(" (parameter ("," parameter)*)? ")"
    /// parameter  = type_name variable
    /// ```
    pub(super) fn declare(&mut self, function: Node) -> SymbolId {
        self.checker.status = Some(status::BAD_DEFINITION);
        let name = function.get(Rule::name);
        let result = written_type(function);
        let symbol = if has_sound_header(function) {
            self.checker.declare(name, SymbolKind::Function, result)
        } else {
            let symbol = self.checker.declare_broken_function(name, result);
            self.broken_functions.insert(symbol);
            symbol
        };

        self.checker.status = Some(status::OTHER_ERROR);
        self.checker.enter_function(symbol);
        for parameter in function.get(Rule::parameters).children() {
            let variable = parameter.get(Rule::variable);
            self.checker.declare(variable, SymbolKind::Parameter, written_type(parameter));
        }
        self.checker.leave_function(function.span());
        symbol
    }

    /// Checks the statements of a function's block, or of the whole program.
    pub(super) fn function(&mut self, symbol: SymbolId, block: Node, extent: Span) -> Function {
        self.checker.enter_function(symbol);
        self.assigned = Assigned::default();
        for parameter in self.checker.symbol(symbol).parameters.clone() {
            self.checker.scopes.reveal(parameter);
            self.assigned.note_assignment(parameter);
        }
        let mut body = Vec::new();
        if symbol == self.main {
            self.reveal_globals();
        } else if self.has(Extension::Global) {
            body = self.bind_globals(block);
        }
        body.append(&mut self.statements(block));
        self.warn_of_unassigned();
        self.checker.leave_function(block.span());

        // The main body has no closing brace.
        let end = if symbol == self.main { None } else { Some(block.end()) };
        let must_return = self.checker.symbol(symbol).ty != Type::Void;
        Function { symbol, body, extent, end, must_return }
    }
}

fn has_sound_header(function: Node) -> bool {
    let has_result = function.find(Rule::type_name).or(function.find(Rule::void_word)).is_some();
    let has_body = function.get(Rule::block).text().starts_with('{');
    has_result && has_body && !function.get(Rule::parameters).is_broken()
}
