//! One number for each thing in a whole program that holds a value: each register of each
//! function, each function's result, and each global.
//!
//! These are the *carriers*. A pass that follows values from function to function can then keep
//! what it knows of them in one table.

use smallvec::SmallVec;

use super::{Instr, Module, Op, Operand};

pub(crate) struct Numbering {
    /// For each function, the number of its result. Those of its registers follow.
    starts: Vec<usize>,
    first_global: usize,
    count: usize,
}

impl Numbering {
    /// The module must be the first of its image.
    pub fn of(module: &Module) -> Self {
        let mut starts = Vec::with_capacity(module.functions.len());
        let mut next = 0;
        for function in &module.functions {
            starts.push(next);
            next += 1 + function.registers.len();
        }
        Self { starts, first_global: next, count: next + module.globals.len() }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn result(&self, function: usize) -> usize {
        self.starts[function]
    }

    pub fn register(&self, function: usize, index: usize) -> usize {
        self.starts[function] + 1 + index
    }

    pub fn global(&self, index: usize) -> usize {
        self.first_global + index
    }

    /// The number of an operand of `function`; none for a constant.
    pub fn operand(&self, function: usize, operand: Operand) -> Option<usize> {
        match operand {
            Operand::Reg(reg) => Some(self.register(function, reg.index())),
            Operand::Global(global) => Some(self.global(global.index())),
            Operand::Const(_) => None,
        }
    }

    /// The number of the destination of an instruction of `function`, if it has one.
    pub fn dest(&self, function: usize, instr: &Instr) -> Option<usize> {
        self.operand(function, instr.dest?.into())
    }

    /// The values that an instruction of `function` passes on unchanged.
    pub fn flows(&self, function: usize, instr: &Instr) -> SmallVec<[Flow; 4]> {
        let mut flows = SmallVec::new();
        for (position, &arg) in instr.args.iter().enumerate() {
            let to = match instr.op {
                Op::Move => self.dest(function, instr),
                Op::Return | Op::Halt => Some(self.result(function)),
                Op::Call(callee) => Some(self.register(callee.index(), position)),
                _ => None,
            };
            if let Some(to) = to
                && let Some(from) = self.operand(function, arg)
            {
                flows.push(Flow { from, to });
            }
        }
        if let Op::Call(callee) = instr.op
            && let Some(to) = self.dest(function, instr)
        {
            flows.push(Flow { from: self.result(callee.index()), to });
        }
        flows
    }
}

/// A value passes from one carrier to another. These sort by where they start.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Flow {
    pub from: usize,
    pub to: usize,
}
