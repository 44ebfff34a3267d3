//! Looks at a stopped machine without changing it.

use super::Machine;
use super::state::Link;
use crate::ir::{Op, Operand, Place};
use crate::tac::Unit;
use crate::{Cell, Span};

/// A call in progress.
#[derive(Clone, Copy, Debug)]
pub struct Frame<'a> {
    pub function: &'a str,
    /// The instruction that it is about to execute, or the call that it waits for.
    pub pc: usize,
    pub span: Span,
    base: usize,
}

impl Machine {
    /// The position of the next instruction.
    pub fn pc(&self) -> usize {
        self.state.pc
    }

    /// How many instructions have been executed.
    pub fn steps(&self) -> u64 {
        self.state.steps
    }

    /// The number of calls in progress.
    pub fn depth(&self) -> usize {
        self.state.depth()
    }

    /// Whether nothing is left to execute.
    pub fn is_at_end(&self) -> bool {
        self.image.code.get(self.state.pc).is_none_or(|instr| instr.op == Op::Halt)
    }

    /// The calls in progress, innermost first. Inlined calls are among them.
    pub fn backtrace(&self) -> impl Iterator<Item = Frame<'_>> {
        let innermost =
            (self.state.pc < self.image.code.len()).then_some((self.state.pc, self.state.base));
        let frames = std::iter::successors(innermost, |&(_, base)| self.caller(base));
        frames
            .flat_map(|(pc, base)| self.frames_at(pc, base))
            .filter(|frame| frame.span != Span::default())
    }

    /// The position of the call that made the frame at `base`, and the base of its own frame.
    fn caller(&self, base: usize) -> Option<(usize, usize)> {
        let link = Link::from_cell(self.state.registers[base.checked_sub(1)?]);
        Some((link.return_pc as usize - 1, base - link.window as usize))
    }

    fn frames_at(&self, pc: usize, base: usize) -> impl Iterator<Item = Frame<'_>> {
        let image = &self.image;
        let sites = std::iter::successors(Some(image.code[pc].site), |site| {
            Some(image.inlined[site.inlined?.index()].site)
        });
        sites.map(move |site| {
            let function = match (&image.tac, site.inlined) {
                (Some(unit), _) => self.called_label(unit, pc, base),
                (None, Some(call)) => &image.routine(image.inlined[call.index()].callee).name,
                (None, None) => &image.owner(pc).name,
            };
            Frame { function, pc, span: site.span, base }
        })
    }

    /// A TAC function is known by the label that was called.
    fn called_label<'a>(&self, unit: &'a Unit, pc: usize, base: usize) -> &'a str {
        let label = match self.caller(base) {
            Some((call, _)) => unit
                .labels_at(
                    unit.statements[call].target(unit).unwrap_or(self.image.owner(pc).code.start),
                )
                .first(),
            None => unit.labels.iter().find(|label| {
                label.name == "main" && self.image.owners[label.pc] == self.image.owners[pc]
            }),
        };
        label.map_or("", |label| &label.name)
    }

    /// The value of a global, or of a variable of the function that `frame` runs. The register
    /// is the one that the function was built with. Reliable in [`Mode::Debug`](crate::Mode).
    pub fn variable(&self, place: Place, frame: Option<&Frame>) -> Option<Cell> {
        let Place::Reg(reg) = place else { return Some(self.state.read(Operand::from(place))) };
        let frame = frame?;
        Some(self.state.registers[frame.base + self.image.owner(frame.pc).slot_of(reg)?.index()])
    }

    /// The elements of a list.
    pub fn list(&self, list: Cell) -> impl Iterator<Item = Cell> {
        let heap = &self.state.heap;
        std::iter::successors(Some(list), |&cell| heap.follow(cell))
            .map_while(|cell| heap.head(cell))
    }

    /// The list in a box.
    pub fn unbox(&self, boxed: Cell) -> Cell {
        self.state.heap.follow(boxed).unwrap_or_default()
    }

    /// The elements of an array.
    pub fn array(&self, array: Cell) -> &[Cell] {
        self.state.heap.elements(array)
    }

    /// The bytes of a text.
    pub fn text(&self, text: Cell) -> &[u8] {
        self.state.texts.get(text)
    }

    /// The address and cells of each live heap block.
    pub fn heap_blocks(&self) -> impl Iterator<Item = (u32, &[Cell])> {
        self.state.heap.blocks()
    }

    /// The texts that were made at run time and are still in use.
    pub fn heap_texts(&self) -> impl Iterator<Item = &[u8]> {
        self.state.texts.live()
    }

    /// How many heap cells are in use.
    pub fn heap_cells(&self) -> usize {
        self.state.heap.live_cells()
    }
}
