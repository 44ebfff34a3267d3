//! Lets one instruction do the work of a pair that compilers write all the time:
//!
//! ```text
//! DEFVAR LF@n              LT GF@t LF@i LF@n                   TYPE GF@t LF@x
//! MOVE LF@n LF@%1          JUMPIFEQ end GF@t bool@false        JUMPIFEQ error GF@t string@nil
//! ```
//!
//! The second instruction stays as it is, for a jump that leads to it, or for after `step` has
//! executed the first.

use super::{Action, Instruction};
use crate::formats::ifjcode::Unit;
use crate::runtime::dynamic::Kind;

pub(super) fn fuse(code: &mut [Instruction], unit: &Unit) {
    for index in 1..code.len() {
        let (first, second) = (code[index - 1], code[index]);
        if let Some(pair) =
            declare_and_move(first, second).or(compute_and_jump(first, second, unit))
        {
            code[index - 1] = Instruction { end: second.end, ..pair };
        }
    }
}

fn declare_and_move(first: Instruction, second: Instruction) -> Option<Instruction> {
    let action = match first.action {
        Action::DeclareLocal => Action::DeclareLocalAndMove,
        Action::DeclareTemporary => Action::DeclareTemporaryAndMove,
        _ => return None,
    };
    if second.action != Action::Move || second.target != first.target {
        return None;
    }
    Some(Instruction { action, a: second.a, ..first })
}

fn compute_and_jump(first: Instruction, second: Instruction, unit: &Unit) -> Option<Instruction> {
    let (action, result_kind) = match first.action {
        Action::Less => (Action::LessAndJump, Kind::Bool),
        Action::Greater => (Action::GreaterAndJump, Kind::Bool),
        Action::Equal => (Action::EqualAndJump, Kind::Bool),
        Action::Type => (Action::TypeAndJump, Kind::String),
        _ => return None,
    };
    let jumps_if_expected = match second.action {
        Action::JumpIfEqual => true,
        Action::JumpIfNotEqual => false,
        _ => return None,
    };
    let constant = unit.constant_in(second.b)?;
    if second.a != first.target || constant.kind != result_kind {
        return None;
    }
    let expected = constant.cell.low();
    Some(Instruction { action, jump: second.jump, expected, jumps_if_expected, ..first })
}
