//! Finds the routines of a TAC program, and gives their temporaries slots.
//!
//! Nothing in the text separates functions. Statements share a frame if control can pass from
//! one to the other without a call. Numbering each such group's temporaries afresh keeps frames
//! small, though compilers often number them through the whole file.

use rustc_hash::FxHashMap;

use super::statement::{Opcode, Operand};
use super::{TEMPORARIES, Unit};
use crate::groups::Groups;
use crate::image::{Image, LINK_SLOTS, Routine};
use crate::ir::{FunctionId, Reg};

/// Divides a whole program into routines.
pub(super) fn divide(image: &mut Image, unit: &mut Unit) {
    let mut groups = Groups::new(unit.statements.len());
    // A computed jump can go anywhere.
    let is_all_one =
        unit.statements.iter().any(|each| each.is_indirect() && each.opcode != Opcode::Call);
    for (pc, statement) in unit.statements.iter().enumerate() {
        let next = (statement.opcode.falls_through() || is_all_one).then_some(pc + 1);
        let target = statement.target(unit).filter(|_| statement.opcode != Opcode::Call);
        for successor in
            next.into_iter().chain(target).filter(|&successor| successor < unit.statements.len())
        {
            groups.join(pc, successor);
        }
    }

    let mut slots = FxHashMap::default();
    for (pc, statement) in unit.statements.iter_mut().enumerate() {
        let first = groups.first_of(pc);
        if first == pc {
            image.routines.push(Routine {
                code: pc..pc,
                frame_size: LINK_SLOTS,
                ..Routine::default()
            });
        }
        let owner =
            image.owners.get(first).copied().unwrap_or(FunctionId(image.routines.len() as u32 - 1));
        image.owners.push(owner);
        let routine = &mut image.routines[owner.index()];
        routine.code.end = pc + 1;
        for operand in &mut statement.operands {
            if let Operand::Temporary { number: number @ ..TEMPORARIES, slot } = operand {
                *slot = Some(
                    *slots
                        .entry((owner, *number))
                        .or_insert_with(|| routine.add_temporary(*number)),
                );
            }
        }
    }
}

/// Adds the statements from `start` on to the one routine of a REPL, which has every temporary.
pub(super) fn extend(image: &mut Image, unit: &mut Unit, start: usize) {
    if image.routines.is_empty() {
        let mut routine = Routine { frame_size: LINK_SLOTS, ..Routine::default() };
        (0..TEMPORARIES).for_each(|number| _ = routine.add_temporary(number));
        image.routines.push(routine);
    }
    image.routines[0].code.end = unit.statements.len();
    image.owners.resize(unit.statements.len(), FunctionId(0));
    for operand in unit.statements[start..].iter_mut().flat_map(|statement| &mut statement.operands)
    {
        if let Operand::Temporary { number: number @ ..TEMPORARIES, slot } = operand {
            *slot = Some(Reg(*number));
        }
    }
}
