//! Arrays.
//!
//! In a loop, most of the work of `a[i]` or `m[k][i]` is the same in every round: finding the
//! array, and its length. That part is *hoisted* to before the loop, which leaves one test:
//!
//! ```text
//! before the loop:  elements = …;  length = …      (0 if there is no such array)
//! in the loop:      unless i < length: leave
//!                   x = load elements[i]
//! ```
//!
//! Nothing can fault before the loop, so a fault still comes at its own instruction and round.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Emitter;
use super::cache::Word;
use super::exits::ExitKind;
use super::values::{CELL_BYTES, HIGH, machine_type};
use crate::ir::{Instr, Op, Type};
use crate::machine::native::context::Reason;
use crate::machine::native::plan::{Invariant, Plan};
use crate::runtime::memory::layout::{ARRAY_HEADER_CELLS, ELEMENTS_PER_CELL};

const ELEMENT_BYTES: i64 = CELL_BYTES as i64 / ELEMENTS_PER_CELL as i64;
const HEADER_BYTES: i32 = ARRAY_HEADER_CELLS as i32 * CELL_BYTES;

/// More arrays would only crowd one another out of the registers.
const MOST_HOISTED: usize = 8;

/// What was done before a loop for one of its instructions.
#[derive(Clone, Copy)]
pub(super) enum Hoisted {
    /// Its array was found.
    Array(Found),
    /// Its result, a row, was loaded. It is 0 if there is none.
    Row(Value),
}

/// An array whose elements all lie in the heap.
#[derive(Clone, Copy)]
pub(super) struct Found {
    header: Value,
    length: Value,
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
        if !is_covered(instr) {
            self.step_quietly();
            return;
        }
        if let Some(&Hoisted::Row(row)) = self.activation().hoisted.get(&self.pc) {
            self.leave_unless(row, Reason::Step);
            self.set_result(instr, row);
            return;
        }
        let address = self.element_address(instr);
        let ty = machine_type(instr.ty);
        let value = self.code.ins().load(ty, self.areas.heap, address, HEADER_BYTES);
        self.set_result(instr, value);
    }

    pub(super) fn set_element(&mut self, instr: &Instr) {
        if !is_covered(instr) {
            self.step_quietly();
            return;
        }
        let address = self.element_address(instr);
        let value = self.operand(instr, 2);
        self.code.ins().store(self.areas.heap, value, address, HEADER_BYTES);
    }

    /// The address of an instruction's element, less the size of a header.
    fn element_address(&mut self, instr: &Instr) -> Value {
        let index = self.operand(instr, 1);
        let is_outside = self.exit(self.pc, ExitKind::Fault);
        if let Some(&Hoisted::Array(found)) = self.activation().hoisted.get(&self.pc) {
            return self.index_into(found, index, is_outside);
        }
        let array = self.operand(instr, 0);
        let found = self.find_array(array, is_outside);
        self.index_into(found, index, is_outside)
    }

    fn index_into(&mut self, array: Found, index: Value, otherwise: Block) -> Value {
        let exists = self.code.ins().icmp(IntCC::UnsignedLessThan, index, array.length);
        self.guard(exists, otherwise);
        self.step_over(array.header, index)
    }

    /// The array that a reference names. Its length is not trusted until it is seen to fit the heap.
    fn find_array(&mut self, array: Value, otherwise: Block) -> Found {
        let index = self.heap_index(array, 0);
        let heap = self.word(Word::Heap);
        let header = self.cell_address(heap, index);
        let heap_end = self.word(Word::HeapEnd);
        let has_header = self.code.ins().icmp(IntCC::UnsignedLessThan, header, heap_end);
        self.guard(has_header, otherwise);

        let length = self.code.ins().load(I32, self.areas.heap, header, HIGH);
        let end = self.step_over(header, length);
        let end = self.code.ins().iadd_imm_s(end, i64::from(HEADER_BYTES));
        let fits = self.code.ins().icmp(IntCC::UnsignedLessThanOrEqual, end, heap_end);
        self.guard(fits, otherwise);
        Found { header, length }
    }

    /// The address that lies some elements further on.
    fn step_over(&mut self, address: Value, elements: Value) -> Value {
        let elements = self.widen(elements);
        let bytes = self.code.ins().imul_imm_s(elements, ELEMENT_BYTES);
        self.code.ins().iadd(address, bytes)
    }

    /// Does what it can for the array instructions of the loop that is about to begin at `header`.
    pub(super) fn hoist_arrays(&mut self, plan: &Plan, header: usize) {
        // A call into Rust could move the heap or free a row, and so outdate a hoisted address.
        let Some(positions) = plan.simple_loop_at(header) else { return };
        if self.image.is_loaded() || positions.iter().any(|&pc| self.may_call_out(pc)) {
            return;
        }
        let mut done: Vec<(Invariant, Found)> = Vec::new();
        for pc in positions {
            let is_access = matches!(self.image.code[pc].op, Op::Element | Op::SetElement);
            if !is_access || plan.innermost_header(pc) != Some(header) {
                continue;
            }
            let hoisted = if let Some(row) = plan.invariant_result(self.image, pc) {
                Hoisted::Row(self.invariant_value(&row, Type::Array))
            } else if let Some(array) = plan.invariant_operand(self.image, pc) {
                let known = done.iter().find(|(earlier, _)| *earlier == array);
                let found = match known {
                    Some(&(_, found)) => found,
                    None if done.len() == MOST_HOISTED => continue,
                    None => {
                        let found = self.find_invariant_array(&array);
                        done.push((array, found));
                        found
                    }
                };
                Hoisted::Array(found)
            } else {
                continue;
            };
            self.activations[self.running].hoisted.insert(pc, hoisted);
        }
    }

    /// Whether the code for an instruction may call `step` or a function, and then go on.
    fn may_call_out(&self, pc: usize) -> bool {
        let instr = &self.image.code[pc];
        let is_plain = match instr.op {
            Op::Convert(Type::Text) => false,
            Op::Move | Op::Negate | Op::Convert(_) | Op::Compare(_) | Op::Require(..) => true,
            Op::Jump(_) | Op::Branch { .. } | Op::Length | Op::Retain => true,
            Op::Arithmetic(op) => super::numbers::is_covered(op, instr.ty),
            Op::Element | Op::SetElement => is_covered(instr),
            _ => false,
        };
        !is_plain || self.job.guesses.seen_at(pc).is_irregular
    }

    fn find_invariant_array(&mut self, array: &Invariant) -> Found {
        let array = self.invariant_value(array, Type::Array);
        let is_missing = self.rare_block();
        let done = self.new_block();
        let header = self.code.append_block_param(done, I64);
        let length = self.code.append_block_param(done, I32);
        let found = self.find_array(array, is_missing);
        self.code.ins().jump(done, &[found.header.into(), found.length.into()]);

        self.continue_in(is_missing);
        let nowhere = self.constant(0);
        let no_elements = self.int(0);
        self.code.ins().jump(done, &[nowhere.into(), no_elements.into()]);
        self.continue_in(done);
        Found { header, length }
    }

    fn invariant_value(&mut self, invariant: &Invariant, ty: Type) -> Value {
        match invariant {
            Invariant::Operand(operand) => self.read(*operand, ty),
            Invariant::Arithmetic { op, left, right } => {
                let left = self.invariant_value(left, Type::Int);
                let right = self.invariant_value(right, Type::Int);
                self.computed(*op, left, right)
            }
            Invariant::Row { array, index } => {
                let array = self.invariant_value(array, Type::Array);
                let index = self.invariant_value(index, Type::Int);
                self.row_or_zero(array, index)
            }
        }
    }

    fn row_or_zero(&mut self, array: Value, index: Value) -> Value {
        let is_missing = self.rare_block();
        let done = self.new_block();
        let row = self.code.append_block_param(done, I32);
        let found = self.find_array(array, is_missing);
        let address = self.index_into(found, index, is_missing);
        let loaded = self.code.ins().load(I32, self.areas.heap, address, HEADER_BYTES);
        self.code.ins().jump(done, &[loaded.into()]);

        self.continue_in(is_missing);
        let zero = self.int(0);
        self.code.ins().jump(done, &[zero.into()]);
        self.continue_in(done);
        row
    }
}

/// Native code loads any element of the usual size. It stores only numbers, as an old reference
/// would have to be released.
fn is_covered(instr: &Instr) -> bool {
    let has_usual_size = i64::from(machine_type(instr.ty).bytes()) == ELEMENT_BYTES;
    has_usual_size && (instr.op == Op::Element || !instr.ty.is_reference())
}
