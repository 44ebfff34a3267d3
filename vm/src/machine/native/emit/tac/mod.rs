//! TAC statements whose types are checked as they run.
//!
//! Native code covers what a statement does when it raises no warning and no fault. It takes the
//! types that inference has proved as given, and guards the rest:
//!
//! ```text
//! add $0, #0, 1     unless #0 exists and its tag is int: leave at this statement
//!                   $0.tag = int;  $0.bits = #0.bits + 1
//! ```
//!
//! `formats/tac/checked/` is the definition that all this must agree with.

mod compute;
mod control;
mod memory;
mod operands;

use super::{Emitter, Flow};
use crate::formats::tac::Unit;
use crate::formats::tac::statement::{Opcode, Operand, Register, Statement};
use crate::ir::Tag;
use crate::machine::native::context::Reason;

impl<'a> Emitter<'a> {
    pub(super) fn statement(&mut self) -> Flow {
        if !self.is_statement_covered() {
            self.leave_now(Reason::Step);
            return Flow::Ends;
        }
        self.check_parameters();
        match self.this_statement().opcode {
            Opcode::General(op) => self.general(op),
            Opcode::Integer(op) => self.integer(op),
            Opcode::Cast { from, to } => self.cast(from, to),
            Opcode::Move { to, from } => self.copy(to, from),
            Opcode::Push | Opcode::Param => self.push(),
            Opcode::Pop => self.pop(),
            Opcode::Mema => self.allocate(),
            Opcode::Memf => self.free(),
            Opcode::Print | Opcode::Println | Opcode::Scan(_) | Opcode::Rand => self.step(),
            Opcode::Nop => {}
            Opcode::Call => self.call_label(),
            Opcode::Jump | Opcode::Branch { .. } | Opcode::Return | Opcode::End => {
                self.pass_control();
                return Flow::Ends;
            }
        }
        Flow::GoesOn
    }

    fn unit(&self) -> &'a Unit {
        self.image.tac().expect("the code is TAC")
    }

    fn this_statement(&self) -> &'a Statement {
        &self.unit().statements[self.pc]
    }

    /// Native code has no links to read `$ra` from, and goes only to labels.
    fn is_statement_covered(&self) -> bool {
        let statement = self.this_statement();
        for operand in &statement.operands {
            if let Operand::Register(Register::ReturnAddress)
            | Operand::Temporary { slot: None, .. } = operand
            {
                return false;
            }
        }
        if !statement.opcode.has_target() {
            return true;
        }
        let is_label =
            matches!(statement.operands[0], Operand::Constant(cell) if cell.tag() == Tag::Addr);
        is_label && statement.target(self.unit()).is_some()
    }

    pub(super) fn can_statement_be_stepped(&self) -> bool {
        self.is_statement_covered() && !self.this_statement().opcode.has_target()
    }
}
