//! The module, its routines and their variables.

use tacvm_vm::Span;

use super::{Node, Rule, Snupl};
use crate::check::origin_of;
use crate::syntax::MAX_NESTING;
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Function, Item, Stmt, StmtKind, SymbolId, SymbolKind, Type};

impl Snupl<'_> {
    /// The items of the module, and the function that its body becomes.
    pub(super) fn module(&mut self, module: Node) -> (Vec<Item>, SymbolId) {
        let mut items: Vec<Item> =
            self.variables(module).into_iter().map(Item::Statement).collect();
        items
            .extend(module.all(Rule::routine).map(|routine| Item::Function(self.routine(routine))));
        let name = module.get(Rule::name);
        let main = self.checker.scopes.add_hidden(
            name.text(),
            origin_of(name),
            SymbolKind::Function,
            Type::Void,
        );
        self.checker.enter_function(main);
        items.push(Item::Function(self.body(module, main, Vec::new())));
        (items, main)
    }

    fn routine(&mut self, routine: Node) -> Function {
        let result = match routine.find(Rule::type_name) {
            Some(written) if written.child(1).exists() => {
                let error = Diagnostic::error(written.span(), "a function cannot return an array");
                self.checker.report(error.hint("pass an array for it to fill"));
                Type::Error
            }
            Some(written) => self.written_type(written, false),
            None => Type::Void,
        };
        let symbol = self.declare(routine.get(Rule::name), SymbolKind::Function, result);
        self.checker.enter_function(symbol);
        routine
            .get(Rule::parameters)
            .children()
            .for_each(|group| _ = self.group(group, SymbolKind::Parameter));
        let locals = self.variables(routine);
        self.body(routine, symbol, locals)
    }

    /// Checks the body of a routine or the module, and leaves its function.
    fn body(&mut self, owner: Node, symbol: SymbolId, mut statements: Vec<Stmt>) -> Function {
        let (body, name) = (owner.get(Rule::body), owner.get(Rule::name));
        statements.extend(self.statements(body.get(Rule::statements)));
        self.checker.leave_function(owner.span());
        let closing = owner.after(Rule::body);
        if closing.exists() && closing.text() == name.text() {
            self.checker.scopes.note_use(symbol, closing.span());
        } else if closing.exists() {
            let message = format!(
                "expected {} after `end`, found {}",
                quote(name.text()),
                quote(closing.text())
            );
            self.checker.report(
                Diagnostic::error(closing.span(), message).related(name.span(), "to close this"),
            );
        }
        Function {
            symbol,
            body: statements,
            // The span of the module takes in the comments before it.
            extent: Span { start: owner.first().span().start, ..owner.extent() },
            end: body.find(Rule::end_word).map(Node::span),
            must_return: false,
        }
    }

    fn variables(&mut self, owner: Node) -> Vec<Stmt> {
        owner
            .get(Rule::variables)
            .all(Rule::group)
            .flat_map(|group| self.group(group, SymbolKind::Variable))
            .collect()
    }

    /// Declares names of one type.
    fn group(&mut self, group: Node, kind: SymbolKind) -> Vec<Stmt> {
        let ty = self.written_type(group.get(Rule::type_name), kind == SymbolKind::Parameter);
        let mut declarations = Vec::new();
        for name in group.all(Rule::name) {
            let variable = self.declare(name, kind, ty.clone());
            let declaration = StmtKind::Declare { variable, value: None };
            declarations.push(Stmt::written(declaration, name.span(), group.extent()));
        }
        declarations
    }

    fn declare(&mut self, name: Node, kind: SymbolKind, ty: Type) -> SymbolId {
        if name.text() == "main" && self.checker.scopes.function.is_none() {
            let error = Diagnostic::error(name.span(), "no global can be named `main`");
            self.checker.report(error.hint("the name is reserved for the module's own body"));
        }
        self.checker.declare(name, kind, ty)
    }

    fn written_type(&mut self, written: Node, is_parameter: bool) -> Type {
        let mut ty = match written.child(0).text() {
            "integer" => Type::Int,
            "char" => Type::Char,
            "boolean" => Type::Bool,
            _ => Type::Error,
        };
        let dimensions: Vec<Node> = written.all(Rule::dimension).collect();
        if let Some(excess) = dimensions.get(MAX_NESTING) {
            self.checker.report(Diagnostic::error(
                excess.span(),
                format!("an array cannot have more than {MAX_NESTING} dimensions"),
            ));
            return Type::Error;
        }
        for dimension in dimensions.into_iter().rev() {
            let size = dimension.find(Rule::number);
            let length =
                size.and_then(|size| size.text().parse::<i32>().ok()).filter(|&length| length > 0);
            let error = match size {
                Some(size) if length.is_none() => Diagnostic::error(
                    size.span(),
                    format!("an array's size must be from 1 to {}", i32::MAX),
                ),
                None if !is_parameter => Diagnostic::error(
                    dimension.end(),
                    "only a parameter can leave an array's size open",
                ),
                _ => {
                    ty = Type::array_of(ty, length.map(|length| length as u32));
                    continue;
                }
            };
            self.checker.report(error);
            ty = Type::Error;
        }
        ty
    }
}
