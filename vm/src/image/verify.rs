//! Three checks: that a module is well typed, that linked code stays within its bounds, and that
//! one image continues another.
//!
//! The last two are what the interpreter's `unsafe` code rests on. They look only at finished
//! images, so a mistake in a front end, a pass or the linker cannot get past them.

use crate::formats::tac::Unit;
use crate::formats::tac::statement::{self, Opcode};
use crate::image::Image;
use crate::ir::{Arithmetic, Function, GlobalId, Instr, Module, Op, Operand, Type};

/// Code that breaks the rules of the IR. It means a bug in whatever built the code.
#[derive(Debug, thiserror::Error)]
#[error("invalid IR in `{function}`: {problem}")]
pub struct InvalidIr {
    function: String,
    problem: String,
}

const MAX_CODE_LENGTH: usize = 1 << 25;
/// Two such frames, a caller's and its callee's, can be measured in 32 bits.
const MAX_FRAME_SIZE: u32 = 1 << 30;

type Check = Result<(), &'static str>;

fn ensure(condition: bool, problem: &'static str) -> Check {
    if condition { Ok(()) } else { Err(problem) }
}

fn invalid(function: &str, problem: &str, instr: Option<&Instr>) -> InvalidIr {
    let place = instr.map(|instr| format!(" at {instr:?}")).unwrap_or_default();
    InvalidIr { function: function.to_owned(), problem: format!("{problem}{place}") }
}

pub(crate) fn module(image: &Image, module: &Module) -> Result<(), InvalidIr> {
    if module.first != image.counts() || image.tac.is_some() {
        return Err(invalid("", "the module was made for another image", None));
    }
    for function in &module.functions {
        if function.blocks.is_empty() || function.blocks.iter().any(Vec::is_empty) {
            return Err(invalid(&function.name, "a block is missing or empty", None));
        }
        let types = Types { image, module, function };
        for block in &function.blocks {
            for (index, instr) in block.iter().enumerate() {
                ensure(
                    instr.op.is_terminator() == (index + 1 == block.len()),
                    "misplaced terminator",
                )
                .and_then(|()| types.check(instr))
                .map_err(|problem| invalid(&function.name, problem, Some(instr)))?;
            }
        }
    }
    Ok(())
}

struct Types<'a> {
    image: &'a Image,
    module: &'a Module,
    function: &'a Function,
}

impl Types<'_> {
    fn check(&self, instr: &Instr) -> Check {
        let mut signature = instr.op.signature(instr.ty);
        match instr.op {
            Op::Call(callee) => {
                if let Some(position) = self.module.position(callee) {
                    let callee = self.module.functions.get(position).ok_or("no such function")?;
                    signature.args =
                        callee.registers[..callee.parameters].iter().map(|r| r.ty).collect();
                    signature.result = callee.result;
                } else {
                    let callee = self.image.routine(callee);
                    signature.args = callee.parameters.iter().copied().collect();
                    signature.result = callee.result;
                }
                // Nothing would release a reference that has nowhere to go.
                if instr.dest.is_none() && !signature.result.is_some_and(Type::is_reference) {
                    signature.result = None;
                }
                if let Some(result) = signature.result {
                    ensure(instr.ty == result, "its type is not that of the callee's result")?;
                }
            }
            Op::Return | Op::Halt => {
                signature.args = self.function.result.into_iter().collect();
                if let Some(result) = self.function.result {
                    ensure(instr.ty == result, "its type is not that of the function's result")?;
                }
            }
            Op::Arithmetic(op) => {
                use Arithmetic::{And, Or, Shl, Shr, Xor};
                let on_bits = matches!(op, And | Or | Xor | Shl | Shr);
                ensure(
                    instr.ty.is_integer() || !(on_bits || instr.ty.is_reference()),
                    "not defined for this type",
                )?;
            }
            Op::Retain | Op::Release | Op::TakeTail | Op::TakeList | Op::Checked => {
                return Err("only the linker or the loader may add this");
            }
            _ => {}
        }
        let is_block = |target: usize| (1..self.function.blocks.len()).contains(&target);
        ensure(instr.op.targets().iter().all(|target| is_block(target.index())), "bad target")?;
        ensure(instr.args.len() == signature.args.len(), "wrong number of operands")?;
        ensure(
            instr.args.iter().zip(signature.args).all(|(&arg, ty)| self.fits(arg, ty)),
            "ill-typed operand",
        )?;
        match (instr.dest, signature.result) {
            (Some(dest), Some(ty)) => ensure(self.fits(dest.into(), ty), "ill-typed destination"),
            (None, None) => Ok(()),
            _ => Err("a result and a destination go together"),
        }
    }

    fn fits(&self, operand: Operand, ty: Type) -> bool {
        let actual = match operand {
            Operand::Const(_) => return true,
            Operand::Reg(reg) => {
                self.function.registers.get(reg.index()).map(|register| register.ty)
            }
            Operand::Global(global) => {
                match global.index().checked_sub(self.module.first.globals) {
                    Some(position) => self.module.globals.get(position).map(|global| global.ty),
                    None => Some(self.image.global_types[global.index()]),
                }
            }
        };
        actual == Some(ty)
    }
}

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
