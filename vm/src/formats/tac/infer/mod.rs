//! Infers the types of temporaries, and gives each statement that can raise no warning the typed
//! instruction that compiled code would have. The rest stay checked.
//!
//! ```text
//! checked mov $0, 5              $0 = 5
//! checked add $1, $0, 1    =>    $1 = add.int $0, 1
//! checked add $2, #0, $1         checked add $2, #0, $1
//! ```
//!
//! A temporary starts each call as an int, and a variable always has its declared type. What
//! comes from the stack or through a pointer could be anything. `flow` follows the types through
//! the program, and `typed` translates one statement.

mod flow;
mod typed;

use super::Unit;
use super::statement::{Access, Opcode, Operand, Statement};
use crate::image::{Image, verify};
use crate::ir::Tag;

impl Image {
    /// Gives loaded TAC typed instructions where it can. It starts at `entry`, and nothing may
    /// be loaded after it.
    pub fn infer_types(&mut self, entry: usize) {
        // No machine takes an image that fails this, and the analysis relies on it too.
        if self.tac().is_none() || entry >= self.code.len() || verify::bounds(self, 0).is_err() {
            return;
        }
        let Some(mut unit) = self.take_loaded::<Unit>() else { return };
        unit.proved_tags = prove_tags(self, &unit, entry);
        for pc in 0..unit.statements.len() {
            if let Some(instr) = typed::instruction(&unit, pc, self.code[pc].site) {
                self.code[pc] = instr;
            }
        }
        self.set_loaded(unit);
    }
}

/// For each statement, the types that its operands are certain to have.
fn prove_tags(image: &Image, unit: &Unit, entry: usize) -> Vec<[Option<Tag>; 3]> {
    let mut at_starts = flow::types_at_starts(image, unit, entry);
    let mut proved_tags = vec![[None; 3]; unit.statements.len()];
    let mut types = Types::default();
    for (pc, statement) in unit.statements.iter().enumerate() {
        if let Some(known) = at_starts[pc].take() {
            types = known;
        }
        for (proved, &operand) in proved_tags[pc].iter_mut().zip(&statement.operands) {
            *proved = types.of(unit, operand);
        }
        types.pass(unit, statement);
        if !statement.opcode.falls_through() {
            types = Types::default();
        }
    }
    proved_tags
}

/// What is known of a frame's temporaries at one point of the program. By default, nothing is.
#[derive(Clone, Default, PartialEq)]
struct Types {
    /// `None` where a temporary may have one of several types.
    by_slot: Vec<Option<Tag>>,
}

impl Types {
    /// As they are when a call enters the code at `pc`.
    fn on_entry(image: &Image, pc: usize) -> Self {
        Self { by_slot: vec![Some(Tag::Int); image.owner(pc).slots.len()] }
    }

    /// The type of an operand, if it is certain.
    fn of(&self, unit: &Unit, operand: Operand) -> Option<Tag> {
        match operand {
            Operand::Temporary { slot, .. } => *self.by_slot.get(slot?.index())?,
            Operand::Variable(address) => Some(unit.variable_at(address)?.tag),
            Operand::Constant(cell) => Some(cell.tag()),
            Operand::Parameter(_) | Operand::Register(_) => None,
        }
    }

    /// Moves past a statement, and notes the type that it leaves in a temporary.
    fn pass(&mut self, unit: &Unit, statement: &Statement) {
        let Some(&Operand::Temporary { slot: Some(slot), .. }) = statement.operands.first() else {
            return;
        };
        let result = match statement.opcode {
            Opcode::General(_) | Opcode::Move { to: Access::Value, from: Access::Value } => {
                self.of(unit, statement.operands[1])
            }
            Opcode::Integer(_) | Opcode::Rand => Some(Tag::Int),
            Opcode::Cast { to: tag, .. } | Opcode::Scan(tag) => Some(tag),
            Opcode::Mema | Opcode::Move { to: Access::Value, from: Access::Address } => {
                Some(Tag::Addr)
            }
            Opcode::Pop | Opcode::Move { to: Access::Value, .. } => None,
            _ => return,
        };
        if let Some(known) = self.by_slot.get_mut(slot.index()) {
            *known = result;
        }
    }

    /// Where two ways meet, only what holds on both is known.
    fn meet(&mut self, other: &Self) {
        for (own, other) in self.by_slot.iter_mut().zip(&other.by_slot) {
            if own != other {
                *own = None;
            }
        }
    }
}
