//! C-IPL: a subset of C with lists of numbers. This is the front end to read first.
//!
//! A front end turns text into a typed tree, and reports what is wrong on the way. It knows
//! nothing of instructions or of the machine. Read this one in the following order:
//!
//! 1. `grammar.pest`, at the top of the repository, is the syntax. [`grammar`] adds what pest
//!    cannot say, such as the precedence of the operators.
//! 2. [`check`], below, is the entry point. It parses, and then walks the syntax tree once.
//! 3. [`declarations`], [`statements`], [`expressions`] and [`lists`] are that walk. A function
//!    checks the production that stands above it, and builds its part of the typed tree.
//!
//! The rest only makes messages better, and can wait: [`habits`] and [`c_declarations`] refuse
//! the parts of C that C-IPL lacks, and [`hints`] explains common syntax errors.
//!
//! Checking never stops at an error. A part that a syntax error left out is the *missing* node,
//! and a node with a syntax error inside is *broken*. A wrong expression gets [`Type::Error`],
//! which every later check accepts in silence, so one mistake gives one message.

mod c_declarations;
mod declarations;
mod expressions;
mod grammar;
mod habits;
mod hints;
mod lists;
mod operators;
mod statements;

use rustc_hash::FxHashSet;

use super::repl::{CompiledEntries, Entries, ReplRules, c_signature};
use super::{Definition, FrontEnd};
use crate::check::{Checker, Scopes};
use crate::languages::c_types::c_name;
use crate::status::Statuses;
use crate::syntax;
use crate::text::SourceText;
use crate::text::decode::InvalidBytes;
use crate::text::diagnostic::{Diagnostic, Diagnostics, has_same_letters};
use crate::tree::{Goal, Item, SymbolId, Tree, Type};
use grammar::Rule;

pub(super) const DEFINITION: Definition = Definition {
    extensions: &["cipl", "c", "ci"],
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
    repl: Some(&REPL),
};

const REPL: ReplRules = ReplRules {
    history_name: "cipl",
    introduction: "Enter declarations, functions and statements. \
                   An expression with no `;` shows its value.\n",
    keywords: || KEYWORDS.to_vec(),
    entries: Entries::Compiled(CompiledEntries {
        check: check_entry,
        parse: |source| syntax::completeness(source, Rule::entry),
        signature: |function, symbols| c_signature(function, symbols, type_name),
        else_may_follow: true,
        block_openers: &["{"],
        block_closers: &["}"],
        comment_opener: "/*",
    }),
};

const KEYWORDS: [&str; 11] =
    ["int", "float", "list", "if", "else", "for", "return", "read", "write", "writeln", "NIL"];

type Node<'t> = syntax::Node<'t, Rule>;

/// Checks C-IPL syntax and builds its typed tree.
struct Cipl<'a> {
    checker: Checker<'a>,
    items: Vec<Item>,
    /// Functions with a C prototype. That was reported, so their definition is no further error.
    prototypes: FxHashSet<SymbolId>,
    /// Whether a function inside a function was reported. A missing `}` causes many.
    has_nested_function: bool,
    /// How many of C's `switch` statements lie around this place. A `break` is part of that mistake.
    open_switches: usize,
}

/// `program = item*`
fn check(source: &SourceText, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    let syntax = syntax::parse(source, Rule::program, diagnostics);
    let mut cipl = Cipl::new(scopes, diagnostics);
    cipl.checker.excuse_lost_names(&syntax);
    cipl.report_habits(&syntax);
    cipl.program(syntax.root());
    let main = cipl.main(syntax.root());
    cipl.checker.finish();
    let goal = match main {
        Some(main) => Goal::ExitWith(main),
        None => Goal::Nothing,
    };
    Tree { items: cipl.items, goal, ..Tree::default() }
}

/// `entry = (answer | ";" | item)*`
///
/// Checks an entry of the REPL, where statements need no function around them.
fn check_entry(source: &SourceText, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    let syntax = syntax::parse(source, Rule::entry, diagnostics);
    let mut cipl = Cipl::new(scopes, diagnostics);
    cipl.report_habits(&syntax);
    let mut goal = Goal::Nothing;
    for item in syntax.root().children() {
        match item.rule() {
            Rule::function | Rule::untyped_function => cipl.function(item),
            Rule::stray_brace => cipl.stray(item),
            Rule::answer if item.is_broken() => {}
            Rule::answer => goal = Goal::Answer(cipl.expression(item.inner())),
            _ => cipl.top_level_statement(item),
        }
    }
    cipl.checker.finish();
    Tree { items: cipl.items, goal, ..Tree::default() }
}

impl<'a> Cipl<'a> {
    fn new(scopes: &'a mut Scopes, diagnostics: &'a mut Diagnostics) -> Self {
        let checker = Checker::new(DEFINITION.type_name, scopes, diagnostics);
        Self {
            checker,
            items: Vec::new(),
            prototypes: FxHashSet::default(),
            has_nested_function: false,
            open_switches: 0,
        }
    }

    /// Finds the function at which the program starts, or reports that there is none.
    fn main(&mut self, program: Node) -> Option<SymbolId> {
        if let Some(main) = self.function_named("main") {
            return Some(main);
        }
        let may_be_lost_to_syntax_error =
            !program.exists() || (program.is_broken() && program.text().contains("main"));
        if !may_be_lost_to_syntax_error {
            let error = Diagnostic::unplaced("the program has no function `main`");
            self.checker.report(error.hint(self.missing_main_hint()));
        }
        None
    }

    fn missing_main_hint(&self) -> String {
        let mut misspellings = Vec::new();
        for symbol in self.checker.scopes.visible_symbols() {
            // `min` is as near to `main` as `mian` is, so only the same letters count.
            if !symbol.is_variable() && has_same_letters(&symbol.name, "main") {
                misspellings.push(&symbol.name);
            }
        }
        match misspellings.iter().min() {
            Some(near) => format!("did you mean `main` for `{near}`?"),
            None => "a program starts at `int main() { … }`".to_owned(),
        }
    }

    /// The visible function of this name. Looking it up here is neither a use nor an error.
    fn function_named(&self, name: &str) -> Option<SymbolId> {
        let id = self.checker.scopes.lookup(name)?;
        if self.checker.symbol(id).is_variable() { None } else { Some(id) }
    }
}

fn type_name(ty: &Type) -> String {
    match ty {
        Type::List(element) => format!("{} list", c_name(element)),
        _ => c_name(ty).to_owned(),
    }
}
