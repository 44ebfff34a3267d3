//! Arrays.
//!
//! In a loop, most of the work of `a[i]` is the same in every round: finding the array, and its
//! length. Cranelift moves a computation out of a loop only if it has no branch and its loads are
//! marked as safe anywhere. So that part is written without a branch, and one test is left:
//!
//! ```text
//! before the loop:  elements = …; length = …   (0 or less if `a` is no array)
//! in the loop:      unless i < length: leave
//!                   x = load elements[i]
//! ```

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};

use super::Emitter;
use super::cache::Word;
use super::values::{CELL_BYTES, HIGH, machine_type};
use crate::ir::{Instr, Type};
use crate::machine::native::context::{Context, Reason};
use crate::runtime::memory::HEAP_BASE;
use crate::runtime::memory::layout::{ARRAY_HEADER_CELLS, ELEMENTS_PER_CELL};

const ELEMENT_BYTES: i64 = CELL_BYTES as i64 / ELEMENTS_PER_CELL as i64;

/// For a load that may be made earlier, or shared with another of the same address. Its address
/// comes from the heap's, so it cannot move above a call, after which that is loaded anew.
const MOVABLE: MemFlagsData = MemFlagsData::trusted().with_readonly().with_can_move();

struct Element {
    /// It may be used only if the element exists.
    address: Value,
    exists: Value,
}

impl Emitter<'_> {
    pub(super) fn array_length(&mut self, instr: &Instr) {
        let array = self.operand(instr, 0);
        let is_empty = self.exit_at(self.pc, Reason::WrongGuess);
        let header = self.heap_cell(array, 0, is_empty);
        let length = self.heap_half(header, HIGH);
        self.set_result(instr, length);
    }

    pub(super) fn element(&mut self, instr: &Instr) {
        let ty = machine_type(instr.ty);
        if ty.bytes() as i64 != ELEMENT_BYTES {
            self.step_quietly();
            return;
        }
        let element = self.locate_element(instr);
        let is_fixed_row = instr.ty == Type::Array && self.activation().plan.is_invariant(self.pc);
        let value = if is_fixed_row {
            self.fixed_row(element)
        } else {
            self.guard_against_fault(element.exists);
            self.code.ins().load(ty, self.areas.heap, element.address, 0)
        };
        self.set_result(instr, value);
    }

    /// Loads a row so that the load, and with it the row's length, can move out of the loop. Only
    /// `step` replaces a row, and no load moves past a call of that.
    fn fixed_row(&mut self, element: Element) -> Value {
        let address = self.or_zeros(element.exists, element.address);
        let row = self.code.ins().load(I32, MOVABLE, address, 0);
        // Testing the row itself keeps the load from moving any later than here.
        self.leave_unless(row, Reason::WrongGuess);
        row
    }

    pub(super) fn set_element(&mut self, instr: &Instr) {
        // An old reference has to be released.
        if !matches!(instr.ty, Type::Int | Type::Float) {
            self.step_quietly();
            return;
        }
        let element = self.locate_element(instr);
        self.guard_against_fault(element.exists);
        let value = self.operand(instr, 2);
        self.code.ins().store(self.areas.heap, value, element.address, 0);
    }

    fn locate_element(&mut self, instr: &Instr) -> Element {
        let array = self.operand(instr, 0);
        let index = self.operand(instr, 1);
        let distance = self.int(HEAP_BASE.wrapping_neg());
        let start = self.code.ins().iadd(array, distance);
        let start = self.widen(start);
        let heap = self.word(Word::Heap);
        let header = self.cell_address(heap, start);

        // Whatever its header says, an array has no more elements than lie before the heap's end.
        let heap_length = self.word(Word::HeapLength);
        let last_start = self.code.ins().iadd_imm_s(heap_length, -(ARRAY_HEADER_CELLS as i64));
        let cells_left = self.code.ins().isub(last_start, start);
        let most_elements = self.code.ins().imul_imm_s(cells_left, ELEMENTS_PER_CELL as i64);
        let has_header = self.code.ins().icmp(IntCC::SignedLessThan, start, last_start);
        let safe_header = self.or_zeros(has_header, header);
        let length = self.code.ins().load(I32, MOVABLE, safe_header, HIGH);
        let length = self.widen(length);
        let length = self.code.ins().smin(length, most_elements);

        let index = self.widen(index);
        let exists = self.code.ins().icmp(IntCC::SignedLessThan, index, length);
        let offset = self.code.ins().imul_imm_s(index, ELEMENT_BYTES);
        let address = self.code.ins().iadd(header, offset);
        let header_bytes = ARRAY_HEADER_CELLS as i64 * i64::from(CELL_BYTES);
        Element { address: self.code.ins().iadd_imm_s(address, header_bytes), exists }
    }

    /// The address if the condition holds, and otherwise that of a cell which is always zero.
    fn or_zeros(&mut self, condition: Value, address: Value) -> Value {
        let zeros = self.constant(self.job.addresses.context + offset_of!(Context, zero));
        self.code.ins().select(condition, address, zeros)
    }
}
