//! Executes one statement. This is the definition of what statements do.
//!
//! A statement may be wrong in several ways at once, and the first check decides its status. They
//! come in the course's order:
//!
//! 1. the data stack holds enough values;
//! 2. each variable's frame exists and declares it, for `v`, then `b`, then `a`;
//! 3. each source has a value;
//! 4. the types fit, and then the values do;
//! 5. the label of a jump that is taken exists.
//!
//! Nothing changes before the last check has passed.

use super::operations::{Calculator, Refusal, Replacement, apply_laborious, concatenate};
use super::statement::{Area, Opcode, Operand, Operation, Statement};
use super::{Unit, io};
use crate::image::LINK_SLOTS;
use crate::ir::{Cell, Relation};
use crate::runtime::dynamic::{Depth, Kind, Slot, Value};
use crate::runtime::{Fault, Host, State, Stop};

/// The statuses that `EXIT` can give. The others are the interpreter's own.
pub(super) const EXIT_STATUSES: std::ops::RangeInclusive<i64> = 0..=49;

/// One statement, on its way through the checks.
pub(super) struct Execution<'a> {
    pub unit: &'a Unit,
    pub statement: &'a Statement,
    pub state: &'a mut State,
}

impl Execution<'_> {
    pub fn run(&mut self, host: &mut dyn Host) -> Result<(), Stop> {
        self.check_stack()?;
        self.check_variables()?;
        let sources = self.sources()?;
        let [a, _] = sources;
        let mut next = self.state.pc + 1;
        match self.statement.opcode {
            Opcode::Declare => self.declare()?,
            Opcode::Move => {
                a.retain(&mut self.state.texts);
                self.store(a);
            }
            Opcode::CreateFrame => {
                let State { dynamic, texts, .. } = self.state;
                dynamic.frames.create(&mut dynamic.slots, texts);
            }
            Opcode::PushFrame => self.push_frame()?,
            Opcode::PopFrame => self.pop_frame()?,
            Opcode::Call => return self.call(),
            Opcode::Return => return self.return_from_call(),

            Opcode::Push => {
                self.state.reserve_value()?;
                a.retain(&mut self.state.texts);
                self.state.dynamic.stack.push(a);
            }
            Opcode::Pop => {
                self.state.dynamic.stack.pop();
                self.store(a);
            }
            Opcode::Clear => self.discard(self.state.dynamic.stack.len()),

            Opcode::Compute(operation) => {
                let result = self.compute(operation, sources)?;
                self.store(result);
            }
            Opcode::ComputeOnStack(operation) => {
                let result = self.compute(operation, sources)?;
                self.discard(operation.source_count());
                self.state.dynamic.stack.push(result);
            }
            Opcode::Concat => self.concat(sources)?,
            Opcode::SetChar => self.set_char(sources)?,

            Opcode::Jump => next = self.target()?,
            Opcode::JumpIf(relation) | Opcode::JumpIfOnStack(relation) => {
                let are_equal = self.compute(Operation::Equal, sources)?.as_bool();
                if are_equal == (relation == Relation::Eq) {
                    next = self.target()?;
                }
                self.discard(self.popped_count());
            }
            Opcode::Exit => return Err(self.exit(a)),

            Opcode::Read => self.read(host)?,
            Opcode::Write => io::write(a, self.unit.dialect, self.state, host)?,
            Opcode::DebugPrint => host.note(&self.debug_print(a)),
            Opcode::Break => {
                host.note(&format!("{}{}", self.progress(), self.unit.memory(self.state)));
            }
            Opcode::Groot => host.note(&self.progress()),
            Opcode::Label | Opcode::End => {}
        }
        self.state.pc = next;
        Ok(())
    }

    /// How many values it takes from the data stack.
    pub fn popped_count(&self) -> usize {
        match self.statement.opcode {
            Opcode::Pop => 1,
            Opcode::ComputeOnStack(operation) => operation.source_count(),
            Opcode::JumpIfOnStack(_) => 2,
            _ => 0,
        }
    }

    fn check_stack(&self) -> Result<(), Fault> {
        if self.state.dynamic.stack.len() < self.popped_count() {
            return Err(self.stack_too_short());
        }
        Ok(())
    }

    fn check_variables(&self) -> Result<(), Fault> {
        let [a, b] = self.statement.sources;
        for operand in [self.statement.destination, b, a].into_iter().flatten() {
            if self.lacks_frame(operand.area) {
                return Err(self.no_frame(operand.area, Some(operand)));
            }
            if !self.is_declared(operand) && self.statement.opcode != Opcode::Declare {
                return Err(self.undeclared(operand));
            }
        }
        Ok(())
    }

    fn lacks_frame(&self, area: Area) -> bool {
        matches!(area, Area::Local | Area::Temporary) && self.frame(area).is_none()
    }

    /// The depth of `LF` or `TF`, if it exists.
    fn frame(&self, area: Area) -> Option<Depth> {
        match area {
            Area::Local => self.state.dynamic.frames.local(),
            Area::Temporary => self.state.dynamic.frames.temporary(),
            Area::Constant | Area::Global => None,
        }
    }

    pub fn is_declared(&self, operand: Operand) -> bool {
        self.slot(operand).is_visible(self.state.dynamic.frames.depth())
    }

    fn index_of(&self, operand: Operand) -> usize {
        operand.slot_at(self.state.dynamic.frames.depth()) as usize
    }

    pub fn slot(&self, operand: Operand) -> &Slot {
        &self.state.dynamic.slots[self.index_of(operand)]
    }

    pub fn destination(&self) -> Operand {
        self.statement.destination.expect("the loader gave it a destination")
    }

    /// The values of `a` and `b`, from the operands or from the stack. Nil stands in for none.
    fn sources(&self) -> Result<[Value; 2], Fault> {
        let mut values = [Value::NIL; 2];
        let stack = &self.state.dynamic.stack;
        let popped = &stack[stack.len() - self.popped_count()..];
        values[..popped.len()].copy_from_slice(popped);

        let opcode = self.statement.opcode;
        if opcode == Opcode::SetChar && self.slot(self.destination()).value().kind == Kind::Unset {
            return Err(self.no_value(self.destination()));
        }
        // `EXIT` takes the lack of a value for a wrong type.
        let needs_values =
            !matches!(opcode, Opcode::Compute(Operation::Type) | Opcode::DebugPrint | Opcode::Exit);
        for (position, source) in self.statement.sources.into_iter().enumerate() {
            let Some(source) = source else { continue };
            values[position] = self.slot(source).value();
            if needs_values && values[position].kind == Kind::Unset {
                return Err(self.no_value(source));
            }
        }
        Ok(values)
    }

    /// The destination takes over a reference to `value`.
    fn store(&mut self, value: Value) {
        let index = self.index_of(self.destination());
        self.state.dynamic.slots[index].store(value, &mut self.state.texts);
    }

    /// Pops values that nothing takes over.
    fn discard(&mut self, count: usize) {
        let stack = &mut self.state.dynamic.stack;
        for value in stack.drain(stack.len() - count..) {
            value.release(&mut self.state.texts);
        }
    }

    fn declare(&mut self) -> Result<(), Stop> {
        let variable = self.destination();
        if self.is_declared(variable) {
            return Err(self.declared_twice(variable).into());
        }
        let index = self.index_of(variable);
        let Some(depth) = self.frame(variable.area) else {
            self.state.dynamic.slots[index] = Slot::lasting(Value::UNSET);
            return Ok(());
        };
        self.state.reserve_variable(depth)?;
        let dynamic = &mut self.state.dynamic;
        dynamic.frames.declare(depth, index as u32, &mut dynamic.slots[index]);
        Ok(())
    }

    fn push_frame(&mut self) -> Result<(), Fault> {
        if self.lacks_frame(Area::Temporary) {
            return Err(self.no_frame(Area::Temporary, None));
        }
        if !self.state.dynamic.frames.can_push() {
            return Err(self.too_many_frames());
        }
        self.state.dynamic.frames.push();
        Ok(())
    }

    fn pop_frame(&mut self) -> Result<(), Fault> {
        if self.lacks_frame(Area::Local) {
            return Err(self.no_frame(Area::Local, None));
        }
        let State { dynamic, texts, .. } = self.state;
        dynamic.frames.pop(&mut dynamic.slots, texts);
        Ok(())
    }

    fn target(&self) -> Result<usize, Fault> {
        self.unit.target(self.statement).ok_or_else(|| self.no_label())
    }

    /// A call's frame on the machine holds nothing but the way back.
    fn call(&mut self) -> Result<(), Stop> {
        let target = self.target()?;
        self.state.check_depth()?;
        Ok(self.state.enter(target, LINK_SLOTS, LINK_SLOTS)?)
    }

    fn return_from_call(&mut self) -> Result<(), Stop> {
        if self.state.depth() == 0 {
            return Err(self.no_call().into());
        }
        self.state.leave();
        Ok(())
    }

    fn compute(&mut self, operation: Operation, sources: [Value; 2]) -> Result<Value, Stop> {
        let [a, b] = sources;
        let calculator = Calculator { dialect: self.unit.dialect, texts: &self.state.texts };
        match calculator.apply(operation, a, b) {
            Ok(result) => Ok(result),
            Err(Refusal::Laborious) => Ok(self.state.grow(|state| {
                let room = state.room();
                apply_laborious(operation, sources, &mut state.texts, room)
            })?),
            Err(refusal) => Err(self.refused(refusal, sources).into()),
        }
    }

    fn concat(&mut self, sources: [Value; 2]) -> Result<(), Stop> {
        if sources.iter().any(|source| source.kind != Kind::String) {
            return Err(self.refused(Refusal::WrongTypes, sources).into());
        }
        let index = self.index_of(self.destination());
        Ok(self.state.grow(|state| {
            let room = state.room();
            concatenate(&mut state.dynamic.slots[index], sources, &mut state.texts, room)
        })?)
    }

    fn set_char(&mut self, sources: [Value; 2]) -> Result<(), Stop> {
        let string = self.slot(self.destination()).value();
        let Replacement { index, byte } = Replacement::of(string, sources, &self.state.texts)
            .map_err(|refusal| self.refused(refusal, sources))?;
        let changed = self.state.grow(|state| {
            let room = state.room();
            state.texts.replace_byte(string.cell, index, byte, room)
        })?;
        let slot = self.index_of(self.destination());
        self.state.dynamic.slots[slot].overwrite(Value::string(changed));
        Ok(())
    }

    fn exit(&self, status: Value) -> Stop {
        if status.kind != Kind::Int {
            return self.refused(Refusal::WrongTypes, [status, Value::NIL]).into();
        }
        if !EXIT_STATUSES.contains(&status.as_int()) {
            return self.bad_exit_status(status).into();
        }
        Stop::Finished(Cell::int(status.as_int() as i32))
    }

    fn read(&mut self, host: &mut dyn Host) -> Result<(), Stop> {
        let wanted = self.statement.wanted.unwrap_or(Kind::Nil);
        if wanted == Kind::Nil {
            return Err(self.refused(Refusal::WrongTypes, [Value::NIL; 2]).into());
        }
        let value = io::read(wanted, self.unit.dialect, self.state, host)?;
        self.store(value);
        Ok(())
    }

    fn progress(&self) -> String {
        let line = self.unit.lines[self.state.pc];
        format!("line {line}, after {} instructions\n", self.state.steps)
    }

    /// `GF@x=5(int)`, `Const@=5(int)` or `GF@x()`, as the course's interpreter has it.
    fn debug_print(&self, value: Value) -> String {
        let name = match self.statement.sources[0] {
            Some(operand) if operand.area != Area::Constant => self.unit.operand_text(operand),
            _ => "Const@".to_owned(),
        };
        if value.kind == Kind::Unset {
            return format!("{name}()\n");
        }
        let plain = super::notation::plain(value, &self.state.texts);
        format!("{name}={plain}({})\n", value.type_name())
    }
}
