//! The module, its routines and their sections of declarations.
//!
//! The module's body becomes a function like any routine's, which the program starts by calling.

use tacvm_vm::Span;

use super::{Node, Rule, Snupl, is_whole};
use crate::check::origin_of;
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{
    Function, Goal, Item, Order, Stmt, StmtKind, SymbolId, SymbolKind, Tree, Type, Typing,
};

impl Snupl<'_> {
    /// `program = "module" name ";" (section | routine)* body name "."`
    pub(super) fn module(&mut self, module: Node) -> Tree {
        let mut items = Vec::new();
        for part in module.children() {
            if part.rule() == Rule::routine {
                items.extend(self.routine(part).map(Item::Function));
            }
            for declaration in self.section(part) {
                items.push(Item::Statement(declaration));
            }
        }

        // The module's name is in no scope, so nothing can call it or clash with it.
        let name = own_name(module);
        let result = if self.is_snupl2() { Type::Int } else { Type::Void };
        let scopes = &mut self.checker.scopes;
        let main = scopes.add_hidden(name.text(), origin_of(name), SymbolKind::Function, result);
        self.main = Some(main);
        self.checker.enter_function(main);
        items.push(Item::Function(self.body(module, main, Vec::new())));
        let goal = if self.is_snupl2() { Goal::ExitWith(main) } else { Goal::Call(main) };
        Tree { items, goal, typing: self.typing() }
    }

    pub(super) fn typing(&self) -> Typing {
        Typing::Static(if self.is_snupl2() { Order::ValueFirst } else { Order::RightToLeft })
    }

    /// `routine = header ";" ("extern" | section* body name) ";"`, where the header is
    /// `"procedure" name parameters?` or `"function" name parameters? ":" type_name`
    ///
    /// An `extern` routine has a symbol, but no function.
    pub(super) fn routine(&mut self, routine: Node) -> Option<Function> {
        let name = own_name(routine);
        let parameters = routine.get(Rule::parameters);
        let is_header_whole = is_header_whole(routine);
        let result = match routine.find(Rule::type_name) {
            _ if !is_header_whole => Type::Error,
            Some(written) => self.written_type(written, SymbolKind::Function),
            None => Type::Void,
        };
        let symbol = self.declare(name, SymbolKind::Function, result);
        self.checker.enter_function(symbol);
        if !is_header_whole {
            self.checker.scopes.symbols[symbol].has_unknown_parameters = true;
            let end = routine.find(Rule::body).map_or(routine.span().end, |body| body.span().start);
            self.excuse_words(Span { end, ..routine.span() });
            // If the header lacks its name, the one after the `end` tells it.
            self.checker.excuse(routine.get(Rule::name).text());
        }
        for group in parameters.children() {
            self.group(group, SymbolKind::Parameter, !parameters.is_broken());
        }
        if routine.find(Rule::extern_word).is_some() {
            self.checker.leave_function(routine.span());
            return None;
        }
        let mut locals = Vec::new();
        for part in routine.children() {
            locals.extend(self.section(part));
        }
        Some(self.body(routine, symbol, locals))
    }

    /// `body = "begin" statements "end"`
    ///
    /// `owner` is a routine or the module. The caller has entered its function, and this leaves it.
    fn body(&mut self, owner: Node, symbol: SymbolId, locals: Vec<Stmt>) -> Function {
        let body = owner.get(Rule::body);
        let mut statements = locals;
        // An `end` too many splits them into several rows.
        for row in body.all(Rule::statements) {
            statements.extend(self.statements(row));
        }
        self.checker.leave_function(owner.span());
        if body.find(Rule::doubtful).is_none() {
            self.check_closing_name(owner, symbol);
        }
        // A module without a body has the `end` itself.
        let end = body.all(Rule::end_word).last().or(owner.find(Rule::end_word));
        Function {
            symbol,
            body: statements,
            // The module's own span starts too early: it takes in the comments before it.
            extent: Span { start: owner.first().span().start, ..owner.extent() },
            end: end.map(Node::span),
            must_return: false,
        }
    }

    /// The name after `end` must be the one that the routine or module began with.
    fn check_closing_name(&mut self, owner: Node, symbol: SymbolId) {
        let opening = own_name(owner);
        let last_part = if owner.find(Rule::body).is_some() { Rule::body } else { Rule::end_word };
        let closing = owner.after(last_part);
        if !opening.exists() || closing.rule() != Rule::name {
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

    /// `section = "var" (group ";")+ | "const" (constant ";")+`. Any other part declares nothing.
    pub(super) fn section(&mut self, section: Node) -> Vec<Stmt> {
        let mut declarations = Vec::new();
        if !matches!(
            section.rule(),
            Rule::variables
                | Rule::more_variables
                | Rule::constants
                | Rule::clutter
                | Rule::unended
        ) {
            return declarations;
        }
        if section.is_broken() {
            self.excuse_words(section.span());
        }
        let mut parts = section.children().peekable();
        while let Some(part) = parts.next() {
            let is_whole = is_whole(part, parts.peek());
            match part.rule() {
                Rule::group => {
                    declarations.extend(self.group(part, SymbolKind::Variable, is_whole))
                }
                Rule::constant => declarations.extend(self.constant(part, is_whole)),
                _ => {}
            }
        }
        declarations
    }

    /// Any word of a broken declaration may be a name that it was meant to declare.
    pub(super) fn excuse_words(&mut self, declaration: Span) {
        let text = self.source.slice(declaration);
        for word in text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_') {
            self.checker.excuse(word);
        }
    }

    /// `group = name ("," name)* ":" type_name`
    fn group(&mut self, group: Node, kind: SymbolKind, is_whole: bool) -> Vec<Stmt> {
        let mut ty = Type::Error;
        if is_whole {
            ty = self.written_type(group.get(Rule::type_name), kind);
        }
        let mut declarations = Vec::new();
        for name in group.all(Rule::name) {
            let variable = self.declare(name, kind, ty.clone());
            let declaration = StmtKind::Declare { variable, value: None };
            declarations.push(Stmt::written(declaration, name.span(), group.extent()));
        }
        declarations
    }

    pub(super) fn declare(&mut self, name: Node, kind: SymbolKind, ty: Type) -> SymbolId {
        let is_global = self.checker.scopes.function.is_none();
        if is_global && name.text() == "main" {
            let error = Diagnostic::error(name.span(), "no global can be named `main`");
            self.checker.report(error.hint("the name is reserved for the module's own body"));
        }
        self.checker.declare(name, kind, ty)
    }
}

/// The name in the header of a routine or the module. If that is left out, the name after the
/// `end` does not stand in for it.
fn own_name(owner: Node) -> Node {
    let name = owner.get(Rule::name);
    let is_closing =
        owner.find(Rule::body).is_some_and(|body| body.span().start < name.span().start);
    if is_closing { owner.missing() } else { name }
}

/// Whether a routine's parameters and result are as they were meant.
fn is_header_whole(routine: Node) -> bool {
    if routine.find(Rule::function_word).is_some() && routine.find(Rule::type_name).is_none() {
        return false;
    }
    let mut header = routine.children().take_while(|part| {
        !matches!(part.rule(), Rule::variables | Rule::constants | Rule::body | Rule::extern_word)
    });
    own_name(routine).exists() && header.all(|part| !part.is_broken())
}
