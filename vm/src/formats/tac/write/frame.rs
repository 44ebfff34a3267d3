//! Where TAC keeps the slots of a routine.
//!
//! Slot `n` is the temporary `$n`, or `#n` for a parameter that can stay on the stack. A few
//! scratch temporaries follow. Slots for which no temporaries are left are *spilled* to the heap.

use super::Writer;
use crate::formats::tac::TEMPORARIES;
use crate::image::{Image, Routine};
use crate::ir::Place;

/// The scratch temporaries. The first three are for the operands of an instruction.
const RESULT: usize = 3;
const SPARE: usize = 4;
const SPILL_POINTER: usize = 5;
const SCRATCH_TEMPORARIES: usize = 6;

const FIRST_SPILLED: usize = TEMPORARIES as usize - SCRATCH_TEMPORARIES;
const VARIABLES_PER_COMMENT: usize = 6;

/// How TAC text names a value.
pub(super) enum Home {
    /// An operand that any instruction takes.
    Direct(String),
    /// One that only `mov` takes, such as a cell of the heap.
    Indirect(String),
}

impl Home {
    pub fn text(self) -> String {
        match self {
            Self::Direct(text) | Self::Indirect(text) => text,
        }
    }
}

#[derive(Default)]
pub(super) struct Frame {
    slots: usize,
    /// The slot of a call's first argument.
    window: usize,
    /// For each parameter, whether it can stay on the stack. A stack cell has a fixed type, so
    /// one that is assigned to moves into a temporary.
    is_on_stack: Vec<bool>,
}

impl Frame {
    pub fn of(image: &Image, routine: &Routine) -> Self {
        let mut is_on_stack = vec![true; routine.parameters.len()];
        for instr in &image.code[routine.code.clone()] {
            if let Some(slot) = instr.defined()
                && slot.index() < is_on_stack.len()
            {
                is_on_stack[slot.index()] = false;
            }
        }
        Self { slots: routine.slots.len(), window: routine.window() as usize, is_on_stack }
    }

    pub fn home(&self, slot: usize) -> Home {
        if self.is_on_stack.get(slot) == Some(&true) {
            Home::Direct(format!("#{slot}"))
        } else if slot < FIRST_SPILLED {
            Home::Direct(format!("${slot}"))
        } else {
            Home::Indirect(format!("{}[{}]", self.scratch(SPILL_POINTER), slot - FIRST_SPILLED))
        }
    }

    /// Scratch temporaries follow the routine's own, as TAC 0.11 is slow with high numbers.
    pub fn scratch(&self, number: usize) -> String {
        format!("${}", self.slots.min(FIRST_SPILLED) + number)
    }

    /// The scratch temporary for a result on its way to its destination.
    pub fn result(&self) -> String {
        self.scratch(RESULT)
    }

    /// The scratch temporary for whatever else an instruction needs.
    pub fn spare(&self) -> String {
        self.scratch(SPARE)
    }

    /// Whether the place is an argument of the next call, which TAC passes with `param`.
    pub fn is_argument(&self, place: Place) -> bool {
        matches!(place, Place::Reg(slot) if slot.index() >= self.window)
    }

    fn spilled_slots(&self) -> usize {
        self.slots.saturating_sub(FIRST_SPILLED)
    }
}

impl Writer<'_> {
    pub(super) fn prologue(&mut self, routine: &Routine) {
        self.list_variables(routine);
        let spilled = self.frame.spilled_slots();
        if spilled > 0 {
            emit!(self, "mema {}, {spilled}", self.frame.scratch(SPILL_POINTER));
        }
        for slot in 0..routine.parameters.len() {
            if !self.frame.is_on_stack[slot] {
                emit!(self, "mov {}, #{slot}", self.frame.home(slot).text());
            }
        }
    }

    pub(super) fn epilogue(&mut self) {
        if self.frame.spilled_slots() > 0 {
            emit!(self, "memf {}", self.frame.scratch(SPILL_POINTER));
        }
    }

    /// Says in comments where each variable is.
    fn list_variables(&mut self, routine: &Routine) {
        let mut legend = Vec::new();
        for (index, slot) in routine.slots.iter().enumerate() {
            if let Some(name) = &slot.name {
                legend.push(format!("{name} is {}", self.frame.home(index).text()));
            }
        }
        for line in legend.chunks(VARIABLES_PER_COMMENT) {
            self.comment(&line.join(", "), None);
        }
    }
}
