//! Translates a statement into a typed instruction, where that does exactly the same.

use crate::formats::tac::Unit;
use crate::formats::tac::statement::{Access, General, Opcode, Operand};
use crate::ir::{self, Arithmetic, GlobalId, Instr, Label, Op, Place, Relation, Site, Tag, Type};

/// The typed instruction for the statement at `pc`; `None` if it must stay checked.
pub(super) fn instruction(unit: &Unit, pc: usize, site: Site) -> Option<Instr> {
    let statement = &unit.statements[pc];
    let (&first, sources) = statement.operands.split_first()?;
    if statement.opcode == Opcode::Jump {
        let jump = Op::Jump(target(unit, pc)?);
        return Some(Instr::new(jump, Type::Int, None, &[], site));
    }

    let tag = common_type(unit, pc)?;
    // Chars and addresses compute as ints.
    let ty = if tag == Tag::Float { Type::Float } else { Type::Int };
    let mut args = Vec::new();
    for &source in sources {
        args.push(operand(source)?);
    }
    if let Opcode::Branch { when } = statement.opcode {
        let relation = if when { Relation::Ne } else { Relation::Eq };
        let then = target(unit, pc)?;
        let branch = Op::Branch { relation, then, otherwise: Label(pc as u32 + 1) };
        return Some(Instr::new(branch, ty, None, &[args[0], ty.zero().into()], site));
    }

    let op = operation(statement.opcode, tag, &args)?;
    if statement.opcode == Opcode::General(General::Not) {
        // `not x` is `x == 0`.
        args.push(ir::Operand::ZERO);
    }
    let result = match statement.opcode {
        Opcode::Cast { to, .. } => to,
        _ => tag,
    };
    let dest = match operand(first)? {
        ir::Operand::Reg(slot) => Place::Reg(slot),
        // A variable of another type would need the result converted.
        ir::Operand::Global(global) if unit.proved_tag(pc, 0) == Some(result) => {
            Place::Global(global)
        }
        _ => return None,
    };
    Some(Instr::new(op, ty, Some(dest), &args, site))
}

/// The operation that does what `opcode` does to sources of type `tag`.
fn operation(opcode: Opcode, tag: Tag, args: &[ir::Operand]) -> Option<Op> {
    if opcode == (Opcode::Move { to: Access::Value, from: Access::Value }) {
        return Some(Op::Move);
    }
    match tag {
        Tag::Int => int_operation(opcode, args),
        Tag::Float => float_operation(opcode),
        Tag::Char | Tag::Addr => None,
    }
}

fn int_operation(opcode: Opcode, args: &[ir::Operand]) -> Option<Op> {
    match opcode {
        Opcode::General(General::Arithmetic(op)) | Opcode::Integer(Some(op)) => {
            // Dividing by -1 can raise a warning.
            let divides = matches!(op, Arithmetic::Div | Arithmetic::Rem);
            if divides && args[1].constant().is_none_or(|divisor| divisor.as_int() == -1) {
                return None;
            }
            Some(Op::Arithmetic(op))
        }
        Opcode::General(General::Minus) => Some(Op::Negate),
        Opcode::General(General::Compare(relation)) => Some(Op::Compare(relation)),
        Opcode::General(General::Not) => Some(Op::Compare(Relation::Eq)),
        Opcode::Cast { from: Tag::Int, to: Tag::Float } => Some(Op::Convert(Type::Float)),
        _ => None,
    }
}

/// A comparison is not among these: in TAC, that of two floats yields a float.
fn float_operation(opcode: Opcode) -> Option<Op> {
    match opcode {
        Opcode::General(General::Arithmetic(op)) => Some(Op::Arithmetic(op)),
        Opcode::General(General::Minus) => Some(Op::Negate),
        Opcode::Cast { from: Tag::Float, to: Tag::Int } => Some(Op::Convert(Type::Int)),
        _ => None,
    }
}

/// The type of the sources, if there are any and all are certain to have the same.
fn common_type(unit: &Unit, pc: usize) -> Option<Tag> {
    let tag = unit.proved_tag(pc, 1)?;
    let has_second_source = unit.statements[pc].operands.len() > 2;
    if has_second_source && unit.proved_tag(pc, 2) != Some(tag) {
        return None;
    }
    Some(tag)
}

/// Where a statement jumps to. A target that is not an address would raise a warning.
fn target(unit: &Unit, pc: usize) -> Option<Label> {
    if unit.proved_tag(pc, 0) != Some(Tag::Addr) {
        return None;
    }
    Some(Label(unit.statements[pc].target(unit)? as u32))
}

fn operand(operand: Operand) -> Option<ir::Operand> {
    match operand {
        Operand::Temporary { slot, .. } => slot.map(ir::Operand::Reg),
        Operand::Variable(address) => Some(ir::Operand::Global(GlobalId(address))),
        Operand::Constant(cell) => Some(cell.into()),
        Operand::Parameter(_) | Operand::Register(_) => None,
    }
}
