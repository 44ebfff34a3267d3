//! SnuPL/1 and its successor SnuPL/2: Oberon-like languages with arrays of many dimensions.
//!
//! The text is parsed with `grammar.pest`, and one walk over the syntax tree checks it and builds
//! the typed tree. One walk is enough because every name is declared before its use. Start reading
//! at `declarations`. Nothing here knows how a program is run.

mod calls;
mod constants;
mod declarations;
mod edition;
mod entry;
mod expressions;
mod grammar;
mod hints;
mod literals;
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
use edition::as_snupl2;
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
    repl: Some(&entry::REPL),
};

/// Its files look like those of SnuPL/1, which comes first in the table and so gets them.
pub(super) const SECOND_DEFINITION: Definition = Definition {
    front_end: FrontEnd::Tree(|source, scopes, diagnostics| {
        check(&as_snupl2(source), scopes, diagnostics)
    }),
    tokenize: |source, diagnostics| syntax::tokenize::<Rule>(&as_snupl2(source), diagnostics),
    outline: |source| syntax::outline(&as_snupl2(source), Rule::program),
    repl: Some(&entry::SECOND_REPL),
    ..DEFINITION
};

type Node<'t> = syntax::Node<'t, Rule>;

struct Snupl<'a> {
    source: &'a SourceText,
    checker: Checker<'a>,
    predefined: FxHashMap<SymbolId, Predefined>,
    /// The function of the module's body, once that has begun.
    main: Option<SymbolId>,
}

fn check(source: &SourceText, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    let tree = check_as_chosen(source, scopes, diagnostics);
    if diagnostics.has_parser_errors() && edition::suggestion(source).is_some() {
        // The choice of language may be the mistake, as the hint of the first syntax error says.
        // Any other error is certain only if SnuPL/2 has it too.
        let mut in_snupl2 = Diagnostics::default();
        check_as_chosen(&as_snupl2(source), &mut Scopes::default(), &mut in_snupl2);
        diagnostics.withhold_unless_in(&in_snupl2);
    }
    tree
}

fn check_as_chosen(
    source: &SourceText,
    scopes: &mut Scopes,
    diagnostics: &mut Diagnostics,
) -> Tree {
    let syntax = syntax::parse(source, Rule::program, diagnostics);
    let mut snupl = Snupl::new(source, scopes, diagnostics);
    let tree = snupl.module(syntax.root());
    snupl.checker.finish();
    tree
}

impl<'a> Snupl<'a> {
    fn new(
        source: &'a SourceText,
        scopes: &'a mut Scopes,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let mut checker = Checker::new(DEFINITION.type_name, scopes, diagnostics);
        let predefined = Predefined::declare_all(&mut checker, source.variant.is_successor);
        Self { source, checker, predefined, main: None }
    }

    fn is_snupl2(&self) -> bool {
        self.source.variant.is_successor
    }
}

/// Whether a declaration or a statement is all that was meant, given the node after it. One that
/// lacks only the `;` at the end of its line is.
fn is_whole(node: Node, next: Option<&Node>) -> bool {
    let is_cut_short = next.is_some_and(|next| {
        matches!(next.rule(), Rule::unended | Rule::unfinished) && next.is_broken()
    });
    !node.is_broken() && !is_cut_short
}
