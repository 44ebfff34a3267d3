//! Texts. Native code knows only their handles, and calls [`text_services`] for their bytes.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{AbiParam, InstBuilder, Signature, Value};

use super::Emitter;
use crate::ir::text::FIRST_LITERAL;
use crate::ir::{Instr, Op, Relation};
use crate::machine::native::context::Reason;
use crate::machine::native::text_services::{self, DECLINED, DirectService};
use crate::runtime::memory::layout::FIRST_COUNTED;

impl Emitter<'_> {
    pub(super) fn text_length(&mut self, instr: &Instr) {
        let text = self.operand(instr, 0);
        let length = self.call_directly(text_services::length, &[text]);
        self.set_result(instr, length);
    }

    pub(super) fn first_byte(&mut self, instr: &Instr) {
        let text = self.operand(instr, 0);
        let byte = self.call_directly(text_services::first_byte, &[text]);
        self.set_result(instr, byte);
    }

    /// The handle of a single byte is one more than that byte.
    pub(super) fn byte_text(&mut self, instr: &Instr) {
        let code = self.operand(instr, 0);
        let byte = self.code.ins().ireduce(I8, code);
        let byte = self.code.ins().uextend(I32, byte);
        let text = self.code.ins().iadd_imm_s(byte, 1);
        self.set_result(instr, text);
    }

    pub(super) fn concat(&mut self, instr: &Instr) {
        self.make_text(instr, text_services::concat);
    }

    pub(super) fn substring(&mut self, instr: &Instr) {
        self.make_text(instr, text_services::substring);
    }

    fn make_text(&mut self, instr: &Instr, service: DirectService) {
        let mut operands = Vec::new();
        for position in 0..instr.args.len() {
            operands.push(self.operand(instr, position));
        }
        let answer = self.call_directly(service, &operands);
        self.take_answer_or_step(instr, answer);
    }

    /// A service's answer is the instruction's 32-bit result. If it declined, `step` does the work.
    pub(super) fn take_answer_or_step(&mut self, instr: &Instr, answer: Value) {
        let is_declined = self.rare_block();
        let next = self.new_block();
        let is_made = self.code.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, answer, 0);
        self.guard(is_made, is_declined);
        let result = self.code.ins().ireduce(I32, answer);
        self.set_result(instr, result);
        self.jump(next);

        self.continue_in(is_declined);
        self.step();
        self.join(next);
    }

    /// `retain` or `release`. Constant texts are not counted.
    pub(super) fn count_text(&mut self, instr: &Instr) {
        let text = self.operand(instr, 0);
        let done = self.new_block();
        let first_counted = self.int(FIRST_COUNTED);
        let is_counted =
            self.code.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, text, first_counted);
        self.guard(is_counted, done);
        let service: DirectService =
            if instr.op == Op::Retain { text_services::retain } else { text_services::release };
        self.call_directly(service, &[text]);
        self.join(done);
    }

    pub(super) fn texts_related(&mut self, relation: Relation, left: Value, right: Value) -> Value {
        let is_long = self.new_block();
        let done = self.new_block();
        let holds = self.code.append_block_param(done, I8);

        // The handles of the empty text and of single bytes are in the order of those texts.
        let greater = self.code.ins().umax(left, right);
        let are_short =
            self.code.ins().icmp_imm_s(IntCC::UnsignedLessThan, greater, FIRST_LITERAL as i64);
        self.guard(are_short, is_long);
        let handles_related = self.related(relation, left, right);
        self.code.ins().jump(done, &[handles_related.into()]);

        self.continue_in(is_long);
        let order = self.call_directly(text_services::compare, &[left, right]);
        let is_answered = self.code.ins().icmp_imm_s(IntCC::NotEqual, order, DECLINED);
        self.leave_unless(is_answered, Reason::Step);
        let equal = self.constant(0);
        let bytes_related = self.related(relation, order, equal);
        self.code.ins().jump(done, &[bytes_related.into()]);
        self.continue_in(done);
        holds
    }

    pub(super) fn call_directly(&mut self, service: DirectService, operands: &[Value]) -> Value {
        const MOST_OPERANDS: usize = 3;
        let mut arguments = vec![self.context()];
        for position in 0..MOST_OPERANDS {
            arguments.push(match operands.get(position) {
                Some(&operand) => self.widen(operand),
                None => self.constant(0),
            });
        }
        let mut signature = Signature::new(self.job.isa.default_call_conv());
        signature.params = vec![AbiParam::new(I64); arguments.len()];
        signature.returns.push(AbiParam::new(I64));
        let signature = self.code.import_signature(signature);
        let service = self.constant(service as usize);
        let call = self.code.ins().call_indirect(signature, service, &arguments);
        self.code.inst_results(call)[0]
    }
}
