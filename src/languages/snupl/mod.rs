//! SnuPL/1: an Oberon-like language with arrays of many dimensions.
//!
//! The text is parsed with `grammar.pest`, and one walk over the syntax tree checks it and builds
//! the typed tree. One walk is enough because every name is declared before its use. Start reading
//! at `declarations`. Nothing here knows how a program is run.

mod calls;
mod declarations;
mod expressions;
mod grammar;
mod hints;
mod operators;
mod predefined;
mod statements;
mod types;

use rustc_hash::FxHashMap;

use super::{Definition, FrontEnd, comments};
use crate::check::{Checker, Scopes};
use crate::status::Statuses;
use crate::syntax;
use crate::text::SourceText;
use crate::text::decode::InvalidBytes;
use crate::text::diagnostic::Diagnostics;
use crate::tree::{SymbolId, Tree};
use grammar::Rule;
use predefined::Predefined;

pub(super) const DEFINITION: Definition = Definition {
    extensions: &["mod"],
    opens: |text| super::starts_with_one_of(text, &["module"]),
    opening_comments: &[comments::to_line_end],
    invalid_bytes: InvalidBytes::Windows1252,
    front_end: FrontEnd::Tree(check),
    tokenize: syntax::tokenize::<Rule>,
    outline: |source| syntax::outline(source, Rule::program),
    type_name: types::type_name,
    statuses: Statuses::USUAL,
    product: super::Product::Tac,
    derivation: None,
    repl: None,
};

type Node<'t> = syntax::Node<'t, Rule>;

struct Snupl<'a> {
    checker: Checker<'a>,
    predefined: FxHashMap<SymbolId, Predefined>,
}

fn check(source: &SourceText, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    let syntax = syntax::parse(source, Rule::program, diagnostics);
    diagnostics.unless_failed(|diagnostics| {
        let mut checker = Checker::new(DEFINITION.type_name, scopes, diagnostics);
        let predefined = Predefined::declare_all(&mut checker);
        let mut snupl = Snupl { checker, predefined };
        let tree = snupl.module(syntax.root());
        snupl.checker.finish();
        tree
    })
}
