//! TAC's answers to all that the rest of the machine asks of loaded code.

use std::any::Any;

use super::statement::{Opcode, Operand, Statement};
use super::{Label, STACK_BASE, Unit, Variable, checked};
use crate::image::Image;
use crate::image::loaded::{DataTooLarge, Exits, LoadedCode, Next, Stores};
use crate::image::verify::{begins_with, operand_exists, share_a_routine};
use crate::ir::{self, Cell, GlobalId};
use crate::passes::verify::{Check, ensure};
use crate::runtime::memory::reserve;
use crate::runtime::{Host, State, Stop};

impl Image {
    /// The TAC that was loaded, if this is TAC.
    pub fn tac(&self) -> Option<&Unit> {
        self.loaded_as()
    }
}

impl LoadedCode for Unit {
    fn statement_count(&self) -> usize {
        self.statements.len()
    }

    fn is_end(&self, pc: usize) -> bool {
        self.statements[pc].is_end()
    }

    fn text(&self, pc: usize) -> String {
        self.statement(pc)
    }

    fn mnemonic(&self, pc: usize) -> &'static str {
        self.statements[pc].opcode.mnemonic()
    }

    fn exits(&self, pc: usize) -> Exits {
        let statement = &self.statements[pc];
        let target = statement.target(self);
        if statement.opcode == Opcode::Call {
            return Exits { jump: None, call: target, next: Next::AfterCall };
        }
        let next = if statement.opcode.falls_through() { Next::Directly } else { Next::Never };
        Exits { jump: target, call: None, next }
    }

    fn stores(&self, pc: usize) -> Stores {
        let Statement { opcode, operands } = &self.statements[pc];
        let can_push = matches!(opcode, Opcode::Push | Opcode::Param | Opcode::Return);
        if *opcode == Opcode::Mema {
            Stores::NewBlock
        } else if opcode.has_destination() || (can_push && !operands.is_empty()) {
            Stores::Value
        } else {
            Stores::Nothing
        }
    }

    fn describe_stored(&self, pc: usize, state: &State) -> Option<String> {
        if self.stores(pc) == Stores::Nothing { None } else { Some(state.last_stored.to_literal()) }
    }

    fn labels(&self) -> &[Label] {
        &self.labels
    }

    fn label_line(&self, label: &Label) -> String {
        format!("{}:", label.name)
    }

    fn called_label(&self, pc: usize) -> Option<&Label> {
        self.labels_at(self.exits(pc).call?).first()
    }

    fn is_start_label(&self, label: &Label) -> bool {
        label.name == "main"
    }

    fn unnamed_code_title(&self) -> &'static str {
        ".code"
    }

    fn caller_stack_start(&self, state: &State, callee_base: usize) -> usize {
        checked::saved_frame_start(state, callee_base)
    }

    fn table(&self) -> &[Variable] {
        &self.variables
    }

    fn reserve_data(&self, state: &mut State) -> Result<(), DataTooLarge> {
        let known = state.globals.len();
        // The table must end before the code and the stack begin.
        let addresses_left = self.code_base.min(STACK_BASE) as usize - known;
        let room = addresses_left.min(state.room() / size_of::<Cell>());
        let extra = self.table_cells() as usize - known;
        if reserve(&mut state.globals, extra, room).is_ok() {
            return Ok(());
        }
        let largest = self.variables_from(known).iter().max_by_key(|variable| variable.length);
        let largest_variable = largest.map(|variable| variable.span).unwrap_or_default();
        Err(DataTooLarge { largest_variable })
    }

    fn adopt_data(&self, state: &mut State) {
        for variable in self.variables_from(state.globals.len()) {
            state.globals.extend(&variable.initial);
            state.globals.resize(variable.end() as usize, Cell::ZERO.to(variable.tag));
        }
    }

    fn check_bounds(&self, image: &Image, pc: usize) -> Check {
        let statement = self.statements.get(pc).ok_or("no such statement")?;
        for &operand in &statement.operands {
            ensure(is_in_bounds(image, pc, operand), "no such operand")?;
        }
        if statement.opcode.has_destination() {
            let is_writable =
                !matches!(statement.operands.first(), None | Some(Operand::Constant(_)));
            ensure(is_writable, "stores into a constant")?;
        }
        if statement.is_computed_jump() {
            ensure(image.routines.len() == 1, "a computed jump could leave its routine")?;
        }
        let exits = self.exits(pc);
        if let Some(target) = exits.jump {
            ensure(share_a_routine(image, pc, target), "leaves its routine")?;
        }
        if exits.falls_through() {
            ensure(share_a_routine(image, pc, pc + 1), "leaves its routine")?;
        }
        Ok(())
    }

    /// Statements are compared in place of instructions, which type inference may have replaced.
    fn continues(&self, earlier: &dyn LoadedCode) -> bool {
        let earlier: &dyn Any = earlier;
        let Some(earlier) = earlier.downcast_ref::<Self>() else { return false };
        begins_with(&self.variables, &earlier.variables, have_the_same_cells)
            && self.code_base == earlier.code_base
            && self.statements.starts_with(&earlier.statements)
    }

    fn execute(&self, image: &Image, state: &mut State, host: &mut dyn Host) -> Result<(), Stop> {
        checked::execute(self, image, state, host)
    }

    fn finish(&self, state: &State, host: &mut dyn Host) -> Result<(), Stop> {
        checked::warn_of_arrays_at_exit(self, state, host)
    }
}

impl Unit {
    /// The variables from `address` on.
    fn variables_from(&self, address: usize) -> &[Variable] {
        let first = self.variables.partition_point(|each| (each.address as usize) < address);
        &self.variables[first..]
    }
}

/// Parameters are checked as the statement runs, so only temporaries and variables matter here.
fn is_in_bounds(image: &Image, pc: usize, operand: Operand) -> bool {
    match operand {
        Operand::Temporary { slot: Some(slot), .. } => operand_exists(image, pc, slot.into()),
        Operand::Variable(address) => {
            operand_exists(image, pc, ir::Operand::Global(GlobalId(address)))
        }
        _ => true,
    }
}

fn have_the_same_cells(new: &Variable, old: &Variable) -> bool {
    new.address == old.address && new.length == old.length && new.tag == old.tag
}
