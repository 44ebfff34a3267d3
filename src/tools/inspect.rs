//! The variables of a stopped program, shown as its language would write them.
//! The REPL and the debugger share this.

use tacvm_vm::ir::Reg;
use tacvm_vm::tac::{STACK_BASE, Unit, Variable};
use tacvm_vm::{Cell, Frame, Machine, Tag, format, listing};

use crate::languages::Language;
use crate::lower::Layout;
use crate::text::diagnostic::{nearest, quote};
use crate::tree::{Kind, Symbol, SymbolId, Symbols, Type};

/// How many elements of a list or an array are shown.
pub(crate) const MOST_ELEMENTS: usize = 100;

/// How many bytes of a text count as one element.
const BYTES_PER_ELEMENT: usize = 8;

pub(crate) struct Inspector<'a> {
    pub machine: &'a Machine,
    pub language: Language,
    pub symbols: &'a Symbols,
    pub layout: &'a Layout,
}

/// Something to show: a variable or a TAC operand, and any subscripts.
#[derive(Clone, Debug)]
pub(crate) struct Path {
    root: Root,
    subscripts: Vec<Path>,
}

#[derive(Clone, Debug)]
enum Root {
    Int(i32),
    Symbol(SymbolId),
    /// An index into the table's variables.
    Table(usize),
    Temporary(String),
    Parameter(usize),
}

/// A value, with what is needed to show it.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    Typed(Cell, Type),
    Dynamic(Cell, Kind),
    Tagged(Cell),
    /// An array of the table, by its index among the variables.
    Table(usize),
}

impl Path {
    /// Whether it belongs to a frame.
    pub fn is_local(&self, symbols: &Symbols) -> bool {
        let is_local = match self.root {
            Root::Symbol(id) => symbols[id].depth > 0,
            Root::Temporary(_) | Root::Parameter(_) => true,
            Root::Int(_) | Root::Table(_) => false,
        };
        is_local || self.subscripts.iter().any(|subscript| subscript.is_local(symbols))
    }
}

impl Inspector<'_> {
    /// The variables that are in scope in `frame`, outermost first. Hidden ones are included.
    pub fn in_scope(
        &self,
        frame: Option<Frame>,
    ) -> impl DoubleEndedIterator<Item = (SymbolId, &Symbol)> {
        let at = frame.and_then(|frame| self.machine.image().span(frame.pc)).unwrap_or_default();
        self.symbols.iter().filter(move |(_, symbol)| {
            let is_running =
                symbol.owner.and_then(|owner| self.layout.functions.get(&owner).copied())
                    == frame.map(|frame| frame.routine);
            let is_declared = (symbol.visible_from..symbol.scope_end).contains(&at.start);
            symbol.is_variable()
                && symbol.declaration().is_some()
                && (symbol.depth == 0 || (is_running && is_declared))
        })
    }

    /// Reads `name`, `name[i][2]`, and for TAC `$0`, `#1` and `*$0`.
    pub fn path(&self, text: &str, frame: Option<Frame>) -> Result<Path, String> {
        let text = text.trim();
        if let Some(pointer) = text.strip_prefix('*').filter(|_| self.language == Language::Tac) {
            let pointer = Path { root: self.root(pointer.trim(), frame)?, subscripts: Vec::new() };
            return Ok(Path {
                subscripts: vec![Path { root: Root::Int(0), subscripts: Vec::new() }],
                ..pointer
            });
        }
        let mut parts = text.split('[');
        let root = self.root(parts.next().unwrap_or_default().trim(), frame)?;
        let subscripts = parts.map(|part| {
            let inside = part
                .trim()
                .strip_suffix(']')
                .ok_or_else(|| format!("cannot read {}", quote(text)))?;
            Ok(Path { root: self.root(inside.trim(), frame)?, subscripts: Vec::new() })
        });
        Ok(Path { root, subscripts: subscripts.collect::<Result<_, String>>()? })
    }

    fn root(&self, name: &str, frame: Option<Frame>) -> Result<Root, String> {
        let numbered = |sigil| {
            name.strip_prefix(sigil)
                .and_then(|digits: &str| digits.parse::<usize>().ok())
                .filter(|_| self.unit().is_some())
        };
        let table = self.unit().map_or(&[][..], |unit| &unit.variables);
        let found = (name.parse().ok().map(Root::Int))
            .or_else(|| {
                numbered('$')
                    .filter(|&number| number < 1024)
                    .map(|number| Root::Temporary(format!("${number}")))
            })
            .or_else(|| numbered('#').map(Root::Parameter))
            .or_else(|| table.iter().rposition(|variable| variable.name == name).map(Root::Table))
            .or_else(|| {
                self.in_scope(frame)
                    .rfind(|(_, symbol)| {
                        *symbol.name == *name || symbol.name.strip_prefix('$') == Some(name)
                    })
                    .map(|(id, _)| Root::Symbol(id))
            });
        found.ok_or_else(|| {
            if name.contains(|c: char| !c.is_alphanumeric() && !"_$#".contains(c)) {
                return format!("{} is not a variable or an element of one", quote(name));
            }
            let names = self
                .in_scope(frame)
                .map(|(_, symbol)| &*symbol.name)
                .chain(table.iter().map(|variable| &*variable.name));
            let near = nearest(name, names)
                .map(|near| format!("; did you mean `{near}`?"))
                .unwrap_or_default();
            format!("there is no variable {} here{near}", quote(name))
        })
    }

    pub fn value(&self, path: &Path, frame: Option<Frame>) -> Result<Value, String> {
        let missing = || "it has no value here".to_owned();
        let mut value = match &path.root {
            Root::Int(value) => Value::Tagged(Cell::int(*value)),
            Root::Symbol(id) => self.variable(*id, frame).ok_or_else(missing)?,
            Root::Table(index) => self.table_value(*index),
            Root::Temporary(name) => {
                let slot =
                    self.machine.slots(frame.ok_or_else(missing)?).find(|(slot, ..)| slot == name);
                Value::Tagged(slot.map_or(Cell::ZERO, |(.., value)| value))
            }
            Root::Parameter(number) => {
                let index = frame.ok_or_else(missing)?.stack_start.saturating_add(*number);
                Value::Tagged(*self.machine.stack().get(index).ok_or("the stack has no such cell")?)
            }
        };
        for subscript in &path.subscripts {
            let (Value::Typed(index, Type::Int) | Value::Tagged(index)) =
                self.value(subscript, frame)?
            else {
                return Err("a subscript must be an integer".to_owned());
            };
            value = self
                .element(&value, index.as_int())
                .ok_or_else(|| format!("there is no element {}", index.as_int()))?;
        }
        Ok(value)
    }

    pub fn variable(&self, id: SymbolId, frame: Option<Frame>) -> Option<Value> {
        if let Some(storage) = self.layout.dynamic.get(&id) {
            let read = |reg: Option<Reg>| self.machine.variable(reg?.into(), frame);
            let kind = read(storage.tag)
                .map(|tag| Kind::of_tag(tag.as_int()))
                .or(storage.kinds.iter().next())?;
            return Some(Value::Dynamic(read(storage.payload(kind)).unwrap_or_default(), kind));
        }
        let cell = self.machine.variable(*self.layout.variables.get(&id)?, frame)?;
        Some(Value::Typed(cell, self.symbols[id].ty.clone()))
    }

    /// What a function with this result type has just returned.
    pub fn returned(&self, ty: &Type) -> Value {
        let (cell, Type::Dynamic(kinds)) = (self.machine.last_stored(), ty) else {
            return Value::Typed(self.machine.last_stored(), ty.clone());
        };
        let tag = self
            .layout
            .result_tag
            .filter(|_| kinds.is_mixed())
            .and_then(|tag| self.machine.variable(tag, None));
        Value::Dynamic(
            cell,
            tag.map(|tag| Kind::of_tag(tag.as_int())).or(kinds.iter().next()).unwrap_or(Kind::Null),
        )
    }

    pub fn table_value(&self, index: usize) -> Value {
        let variable = self.table_variable(index);
        match variable.length {
            Some(_) => Value::Table(index),
            None => Value::Tagged(self.machine.cell(variable.address).unwrap_or_default()),
        }
    }

    fn element(&self, value: &Value, index: i32) -> Option<Value> {
        match value {
            Value::Tagged(pointer) => self
                .machine
                .cell((pointer.as_int() as u32).wrapping_add_signed(index))
                .map(Value::Tagged),
            _ => self.elements(value).nth(usize::try_from(index).ok()?),
        }
    }

    /// The elements of a list or an array.
    fn elements<'v>(&'v self, value: &'v Value) -> Box<dyn Iterator<Item = Value> + 'v> {
        let machine = self.machine;
        match value {
            Value::Typed(list, Type::List(element)) => Box::new(
                machine
                    .list(machine.unbox(*list))
                    .map(|cell| Value::Typed(cell, Type::clone(element))),
            ),
            Value::Typed(array, ty @ (Type::Array(element, _) | Type::Table(element, _))) => {
                let element = if ty.is_array() {
                    Type::clone(element)
                } else {
                    Type::array_of(Type::clone(element), None)
                };
                Box::new(machine.array(*array).map(move |cell| Value::Typed(cell, element.clone())))
            }
            Value::Table(index) => {
                let Variable { address, length, .. } = *self.table_variable(*index);
                Box::new(
                    (address..address + length.unwrap_or(0))
                        .filter_map(|address| machine.cell(address))
                        .map(Value::Tagged),
                )
            }
            _ => Box::new(std::iter::empty()),
        }
    }

    /// A cell that changes when a value is replaced. A list's cells never change, so the address
    /// of its first one will do.
    pub fn identity(&self, value: &Value) -> Cell {
        match value {
            Value::Typed(list, Type::List(_)) => self.machine.unbox(*list),
            Value::Dynamic(cell, kind) => {
                Cell::long(cell.as_long().wrapping_add((*kind as i64) << 60))
            }
            Value::Typed(cell, _) | Value::Tagged(cell) => *cell,
            Value::Table(_) => Cell::ZERO,
        }
    }

    /// The value's identity, then cells that change when a part of it does.
    pub fn fingerprint(&self, value: &Value) -> Vec<Cell> {
        let mut cells = vec![self.identity(value)];
        match value {
            Value::Typed(_, Type::List(_)) => {}
            Value::Typed(text, Type::Text) | Value::Dynamic(text, Kind::Text) => {
                cells.push(Cell::long(self.machine.text(*text).len() as i64))
            }
            _ => cells.extend(self.elements(value).flat_map(|element| self.fingerprint(&element))),
        }
        cells
    }

    pub fn show(&self, value: &Value) -> String {
        self.show_at_most(value, MOST_ELEMENTS)
    }

    pub fn show_at_most(&self, value: &Value, mut elements: usize) -> String {
        self.show_within(value, &mut elements)
    }

    fn show_within(&self, value: &Value, budget: &mut usize) -> String {
        match value {
            Value::Tagged(cell) if cell.tag() == Tag::Float => {
                format::general(cell.as_float().into())
            }
            Value::Tagged(cell) => cell.to_literal(),
            Value::Typed(cell, Type::Float) if cell.as_float().is_nan() => "nan".to_owned(),
            Value::Typed(cell, Type::Float) => format::general(cell.as_float().into()),
            Value::Typed(cell, Type::Text) | Value::Dynamic(cell, Kind::Text) => {
                let (text, more) = self.machine.text(*cell).split_at(
                    self.machine
                        .text(*cell)
                        .len()
                        .min(*budget * BYTES_PER_ELEMENT + BYTES_PER_ELEMENT),
                );
                listing::quoted(text)
                    + &if more.is_empty() {
                        String::new()
                    } else {
                        format!("... {} more", more.len())
                    }
            }
            Value::Dynamic(cell, Kind::Long) => cell.as_long().to_string(),
            Value::Dynamic(cell, Kind::Double) => format!("{:?}", cell.as_double()),
            Value::Dynamic(_, kind) => kind.name().to_owned(),
            Value::Typed(_, Type::Table(_, names)) => {
                let mut column = |(name, column): (&Vec<u8>, Value)| {
                    format!("{}: {}", listing::quoted(name), self.show_within(&column, budget))
                };
                format!(
                    "|{}|",
                    names
                        .iter()
                        .zip(self.elements(value))
                        .map(&mut column)
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
            Value::Typed(_, Type::List(_) | Type::Array(..)) | Value::Table(_) => {
                let (mut elements, mut shown) = (self.elements(value), Vec::new());
                while *budget > 0
                    && let Some(element) = elements.next()
                {
                    *budget -= 1;
                    shown.push(self.show_within(&element, budget));
                }
                shown.extend(
                    Some(elements.count())
                        .filter(|&rest| rest > 0)
                        .map(|rest| format!("... {rest} more")),
                );
                format!("[{}]", shown.join(", "))
            }
            Value::Typed(cell, ty) => small_value(cell.as_int(), ty),
        }
    }

    pub fn type_name(&self, value: &Value) -> String {
        match value {
            Value::Typed(_, ty) => self.language.type_name(ty),
            Value::Dynamic(_, kind) => kind.name().to_owned(),
            Value::Tagged(cell) => cell.tag().to_string(),
            Value::Table(index) => self.table_variable(*index).type_name(),
        }
    }

    /// The cells of TAC's stack, the top first, each with its address and its name in `frame`.
    pub fn stack(&self, frame: Option<Frame>) -> impl Iterator<Item = String> {
        self.machine.stack().iter().enumerate().rev().map(move |(index, cell)| {
            let name = frame
                .and_then(|frame| index.checked_sub(frame.stack_start))
                .map(|number| format!("#{number}"));
            format!(
                "{:#x}  {:4} {}",
                STACK_BASE as usize + index,
                name.unwrap_or_default(),
                cell.to_literal()
            )
        })
    }

    fn unit(&self) -> Option<&Unit> {
        self.machine.image().tac()
    }

    fn table_variable(&self, index: usize) -> &Variable {
        &self.unit().expect("only TAC has a table").variables[index]
    }
}

/// An int, a truth value or a char.
pub(crate) fn small_value(value: i32, ty: &Type) -> String {
    match ty {
        Type::Bool => (value != 0).to_string(),
        Type::Char => Cell::char(value as i8).to_literal(),
        _ => value.to_string(),
    }
}
