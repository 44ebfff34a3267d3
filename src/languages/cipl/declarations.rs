//! The top level of a program: functions and variables.

use super::habits::declarator;
use super::{Cipl, Node, Rule, type_name};
use crate::check::origin_of;
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Function, Item, Stmt, StmtKind, SymbolKind, Type, can_finish};

impl Cipl<'_> {
    pub(super) fn program(&mut self, program: Node) {
        let mut follows_stray = false;
        for item in program.children() {
            let is_stray = !matches!(
                item.rule(),
                Rule::function
                    | Rule::untyped_function
                    | Rule::declaration
                    | Rule::directive
                    | Rule::type_definition
            );
            match item.rule() {
                Rule::function | Rule::untyped_function => self.function(item),
                _ if !is_stray => self.top_level_statement(item),
                // One `}` too many leaves a whole run of statements outside their function.
                _ if follows_stray || item.is_broken() => {}
                _ => self.stray(item),
            }
            follows_stray = is_stray || (follows_stray && item.rule() == Rule::declaration);
        }
    }

    pub(super) fn top_level_statement(&mut self, node: Node) {
        let mut statements = Vec::new();
        self.statement(node, &mut statements);
        self.items.extend(statements.into_iter().map(Item::Statement));
    }

    pub(super) fn stray(&mut self, item: Node) {
        self.checker.report(match item.rule() {
            Rule::stray_brace => Diagnostic::error(item.span(), "this `}` closes nothing"),
            Rule::stray_semicolon => {
                Diagnostic::error(item.span(), "expected a declaration, found `;`")
                    .hint("remove it")
            }
            _ => Diagnostic::error(item.span(), "a statement must be inside a function")
                .hint("move it into `main`, or check for a `}` too many above"),
        });
    }

    pub(super) fn function(&mut self, node: Node) {
        let name = node.get(Rule::name);
        let result = self.declared_type(node);
        if node.rule() == Rule::untyped_function {
            let error = Diagnostic::error(
                name.span(),
                format!("the function {} has no result type", quote(name.text())),
            );
            self.checker.report(error.hint(format!("write `int {}(…)`", name.text())));
        }
        let completes_prototype =
            self.checker.scopes.lookup(name.text()).is_some_and(|id| self.prototypes.contains(&id));
        let symbol = if completes_prototype {
            self.checker.scopes.declare(
                name.text(),
                origin_of(name),
                SymbolKind::Function,
                result.clone(),
            )
        } else {
            self.checker.declare(name, SymbolKind::Function, result.clone())
        };

        let outer = self.checker.scopes.function.replace(symbol);
        self.checker.scopes.enter();
        let parameters = node.get(Rule::parameters);
        self.checker.scopes.symbols[symbol].has_unknown_parameters = parameters.is_broken();
        for parameter in parameters.children() {
            if parameter.rule() == Rule::foreign_void {
                let error = Diagnostic::error(parameter.span(), "C-IPL has no type `void`");
                self.checker
                    .report(error.hint("a function without parameters has empty brackets: `()`"));
            } else {
                let ty = self.declared_type(parameter);
                self.checker.declare(parameter.get(Rule::name), SymbolKind::Parameter, ty);
            }
        }
        let block = node.get(Rule::function_body);
        let body = self.statements(block);
        self.checker.scopes.leave(node.span());
        self.checker.scopes.function = outer;

        if let Some(prototype) = node.find(Rule::prototype) {
            self.prototypes.insert(symbol);
            let error = Diagnostic::error(prototype.span(), "C-IPL has no function prototypes");
            self.checker.report(error.hint("define the whole function above its first call"));
        } else if name.text() != "main" && can_finish(&body) {
            let value = if result.is_list() { "an empty list" } else { "0" };
            let message = format!("{} can reach its end without a `return`", quote(name.text()));
            self.checker.report(
                Diagnostic::warning(name.span(), message).hint(format!("it then returns {value}")),
            );
        }
        self.items.push(Item::Function(Function {
            symbol,
            body,
            extent: node.extent(),
            end: Some(block.end()),
            must_return: false,
        }));
    }

    /// Declares every name that a declaration holds, even a malformed one.
    pub(super) fn declaration(&mut self, node: Node, out: &mut Vec<Stmt>) {
        let ty = self.declared_type(node);
        let name = node.get(Rule::name);
        let (written, variable) =
            (if ty == Type::Error { "int".to_owned() } else { type_name(&ty) }, name.text());
        let habit = node
            .children()
            .find(|part| matches!(part.rule(), Rule::initialiser | Rule::more_names));
        let error = match (node.rule(), habit.map(|habit| (habit.rule(), habit))) {
            (Rule::loop_declaration, _) => Some(
                Diagnostic::error(
                    node.child(0).child(0).span(),
                    "a variable cannot be declared in a `for` header",
                )
                .hint(format!(
                    "declare it before the loop: `{written} {variable}; for ({variable} = …`"
                )),
            ),
            (_, Some((Rule::initialiser, habit))) => Some(
                Diagnostic::error(
                    habit.child(0).span(),
                    "a declaration cannot have an initial value",
                )
                .hint(format!(
                        "declare it, then assign it{}: `{written} {variable}; {variable} = {};`",
                        if self.checker.scopes.function.is_some() { "" } else { " in a function" },
                        Some(habit.child(1).text())
                            .filter(|text| (1..20).contains(&text.len())
                                && !text.contains(['\n', '\r']))
                            .unwrap_or("…"),
                    )),
            ),
            (_, Some((_, habit))) => Some(
                Diagnostic::error(habit.child(0).span(), "a declaration declares only one name")
                    .hint(format!(
                        "write `{written} {variable}; {written} {};`",
                        habit.get(Rule::name).text()
                    )),
            ),
            (_, None) => None,
        };
        // The value of an array or a constant is part of that one mistake.
        let is_constant = node.child(0).text().starts_with("const ");
        if let Some(error) = error
            && declarator(node).is_none()
            && !is_constant
        {
            self.checker.report(error);
        }

        let more = node.all(Rule::more_names).map(|more| more.get(Rule::name));
        for name in std::iter::once(name).chain(more).filter(|name| name.exists()) {
            // What the type of `int float x;` or `int v[3];` was meant to be is anyone's guess.
            let ty = if node.is_broken() { Type::Error } else { ty.clone() };
            let variable = self.checker.declare(name, SymbolKind::Variable, ty);
            let kind = StmtKind::Declare { variable, value: None };
            out.push(Stmt::written(kind, name.span(), node.extent()));
        }
    }

    /// The type that a declaration, a parameter or a function begins with.
    fn declared_type(&mut self, declaration: Node) -> Type {
        if declarator(declaration).is_some() {
            return Type::Error;
        }
        let node = declaration.child(0);
        match node.rule() {
            Rule::type_name => {
                let number = if node.child(0).text() == "int" { Type::Int } else { Type::Float };
                if node.find(Rule::list_word).is_some() { Type::list_of(number) } else { number }
            }
            Rule::foreign_type => {
                let words: Vec<&str> = node.text().split_whitespace().collect();
                let last = words[words.len() - 1];
                if !matches!(last, "int" | "float") && self.checker.is_excused(last) {
                    return Type::Error;
                }
                let hint = match node.text() {
                    _ if words.contains(&"struct") => {
                        "C-IPL has no structs; use a variable for each field, or a list"
                    }
                    _ if words[0] == "const" => "declare a plain variable, then assign it",
                    _ if words[0] == "static" => "a global variable keeps its value between calls",
                    _ if matches!(last, "int" | "long" | "short" | "unsigned" | "size_t")
                        && words[0] != "list" =>
                    {
                        "use `int`"
                    }
                    "bool" => "use `int`, with 1 and 0 for true and false",
                    "void" => {
                        "every function returns a value; use `int`, and end it with `return 0;`"
                    }
                    "double" => "use `float`",
                    "list" | "list int" | "list float" => "write `int list` or `float list`",
                    _ => "the types are `int`, `float`, `int list` and `float list`",
                };
                let error = Diagnostic::error(
                    node.span(),
                    format!("C-IPL has no type {}", quote(node.text())),
                );
                self.checker.report(error.hint(hint));
                Type::Error
            }
            _ => Type::Error,
        }
    }
}
