//! TAC's arithmetic, logic and casts.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F32, I8, I32};
use cranelift_codegen::ir::{InstBuilder, Value};

use crate::formats::tac::statement::General;
use crate::ir::{Arithmetic, Cell, Relation, Tag};
use crate::machine::native::context::Reason;
use crate::machine::native::emit::Emitter;
use crate::machine::native::emit::values::type_for;

/// The positions of the sources.
const LEFT: usize = 1;
const RIGHT: usize = 2;

impl Emitter<'_> {
    /// With no warning, all its operands have one type. There is code for each that is likely.
    pub(super) fn general(&mut self, op: General) {
        let tags = self.likely_tags();
        let done = self.new_block();
        let (&last, others) = tags.split_last().expect("there is always a guess");
        for &tag in others {
            let is_another = self.new_block();
            let found = self.tag_of(LEFT);
            let is_this = self.related(Relation::Eq, found, self.tag_constant(tag));
            self.guard(is_this, is_another);
            self.general_in(op, tag);
            self.jump(done);
            self.continue_in(is_another);
        }
        self.general_in(op, last);
        self.join(done);
    }

    fn likely_tags(&mut self) -> Vec<Tag> {
        for position in LEFT..self.this_statement().operands.len() {
            let tag = self.tag_of(position);
            if let Some(known) = self.known_tag(tag) {
                return vec![known];
            }
        }
        let seen = self.job.guesses.seen_at(self.pc).tags;
        if seen.is_empty() { vec![Tag::Int] } else { seen }
    }

    fn general_in(&mut self, op: General, tag: Tag) {
        let left = self.expect(LEFT, tag);
        let zero = self.cell_constant(Cell::ZERO, type_for(tag));
        let is_unary = matches!(op, General::Minus | General::Not);
        let right = if is_unary { zero } else { self.expect(RIGHT, tag) };
        let result = match op {
            General::Arithmetic(op) => self.computed(op, left, right),
            General::Minus => self.negated(left),
            General::Compare(relation) => self.truth_of(relation, left, right),
            General::Not => self.truth_of(Relation::Eq, left, zero),
            General::And | General::Or => {
                let left = self.logic_operand(left);
                let right = self.logic_operand(right);
                let op = if op == General::And { Arithmetic::And } else { Arithmetic::Or };
                self.computed(op, left, right)
            }
        };
        let result = self.as_tag(result, tag);
        self.assign_as(tag, result);
    }

    /// 1 if the relation holds, and else 0.
    fn truth_of(&mut self, relation: Relation, left: Value, right: Value) -> Value {
        let holds = self.related(relation, left, right);
        self.code.ins().uextend(I32, holds)
    }

    /// A value's truth, as 1 or 0. TAC 0.11 tests only its low byte, and if that says otherwise,
    /// there may be a warning to give.
    fn logic_operand(&mut self, value: Value) -> Value {
        let zero = self.int(0);
        let own_zero = self.reinterpret(zero, self.type_of(value));
        let truth = self.truth_of(Relation::Ne, value, own_zero);
        let low_byte = self.as_tag(value, Tag::Char);
        let old_truth = self.truth_of(Relation::Ne, low_byte, zero);
        let agree = self.code.ins().icmp(IntCC::Equal, truth, old_truth);
        self.leave_unless(agree, Reason::WrongGuess);
        truth
    }

    /// Computes in ints. Without an `op`, it is `bnot`.
    pub(super) fn integer(&mut self, op: Option<Arithmetic>) {
        let left = self.expect(LEFT, Tag::Int);
        let result = match op {
            Some(op) => {
                let right = self.expect(RIGHT, Tag::Int);
                self.computed(op, left, right)
            }
            None => self.code.ins().bnot(left),
        };
        self.assign_as(Tag::Int, result);
    }

    pub(super) fn cast(&mut self, from: Tag, to: Tag) {
        let value = self.expect(LEFT, from);
        let result = self.as_tag(value, to);
        self.assign_as(to, result);
    }

    /// An int or a float, converted as [`Cell::to`] does.
    fn as_tag(&mut self, value: Value, tag: Tag) -> Value {
        if tag == Tag::Float {
            return self.converted(value, F32);
        }
        let whole = self.converted(value, I32);
        if tag != Tag::Char {
            return whole;
        }
        let byte = self.converted(whole, I8);
        self.converted(byte, I32)
    }
}
