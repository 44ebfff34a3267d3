//! What has been seen of a running program, for the compiler to guess by.
//!
//! Where type inference proves nothing about a TAC statement, native code handles the cases that
//! were seen, and *guards* them: on any other it leaves to the interpreter. That case is then
//! noted here, for the next time that the code is compiled.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::tac::statement::{Access, Opcode, Operand, Statement};
use crate::image::Image;
use crate::ir::{Cell, Op, Tag};
use crate::runtime::State;
use crate::runtime::memory::{HEAP_BASE, STACK_BASE};

/// The part of memory that a TAC address lies in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Area {
    Table,
    Stack,
    Heap,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Seen {
    /// The types in which the statement has computed.
    pub tags: Vec<Tag>,
    /// Where its pointers have led.
    pub areas: Vec<Area>,
    /// Guessing is of no use here, as when it warns each time. Native code calls `step` for it.
    pub is_irregular: bool,
    /// The number of the first unit that was compiled knowing all this.
    known_since: usize,
}

#[derive(Debug, Default)]
pub(super) struct Guesses {
    seen: FxHashMap<usize, Seen>,
    /// The loops that are entered with different types at different times.
    mixed_entries: FxHashSet<usize>,
}

impl Guesses {
    pub fn seen_at(&self, pc: usize) -> Seen {
        self.seen.get(&pc).cloned().unwrap_or_default()
    }

    pub fn has_mixed_entry(&self, pc: usize) -> bool {
        self.mixed_entries.contains(&pc)
    }

    pub fn note_mixed_entry(&mut self, pc: usize) {
        self.mixed_entries.insert(pc);
    }

    /// Takes note of the statement that is about to be executed. `next_unit` is the number that
    /// the next unit will have.
    pub fn observe(&mut self, image: &Image, state: &State, next_unit: usize) {
        let Some(unit) = image.tac() else { return };
        if image.code.get(state.pc).is_none_or(|instr| instr.op != Op::Checked) {
            return;
        }
        let statement = &unit.statements[state.pc];
        let seen = self.seen.entry(state.pc).or_default();
        if let Opcode::General(_) = statement.opcode
            && let Some(source) = value_of(state, statement.operands[1])
            && !seen.tags.contains(&source.tag())
        {
            seen.tags.push(source.tag());
            seen.known_since = next_unit;
        }
        for area in areas_of(state, statement) {
            if !seen.areas.contains(&area) {
                seen.areas.push(area);
                seen.known_since = next_unit;
            }
        }
    }

    /// A guard of `unit` has failed where the machine stands.
    pub fn note_wrong_guess(
        &mut self,
        image: &Image,
        state: &State,
        unit: usize,
        next_unit: usize,
    ) {
        self.observe(image, state, next_unit);
        let seen = self.seen.entry(state.pc).or_default();
        // If the unit knew all that there is to see, compiling again would make the same guess.
        if unit >= seen.known_since {
            seen.is_irregular = true;
        }
    }
}

/// Where the pointers of a move lead.
fn areas_of(state: &State, statement: &Statement) -> Vec<Area> {
    let mut areas = Vec::new();
    let Opcode::Move { to, from } = statement.opcode else {
        return areas;
    };
    for (&pointer, access) in statement.operands.iter().zip([to, from]) {
        let index = match access {
            Access::Value | Access::Address => continue,
            Access::Dereference => Some(Cell::ZERO),
            Access::Index => value_of(state, statement.operands[2]),
        };
        let (Some(pointer), Some(index)) = (value_of(state, pointer), index) else {
            continue;
        };
        areas.push(match pointer.low().wrapping_add(index.low()) {
            HEAP_BASE.. => Area::Heap,
            STACK_BASE.. => Area::Stack,
            _ => Area::Table,
        });
    }
    areas
}

fn value_of(state: &State, operand: Operand) -> Option<Cell> {
    match operand {
        Operand::Temporary { slot, .. } => Some(state.registers[state.base + slot?.index()]),
        Operand::Parameter(number) => {
            state.stack.cells.get(state.stack.frame_start + number as usize).copied()
        }
        Operand::Variable(address) => state.cell(address).copied(),
        Operand::Constant(cell) => Some(cell),
        // Most programs use only the registers that point into the stack.
        Operand::Register(_) => Some(Cell::addr(STACK_BASE + state.stack.frame_start as u32)),
    }
}
