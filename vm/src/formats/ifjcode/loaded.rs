//! IFJcode's answers to all that the rest of the machine asks of loaded code.

use std::any::Any;

use super::execute::Execution;
use super::statement::Opcode;
use super::{Purpose, Unit, notation};
use crate::image::loaded::{DataTooLarge, Exits, LoadedCode, Next, Stores};
use crate::image::{CodeLabel, Image, TableVariable};
use crate::passes::verify::Check;
use crate::runtime::dynamic::{Slot, Value};
use crate::runtime::{Host, State, Stop};

impl Image {
    /// The IFJcode that was loaded, if this is IFJcode.
    pub fn ifjcode(&self) -> Option<&Unit> {
        self.loaded_as()
    }
}

impl LoadedCode for Unit {
    fn statement_count(&self) -> usize {
        self.statements.len()
    }

    fn is_end(&self, pc: usize) -> bool {
        self.statements[pc].opcode == Opcode::End
    }

    fn text(&self, pc: usize) -> String {
        self.statement_text(&self.statements[pc])
    }

    fn mnemonic(&self, pc: usize) -> &'static str {
        self.statements[pc].opcode.mnemonic()
    }

    fn exits(&self, pc: usize) -> Exits {
        let statement = &self.statements[pc];
        let target = self.target(statement);
        match statement.opcode {
            Opcode::Call => Exits { jump: None, call: target, next: Next::AfterCall },
            Opcode::Jump | Opcode::Return | Opcode::Exit | Opcode::End => {
                Exits { jump: target, call: None, next: Next::Never }
            }
            _ => Exits { jump: target, call: None, next: Next::Directly },
        }
    }

    /// Its values do not fit in a cell, so it leaves nothing there.
    fn stores(&self, _pc: usize) -> Stores {
        Stores::Nothing
    }

    fn describe_stored(&self, pc: usize, state: &State) -> Option<String> {
        let statement = &self.statements[pc];
        let dynamic = &state.dynamic;
        let value = match statement.opcode {
            Opcode::Declare => return None,
            Opcode::Push | Opcode::ComputeOnStack(_) => *dynamic.stack.last()?,
            _ => {
                let slot = statement.destination?.slot_at(dynamic.frames.depth());
                dynamic.slots[slot as usize].value()
            }
        };
        Some(notation::shown(value, &state.texts))
    }

    fn labels(&self) -> &[CodeLabel] {
        &self.labels
    }

    fn label_line(&self, label: &CodeLabel) -> String {
        format!("LABEL {}", label.name)
    }

    fn called_label(&self, pc: usize) -> Option<&CodeLabel> {
        self.label_of(&self.statements[pc])
    }

    /// A run starts at the first instruction.
    fn is_start_label(&self, _label: &CodeLabel) -> bool {
        false
    }

    fn unnamed_code_title(&self) -> &'static str {
        "top level"
    }

    /// Calls share the one data stack.
    fn caller_stack_start(&self, _state: &State, _callee_base: usize) -> usize {
        0
    }

    fn table(&self) -> &[TableVariable] {
        &[]
    }

    /// The slots grow only with the text, which is in memory already.
    fn reserve_data(&self, _state: &mut State) -> Result<(), DataTooLarge> {
        Ok(())
    }

    fn adopt_data(&self, state: &mut State) {
        let slots = &mut state.dynamic.slots;
        for purpose in &self.slots[slots.len()..] {
            slots.push(match purpose {
                Purpose::Scratch => Slot::lasting(Value::UNSET),
                Purpose::Constant(value) => Slot::lasting(*value),
                Purpose::Global(_) | Purpose::Local(_) => Slot::UNDECLARED,
            });
        }
        let literals = &mut state.texts.literals;
        literals.extend_from_slice(&self.literals[literals.len()..]);
        state.input.keep_byte_order_mark();
    }

    /// Only safe code runs IFJcode, so there is nothing to prove.
    fn check_bounds(&self, _image: &Image, _pc: usize) -> Check {
        Ok(())
    }

    fn continues(&self, earlier: &dyn LoadedCode) -> bool {
        let earlier: &dyn Any = earlier;
        let Some(earlier) = earlier.downcast_ref::<Self>() else { return false };
        self.statements.starts_with(&earlier.statements)
            && self.slots.starts_with(&earlier.slots)
            && self.literals.starts_with(&earlier.literals)
    }

    fn execute(&self, _image: &Image, state: &mut State, host: &mut dyn Host) -> Result<(), Stop> {
        Execution { unit: self, statement: &self.statements[state.pc], state }.run(host)
    }

    fn finish(&self, _state: &State, _host: &mut dyn Host) -> Result<(), Stop> {
        Ok(())
    }
}
