//! Fetches values from the machine. A cell alone is only bits, so each is paired with what says
//! how to read it.

use tacvm_vm::ir::Place;
use tacvm_vm::{Cell, Frame, ifjcode};

use super::Inspector;
use super::path::{Atom, Path};
use super::tac::TableArray;
use crate::tree::{Kind, SymbolId, Type};

pub(super) const NO_VALUE_HERE: &str = "it has no value here";
pub(crate) const NOT_MADE_YET: &str = "the array has not been made yet";

/// A value, with what is needed to show it.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    /// The compiler knew its type.
    Typed(Cell, Type),
    /// A list of this type of element, by its first cell. A variable has a list object instead.
    Cells(Cell, Type),
    /// In a dynamically typed language, its kind is known only as the program runs.
    Dynamic(Cell, Kind),
    /// The cell carries its own type, as all of TAC's do.
    Tagged(Cell),
    TacArray(TableArray),
    Ifjcode(ifjcode::Value),
}

impl Value {
    /// Whether it is that of a dynamically typed variable which has not been assigned.
    pub fn is_unset(&self) -> bool {
        match self {
            Self::Dynamic(_, kind) => *kind == Kind::Unset,
            Self::Ifjcode(value) => value.is_unset(),
            _ => false,
        }
    }

    /// Whether it is an array or a table whose declaration has yet to run.
    pub(super) fn is_unmade(&self) -> bool {
        matches!(self, Self::Typed(cell, Type::Array(..) | Type::Table(..)) if *cell == Cell::ZERO)
    }
}

pub(crate) struct NamedValue {
    pub name: String,
    pub value: Value,
}

impl Inspector<'_> {
    /// The value that a path has in `frame`.
    pub fn value(&self, path: &Path, frame: Option<Frame>) -> Result<Value, String> {
        let mut value = self.atom_value(&path.root, frame)?;
        for subscript in &path.subscripts {
            let index = match self.atom_value(subscript, frame)? {
                Value::Typed(cell, Type::Int) | Value::Tagged(cell) => cell.as_int(),
                Value::Typed(cell, Type::Long) => i32::try_from(cell.as_long())
                    .map_err(|_| format!("there is no element {}", cell.as_long()))?,
                _ => return Err("a subscript must be an integer".to_owned()),
            };
            if value.is_unmade() {
                return Err(NOT_MADE_YET.to_owned());
            }
            let Some(element) = self.element(&value, index) else {
                return Err(format!("there is no element {index}"));
            };
            value = element;
        }
        Ok(value)
    }

    fn atom_value(&self, atom: &Atom, frame: Option<Frame>) -> Result<Value, String> {
        match atom {
            Atom::Int(number) => Ok(Value::Tagged(Cell::int(*number))),
            Atom::Variable(id) => self.variable(*id, frame).ok_or_else(|| NO_VALUE_HERE.to_owned()),
            Atom::Tac(operand) => self.tac_value(operand, frame),
            Atom::Ifjcode(variable) => self.ifjcode_value(*variable),
        }
    }

    /// The value of a variable; `None` for a symbol that has no storage in `frame`.
    pub fn variable(&self, id: SymbolId, frame: Option<Frame>) -> Option<Value> {
        // A constant's storage is filled only when its declaration runs.
        if let Some(number) = self.symbols[id].value {
            let ty = self.symbols[id].ty.clone();
            let cell = if ty == Type::Long { Cell::long(number) } else { Cell::int(number as i32) };
            return Some(Value::Typed(cell, ty));
        }
        if let Some(rebinding) = self.symbols[id].rebinding
            && let Some(Value::Dynamic(flag, _)) = self.variable(rebinding.flag, frame)
            && flag.as_long() != 0
        {
            return self.variable(rebinding.global, frame);
        }
        let Some(storage) = self.layout.dynamic.get(&id) else {
            let place = *self.layout.variables.get(&id)?;
            let cell = self.machine.variable(place, frame)?;
            return Some(Value::Typed(cell, self.symbols[id].ty.clone()));
        };
        // A variable that only ever holds one kind has no tag.
        let kind = match self.content(storage.tag, frame) {
            Some(tag) => Kind::of_tag(tag.as_int()),
            None => storage.kinds.iter().next()?,
        };
        let payload = self.content(storage.payload(kind), frame);
        Some(Value::Dynamic(payload.unwrap_or_default(), kind))
    }

    fn content(&self, place: Option<Place>, frame: Option<Frame>) -> Option<Cell> {
        self.machine.variable(place?, frame)
    }

    /// What a function with this result type has just returned.
    pub fn returned(&self, ty: &Type) -> Value {
        let cell = self.machine.last_stored();
        let Type::Dynamic(kinds) = ty else {
            return Value::Typed(cell, ty.clone());
        };
        if kinds.is_mixed()
            && let Some(place) = self.layout.result_tag
            && let Some(tag) = self.machine.variable(place, None)
        {
            return Value::Dynamic(cell, Kind::of_tag(tag.as_int()));
        }
        Value::Dynamic(cell, kinds.iter().next().unwrap_or(Kind::Null))
    }

    fn element(&self, value: &Value, index: i32) -> Option<Value> {
        if let Value::Tagged(pointer) = value {
            return self.tac_pointee(*pointer, index);
        }
        let index = usize::try_from(index).ok()?;
        self.elements(value).nth(index)
    }

    /// The elements of a list or an array, or the columns of a table. Other values have none.
    /// They are fetched one by one, because there may be millions.
    pub(super) fn elements(&self, value: &Value) -> Box<dyn Iterator<Item = Value> + '_> {
        match value {
            Value::Typed(list, Type::List(element)) => {
                let cells = self.machine.list(self.machine.unbox(*list));
                Box::new(with_type(cells, Type::clone(element)))
            }
            Value::Cells(first, element) => {
                Box::new(with_type(self.machine.list(*first), element.clone()))
            }
            Value::Typed(array, Type::Array(element, _)) if **element == Type::Long => {
                Box::new(with_type(joined_halves(self.machine.array(*array)), Type::Long))
            }
            Value::Typed(array, Type::Array(element, _)) => {
                Box::new(with_type(self.machine.array(*array), Type::clone(element)))
            }
            Value::Typed(table, Type::Table(element, _)) => {
                let column = Type::array_of(Type::clone(element), None);
                Box::new(with_type(self.machine.array(*table), column))
            }
            Value::TacArray(array) => Box::new(self.tac_elements(*array)),
            _ => Box::new(std::iter::empty()),
        }
    }

    /// How many [`Self::elements`] a value has. A list must be walked to count it, so this is `None`
    /// for one that is longer than `longest_list`.
    pub(super) fn length(&self, value: &Value, longest_list: usize) -> Option<usize> {
        match value {
            Value::Typed(array, Type::Array(element, _)) if **element == Type::Long => {
                Some(self.machine.array(*array).len() / 2)
            }
            Value::Typed(array, Type::Array(..) | Type::Table(..)) => {
                Some(self.machine.array(*array).len())
            }
            Value::TacArray(array) => Some(self.tac_addresses(*array).len()),
            _ => {
                let mut elements = self.elements(value);
                let length = elements.by_ref().take(longest_list).count();
                if elements.next().is_none() { Some(length) } else { None }
            }
        }
    }
}

/// An array holds each long as two ints, with the low half first.
fn joined_halves(mut halves: impl Iterator<Item = Cell>) -> impl Iterator<Item = Cell> {
    std::iter::from_fn(move || {
        let low = halves.next()?.as_int() as u32;
        let high = halves.next()?.as_int();
        Some(Cell::long(i64::from(high) << 32 | i64::from(low)))
    })
}

fn with_type(cells: impl Iterator<Item = Cell>, ty: Type) -> impl Iterator<Item = Value> {
    cells.map(move |cell| Value::Typed(cell, ty.clone()))
}
