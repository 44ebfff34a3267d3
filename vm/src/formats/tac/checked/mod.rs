//! Executes a checked statement: one whose types are known only as it runs.
//!
//! This is the definition of what TAC's statements do, down to the order of their warnings and
//! faults. TAC never refuses a value for its type. It converts the value, and warns.

mod cells;
mod compute;
mod control;
mod io;
mod memory;

use super::Unit;
use super::statement::Opcode;
use crate::image::Image;
use crate::ir::Tag;
use crate::runtime::{Difference, Host, Mismatch, State, Stop, Warning};

pub(super) use control::saved_frame_start;

/// All that one statement needs while it is executed.
struct Checked<'a> {
    state: &'a mut State,
    image: &'a Image,
    unit: &'a Unit,
    host: &'a mut dyn Host,
}

/// Executes the statement at `state.pc`, and moves on.
pub(super) fn execute(
    unit: &Unit,
    image: &Image,
    state: &mut State,
    host: &mut dyn Host,
) -> Result<(), Stop> {
    Checked { state, image, unit, host }.step()
}

/// Warns of each array that would crash TAC 0.11 as the program ends.
pub(super) fn warn_of_arrays_at_exit(
    unit: &Unit,
    state: &State,
    host: &mut dyn Host,
) -> Result<(), Stop> {
    for variable in &unit.variables {
        if variable.length.is_none() || !variable.initial.is_empty() {
            continue;
        }
        let cells = &state.globals[variable.address as usize..variable.end() as usize];
        if cells.iter().any(|cell| cell.low() != 0) {
            let warning = Warning::Differs(Difference::ArrayNotZeroAtExit);
            host.warn(warning, state.pc, variable.span).map_err(Stop::Output)?;
        }
    }
    Ok(())
}

impl Checked<'_> {
    fn step(&mut self) -> Result<(), Stop> {
        let statement = &self.unit.statements[self.state.pc];
        let operands = &statement.operands[..];
        match statement.opcode {
            Opcode::Jump => return self.jump(operands[0]),
            Opcode::Branch { when } => return self.branch(operands[0], operands[1], when),
            Opcode::Call => return self.call(operands[0], operands[1]),
            Opcode::Return => return self.leave(operands.first().copied()),

            Opcode::General(op) => self.general(op, operands[0], &operands[1..])?,
            Opcode::Integer(op) => self.integer(op, operands[0], &operands[1..])?,
            Opcode::Cast { from, to } => self.cast(from, to, operands[0], operands[1])?,
            Opcode::Rand => self.random(operands[0])?,

            Opcode::Move { to, from } => self.copy(to, from, operands)?,
            Opcode::Push | Opcode::Param => self.push(operands[0])?,
            Opcode::Pop => self.pop(operands[0])?,
            Opcode::Mema => self.allocate(operands[0], operands[1])?,
            Opcode::Memf => self.free(operands[0])?,

            Opcode::Print => self.print(operands.first().copied(), b"")?,
            Opcode::Println => self.print(operands.first().copied(), b"\n")?,
            Opcode::Scan(tag) => self.scan(tag, operands[0])?,
            Opcode::Nop | Opcode::End => {}
        }
        self.state.pc += 1;
        Ok(())
    }

    /// Warns unless the two types are the same.
    #[inline]
    fn expect(&mut self, mismatch: Mismatch, found: Tag, wanted: Tag) -> Result<(), Stop> {
        if found == wanted {
            return Ok(());
        }
        let last_printed = self.state.history.last_printed;
        self.warn(Warning::Type { mismatch, found, wanted, last_printed })
    }

    fn warn(&mut self, warning: Warning) -> Result<(), Stop> {
        let pc = self.state.pc;
        let span = self.image.span(pc).unwrap_or_default();
        self.host.warn(warning, pc, span).map_err(Stop::Output)
    }
}
