//! Calls, and the rule that a function is defined by the time a call reaches it.
//!
//! The main body runs from top to bottom, and a definition counts once it has been passed. So a
//! call in the main body needs every function that it can reach to be defined above it.

use rustc_hash::FxHashMap;
use tacvm_vm::Span;

use super::{Ifj22, Node, Rule, status};
use crate::check::Usage;
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Builtin, Expr, ExprKind, SymbolId, SymbolKind, Symbols, Type};

/// Who calls whom.
#[derive(Default)]
pub(super) struct CallGraph {
    /// The functions that call each function. The main body is not among them.
    callers: FxHashMap<SymbolId, Vec<SymbolId>>,
    from_main: Vec<MainCall>,
}

struct MainCall {
    callee: SymbolId,
    span: Span,
}

impl CallGraph {
    /// For each function, the one furthest down in the text that it can reach, itself included.
    ///
    /// Starting with the last function, each marks all that lead to it. One that is already marked
    /// reaches a later function, and so do its callers, so each is visited only once.
    fn latest_reached(&self, symbols: &Symbols) -> FxHashMap<SymbolId, SymbolId> {
        let mut latest_reached = FxHashMap::default();
        for (latest, symbol) in symbols.iter().rev() {
            if symbol.kind != SymbolKind::Function {
                continue;
            }
            let mut pending = vec![latest];
            while let Some(function) = pending.pop() {
                if latest_reached.contains_key(&function) {
                    continue;
                }
                latest_reached.insert(function, latest);
                if let Some(callers) = self.callers.get(&function) {
                    pending.extend(callers);
                }
            }
        }
        latest_reached
    }
}

impl Ifj22<'_> {
    /// ```text
    /// call      = name arguments
    /// arguments = "(" (argument ("," argument)*)? ")"
    /// ```
    pub(super) fn call(&mut self, node: Node) -> Expr {
        let name = node.get(Rule::name);
        let span = name.span();
        let mut arguments = Vec::new();
        for argument in node.get(Rule::arguments).children() {
            arguments.push(self.value(argument));
        }

        let Some(function) = self.checker.scopes.lookup(name.text()) else {
            if self.checker.is_excused(name.text()) {
                return Expr::error(span, arguments);
            }
            let hint = match name.text() {
                "boolval" => Some("run with `--ext boolthen`".to_owned()),
                _ => self.checker.hint_for(name, Usage::Function),
            };
            let message = format!("there is no function {}", quote(name.text()));
            let error = Diagnostic::error(span, message).maybe_hint(hint);
            return self.checker.reject(error.status(status::BAD_DEFINITION), arguments);
        };
        self.checker.scopes.note_use(function, span);
        self.note_call(function, span);

        self.checker.status = Some(status::BAD_CALL);
        let builtin = self.builtins.get(&function).copied();
        let takes_any_number = builtin == Some(Builtin::Write);
        if !takes_any_number {
            let callee = self.checker.callee(name, arguments.len());
            if callee.is_none() {
                return Expr::error(span, arguments);
            }
        }
        let kind = match builtin {
            Some(builtin) => ExprKind::Builtin(function, builtin),
            None => ExprKind::Call(function),
        };
        let result = Type::Dynamic(self.checker.symbol(function).ty.kinds());
        Expr::new(kind, result, span, arguments)
    }

    fn note_call(&mut self, callee: SymbolId, span: Span) {
        match self.checker.scopes.function {
            Some(caller) if caller != self.main => {
                self.calls.callers.entry(callee).or_default().push(caller);
            }
            _ => self.calls.from_main.push(MainCall { callee, span }),
        }
    }

    pub(super) fn check_order_of_definitions(&mut self) {
        let symbols = &self.checker.scopes.symbols;
        let latest_reached = self.calls.latest_reached(symbols);
        for call in &self.calls.from_main {
            let latest = &symbols[latest_reached[&call.callee]];
            if let Some(definition) = latest.declaration()
                && definition.start > call.span.start
            {
                let name = quote(&latest.name);
                let message = format!("this call needs {name}, which is defined further down");
                let error = Diagnostic::error(call.span, message)
                    .related(definition, "defined here")
                    .hint("move the definition above the call");
                self.checker.diagnostics.push(error.status(status::BAD_DEFINITION));
            }
        }
    }
}
