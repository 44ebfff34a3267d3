//! Gives each register of a function a slot of its frame.
//!
//! Variables, and temporaries that cross blocks, get a slot each. Other temporaries share slots
//! with those of the same type, which keeps frames small and deep recursion cheap.

use rustc_hash::FxHashMap;

use crate::image::{LINK_SLOTS, Slot};
use crate::ir::liveness::crosses_blocks;
use crate::ir::{Block, Function, Instr, Op, Operand, Reg, Type};

/// Stands for the first argument of the next call, until the number of slots is known.
const FIRST_ARGUMENT: u32 = 1 << 31;
/// How far before a call an argument may be computed straight into the callee's frame.
const REACH: usize = 16;

/// Renames registers to slots. Returns the slots, and the slot of each variable. In optimised
/// code, a variable that lives within one block is a temporary like any other.
pub(super) fn assign(function: &mut Function, is_optimised: bool) -> (Vec<Slot>, Vec<(Reg, Reg)>) {
    let mut is_fixed = crosses_blocks(function);
    for reg in function.instrs().filter_map(Instr::defined).filter(|_| !is_optimised) {
        is_fixed[reg.index()] |= function.registers[reg.index()].name.is_some();
    }
    let types = function.registers.iter().map(|register| register.ty).collect();
    let mut frame = Frame {
        slots: Vec::new(),
        fixed: 0,
        types,
        assigned: vec![None; is_fixed.len()],
        spare: FxHashMap::default(),
    };

    let (mut variables, mut namesakes) = (Vec::new(), FxHashMap::<Box<str>, u32>::default());
    for (index, register) in
        function.registers.iter_mut().enumerate().filter(|(index, _)| is_fixed[*index])
    {
        let slot = Reg(frame.slots.len() as u32);
        variables.extend(register.name.is_some().then_some((Reg(index as u32), slot)));
        // Listings must tell apart variables that share a name.
        let name = register.name.take().map(|name| {
            let count = namesakes.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
            if *count == 1 { name } else { format!("{name}'{count}").into() }
        });
        frame.slots.push(Slot { ty: Some(register.ty), name });
        frame.assigned[index] = Some(slot);
    }
    frame.fixed = frame.slots.len();
    function.blocks.iter_mut().for_each(|block| frame.rename(block, is_optimised));

    let window = frame.slots.len() as u32 + LINK_SLOTS;
    for instr in function.blocks.iter_mut().flatten() {
        instr.rename(|slot| {
            slot.0.checked_sub(FIRST_ARGUMENT).map_or(slot, |argument| Reg(window + argument))
        });
    }
    (frame.slots, variables)
}

struct Frame {
    slots: Vec<Slot>,
    /// How many slots belong to one register for good.
    fixed: usize,
    types: Vec<Type>,
    assigned: Vec<Option<Reg>>,
    spare: FxHashMap<Type, Vec<Reg>>,
}

impl Frame {
    /// Walks backwards, so a temporary takes a slot at its last use and frees it where it is set.
    fn rename(&mut self, block: &mut Block, places_arguments: bool) {
        for position in (0..block.len()).rev() {
            let (earlier, [instr, ..]) = block.split_at_mut(position) else { continue };
            if let Some(reg) = instr.defined() {
                let slot = self.slot(reg);
                if slot.index() >= self.fixed {
                    self.assigned[reg.index()] = None;
                    self.spare
                        .entry(self.types[reg.index()])
                        .or_default()
                        .extend((slot.0 < FIRST_ARGUMENT).then_some(slot));
                }
                instr.dest = Some(slot.into());
            }
            let is_call = places_arguments && matches!(instr.op, Op::Call(_));
            for (argument, arg) in (FIRST_ARGUMENT..).zip(&mut instr.args) {
                let Operand::Reg(reg) = arg else { continue };
                if is_call
                    && self.assigned[reg.index()].is_none()
                    && is_set_since_last_call(*reg, earlier)
                {
                    self.assigned[reg.index()] = Some(Reg(argument));
                }
                *reg = self.slot(*reg);
            }
        }
    }

    fn slot(&mut self, reg: Reg) -> Reg {
        let ty = self.types[reg.index()];
        *self.assigned[reg.index()].get_or_insert_with(|| {
            self.spare.get_mut(&ty).and_then(Vec::pop).unwrap_or_else(|| {
                self.slots.push(Slot { ty: Some(ty), name: None });
                Reg(self.slots.len() as u32 - 1)
            })
        })
    }
}

/// An earlier call would overwrite the argument slots, unless the value is that call's result.
fn is_set_since_last_call(reg: Reg, earlier: &[Instr]) -> bool {
    let mut recent = earlier.iter().rev().take(REACH);
    recent
        .find(|instr| instr.defined() == Some(reg) || matches!(instr.op, Op::Call(_)))
        .is_some_and(|instr| instr.defined() == Some(reg))
}
