//! Finds the routines of a TAC program, and gives their temporaries slots.
//!
//! Numbering each routine's temporaries afresh keeps frames small, though compilers often number
//! them through the whole file.

use rustc_hash::FxHashMap;

use super::statement::{Operand, Statement};
use super::{TEMPORARIES, Unit};
use crate::formats::loading::{make_one_routine, make_routines};
use crate::image::Image;
use crate::ir::Reg;

/// Divides a whole program into routines.
pub(super) fn divide(image: &mut Image, unit: &mut Unit) {
    if unit.statements.iter().any(Statement::is_computed_jump) {
        make_one_routine(image);
    } else {
        make_routines(image, unit);
    }
    assign_slots(image, unit);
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
    make_one_routine(image);
    if start == 0 {
        for number in 0..TEMPORARIES {
            image.routines[0].add_temporary(number);
        }
    }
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
