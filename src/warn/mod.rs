//! Warnings for beginners' slips, written once for all languages: one kind a file.
//!
//! They work on the typed tree, and on the text for what the tree has dropped, such as brackets.
//! They use no language's parser, but some look for C's punctuation, or word a hint by language.
//! A false warning is worse than a missing one, so in doubt they keep quiet.

mod assignment;
mod chain;
mod constant;
mod division;
mod empty_body;
mod live;
mod no_effect;
mod recursion;
mod text;
mod unreachable;
mod unused;
mod walk;

use crate::check::Scopes;
use crate::languages::Language;
use crate::text::SourceText;
use crate::text::diagnostic::Diagnostics;
use crate::tree::{Item, Stmt, Tree, Typing};

/// What a front end has made of a program, or of one entry of a REPL.
pub(crate) struct Checked<'a> {
    pub language: Language,
    pub source: &'a SourceText,
    pub tree: &'a Tree,
    pub scopes: &'a Scopes,
}

impl Checked<'_> {
    fn is_dynamic(&self) -> bool {
        matches!(self.tree.typing, Typing::Dynamic(_))
    }
}

/// Adds the warnings. Unused variables and unreachable code are only advice, which neither a run
/// nor a REPL shows: there they are usually just unfinished work.
pub(crate) fn find_slips(checked: &Checked, diagnostics: &mut Diagnostics) {
    // Errors hide warnings, and leave holes in the tree that would look like slips.
    if diagnostics.has_errors() {
        return;
    }
    let mut unused = unused::Unused::new(checked);
    for item in &checked.tree.items {
        if let Item::Function(function) = item {
            recursion::check(checked, function, diagnostics);
        }
        let statements = walk::statements_of(item);
        unreachable::check(statements, diagnostics);
        live::statements(statements, &mut |part| division::check(checked, part, diagnostics));
        walk::statements(statements, &mut |statement| {
            check_statement(checked, statement, diagnostics);
            unused.check_declaration(statement, diagnostics);
            walk::own_expressions(statement, &mut |expression| {
                walk::parts(expression, &mut |part| {
                    chain::check(checked, part, diagnostics);
                    unused.check_assignment(part, diagnostics);
                });
            });
        });
    }
    if let Some(answer) = checked.tree.answer() {
        walk::parts(answer, &mut |part| chain::check(checked, part, diagnostics));
        live::expression(answer, &mut |part| division::check(checked, part, diagnostics));
    }
}

fn check_statement(checked: &Checked, statement: &Stmt, diagnostics: &mut Diagnostics) {
    assignment::check(checked, statement, diagnostics);
    empty_body::check(checked, statement, diagnostics);
    no_effect::check(checked, statement, diagnostics);
}
