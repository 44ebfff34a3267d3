//! Looks at a stopped machine without changing it: its calls, its variables and its memory.

use std::iter::successors;

use super::Machine;
use crate::formats::ifjcode;
use crate::image::CodeLabel;
use crate::image::loaded::LoadedCode;
use crate::ir::{Cell, FunctionId, Op, Operand, Place, Reg, Site, Span, Type};

/// A call in progress, as a call trace shows it.
#[derive(Clone, Copy, Debug)]
pub struct Call<'a> {
    pub function: &'a str,
    /// The instruction that it is about to execute, or the call that it waits for.
    pub span: Span,
    pub frame: Frame,
}

/// The storage of a call in progress. It is valid until that call returns.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub pc: usize,
    pub routine: FunctionId,
    /// In loaded code, the index of its first parameter in [`Machine::stack`].
    pub stack_start: usize,
    pub(super) base: usize,
}

impl Machine {
    /// The position of the next instruction.
    pub fn pc(&self) -> usize {
        self.state().pc
    }

    /// How many instructions have been executed.
    pub fn steps(&self) -> u64 {
        self.state().steps
    }

    /// The number of calls in progress.
    pub fn depth(&self) -> usize {
        self.state().depth()
    }

    /// Whether nothing is left to execute.
    pub fn is_at_end(&self) -> bool {
        self.image.code.get(self.pc()).is_none_or(|instr| instr.op == Op::Halt)
    }

    /// The frames of the calls in progress, innermost first.
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        successors(self.running_frame(), |&callee| self.caller_of(callee))
    }

    fn running_frame(&self) -> Option<Frame> {
        let state = self.state();
        let routine = *self.image.owners.get(state.pc)?;
        let stack_start = state.stack.frame_start;
        Some(Frame { pc: state.pc, routine, stack_start, base: state.base })
    }

    fn caller_of(&self, callee: Frame) -> Option<Frame> {
        let link = self.state().link_below(callee.base)?;
        let pc = link.call_pc();
        let routine = *self.image.owners.get(pc)?;
        let stack_start = match self.image.loaded() {
            Some(loaded) => loaded.caller_stack_start(self.state(), callee.base),
            None => 0,
        };
        Some(Frame { pc, routine, stack_start, base: callee.base - link.window as usize })
    }

    /// The calls in progress that have a place in the source, innermost first. Inlined calls
    /// are among them.
    pub fn backtrace(&self) -> impl Iterator<Item = Call<'_>> {
        self.frames().flat_map(|frame| self.calls_in(frame))
    }

    /// The calls that share a frame: those that were inlined, then the one that made it.
    fn calls_in(&self, frame: Frame) -> impl Iterator<Item = Call<'_>> {
        let innermost = self.image.code[frame.pc].site;
        let sites = successors(Some(innermost), |&site| self.site_of_inlined_call(site));
        sites.filter_map(move |site| {
            Some(Call { span: site.span?, function: self.function_at(site, frame), frame })
        })
    }

    /// If the code at `site` was inlined, where the call stood that it replaced.
    fn site_of_inlined_call(&self, site: Site) -> Option<Site> {
        let call = site.inlined?;
        Some(self.image.inlined[call.index()].site)
    }

    fn function_at(&self, site: Site, frame: Frame) -> &str {
        if let Some(loaded) = self.image.loaded() {
            return self.entered_label(loaded, frame).map_or("", |label| &label.name);
        }
        let function = match site.inlined {
            Some(call) => self.image.inlined[call.index()].callee,
            None => frame.routine,
        };
        &self.image.routine(function).name
    }

    /// A function of loaded code is known by the label that was called, or that the run began at.
    fn entered_label<'a>(
        &'a self,
        loaded: &'a dyn LoadedCode,
        frame: Frame,
    ) -> Option<&'a CodeLabel> {
        let image = self.image();
        let Some(link) = self.state().link_below(frame.base) else {
            return image.labels().iter().find(|label| {
                loaded.is_start_label(label) && image.owners[label.pc] == frame.routine
            });
        };
        // The target of a computed call is no longer known, so the routine's start stands in.
        let routine_start = image.routine(frame.routine).code.start;
        loaded.called_label(link.call_pc()).or(image.labels_at(routine_start).first())
    }

    /// The value of a global, or of a variable of `frame` by the register that it was built
    /// with. Variables are reliable in [`Mode::Debug`](crate::image::Mode).
    pub fn variable(&self, place: Place, frame: Option<Frame>) -> Option<Cell> {
        match place {
            Place::Global(global) => self.state().globals.get(global.index()).copied(),
            Place::Reg(reg) => {
                let frame = frame?;
                let slot = self.image.routine(frame.routine).slot_of(reg)?;
                self.state().registers.get(frame.base + slot.index()).copied()
            }
        }
    }

    /// The type of a variable of a routine, by the register that it was built with.
    pub fn variable_type(&self, routine: FunctionId, reg: Reg) -> Option<Type> {
        let routine = self.image.routine(routine);
        routine.slots[routine.slot_of(reg)?.index()].ty
    }

    /// Whether the running call has yet to empty its variables that hold references. Until then
    /// they hold what earlier calls have left.
    pub fn is_in_prologue(&self) -> bool {
        let Some(frame) = self.running_frame() else { return false };
        let start = self.image.routine(frame.routine).code.start;
        let Some(so_far) = self.image.code.get(start..=frame.pc) else { return false };
        so_far.iter().all(|instr| {
            instr.op == Op::Move && instr.ty.is_reference() && instr.args[0] == Operand::ZERO
        })
    }

    /// The slots of a frame that have names, with their values and the types of those.
    pub fn slots(&self, frame: Frame) -> impl Iterator<Item = (&str, Option<Type>, Cell)> {
        let slots = &self.image.routine(frame.routine).slots;
        let values = self.state().registers.get(frame.base..).unwrap_or_default();
        slots.iter().zip(values).filter_map(|(slot, &value)| {
            let name = slot.name.as_deref()?;
            Some((name, slot.ty, value))
        })
    }

    /// The value that [`Self::stored_by`] describes.
    pub fn last_stored(&self) -> Cell {
        self.state().last_stored
    }

    /// The elements of a list.
    pub fn list(&self, list: Cell) -> impl Iterator<Item = Cell> {
        let heap = &self.state().heap;
        let tails = successors(Some(list), |&tail| heap.follow(tail));
        tails.map_while(|tail| heap.head(tail))
    }

    /// A list without its first element.
    pub fn tail(&self, list: Cell) -> Cell {
        self.state().heap.follow(list).unwrap_or_default()
    }

    /// The list in a box.
    pub fn unbox(&self, boxed: Cell) -> Cell {
        self.state().heap.follow(boxed).unwrap_or_default()
    }

    /// The elements of an array.
    pub fn array(&self, array: Cell) -> impl ExactSizeIterator<Item = Cell> {
        self.state().heap.elements(array)
    }

    /// The bytes of a text.
    pub fn text(&self, text: Cell) -> &[u8] {
        self.state().texts.get(text)
    }

    /// The live cell at an address of loaded code.
    pub fn cell(&self, address: u32) -> Option<Cell> {
        self.state().cell(address).copied()
    }

    /// The stack of loaded code, bottom first.
    pub fn stack(&self) -> &[Cell] {
        &self.state().stack.cells
    }

    /// The frames and the data stack, if the code is IFJcode.
    pub fn ifjcode_memory(&self) -> Option<ifjcode::Memory<'_>> {
        Some(self.image.ifjcode()?.memory(self.state()))
    }

    /// The address and cells of each live heap block.
    pub fn heap_blocks(&self) -> impl Iterator<Item = (u32, &[Cell])> {
        self.state().heap.blocks()
    }

    /// The one of [`Self::heap_blocks`] that has a cell at an address of loaded code.
    pub fn heap_block_around(&self, address: u32) -> Option<(u32, &[Cell])> {
        self.state().heap.block_around(address)
    }

    /// The texts that were made at run time and are still in use.
    pub fn heap_texts(&self) -> impl Iterator<Item = &[u8]> {
        self.state().texts.live()
    }

    /// How many heap cells are in use.
    pub fn heap_cells(&self) -> usize {
        self.state().heap.live_cells()
    }
}

impl ifjcode::Value {
    /// The bits of an int, a float or a bool, which are 64 wide.
    pub fn bits(self) -> Cell {
        self.cell
    }
}
