//! Gives each register of a function a slot of its frame.
//!
//! Variables, and temporaries that cross blocks, get a *fixed* slot each. Other temporaries share
//! slots with those of the same type, which keeps frames small and deep recursion cheap.
//!
//! Optimised code goes further in two ways. A variable that lives within one block is a temporary
//! like any other, and an argument may be computed straight into the callee's frame.

use rustc_hash::FxHashMap;

use super::Mode;
use crate::image::{LINK_SLOTS, Slot};
use crate::ir::liveness::crosses_blocks;
use crate::ir::{Block, Function, Instr, Operand, Reg, Type};

/// Stands for the first argument of the next call, until the number of slots is known.
const FIRST_ARGUMENT: u32 = 1 << 31;
/// How far before a call an argument may be computed straight into the callee's frame.
const REACH: usize = 16;

/// The frame of a function.
#[derive(Default)]
pub(super) struct Layout {
    pub slots: Vec<Slot>,
    /// Each register that holds a variable, with its slot.
    pub variables: Vec<(Reg, Reg)>,
}

/// Renames the registers in the code to slots.
pub(super) fn assign(function: &mut Function, mode: Mode) -> Layout {
    let mut allocator = Allocator {
        mode,
        layout: Layout::default(),
        fixed: 0,
        types: function.registers.iter().map(|register| register.ty).collect(),
        assigned: vec![None; function.registers.len()],
        spare: FxHashMap::default(),
    };
    allocator.assign_fixed_slots(function);
    for block in &mut function.blocks {
        allocator.rename(block);
    }

    let window = allocator.layout.slots.len() as u32 + LINK_SLOTS;
    for instr in function.blocks.iter_mut().flatten() {
        instr.rename(|slot| match slot.0.checked_sub(FIRST_ARGUMENT) {
            Some(argument) => Reg(window + argument),
            None => slot,
        });
    }
    allocator.layout
}

struct Allocator {
    mode: Mode,
    layout: Layout,
    /// How many slots are fixed. They come first.
    fixed: usize,
    /// For each register, its type.
    types: Vec<Type>,
    /// For each register, the slot that it has at the instruction at hand.
    assigned: Vec<Option<Reg>>,
    /// The shared slots that nothing is using, by type.
    spare: FxHashMap<Type, Vec<Reg>>,
}

impl Allocator {
    fn assign_fixed_slots(&mut self, function: &Function) {
        let mut is_fixed = crosses_blocks(function);
        if self.mode != Mode::Optimised {
            for reg in function.instrs().filter_map(Instr::defined) {
                is_fixed[reg.index()] |= function.registers[reg.index()].name.is_some();
            }
        }

        let mut namesakes: FxHashMap<&str, u32> = FxHashMap::default();
        for (index, register) in function.registers.iter().enumerate() {
            if !is_fixed[index] {
                continue;
            }
            let slot = self.add_slot(register.ty);
            self.assigned[index] = Some(slot);
            let Some(name) = &register.name else { continue };
            // Listings must tell apart variables that share a name: `x`, `x'2`, `x'3`.
            let count = namesakes.entry(name).or_insert(0);
            *count += 1;
            let shown = if *count == 1 { name.clone() } else { format!("{name}'{count}").into() };
            self.layout.slots[slot.index()].name = Some(shown);
            self.layout.variables.push((Reg(index as u32), slot));
        }
        self.fixed = self.layout.slots.len();
    }

    /// Walks backwards, so a temporary takes a slot at its last use and frees it where it is set.
    fn rename(&mut self, block: &mut Block) {
        for position in (0..block.len()).rev() {
            let (earlier, rest) = block.split_at_mut(position);
            let instr = &mut rest[0];
            if let Some(reg) = instr.defined() {
                let slot = self.slot_for(reg);
                self.free(reg, slot);
                instr.dest = Some(slot.into());
            }
            let places_arguments = self.mode == Mode::Optimised && instr.is_call();
            for (index, arg) in instr.args.iter_mut().enumerate() {
                let Operand::Reg(reg) = arg else { continue };
                if places_arguments
                    && self.assigned[reg.index()].is_none()
                    && is_set_since_last_call(*reg, earlier)
                {
                    self.assigned[reg.index()] = Some(Reg(FIRST_ARGUMENT + index as u32));
                }
                *reg = self.slot_for(*reg);
            }
        }
    }

    /// The slot of a register. If it has none, it takes a spare one, or else a new one.
    fn slot_for(&mut self, reg: Reg) -> Reg {
        if let Some(slot) = self.assigned[reg.index()] {
            return slot;
        }
        let ty = self.types[reg.index()];
        let slot = match self.spare.entry(ty).or_default().pop() {
            Some(spare) => spare,
            None => self.add_slot(ty),
        };
        self.assigned[reg.index()] = Some(slot);
        slot
    }

    /// Takes a register's slot back, unless it is a fixed one.
    fn free(&mut self, reg: Reg, slot: Reg) {
        if slot.index() < self.fixed {
            return;
        }
        self.assigned[reg.index()] = None;
        if slot.0 < FIRST_ARGUMENT {
            self.spare.entry(self.types[reg.index()]).or_default().push(slot);
        }
    }

    fn add_slot(&mut self, ty: Type) -> Reg {
        self.layout.slots.push(Slot { ty: Some(ty), name: None });
        Reg(self.layout.slots.len() as u32 - 1)
    }
}

/// An earlier call would overwrite the argument slots, unless the value is that call's result.
fn is_set_since_last_call(reg: Reg, earlier: &[Instr]) -> bool {
    for instr in earlier.iter().rev().take(REACH) {
        if instr.defined() == Some(reg) {
            return true;
        }
        if instr.is_call() {
            return false;
        }
    }
    false
}
