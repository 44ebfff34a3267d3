//! Cheaper forms of division.
//!
//! Most of the languages have no remainder operator, so programs write `a - a / b * b`, or test
//! `a / b * b == a`. Each becomes one remainder. Testing a remainder by a power of two against
//! zero needs only a mask. Any other division by a constant becomes a multiplication when it is
//! turned into threaded code, where that takes one instruction and not three.

use crate::ir::{Arithmetic, Function, Instr, Op, Operand, Relation, Type};

const DIV: Op = Op::Arithmetic(Arithmetic::Div);
const REM: Op = Op::Arithmetic(Arithmetic::Rem);

pub(super) fn run(function: &mut Function) {
    if !function.instrs().any(|instr| matches!(instr.op, DIV | REM)) {
        return;
    }
    let mut reads = vec![0_u32; function.registers.len()];
    function.instrs().flat_map(Instr::used).for_each(|reg| reads[reg.index()] += 1);
    // The result of an int instruction, if only one other reads it.
    let result = |instr: &Instr| {
        instr
            .defined()
            .filter(|reg| reads[reg.index()] == 1 && instr.ty == Type::Int)
            .map(Operand::from)
    };

    for block in &mut function.blocks {
        for instr in std::mem::take(block) {
            block.push(instr);
            if let [.., divide, multiply, last] = &mut block[..]
                && let Some(is_finished) = make_remainder(divide, multiply, last, result)
            {
                block.remove(block.len() - 2);
                block.truncate(block.len() - usize::from(is_finished));
            }
            if let [.., remainder, test] = &mut block[..] {
                make_mask(remainder, test, result);
            }
        }
    }
}

/// Turns the division into a remainder if the three instructions amount to one; it keeps its
/// place in the source, where a division by zero is reported. Says whether `last` is done with.
fn make_remainder(
    divide: &mut Instr,
    multiply: &Instr,
    last: &mut Instr,
    result: impl Fn(&Instr) -> Option<Operand>,
) -> Option<bool> {
    let (DIV, Op::Arithmetic(Arithmetic::Mul), &[a, b]) =
        (divide.op, multiply.op, &divide.args[..])
    else {
        return None;
    };
    let (quotient, product) = (result(divide)?, result(multiply)?);
    let has = |instr: &Instr, one, other| {
        instr.args[..] == [one, other] || instr.args[..] == [other, one]
    };
    if !has(multiply, quotient, b)
        || [a, b].iter().any(|operand| [quotient, product].contains(operand))
    {
        return None;
    }
    let is_difference = last.op == Op::Arithmetic(Arithmetic::Sub) && last.args[..] == [a, product];
    if is_difference {
        divide.dest = last.dest;
    } else if tests_equality(last) && has(last, product, a) {
        last.args.copy_from_slice(&[quotient, Operand::ZERO]);
    } else {
        return None;
    }
    divide.op = REM;
    Some(is_difference)
}

fn make_mask(remainder: &mut Instr, test: &Instr, result: impl Fn(&Instr) -> Option<Operand>) {
    if let (REM, &[_, Operand::Const(divisor)]) = (remainder.op, &remainder.args[..])
        && divisor.as_int().unsigned_abs().is_power_of_two()
        && tests_equality(test)
        && result(remainder).is_some_and(|value| test.args[..] == [value, Operand::ZERO])
    {
        remainder.op = Op::Arithmetic(Arithmetic::And);
        remainder.args[1] = Operand::int((divisor.as_int().unsigned_abs() - 1) as i32);
    }
}

fn tests_equality(instr: &Instr) -> bool {
    matches!(
        instr.op,
        Op::Compare(Relation::Eq | Relation::Ne)
            | Op::Branch { relation: Relation::Eq | Relation::Ne, .. }
    )
}
