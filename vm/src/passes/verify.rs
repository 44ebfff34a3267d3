//! Checks that a module is well formed and well typed, which every other pass relies on.
//!
//! A module may call functions and use globals that were linked before it. All that this check
//! knows of them is what [`EarlierCode`] tells.

use super::EarlierCode;
use crate::ir::{Function, FunctionId, GlobalId, Instr, Module, Op, Operand, Signature, Type};

/// Code that breaks the rules of the IR. It means a bug in whatever built the code.
#[derive(Debug, thiserror::Error)]
#[error("invalid IR in `{function}`: {problem}")]
pub struct InvalidIr {
    function: String,
    problem: String,
}

/// The outcome of one check. An error says what is wrong.
pub(crate) type Check = Result<(), &'static str>;

pub(crate) fn ensure(condition: bool, problem: &'static str) -> Check {
    if condition { Ok(()) } else { Err(problem) }
}

pub(crate) fn invalid(function: &str, problem: &str, instr: Option<&Instr>) -> InvalidIr {
    let problem = match instr {
        Some(instr) => format!("{problem} at {instr:?}"),
        None => problem.to_owned(),
    };
    InvalidIr { function: function.to_owned(), problem }
}

pub(crate) fn module(module: &Module, earlier: &dyn EarlierCode) -> Result<(), InvalidIr> {
    for function in &module.functions {
        Verifier { earlier, module, function }.check_function()?;
    }
    Ok(())
}

struct Verifier<'a> {
    earlier: &'a dyn EarlierCode,
    module: &'a Module,
    function: &'a Function,
}

impl Verifier<'_> {
    fn check_function(&self) -> Result<(), InvalidIr> {
        let name = self.function.name();
        let blocks = &self.function.blocks;
        if blocks.is_empty() || blocks.iter().any(Vec::is_empty) {
            return Err(invalid(name, "a block is missing or empty", None));
        }
        for block in blocks {
            for (index, instr) in block.iter().enumerate() {
                let is_last = index + 1 == block.len();
                if instr.op.is_terminator() != is_last {
                    return Err(invalid(name, "misplaced terminator", Some(instr)));
                }
                if let Err(problem) = self.check_instr(instr) {
                    return Err(invalid(name, problem, Some(instr)));
                }
            }
        }
        Ok(())
    }

    fn check_instr(&self, instr: &Instr) -> Check {
        let signature = self.signature(instr)?;
        for target in instr.op.targets() {
            // Nothing may jump to the first block.
            let allowed = 1..self.function.blocks.len();
            ensure(allowed.contains(&target.index()), "bad target")?;
        }
        ensure(instr.args.len() == signature.args.len(), "wrong number of operands")?;
        for (&arg, ty) in instr.args.iter().zip(signature.args) {
            ensure(self.fits(arg, ty), "ill-typed operand")?;
        }
        match (instr.dest, signature.result) {
            (Some(dest), Some(ty)) => ensure(self.fits(dest.into(), ty), "ill-typed destination"),
            (None, None) => Ok(()),
            _ => Err("a result and a destination go together"),
        }
    }

    /// The types that an instruction must take and give.
    fn signature(&self, instr: &Instr) -> Result<Signature, &'static str> {
        let mut signature = instr.op.signature(instr.ty);
        match instr.op {
            Op::Call(callee) => return self.call_signature(instr, callee),
            Op::Return | Op::Halt => {
                signature.args.clear();
                if let Some(result) = self.function.result {
                    ensure(instr.ty == result, "its type is not that of the function's result")?;
                    signature.args.push(result);
                }
            }
            Op::Arithmetic(op) => {
                let is_float = matches!(instr.ty, Type::Float | Type::Double);
                let is_defined = instr.ty.is_integer() || (is_float && !op.works_on_bits());
                ensure(is_defined, "not defined for this type")?;
            }
            Op::Retain | Op::Release | Op::TakeTail | Op::TakeList | Op::Checked => {
                return Err("only the linker or the loader may add this");
            }
            _ => {}
        }
        Ok(signature)
    }

    fn call_signature(&self, call: &Instr, callee: FunctionId) -> Result<Signature, &'static str> {
        let mut signature = match self.module.position(callee) {
            Some(position) => {
                let function = self.module.functions.get(position).ok_or("no such function")?;
                function.signature()
            }
            None => self.earlier.signature(callee),
        };
        // A call may ignore its result, unless that is a reference, which nothing would release.
        if call.dest.is_none() && !signature.result.is_some_and(Type::is_reference) {
            signature.result = None;
        }
        if let Some(result) = signature.result {
            ensure(call.ty == result, "its type is not that of the callee's result")?;
        }
        Ok(signature)
    }

    /// Whether the operand exists and can have the type.
    fn fits(&self, operand: Operand, ty: Type) -> bool {
        match operand {
            Operand::Const(_) => true,
            Operand::Reg(reg) => {
                self.function.registers.get(reg.index()).is_some_and(|register| register.ty == ty)
            }
            Operand::Global(global) => self.global_type(global) == Some(ty),
        }
    }

    fn global_type(&self, global: GlobalId) -> Option<Type> {
        // The globals of earlier code are numbered before the module's own.
        let first_own = self.module.first.globals;
        if global.index() < first_own {
            return Some(self.earlier.global_type(global));
        }
        let declared = self.module.globals.get(global.index() - first_own)?;
        Some(declared.ty)
    }
}
