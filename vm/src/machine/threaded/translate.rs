//! Goes through an image's code and packs each instruction.
//!
//! `select` looks at one instruction alone. What depends on its neighbours is decided here:
//! whether the previous result is at hand, and where a long stretch of code must be broken.

use super::actions::Defer;
use super::choose::choose;
use super::cpu::{Handler, Packed, handler};
use super::select;
use crate::image::Image;
use crate::image::loaded::Next;
use crate::ir::Place;

/// The most instructions in a row that handlers execute without a look at the step budget.
const LONGEST_RUN: usize = 4096;

/// Appends the instructions of `image` that `code` does not have yet.
pub(super) fn append(image: &Image, code: &mut Vec<Packed>) {
    let start = code.len();
    let is_target = find_targets(image, start);
    code.reserve(image.code.len() - start);
    for pc in start..image.code.len() {
        // After a jump, the previous result is that of some other instruction.
        let at_hand = if is_target[pc - start] { None } else { written_before(image, pc) };
        code.push(select::pack(image, pc, at_hand));
    }
    break_long_runs(image, code, start);
}

/// The place that the instruction before `pc` wrote, whose value handlers also pass along.
pub(super) fn written_before(image: &Image, pc: usize) -> Option<Place> {
    if pc == 0 || image.owners[pc - 1] != image.owners[pc] {
        return None;
    }
    image.code[pc - 1].dest
}

/// For each position from `start` on, whether control can arrive there other than from the
/// instruction before it.
fn find_targets(image: &Image, start: usize) -> Vec<bool> {
    let mut is_target = vec![false; image.code.len() - start];
    for pc in start..image.code.len() {
        let exits = image.exits(pc);
        if let Some(target) = exits.jump.or(exits.call)
            && target >= start
            && target != pc + 1
        {
            is_target[target - start] = true;
        }
    }
    is_target
}

/// Leaves an instruction to `step` wherever code could go straight on for too long.
fn break_long_runs(image: &Image, code: &mut [Packed], start: usize) {
    let mut run = 0;
    for (pc, instr) in code.iter_mut().enumerate().skip(start) {
        run += 1;
        if image.exits(pc).next != Next::Directly {
            run = 0;
        } else if run == LONGEST_RUN {
            instr.handler = choose!(=> Defer);
            run = 0;
        }
    }
}
