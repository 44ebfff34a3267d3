//! What is known of a frame at one point of the program, and how a statement changes that.

use super::stack::{self, Stack};
use crate::formats::tac::Unit;
use crate::formats::tac::statement::{Access, Opcode, Operand, Statement};
use crate::image::Image;
use crate::ir::Tag;

/// The types of a frame's temporaries and of its part of the stack. By default, none is known.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Types {
    /// `None` where a temporary may have one of several types.
    by_slot: Vec<Option<Tag>>,
    pub stack: Stack,
}

impl Types {
    /// As they are when a call enters the code at `pc`, with its arguments on `stack`.
    pub fn on_entry(image: &Image, pc: usize, stack: Stack) -> Self {
        Self { by_slot: vec![Some(Tag::Int); image.owner(pc).slots.len()], stack }
    }

    /// How many types there are to copy or to compare.
    pub fn size(&self) -> usize {
        self.by_slot.len() + self.stack.known_cells()
    }

    /// The type of an operand, if it is certain.
    pub fn of(&self, unit: &Unit, operand: Operand) -> Option<Tag> {
        match operand {
            Operand::Temporary { slot, .. } => *self.by_slot.get(slot?.index())?,
            Operand::Parameter(number) => self.stack.parameter(number as usize),
            Operand::Variable(address) => Some(unit.variable_at(address)?.tag),
            Operand::Constant(cell) => Some(cell.tag()),
            Operand::Register(_) => None,
        }
    }

    /// Moves past a statement. What a call or a return does to the stack is left to `flow`.
    pub fn pass(&mut self, unit: &Unit, statement: &Statement) {
        let result = match statement.opcode {
            Opcode::Push | Opcode::Param => {
                let pushed = self.of(unit, statement.operands[0]);
                self.stack.push(pushed);
                return;
            }
            Opcode::Pop => self.stack.pop(),
            Opcode::General(_) | Opcode::Move { to: Access::Value, from: Access::Value } => {
                self.of(unit, statement.operands[1])
            }
            Opcode::Integer(_) | Opcode::Rand => Some(Tag::Int),
            Opcode::Cast { to: tag, .. } | Opcode::Scan(tag) => Some(tag),
            Opcode::Mema | Opcode::Move { to: Access::Value, from: Access::Address } => {
                Some(Tag::Addr)
            }
            Opcode::Move { to: Access::Value, .. } => None,
            _ => return,
        };
        // Any other destination converts the result to the type that it has already.
        if let Operand::Temporary { slot: Some(slot), .. } = statement.operands[0]
            && let Some(known) = self.by_slot.get_mut(slot.index())
        {
            *known = result;
        }
    }

    /// Where two ways meet, only what holds on both is known.
    pub fn meet(&mut self, other: &Self) {
        stack::keep_what_agrees(&mut self.by_slot, &other.by_slot);
        self.stack.meet(&other.stack);
    }
}
