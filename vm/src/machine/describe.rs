//! Values and heap blocks in words, as the machine sees them, for traces and the debugger.

use super::{Frame, Machine};
use crate::image::listing;
use crate::ir::{Cell, Op, Type};
use crate::runtime::memory::element_type;

/// How many bytes of a text are shown.
const LONGEST_TEXT: usize = 60;
/// How many cells of a block are shown.
const MOST_CELLS: usize = 16;

impl Machine {
    /// What the instruction at `pc` stored, if it stores anything and was the last to be stepped.
    pub fn stored_by(&self, pc: usize) -> Option<String> {
        if let Some(loaded) = self.image.loaded() {
            return loaded.describe_stored(pc, self.state());
        }
        let instr = &self.image.code[pc];
        let ty = match instr.op {
            // The result of a call is stored by its return.
            Op::Call(_) => return None,
            Op::Return if instr.args.is_empty() => return None,
            Op::Return => instr.ty,
            op => op.signature(instr.ty).result?,
        };
        Some(self.describe(Some(ty), self.last_stored()))
    }

    /// A value at the level of the machine: a number, an address or a text. Without a type, the
    /// value's own tag decides.
    pub fn describe(&self, ty: Option<Type>, value: Cell) -> String {
        let Some(ty) = ty else { return value.to_literal() };
        if ty == Type::Text {
            return shortened_text(self.text(value));
        }
        if ty.is_reference() && value != Cell::ZERO {
            return Cell::addr(value.low()).to_literal();
        }
        listing::constant(&self.image, ty, value)
    }

    /// Each slot of a frame, by its name in a listing, with its value.
    pub fn describe_registers(&self, frame: Frame) -> Vec<(String, String)> {
        let slots = &self.image.routine(frame.routine).slots;
        let values = self.state().registers.get(frame.base..).unwrap_or_default();
        let mut registers = Vec::new();
        for (index, (slot, &value)) in slots.iter().zip(values).enumerate() {
            let name = slot.name.as_deref().map_or_else(|| format!("${index}"), str::to_owned);
            registers.push((name, self.describe(slot.ty, value)));
        }
        registers
    }

    /// What a block of [`Self::heap_blocks`] holds.
    pub fn describe_block(&self, address: u32, cells: &[Cell]) -> String {
        if self.image.is_loaded() {
            return self.describe_cells(None, cells.iter().copied());
        }
        // The blocks of compiled code are objects, whose layout is in `runtime::memory`.
        let header = cells[0];
        let next = self.describe(Some(Type::List), Cell::halves(0, header.high()));
        let object = if cells.len() == 1 {
            format!("list object, first cell {next}")
        } else if let Some(ty) = element_type(cells[1]) {
            let elements = self.array(Cell::halves(0, address));
            format!("array {}", self.describe_cells(Some(ty), elements))
        } else {
            format!("list cell {}, next {next}", cells[1].to_literal())
        };
        format!("{object}, references: {}", header.low())
    }

    fn describe_cells(
        &self,
        ty: Option<Type>,
        cells: impl ExactSizeIterator<Item = Cell>,
    ) -> String {
        let count = cells.len();
        let mut shown = Vec::new();
        for cell in cells.take(MOST_CELLS) {
            shown.push(self.describe(ty, cell));
        }
        if count > MOST_CELLS {
            shown.push(format!("… {} more", count - MOST_CELLS));
        }
        format!("[{}]", shown.join(", "))
    }
}

fn shortened_text(bytes: &[u8]) -> String {
    if bytes.len() > LONGEST_TEXT {
        return listing::quoted(&bytes[..LONGEST_TEXT]) + "…";
    }
    listing::quoted(bytes)
}
