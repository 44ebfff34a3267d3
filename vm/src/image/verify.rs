//! Two checks: that linked code stays within its bounds, and that one image continues another.
//!
//! They are what the interpreter's `unsafe` code rests on. They look only at finished images, so
//! a mistake in a front end, a pass or the linker cannot get past them.

use crate::image::{Image, Routine};
use crate::ir::{Op, Operand};
use crate::passes::verify::{Check, InvalidIr, ensure, invalid};

const MAX_CODE_LENGTH: usize = 1 << 25;
/// Two such frames, a caller's and its callee's, can be measured in 32 bits.
const MAX_FRAME_SIZE: u32 = 1 << 30;

/// Proves, for the code from position `start` on:
///
/// 1. every register lies in its routine's frame, and every global exists;
/// 2. control passes only to instructions of the same routine, except by a call or a return;
/// 3. a call enters a routine at an instruction of that routine;
/// 4. an entry point, which has no caller, does not return;
/// 5. a jump's distance and a frame's size fit 32 bits;
/// 6. the code is all compiled or all loaded, since each has its own way to call and return.
pub(crate) fn bounds(image: &Image, start: usize) -> Result<(), InvalidIr> {
    if image.code.len() > MAX_CODE_LENGTH {
        return Err(invalid("", "there are too many instructions", None));
    }
    shape(image).map_err(|problem| invalid("", problem, None))?;
    for pc in start..image.code.len() {
        if let Err(problem) = bounds_at(image, pc) {
            return Err(invalid(&image.owner(pc).name, problem, Some(&image.code[pc])));
        }
    }
    Ok(())
}

const MIXED: &str = "loaded code is mixed with compiled code";

/// Checks that the tables which are indexed by position belong together.
fn shape(image: &Image) -> Check {
    ensure(image.owners.len() == image.code.len(), "an instruction has no routine")?;
    if let Some(loaded) = image.loaded() {
        ensure(loaded.statement_count() == image.code.len(), MIXED)?;
        ensure(image.global_types.is_empty() && image.literals.is_empty(), MIXED)?;
    }
    Ok(())
}

fn bounds_at(image: &Image, pc: usize) -> Check {
    let instr = &image.code[pc];
    let routine = image.owner(pc);
    ensure(routine.window() <= routine.frame_size, "the frame has no room for a link")?;
    ensure(routine.frame_size <= MAX_FRAME_SIZE, "the frame is too large")?;
    for &operand in &instr.args {
        ensure(operand_exists(image, pc, operand), "no such operand")?;
    }
    if let Some(dest) = instr.dest {
        ensure(operand_exists(image, pc, dest.into()), "no such operand")?;
        ensure(instr.op.can_write(dest), "a call returns into a global")?;
    }
    if instr.op == Op::Checked {
        let loaded = image.loaded().ok_or("no such statement")?;
        return loaded.check_bounds(image, pc);
    }
    control_at(image, pc)
}

/// Checks where control goes from a typed instruction.
fn control_at(image: &Image, pc: usize) -> Check {
    let op = image.code[pc].op;
    for target in op.targets() {
        ensure(share_a_routine(image, pc, target.index()), "jumps out of its routine")?;
    }
    if !op.is_terminator() {
        ensure(share_a_routine(image, pc, pc + 1), "runs out of its routine")?;
    }
    match op {
        Op::Call(_) | Op::Return if image.is_loaded() => Err(MIXED),
        Op::Branch { then, otherwise, .. } => {
            ensure(then.index() == pc + 1 || otherwise.index() == pc + 1, "does not fall through")
        }
        Op::Call(callee) => {
            let routine = image.routines.get(callee.index()).ok_or("no such function")?;
            let owner_of_start = image.owners.get(routine.code.start);
            ensure(owner_of_start == Some(&callee), "calls into another routine")
        }
        Op::Return => ensure(!image.owner(pc).is_entry_point(), "an entry point returns"),
        _ => Ok(()),
    }
}

/// Whether the instruction at `pc` may use `operand`.
pub(crate) fn operand_exists(image: &Image, pc: usize, operand: Operand) -> bool {
    match operand {
        Operand::Reg(reg) => reg.0 < image.owner(pc).frame_size,
        Operand::Global(global) => global.index() < image.global_cells(),
        Operand::Const(_) => true,
    }
}

/// Whether there is an instruction at `target`, in the same routine as the one at `pc`.
pub(crate) fn share_a_routine(image: &Image, pc: usize, target: usize) -> bool {
    image.owners.get(target) == Some(&image.owners[pc])
}

/// Proves that `later` only adds to `earlier`. Then the calls that are in progress in `earlier`
/// have the same frames and the same ways back in `later`, and its data means the same.
pub(crate) fn continuation(earlier: &Image, later: &Image) -> Result<(), InvalidIr> {
    let is_continuation = keeps_code(earlier, later)
        && begins_with(&later.routines, &earlier.routines, have_the_same_frame)
        && later.owners.starts_with(&earlier.owners)
        && later.global_types.starts_with(&earlier.global_types)
        && later.literals.starts_with(&earlier.literals);
    if !is_continuation {
        return Err(invalid("", "the image was not made from the machine's own", None));
    }
    Ok(())
}

fn keeps_code(earlier: &Image, later: &Image) -> bool {
    let Some(loaded) = later.loaded() else {
        return !earlier.is_loaded() && later.code.starts_with(&earlier.code);
    };
    match earlier.loaded() {
        Some(earlier) => loaded.continues(earlier),
        None => earlier.code.is_empty(),
    }
}

fn have_the_same_frame(new: &Routine, old: &Routine) -> bool {
    new.window() == old.window() && new.frame_size == old.frame_size && new.name == old.name
}

/// `starts_with`, for items that `is_same` compares.
pub(crate) fn begins_with<T>(whole: &[T], start: &[T], is_same: fn(&T, &T) -> bool) -> bool {
    whole.len() >= start.len() && whole.iter().zip(start).all(|(new, old)| is_same(new, old))
}
