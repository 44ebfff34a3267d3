//! SnuPL/1: an Oberon-like language with arrays of many dimensions.

mod calls;
mod declarations;
mod grammar;
mod statements;

use rustc_hash::FxHashMap;

use super::{Definition, FrontEnd, Statuses};
use crate::check::Checker;
use crate::languages::Language;
use crate::syntax;
use crate::text::Source;
use crate::text::diagnostic::Diagnostics;
use crate::tree::{Scopes, SymbolId, Tree, Type};
use calls::Predefined;
use grammar::Rule;

pub(super) const DEFINITION: Definition = Definition {
    extensions: &["mod"],
    openings: &["module"],
    front_end: FrontEnd::Tree(check),
    tokenize: syntax::tokenize::<Rule>,
    type_name,
    statuses: Statuses::USUAL,
};

type Node<'t> = syntax::Node<'t, Rule>;

struct Snupl<'a> {
    checker: Checker<'a>,
    predefined: FxHashMap<SymbolId, Predefined>,
}

fn check(source: &Source, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    let syntax = syntax::parse(source, Rule::program, diagnostics);
    diagnostics.unless_failed(|diagnostics| {
        let mut checker = Checker::new(Language::Snupl, scopes, diagnostics);
        let mut snupl = Snupl { predefined: calls::predefine(&mut checker), checker };
        let (items, main) = snupl.module(syntax.root());
        snupl.checker.finish();
        Tree { items, main: Some(main), is_right_to_left: true, ..Tree::default() }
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
        other => other.c_name(),
    };
    base.to_owned() + &ty.dimensions().map(size).collect::<String>()
}
