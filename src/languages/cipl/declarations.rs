//! The top level of a program: functions and variables.

use super::c_declarations::declaration_habit;
use super::habits::declarator;
use super::{Cipl, Node, Rule};
use crate::check::origin_of;
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Function, Item, Stmt, StmtKind, SymbolId, SymbolKind, Type, can_finish};

impl Cipl<'_> {
    /// `program = (function | declaration)*`
    pub(super) fn program(&mut self, program: Node) {
        // One `}` too many leaves a whole run of statements outside their function. That is one
        // mistake, so only the first of the run is reported.
        let mut is_in_stray_run = false;
        for item in program.children() {
            match item.rule() {
                Rule::function | Rule::untyped_function => {
                    self.function(item);
                    is_in_stray_run = false;
                }
                // This may as well be the start of a function.
                Rule::declaration if item.is_broken() && self.is_lost(item) => {}
                Rule::declaration => self.top_level_statement(item),
                // `report_habits` has reported these.
                Rule::directive | Rule::type_definition => is_in_stray_run = false,
                _ => {
                    if !is_in_stray_run && !item.is_broken() {
                        self.stray(item);
                    }
                    is_in_stray_run = true;
                }
            }
        }
    }

    /// Whether a syntax error has put the one name of a declaration in doubt.
    fn is_lost(&self, declaration: Node) -> bool {
        let has_only_name = declaration.children().count() == 2;
        has_only_name && self.checker.is_excused(declaration.get(Rule::name).text())
    }

    /// A global declaration, or in the REPL any statement.
    pub(super) fn top_level_statement(&mut self, node: Node) {
        let mut statements = Vec::new();
        self.statement(node, &mut statements);
        for statement in statements {
            self.items.push(Item::Statement(statement));
        }
    }

    /// Reports something that cannot stand outside a function.
    pub(super) fn stray(&mut self, item: Node) {
        let error = match item.rule() {
            Rule::stray_brace => Diagnostic::error(item.span(), "this `}` closes nothing"),
            Rule::stray_semicolon => {
                Diagnostic::error(item.span(), "expected a declaration, found `;`")
                    .hint("remove it")
            }
            _ => Diagnostic::error(item.span(), "a statement must be inside a function")
                .hint("move it into `main`, or check for a `}` too many above"),
        };
        self.checker.report(error);
    }

    /// `function = type_name name parameters function_body`
    pub(super) fn function(&mut self, node: Node) {
        let name = node.get(Rule::name);
        let result = self.declared_type(node);
        if node.rule() == Rule::untyped_function {
            let message = format!("the function {} has no result type", quote(name.text()));
            let hint = format!("write `int {}(…)`", name.text());
            self.checker.report(Diagnostic::error(name.span(), message).hint(hint));
        }
        // It is declared before its body is checked, so that it can call itself.
        let symbol = self.declare_function(name, result.clone());

        // The parameters and the body share one scope.
        let outer_function = self.checker.scopes.function;
        self.checker.enter_function(symbol);
        self.parameters(node.get(Rule::parameters), symbol);
        let block = node.get(Rule::function_body);
        let body = self.statements(block);
        self.checker.leave_function(node.span());
        self.checker.scopes.function = outer_function;

        if let Some(prototype) = node.find(Rule::prototype) {
            self.prototypes.insert(symbol);
            let error = Diagnostic::error(prototype.span(), "C-IPL has no function prototypes");
            self.checker.report(error.hint("define the whole function above its first call"));
        } else if name.text() != "main" && can_finish(&body) {
            self.checker.report(missing_return(name, &result));
        }
        self.items.push(Item::Function(Function {
            symbol,
            body,
            extent: node.extent(),
            end: Some(block.end()),
            must_return: false,
        }));
    }

    fn declare_function(&mut self, name: Node, result: Type) -> SymbolId {
        if let Some(earlier) = self.checker.scopes.lookup(name.text())
            && self.prototypes.contains(&earlier)
        {
            // The prototype was reported, so this is not called a second declaration.
            let origin = origin_of(name);
            return self.checker.scopes.declare(name.text(), origin, SymbolKind::Function, result);
        }
        self.checker.declare(name, SymbolKind::Function, result)
    }

    /// `parameters = "(" (type_name name ("," type_name name)*)? ")"`
    fn parameters(&mut self, node: Node, function: SymbolId) {
        self.checker.scopes.symbols[function].has_unknown_parameters = node.is_broken();
        for parameter in node.children() {
            if parameter.rule() == Rule::foreign_void {
                let error = Diagnostic::error(parameter.span(), "C-IPL has no type `void`")
                    .hint("a function without parameters has empty brackets: `()`");
                self.checker.report(error);
            } else {
                let ty = self.declared_type(parameter);
                self.checker.declare(parameter.get(Rule::name), SymbolKind::Parameter, ty);
            }
        }
    }

    /// `declaration = type_name name ";"`
    ///
    /// Every name that it holds is declared, even in C's `int a, b;`, so that uses are no errors.
    pub(super) fn declaration(&mut self, node: Node, out: &mut Vec<Stmt>) {
        let mut ty = self.declared_type(node);
        if let Some(error) = declaration_habit(node, &ty, self.checker.scopes.function) {
            self.checker.report(error);
        }
        if node.is_broken() {
            // What the type of `int float x;` or `int v[3];` was meant to be is anyone's guess.
            ty = Type::Error;
        }

        let mut names = vec![node.get(Rule::name)];
        for more in node.all(Rule::more_names) {
            names.push(more.get(Rule::name));
        }
        for name in names {
            if name.exists() {
                let variable = self.checker.declare(name, SymbolKind::Variable, ty.clone());
                let kind = StmtKind::Declare { variable, value: None };
                out.push(Stmt::written(kind, name.span(), node.extent()));
            }
        }
    }

    /// The type that a declaration, a parameter or a function begins with.
    fn declared_type(&mut self, declaration: Node) -> Type {
        if declarator(declaration).is_some() {
            // It is an array or a pointer, which `report_habits` has reported.
            return Type::Error;
        }
        let node = declaration.first();
        match node.rule() {
            Rule::type_name => named_type(node),
            Rule::foreign_type => {
                self.report_foreign_type(node);
                Type::Error
            }
            _ => Type::Error,
        }
    }
}

/// `type_name = ("int" | "float") "list"?`
fn named_type(node: Node) -> Type {
    let number = match node.get(Rule::number_type).text() {
        "int" => Type::Int,
        _ => Type::Float,
    };
    if node.find(Rule::list_word).is_some() { Type::list_of(number) } else { number }
}

fn missing_return(function_name: Node, result: &Type) -> Diagnostic {
    let message = format!("{} can reach its end without a `return`", quote(function_name.text()));
    let value = if result.is_list() { "an empty list" } else { "0" };
    Diagnostic::warning(function_name.span(), message).hint(format!("it then returns {value}"))
}
