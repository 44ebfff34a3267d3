//! Turns a module into flat code: registers become frame slots, labels become positions, and
//! the operands of a call become `param` moves into the callee's frame.

mod slots;

use crate::image::{Image, Routine};
use crate::ir::{Function, FunctionId, GlobalId, Instr, Label, Module, Op, Reg, Signature, Type};
use crate::passes::verify::{self, EarlierCode, InvalidIr};
use crate::passes::{optimise, ownership};

/// How to prepare a module for running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Optimised. The module must be a whole program: the first of its image, and the last.
    Optimised,
    /// As it was written.
    Plain,
    /// As it was written, and every variable keeps its value to the end of its function.
    Debug,
}

impl EarlierCode for Image {
    fn signature(&self, function: FunctionId) -> Signature {
        let routine = self.routine(function);
        Signature { args: routine.parameters.as_slice().into(), result: routine.result }
    }

    fn global_type(&self, global: GlobalId) -> Type {
        self.global_types[global.index()]
    }
}

impl Image {
    /// Verifies a module from [`Image::new_module`] and adds it. On an error nothing changes.
    pub fn link(&mut self, mut module: Module, mode: Mode) -> Result<(), InvalidIr> {
        if module.first != self.counts() || self.is_loaded() {
            return Err(verify::invalid("", "the module was made for another image", None));
        }
        verify::module(&module, self)?;
        mark_recursion(self, &mut module);
        if mode == Mode::Optimised && self.code.is_empty() {
            optimise::optimise(&mut module);
            if cfg!(debug_assertions) {
                verify::module(&module, self)?;
            }
        }

        for global in std::mem::take(&mut module.globals) {
            self.global_names.push(global.name);
            self.global_types.push(global.ty);
        }
        ownership::count_references(&mut module, &self.global_types, mode == Mode::Debug);
        self.literals.append(&mut module.literals);
        self.inlined.append(&mut module.inlined);
        self.routines.extend(module.functions.iter().map(|function| Routine {
            name: function.name().to_owned(),
            parameters: function.registers[..function.parameters].iter().map(|r| r.ty).collect(),
            result: function.result,
            may_recurse: function.may_recurse,
            ..Routine::default()
        }));
        for (position, function) in module.functions.into_iter().enumerate() {
            self.link_function(
                FunctionId((module.first.functions + position) as u32),
                function,
                mode,
            );
        }
        Ok(())
    }

    fn link_function(&mut self, id: FunctionId, mut function: Function, mode: Mode) {
        let (slots, variables) = slots::assign(&mut function, mode == Mode::Optimised);
        let routine = &mut self.routines[id.index()];
        (routine.slots, routine.variables) = (slots, variables);
        let window = routine.window();

        let start = self.code.len();
        let mut positions = Vec::with_capacity(function.blocks.len());
        let mut most_arguments = 0;
        // A branch falls into the next instruction, which has no label yet.
        const NEXT_INSTRUCTION: Label = Label(u32::MAX);
        for (index, block) in function.blocks.into_iter().enumerate() {
            positions.push(Label(self.code.len() as u32));
            let next = Label(index as u32 + 1);
            for mut instr in block {
                let site = instr.site;
                let mut far_target = None;
                match &mut instr.op {
                    Op::Jump(target) if *target == next => continue,
                    Op::Branch { then, otherwise, .. } if *then != next && *otherwise != next => {
                        far_target = Some(std::mem::replace(otherwise, NEXT_INSTRUCTION));
                    }
                    Op::Call(callee) => {
                        let types = &self.routines[callee.index()].parameters;
                        most_arguments = most_arguments.max(types.len() as u32);
                        for ((slot, &ty), arg) in (window..).zip(types).zip(instr.args.drain(..)) {
                            self.code.extend(
                                (arg != Reg(slot).into())
                                    .then(|| Instr::copy(ty, Reg(slot), arg, site)),
                            );
                        }
                    }
                    _ => {}
                }
                self.code.push(instr);
                self.code.extend(far_target.map(|target| Instr::jump(target, site)));
            }
        }
        for (pc, instr) in self.code.iter_mut().enumerate().skip(start) {
            instr.op.retarget(|label| match label {
                NEXT_INSTRUCTION => Label(pc as u32 + 1),
                _ => positions[label.index()],
            });
        }

        self.owners.resize(self.code.len(), id);
        let routine = &mut self.routines[id.index()];
        routine.code = start..self.code.len();
        routine.frame_size = window + most_arguments;
    }
}

/// Marks the functions whose calls can lead to recursion, by peeling off those that cannot.
///
/// Only their calls count against the depth limit. The others nest to a fixed depth, and
/// inlining them must not move the point where the limit is reached.
fn mark_recursion(image: &Image, module: &mut Module) {
    let mut callers = vec![Vec::new(); module.functions.len()];
    let mut open_calls = vec![0_usize; module.functions.len()];
    for (caller, function) in module.functions.iter().enumerate() {
        for instr in function.instrs() {
            let Op::Call(callee) = instr.op else { continue };
            match module.position(callee) {
                Some(callee) => callers[callee].push(caller),
                None if !image.routine(callee).may_recurse => continue,
                None => {}
            }
            open_calls[caller] += 1;
        }
    }
    let mut settled: Vec<usize> =
        (0..open_calls.len()).filter(|&index| open_calls[index] == 0).collect();
    while let Some(callee) = settled.pop() {
        for &caller in &callers[callee] {
            open_calls[caller] -= 1;
            if open_calls[caller] == 0 {
                settled.push(caller);
            }
        }
    }
    for (function, open) in module.functions.iter_mut().zip(open_calls) {
        function.may_recurse = open > 0;
    }
}
