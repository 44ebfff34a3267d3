//! Arithmetic, comparisons and conversions, exactly as [`eval`](crate::ir::eval) defines them.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, I32};
use cranelift_codegen::ir::{self as clif, InstBuilder, Value};

use super::Emitter;
use super::values::machine_type;
use crate::ir::{Arithmetic, Instr, Relation, Type};
use crate::machine::native::context::Reason;

/// The processor has no remainder of floats.
pub(super) fn is_covered(op: Arithmetic, ty: Type) -> bool {
    op != Arithmetic::Rem || ty.is_integer()
}

impl Emitter<'_> {
    pub(super) fn negate(&mut self, instr: &Instr) {
        let value = self.operand(instr, 0);
        let result = self.negated(value);
        self.set_result(instr, result);
    }

    pub(super) fn negated(&mut self, value: Value) -> Value {
        if self.type_of(value).is_float() {
            self.code.ins().fneg(value)
        } else {
            self.code.ins().ineg(value)
        }
    }

    pub(super) fn arithmetic(&mut self, instr: &Instr, op: Arithmetic) {
        if !is_covered(op, instr.ty) {
            self.step_quietly();
            return;
        }
        let left = self.operand(instr, 0);
        let right = self.operand(instr, 1);
        let result = self.computed(op, left, right);
        self.set_result(instr, result);
    }

    pub(super) fn computed(&mut self, op: Arithmetic, left: Value, right: Value) -> Value {
        if self.type_of(left).is_float() {
            return self.computed_in_floats(op, left, right);
        }
        match op {
            Arithmetic::Add => self.code.ins().iadd(left, right),
            Arithmetic::Sub => self.code.ins().isub(left, right),
            Arithmetic::Mul => self.code.ins().imul(left, right),
            Arithmetic::Div | Arithmetic::Rem => self.divided(op, left, right),
            Arithmetic::And => self.code.ins().band(left, right),
            Arithmetic::Or => self.code.ins().bor(left, right),
            Arithmetic::Xor => self.code.ins().bxor(left, right),
            Arithmetic::Shl => self.code.ins().ishl(left, right),
            Arithmetic::Shr => self.code.ins().sshr(left, right),
        }
    }

    fn computed_in_floats(&mut self, op: Arithmetic, left: Value, right: Value) -> Value {
        let result = match op {
            Arithmetic::Add => self.code.ins().fadd(left, right),
            Arithmetic::Sub => self.code.ins().fsub(left, right),
            Arithmetic::Mul => self.code.ins().fmul(left, right),
            Arithmetic::Div => self.code.ins().fdiv(left, right),
            _ => unreachable!("floats have no {op:?} in native code"),
        };
        // TAC prints the sign of a NaN, which depends on the order that Cranelift gives operands.
        if self.image.is_loaded() {
            let is_number = self.code.ins().fcmp(FloatCC::Ordered, result, result);
            self.leave_unless(is_number, Reason::WrongGuess);
        }
        result
    }

    /// The processor traps on a division by zero, and on the least int divided by -1.
    fn divided(&mut self, op: Arithmetic, left: Value, right: Value) -> Value {
        if self.constant_in(right).is_some_and(|divisor| divisor > 0) {
            return self.divided_safely(op, left, right);
        }
        let successor = self.code.ins().iadd_imm_s(right, 1);
        let is_safe = self.code.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, successor, 1);
        if self.image.is_loaded() {
            // TAC may have to warn of a division by -1.
            self.leave_unless(is_safe, Reason::WrongGuess);
            return self.divided_safely(op, left, right);
        }

        let ty = self.type_of(left);
        let is_zero_or_minus_one = self.rare_block();
        let next = self.new_block();
        let result = self.code.append_block_param(next, ty);
        self.guard(is_safe, is_zero_or_minus_one);
        let usual = self.divided_safely(op, left, right);
        self.code.ins().jump(next, &[usual.into()]);

        self.continue_in(is_zero_or_minus_one);
        self.guard_against_fault(right);
        let by_minus_one = match op {
            Arithmetic::Div => self.code.ins().ineg(left),
            _ => self.code.ins().iconst(ty, 0),
        };
        self.code.ins().jump(next, &[by_minus_one.into()]);
        self.continue_in(next);
        result
    }

    fn divided_safely(&mut self, op: Arithmetic, left: Value, right: Value) -> Value {
        match op {
            Arithmetic::Div => self.code.ins().sdiv(left, right),
            _ => self.code.ins().srem(left, right),
        }
    }

    /// The number, if the value is an integer constant.
    pub(super) fn constant_in(&self, value: Value) -> Option<i64> {
        let dfg = &self.code.func.dfg;
        let inst = dfg.value_def(dfg.resolve_aliases(value)).inst()?;
        let clif::InstructionData::UnaryImm { imm, .. } = dfg.insts[inst] else {
            return None;
        };
        Some(if self.type_of(value) == I32 { i64::from(imm.bits() as i32) } else { imm.bits() })
    }

    pub(super) fn compare(&mut self, instr: &Instr, relation: Relation) {
        let holds = self.test(instr, relation);
        let result = self.code.ins().uextend(I32, holds);
        self.set_result(instr, result);
    }

    /// Whether the relation holds between an instruction's operands.
    pub(super) fn test(&mut self, instr: &Instr, relation: Relation) -> Value {
        let left = self.operand(instr, 0);
        let right = self.operand(instr, 1);
        if instr.ty == Type::Text {
            return self.texts_related(relation, left, right);
        }
        self.related(relation, left, right)
    }

    pub(super) fn related(&mut self, relation: Relation, left: Value, right: Value) -> Value {
        if self.type_of(left).is_float() {
            let condition = match relation {
                Relation::Eq => FloatCC::Equal,
                Relation::Ne => FloatCC::NotEqual,
                Relation::Lt => FloatCC::LessThan,
                Relation::Le => FloatCC::LessThanOrEqual,
                Relation::Gt => FloatCC::GreaterThan,
                Relation::Ge => FloatCC::GreaterThanOrEqual,
            };
            return self.code.ins().fcmp(condition, left, right);
        }
        let condition = match relation {
            Relation::Eq => IntCC::Equal,
            Relation::Ne => IntCC::NotEqual,
            Relation::Lt => IntCC::SignedLessThan,
            Relation::Le => IntCC::SignedLessThanOrEqual,
            Relation::Gt => IntCC::SignedGreaterThan,
            Relation::Ge => IntCC::SignedGreaterThanOrEqual,
        };
        self.code.ins().icmp(condition, left, right)
    }

    pub(super) fn convert(&mut self, instr: &Instr, to: Type) {
        let value = self.operand(instr, 0);
        let result = self.converted(value, machine_type(to));
        self.set_result(instr, result);
    }

    pub(super) fn converted(&mut self, value: Value, to: clif::Type) -> Value {
        let from = self.type_of(value);
        if from == to {
            return value;
        }
        let is_wider = to.bits() > from.bits();
        match (from.is_float(), to.is_float()) {
            (false, false) if is_wider => self.code.ins().sextend(to, value),
            (false, false) => self.code.ins().ireduce(to, value),
            (false, true) => self.code.ins().fcvt_from_sint(to, value),
            (true, true) if is_wider => self.code.ins().fpromote(to, value),
            (true, true) => self.code.ins().fdemote(to, value),
            (true, false) => self.truncated(value, to),
        }
    }

    /// A float that does not fit, or is no number, gives the least integer.
    fn truncated(&mut self, value: Value, to: clif::Type) -> Value {
        let least = 1_u64 << (to.bits() - 1);
        let limit = if self.type_of(value) == F32 {
            self.code.ins().f32const(least as f32)
        } else {
            self.code.ins().f64const(least as f64)
        };
        let fits = self.code.ins().fcmp(FloatCC::LessThan, value, limit);
        let whole = self.code.ins().fcvt_to_sint_sat(to, value);
        let least = self.code.ins().iconst(to, least as i64);
        self.code.ins().select(fits, whole, least)
    }
}
