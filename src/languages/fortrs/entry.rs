//! An entry of the REPL, or an expression for the debugger: instructions with no program around
//! them. A whole program is an entry too, and runs at once.

use super::{DEFINITION, Fortrs, Node, Rule};
use crate::check::{Checker, Scopes};
use crate::languages::Language;
use crate::languages::repl::{CompiledEntries, Entries, ReplRules};
use crate::syntax::{self, Grammar};
use crate::text::SourceText;
use crate::text::diagnostic::Diagnostics;
use crate::tree::{Expr, Goal, Item, Tree};

pub(super) const REPL: ReplRules = ReplRules {
    history_name: "fortrs",
    introduction: "Enter instructions. An expression or a comparison alone shows its value.\n",
    keywords: || Rule::KEYWORDS.to_vec(),
    entries: Entries::Compiled(CompiledEntries {
        check,
        parse: |source| syntax::completeness(source, rule_for(source)),
        // The language has no functions.
        signature: |function, _| function.name.to_string(),
        else_may_follow: false,
        block_openers: &["BEGINPROG", "IF", "WHILE"],
        block_closers: &["ENDPROG", "ENDIF", "ENDWHILE"],
        comment_opener: "/*",
    }),
};

fn rule_for(source: &SourceText) -> Rule {
    let is_program = Language::from_opening(source.bytes()) == Language::Fortrs;
    if is_program { Rule::program } else { Rule::entry }
}

/// `entry = (instruction NEWLINE)* answer?`
fn check(source: &SourceText, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    if rule_for(source) == Rule::program {
        return super::check(source, scopes, diagnostics);
    }
    let syntax = syntax::parse(source, Rule::entry, diagnostics);
    let mut checker = Checker::new(DEFINITION.type_name, scopes, diagnostics);
    checker.excuse_lost_names(&syntax);
    let mut fortrs = Fortrs { checker, declarations: Vec::new() };
    let mut instructions = Vec::new();
    let mut goal = Goal::Nothing;
    for item in syntax.root().children() {
        match item.rule() {
            Rule::answer if item.is_broken() => {}
            Rule::answer => goal = Goal::Answer(fortrs.answer(item)),
            _ => instructions.push(Item::Statement(fortrs.instruction(item))),
        }
    }
    let mut items = fortrs.declarations;
    items.append(&mut instructions);
    Tree { items, goal, ..Tree::default() }
}

impl Fortrs<'_> {
    /// `answer = "(" expression relation expression ")" | expression (relation expression)?`
    fn answer(&mut self, answer: Node) -> Expr {
        if answer.find(Rule::relation).is_some() {
            // It has the parts of a condition.
            return self.condition(answer);
        }
        self.expression(answer.first())
    }
}
