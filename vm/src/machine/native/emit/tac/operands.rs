//! Reading and writing the operands of a statement. Each is named by its position there.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{InstBuilder, Value};

use crate::formats::tac::statement::{Operand, Register};
use crate::ir::{GlobalId, Tag, Type};
use crate::machine::native::context::Reason;
use crate::machine::native::emit::Emitter;
use crate::machine::native::emit::cache::Word;
use crate::machine::native::emit::values::{HIGH, LOW, Part, TAGS, machine_type, type_for};
use crate::runtime::memory::STACK_BASE;

/// The position of a statement's destination.
pub(super) const DESTINATION: usize = 0;

/// A cell, in two halves.
#[derive(Clone, Copy)]
pub(super) struct Tagged {
    pub tag: Value,
    /// As an int, or as a float.
    pub bits: Value,
}

impl Emitter<'_> {
    pub(super) fn operand_at(&self, position: usize) -> Operand {
        self.this_statement().operands[position]
    }

    /// An operand, of whatever type it has.
    pub(super) fn tagged(&mut self, position: usize) -> Tagged {
        let tag = self.tag_of(position);
        let ty = self.known_tag(tag).map_or(Type::Int, type_for);
        Tagged { tag, bits: self.bits_of(position, ty) }
    }

    /// An operand that is expected to have this type.
    pub(super) fn expect(&mut self, position: usize, wanted: Tag) -> Value {
        let tag = self.tag_of(position);
        self.expect_same_tags(tag, self.tag_constant(wanted));
        // Later statements need not ask again.
        if let Operand::Temporary { slot: Some(slot), .. } = self.operand_at(position) {
            self.set_slot(slot, Part::Tag, self.tag_constant(wanted));
        }
        self.bits_of(position, type_for(wanted))
    }

    pub(super) fn expect_same_tags(&mut self, found: Value, wanted: Value) {
        if found != wanted {
            let are_same = self.code.ins().icmp(IntCC::Equal, found, wanted);
            self.leave_unless(are_same, Reason::WrongGuess);
        }
    }

    /// The tag that a value is sure to be.
    pub(super) fn known_tag(&self, value: Value) -> Option<Tag> {
        TAGS.into_iter().find(|&tag| self.tag_constant(tag) == value)
    }

    pub(super) fn tag_of(&mut self, position: usize) -> Value {
        if let Some(tag) = self.unit().proved_tag(self.pc, position) {
            return self.tag_constant(tag);
        }
        self.present_tag(position)
    }

    fn present_tag(&mut self, position: usize) -> Value {
        let tag = match self.operand_at(position) {
            Operand::Temporary { slot, .. } => {
                return self.slot(slot.expect("the statement is covered"), Part::Tag);
            }
            Operand::Parameter(number) => {
                let address = self.parameter_address(number);
                return self.code.ins().load(I32, self.areas.stack, address, HIGH);
            }
            Operand::Variable(address) => {
                self.unit().variable_at(address).map_or(Tag::Int, |variable| variable.tag)
            }
            Operand::Constant(cell) => cell.tag(),
            Operand::Register(_) => Tag::Addr,
        };
        self.tag_constant(tag)
    }

    pub(super) fn bits_of(&mut self, position: usize, ty: Type) -> Value {
        match self.operand_at(position) {
            Operand::Temporary { slot, .. } => {
                self.read(slot.expect("the statement is covered").into(), ty)
            }
            Operand::Parameter(number) => {
                let address = self.parameter_address(number);
                self.code.ins().load(machine_type(ty), self.areas.stack, address, LOW)
            }
            Operand::Variable(address) => {
                let value = self.word(Word::Global(GlobalId(address)));
                self.reinterpret(value, machine_type(ty))
            }
            Operand::Constant(cell) => self.cell_constant(cell, ty),
            Operand::Register(register) => {
                let address = self.register(register);
                self.reinterpret(address, machine_type(ty))
            }
        }
    }

    /// Stores a result. A cell whose type is fixed must have the result's type already.
    pub(super) fn assign(&mut self, value: Tagged) {
        if let Operand::Temporary { slot: Some(slot), .. } = self.operand_at(DESTINATION) {
            self.set_temporary(slot, value.tag, value.bits);
            return;
        }
        let fixed = self.present_tag(DESTINATION);
        self.expect_same_tags(value.tag, fixed);
        match self.operand_at(DESTINATION) {
            Operand::Parameter(number) => {
                let address = self.parameter_address(number);
                self.code.ins().store(self.areas.stack, value.bits, address, LOW);
            }
            Operand::Variable(address) => {
                self.set_word(Word::Global(GlobalId(address)), value.bits);
            }
            _ => unreachable!("the verifier lets nothing be stored in a constant"),
        }
    }

    pub(super) fn assign_as(&mut self, tag: Tag, bits: Value) {
        self.assign(Tagged { tag: self.tag_constant(tag), bits });
    }

    /// Leaves unless every parameter that the statement names exists. All other code here relies
    /// on this having been done.
    pub(super) fn check_parameters(&mut self) {
        let mut highest = None;
        for operand in &self.this_statement().operands {
            if let Operand::Parameter(number) = *operand {
                highest = highest.max(Some(number));
            }
        }
        let Some(number) = highest else { return };
        let index = self.parameter_index(number);
        let height = self.code.use_var(self.stack_height);
        let exists = self.code.ins().icmp(IntCC::UnsignedLessThan, index, height);
        self.leave_unless(exists, Reason::Step);
    }

    /// The index of `#number` on the stack.
    pub(super) fn parameter_index(&mut self, number: u32) -> Value {
        let frame = self.activation().stack_frame;
        self.code.ins().iadd_imm_s(frame, i64::from(number))
    }

    fn parameter_address(&mut self, number: u32) -> Value {
        let index = self.parameter_index(number);
        let stack = self.word(Word::Stack);
        self.cell_address(stack, index)
    }

    /// The TAC address of a cell of the stack.
    pub(super) fn stack_address(&mut self, index: Value) -> Value {
        let index = self.code.ins().ireduce(I32, index);
        let base = self.int(STACK_BASE);
        self.code.ins().iadd(index, base)
    }

    fn register(&mut self, register: Register) -> Value {
        match register {
            Register::Stack => {
                let height = self.code.use_var(self.stack_height);
                let one = self.constant(1);
                let height = self.code.ins().umax(height, one);
                let top = self.code.ins().isub(height, one);
                self.stack_address(top)
            }
            Register::Frame => self.stack_address(self.activation().stack_frame),
            Register::Counter => self.int(self.unit().code_base.wrapping_add(self.pc as u32)),
            Register::ReturnAddress => unreachable!("the statement is covered"),
        }
    }
}
