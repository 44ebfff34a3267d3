//! IFJcode, the target code of the course IFJ, in the dialects of all its years.
//!
//! A loaded file becomes an [`Image`](crate::image::Image) with one checked instruction for each
//! statement. A `LABEL` is no statement: it names the position of the next one. Calls use the
//! machine's own links, and all the data is in [`Dynamic`](crate::runtime::dynamic::Dynamic).
//!
//! `load` reads the text into the [`Statement`]s of a [`Unit`]. `execute` is the definition of what
//! they do, with the help of `operations` for values and `io` for `READ` and `WRITE`. `faults`
//! words what can go wrong, and `dialect` has all that differs from year to year. `loaded` is what
//! the rest of the machine sees of this, and `memory` is what a debugger sees.

mod dialect;
mod execute;
mod faults;
mod instructions;
mod io;
mod load;
mod loaded;
mod memory;
mod notation;
pub(crate) mod operations;
pub(crate) mod statement;

use rustc_hash::FxHashMap;

use crate::image::{CodeLabel, Image};
use crate::ir::text::{literal_text, short_text};
use crate::ir::{Cell, Span};
use crate::runtime::dynamic::Kind;
use statement::{Area, LabelId, Operand, Statement};

pub use super::loading::{Input, Loaded};
pub use crate::runtime::dynamic::Value;
pub(crate) use dialect::Dialect;
pub use instructions::mnemonics;
pub use load::{Problem, ProblemKind, load, load_entry, tokens};
pub use memory::{FrameView, Memory, Variable};
pub use notation::{float_literal, string_literal};

/// The first slots belong to no operand. A fast tier may keep intermediate results there.
pub(crate) const SCRATCH_SLOTS: u32 = 16;

/// What an image keeps of the IFJcode that was loaded into it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unit {
    pub(crate) dialect: Dialect,
    /// One for each position.
    pub(crate) statements: Vec<Statement>,
    /// For each position, the number of its line, which `BREAK` shows.
    lines: Vec<u32>,
    /// In position order.
    labels: Vec<CodeLabel>,
    /// For each [`LabelId`].
    targets: Vec<Target>,
    label_ids: FxHashMap<Box<str>, LabelId>,
    /// What each slot of the machine is for.
    slots: Vec<Purpose>,
    /// The slot of each name in `GF`.
    globals: FxHashMap<Box<str>, u32>,
    /// The first of the two slots of each name in `LF` or `TF`.
    locals: FxHashMap<Box<str>, u32>,
    constants: FxHashMap<Value, u32>,
    /// No two are the same, so two constant strings are equal just if their handles are.
    literals: Vec<Box<[u8]>>,
    literal_handles: FxHashMap<Box<[u8]>, Cell>,
}

/// A name that is used as a label.
#[derive(Clone, Debug)]
struct Target {
    name: Box<str>,
    /// Its index in [`Unit::labels`]. A missing label is a fault only when it is jumped to.
    definition: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
enum Purpose {
    Scratch,
    Constant(Value),
    Global(Box<str>),
    Local(Box<str>),
}

impl Default for Unit {
    fn default() -> Self {
        let mut unit = Self {
            dialect: Dialect::USUAL,
            statements: Vec::new(),
            lines: Vec::new(),
            labels: Vec::new(),
            targets: Vec::new(),
            label_ids: FxHashMap::default(),
            slots: vec![Purpose::Scratch; SCRATCH_SLOTS as usize],
            globals: FxHashMap::default(),
            locals: FxHashMap::default(),
            constants: FxHashMap::default(),
            literals: Vec::new(),
            literal_handles: FxHashMap::default(),
        };
        // `TYPE` counts on these being the first literals.
        for kind in Kind::TYPES {
            unit.literal(kind.name().as_bytes());
        }
        unit
    }
}

impl Unit {
    /// The year in its header, such as 22.
    pub fn year(&self) -> u8 {
        self.dialect.year()
    }

    /// The variable of each `DEFVAR`, such as `LF@x`, with the place of that instruction.
    pub fn declarations(&self, image: &Image) -> Vec<(String, Span)> {
        let mut declarations = Vec::new();
        for (pc, statement) in self.statements.iter().enumerate() {
            if statement.opcode == statement::Opcode::Declare
                && let Some(variable) = statement.destination
                && let Some(span) = image.span(pc)
            {
                declarations.push((self.operand_text(variable), span));
            }
        }
        declarations
    }

    /// The position that a statement jumps to or calls, if it names a label that exists.
    pub(crate) fn target(&self, statement: &Statement) -> Option<usize> {
        Some(self.label_of(statement)?.pc)
    }

    /// What a slot holds, if that is a constant.
    pub(crate) fn constant_in(&self, slot: u32) -> Option<Value> {
        if let Purpose::Constant(value) = self.slots[slot as usize] { Some(value) } else { None }
    }

    fn label_of(&self, statement: &Statement) -> Option<&CodeLabel> {
        let index = self.targets[statement.label?.index()].definition?;
        Some(&self.labels[index])
    }

    fn label_id(&mut self, name: &str) -> LabelId {
        if let Some(&id) = self.label_ids.get(name) {
            return id;
        }
        let id = LabelId(self.targets.len() as u32);
        self.targets.push(Target { name: name.into(), definition: None });
        self.label_ids.insert(name.into(), id);
        id
    }

    /// The operand for a variable, if the code mentions its name.
    fn known_variable(&self, area: Area, name: &str) -> Option<Operand> {
        let names = if area == Area::Global { &self.globals } else { &self.locals };
        Some(Operand { area, slot: *names.get(name)? })
    }

    /// The operand for a variable. A name gets its slots when it is first mentioned.
    fn variable(&mut self, area: Area, name: &str) -> Operand {
        if let Some(operand) = self.known_variable(area, name) {
            return operand;
        }
        let slot = self.slots.len() as u32;
        if area == Area::Global {
            self.globals.insert(name.into(), slot);
            self.slots.push(Purpose::Global(name.into()));
        } else {
            self.locals.insert(name.into(), slot);
            self.slots.push(Purpose::Local(name.into()));
            self.slots.push(Purpose::Local(name.into()));
        }
        Operand { area, slot }
    }

    /// A constant has a slot too, so that every operand is read in the same way.
    fn constant(&mut self, value: Value) -> Operand {
        let next = self.slots.len() as u32;
        let slot = *self.constants.entry(value).or_insert(next);
        if slot == next {
            self.slots.push(Purpose::Constant(value));
        }
        Operand { area: Area::Constant, slot }
    }

    /// The handle of a constant string.
    fn literal(&mut self, bytes: &[u8]) -> Cell {
        if let Some(handle) = short_text(bytes) {
            return handle;
        }
        if let Some(&handle) = self.literal_handles.get(bytes) {
            return handle;
        }
        let handle = literal_text(self.literals.len());
        self.literals.push(bytes.into());
        self.literal_handles.insert(bytes.into(), handle);
        handle
    }
}
