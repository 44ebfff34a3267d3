//! The registers or globals that hold a dynamically typed value.

use tacvm_vm::ir::{self, Op, Operand, Place};

use super::value::{PAYLOADS, Payload, Value};
use super::{Lowerer, TAG};
use crate::tree::{Kind, Kinds};

/// The places of a variable. It has only those that its kinds need.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Storage {
    pub kinds: Kinds,
    pub tag: Option<Place>,
    payloads: [Option<Place>; PAYLOADS.len()],
}

impl Storage {
    pub fn payload(self, kind: Kind) -> Option<Place> {
        self.payloads[Payload::position(kind)?]
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.payloads.into_iter().flatten().chain(self.tag)
    }

    /// Makes room for more kinds. Places are made in the order that [`Value::spread`] has.
    pub(super) fn widen(
        &mut self,
        name: &str,
        kinds: Kinds,
        mut make_place: impl FnMut(&str, ir::Type) -> Place,
    ) {
        self.kinds = self.kinds.or(kinds);
        for (position, payload) in PAYLOADS.iter().enumerate() {
            if payload.is_among(self.kinds) && self.payloads[position].is_none() {
                let place_name = if self.kinds.is_mixed() {
                    format!("{name}.{}", payload.kind.name())
                } else {
                    name.to_owned()
                };
                self.payloads[position] = Some(make_place(&place_name, payload.ty));
            }
        }
        if self.kinds.is_mixed() && self.tag.is_none() {
            self.tag = Some(make_place(&format!("{name}.tag"), TAG));
        }
    }

    /// The value that it holds.
    pub(super) fn value(self) -> Value {
        let tag = place_or_zero(self.tag);
        let payloads = self.payloads.map(place_or_zero);
        // Narrowing gives a value of one kind its constant tag.
        Value { kinds: self.kinds, tag, payloads }.narrowed(self.kinds)
    }
}

fn place_or_zero(place: Option<Place>) -> Operand {
    place.map_or(Operand::ZERO, Operand::from)
}

impl Lowerer<'_> {
    /// Writes every place of the storage, so that the payloads of other kinds become zero.
    pub(super) fn store(&mut self, storage: Storage, value: Value) {
        for Payload { kind, ty } in PAYLOADS {
            if let Some(place) = storage.payload(kind) {
                self.update(ty, place, value.payload(kind));
            }
        }
        if let Some(place) = storage.tag {
            self.update(TAG, place, value.tag);
        }
    }

    /// Assigns to a place, unless that would copy it to itself.
    fn update(&mut self, ty: ir::Type, place: Place, operand: Operand) {
        if operand != place.into() {
            self.code.assign(ty, place, operand);
        }
    }

    /// The present value, safe from later assignments.
    pub(super) fn kept(&mut self, mut value: Value) -> Value {
        for (operand, payload) in value.payloads.iter_mut().zip(PAYLOADS) {
            *operand = self.kept_operand(*operand, payload.ty);
        }
        value.tag = self.kept_operand(value.tag, TAG);
        value
    }

    fn kept_operand(&mut self, operand: Operand, ty: ir::Type) -> Operand {
        let may_change = self.code.is_variable(operand);
        if may_change { self.code.compute(Op::Move, ty, &[operand]) } else { operand }
    }

    /// Temporaries for a value that several paths compute.
    pub(super) fn temporaries(&mut self, kinds: Kinds) -> Storage {
        let mut storage = Storage::default();
        storage.widen("", kinds, |_, ty| self.code.temporary(ty).into());
        storage
    }
}
