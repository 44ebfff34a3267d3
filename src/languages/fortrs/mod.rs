//! Fortr-S: integers, assignments, `IF` and `WHILE`.
//!
//! The text is parsed with `grammar.pest`, and one walk over the syntax tree checks it and builds
//! the typed tree. The language has no declarations: the first assignment or `READ` of a name makes
//! it a global. The instructions become one function. Nothing here knows how a program is run.

mod course_grammar;
pub(crate) mod derivation;
mod entry;
mod expressions;
mod grammar;
mod hints;
mod instructions;
mod operators;

use super::{Definition, FrontEnd, comments};
use crate::check::{Checker, Scopes};
use crate::languages::c_types::c_name;
use crate::status::Statuses;
use crate::syntax;
use crate::text::SourceText;
use crate::text::decode::InvalidBytes;
use crate::text::diagnostic::Diagnostics;
use crate::tree::{Goal, Item, Tree};
use grammar::Rule;

pub(super) const DEFINITION: Definition = Definition {
    extensions: &["fs"],
    opens: |text| super::starts_with_one_of(text, &["BEGINPROG"]),
    opening_comments: &[comments::to_line_end, comments::nesting],
    invalid_bytes: InvalidBytes::Windows1252,
    front_end: FrontEnd::Tree(check),
    tokenize: syntax::tokenize::<Rule>,
    outline: |source| syntax::outline(source, Rule::program),
    type_name: |ty| c_name(ty).to_owned(),
    statuses: Statuses::USUAL,
    product: super::Product::Tac,
    derivation: Some(derivation::derive),
    repl: Some(&entry::REPL),
};

type Node<'t> = syntax::Node<'t, Rule>;

struct Fortrs<'a> {
    checker: Checker<'a>,
    /// The declarations of the variables, which the text leaves out.
    declarations: Vec<Item>,
}

fn check(source: &SourceText, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    let syntax = syntax::parse(source, Rule::program, diagnostics);
    let mut checker = Checker::new(DEFINITION.type_name, scopes, diagnostics);
    checker.excuse_lost_names(&syntax);
    let mut fortrs = Fortrs { checker, declarations: Vec::new() };
    let program = fortrs.program(syntax.root());
    let goal = Goal::Call(program.symbol);
    let mut items = fortrs.declarations;
    items.push(Item::Function(program));
    Tree { items, goal, ..Tree::default() }
}
