//! Finds the objects that variables refer to, so that they can be drawn as boxes and arrows.
//!
//! An object is known by its address, so it is found once however many names it has. The search is
//! breadth-first and bounded: one long list cannot crowd out the others, and a cycle does no harm.
//!
//! A list variable holds a list object, which holds the first cell. The picture leaves the object
//! out, and the variable's arrow goes straight to the cell.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashSet;
use tacvm_vm::{Cell, listing};

use super::{Inspector, Listing, NamedValue, Value};
use crate::tree::Type;

const MOST_OBJECTS: usize = 200;
const MOST_FIELDS: usize = 32;

/// The objects that some variables lead to, the nearest first.
#[derive(Default)]
pub(crate) struct Heap {
    pub entries: Vec<Entry>,
    ids: FxHashSet<u32>,
    /// Whether there were more than could be listed.
    pub is_cut: bool,
}

pub(crate) struct Entry {
    pub id: u32,
    pub object: Object,
    pub fields: Listing,
}

pub(crate) enum Object {
    /// A cell of a list, with the type of its element.
    Cell(Cell, Type),
    /// An array, or a table as an array of its columns.
    Array(Value),
    /// What TAC's `mema` gave, by its addresses.
    Block(Range<u32>),
}

/// The field of an object that a value refers to.
pub(crate) struct Target {
    pub object: Object,
    /// The object's address.
    pub id: u32,
    pub field: u32,
}

impl Heap {
    pub fn has(&self, id: u32) -> bool {
        self.ids.contains(&id)
    }
}

impl Inspector<'_> {
    pub fn heap_from<'v>(&self, variables: impl Iterator<Item = &'v NamedValue>) -> Heap {
        let mut waiting = VecDeque::new();
        for variable in variables {
            if !self.is_plain_table_array(&variable.value) {
                waiting.extend(self.target(&variable.value));
            }
        }
        let mut heap = Heap::default();
        while let Some(Target { object, id, .. }) = waiting.pop_front() {
            if heap.has(id) {
                continue;
            }
            if heap.entries.len() == MOST_OBJECTS {
                heap.is_cut = true;
                break;
            }
            let fields = self.fields(&object);
            for field in &fields.shown {
                waiting.extend(self.target(&field.value));
            }
            heap.ids.insert(id);
            heap.entries.push(Entry { id, object, fields });
        }
        heap
    }

    /// Most arrays in TAC's table are messages. One needs a box only if an arrow starts or ends in it.
    fn is_plain_table_array(&self, value: &Value) -> bool {
        let Value::TacArray(array) = value else { return false };
        let mut elements = self.tac_elements(*array).take(MOST_FIELDS);
        elements.all(|element| self.target(&element).is_none())
    }

    /// Where the arrow from a value goes, if it has one.
    pub fn target(&self, value: &Value) -> Option<Target> {
        match value {
            Value::Typed(list, Type::List(element)) => {
                self.target(&Value::Cells(self.machine.unbox(*list), Type::clone(element)))
            }
            Value::Cells(first, element) => {
                self.machine.list(*first).next()?;
                let object = Object::Cell(*first, element.clone());
                Some(Target { object, id: address(*first), field: 0 })
            }
            Value::Typed(array, Type::Array(..) | Type::Table(..)) if !value.is_unmade() => {
                Some(Target { object: Object::Array(value.clone()), id: address(*array), field: 0 })
            }
            Value::TacArray(array) => self.tac_target(Cell::addr(self.tac_addresses(*array).start)),
            Value::Tagged(pointer) => self.tac_target(*pointer),
            _ => None,
        }
    }

    /// The address of a variable's list object. `%` changes all the names that have the same.
    pub fn list_object(&self, value: &Value) -> Option<u32> {
        match value {
            Value::Typed(list, Type::List(_)) if *list != Cell::ZERO => Some(address(*list)),
            _ => None,
        }
    }

    /// The text for a value in a picture. It also says why there is no arrow, where one might be.
    pub fn caption(&self, value: &Value) -> String {
        let is_list = matches!(value, Value::Typed(_, Type::List(_)) | Value::Cells(..));
        if is_list && self.target(value).is_none() {
            return "NIL".to_owned();
        }
        let text = self.show_briefly(value);
        match value {
            Value::Tagged(pointer) if self.is_dangling(*pointer) => text + " (dangling)",
            _ => text,
        }
    }

    fn fields(&self, object: &Object) -> Listing {
        match object {
            Object::Cell(cell, element) => {
                let head = self.machine.list(*cell).next().unwrap_or_default();
                let value = Value::Typed(head, element.clone());
                let rest = Value::Cells(self.machine.tail(*cell), element.clone());
                let shown = vec![
                    NamedValue { name: "value".to_owned(), value },
                    NamedValue { name: "rest".to_owned(), value: rest },
                ];
                Listing { shown, omitted: 0 }
            }
            Object::Array(array) => {
                let length = self.length(array, MOST_FIELDS).unwrap_or_default();
                let mut fields = numbered(self.elements(array), length);
                if let Value::Typed(_, Type::Table(_, names)) = array {
                    for (column, name) in fields.shown.iter_mut().zip(names.iter()) {
                        column.name = format!("[{}]", listing::quoted(name));
                    }
                }
                fields
            }
            Object::Block(addresses) => {
                numbered(self.tac_cells(addresses.clone()), addresses.len())
            }
        }
    }
}

/// The first of `length` elements, as `[0]`, `[1]` and so on.
fn numbered(elements: impl Iterator<Item = Value>, length: usize) -> Listing {
    let mut shown = Vec::new();
    for (index, value) in elements.take(MOST_FIELDS).enumerate() {
        shown.push(NamedValue { name: format!("[{index}]"), value });
    }
    Listing { omitted: length.saturating_sub(shown.len()), shown }
}

fn address(reference: Cell) -> u32 {
    reference.as_int() as u32
}
