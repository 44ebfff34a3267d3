//! Adds reference counting to a module.
//!
//! A register *owns* its reference from the instruction that writes it to the last one that reads
//! it. If that last reader keeps the reference, ownership just moves. An earlier reader that keeps
//! it needs a `retain` first, and a last reader that only looks is followed by a `release`. Nothing
//! can form a cycle, so counting alone frees everything.
//!
//! ```text
//!                              retain a
//! b = cons 1, a         =>     b = cons 1, a
//! x = head a                   x = head a
//!                              release a
//! ```
//!
//! A *holder* keeps its reference until it is overwritten. Globals are holders, and so are
//! variables that a debugger must still be able to show after their last use. Owners and holders
//! are *counted*. A borrowed register is not, because a caller keeps its reference alive.

mod blocks;
mod cancel;
mod holders;
mod instruction;

use rustc_hash::FxHashSet;

use crate::ir::liveness::{Liveness, crosses_blocks};
use crate::ir::{Function, FunctionId, Instr, Module, Op, Operand, Reg, Site, Type};

/// How long a variable keeps its reference.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Variables {
    EndAtLastUse,
    /// For the debugger.
    LastUntilReturn,
}

/// `globals` has the type of each global, those of earlier modules included.
pub(crate) fn count_references(module: &mut Module, globals: &[Type], variables: Variables) {
    let any_global_reference = globals.iter().any(|ty| ty.is_reference());
    if !any_global_reference && !module.functions.iter().any(Function::has_references) {
        return;
    }
    let program = Program::of(module, globals);
    for function in &mut module.functions {
        if any_global_reference || function.has_references() {
            count_in_function(function, &program, variables);
        }
    }
}

fn count_in_function(function: &mut Function, program: &Program, variables: Variables) {
    let mut counter =
        Counter { function, program, holders: FxHashSet::default(), live: FxHashSet::default() };
    if variables == Variables::LastUntilReturn {
        let registers = &counter.function.registers;
        let is_named: Vec<bool> = registers.iter().map(|each| each.name.is_some()).collect();
        counter.add_holders(&is_named);
    }
    let liveness = counter.liveness_of_owners();
    counter.count_in_blocks(&liveness);
    counter.add_prologue(&liveness);
    counter.add_epilogue();
    for block in &mut function.blocks {
        cancel::cancel_pairs(block);
    }
}

/// What counting in one function needs to know of the rest.
struct Program<'a> {
    globals: &'a [Type],
    first_function: usize,
    /// For each function of the module, whether each of its parameters is borrowed.
    borrowed_parameters: Vec<Vec<bool>>,
}

impl<'a> Program<'a> {
    fn of(module: &Module, globals: &'a [Type]) -> Self {
        let mut borrowed_parameters = Vec::new();
        for function in &module.functions {
            let parameters = &function.registers[..function.parameters];
            borrowed_parameters.push(parameters.iter().map(|each| each.borrowed).collect());
        }
        Self { globals, first_function: module.first.functions, borrowed_parameters }
    }

    /// Whether a function only borrows its argument at `position`.
    fn borrows(&self, callee: FunctionId, position: usize) -> bool {
        match callee.index().checked_sub(self.first_function) {
            Some(index) => self.borrowed_parameters[index][position],
            // Only an optimised module borrows, and nothing is linked after one.
            None => false,
        }
    }
}

/// Adds the counting to one function.
struct Counter<'a> {
    function: &'a mut Function,
    program: &'a Program<'a>,
    holders: FxHashSet<Reg>,
    /// The owners that are read after the instruction at hand.
    live: FxHashSet<Reg>,
}

impl Counter<'_> {
    /// Makes holders of the counted registers among those that are chosen.
    fn add_holders(&mut self, is_chosen: &[bool]) {
        for (index, &is_chosen) in is_chosen.iter().enumerate() {
            let reg = Reg(index as u32);
            if is_chosen && self.is_counted(reg) {
                self.holders.insert(reg);
            }
        }
    }

    fn liveness_of_owners(&mut self) -> Liveness {
        if let Some(liveness) = Liveness::of(self.function, |reg| self.is_owner(reg)) {
            return liveness;
        }
        // The function is too big to analyse, but holders need no analysis.
        self.add_holders(&crosses_blocks(self.function));
        Liveness::of(self.function, |reg| self.is_owner(reg)).expect("no owner crosses blocks")
    }

    fn retain(&self, reference: impl Into<Operand>, site: Site) -> Instr {
        let reference = reference.into();
        Instr::new(Op::Retain, self.type_of(reference), None, &[reference], site)
    }

    fn release(&self, reg: Reg, site: Site) -> Instr {
        Instr::new(Op::Release, self.type_of(reg), None, &[reg.into()], site)
    }

    fn type_of(&self, operand: impl Into<Operand>) -> Type {
        match operand.into() {
            Operand::Reg(reg) => self.function.registers[reg.index()].ty,
            Operand::Global(global) => self.program.globals[global.index()],
            // Constant references are not counted, so they pass for plain ints.
            Operand::Const(_) => Type::Int,
        }
    }

    fn is_counted(&self, operand: impl Into<Operand>) -> bool {
        let operand = operand.into();
        if let Operand::Reg(reg) = operand
            && self.function.registers[reg.index()].borrowed
        {
            return false;
        }
        self.type_of(operand).is_reference()
    }

    fn is_owner(&self, reg: Reg) -> bool {
        self.is_counted(reg) && !self.holders.contains(&reg)
    }
}
