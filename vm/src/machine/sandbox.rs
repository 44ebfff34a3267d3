//! Runs extra code on the data of a paused machine, as a debugger does for an expression.
//!
//! A sandbox is a second machine, whose image continues the paused one's. It never sees the paused
//! frames: the extra code reads a global in place of each local variable. So whatever that code
//! does, the paused machine changes only if [`Sandbox::commit`] is called.

use std::mem::{swap, take};
use std::sync::Arc;

use super::setup::adopt_globals_and_literals;
use super::{Frame, Limits, Machine, SetupError};
use crate::image::{Image, Mode};
use crate::ir::{Cell, GlobalId, Module, Op, Place, Type};
use crate::runtime::memory::system_has_room_for;
use crate::runtime::{Fault, Host, NOWHERE, Stop};

/// Past this many instructions, a copy of the data costs less than going on in the slowest tier.
const LONGEST_GLANCE: usize = 100_000;

/// A machine for extra code. Use one for all the extra code of a program, since a text that is
/// committed may be a constant of that code.
///
/// Its methods panic if they are given a machine with other code than the one it was made for.
#[derive(Debug)]
pub struct Sandbox {
    machine: Machine,
    program: Arc<Image>,
}

/// Extra code in a [`Sandbox`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Task {
    entry: usize,
    stand_ins: Vec<StandIn>,
}

/// A global of the extra code, and the variable of the paused program that it stands for.
#[derive(Clone, Copy, Debug)]
struct StandIn {
    global: GlobalId,
    variable: Place,
}

impl Task {
    /// The code at this position, which [`Machine::start`] must accept.
    pub fn new(entry: usize) -> Self {
        Self { entry, stand_ins: Vec::new() }
    }

    /// Makes a global of the extra code start with the value of a variable of the same type.
    pub fn add_stand_in(&mut self, global: GlobalId, variable: Place) {
        self.stand_ins.push(StandIn { global, variable });
    }
}

impl Sandbox {
    pub fn new(paused: &Machine) -> Result<Self, SetupError> {
        let machine = Machine::new(paused.image.clone(), paused.state().memory_limit)?;
        Ok(Self { machine, program: paused.image.clone() })
    }

    /// Its code, and its data as the last run left it.
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// See [`Machine::link`].
    pub fn link(&mut self, module: Module) -> Result<(), SetupError> {
        self.machine.link(module, Mode::Debug)
    }

    /// See [`Machine::extend`].
    pub fn extend(&mut self, image: Image) -> Result<(), SetupError> {
        self.machine.extend(image)
    }

    /// Runs a task on a copy of the paused machine's data, with the variables of `frame`.
    pub fn run(
        &mut self,
        task: &Task,
        paused: &Machine,
        frame: Option<Frame>,
        host: &mut dyn Host,
        limits: &Limits,
    ) -> Stop {
        self.assert_made_for(paused);
        self.clear();
        if !system_has_room_for(paused.bytes()) {
            return Stop::Fault(Fault::MemoryRefused);
        }
        let state = &mut self.machine.core.state;
        state.heap = paused.state().heap.clone();
        state.texts = paused.state().texts.clone();
        state.dynamic = paused.state().dynamic.clone();
        self.begin(task, paused, frame);
        for StandIn { global, .. } in &task.stand_ins {
            let ty = self.machine.image.global_types[global.index()];
            let state = &mut self.machine.core.state;
            if ty.is_reference() {
                state.retain(ty, state.globals[global.index()]);
            }
        }
        self.machine.run(host, limits)
    }

    /// The result of a task that only reads, found without a copy of the heap. `None` if the task
    /// turns out to do more, to fault or to take long: then it needs [`Self::run`].
    pub fn glance(
        &mut self,
        task: &Task,
        paused: &mut Machine,
        frame: Option<Frame>,
        host: &mut dyn Host,
    ) -> Option<Cell> {
        self.assert_made_for(paused);
        self.swap_memory(paused);
        self.begin(task, paused, frame);
        let result = self.run_while_reading(host);
        self.swap_memory(paused);
        result
    }

    /// Gives the paused machine the data that a finished [`Self::run`] of the task has left.
    pub fn commit(&mut self, task: &Task, paused: &mut Machine, frame: Option<Frame>) {
        self.assert_made_for(paused);
        let own_globals = paused.state().globals.len();
        let mut globals = self.machine.state().globals.clone();
        self.swap_memory(paused);
        swap(&mut self.machine.core.state.dynamic, &mut paused.core.state.dynamic);
        paused.core.state.globals.copy_from_slice(&globals[..own_globals]);
        paused.next_poll = 0;

        // Each stand-in trades values with its variable, so it holds the reference to give up.
        for StandIn { global, variable } in &task.stand_ins {
            if let Some(cell) = paused.variable_mut(*variable, frame) {
                swap(cell, &mut globals[global.index()]);
            }
        }
        let types = &self.machine.image.global_types;
        for (&ty, &value) in types.iter().zip(&globals).skip(own_globals) {
            paused.core.state.release(ty, value);
        }
        self.clear();
    }

    /// Frees the copy of the data.
    pub fn clear(&mut self) {
        let state = &mut self.machine.core.state;
        state.restart(NOWHERE, 0, 0);
        take(&mut state.heap);
        take(&mut state.texts);
        take(&mut state.dynamic);
    }

    fn assert_made_for(&self, paused: &Machine) {
        assert!(Arc::ptr_eq(&self.program, &paused.image), "the sandbox is for other code");
    }

    fn swap_memory(&mut self, paused: &mut Machine) {
        swap(&mut self.machine.core.state.heap, &mut paused.core.state.heap);
        swap(&mut self.machine.core.state.texts, &mut paused.core.state.texts);
    }

    /// Fills the globals, and stands at the task's first instruction.
    fn begin(&mut self, task: &Task, paused: &Machine, frame: Option<Frame>) {
        let image = &self.machine.image;
        let state = &mut self.machine.core.state;
        state.globals.clear();
        state.globals.extend_from_slice(&paused.state().globals);
        match image.loaded() {
            Some(loaded) => loaded.adopt_data(state),
            None => adopt_globals_and_literals(state, image),
        }
        for StandIn { global, variable } in &task.stand_ins {
            state.globals[global.index()] = paused.variable(*variable, frame).unwrap_or_default();
        }
        self.machine.next_poll = 0;
        self.machine.start(task.entry);
    }

    /// Nothing is allocated or freed meanwhile, so references need no counting.
    fn run_while_reading(&mut self, host: &mut dyn Host) -> Option<Cell> {
        let image = &self.machine.image;
        let state = &mut self.machine.core.state;
        for _ in 0..LONGEST_GLANCE {
            let instr = image.code.get(state.pc)?;
            match instr.op {
                Op::Retain | Op::Release => state.pc += 1,
                Op::TakeTail | Op::TakeList => {
                    let list = state.heap.follow(state.read(instr.args[0]))?;
                    state.write(instr.dest?, list);
                    state.pc += 1;
                }
                op if leaves_memory_alone(op) => match state.step(image, host) {
                    Ok(()) => {}
                    Err(Stop::Finished(result)) => return Some(result),
                    Err(_) => return None,
                },
                _ => return None,
            }
        }
        None
    }
}

/// Whether an operation is sure to touch neither the heap, the texts, the input nor the output.
fn leaves_memory_alone(op: Op) -> bool {
    match op {
        Op::Convert(to) => to != Type::Text,
        Op::Move | Op::Negate | Op::Arithmetic(_) | Op::Compare(_) | Op::Require(..) => true,
        Op::Jump(_) | Op::Branch { .. } | Op::Call(_) | Op::Return | Op::Halt => true,
        Op::Head | Op::Tail | Op::Unbox | Op::Length | Op::Element | Op::FirstByte => true,
        _ => false,
    }
}
