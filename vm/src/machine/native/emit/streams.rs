//! Output and input, through [`stream_services`].

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;

use super::Emitter;
use crate::ir::{Instr, Type};
use crate::machine::native::context::Reason;
use crate::machine::native::stream_services;
use crate::machine::native::text_services::DECLINED;

impl Emitter<'_> {
    pub(super) fn print(&mut self, instr: &Instr) {
        let position = self.constant(self.pc);
        let value = self.operand(instr, 0);
        let bits = self.reinterpret(value, self.type_of(value).as_int());
        let answer = self.call_directly(stream_services::print, &[position, bits]);
        let is_printed = self.code.ins().icmp_imm_s(IntCC::NotEqual, answer, DECLINED);
        self.leave_unless(is_printed, Reason::Step);
    }

    pub(super) fn scan(&mut self, instr: &Instr) {
        if !matches!(instr.ty, Type::Int | Type::Text) {
            self.step();
            return;
        }
        let position = self.constant(self.pc);
        let answer = self.call_directly(stream_services::scan, &[position]);
        self.take_answer_or_step(instr, answer);
    }
}
