//! Constant folding: what an instruction comes to, from its operands alone.

use crate::ir::{Arithmetic, Cell, Instr, Op, Operand, Type, eval};

/// The operand that the instruction's result always equals, if there is one. For a requirement
/// or a branch, that is the truth of its condition.
pub(super) fn fold(instr: &Instr) -> Option<Operand> {
    let (ty, constant) = (instr.ty, |position: usize| instr.args.get(position)?.constant());
    let folded = match instr.op {
        Op::Move => return Some(instr.args[0]),
        Op::Negate => eval::negate(ty, constant(0)?),
        Op::Convert(to) => eval::convert(ty, to, constant(0)?),
        Op::Arithmetic(op) => match (constant(0), constant(1)) {
            // A division by zero folds to nothing, and stays to fault.
            (Some(left), Some(right)) => eval::arithmetic(op, ty, left, right)?,
            _ => return identity(op, ty, instr.args[0], instr.args[1]),
        },
        Op::Compare(relation) | Op::Require(relation, _) | Op::Branch { relation, .. }
            if ty != Type::Text =>
        {
            Cell::int(eval::compare(relation, ty, constant(0)?, constant(1)?).into())
        }
        _ => return None,
    };
    Some(folded.into())
}

/// These hold for integers only: for a float, `x + 0` loses the sign of a zero, and `x * 0` a NaN.
fn identity(op: Arithmetic, ty: Type, left: Operand, right: Operand) -> Option<Operand> {
    const ZERO: Operand = Operand::ZERO;
    const ONE: Operand = Operand::int(1);
    match (op, left, right) {
        _ if !ty.is_integer() => None,
        (Arithmetic::Add | Arithmetic::Sub, other, ZERO) | (Arithmetic::Add, ZERO, other) => {
            Some(other)
        }
        (Arithmetic::Mul | Arithmetic::Div, other, ONE) | (Arithmetic::Mul, ONE, other) => {
            Some(other)
        }
        (Arithmetic::Mul, _, ZERO) | (Arithmetic::Mul, ZERO, _) | (Arithmetic::Rem, _, ONE) => {
            Some(ZERO)
        }
        _ => None,
    }
}
