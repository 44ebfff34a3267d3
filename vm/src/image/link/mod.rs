//! Linking: adds a module to an image.
//!
//! The module first goes through the passes. Then each function becomes flat code: [`slots`] turns
//! its registers into the slots of a frame, and [`flatten`] turns its labels into positions and the
//! operands of its calls into moves.

mod flatten;
mod slots;

use crate::image::listing::{Recorder, Watch};
use crate::image::{Image, Routine};
use crate::ir::{Function, FunctionId, GlobalId, Module, Signature, Type};
use crate::passes::ownership::{self, Variables};
use crate::passes::verify::{self, InvalidIr};
use crate::passes::{EarlierCode, optimise, recursion};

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

    fn may_recurse(&self, function: FunctionId) -> bool {
        self.routine(function).may_recurse
    }
}

impl Image {
    /// Verifies a module from [`Image::new_module`] and adds it. On an error nothing changes.
    pub fn link(&mut self, module: Module, mode: Mode) -> Result<(), InvalidIr> {
        self.link_watched(module, mode, None)
    }

    /// [`Self::link`], which tells `watch` of each run of a pass that changes something.
    pub fn link_watched(
        &mut self,
        mut module: Module,
        mode: Mode,
        watch: Option<Watch>,
    ) -> Result<(), InvalidIr> {
        if module.first != self.counts() || self.is_loaded() {
            return Err(verify::invalid("", "the module was made for another image", None));
        }
        verify::module(&module, self)?;
        recursion::mark(&mut module, self);
        if mode == Mode::Optimised && self.code.is_empty() {
            match watch {
                Some(watch) => {
                    let mut recorder = Recorder::new(&mut module, watch);
                    optimise::optimise(&mut module, Some(&mut recorder));
                }
                None => optimise::optimise(&mut module, None),
            }
            if cfg!(debug_assertions) {
                verify::module(&module, self)?;
            }
        }

        for global in std::mem::take(&mut module.globals) {
            self.global_names.push(global.name);
            self.global_types.push(global.ty);
        }
        let variables =
            if mode == Mode::Debug { Variables::LastUntilReturn } else { Variables::EndAtLastUse };
        ownership::count_references(&mut module, &self.global_types, variables);
        self.literals.append(&mut module.literals);
        self.inlined.append(&mut module.inlined);

        // All routines are declared first, since a call needs its callee's parameters.
        for function in &module.functions {
            self.declare_routine(function);
        }
        // One allocation can reuse the memory that the front end has freed; a growing one cannot.
        // Flattening drops some jumps and adds some moves, so the count is only an estimate.
        let instr_count: usize = module.functions.iter().map(Function::instr_count).sum();
        self.code.reserve(instr_count + instr_count / 8);
        for (position, function) in module.functions.into_iter().enumerate() {
            let id = FunctionId((module.first.functions + position) as u32);
            self.link_function(id, function, mode);
        }
        Ok(())
    }

    fn declare_routine(&mut self, function: &Function) {
        self.routines.push(Routine {
            name: function.name().to_owned(),
            parameters: function.signature().args.into_vec(),
            result: function.result,
            may_recurse: function.may_recurse,
            ..Routine::default()
        });
    }

    fn link_function(&mut self, id: FunctionId, mut function: Function, mode: Mode) {
        let layout = slots::assign(&mut function, mode);
        let routine = &mut self.routines[id.index()];
        routine.slots = layout.slots;
        routine.variables = layout.variables;
        let window = routine.window();

        let start = self.code.len();
        let most_arguments = most_arguments(&function);
        flatten::append(function.blocks, window, &self.routines, &mut self.code);
        self.owners.resize(self.code.len(), id);

        let routine = &mut self.routines[id.index()];
        routine.code = start..self.code.len();
        routine.frame_size = window + most_arguments;
    }
}

/// How many arguments the longest call of a function has. Its frame needs room for them.
fn most_arguments(function: &Function) -> u32 {
    let calls = function.instrs().filter(|instr| instr.is_call());
    calls.map(|call| call.args.len() as u32).max().unwrap_or(0)
}
