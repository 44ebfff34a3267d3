//! Functions and calls.
//!
//! An argument is passed as its payloads and, if it needs one, its tag. An IR function has just one
//! result, so the tag of a nullable result travels in a global:
//!
//! ```text
//! in the function:  result_tag = tag        in the caller:  payload = call function
//!                   return payload                          tag = result_tag
//! ```

use tacvm_vm::ir::{self, Op, Operand, Place};

use super::value::{Payload, Value};
use super::{Lowerer, Storage, TAG};
use crate::lower::control::ControlFlow;
use crate::lower::set_source;
use crate::tree::{Expr, Function, Kind, Kinds, Misuse, SymbolId, SymbolKind, Type};

/// The payload that a function returns. Besides null, a result has at most one kind.
fn result_payload(result: &Type) -> Option<Payload> {
    result.kinds().iter().find_map(Payload::of)
}

/// The IR type in which a function returns.
pub(super) fn result_type(result: &Type) -> Option<ir::Type> {
    result_payload(result).map(|payload| payload.ty)
}

impl Lowerer<'_> {
    pub(super) fn function(&mut self, function: &Function, locals: &[SymbolId]) {
        let symbol = &self.symbols[function.symbol];
        for &parameter in &symbol.parameters {
            self.receive(parameter);
        }
        for &local in locals {
            self.allocate(local);
        }
        self.statements(&function.body);

        set_source(&mut self.code, function.end);
        if function.must_return {
            let failure = self.failure(Misuse::NoResult { function: &symbol.name });
            self.code.perform(Op::Fail(failure), TAG, &[]);
        }
        self.return_nothing();
    }

    /// Makes the registers that a parameter arrives in.
    fn receive(&mut self, parameter: SymbolId) {
        let symbol = &self.symbols[parameter];
        let mut storage = Storage::default();
        storage.widen(&symbol.name, symbol.ty.kinds(), |name, ty| {
            self.code.parameter(name, ty).into()
        });
        self.layout.dynamic.insert(parameter, storage);
    }

    /// Makes room for all that the function assigns to a variable or a parameter.
    fn allocate(&mut self, local: SymbolId) {
        let symbol = &self.symbols[local];
        let received = self.layout.dynamic.get(&local).copied().unwrap_or_default();
        let mut storage = received;
        storage.widen(&symbol.name, symbol.held, |name, ty| self.code.variable(name, ty).into());
        self.layout.dynamic.insert(local, storage);

        if symbol.kind == SymbolKind::Parameter {
            // This fills the registers that the parameter has just gained, such as a tag.
            self.store(storage, received.value());
        } else if symbol.held.may_be(Kinds::UNSET) || symbol.rebinding.is_some() {
            // A local that a global stands in for is read on a path that has not assigned it. That
            // path is never taken, but the passes cannot know.
            self.store(storage, Value::of(Kind::Unset, Operand::ZERO));
        }
    }

    pub(super) fn return_nothing(&mut self) {
        self.code.perform(Op::Return, TAG, &[]);
    }

    /// Checks a result's kind and returns it. A function without a result drops it.
    pub(super) fn return_value(&mut self, value: Value) {
        let function = &self.symbols[self.function];
        let Some(payload) = result_payload(&function.ty) else {
            self.return_nothing();
            return;
        };
        let wanted = function.ty.kinds();
        let misuse = |found| Misuse::WrongResult { function: &function.name, wanted, found };
        let value = self.refuse(value, Kinds::ANY.without(wanted), misuse);
        if wanted.is_mixed() {
            let result_tag = self.result_tag();
            self.code.copy(TAG, result_tag, value.tag);
        }
        self.code.perform(Op::Return, payload.ty, &[value.payload(payload.kind)]);
    }

    /// Reads all the arguments of a call, and then checks their kinds.
    pub(super) fn arguments(&mut self, function: SymbolId, call: &Expr) -> Vec<Value> {
        let mut values = self.values(&call.operands);
        let callee = &self.symbols[function];
        for (position, &parameter) in callee.parameters.iter().enumerate() {
            self.code.span = call.operands[position].span;
            let wanted = self.symbols[parameter].ty.kinds();
            let misuse =
                |found| Misuse::WrongArgument { function: &callee.name, position, wanted, found };
            values[position] = self.refuse(values[position], Kinds::ANY.without(wanted), misuse);
        }
        self.code.span = call.span;
        values
    }

    pub(super) fn call(&mut self, function: SymbolId, arguments: &[Value]) -> Value {
        let callee = &self.symbols[function];
        let mut operands = Vec::new();
        for (&parameter, argument) in callee.parameters.iter().zip(arguments) {
            argument.spread(self.symbols[parameter].ty.kinds(), &mut operands);
        }

        let call = Op::Call(self.layout.functions[&function]);
        let Some(payload) = result_payload(&callee.ty) else {
            self.code.perform(call, TAG, &operands);
            return Value::NULL;
        };
        let returned = self.code.compute(call, payload.ty, &operands);
        let kind = callee.ty.kinds().without(Kinds::NULL).iter().next().unwrap_or(payload.kind);
        let mut result = Value::of(kind, returned);
        if callee.ty.kinds().is_mixed() {
            let result_tag = self.result_tag();
            result.kinds = callee.ty.kinds();
            result.tag = self.code.compute(Op::Move, TAG, &[result_tag.into()]);
        }
        result
    }

    /// The global for the tags of results, which is made when it is first needed.
    fn result_tag(&mut self) -> Place {
        if let Some(place) = self.layout.result_tag {
            return place;
        }
        let place = Place::Global(self.module.add_global("result_tag", TAG));
        self.layout.result_tag = Some(place);
        place
    }
}
