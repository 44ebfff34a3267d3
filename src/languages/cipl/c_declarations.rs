//! The declarations of C that C-IPL lacks: other types, initial values, and several names at once.
//!
//! Unlike the other [`super::habits`], they are reported during the walk, since their errors depend
//! on what has been declared.

use super::expressions::is_binary;
use super::habits::{NO_POINTERS, declarator, lacks};
use super::{Cipl, Node, Rule, type_name};
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{SymbolId, SymbolKind, Type};

impl Cipl<'_> {
    /// Reports a type of C, unless it is the name of a `typedef` that was refused already.
    pub(super) fn report_foreign_type(&mut self, node: Node) {
        let last_word = node.text().split_whitespace().next_back().unwrap_or_default();
        if !matches!(last_word, "int" | "float") && self.checker.is_excused(last_word) {
            return;
        }
        let error = lacks(node, &format!("type {}", quote(node.text())));
        self.checker.report(error.hint(foreign_type_hint(node.text())));
    }

    /// Whether a product is C's `char *s;`, in which neither name is declared.
    pub(super) fn is_pointer_declaration(&self, product: Node) -> bool {
        is_binary(product, "*")
            && self.is_undeclared_name(product.left())
            && self.is_undeclared_name(product.right())
    }

    fn is_undeclared_name(&self, node: Node) -> bool {
        node.rule() == Rule::name && self.checker.scopes.lookup(node.text()).is_none()
    }

    pub(super) fn pointer_declaration(&mut self, product: Node) {
        let error = Diagnostic::error(product.anchor(), "C-IPL has no pointers");
        self.checker.report(error.hint(NO_POINTERS));
        self.checker.declare(product.right(), SymbolKind::Variable, Type::Error);
    }
}

fn foreign_type_hint(text: &str) -> &'static str {
    let words: Vec<&str> = text.split_whitespace().collect();
    if words.contains(&"struct") {
        return "C-IPL has no structs; use a variable for each field, or a list";
    }
    match words[..] {
        ["const", ..] => "declare a plain variable, then assign it",
        ["static", ..] => "a global variable keeps its value between calls",
        ["bool"] => "use `int`, with 1 and 0 for true and false",
        ["void"] => "every function returns a value; use `int`, and end it with `return 0;`",
        ["double"] => "use `float`",
        ["list", ..] if matches!(text, "list" | "list int" | "list float") => {
            "write `int list` or `float list`"
        }
        [.., "int" | "long" | "short" | "unsigned" | "size_t"] if words[0] != "list" => "use `int`",
        _ => "the types are `int`, `float`, `int list` and `float list`",
    }
}

/// The error for a declaration that is in a `for` header, has a value, or has several names.
/// `function` is the one that holds it, if any does.
pub(super) fn declaration_habit(
    node: Node,
    ty: &Type,
    function: Option<SymbolId>,
) -> Option<Diagnostic> {
    // The value of an array or a constant is part of that one mistake.
    if declarator(node).is_some() || node.first().text().starts_with("const ") {
        return None;
    }
    let is_habit = |part: &Node| matches!(part.rule(), Rule::initialiser | Rule::more_names);
    let name = node.get(Rule::name).text();
    if node.rule() == Rule::loop_declaration {
        let span = node.get(Rule::type_name).get(Rule::number_type).span();
        let hint =
            format!("declare it before the loop: `{} {name}; for ({name} = …`", advised_type(ty));
        return Some(
            Diagnostic::error(span, "a variable cannot be declared in a `for` header").hint(hint),
        );
    }
    let habit = node.children().find(is_habit)?;
    let ty = advised_type(ty);
    if habit.rule() == Rule::more_names {
        let span = habit.get(Rule::comma).span();
        let hint = format!("write `{ty} {name}; {ty} {};`", habit.get(Rule::name).text());
        return Some(Diagnostic::error(span, "a declaration declares only one name").hint(hint));
    }
    let span = habit.get(Rule::equals).span();
    let place = if function.is_some() { "" } else { " in a function" };
    let value = advised_value(habit.after(Rule::equals).text());
    let hint = format!("declare it, then assign it{place}: `{ty} {name}; {name} = {value};`");
    Some(Diagnostic::error(span, "a declaration cannot have an initial value").hint(hint))
}

/// A type as a hint writes it. `int` stands in for one that was refused.
fn advised_type(ty: &Type) -> String {
    if *ty == Type::Error { "int".to_owned() } else { type_name(ty) }
}

/// An initial value as a hint repeats it.
fn advised_value(text: &str) -> &str {
    const LONGEST: usize = 19;
    if text.is_empty() || text.len() > LONGEST || text.contains(['\n', '\r']) {
        "…"
    } else {
        text
    }
}
