//! Lowers the typed tree of an accepted program to IR.
//!
//! It knows no source language and no exit status, and leaves reference counting to the linker.

mod arrays;
mod control;
mod dynamic;
mod expressions;
mod lists;
mod output;
mod statements;

use rustc_hash::FxHashMap;
use tacvm_vm::ir::{self, Builder, FunctionId, Module, Op, Operand, Place};
use tacvm_vm::{Mode, Span};

use crate::tree::{Function, Goal, Item, Order, Symbol, SymbolId, Symbols, Tree, Type, Typing};
use control::ControlFlow;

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

/// Adds a tree to a module. Returns the entry point, whose result is the exit status, or the
/// tree's answer if it has one.
pub(crate) fn lower(
    tree: &Tree,
    symbols: &Symbols,
    layout: &mut Layout,
    module: &mut Module,
    mode: Mode,
) -> FunctionId {
    let order = match tree.typing {
        Typing::Static(order) => order,
        Typing::Dynamic(describe) => {
            return dynamic::lower(tree, describe, symbols, layout, module);
        }
    };
    let ty = tree.answer().map_or(ir::Type::Int, |answer| representation(&answer.ty));
    let mut entry = Lowerer {
        symbols,
        layout,
        module,
        code: Builder::entry_point(Some(ty)),
        order,
        references: Vec::new(),
        strings: Vec::new(),
        helpers: FxHashMap::default(),
    };
    for item in &tree.items {
        match item {
            Item::Function(function) => entry.function(function),
            Item::Statement(statement) => entry.statement(statement),
        }
    }
    let answer = tree.answer().map(|answer| entry.value(answer));
    entry.code.clear_source();
    let result = match tree.goal {
        Goal::Nothing | Goal::Answer(_) => answer.unwrap_or(Operand::ZERO),
        Goal::Call(main) => {
            entry.call_main(main);
            Operand::ZERO
        }
        Goal::ExitWith(main) => entry.exit_status_from(main),
    };
    if mode != Mode::Debug {
        entry.empty_globals();
    }
    entry.code.perform(Op::Halt, ty, &[result]);

    let Lowerer { module, code, .. } = entry;
    let id = module.declare_function();
    module.define_function(id, code.finish());
    id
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

/// The IR type that holds values of a source type.
fn representation(ty: &Type) -> ir::Type {
    match ty {
        Type::Float => ir::Type::Float,
        Type::Text => ir::Type::Text,
        Type::List(_) => ir::Type::Box,
        Type::Array(..) | Type::Table(..) => ir::Type::Array,
        Type::Int | Type::Bool | Type::Char | Type::Dynamic(_) | Type::Void | Type::Error => {
            ir::Type::Int
        }
    }
}

struct Lowerer<'a> {
    symbols: &'a Symbols,
    layout: &'a mut Layout,
    module: &'a mut Module,
    code: Builder,
    order: Order,
    /// The globals that hold references.
    references: Vec<(Place, ir::Type)>,
    /// The arrays of chars that the entry point has yet to fill.
    strings: Vec<(Place, Vec<u8>)>,
    /// By their purpose, and the identity of their table's column names.
    helpers: FxHashMap<(&'static str, usize), FunctionId>,
}

impl Lowerer<'_> {
    fn function(&mut self, function: &Function) {
        let symbol = &self.symbols[function.symbol];
        let id = self.module.declare_function();
        self.layout.functions.insert(function.symbol, id);

        let result = representation(&symbol.ty);
        let outer = std::mem::replace(
            &mut self.code,
            start_function(symbol, (symbol.ty != Type::Void).then_some(result)),
        );
        for &parameter in &symbol.parameters {
            let reg = self.code.parameter(
                &self.symbols[parameter].name,
                representation(&self.symbols[parameter].ty),
            );
            self.layout.variables.insert(parameter, reg.into());
        }
        self.statements(&function.body);
        set_source(&mut self.code, function.end);
        if function.must_return {
            let failure = self
                .module
                .add_failure(&format!("`{}` ended without returning a value", symbol.name), None);
            self.code.perform(Op::Fail(failure), result, &[]);
        }
        let value = (symbol.ty != Type::Void).then(|| self.initial_value(&symbol.ty));
        self.code.perform(Op::Return, result, value.as_slice());
        self.module.define_function(id, std::mem::replace(&mut self.code, outer).finish());

        self.code.clear_source();
        for (place, text) in std::mem::take(&mut self.strings) {
            let codes: Vec<Operand> =
                text.iter().chain(&[0]).map(|&byte| Operand::int(byte.into())).collect();
            let array = self.array_of(ir::Type::Int, &codes);
            self.code.assign(ir::Type::Array, place, array);
        }
    }

    fn call_main(&mut self, main: SymbolId) -> Operand {
        let symbols = self.symbols;
        let arguments: Vec<Operand> = symbols[main]
            .parameters
            .iter()
            .map(|&id| self.initial_value(&symbols[id].ty))
            .collect();
        self.call(main, &arguments)
    }

    fn exit_status_from(&mut self, main: SymbolId) -> Operand {
        let result = self.call_main(main);
        let ty = &self.symbols[main].ty;
        if ty.is_number() { self.convert(result, ty, &Type::Int) } else { Operand::ZERO }
    }

    /// Lets go of what the globals hold, so that a program ends with an empty heap.
    fn empty_globals(&mut self) {
        for &(place, ty) in &self.references {
            self.code.copy(ty, place, Operand::ZERO);
        }
    }

    fn call(&mut self, function: SymbolId, arguments: &[Operand]) -> Operand {
        let (op, result) = (Op::Call(self.layout.functions[&function]), &self.symbols[function].ty);
        if *result == Type::Void {
            self.code.perform(op, ir::Type::Int, arguments);
            return Operand::ZERO;
        }
        self.code.compute(op, representation(result), arguments)
    }

    /// Gives a variable a global or a register.
    fn allocate(&mut self, variable: SymbolId) -> Place {
        let symbol = &self.symbols[variable];
        let ty = representation(&symbol.ty);
        let place = match symbol.depth {
            0 => self.global(&symbol.name, ty),
            _ => self.code.variable(&symbol.name, ty).into(),
        };
        self.layout.variables.insert(variable, place);
        place
    }

    fn global(&mut self, name: &str, ty: ir::Type) -> Place {
        let place = Place::Global(self.module.add_global(name, ty));
        self.references.extend(ty.is_reference().then_some((place, ty)));
        place
    }

    /// Zero, or a new empty value.
    fn initial_value(&mut self, ty: &Type) -> Operand {
        match ty {
            Type::List(_) => self.boxed(Operand::ZERO),
            Type::Array(element, Some(length)) => self.zeroed_array(element, *length),
            _ => representation(ty).zero().into(),
        }
    }
}
