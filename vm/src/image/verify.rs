//! Two checks: that linked code stays within its bounds, and that one image continues another.
//!
//! They are what the interpreter's `unsafe` code rests on. They look only at finished images, so
//! a mistake in a front end, a pass or the linker cannot get past them.

use crate::formats::tac::Unit;
use crate::formats::tac::statement::{self, Opcode};
use crate::image::Image;
use crate::ir::{GlobalId, Op, Operand};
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
/// 6. the code is all compiled or all TAC, since each has its own way to call and return.
pub(crate) fn bounds(image: &Image, start: usize) -> Result<(), InvalidIr> {
    if image.code.len() > MAX_CODE_LENGTH {
        return Err(invalid("", "there are too many instructions", None));
    }
    shape(image).map_err(|problem| invalid("", problem, None))?;
    (start..image.code.len()).try_for_each(|pc| {
        bounds_at(image, pc)
            .map_err(|problem| invalid(&image.owner(pc).name, problem, Some(&image.code[pc])))
    })
}

/// Checks that the tables which are indexed by position belong together.
fn shape(image: &Image) -> Check {
    ensure(image.owners.len() == image.code.len(), "an instruction has no routine")?;
    if let Some(unit) = &image.tac {
        let is_all_tac = unit.statements.len() == image.code.len()
            && image.global_types.is_empty()
            && image.literals.is_empty();
        ensure(is_all_tac, "TAC is mixed with compiled code")?;
    }
    Ok(())
}

fn bounds_at(image: &Image, pc: usize) -> Check {
    let (instr, routine) = (&image.code[pc], image.owner(pc));
    let exists = |operand: Operand| match operand {
        Operand::Reg(reg) => reg.0 < routine.frame_size,
        Operand::Global(global) => global.index() < image.global_cells(),
        Operand::Const(_) => true,
    };
    ensure(routine.window() <= routine.frame_size, "the frame has no room for a link")?;
    ensure(routine.frame_size <= MAX_FRAME_SIZE, "the frame is too large")?;
    ensure(
        instr.args.iter().copied().chain(instr.dest.map(Operand::from)).all(exists),
        "no such operand",
    )?;
    ensure(instr.dest.is_none_or(|dest| instr.op.can_write(dest)), "a call returns into a global")?;

    let stays = |target: usize| image.owners.get(target) == Some(&image.owners[pc]);
    if instr.op == Op::Checked {
        let unit = image
            .tac
            .as_ref()
            .filter(|unit| pc < unit.statements.len())
            .ok_or("no such statement")?;
        let statement = &unit.statements[pc];
        let fits = |operand: &statement::Operand| match *operand {
            statement::Operand::Temporary { slot: Some(slot), .. } => exists(slot.into()),
            statement::Operand::Variable(address) => exists(Operand::Global(GlobalId(address))),
            _ => true,
        };
        ensure(statement.operands.iter().all(fits), "no such operand")?;
        let is_writable =
            |operand: &statement::Operand| !matches!(operand, statement::Operand::Constant(_));
        let has_destination = statement.operands.first().is_some_and(is_writable);
        ensure(has_destination || !statement.opcode.has_destination(), "stores into a constant")?;
        if statement.is_indirect() && statement.opcode != Opcode::Call {
            ensure(image.routines.len() == 1, "a computed jump could leave its routine")?;
        }
        let target = statement.target(unit).filter(|_| statement.opcode != Opcode::Call);
        let next = statement.opcode.falls_through().then_some(pc + 1);
        return ensure(target.into_iter().chain(next).all(stays), "leaves its routine");
    }
    ensure(
        instr.op.targets().iter().all(|target| stays(target.index())),
        "jumps out of its routine",
    )?;
    ensure(instr.op.is_terminator() || stays(pc + 1), "runs out of its routine")?;
    match instr.op {
        Op::Call(_) | Op::Return if image.tac.is_some() => Err("TAC is mixed with compiled code"),
        Op::Branch { then, otherwise, .. } => {
            ensure(then.index() == pc + 1 || otherwise.index() == pc + 1, "does not fall through")
        }
        Op::Call(callee) => {
            let entry = image.routines.get(callee.index()).ok_or("no such function")?.code.start;
            ensure(image.owners.get(entry) == Some(&callee), "calls into another routine")
        }
        Op::Return => ensure(!routine.name.is_empty(), "an entry point returns"),
        _ => Ok(()),
    }
}

/// Proves that `later` only adds to `earlier`. Then the calls that are in progress in `earlier`
/// have the same frames and the same ways back in `later`, and its data means the same.
pub(crate) fn continuation(earlier: &Image, later: &Image) -> Result<(), InvalidIr> {
    if is_continuation(earlier, later) {
        Ok(())
    } else {
        Err(invalid("", "the image was not made from the machine's own", None))
    }
}

fn is_continuation(earlier: &Image, later: &Image) -> bool {
    let keeps_code = match (&earlier.tac, &later.tac) {
        (None, None) => later.code.starts_with(&earlier.code),
        (None, Some(_)) => earlier.code.is_empty(),
        (Some(_), None) => false,
        (Some(earlier), Some(later)) => is_continuation_of_tac(earlier, later),
    };
    let keeps_frames = begins_with(&later.routines, &earlier.routines, |new, old| {
        new.window() == old.window() && new.frame_size == old.frame_size && new.name == old.name
    });
    keeps_code
        && keeps_frames
        && later.owners.starts_with(&earlier.owners)
        && later.global_types.starts_with(&earlier.global_types)
        && later.literals.starts_with(&earlier.literals)
}

/// Statements are compared in place of instructions, which type inference may have replaced.
fn is_continuation_of_tac(earlier: &Unit, later: &Unit) -> bool {
    let keeps_table = begins_with(&later.variables, &earlier.variables, |new, old| {
        new.address == old.address && new.length == old.length && new.tag == old.tag
    });
    keeps_table
        && later.code_base == earlier.code_base
        && later.statements.starts_with(&earlier.statements)
}

fn begins_with<T>(whole: &[T], start: &[T], is_same: impl Fn(&T, &T) -> bool) -> bool {
    whole.len() >= start.len() && whole.iter().zip(start).all(|(new, old)| is_same(new, old))
}
