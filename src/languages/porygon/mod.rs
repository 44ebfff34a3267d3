//! Porygon: a C-like data language with arrays, slices and tables.

mod declarations;
mod expressions;
mod grammar;
mod operators;
mod statements;

use rustc_hash::FxHashSet;

use super::{Definition, FrontEnd};
use crate::check::{Checker, Scopes};
use crate::languages::c_types::c_name;
use crate::status::Statuses;
use crate::syntax;
use crate::text::SourceText;
use crate::text::decode::InvalidBytes;
use crate::text::diagnostic::{Diagnostic, Diagnostics};
use crate::tree::{Goal, Item, SymbolId, Tree, Type};
use grammar::Rule;

pub(super) const DEFINITION: Definition = Definition {
    extensions: &["prg"],
    openings: &[],
    opening_comments: &[],
    invalid_bytes: InvalidBytes::Windows1252,
    front_end: FrontEnd::Tree(check),
    tokenize: syntax::tokenize::<Rule>,
    type_name,
    statuses: Statuses::USUAL,
    why_not_buildable: None,
    derivation: None,
    repl: None,
};

type Node<'t> = syntax::Node<'t, Rule>;

struct Porygon<'a> {
    checker: Checker<'a>,
    /// The locals that nothing in the text so far has given a value.
    unset: FxHashSet<SymbolId>,
    /// Whether the function being checked has a `return`.
    has_return: bool,
}

fn check(source: &SourceText, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    let syntax = syntax::parse(source, Rule::program, diagnostics);
    diagnostics.unless_failed(|diagnostics| {
        let checker = Checker::new(DEFINITION.type_name, scopes, diagnostics);
        let mut porygon = Porygon { checker, unset: FxHashSet::default(), has_return: false };
        let item = |node: Node| match node.rule() {
            Rule::function => Item::Function(porygon.function(node)),
            _ => Item::Statement(porygon.statement(node)),
        };
        let items = syntax.root().children().map(item).collect();

        let mut checker = porygon.checker;
        let main = checker.scopes.lookup("main").filter(|&id| !checker.symbol(id).is_variable());
        if main.is_none() {
            let end = syntax.root().children().last().map_or(source.span(0, 0), Node::end);
            checker.report(
                Diagnostic::error(end, "the program has no function `main`")
                    .hint("a program starts at `void main() { … }`"),
            );
        }
        checker.finish();
        Tree { items, goal: main.map_or(Goal::Nothing, Goal::Call), ..Tree::default() }
    })
}

fn type_name(ty: &Type) -> String {
    match ty {
        Type::Array(element, _) => format!("{}[]", type_name(element)),
        Type::Table(element, _) => format!("table {}", type_name(element)),
        _ => c_name(ty).to_owned(),
    }
}
