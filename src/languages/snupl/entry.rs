//! An entry of the REPL, or an expression for the debugger: declarations and statements with no
//! module around them. A whole module is an entry too, and its body becomes the procedure `main`.

use super::edition::as_snupl2;
use super::types::type_name;
use super::{Node, Rule, Snupl, is_whole};
use crate::check::Scopes;
use crate::languages::Language;
use crate::languages::repl::{CompiledEntries, Entries, ReplRules};
use crate::syntax::{self, Completeness, Grammar};
use crate::text::SourceText;
use crate::text::diagnostic::Diagnostics;
use crate::tree::{Goal, Item, Stmt, StmtKind, Symbol, Symbols, Tree, Type};

const ENTRIES: CompiledEntries = CompiledEntries {
    check,
    parse,
    signature,
    else_may_follow: false,
    // Each of these has one `end`. An empty line may stand between a heading and its `begin`.
    block_openers: &["module", "procedure", "function", "if", "while"],
    block_closers: &["end", "extern"],
    comment_opener: "/*",
};

pub(super) const REPL: ReplRules = ReplRules {
    history_name: "snupl",
    introduction: "Enter declarations, routines and statements. \
                   An expression alone shows its value.\n",
    keywords: || Rule::KEYWORDS.to_vec(),
    entries: Entries::Compiled(ENTRIES),
};

pub(super) const SECOND_REPL: ReplRules = ReplRules {
    history_name: "snupl2",
    entries: Entries::Compiled(CompiledEntries {
        check: |source, scopes, diagnostics| check(&as_snupl2(source), scopes, diagnostics),
        parse: |source| parse(&as_snupl2(source)),
        ..ENTRIES
    }),
    ..REPL
};

fn rule_for(source: &SourceText) -> Rule {
    let is_module = Language::from_opening(source.bytes()) == Language::Snupl;
    if is_module { Rule::program } else { Rule::entry }
}

fn parse(source: &SourceText) -> Completeness {
    syntax::completeness(source, rule_for(source))
}

/// `entry = (answer | ";" | routine | section | statement)*`
fn check(source: &SourceText, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    if rule_for(source) == Rule::program {
        return check_module(source, scopes, diagnostics);
    }
    let syntax = syntax::parse(source, Rule::entry, diagnostics);
    let mut snupl = Snupl::new(source, scopes, diagnostics);
    let mut tree = Tree { typing: snupl.typing(), ..Tree::default() };
    let mut items = syntax.root().children().peekable();
    while let Some(item) = items.next() {
        match item.rule() {
            Rule::routine => tree.items.extend(snupl.routine(item).map(Item::Function)),
            Rule::variables | Rule::more_variables | Rule::constants => {
                tree.items.extend(snupl.section(item).into_iter().map(Item::Statement));
            }
            Rule::stray_entry | Rule::unfinished | Rule::unended => {}
            Rule::answer if item.is_broken() => {}
            Rule::answer => snupl.answer(item.inner(), &mut tree),
            _ => {
                let is_whole = is_whole(item, items.peek());
                tree.items.push(Item::Statement(snupl.statement(item, is_whole)));
            }
        }
    }
    snupl.checker.finish();
    tree
}

fn check_module(source: &SourceText, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    let mut tree = super::check(source, scopes, diagnostics);
    if let Goal::Call(body) | Goal::ExitWith(body) = std::mem::take(&mut tree.goal) {
        // The language keeps this name free for it.
        scopes.symbols[body].name = "main".into();
        scopes.reveal(body);
    }
    tree
}

impl Snupl<'_> {
    /// A call that writes looks like an expression, but is a statement.
    fn answer(&mut self, expression: Node, tree: &mut Tree) {
        if expression.inner().rule() != Rule::call {
            tree.goal = Goal::Answer(self.expression(expression));
            return;
        }
        let call = expression.inner();
        match self.call(call) {
            StmtKind::Evaluate(value) => tree.goal = Goal::Answer(value),
            output => {
                tree.items.push(Item::Statement(Stmt::written(output, call.span(), call.extent())));
            }
        }
    }
}

/// `function half(n: integer): integer`
fn signature(routine: &Symbol, symbols: &Symbols) -> String {
    let mut parameters = Vec::new();
    for &parameter in &routine.parameters {
        parameters.push(format!(
            "{}: {}",
            symbols[parameter].name,
            type_name(&symbols[parameter].ty)
        ));
    }
    let heading = format!("{}({})", routine.name, parameters.join("; "));
    if routine.ty == Type::Void {
        return format!("procedure {heading}");
    }
    format!("function {heading}: {}", type_name(&routine.ty))
}
