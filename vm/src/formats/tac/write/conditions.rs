//! Comparisons, branches and faults.
//!
//! TAC compares only with `seq`, `slt` and `sleq`, and branches only on whether a value is zero.
//! So each condition is first brought down to a [`Flag`].

use super::{NotPortable, Writer};
use crate::image::listing::quoted;
use crate::ir::text::literal_bytes;
use crate::ir::{Cell, Failure, Instr, Label, Operand, Relation, Type};

/// An operand that tells whether a condition holds.
struct Flag {
    operand: String,
    /// Whether the condition holds when the operand is zero, or when it is not.
    holds_if_zero: bool,
}

impl Flag {
    /// The flag of the opposite condition.
    fn negated(self) -> Self {
        Self { holds_if_zero: !self.holds_if_zero, ..self }
    }
}

impl Writer<'_> {
    /// Sets `dest` to the int 1 if the relation holds, else to 0.
    pub(super) fn compare(
        &mut self,
        relation: Relation,
        instr: &Instr,
        dest: &str,
        args: &[String],
    ) -> Result<(), NotPortable> {
        if matches!(instr.ty, Type::Int | Type::Float) {
            self.compare_numbers(relation, instr.ty, dest, args);
            return Ok(());
        }
        // The flag may be an address, so it cannot be the result itself.
        let flag = self.flag(relation, instr, args)?;
        let done = self.skip_label();
        let tested = self.frame.result();
        let truth = self.frame.scratch(0);
        emit!(self, "mov {tested}, {}", flag.operand);
        emit!(self, "mov {truth}, {}", u8::from(!flag.holds_if_zero));
        emit!(self, "brnz {done}, {tested}");
        emit!(self, "mov {truth}, {}", u8::from(flag.holds_if_zero));
        self.place(&done);
        emit!(self, "mov {dest}, {truth}");
        Ok(())
    }

    /// The branch at `pc`. One of its two targets is the next instruction, and needs no jump.
    pub(super) fn branch(
        &mut self,
        pc: usize,
        relation: Relation,
        [then, otherwise]: [Label; 2],
        args: &[String],
    ) -> Result<(), NotPortable> {
        if then == otherwise {
            return Ok(());
        }
        let flag = self.flag(relation, &self.image.code[pc], args)?;
        if then.index() == pc + 1 {
            self.jump_if(flag.negated(), &self.label(otherwise.index()));
        } else {
            self.jump_if(flag, &self.label(then.index()));
        }
        Ok(())
    }

    pub(super) fn require(
        &mut self,
        relation: Relation,
        failure: Failure,
        instr: &Instr,
        args: &[String],
    ) -> Result<(), NotPortable> {
        let passed = self.skip_label();
        let flag = self.flag(relation, instr, args)?;
        self.jump_if(flag, &passed);
        self.fault(failure);
        self.place(&passed);
        Ok(())
    }

    /// Reads a cell that does not exist: the one way to stop that TAC 0.11 reports and survives.
    pub(super) fn fault(&mut self, failure: Failure) {
        let message = quoted(literal_bytes(&self.image.literals, Cell::halves(0, failure.message)));
        let comment = message.trim_matches('"').replace("{0}", "…").replace("{1}", "…");
        let pointer = self.frame.scratch(0);
        emit!(self, "mov {pointer}, &{}origin", self.names.prefix);
        emit!(self, "mov {pointer}, {pointer}[-1] // fault: {comment}");
    }

    fn jump_if(&mut self, flag: Flag, label: &str) {
        let mnemonic = if flag.holds_if_zero { "brz" } else { "brnz" };
        emit!(self, "{mnemonic} {label}, {}", flag.operand);
    }

    /// Tests whether the relation holds between the two operands.
    fn flag(
        &mut self,
        relation: Relation,
        instr: &Instr,
        args: &[String],
    ) -> Result<Flag, NotPortable> {
        let [left, right] = args else { return Err(NotPortable) };
        let is_equality = matches!(relation, Relation::Eq | Relation::Ne);
        let zero = Operand::from(instr.ty.zero());
        let result = self.frame.result();
        if instr.ty == Type::Text {
            if !is_equality {
                return Err(NotPortable);
            }
            self.call_into(&result, "same_text", args);
        } else if is_equality && instr.args.contains(&zero) {
            // What is compared with zero is its own flag.
            let operand = if instr.args[1] == zero { left } else { right };
            return Ok(Flag { operand: operand.clone(), holds_if_zero: relation == Relation::Eq });
        } else {
            self.set_flag(relation, &result, left, right);
        }
        Ok(Flag { operand: result, holds_if_zero: relation == Relation::Ne })
    }

    /// For `Ne` it sets the opposite, as TAC has no instruction for that.
    fn set_flag(&mut self, relation: Relation, flag: &str, left: &str, right: &str) {
        match relation {
            Relation::Eq | Relation::Ne => emit!(self, "seq {flag}, {left}, {right}"),
            Relation::Lt => emit!(self, "slt {flag}, {left}, {right}"),
            Relation::Le => emit!(self, "sleq {flag}, {left}, {right}"),
            Relation::Gt => emit!(self, "slt {flag}, {right}, {left}"),
            Relation::Ge => emit!(self, "sleq {flag}, {right}, {left}"),
        }
    }

    fn compare_numbers(&mut self, relation: Relation, ty: Type, dest: &str, args: &[String]) {
        if ty == Type::Float {
            // Comparing floats gives a float.
            let flag = self.frame.result();
            self.set_flag(relation, &flag, &args[0], &args[1]);
            emit!(self, "fltoint {dest}, {flag}");
        } else {
            self.set_flag(relation, dest, &args[0], &args[1]);
        }
        if relation == Relation::Ne {
            emit!(self, "not {dest}, {dest}");
        }
    }
}
