//! Counts every reference afresh, for a run that was abandoned while its calls still held some.

use super::Texts;
use super::heap::{Heap, address_of, index_of};
use super::objects::{element_type, reference};
use crate::ir::{Cell, Type};

/// A value that stays in use.
pub(crate) struct Root {
    pub ty: Type,
    pub value: Cell,
}

impl Heap {
    /// Frees the objects and texts that the roots do not reach. The heap must hold no block of
    /// loaded code.
    pub fn recount(&mut self, roots: &[Root], texts: &mut Texts) {
        for start in 0..self.cells.len() {
            if self.live_block_size(start).is_some() {
                self.cells[start] = Cell::halves(self.cells[start].high(), 0);
            }
        }
        texts.recount(|texts| {
            for root in roots {
                match root.ty {
                    Type::List | Type::Box => self.count_list(root.value),
                    Type::Array => self.count_array(root.value, texts),
                    Type::Text => texts.retain(root.value),
                    _ => {}
                }
            }
        });
        for start in 0..self.cells.len() {
            if self.live_block_size(start).is_some() && self.cells[start].low() == 0 {
                self.free(address_of(start));
            }
        }
    }

    fn count_list(&mut self, mut object: Cell) {
        while let Some(header) = self.header(object) {
            self.retain(object);
            // What lies behind an object is counted only on the first visit to it.
            if header.low() != 0 {
                break;
            }
            object = reference(header.high());
        }
    }

    fn count_array(&mut self, root: Cell, texts: &mut Texts) {
        let mut pending = vec![root];
        while let Some(array) = pending.pop() {
            let Some(header) = self.header(array) else { continue };
            self.retain(array);
            if header.low() != 0 {
                continue;
            }
            let kind = self.cells.get(index_of(array.low()) + 1).copied();
            match kind.and_then(element_type) {
                Some(Type::Array) => pending.extend(self.elements(array)),
                Some(Type::Text) => {
                    for text in self.elements(array) {
                        texts.retain(text);
                    }
                }
                _ => {}
            }
        }
    }
}
