//! Lowers a dynamically typed tree to the same, statically typed IR.
//!
//! A value is spread over a tag and a register for each kind that it may have. The registers of
//! the kinds that it does not have hold zero, which is also what null means to each operator. A
//! value of one known kind is a single register, and compiles as it would in any other language.

mod builtins;
mod operators;
mod value;

use tacvm_vm::Cell;
use tacvm_vm::ir::{self, Builder, FunctionId, Label, Module, Op, Operand, Place};

use super::control::ControlFlow;
use super::{Layout, set_source, start_function};

use crate::tree::{
    Expr, ExprKind, Failure, Function, Goal, Item, Kind, Kinds, Misuse, Stmt, StmtKind, SymbolId,
    SymbolKind, Symbols, Tree, Type,
};
use value::{TAG, Value, representation};

pub(crate) use value::Storage;

pub(super) fn lower(
    tree: &Tree,
    describe: fn(Misuse) -> Failure,
    symbols: &Symbols,
    layout: &mut Layout,
    module: &mut Module,
) -> FunctionId {
    let functions = || {
        tree.items.iter().filter_map(|item| {
            if let Item::Function(function) = item { Some(function) } else { None }
        })
    };
    layout
        .functions
        .extend(functions().map(|function| (function.symbol, module.declare_function())));
    let mut locals = rustc_hash::FxHashMap::<_, Vec<SymbolId>>::default();
    symbols.iter().for_each(|(id, symbol)| locals.entry(symbol.owner).or_default().push(id));

    let mut entry = Builder::entry_point(None);
    for function in functions() {
        let symbol = &symbols[function.symbol];
        let code = start_function(symbol, result_type(&symbol.ty));
        let mut lowerer =
            Lowerer { symbols, layout, module, code, describe, function: function.symbol };
        lowerer.function(function, locals.get(&Some(function.symbol)).map_or(&[], Vec::as_slice));
        let code = lowerer.code.finish();
        module.define_function(layout.functions[&function.symbol], code);
    }
    if let Goal::Call(main) = tree.goal {
        entry.perform(Op::Call(layout.functions[&main]), TAG, &[]);
    }
    entry.perform(Op::Halt, TAG, &[]);
    let id = module.declare_function();
    module.define_function(id, entry.finish());
    id
}

/// The IR type in which a function returns. The tag of a nullable result travels in a global.
fn result_type(ty: &Type) -> Option<ir::Type> {
    ty.kinds().iter().find_map(representation)
}

struct Lowerer<'a> {
    symbols: &'a Symbols,
    layout: &'a mut Layout,
    module: &'a mut Module,
    code: Builder,
    /// How the language words each failure, and which status it gives it.
    describe: fn(Misuse) -> Failure,
    function: SymbolId,
}

impl Lowerer<'_> {
    fn function(&mut self, function: &Function, locals: &[SymbolId]) {
        let symbols = self.symbols;
        let symbol = &symbols[function.symbol];
        for &id in &symbol.parameters {
            let storage = Storage::default().widened(
                &symbols[id].name,
                symbols[id].ty.kinds(),
                |name, ty| self.code.parameter(name, ty),
            );
            self.layout.dynamic.insert(id, storage);
        }
        for &id in locals {
            let given = self.layout.dynamic.get(&id).copied().unwrap_or_default();
            let storage = given.widened(&symbols[id].name, symbols[id].held, |name, ty| {
                self.code.variable(name, ty)
            });
            self.layout.dynamic.insert(id, storage);
            if symbols[id].kind == SymbolKind::Parameter {
                self.store(storage, given.value());
            } else if symbols[id].held.may_be(Kinds::UNSET) {
                self.store(storage, Value::of(Kind::Unset, Operand::ZERO));
            }
        }
        self.statements(&function.body);

        set_source(&mut self.code, function.end);
        if function.must_return {
            let failure = self.failure(Misuse::NoResult { function: &symbol.name });
            self.code.perform(Op::Fail(failure), TAG, &[]);
        }
        self.code.perform(Op::Return, TAG, &[]);
    }

    fn statement(&mut self, statement: &Stmt) {
        set_source(&mut self.code, statement.span);
        match &statement.kind {
            StmtKind::Evaluate(expr) if expr.ty == Type::Bool => self.discard_comparison(expr),
            StmtKind::Evaluate(expr) => drop(self.value(expr)),
            StmtKind::If { arms, otherwise } => self.if_statement(arms, otherwise),
            StmtKind::Loop { condition, body, .. } => {
                self.loop_statement(condition.as_deref(), |lowerer| lowerer.statements(body))
            }
            StmtKind::Return(value) => {
                let value = value.as_ref().map(|value| self.value(value));
                set_source(&mut self.code, statement.span);
                self.leave(value);
            }
            other => unreachable!("a dynamically typed program has no {other:?}"),
        }
    }

    fn leave(&mut self, value: Option<Value>) {
        let function = &self.symbols[self.function];
        let (Some(value), Some(ty)) = (value, result_type(&function.ty)) else {
            return self.code.perform(Op::Return, TAG, &[]);
        };
        let wanted = function.ty.kinds();
        let value = self.refuse(value, Kinds::ANY.without(wanted), |found| Misuse::WrongResult {
            function: &function.name,
            wanted,
            found,
        });
        if function.ty.kinds().is_mixed() {
            let tag = self.result_tag();
            self.code.copy(TAG, tag, value.tag);
        }
        let payload = function
            .ty
            .kinds()
            .iter()
            .filter(|&kind| kind != Kind::Null)
            .map(|kind| value.payload(kind));
        self.code.perform(Op::Return, ty, &payload.collect::<Vec<_>>());
    }

    fn value(&mut self, expr: &Expr) -> Value {
        crate::stack::deep(|| match (&expr.kind, &expr.operands[..]) {
            (ExprKind::Long(value), _) => Value::of(Kind::Long, Cell::long(*value).into()),
            (ExprKind::Double(value), _) => Value::of(Kind::Double, Cell::double(*value).into()),
            (ExprKind::Text(text), _) => Value::of(Kind::Text, self.module.add_text(text).into()),
            (ExprKind::Nil, _) => Value::NULL,
            (ExprKind::Variable(id), _) => {
                self.code.span = expr.span;
                let value = self.layout.dynamic[id].value().narrowed(expr.ty.kinds());
                let variable = &*self.symbols[*id].name;
                self.refuse(value, Kinds::UNSET, |_| Misuse::Unassigned { variable })
            }
            (ExprKind::Assign, [Expr { kind: ExprKind::Variable(id), .. }, value]) => {
                let value = self.value(value);
                self.code.span = expr.span;
                self.store(self.layout.dynamic[id], value);
                Value::NULL
            }
            (ExprKind::Call(function), _) => {
                let arguments = self.arguments(*function, expr);
                self.call(*function, &arguments)
            }
            (ExprKind::Builtin(function, builtin), _) => {
                let arguments = self.arguments(*function, expr);
                self.builtin(*builtin, &arguments)
            }
            (ExprKind::Compare(_), _) => {
                self.discard_comparison(expr);
                self.refuse(Value::NULL, Kinds::NULL, |_| Misuse::ComparisonAsValue)
            }
            _ => self.operation(expr),
        })
    }

    fn discard_comparison(&mut self, comparison: &Expr) {
        let next = self.code.label();
        self.condition(comparison, next, next);
        self.code.place(next);
    }

    /// Reads all the arguments of a call, and then checks their types.
    fn arguments(&mut self, function: SymbolId, call: &Expr) -> Vec<Value> {
        let mut values: Vec<Value> =
            call.operands.iter().map(|argument| self.value(argument)).collect();
        let symbols = self.symbols;
        for (position, &parameter) in symbols[function].parameters.iter().enumerate() {
            self.code.span = call.operands[position].span;
            let wanted = symbols[parameter].ty.kinds();
            let function = &*symbols[function].name;
            let misuse = |found| Misuse::WrongArgument { function, position, wanted, found };
            values[position] = self.refuse(values[position], Kinds::ANY.without(wanted), misuse);
        }
        self.code.span = call.span;
        values
    }

    fn call(&mut self, function: SymbolId, arguments: &[Value]) -> Value {
        let (symbol, op) = (&self.symbols[function], Op::Call(self.layout.functions[&function]));
        let spread = symbol
            .parameters
            .iter()
            .zip(arguments)
            .flat_map(|(&id, value)| value.spread(self.symbols[id].ty.kinds()));
        let (operands, kinds) = (spread.collect::<Vec<_>>(), symbol.ty.kinds());
        let Some((kind, ty)) = kinds.iter().find_map(|kind| Some((kind, representation(kind)?)))
        else {
            self.code.perform(op, TAG, &operands);
            return Value::NULL;
        };
        let result = Value::of(kind, self.code.compute(op, ty, &operands));
        if !kinds.is_mixed() {
            return result;
        }
        let tag = self.result_tag();
        Value { kinds, tag: self.code.compute(Op::Move, TAG, &[tag.into()]), ..result }
    }

    fn result_tag(&mut self) -> Place {
        *self
            .layout
            .result_tag
            .get_or_insert_with(|| Place::Global(self.module.add_global("result_tag", TAG)))
    }

    /// Adds the language's failure for a misuse to the module.
    fn failure(&mut self, misuse: Misuse) -> ir::Failure {
        let failure = (self.describe)(misuse);
        self.module.add_failure(&failure.message, Some(failure.status))
    }
}

impl ControlFlow for Lowerer<'_> {
    fn code(&mut self) -> &mut Builder {
        &mut self.code
    }

    fn statements(&mut self, statements: &[Stmt]) {
        crate::stack::deep(|| statements.iter().for_each(|statement| self.statement(statement)));
    }

    fn test(&mut self, condition: &Expr, then: Label, otherwise: Label) {
        self.condition(condition, then, otherwise);
    }
}
