//! Turns statements into the instructions of the fast tier.

use super::fuse::fuse;
use super::{Action, Instruction, NO_ENTRY, Quick};
use crate::formats::ifjcode::statement::{Area, Opcode, Operand, Operation, Statement};
use crate::formats::ifjcode::{SCRATCH_SLOTS, Unit};
use crate::image::loaded::LoadedCode;
use crate::ir::Relation;
use crate::runtime::dynamic::Depth;

/// The most statements in one expression. It bounds the time spent looking for its end.
const LONGEST_EXPRESSION: usize = 64;

pub(super) fn translate(unit: &Unit) -> Quick {
    let mut is_labelled = vec![false; unit.statements.len()];
    for label in unit.labels() {
        is_labelled[label.pc] = true;
    }
    let even = Translator::run(unit, &is_labelled, 0);
    let odd = Translator::run(unit, &is_labelled, 1);
    Quick { versions: [even.code, odd.code], entries: even.entries, dialect: unit.dialect }
}

struct Translator<'a> {
    unit: &'a Unit,
    is_labelled: &'a [bool],
    /// A depth of the local frame for which this version is right.
    depth: Depth,
    code: Vec<Instruction>,
    entries: Vec<u32>,
    /// The instructions whose target is still a position.
    jumps: Vec<usize>,
}

impl<'a> Translator<'a> {
    fn run(unit: &'a Unit, is_labelled: &'a [bool], depth: Depth) -> Self {
        let count = unit.statements.len();
        let code = Vec::with_capacity(count);
        let entries = vec![NO_ENTRY; count];
        let mut translator = Self { unit, is_labelled, depth, code, entries, jumps: Vec::new() };
        let mut pc = 0;
        while pc < count {
            translator.entries[pc] = translator.code.len() as u32;
            let length = translator.expression_length(pc);
            if length > 1 {
                translator.expression(pc, length);
            } else {
                translator.statement(pc);
            }
            pc += length;
        }
        for &jump in &translator.jumps {
            let target = &mut translator.code[jump].jump;
            *target = translator.entries[*target as usize];
        }
        fuse(&mut translator.code, unit);
        translator
    }

    fn slot(&self, operand: Option<Operand>) -> u32 {
        operand.map_or(0, |operand| operand.slot_at(self.depth))
    }

    fn statement(&mut self, pc: usize) {
        let statement = &self.unit.statements[pc];
        let [a, b] = statement.sources;
        let mut instruction = Instruction {
            target: self.slot(statement.destination),
            a: self.slot(a),
            // An operation on one value ignores `b`, but the slot must be one that can be read.
            b: self.slot(b.or(a)),
            ..instruction(action_of(statement), pc)
        };
        if let Opcode::Compute(operation) | Opcode::ComputeOnStack(operation) = statement.opcode {
            instruction.operation = operation;
        }
        self.finish(instruction, statement, 1);
    }

    /// Adds the instruction that completes some statements, of which `last` may be a jump.
    fn finish(&mut self, mut instruction: Instruction, last: &Statement, length: usize) {
        instruction.end = instruction.pc + length as u32;
        if let Some(target) = self.unit.target(last) {
            instruction.jump = target as u32;
            self.jumps.push(self.code.len());
        } else if last.label.is_some() {
            instruction.action = Action::Step;
        }
        self.code.push(instruction);
    }

    /// How many statements from `start` on use only values that they pushed themselves, and leave
    /// one value or none. No jump may lead into them. It is 1 if there is no such stretch.
    fn expression_length(&self, start: usize) -> usize {
        let mut height = 0;
        let mut longest = 1;
        let statements = &self.unit.statements[start..];
        for (offset, statement) in statements.iter().take(LONGEST_EXPRESSION).enumerate() {
            if offset > 0 && self.is_labelled[start + offset] {
                break;
            }
            match statement.opcode {
                Opcode::Push if height < SCRATCH_SLOTS as usize => height += 1,
                Opcode::ComputeOnStack(operation) if height >= operation.source_count() => {
                    height = height - operation.source_count() + 1;
                    // Unlike `TYPE`, this cannot be given a variable that has no value.
                    if operation == Operation::Type {
                        break;
                    }
                }
                Opcode::Pop if height == 1 => return offset + 1,
                Opcode::JumpIfOnStack(_) if height == 2 => return offset + 1,
                _ => break,
            }
            if height == 1 {
                longest = offset + 1;
            }
        }
        longest
    }

    /// Follows the stack while translating, with the slot of each value in place of the value.
    /// A result goes to the scratch slot that has the number of its place on the stack.
    fn expression(&mut self, start: usize, length: usize) {
        let statements = &self.unit.statements[start..start + length];
        let mut stack = Vec::new();
        for statement in statements {
            if statement.opcode == Opcode::Push {
                stack.push(self.slot(statement.sources[0]));
            } else if let Opcode::ComputeOnStack(operation) = statement.opcode {
                let place = stack.len() - operation.source_count();
                let mut computation = instruction(action_for(operation), start);
                computation.operation = operation;
                computation.target = place as u32;
                computation.a = stack[place];
                computation.b = stack[stack.len() - 1];
                self.code.push(computation);
                stack.truncate(place);
                stack.push(computation.target);
            }
        }

        let last = &statements[length - 1];
        let mut ending = instruction(Action::Push, start);
        ending.a = stack[0];
        if let Opcode::JumpIfOnStack(relation) = last.opcode {
            ending.action = jump_if(relation);
            ending.b = stack[1];
        } else if last.opcode == Opcode::Pop {
            ending.action = Action::Move;
            // A result can go straight to where it is popped.
            if stack[0] < SCRATCH_SLOTS {
                ending = self.code.pop().expect("something computed the result");
            }
            ending.target = self.slot(last.destination);
        }
        self.finish(ending, last, length);
    }
}

/// One that has no operands yet, and completes no statement.
fn instruction(action: Action, pc: usize) -> Instruction {
    Instruction {
        action,
        operation: Operation::Equal,
        target: 0,
        a: 0,
        b: 0,
        jump: 0,
        expected: 0,
        jumps_if_expected: false,
        pc: pc as u32,
        end: pc as u32,
    }
}

fn action_of(statement: &Statement) -> Action {
    match statement.opcode {
        Opcode::Declare => match statement.destination.map(|variable| variable.area) {
            Some(Area::Local) => Action::DeclareLocal,
            Some(Area::Temporary) => Action::DeclareTemporary,
            _ => Action::Step,
        },
        Opcode::Move => Action::Move,
        Opcode::CreateFrame => Action::CreateFrame,
        Opcode::PushFrame => Action::PushFrame,
        Opcode::PopFrame => Action::PopFrame,
        Opcode::Call => Action::Call,
        Opcode::Return => Action::Return,
        Opcode::Push => Action::Push,
        Opcode::Pop => Action::Pop,
        Opcode::Compute(operation) => action_for(operation),
        Opcode::ComputeOnStack(_) => Action::ComputeOnStack,
        Opcode::Concat => Action::Concat,
        Opcode::SetChar => Action::SetChar,
        Opcode::Jump => Action::Jump,
        Opcode::JumpIf(relation) => jump_if(relation),
        Opcode::JumpIfOnStack(Relation::Eq) => Action::JumpIfEqualOnStack,
        Opcode::JumpIfOnStack(_) => Action::JumpIfNotEqualOnStack,
        _ => Action::Step,
    }
}

fn action_for(operation: Operation) -> Action {
    match operation {
        Operation::Add => Action::Add,
        Operation::Sub => Action::Sub,
        Operation::Mul => Action::Mul,
        Operation::IntDiv => Action::IntDiv,
        Operation::Less => Action::Less,
        Operation::Greater => Action::Greater,
        Operation::Equal => Action::Equal,
        Operation::Not => Action::Not,
        Operation::Type => Action::Type,
        Operation::CharAt => Action::CharAt,
        _ => Action::Compute,
    }
}

fn jump_if(relation: Relation) -> Action {
    if relation == Relation::Eq { Action::JumpIfEqual } else { Action::JumpIfNotEqual }
}
