//! The native code of one machine, and how it comes to be.

use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;

use super::Start;
use super::backend::{Backend, MachineCode};
use super::context::Context;
use super::emit::{self, Addresses, Job};
use super::executable::Executable;
use super::guesses::Guesses;
use super::plan::Plan;
use crate::image::Image;
use crate::ir::{Cell, Reg};

/// A unit with a larger native frame is not used.
pub(super) const LARGEST_FRAME_BYTES: usize = 32 << 10;

/// A function or a loop, compiled.
pub(super) struct Unit {
    pub start: Start,
    /// How many instructions were compiled, inlined ones included.
    pub size: usize,
    /// The time that its wrong guesses have cost.
    pub wasted: u64,
    /// The slots that it takes to be zero when it begins, as they are after a call of TAC's.
    pub zeroed: Vec<Reg>,
    /// The positions that it calls.
    pub callees: Vec<usize>,
    code: Executable,
}

impl Unit {
    pub fn address(&self) -> usize {
        self.code.address()
    }
}

/// For each function that native code calls, the address of its code, or 0. A call reads it there,
/// so a function can be compiled, or compiled again, after its callers.
#[derive(Default)]
pub(super) struct CalleeTable(FxHashMap<usize, Box<AtomicUsize>>);

impl CalleeTable {
    /// The address of the entry for the function at `pc`.
    pub fn entry_address(&mut self, pc: usize) -> usize {
        self.0.entry(pc).or_default().as_ptr().expose_provenance()
    }

    fn set(&mut self, pc: usize, code_address: usize) {
        self.0.entry(pc).or_default().store(code_address, Ordering::Relaxed);
    }
}

pub(super) struct Units {
    backend: Backend,
    /// Just one. Native code holds its address, which a vector keeps still.
    context: Vec<Context>,
    saver: Executable,
    pub callees: CalleeTable,
    /// By number. One that was retired leaves a gap.
    units: Vec<Option<Unit>>,
    /// The most native stack that any unit takes for each slot of its frame.
    stack_bytes_per_slot: usize,
}

/// Machine code, before it is given memory to run in.
pub(super) struct Compiled {
    pub code: MachineCode,
    size: usize,
    pub callees: Vec<usize>,
}

impl Units {
    /// `None` where native code cannot be made or run.
    pub fn new() -> Option<Self> {
        let mut backend = Backend::new()?;
        let mut context = vec![Context::new()];
        let saver = backend.compile_saver(context.as_mut_ptr().expose_provenance())?;
        Some(Self {
            backend,
            context,
            saver: Executable::new(&saver.bytes)?,
            callees: CalleeTable::default(),
            units: Vec::new(),
            stack_bytes_per_slot: 1,
        })
    }

    pub fn context(&mut self) -> *mut Context {
        self.context.as_mut_ptr()
    }

    pub fn addresses(&mut self) -> Addresses {
        Addresses { context: self.context().expose_provenance(), saver: self.saver.address() }
    }

    pub fn next_number(&self) -> usize {
        self.units.len()
    }

    pub fn get(&mut self, number: usize) -> &mut Unit {
        self.units[number].as_mut().expect("a retired unit does not run")
    }

    /// By how many slots native calls can nest in this much native stack.
    pub fn slots_that_fit(&self, stack_bytes: usize) -> usize {
        stack_bytes / self.stack_bytes_per_slot
    }

    /// `frame` is the frame that a loop is about to be entered in, if its types are worth guessing.
    pub fn compile(
        &mut self,
        image: &Image,
        start: Start,
        plan: Plan,
        guesses: &Guesses,
        frame: Option<&[Cell]>,
    ) -> Option<Compiled> {
        let job = Job {
            image,
            start,
            number: self.next_number(),
            addresses: self.addresses(),
            guesses,
            frame,
            isa: self.backend.isa(),
            convention: self.backend.unit_convention(),
        };
        let emitted = emit::unit(&job, plan, &mut self.callees)?;
        let code = self.backend.compile(emitted.function)?;
        Some(Compiled { code, size: emitted.size, callees: emitted.callees })
    }

    /// Makes compiled code ready to run, and returns its number.
    pub fn install(
        &mut self,
        image: &Image,
        start: Start,
        compiled: Compiled,
        zeroed: Vec<Reg>,
    ) -> Option<usize> {
        if compiled.code.frame_bytes > LARGEST_FRAME_BYTES {
            return None;
        }
        let code = Executable::new(&compiled.code.bytes)?;
        if let Start::Function(pc) = start {
            self.callees.set(pc, code.address());
            let slots = image.owner(pc).window() as usize;
            let bytes_per_slot = compiled.code.frame_bytes.div_ceil(slots);
            self.stack_bytes_per_slot = self.stack_bytes_per_slot.max(bytes_per_slot);
        }
        let Compiled { size, callees, .. } = compiled;
        self.units.push(Some(Unit { start, size, wasted: 0, zeroed, callees, code }));
        Some(self.units.len() - 1)
    }

    /// Frees a unit. No native code is running, since that never calls this.
    pub fn retire(&mut self, number: usize) {
        if let Start::Function(pc) = self.get(number).start {
            self.callees.set(pc, 0);
        }
        self.units[number] = None;
    }
}
