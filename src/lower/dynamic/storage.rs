//! The registers that hold a dynamically typed value.

use tacvm_vm::ir::{self, Operand, Reg};

use super::value::{PAYLOADS, Payload, Value};
use super::{Lowerer, TAG};
use crate::tree::{Kind, Kinds};

/// The registers of a variable. It has only those that its kinds need.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Storage {
    pub kinds: Kinds,
    pub tag: Option<Reg>,
    payloads: [Option<Reg>; PAYLOADS.len()],
}

impl Storage {
    pub fn payload(self, kind: Kind) -> Option<Reg> {
        self.payloads[Payload::position(kind)?]
    }

    /// Makes room for more kinds. Registers are made in the order that [`Value::spread`] has.
    pub(super) fn widen(
        &mut self,
        name: &str,
        kinds: Kinds,
        mut make_register: impl FnMut(&str, ir::Type) -> Reg,
    ) {
        self.kinds = self.kinds.or(kinds);
        for (position, payload) in PAYLOADS.iter().enumerate() {
            if payload.is_among(self.kinds) && self.payloads[position].is_none() {
                let register_name = if self.kinds.is_mixed() {
                    format!("{name}.{}", payload.kind.name())
                } else {
                    name.to_owned()
                };
                self.payloads[position] = Some(make_register(&register_name, payload.ty));
            }
        }
        if self.kinds.is_mixed() && self.tag.is_none() {
            self.tag = Some(make_register(&format!("{name}.tag"), TAG));
        }
    }

    /// The value that it holds.
    pub(super) fn value(self) -> Value {
        let tag = register_or_zero(self.tag);
        let payloads = self.payloads.map(register_or_zero);
        // Narrowing gives a value of one kind its constant tag.
        Value { kinds: self.kinds, tag, payloads }.narrowed(self.kinds)
    }
}

fn register_or_zero(register: Option<Reg>) -> Operand {
    register.map_or(Operand::ZERO, Operand::from)
}

impl Lowerer<'_> {
    /// Writes every register of the storage, so that the payloads of other kinds become zero.
    pub(super) fn store(&mut self, storage: Storage, value: Value) {
        for Payload { kind, ty } in PAYLOADS {
            if let Some(register) = storage.payload(kind) {
                self.update(ty, register, value.payload(kind));
            }
        }
        if let Some(register) = storage.tag {
            self.update(TAG, register, value.tag);
        }
    }

    /// Assigns to a register, unless that would copy it to itself.
    fn update(&mut self, ty: ir::Type, register: Reg, operand: Operand) {
        if operand != register.into() {
            self.code.assign(ty, register, operand);
        }
    }

    /// Temporaries for a value that several paths compute.
    pub(super) fn temporaries(&mut self, kinds: Kinds) -> Storage {
        let mut storage = Storage::default();
        storage.widen("", kinds, |_, ty| self.code.temporary(ty));
        storage
    }
}
