//! IFJ22: a dynamically typed subset of PHP, with an exit status for each kind of error.

mod body;
mod failures;
mod functions;
mod grammar;
mod hints;
mod infer;
mod operators;

use rustc_hash::FxHashMap;

use super::{Definition, FrontEnd};
use crate::check::{Checker, Scopes, origin_of};
use crate::languages::c_types::c_name;
use crate::status::Statuses;
use crate::syntax;
use crate::text::SourceText;
use crate::text::decode::InvalidBytes;
use crate::text::diagnostic::Diagnostics;
use crate::tree::{
    Builtin, Function, Goal, Item, Kind, Kinds, SymbolId, SymbolKind, Tree, Type, Typing,
};
use body::Assigned;
use functions::Calls;
use grammar::Rule;

const INTERNAL_FAILURE: u8 = 99;

pub(super) const DEFINITION: Definition = Definition {
    extensions: &["php"],
    openings: &["<?php"],
    opening_comments: &[],
    invalid_bytes: InvalidBytes::Windows1252,
    front_end: FrontEnd::Tree(check),
    tokenize: syntax::tokenize::<Rule>,
    type_name,
    statuses: Statuses {
        not_a_program: grammar::SYNTAX_ERROR,
        rejected: INTERNAL_FAILURE,
        fault: INTERNAL_FAILURE,
    },
    why_not_buildable: Some(
        "this program cannot be built: TAC's cells have 32 bits, and cannot hold 64-bit ints and floats, strings or null",
    ),
    derivation: None,
    repl: None,
};

type Node<'t> = syntax::Node<'t, Rule>;

struct Ifj22<'a> {
    checker: Checker<'a>,
    builtins: FxHashMap<SymbolId, Builtin>,
    calls: Calls,
    /// The function that the top-level statements make up.
    main: SymbolId,
    assigned: Assigned,
}

fn check(source: &SourceText, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    let syntax = syntax::parse(source, Rule::program, diagnostics);
    diagnostics.unless_failed(|diagnostics| {
        let program = syntax.root().get(Rule::contents);
        let main = scopes.add_hidden(
            "{main}",
            origin_of(syntax.root().get(Rule::open_tag)),
            SymbolKind::Function,
            Type::Void,
        );
        let mut checker = Checker::new(DEFINITION.type_name, scopes, diagnostics);
        let builtins = functions::predefine(&mut checker);
        let mut ifj22 = Ifj22 {
            checker,
            builtins,
            calls: Calls::default(),
            main,
            assigned: Assigned::default(),
        };

        // A function may call those further down, so all are declared before any is checked.
        let declared: Vec<SymbolId> =
            program.all(Rule::function).map(|function| ifj22.declare(function)).collect();
        let mut functions: Vec<Function> = Vec::new();
        for (symbol, function) in declared.into_iter().zip(program.all(Rule::function)) {
            functions.push(ifj22.function(symbol, function.get(Rule::block), function.extent()));
        }
        functions.push(ifj22.function(main, program, syntax.root().extent()));
        ifj22.check_order_of_definitions();

        for function in &mut functions {
            infer::annotate(function, &mut ifj22.checker.scopes.symbols);
        }
        Tree {
            items: functions.into_iter().map(Item::Function).collect(),
            goal: Goal::Call(main),
            typing: Typing::Dynamic(failures::describe),
        }
    })
}

fn type_name(ty: &Type) -> String {
    if let Type::Dynamic(kinds) = ty { kinds_name(*kinds) } else { c_name(ty).to_owned() }
}

/// `int`, `?int` or `int|string`.
fn kinds_name(kinds: Kinds) -> String {
    let values = kinds.and(Kinds::ANY).without(Kinds::NULL);
    let names: Vec<&str> = values.iter().map(Kind::name).collect();
    let is_nullable = kinds.may_be(Kinds::NULL);
    match names[..] {
        [] if is_nullable => "null".to_owned(),
        [] => "never".to_owned(),
        [only] if is_nullable => format!("?{only}"),
        _ => names.join("|") + if is_nullable { "|null" } else { "" },
    }
}
