//! SnuPL/1: an Oberon-like language with arrays of many dimensions.

mod calls;
mod declarations;
mod grammar;
mod operators;
mod statements;

use rustc_hash::FxHashMap;

use super::{Definition, FrontEnd, comments};
use crate::check::{Checker, Scopes};
use crate::languages::c_types::c_name;
use crate::status::Statuses;
use crate::syntax;
use crate::text::SourceText;
use crate::text::decode::InvalidBytes;
use crate::text::diagnostic::Diagnostics;
use crate::tree::{Goal, Order, SymbolId, Tree, Type, Typing};
use calls::Predefined;
use grammar::Rule;

pub(super) const DEFINITION: Definition = Definition {
    extensions: &["mod"],
    openings: &["module"],
    opening_comments: &[comments::to_line_end],
    invalid_bytes: InvalidBytes::Windows1252,
    front_end: FrontEnd::Tree(check),
    tokenize: syntax::tokenize::<Rule>,
    type_name,
    statuses: Statuses::USUAL,
    why_not_buildable: None,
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
        let mut snupl = Snupl { predefined: calls::predefine(&mut checker), checker };
        let (items, main) = snupl.module(syntax.root());
        snupl.checker.finish();
        Tree { items, goal: Goal::Call(main), typing: Typing::Static(Order::RightToLeft) }
    })
}

fn type_name(ty: &Type) -> String {
    let size = |dimension: &Type| match dimension {
        Type::Array(_, Some(size)) => format!("[{size}]"),
        _ => "[]".to_owned(),
    };
    let base = match ty.dimensions().last().map_or(ty, Type::element) {
        Type::Int => "integer",
        Type::Bool => "boolean",
        other => c_name(other),
    };
    base.to_owned() + &ty.dimensions().map(size).collect::<String>()
}
