//! Lowers the typed tree of an accepted program to IR.
//!
//! Lowering is one walk over the tree. An expression becomes instructions that leave its value in
//! an operand, and a condition becomes jumps. The checker has found every error and made every
//! conversion explicit, so nothing here can fail. Reference counting is left to the linker.
//!
//! It knows no source language and no exit status. Where languages differ, the tree says which way:
//! its [`Typing`], its [`Order`] and its goal. A dynamically typed tree goes to [`dynamic`].
//!
//! Read [`statements`] and [`expressions`] first. The comments sketch the code that a construct
//! becomes; in them, `<x>` stands for the code of the part `x`.

mod arrays;
mod assignments;
mod conditions;
mod control;
mod counting;
mod dimensions;
mod dynamic;
mod expressions;
mod functions;
pub(crate) mod ifjcode;
mod lists;
mod long_arrays;
mod output;
mod slices;
mod statements;
mod tables;
mod variables;

use rustc_hash::FxHashMap;
use tacvm_vm::ir::{self, Builder, FunctionId, Module, Op, Operand, Place};
use tacvm_vm::{Mode, Span};

use crate::tree::{Item, Order, Symbol, SymbolId, Symbols, Tree, Type, Typing};
use tables::HelperKey;
use variables::{ReferenceGlobal, StringConstant};

const INT: ir::Type = ir::Type::Int;
const LONG: ir::Type = ir::Type::Long;
const TEXT: ir::Type = ir::Type::Text;
const ARRAY: ir::Type = ir::Type::Array;
const ONE: Operand = Operand::int(1);

/// Where each symbol lives in the IR.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub variables: FxHashMap<SymbolId, Place>,
    pub functions: FxHashMap<SymbolId, FunctionId>,
    /// The variables of a dynamically typed program.
    pub dynamic: FxHashMap<SymbolId, dynamic::Storage>,
    /// The global in which a function with a nullable result leaves its tag.
    pub result_tag: Option<Place>,
}

impl Layout {
    /// Where a variable lives. A dynamically typed one can have several places.
    pub fn places_of(&self, variable: SymbolId) -> impl Iterator<Item = Place> {
        let dynamic = self.dynamic.get(&variable).into_iter().flat_map(dynamic::Storage::places);
        self.variables.get(&variable).copied().into_iter().chain(dynamic)
    }
}

/// Adds a tree to a module. Returns the entry point, whose result is what the tree's goal yields.
pub(crate) fn lower(
    tree: &Tree,
    symbols: &Symbols,
    layout: &mut Layout,
    module: &mut Module,
    mode: Mode,
) -> FunctionId {
    let order = match tree.typing {
        Typing::Static(order) => order,
        Typing::Dynamic(rules) => {
            return dynamic::lower(tree, rules, symbols, layout, module, mode);
        }
    };
    let result_type = match tree.answer() {
        Some(answer) => representation(&answer.ty),
        None => INT,
    };
    let mut lowerer = Lowerer {
        symbols,
        layout,
        module,
        code: Builder::entry_point(Some(result_type)),
        is_in_function: false,
        order,
        reference_globals: Vec::new(),
        unfilled_strings: Vec::new(),
        helpers: FxHashMap::default(),
    };
    for item in &tree.items {
        match item {
            Item::Function(function) => lowerer.function(function),
            Item::Statement(statement) => lowerer.statement(statement),
        }
    }
    let result = lowerer.goal(&tree.goal);
    // A debugger and a REPL still look at the globals when the code has ended.
    if mode != Mode::Debug {
        lowerer.empty_globals();
    }
    lowerer.code.perform(Op::Halt, result_type, &[result]);

    let entry_point = lowerer.module.declare_function();
    lowerer.module.define_function(entry_point, lowerer.code.finish());
    entry_point
}

/// The state of the walk over a statically typed tree.
struct Lowerer<'a> {
    symbols: &'a Symbols,
    layout: &'a mut Layout,
    module: &'a mut Module,
    /// The function that instructions are being added to.
    code: Builder,
    is_in_function: bool,
    order: Order,
    reference_globals: Vec<ReferenceGlobal>,
    /// The string constants that the entry point has yet to fill.
    unfilled_strings: Vec<StringConstant>,
    /// The helper functions that have been made for tables.
    helpers: FxHashMap<HelperKey, FunctionId>,
}

/// The IR type that holds values of a source type.
fn representation(ty: &Type) -> ir::Type {
    match ty {
        Type::Float => ir::Type::Float,
        Type::Long => LONG,
        Type::Text => TEXT,
        Type::List(_) => ir::Type::Box,
        Type::Array(..) | Type::Table(..) => ARRAY,
        Type::Int | Type::Bool | Type::Char | Type::Dynamic(_) | Type::Void | Type::Error => INT,
    }
}

fn start_function(symbol: &Symbol, result: Option<ir::Type>) -> Builder {
    match symbol.declaration() {
        Some(name) => Builder::new(&symbol.name, result, name),
        None => Builder::without_source(&symbol.name, result),
    }
}

/// Says where the instructions that follow come from, if the text has a place for them.
fn set_source(code: &mut Builder, source: Option<Span>) {
    match source {
        Some(span) => code.span = span,
        None => code.clear_source(),
    }
}
