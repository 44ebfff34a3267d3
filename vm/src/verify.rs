//! Two checks: that a module is well typed, and that linked code stays within its bounds.
//!
//! The second is what the interpreter's `unsafe` code rests on. It looks only at the finished
//! image, so a mistake in a front end, a pass or the linker cannot get past it.

use crate::image::Image;
use crate::ir::{Arithmetic, Function, GlobalId, Instr, Module, Op, Operand, Type};
use crate::tac::statement::{self, Opcode};

/// Code that breaks the rules of the IR. It means a bug in whatever built the code.
#[derive(Debug, thiserror::Error)]
#[error("invalid IR in `{function}`: {problem}")]
pub struct InvalidIr {
    function: String,
    problem: String,
}

const MAX_CODE_LENGTH: usize = 1 << 25;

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
            }
            Op::Return | Op::Halt => signature.args = self.function.result.into_iter().collect(),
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
/// 5. the code is short enough for a jump's distance to fit 32 bits.
pub(crate) fn bounds(image: &Image, start: usize) -> Result<(), InvalidIr> {
    if image.code.len() > MAX_CODE_LENGTH {
        return Err(invalid("", "there are too many instructions", None));
    }
    (start..image.code.len()).try_for_each(|pc| {
        bounds_at(image, pc)
            .map_err(|problem| invalid(&image.owner(pc).name, problem, Some(&image.code[pc])))
    })
}

fn bounds_at(image: &Image, pc: usize) -> Check {
    let (instr, routine) = (&image.code[pc], image.owner(pc));
    let exists = |operand: Operand| match operand {
        Operand::Reg(reg) => reg.0 < routine.frame_size,
        Operand::Global(global) => global.index() < image.global_cells(),
        Operand::Const(_) => true,
    };
    ensure(routine.window() <= routine.frame_size, "the frame has no room for a link")?;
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
