//! An entry of the REPL, or an expression for the debugger. Statements need no function around them.

use super::{Porygon, Rule, type_name};
use crate::check::Scopes;
use crate::languages::repl::{CompiledEntries, Entries, ReplRules, c_signature};
use crate::syntax::{self, Grammar};
use crate::text::SourceText;
use crate::text::diagnostic::Diagnostics;
use crate::tree::{Goal, Item, Tree};

pub(super) const REPL: ReplRules = ReplRules {
    history_name: "porygon",
    introduction: "Enter declarations, functions and statements. \
                   An expression with no `;` shows its value.\n",
    keywords: || Rule::KEYWORDS.to_vec(),
    entries: Entries::Compiled(CompiledEntries {
        check,
        parse: |source| syntax::completeness(source, Rule::entry),
        signature: |function, symbols| c_signature(function, symbols, type_name),
        else_may_follow: true,
        block_openers: &["{"],
        block_closers: &["}"],
        comment_opener: "/*",
    }),
};

/// `entry = (answer | ";" | function | statement)*`
fn check(source: &SourceText, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    let syntax = syntax::parse(source, Rule::entry, diagnostics);
    let mut porygon = Porygon::new(&syntax, scopes, diagnostics);
    let mut tree = Tree::default();
    for item in syntax.root().children() {
        match item.rule() {
            Rule::function => tree.items.push(Item::Function(porygon.function(item))),
            Rule::stray_entry => {}
            Rule::answer if item.is_broken() => {}
            Rule::answer => tree.goal = Goal::Answer(porygon.expression(item.inner())),
            _ => tree.items.push(Item::Statement(porygon.statement(item))),
        }
    }
    porygon.checker.finish();
    tree
}
