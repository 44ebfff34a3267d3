//! IFJ22: a dynamically typed subset of PHP, with an exit status for each kind of error.
//!
//! The first error decides the status, and one of the parser comes before any of the checker.
//! Checking finds what each name stands for and counts arguments. A wrong type is an error
//! only when the program runs: [`infer`] works out which types can meet, and [`failures`] words
//! each such error for the lowerer.
//!
//! Most of what the [`extensions`] switch on is syntax, so the grammar alone knows if they are on.

mod assigned;
mod builtins;
mod calls;
mod entry;
mod expected;
mod expressions;
pub(crate) mod extensions;
mod failures;
mod functions;
mod globals;
mod grammar;
mod habits;
mod hints;
mod infer;
mod loops;
mod needed;
mod operators;
mod statements;
mod status;
mod types;
mod variables;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Definition, FrontEnd};
use crate::check::{Checker, Scopes, origin_of};
use crate::status::Statuses;
use crate::syntax::{self, SyntaxTree};
use crate::text::SourceText;
use crate::text::decode::InvalidBytes;
use crate::text::diagnostic::Diagnostics;
use crate::tree::{Builtin, Function, Goal, Item, Rules, SymbolId, SymbolKind, Tree, Type, Typing};
use assigned::Assigned;
use calls::CallGraph;
use extensions::Extension;
use grammar::Rule;

pub(super) const DEFINITION: Definition = Definition {
    extensions: &["php"],
    opens: |text| super::starts_with_one_of(text, &["<?php"]),
    opening_comments: &[],
    invalid_bytes: InvalidBytes::Windows1252,
    front_end: FrontEnd::Tree(check),
    tokenize: syntax::tokenize::<Rule>,
    outline: |source| syntax::outline(source, Rule::program),
    type_name: types::type_name,
    statuses: Statuses {
        not_a_program: status::SYNTAX_ERROR,
        rejected: status::INTERNAL_FAILURE,
        fault: status::INTERNAL_FAILURE,
    },
    product: super::Product::Ifjcode,
    derivation: None,
    repl: Some(&entry::REPL),
};

type Node<'t> = syntax::Node<'t, Rule>;

struct Ifj22<'a> {
    source: &'a SourceText,
    checker: Checker<'a>,
    builtins: FxHashMap<SymbolId, Builtin>,
    calls: CallGraph,
    /// The function that the top-level statements make up.
    main: SymbolId,
    /// What is known of the variables of the function being checked.
    assigned: Assigned,
    /// The variables of the main body that some function names in `global`.
    globals: FxHashMap<String, SymbolId>,
    /// How many loops lie around the statement being checked.
    open_loops: u32,
    /// The functions with a syntax error in the header, whose result is therefore not known.
    broken_functions: FxHashSet<SymbolId>,
}

/// `program = open_tag contents`
fn check(source: &SourceText, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    let syntax = syntax::parse(source, Rule::program, diagnostics);
    let program = syntax.root();
    let origin = origin_of(program.get(Rule::open_tag));
    let main = scopes.add_hidden("{main}", origin, SymbolKind::Function, Type::Void);
    Ifj22::new(source, &syntax, main, scopes, diagnostics).contents(program)
}

impl<'a> Ifj22<'a> {
    fn new(
        source: &'a SourceText,
        syntax: &SyntaxTree<Rule>,
        main: SymbolId,
        scopes: &'a mut Scopes,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let mut checker = Checker::new(DEFINITION.type_name, scopes, diagnostics);
        checker.excuse_lost_names(syntax);
        if syntax.root().is_broken() {
            for nested in syntax.nodes().filter(|node| node.rule() == Rule::nested_function) {
                checker.excuse(nested.inner().get(Rule::name).text());
            }
        }
        let builtins = builtins::predefine(&mut checker, source);
        Self {
            source,
            checker,
            builtins,
            calls: CallGraph::default(),
            main,
            assigned: Assigned::default(),
            globals: FxHashMap::default(),
            open_loops: 0,
            broken_functions: FxHashSet::default(),
        }
    }

    /// `contents = prolog (function | statement)* epilog?`
    fn contents(&mut self, program: Node) -> Tree {
        let contents = program.get(Rule::contents);
        let mut functions = self.functions(contents);
        functions.push(self.function(self.main, contents, program.extent()));
        self.check_order_of_definitions();

        infer::annotate(&mut functions, &mut self.checker.scopes.symbols, self.source);
        let items = functions.into_iter().map(Item::Function).collect();
        Tree { items, goal: Goal::Call(self.main), typing: self.typing() }
    }

    /// Checks the functions among the contents.
    fn functions(&mut self, contents: Node) -> Vec<Function> {
        if self.has(Extension::Global) {
            for function in contents.all(Rule::function) {
                self.declare_globals(function);
            }
        }
        // A function may call those further down, so all are declared before any is checked.
        let mut symbols = Vec::new();
        for function in contents.all(Rule::function) {
            symbols.push(self.declare(function));
        }
        let mut functions = Vec::new();
        for (symbol, function) in symbols.into_iter().zip(contents.all(Rule::function)) {
            functions.push(self.function(symbol, function.get(Rule::block), function.extent()));
        }
        functions
    }

    fn typing(&self) -> Typing {
        let converts_texts = self.has(Extension::Strnum);
        Typing::Dynamic(Rules { describe: failures::describe, converts_texts })
    }

    fn has(&self, extension: Extension) -> bool {
        extension.is_on(self.source)
    }
}
