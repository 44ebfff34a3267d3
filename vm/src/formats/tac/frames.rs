//! Finds the routines of a TAC program, and gives their temporaries slots.
//!
//! Nothing in the text separates functions. Statements share a frame if control can pass from
//! one to the other without a call. Numbering each such group's temporaries afresh keeps frames
//! small, though compilers often number them through the whole file.

use rustc_hash::FxHashMap;

use super::statement::{Operand, Statement};
use super::{TEMPORARIES, Unit};
use crate::groups::Groups;
use crate::image::loaded::LoadedCode;
use crate::image::{Image, LINK_SLOTS, Routine};
use crate::ir::{FunctionId, Reg};

/// Divides a whole program into routines.
pub(super) fn divide(image: &mut Image, unit: &mut Unit) {
    make_routines(image, unit);
    assign_slots(image, unit);
}

/// Gives the image a routine for each group of statements, and each statement its owner.
fn make_routines(image: &mut Image, unit: &Unit) {
    let mut groups = group_statements(unit);
    for pc in 0..unit.statements.len() {
        let first = groups.first_of(pc);
        let owner = if first == pc { add_routine(image, pc) } else { image.owners[first] };
        image.owners.push(owner);
        image.routines[owner.index()].code.end = pc + 1;
    }
}

/// Joins each statement with those that can follow it in the same frame.
fn group_statements(unit: &Unit) -> Groups {
    let count = unit.statements.len();
    // A computed jump can go anywhere.
    let is_all_one = unit.statements.iter().any(Statement::is_computed_jump);
    let mut groups = Groups::new(count);
    for pc in 0..count {
        let exits = unit.exits(pc);
        if (exits.falls_through() || is_all_one) && pc + 1 < count {
            groups.join(pc, pc + 1);
        }
        if let Some(target) = exits.jump {
            groups.join(pc, target);
        }
    }
    groups
}

/// Adds a routine that has no code and no slots yet.
fn add_routine(image: &mut Image, start: usize) -> FunctionId {
    let id = FunctionId(image.routines.len() as u32);
    let routine = Routine { code: start..start, frame_size: LINK_SLOTS, ..Routine::default() };
    image.routines.push(routine);
    id
}

/// Gives each temporary a slot of its routine, where it first appears there.
fn assign_slots(image: &mut Image, unit: &mut Unit) {
    let mut slots_by_routine = vec![FxHashMap::default(); image.routines.len()];
    for (statement, owner) in unit.statements.iter_mut().zip(&image.owners) {
        let routine = &mut image.routines[owner.index()];
        let slots = &mut slots_by_routine[owner.index()];
        for operand in &mut statement.operands {
            if let Operand::Temporary { number, slot } = operand
                && *number < TEMPORARIES
            {
                let assigned =
                    slots.entry(*number).or_insert_with(|| routine.add_temporary(*number));
                *slot = Some(*assigned);
            }
        }
    }
}

/// Adds the statements from `start` on to the one routine of a REPL, which has every temporary.
pub(super) fn extend(image: &mut Image, unit: &mut Unit, start: usize) {
    if image.routines.is_empty() {
        add_routine(image, 0);
        for number in 0..TEMPORARIES {
            image.routines[0].add_temporary(number);
        }
    }
    image.routines[0].code.end = unit.statements.len();
    image.owners.resize(unit.statements.len(), FunctionId(0));
    for statement in &mut unit.statements[start..] {
        for operand in &mut statement.operands {
            if let Operand::Temporary { number, slot } = operand
                && *number < TEMPORARIES
            {
                *slot = Some(Reg(*number));
            }
        }
    }
}
