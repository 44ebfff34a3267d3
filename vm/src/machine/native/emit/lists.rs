//! Lists, boxes and reference counts. Each function here does what the one of the same name in
//! `runtime/memory/objects.rs` does, in the same order, so the heap ends up the same.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Emitter;
use super::cache::Word;
use super::exits::ExitKind;
use super::values::{CELL_BYTES, HIGH, LOW, machine_type};
use crate::ir::{Instr, Op, Type};
use crate::machine::native::context::Reason;
use crate::runtime::memory::HEAP_BASE;
use crate::runtime::memory::layout::{BOX_CELLS, FREE, LIST_CELLS};

/// The halves of an object's header.
const COUNT: i32 = LOW;
const NEXT: i32 = HIGH;

/// A cell that is known to lie in the heap.
#[derive(Clone, Copy)]
pub(super) struct HeapCell {
    /// Its index, in 32 bits.
    pub index: Value,
    pub address: Value,
}

impl Emitter<'_> {
    /// The cell `offset` cells after the one that a reference names. If there is none, as for the
    /// empty list, control goes to `otherwise`.
    pub(super) fn heap_cell(
        &mut self,
        reference: Value,
        offset: u32,
        otherwise: Block,
    ) -> HeapCell {
        let index = self.heap_index(reference, offset);
        let wide_index = self.widen(index);
        let length = self.word(Word::HeapLength);
        let exists = self.code.ins().icmp(IntCC::UnsignedLessThan, wide_index, length);
        self.guard(exists, otherwise);
        let heap = self.word(Word::Heap);
        HeapCell { index, address: self.cell_address(heap, wide_index) }
    }

    /// Like `index_of`, it is out of bounds for any address that is not the heap's.
    pub(super) fn heap_index(&mut self, reference: Value, offset: u32) -> Value {
        let distance = self.int(offset.wrapping_sub(HEAP_BASE));
        self.code.ins().iadd(reference, distance)
    }

    pub(super) fn heap_half(&mut self, cell: HeapCell, half: i32) -> Value {
        self.code.ins().load(I32, self.areas.heap, cell.address, half)
    }

    fn set_heap_half(&mut self, cell: HeapCell, half: i32, value: Value) {
        self.code.ins().store(self.areas.heap, value, cell.address, half);
    }

    pub(super) fn reference_to(&mut self, cell: HeapCell) -> Value {
        let base = self.int(HEAP_BASE);
        self.code.ins().iadd(cell.index, base)
    }

    /// Takes a spare block. If there is none, control goes to `otherwise`.
    pub(super) fn take_spare(&mut self, size: usize, otherwise: Block) -> HeapCell {
        let index = self.word(Word::Spare(size));
        let wide_index = self.widen(index);
        let last = self.code.ins().iadd_imm_s(wide_index, size as i64 - 1);
        let length = self.word(Word::HeapLength);
        let exists = self.code.ins().icmp(IntCC::UnsignedLessThan, last, length);
        self.guard(exists, otherwise);

        let heap = self.word(Word::Heap);
        let block = HeapCell { index, address: self.cell_address(heap, wide_index) };
        let next = self.heap_half(block, LOW);
        self.set_word(Word::Spare(size), next);
        let size = self.constant(size);
        self.add_live_cells(size);
        block
    }

    fn give_spare(&mut self, block: HeapCell, size: usize) {
        let next = self.word(Word::Spare(size));
        let free = self.int(FREE);
        self.store_halves(self.areas.heap, block.address, free, next);
        self.set_word(Word::Spare(size), block.index);
        let change = self.constant(size.wrapping_neg());
        self.add_live_cells(change);
    }

    pub(super) fn add_live_cells(&mut self, change: Value) {
        let live = self.word(Word::LiveCells);
        let live = self.code.ins().iadd(live, change);
        self.set_word(Word::LiveCells, live);
    }

    pub(super) fn cons(&mut self, instr: &Instr) {
        let element = self.operand(instr, 0);
        let rest = self.operand(instr, 1);
        let slow = self.rare_block();
        let cell = self.new_object(LIST_CELLS, rest, slow);
        let second = self.code.ins().iadd_imm_s(cell.address, i64::from(CELL_BYTES));
        self.store_cell(self.areas.heap, second, element);
        let list = self.reference_to(cell);
        self.set_result(instr, list);
        self.otherwise_step_quietly(slow);
    }

    pub(super) fn new_box(&mut self, instr: &Instr) {
        let list = self.operand(instr, 0);
        let slow = self.rare_block();
        let cell = self.new_object(BOX_CELLS, list, slow);
        let boxed = self.reference_to(cell);
        self.set_result(instr, boxed);
        self.otherwise_step_quietly(slow);
    }

    fn new_object(&mut self, size: usize, next: Value, otherwise: Block) -> HeapCell {
        let header = self.take_spare(size, otherwise);
        let one = self.int(1);
        self.store_halves(self.areas.heap, header.address, next, one);
        header
    }

    pub(super) fn head(&mut self, instr: &Instr) {
        let list = self.operand(instr, 0);
        let is_empty = self.exit(self.pc, ExitKind::Fault);
        let cell = self.heap_cell(list, 1, is_empty);
        let element =
            self.code.ins().load(machine_type(instr.ty), self.areas.heap, cell.address, 0);
        self.set_result(instr, element);
    }

    /// The header of a list or a box. An empty list is a fault, and a missing box is left to `step`.
    fn header_of_operand(&mut self, instr: &Instr) -> HeapCell {
        let object = self.operand(instr, 0);
        let otherwise = match instr.op {
            Op::Tail | Op::TakeTail => self.exit(self.pc, ExitKind::Fault),
            _ => self.exit_at(self.pc, Reason::WrongGuess),
        };
        self.heap_cell(object, 0, otherwise)
    }

    pub(super) fn follow(&mut self, instr: &Instr) {
        let header = self.header_of_operand(instr);
        let next = self.heap_half(header, NEXT);
        self.set_result(instr, next);
    }

    pub(super) fn take(&mut self, instr: &Instr) {
        let header = self.header_of_operand(instr);
        let next = self.heap_half(header, NEXT);
        let is_last = self.new_block();
        let done = self.new_block();
        self.release_if_shared(header, is_last);
        self.retain_object(next);
        self.jump(done);

        self.continue_in(is_last);
        self.give_spare(header, if instr.op == Op::TakeList { BOX_CELLS } else { LIST_CELLS });
        self.join(done);
        self.set_result(instr, next);
    }

    pub(super) fn set_box(&mut self, instr: &Instr) {
        let header = self.header_of_operand(instr);
        let list = self.operand(instr, 1);
        let old = self.heap_half(header, NEXT);
        self.set_heap_half(header, NEXT, list);
        self.release_list(old);
    }

    pub(super) fn reverse(&mut self, instr: &Instr) {
        let rest = self.code.declare_var(I32);
        let reversed = self.code.declare_var(I32);
        let list = self.operand(instr, 0);
        let empty = self.int(0);
        self.code.def_var(rest, list);
        self.code.def_var(reversed, empty);
        let again = self.new_block();
        let done = self.new_block();
        self.jump(again);

        self.switch_to(again);
        let list = self.code.use_var(rest);
        let header = self.heap_cell(list, 0, done);
        let next = self.heap_half(header, NEXT);
        let earlier = self.code.use_var(reversed);
        self.set_heap_half(header, NEXT, earlier);
        self.code.def_var(reversed, list);
        self.code.def_var(rest, next);
        self.jump(again);
        self.code.seal_block(again);

        self.continue_in(done);
        let result = self.code.use_var(reversed);
        self.set_result(instr, result);
    }

    pub(super) fn retain(&mut self, instr: &Instr) {
        let object = self.operand(instr, 0);
        self.retain_object(object);
    }

    fn retain_object(&mut self, object: Value) {
        let done = self.new_block();
        let header = self.heap_cell(object, 0, done);
        let count = self.heap_half(header, COUNT);
        let count = self.code.ins().iadd_imm_s(count, 1);
        self.set_heap_half(header, COUNT, count);
        self.join(done);
    }

    pub(super) fn release(&mut self, instr: &Instr) {
        let object = self.operand(instr, 0);
        match instr.ty {
            Type::List => self.release_list(object),
            Type::Box => self.release_box(object),
            Type::Array => self.release_array(object),
            _ => {}
        }
    }

    /// Counts one reference fewer. If it is the last, control goes to `is_last` instead.
    fn release_if_shared(&mut self, header: HeapCell, is_last: Block) {
        let count = self.heap_half(header, COUNT);
        let is_shared = self.code.ins().icmp_imm_s(IntCC::NotEqual, count, 1);
        self.guard(is_shared, is_last);
        let count = self.code.ins().iadd_imm_s(count, -1);
        self.set_heap_half(header, COUNT, count);
    }

    fn release_list(&mut self, list: Value) {
        let again = self.new_block();
        let is_last = self.new_block();
        let done = self.new_block();
        let rest = self.code.append_block_param(again, I32);
        self.code.ins().jump(again, &[list.into()]);

        self.switch_to(again);
        let header = self.heap_cell(rest, 0, done);
        self.release_if_shared(header, is_last);
        self.jump(done);

        self.continue_in(is_last);
        let next = self.heap_half(header, NEXT);
        self.give_spare(header, LIST_CELLS);
        self.code.ins().jump(again, &[next.into()]);
        self.code.seal_block(again);
        self.continue_in(done);
    }

    fn release_box(&mut self, boxed: Value) {
        let is_last = self.new_block();
        let done = self.new_block();
        let header = self.heap_cell(boxed, 0, done);
        self.release_if_shared(header, is_last);
        self.jump(done);

        self.continue_in(is_last);
        let list = self.heap_half(header, NEXT);
        self.give_spare(header, BOX_CELLS);
        self.release_list(list);
        self.join(done);
    }

    fn release_array(&mut self, array: Value) {
        let is_last = self.rare_block();
        let done = self.new_block();
        let header = self.heap_cell(array, 0, done);
        self.release_if_shared(header, is_last);
        self.otherwise_step_quietly(is_last);
        self.join(done);
    }
}
