//! Looks at a stopped machine without changing it.

use super::Machine;
use super::state::Link;
use crate::formats::tac::Unit;
use crate::formats::tac::statement::Opcode;
use crate::image::listing;
use crate::ir::{Cell, FunctionId, Op, Place, Span, Type};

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
    /// The index of `#0` in TAC's stack.
    pub stack_start: usize,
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

    /// The frames of the calls in progress, innermost first.
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        let frame = |pc: usize, base, stack_start| {
            Some(Frame { pc, routine: *self.image.owners.get(pc)?, stack_start, base })
        };
        std::iter::successors(
            frame(self.state.pc, self.state.base, self.state.tac.frame_start),
            move |callee| {
                let link = self.link_of(*callee)?;
                let stack_start = if self.image.tac.is_some() {
                    self.state.registers[callee.base - 2].0 as usize
                } else {
                    0
                };
                frame(link.return_pc as usize - 1, callee.base - link.window as usize, stack_start)
            },
        )
    }

    fn link_of(&self, frame: Frame) -> Option<Link> {
        Some(Link::from_cell(self.state.registers[frame.base.checked_sub(1)?]))
    }

    /// The calls in progress that have a place in the source, innermost first. Inlined calls
    /// are among them.
    pub fn backtrace(&self) -> impl Iterator<Item = Call<'_>> {
        let image = &*self.image;
        let calls = self.frames().flat_map(move |frame| {
            let sites = std::iter::successors(Some(image.code[frame.pc].site), |site| {
                Some(image.inlined[site.inlined?.index()].site)
            });
            sites.map(move |site| {
                let function = match (&image.tac, site.inlined) {
                    (Some(unit), _) => self.called_label(unit, frame),
                    (None, Some(call)) => &image.routine(image.inlined[call.index()].callee).name,
                    (None, None) => &image.routine(frame.routine).name,
                };
                Call { function, span: site.span.unwrap_or_default(), frame }
            })
        });
        calls.filter(|call| call.span != Span::default())
    }

    /// A TAC function is known by the label that was called.
    fn called_label<'a>(&self, unit: &'a Unit, frame: Frame) -> &'a str {
        let label = match self.link_of(frame) {
            Some(link) => {
                let target = unit.statements[link.return_pc as usize - 1].target(unit);
                unit.labels_at(target.unwrap_or(self.image.routine(frame.routine).code.start))
                    .first()
            }
            None => unit
                .labels
                .iter()
                .find(|label| label.name == "main" && self.image.owners[label.pc] == frame.routine),
        };
        label.map_or("", |label| &label.name)
    }

    /// The value of a global, or of a variable of `frame` by the register that it was built
    /// with. Variables are reliable in [`Mode::Debug`](crate::image::Mode).
    pub fn variable(&self, place: Place, frame: Option<Frame>) -> Option<Cell> {
        match place {
            Place::Global(global) => self.state.globals.get(global.index()).copied(),
            Place::Reg(reg) => {
                let slot = self.image.routine(frame?.routine).slot_of(reg)?;
                self.state.registers.get(frame?.base + slot.index()).copied()
            }
        }
    }

    /// The slots of a frame that have names, with their values and the types of those.
    pub fn slots(&self, frame: Frame) -> impl Iterator<Item = (&str, Option<Type>, Cell)> {
        let slots =
            self.image.routine(frame.routine).slots.iter().zip(&self.state.registers[frame.base..]);
        slots.filter_map(|(slot, &value)| Some((slot.name.as_deref()?, slot.ty, value)))
    }

    /// What the instruction at `pc` stored, if it stores anything and was the last to be stepped.
    pub fn stored_by(&self, pc: usize) -> Option<String> {
        let (instr, value) = (&self.image.code[pc], self.state.last_stored);
        let ty = match (&self.image.tac, instr.op) {
            (Some(unit), _) => {
                let statement = &unit.statements[pc];
                let pushes =
                    matches!(statement.opcode, Opcode::Push | Opcode::Param | Opcode::Return)
                        && !statement.operands.is_empty();
                return (pushes || statement.opcode.has_destination()).then(|| value.to_literal());
            }
            (None, Op::Call(_)) => return None,
            (None, Op::Return) => instr.args.first().map(|_| instr.ty)?,
            (None, op) => op.signature(instr.ty).result?,
        };
        Some(self.describe(Some(ty), value))
    }

    /// The value that [`Self::stored_by`] describes.
    pub fn last_stored(&self) -> Cell {
        self.state.last_stored
    }

    /// A value at the level of the machine: a number, an address or a text.
    pub fn describe(&self, ty: Option<Type>, value: Cell) -> String {
        const LONGEST_TEXT: usize = 60;
        match ty {
            None => value.to_literal(),
            Some(Type::Text) if self.text(value).len() > LONGEST_TEXT => {
                listing::quoted(&self.text(value)[..LONGEST_TEXT]) + "…"
            }
            Some(Type::Text) => listing::quoted(self.text(value)),
            Some(ty) if ty.is_reference() && value != Cell::ZERO => {
                Cell::addr(value.low()).to_literal()
            }
            Some(ty) => listing::constant(&self.image, ty, value),
        }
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
    pub fn array(&self, array: Cell) -> impl ExactSizeIterator<Item = Cell> {
        self.state.heap.elements(array)
    }

    /// The bytes of a text.
    pub fn text(&self, text: Cell) -> &[u8] {
        self.state.texts.get(text)
    }

    /// The live cell at a TAC address.
    pub fn cell(&self, address: u32) -> Option<Cell> {
        self.state.cell(address).copied()
    }

    /// TAC's stack, bottom first.
    pub fn stack(&self) -> &[Cell] {
        &self.state.tac.stack
    }

    /// The address and cells of each live heap block.
    pub fn heap_blocks(&self) -> impl Iterator<Item = (u32, &[Cell])> {
        self.state.heap.blocks()
    }

    /// What a block of [`Self::heap_blocks`] holds.
    pub fn describe_block(&self, address: u32, cells: &[Cell]) -> String {
        const MOST_CELLS: usize = 16;
        let listed = |ty: Option<Type>, cells: &mut dyn ExactSizeIterator<Item = Cell>| {
            let rest =
                cells.len().checked_sub(MOST_CELLS + 1).map(|rest| format!("… {} more", rest + 1));
            let shown: Vec<String> =
                cells.take(MOST_CELLS).map(|cell| self.describe(ty, cell)).chain(rest).collect();
            format!("[{}]", shown.join(", "))
        };
        let next = self.describe(Some(Type::List), Cell::halves(0, cells[0].high()));
        let object = match *cells {
            _ if self.image.tac.is_some() => return listed(None, &mut cells.iter().copied()),
            [_] => format!("list object, first cell {next}"),
            [_, kind, ..] if let Some(ty) = crate::runtime::memory::element_type(kind) => {
                format!("array {}", listed(Some(ty), &mut self.array(Cell::halves(0, address))))
            }
            _ => format!("list cell {}, next {next}", cells[1].to_literal()),
        };
        format!("{object}, references: {}", cells[0].low())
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
