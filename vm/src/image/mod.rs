//! Linked code: what a machine runs, and what listings show.
//!
//! A module has functions, blocks and registers. An [`Image`] has one flat list of instructions,
//! in which a label is a position and a register is a slot of a frame. It holds either compiled
//! modules, which `link` lays out, or a file of low-level code, which it reaches only through
//! [`LoadedCode`]. It knows no format and no tier.

pub mod graph;
pub(crate) mod link;
pub mod listing;
pub(crate) mod loaded;
pub(crate) mod names;
pub(crate) mod verify;

use std::ops::Range;
use std::sync::Arc;

use crate::ir::{Counts, FunctionId, InlinedCall, Instr, Module, Op, Reg, Span, Type};
use loaded::{Exits, LoadedCode, Next};

pub use link::Mode;
pub use names::{CodeLabel, TableVariable};

/// The slots between a caller's registers and its callee's. They hold the way back.
pub(crate) const LINK_SLOTS: u32 = 2;

/// Verified, flat code with its globals and constants. More can be linked at any time.
#[derive(Clone, Debug, Default)]
pub struct Image {
    /// Labels here are positions, and registers are frame slots. One target of a branch is
    /// always the next instruction.
    pub(crate) code: Vec<Instr>,
    /// For each instruction, the routine in whose frame it runs.
    pub(crate) owners: Vec<FunctionId>,
    pub(crate) routines: Vec<Routine>,
    pub(crate) global_names: Vec<String>,
    pub(crate) global_types: Vec<Type>,
    pub(crate) literals: Vec<Box<[u8]>>,
    pub(crate) inlined: Vec<InlinedCall>,
    /// `None` in compiled code.
    loaded: Option<Arc<dyn LoadedCode>>,
}

/// A linked function.
#[derive(Clone, Debug, Default)]
pub struct Routine {
    /// Empty for an entry point.
    pub name: String,
    /// The positions of its instructions. A call enters at the first.
    pub code: Range<usize>,
    pub(crate) parameters: Vec<Type>,
    pub(crate) result: Option<Type>,
    pub(crate) may_recurse: bool,
    /// One for each of its own slots. The link and the next call's arguments follow them.
    pub(crate) slots: Vec<Slot>,
    /// Its own slots, the link, and room for arguments.
    pub(crate) frame_size: u32,
    /// The slot of each register that holds a variable, sorted by register.
    pub(crate) variables: Vec<(Reg, Reg)>,
}

/// One cell of a frame.
#[derive(Clone, Debug)]
pub(crate) struct Slot {
    /// `None` for a temporary of loaded code, which takes the type of what it holds.
    pub ty: Option<Type>,
    pub name: Option<Box<str>>,
}

impl Routine {
    /// Whether a run starts here. An entry point has no name and no caller.
    pub fn is_entry_point(&self) -> bool {
        self.name.is_empty()
    }

    /// Gives a temporary of loaded code a slot.
    pub(crate) fn add_temporary(&mut self, number: u32) -> Reg {
        self.slots.push(Slot { ty: None, name: Some(format!("${number}").into()) });
        self.frame_size += 1;
        Reg(self.slots.len() as u32 - 1)
    }

    /// The slot of a variable, by the register that it was built with.
    pub(crate) fn slot_of(&self, reg: Reg) -> Option<Reg> {
        let index = self.variables.binary_search_by_key(&reg, |&(reg, _)| reg).ok()?;
        let (_, slot) = self.variables[index];
        Some(slot)
    }

    /// The slot where a callee's frame, and so its first argument, begins.
    pub(crate) fn window(&self) -> u32 {
        self.slots.len() as u32 + LINK_SLOTS
    }
}

impl Image {
    /// An empty module whose ids continue those of this image.
    pub fn new_module(&self) -> Module {
        let mut module = Module::default();
        module.first = self.counts();
        module
    }

    pub fn routines(&self) -> &[Routine] {
        &self.routines
    }

    pub fn routine(&self, id: FunctionId) -> &Routine {
        &self.routines[id.index()]
    }

    /// The routine that the instruction at `pc` belongs to.
    pub fn routine_at(&self, pc: usize) -> FunctionId {
        self.owners[pc]
    }

    /// Whether the instruction at `pc` may change an element of an array, or a text in place.
    pub fn may_change_elements(&self, pc: usize) -> bool {
        let instr = &self.code[pc];
        // What a callee changes is the doing of its own instructions.
        !instr.is_call() && instr.effects().changes_elements
    }

    /// The source of each instruction. Bookkeeping that has none gives `None`.
    pub fn spans(&self) -> impl Iterator<Item = Option<Span>> {
        (0..self.code.len()).map(|pc| self.span(pc))
    }

    /// The source of the instruction at `pc`.
    pub fn span(&self, pc: usize) -> Option<Span> {
        self.code.get(pc)?.site.span
    }

    /// Where control can go from the instruction at `pc`.
    pub(crate) fn exits(&self, pc: usize) -> Exits {
        if let Some(loaded) = self.loaded() {
            return loaded.exits(pc);
        }
        let mut exits = Exits { jump: None, call: None, next: Next::Directly };
        match self.code[pc].op {
            Op::Call(callee) => {
                exits.call = Some(self.routine(callee).code.start);
                exits.next = Next::AfterCall;
            }
            Op::Branch { .. } => exits.jump = listing::far_targets(self, pc).next(),
            Op::Jump(target) => {
                exits.jump = Some(target.index());
                exits.next = Next::Never;
            }
            op if op.is_terminator() => exits.next = Next::Never,
            _ => {}
        }
        exits
    }

    /// How many cells the globals take.
    pub(crate) fn global_cells(&self) -> usize {
        match self.loaded() {
            Some(loaded) => loaded.table().last().map_or(0, TableVariable::end) as usize,
            None => self.global_types.len(),
        }
    }

    /// The routine in whose frame the instruction at `pc` runs.
    pub(crate) fn owner(&self, pc: usize) -> &Routine {
        self.routine(self.owners[pc])
    }

    /// Takes back the modules that were linked since it had these counts and this much code.
    pub(crate) fn truncate(&mut self, counts: Counts, code_length: usize) {
        self.code.truncate(code_length);
        self.owners.truncate(code_length);
        self.routines.truncate(counts.functions);
        self.global_names.truncate(counts.globals);
        self.global_types.truncate(counts.globals);
        self.literals.truncate(counts.literals);
        self.inlined.truncate(counts.inlined);
    }

    pub(crate) fn counts(&self) -> Counts {
        Counts {
            globals: self.global_types.len(),
            functions: self.routines.len(),
            literals: self.literals.len(),
            inlined: self.inlined.len(),
        }
    }
}
