//! Cheaper forms of division.
//!
//! Most of the languages have no remainder operator, so programs write `a - a / b * b`, or test
//! `a / b * b == a`. Each becomes one remainder:
//!
//! ```text
//! q = div.int a, b
//! p = mul.int q, b     =>     r = mod.int a, b
//! r = sub.int a, p
//! ```
//!
//! Testing a remainder by a power of two against zero needs only a mask:
//!
//! ```text
//! r = mod.int a, 8     =>     r = band.int a, 7
//! if r == 0 jump L1           if r == 0 jump L1
//! ```
//!
//! Any other division by a constant is left to the machine, which multiplies instead.

use crate::ir::{Arithmetic, Block, Function, Instr, Op, Operand, Relation, Type};

const SUB: Op = Op::Arithmetic(Arithmetic::Sub);
const MUL: Op = Op::Arithmetic(Arithmetic::Mul);
const DIV: Op = Op::Arithmetic(Arithmetic::Div);
const REM: Op = Op::Arithmetic(Arithmetic::Rem);

pub(super) fn run(function: &mut Function) {
    if !function.instrs().any(|instr| matches!(instr.op, DIV | REM)) {
        return;
    }
    let reads = Reads::of(function);
    for block in &mut function.blocks {
        // The block is built again, and each pattern is looked for at its growing end.
        for instr in std::mem::take(block) {
            block.push(instr);
            make_remainder(block, &reads);
            make_mask(block, &reads);
        }
    }
}

/// How many times each register is read.
struct Reads {
    counts: Vec<u32>,
}

impl Reads {
    fn of(function: &Function) -> Self {
        let mut counts = vec![0; function.registers.len()];
        for reg in function.instrs().flat_map(Instr::used) {
            counts[reg.index()] += 1;
        }
        Self { counts }
    }

    /// The result of an int instruction, if it has only one reader. Nothing else can miss it.
    fn private_result(&self, instr: &Instr) -> Option<Operand> {
        let reg = instr.defined()?;
        if instr.ty == Type::Int && self.counts[reg.index()] == 1 { Some(reg.into()) } else { None }
    }
}

/// Rewrites the last three instructions if they amount to a remainder. It is the division that
/// becomes the remainder, so a division by zero is still reported at its place in the source.
fn make_remainder(block: &mut Block, reads: &Reads) {
    let [.., divide, multiply, last] = &mut block[..] else { return };
    if divide.op != DIV || multiply.op != MUL {
        return;
    }
    let Some(quotient) = reads.private_result(divide) else { return };
    let Some(product) = reads.private_result(multiply) else { return };
    let dividend = divide.args[0];
    let divisor = divide.args[1];
    let overwrites_operand = divide.args.contains(&quotient) || divide.args.contains(&product);
    if overwrites_operand || !has_operands(multiply, quotient, divisor) {
        return;
    }

    if last.op == SUB && last.args[..] == [dividend, product] {
        divide.op = REM;
        divide.dest = last.dest;
        // The multiplication and the subtraction go.
        block.truncate(block.len() - 2);
    } else if tests_equality(last) && has_operands(last, product, dividend) {
        divide.op = REM;
        last.args.copy_from_slice(&[quotient, Operand::ZERO]);
        // Only the multiplication goes.
        block.remove(block.len() - 2);
    }
}

/// Rewrites the last two instructions if they test whether a power of two divides a number.
fn make_mask(block: &mut Block, reads: &Reads) {
    let [.., remainder, test] = &mut block[..] else { return };
    if remainder.op != REM || !tests_equality(test) {
        return;
    }
    let Some(divisor) = remainder.args[1].constant() else { return };
    let Some(result) = reads.private_result(remainder) else { return };
    let magnitude = divisor.as_int().unsigned_abs();
    if magnitude.is_power_of_two() && test.args[..] == [result, Operand::ZERO] {
        remainder.op = Op::Arithmetic(Arithmetic::And);
        remainder.args[1] = Operand::int((magnitude - 1) as i32);
    }
}

/// Whether these are its operands, in either order.
fn has_operands(instr: &Instr, one: Operand, other: Operand) -> bool {
    instr.args[..] == [one, other] || instr.args[..] == [other, one]
}

fn tests_equality(instr: &Instr) -> bool {
    match instr.op {
        Op::Compare(relation) | Op::Branch { relation, .. } => {
            matches!(relation, Relation::Eq | Relation::Ne)
        }
        _ => false,
    }
}
