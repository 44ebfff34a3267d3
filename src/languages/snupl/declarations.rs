//! The module, its routines and their variables.
//!
//! The module's body becomes a function like any routine's, which the program starts by calling.

use tacvm_vm::Span;

use super::{Node, Rule, Snupl};
use crate::check::origin_of;
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{
    Function, Goal, Item, Order, Stmt, StmtKind, SymbolId, SymbolKind, Tree, Type, Typing,
};

impl Snupl<'_> {
    /// `program = "module" name ";" variables? routine* body name "."`
    pub(super) fn module(&mut self, module: Node) -> Tree {
        let mut items = Vec::new();
        for declaration in self.variables(module.get(Rule::variables)) {
            items.push(Item::Statement(declaration));
        }
        for routine in module.all(Rule::routine) {
            items.push(Item::Function(self.routine(routine)));
        }

        // The module's name is in no scope, so nothing can call it or clash with it.
        let name = module.get(Rule::name);
        let scopes = &mut self.checker.scopes;
        let main =
            scopes.add_hidden(name.text(), origin_of(name), SymbolKind::Function, Type::Void);
        self.checker.enter_function(main);
        items.push(Item::Function(self.body(module, main, Vec::new())));
        Tree { items, goal: Goal::Call(main), typing: Typing::Static(Order::RightToLeft) }
    }

    /// `routine = header ";" variables? body name ";"`, where the header is
    /// `"procedure" name parameters?` or `"function" name parameters? ":" type_name`
    fn routine(&mut self, routine: Node) -> Function {
        let result = match routine.find(Rule::type_name) {
            Some(written) => self.written_type(written, SymbolKind::Function),
            None => Type::Void,
        };
        let symbol = self.declare(routine.get(Rule::name), SymbolKind::Function, result);
        self.checker.enter_function(symbol);
        for group in routine.get(Rule::parameters).children() {
            self.group(group, SymbolKind::Parameter);
        }
        let locals = self.variables(routine.get(Rule::variables));
        self.body(routine, symbol, locals)
    }

    /// `body = "begin" statements "end"`
    ///
    /// `owner` is a routine or the module. The caller has entered its function, and this leaves it.
    fn body(&mut self, owner: Node, symbol: SymbolId, locals: Vec<Stmt>) -> Function {
        let body = owner.get(Rule::body);
        let mut statements = locals;
        statements.extend(self.statements(body.get(Rule::statements)));
        self.checker.leave_function(owner.span());
        self.check_closing_name(owner, symbol);
        Function {
            symbol,
            body: statements,
            // The module's own span starts too early: it takes in the comments before it.
            extent: Span { start: owner.first().span().start, ..owner.extent() },
            end: body.find(Rule::end_word).map(Node::span),
            must_return: false,
        }
    }

    /// The name after `end` must be the one that the routine or module began with.
    fn check_closing_name(&mut self, owner: Node, symbol: SymbolId) {
        let opening = owner.get(Rule::name);
        let closing = owner.after(Rule::body);
        if !closing.exists() {
            return;
        }
        if closing.text() == opening.text() {
            self.checker.scopes.note_use(symbol, closing.span());
            return;
        }
        let wanted = quote(opening.text());
        let message = format!("expected {wanted} after `end`, found {}", quote(closing.text()));
        let error = Diagnostic::error(closing.span(), message);
        self.checker.report(error.related(opening.span(), "to close this"));
    }

    /// `variables = "var" (group ";")+`
    fn variables(&mut self, variables: Node) -> Vec<Stmt> {
        let mut declarations = Vec::new();
        for group in variables.all(Rule::group) {
            declarations.extend(self.group(group, SymbolKind::Variable));
        }
        declarations
    }

    /// `group = name ("," name)* ":" type_name`
    fn group(&mut self, group: Node, kind: SymbolKind) -> Vec<Stmt> {
        let ty = self.written_type(group.get(Rule::type_name), kind);
        let mut declarations = Vec::new();
        for name in group.all(Rule::name) {
            let variable = self.declare(name, kind, ty.clone());
            let declaration = StmtKind::Declare { variable, value: None };
            declarations.push(Stmt::written(declaration, name.span(), group.extent()));
        }
        declarations
    }

    fn declare(&mut self, name: Node, kind: SymbolKind, ty: Type) -> SymbolId {
        let is_global = self.checker.scopes.function.is_none();
        if is_global && name.text() == "main" {
            let error = Diagnostic::error(name.span(), "no global can be named `main`");
            self.checker.report(error.hint("the name is reserved for the module's own body"));
        }
        self.checker.declare(name, kind, ty)
    }
}
