//! What there is to see in a TAC program: the variables of its table, its temporaries (`$0`) and
//! the cells of its stack (`#0`). A program in another language has none of these.

use std::ops::Range;

use tacvm_vm::tac::STACK_BASE;
use tacvm_vm::{Cell, Frame, TableVariable, Tag};

use super::areas::{Area, Listing};
use super::objects::{Object, Target};
use super::path::{Atom, Path};
use super::value::NO_VALUE_HERE;
use super::{Inspector, NamedValue, Value};

/// TAC's temporaries are `$0` to `$1023`.
const TEMPORARIES: usize = 1024;

#[derive(Clone, Debug)]
pub(super) enum Operand {
    /// A variable, by its index in the table.
    Variable(usize),
    /// `$3`, by that name.
    Temporary(String),
    /// `#3`, by its number.
    Parameter(usize),
}

/// An array, by its index in the table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TableArray(usize);

/// Where the value of an operand is kept.
pub(crate) enum Location {
    Address(u32),
    Temporary(String),
}

impl Operand {
    pub fn is_local(&self) -> bool {
        !matches!(self, Self::Variable(_))
    }
}

impl Inspector<'_> {
    /// The `p` of `*p`.
    pub(super) fn tac_dereferenced<'t>(&self, text: &'t str) -> Option<&'t str> {
        if self.is_tac() { text.strip_prefix('*') } else { None }
    }

    pub(super) fn tac_operand(&self, text: &str) -> Option<Operand> {
        if !self.is_tac() {
            return None;
        }
        if let Some(number) = number_after('$', text)
            && number < TEMPORARIES
        {
            return Some(Operand::Temporary(format!("${number}")));
        }
        if let Some(number) = number_after('#', text) {
            return Some(Operand::Parameter(number));
        }
        self.latest_variable(text).map(Operand::Variable)
    }

    pub(super) fn tac_variable_names(&self) -> impl Iterator<Item = &str> {
        self.table().iter().map(|variable| &*variable.name)
    }

    pub(super) fn tac_value(
        &self,
        operand: &Operand,
        frame: Option<Frame>,
    ) -> Result<Value, String> {
        match operand {
            Operand::Variable(index) => Ok(self.table_value(*index)),
            Operand::Temporary(name) => {
                let frame = frame.ok_or(NO_VALUE_HERE)?;
                Ok(Value::Tagged(self.temporary(name, frame)))
            }
            Operand::Parameter(number) => {
                let frame = frame.ok_or(NO_VALUE_HERE)?;
                let index = frame.stack_start.saturating_add(*number);
                let cell = self.machine.stack().get(index).ok_or("the stack has no such cell")?;
                Ok(Value::Tagged(*cell))
            }
        }
    }

    /// Where the one cell lies that a path names in `frame`. `None` if it names anything else.
    pub fn tac_location(&self, path: &Path, frame: Option<Frame>) -> Option<Location> {
        let mut container = path.clone();
        let Some(subscript) = container.subscripts.pop() else {
            let Atom::Tac(operand) = &path.root else { return None };
            return self.location_of(operand, frame?);
        };
        let start = match self.value(&container, frame).ok()? {
            Value::Tagged(pointer) => pointer.as_int() as u32,
            Value::TacArray(TableArray(index)) => self.table()[index].address,
            _ => return None,
        };
        let subscript = Path { root: subscript, subscripts: Vec::new() };
        let Value::Tagged(offset) = self.value(&subscript, frame).ok()? else { return None };
        Some(Location::Address(start.wrapping_add_signed(offset.as_int())))
    }

    fn location_of(&self, operand: &Operand, frame: Frame) -> Option<Location> {
        match operand {
            Operand::Variable(index) if self.table()[*index].length.is_some() => None,
            Operand::Variable(index) => Some(Location::Address(self.table()[*index].address)),
            Operand::Temporary(name) => Some(Location::Temporary(name.clone())),
            Operand::Parameter(number) => {
                let index = u32::try_from(frame.stack_start.checked_add(*number)?).ok()?;
                Some(Location::Address(STACK_BASE.checked_add(index)?))
            }
        }
    }

    /// `pointer[offset]`.
    pub(super) fn tac_pointee(&self, pointer: Cell, offset: i32) -> Option<Value> {
        let address = (pointer.as_int() as u32).wrapping_add_signed(offset);
        self.machine.cell(address).map(Value::Tagged)
    }

    pub(super) fn tac_elements(&self, array: TableArray) -> impl Iterator<Item = Value> {
        self.tac_cells(self.tac_addresses(array))
    }

    pub(super) fn tac_cells(&self, addresses: Range<u32>) -> impl Iterator<Item = Value> {
        addresses.filter_map(|address| self.machine.cell(address)).map(Value::Tagged)
    }

    pub(super) fn tac_addresses(&self, array: TableArray) -> Range<u32> {
        let TableArray(index) = array;
        let variable = &self.table()[index];
        variable.address..variable.address + variable.length.unwrap_or(0)
    }

    /// The cell of a block, or of an array in the table, that a pointer points at.
    pub(super) fn tac_target(&self, pointer: Cell) -> Option<Target> {
        let address = pointer.as_int() as u32;
        // The table has no type for addresses, so programs keep those of their blocks in ints.
        if matches!(pointer.tag(), Tag::Addr | Tag::Int)
            && let Some((start, cells)) = self.machine.heap_block_around(address)
        {
            let object = Object::Block(start..start + cells.len() as u32);
            return Some(Target { object, id: start, field: address - start });
        }
        if pointer.tag() != Tag::Addr {
            return None;
        }
        let index = self.table().partition_point(|variable| variable.address <= address);
        let array = TableArray(index.checked_sub(1)?);
        let addresses = self.tac_addresses(array);
        if !addresses.contains(&address) {
            return None;
        }
        let object = Object::Array(Value::TacArray(array));
        Some(Target { object, id: addresses.start, field: address - addresses.start })
    }

    /// Whether a cell is an address in the stack or the heap, where there is no cell now.
    pub(super) fn is_dangling(&self, pointer: Cell) -> bool {
        let address = pointer.as_int() as u32;
        pointer.tag() == Tag::Addr && address >= STACK_BASE && self.machine.cell(address).is_none()
    }

    /// The table, and the stack with its top first. `None` if the program is not TAC.
    pub(super) fn tac_areas(&self) -> Option<Vec<Area>> {
        if !self.is_tac() {
            return None;
        }
        let table = (0..self.table().len()).map(|index| self.named_table_value(index));
        let stack = self.machine.stack().iter().enumerate().rev().map(|(index, &cell)| {
            NamedValue { name: stack_address(index), value: Value::Tagged(cell) }
        });
        Some(vec![
            Area { title: "table".into(), variables: Listing::of_variables(table) },
            Area { title: "stack".into(), variables: Listing::of_variables(stack) },
        ])
    }

    pub(super) fn tac_type_name(&self, array: TableArray) -> String {
        let TableArray(index) = array;
        self.table()[index].type_name()
    }

    /// The variables of the table, and then the innermost frame's temporaries that are not zero.
    pub fn tac_globals(&self) -> Vec<NamedValue> {
        let mut globals = Vec::new();
        for (index, variable) in self.table().iter().enumerate() {
            if self.latest_variable(&variable.name) == Some(index) {
                globals.push(self.named_table_value(index));
            }
        }
        if let Some(frame) = self.machine.frames().next() {
            for (name, _, cell) in self.machine.slots(frame) {
                if cell != Cell::ZERO {
                    globals.push(NamedValue { name: name.to_owned(), value: Value::Tagged(cell) });
                }
            }
        }
        globals
    }

    /// The stack cells of `frame`, which end where those of its `callee` begin, and then its
    /// temporaries. They are named one by one, because there may be millions.
    pub fn tac_locals(
        &self,
        frame: Frame,
        callee: Option<Frame>,
    ) -> impl Iterator<Item = NamedValue> {
        let mut stack: &[Cell] = &[];
        let mut temporaries = Vec::new();
        if self.is_tac() {
            stack = self.machine.stack();
            for (name, _, cell) in self.machine.slots(frame) {
                temporaries.push(NamedValue { name: name.to_owned(), value: Value::Tagged(cell) });
            }
        }
        let end = callee.map_or(stack.len(), |callee| callee.stack_start);
        let cells = stack.iter().take(end).skip(frame.stack_start);
        let parameters = cells.enumerate().map(|(number, &cell)| NamedValue {
            name: format!("#{number}"),
            value: Value::Tagged(cell),
        });
        parameters.chain(temporaries)
    }

    /// A line for each cell of the stack, the top first, with its address and its name in `frame`.
    /// `None` if the program is not TAC.
    pub fn tac_stack(&self, frame: Option<Frame>) -> Option<impl Iterator<Item = String>> {
        if !self.is_tac() {
            return None;
        }
        let cells = self.machine.stack().iter().enumerate().rev();
        Some(cells.map(move |(index, &cell)| stack_line(index, cell, frame)))
    }

    pub(super) fn is_tac(&self) -> bool {
        self.machine.image().tac().is_some()
    }

    fn table(&self) -> &[TableVariable] {
        self.machine.image().table()
    }

    /// In a REPL a name may be declared again, and then the last declaration counts.
    fn latest_variable(&self, name: &str) -> Option<usize> {
        self.table().iter().rposition(|variable| variable.name == name)
    }

    fn named_table_value(&self, index: usize) -> NamedValue {
        NamedValue { name: self.table()[index].name.clone(), value: self.table_value(index) }
    }

    fn table_value(&self, index: usize) -> Value {
        let variable = &self.table()[index];
        if variable.length.is_some() {
            return Value::TacArray(TableArray(index));
        }
        Value::Tagged(self.machine.cell(variable.address).unwrap_or_default())
    }

    /// A temporary that the code never mentions has no slot, and is zero.
    fn temporary(&self, name: &str, frame: Frame) -> Cell {
        for (slot_name, _, cell) in self.machine.slots(frame) {
            if slot_name == name {
                return cell;
            }
        }
        Cell::ZERO
    }
}

fn number_after(sign: char, text: &str) -> Option<usize> {
    text.strip_prefix(sign)?.parse().ok()
}

fn stack_line(index: usize, cell: Cell, frame: Option<Frame>) -> String {
    let name = match frame {
        Some(frame) if index >= frame.stack_start => format!("#{}", index - frame.stack_start),
        _ => String::new(),
    };
    format!("{}  {name:4} {}", stack_address(index), cell.to_literal())
}

fn stack_address(index: usize) -> String {
    format!("{:#x}", STACK_BASE as usize + index)
}
