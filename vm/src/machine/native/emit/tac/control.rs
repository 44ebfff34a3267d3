//! TAC's jumps, calls and returns, and its stack.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::operands::{DESTINATION, Tagged};
use crate::formats::tac::statement::{Opcode, Operand};
use crate::ir::{Relation, Tag, Type};
use crate::machine::native::context::Reason;
use crate::machine::native::emit::Emitter;
use crate::machine::native::emit::cache::Word;
use crate::machine::native::emit::values::{HIGH, LOW};

/// The position of a branch's condition, and of a call's count.
const AFTER_TARGET: usize = 1;

impl Emitter<'_> {
    fn target(&self) -> usize {
        self.this_statement().target(self.unit()).expect("the statement is covered")
    }

    /// A jump, a branch, a return or the end.
    pub(super) fn pass_control(&mut self) {
        match self.this_statement().opcode {
            Opcode::Jump => self.jump_to(self.target()),
            Opcode::Branch { when } => {
                let is_true = self.significant_bits(AFTER_TARGET);
                if when {
                    self.branch(is_true, self.target(), self.pc + 1);
                } else {
                    self.branch(is_true, self.pc + 1, self.target());
                }
            }
            Opcode::Return if self.can_return() => self.return_from_label(),
            _ => self.leave_now(Reason::Step),
        }
    }

    /// Zero just if the operand is false. A float is false even with its sign bit set.
    fn significant_bits(&mut self, position: usize) -> Value {
        let tag = self.tag_of(position);
        let bits = self.bits_of(position, Type::Int);
        if self.known_tag(tag).is_some_and(|known| known != Tag::Float) {
            return bits;
        }
        let is_float = self.related(Relation::Eq, tag, self.tag_constant(Tag::Float));
        let without_sign = self.code.ins().ishl_imm_s(bits, 1);
        self.code.ins().select(is_float, without_sign, bits)
    }

    pub(super) fn call_label(&mut self) {
        let count = self.bits_of(AFTER_TARGET, Type::Int);
        let count = self.widen(count);
        let height = self.code.use_var(self.stack_height);
        let has_arguments = self.code.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, height, count);
        self.leave_unless(has_arguments, Reason::Step);
        let frame = self.code.ins().isub(height, count);
        let height = self.call_function(self.target(), &[height, frame]);
        self.code.def_var(self.stack_height, height);
    }

    fn return_from_label(&mut self) {
        let height = self.code.use_var(self.stack_height);
        // The function may have popped more than its parameters.
        let frame = self.activation().stack_frame;
        let is_balanced = self.code.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, height, frame);
        self.leave_unless(is_balanced, Reason::Step);
        let mut height = frame;
        if !self.this_statement().operands.is_empty() {
            let result = self.tagged(0);
            height = self.push_onto(height, result);
        }
        self.give_back(height);
    }

    pub(super) fn push(&mut self) {
        let value = self.tagged(0);
        let height = self.code.use_var(self.stack_height);
        let height = self.push_onto(height, value);
        self.code.def_var(self.stack_height, height);
    }

    /// Puts a cell on a stack of this height, and returns the new height.
    fn push_onto(&mut self, height: Value, value: Tagged) -> Value {
        let capacity = self.word(Word::StackCapacity);
        let has_room = self.code.ins().icmp(IntCC::UnsignedLessThan, height, capacity);
        self.leave_unless(has_room, Reason::Step);
        let stack = self.word(Word::Stack);
        let address = self.cell_address(stack, height);
        self.store_halves(self.areas.stack, address, value.tag, value.bits);
        self.code.ins().iadd_imm_s(height, 1)
    }

    pub(super) fn pop(&mut self) {
        // The parameter may be the very cell that is popped.
        if let Operand::Parameter(_) = self.operand_at(DESTINATION) {
            self.step();
            return;
        }
        let height = self.code.use_var(self.stack_height);
        self.leave_unless(height, Reason::Step);
        let height = self.code.ins().iadd_imm_s(height, -1);
        let stack = self.word(Word::Stack);
        let address = self.cell_address(stack, height);
        let tag = self.code.ins().load(I32, self.areas.stack, address, HIGH);
        let bits = self.code.ins().load(I32, self.areas.stack, address, LOW);
        self.assign(Tagged { tag, bits });
        self.code.def_var(self.stack_height, height);
    }
}
