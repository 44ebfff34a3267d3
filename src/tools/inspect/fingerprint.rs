//! Tells whether a value has changed, at less cost than showing it.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;
use tacvm_vm::Cell;

use super::{Inspector, Value};
use crate::tree::{Kind, Type};

/// A dynamic value's kind is added at this bit, so that the same bits of two kinds differ.
const KIND_SHIFT: u32 = 60;

impl Inspector<'_> {
    /// A cell that changes when the value is replaced as a whole.
    pub fn identity(&self, value: &Value) -> Cell {
        match value {
            // A list's cells never change, so the address of its first one will do.
            Value::Typed(list, Type::List(_)) => self.machine.unbox(*list),
            Value::Typed(cell, _) | Value::Cells(cell, _) | Value::Tagged(cell) => *cell,
            Value::Dynamic(cell, kind) => {
                let kind_bits = (*kind as i64) << KIND_SHIFT;
                Cell::long(cell.as_long().wrapping_add(kind_bits))
            }
            Value::TacArray(_) => Cell::ZERO,
            Value::Ifjcode(value) => digest(value),
        }
    }

    /// The value's identity, followed by cells that change when a part of it does.
    pub fn fingerprint(&self, value: &Value) -> Vec<Cell> {
        let mut cells = Vec::new();
        self.add_fingerprint(value, &mut cells);
        cells
    }

    fn add_fingerprint(&self, value: &Value, cells: &mut Vec<Cell>) {
        cells.push(self.identity(value));
        match value {
            Value::Typed(_, Type::List(_)) => {}
            // A text changes in place only by growing.
            Value::Typed(text, Type::Text) | Value::Dynamic(text, Kind::Text) => {
                let length = self.machine.text(*text).len();
                cells.push(Cell::long(length as i64));
            }
            // `SETCHAR` changes a string in place.
            Value::Ifjcode(value) => {
                cells.push(digest(value.text().map(|text| self.machine.text(text))))
            }
            _ => {
                for element in self.elements(value) {
                    self.add_fingerprint(&element, cells);
                }
            }
        }
    }
}

fn digest(data: impl Hash) -> Cell {
    Cell::long(FxBuildHasher.hash_one(data) as i64)
}
