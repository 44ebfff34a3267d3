//! Porygon: a C-like data language with arrays, slices and tables.
//!
//! The text is parsed with `grammar.pest`, and one walk over the syntax tree checks it and builds
//! the typed tree. The walk follows the text, not the paths of a run: a local counts as having a
//! value once anything above has given it one. Nothing here knows how a program is run.

mod conversions;
mod declarations;
mod entry;
mod expressions;
mod grammar;
mod hints;
mod operators;
mod places;
mod statements;
mod tables;

use rustc_hash::FxHashSet;
use tacvm_vm::Span;

use super::{Definition, FrontEnd};
use crate::check::{Checker, Scopes};
use crate::languages::c_types::c_name;
use crate::status::Statuses;
use crate::syntax::{self, SyntaxTree};
use crate::text::SourceText;
use crate::text::decode::InvalidBytes;
use crate::text::diagnostic::{Diagnostic, Diagnostics};
use crate::tree::{Goal, Item, SymbolId, Tree, Type};
use grammar::Rule;

pub(super) const DEFINITION: Definition = Definition {
    extensions: &["prg"],
    opens: |_| false,
    opening_comments: &[],
    invalid_bytes: InvalidBytes::Windows1252,
    front_end: FrontEnd::Tree(check),
    tokenize: syntax::tokenize::<Rule>,
    outline: |source| syntax::outline(source, Rule::program),
    type_name,
    statuses: Statuses::USUAL,
    product: super::Product::Tac,
    derivation: None,
    repl: Some(&entry::REPL),
};

type Node<'t> = syntax::Node<'t, Rule>;

struct Porygon<'a> {
    checker: Checker<'a>,
    /// The locals that nothing in the text so far has given a value.
    unset: FxHashSet<SymbolId>,
    /// Whether the function being checked has a `return`.
    has_return: bool,
    /// If so, a `return` or a `main` that seems to be missing may only have been skipped.
    has_syntax_errors: bool,
}

fn check(source: &SourceText, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    let syntax = syntax::parse(source, Rule::program, diagnostics);
    let mut porygon = Porygon::new(&syntax, scopes, diagnostics);
    let program = syntax.root();
    let items = porygon.program(program);
    let end = match program.children().last() {
        Some(declaration) => declaration.end(),
        None => source.span(0, 0),
    };
    let goal = porygon.call_of_main(end);
    porygon.checker.finish();
    Tree { items, goal, ..Tree::default() }
}

impl<'a> Porygon<'a> {
    fn new(
        syntax: &SyntaxTree<Rule>,
        scopes: &'a mut Scopes,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let has_syntax_errors = diagnostics.has_errors();
        let mut checker = Checker::new(DEFINITION.type_name, scopes, diagnostics);
        checker.excuse_lost_names(syntax);
        Self { checker, unset: FxHashSet::default(), has_return: false, has_syntax_errors }
    }

    /// `program = (function | variable | table)*`
    fn program(&mut self, program: Node) -> Vec<Item> {
        let mut items = Vec::new();
        for declaration in program.children() {
            if declaration.rule() == Rule::function {
                items.push(Item::Function(self.function(declaration)));
            } else if declaration.rule() != Rule::stray_item {
                items.push(Item::Statement(self.statement(declaration)));
            }
        }
        items
    }

    /// A program starts at `main`. If it has none, the error is at its `end`.
    fn call_of_main(&mut self, end: Span) -> Goal {
        if let Some(main) = self.checker.scopes.lookup("main")
            && !self.checker.symbol(main).is_variable()
        {
            return Goal::Call(main);
        }
        if self.has_syntax_errors {
            return Goal::Nothing;
        }
        let error = Diagnostic::error(end, "the program has no function `main`");
        self.checker.report(error.hint("a program starts at `void main() { … }`"));
        Goal::Nothing
    }
}

/// A type as Porygon writes it.
fn type_name(ty: &Type) -> String {
    match ty {
        Type::Array(element, _) => format!("{}[]", type_name(element)),
        Type::Table(element, _) => format!("table {}", type_name(element)),
        _ => c_name(ty).to_owned(),
    }
}
