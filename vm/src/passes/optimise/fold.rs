//! Constant folding: what an instruction comes to, from its operands alone.
//!
//! [`propagate`](super::propagate) asks this of each instruction, once it has put in the constants
//! that it knows.
//!
//! ```text
//! a = mul.int 6, 7            a = 42
//! b = add.int x, 0     =>     b = x
//! ```

use crate::ir::{Arithmetic, Cell, Instr, Op, Operand, Type, eval};

/// The operand that the instruction's result always equals, if there is one. For a requirement
/// or a branch, that is the truth of its condition.
pub(super) fn fold(instr: &Instr) -> Option<Operand> {
    let ty = instr.ty;
    let args = &instr.args;
    match instr.op {
        Op::Move => Some(args[0]),
        Op::Negate => Some(eval::negate(ty, args[0].constant()?).into()),
        Op::Convert(Type::Text) => None,
        Op::Convert(to) => Some(eval::convert(ty, to, args[0].constant()?).into()),
        Op::Arithmetic(op) => fold_arithmetic(op, ty, args[0], args[1]),
        Op::Compare(relation) | Op::Require(relation, _) | Op::Branch { relation, .. } => {
            // A constant text is only a handle, which says nothing of its bytes.
            if ty == Type::Text {
                return None;
            }
            let holds = eval::compare(relation, ty, args[0].constant()?, args[1].constant()?);
            Some(Cell::int(holds.into()).into())
        }
        _ => None,
    }
}

fn fold_arithmetic(op: Arithmetic, ty: Type, left: Operand, right: Operand) -> Option<Operand> {
    if let Operand::Const(left) = left
        && let Operand::Const(right) = right
    {
        // A division by zero folds to nothing, and stays to fault.
        return eval::arithmetic(op, ty, left, right).map(Operand::Const);
    }
    // For a float, `x + 0` loses the sign of a zero, and `x * 0` can be a NaN.
    if ty.is_integer() { integer_identity(op, left, right) } else { None }
}

fn integer_identity(op: Arithmetic, left: Operand, right: Operand) -> Option<Operand> {
    const ZERO: Operand = Operand::ZERO;
    const ONE: Operand = Operand::int(1);
    match op {
        Arithmetic::Add | Arithmetic::Sub if right == ZERO => Some(left),
        Arithmetic::Add if left == ZERO => Some(right),
        Arithmetic::Mul | Arithmetic::Div if right == ONE => Some(left),
        Arithmetic::Mul if left == ONE => Some(right),
        Arithmetic::Mul if left == ZERO || right == ZERO => Some(ZERO),
        Arithmetic::Rem if right == ONE => Some(ZERO),
        _ => None,
    }
}
