//! One number for each thing in a whole program that holds a value: each register of each
//! function, each function's result, and each global.

use super::{Instr, Module, Op, Operand};

pub(crate) struct Numbering {
    /// For each function, the number of its result. Its registers follow. Last come the globals.
    starts: Vec<usize>,
    globals: usize,
}

impl Numbering {
    /// The module must be the first of its image.
    pub fn of(module: &Module) -> Self {
        let ends = module.functions.iter().scan(0, |next, function| {
            *next += 1 + function.registers.len();
            Some(*next)
        });
        Self { starts: std::iter::once(0).chain(ends).collect(), globals: module.globals.len() }
    }

    pub fn count(&self) -> usize {
        self.global(self.globals)
    }

    pub fn result(&self, function: usize) -> usize {
        self.starts[function]
    }

    pub fn register(&self, function: usize, index: usize) -> usize {
        self.starts[function] + 1 + index
    }

    pub fn global(&self, index: usize) -> usize {
        self.starts[self.starts.len() - 1] + index
    }

    /// The number of an operand of `function`; none for a constant.
    pub fn holder(&self, function: usize, operand: Operand) -> Option<usize> {
        match operand {
            Operand::Reg(reg) => Some(self.register(function, reg.index())),
            Operand::Global(global) => Some(self.global(global.index())),
            Operand::Const(_) => None,
        }
    }

    /// Calls `flow` for each value that an instruction of `function` passes on unchanged.
    pub fn flows(&self, function: usize, instr: &Instr, mut flow: impl FnMut(usize, usize)) {
        let mut sources = instr.args.iter().map(|&arg| self.holder(function, arg));
        let dest = instr.dest.and_then(|dest| self.holder(function, dest.into()));
        let mut both = |from: Option<usize>, to: Option<usize>| {
            from.zip(to).into_iter().for_each(|(from, to)| flow(from, to))
        };
        match instr.op {
            Op::Move => both(sources.next().flatten(), dest),
            Op::Return | Op::Halt => both(sources.next().flatten(), Some(self.result(function))),
            Op::Call(callee) => {
                sources.enumerate().for_each(|(index, source)| {
                    both(source, Some(self.register(callee.index(), index)))
                });
                both(Some(self.result(callee.index())), dest);
            }
            _ => {}
        }
    }
}
