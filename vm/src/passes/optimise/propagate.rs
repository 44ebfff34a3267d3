//! Copy and constant propagation, and common subexpressions, by value numbering.
//!
//! Each value that a block computes gets a number, and a register remembers the number of what
//! it holds. An operand is replaced by the first register, or the constant, with the same number.
//! An instruction whose result is known already becomes a copy.
//!
//! ```text
//! a = add.int x, y            a = add.int x, y
//! z = x                =>     z = x
//! b = add.int z, y            b = a
//! ```
//!
//! What is known carries on into each block that has no other way in, together with the outcome
//! of the branch that led there. Where paths meet, numbering starts afresh.

use super::fold::fold;
use super::values::{Computation, Epoch, Moment, Value, Values};
use crate::ir::{Block, Cell, Function, Instr, Label, Op, Operand, Place, Relation};

/// A block that is still to be rewritten.
struct Visit {
    block: Label,
    /// What was known where control left for it.
    moment: Moment,
    /// The test of the branch that leads to it, if one does, and whether that held.
    test: Option<Computation>,
    holds: bool,
}

pub(super) fn run(function: &mut Function) {
    let predecessors = function.predecessors();
    let mut values = Values::new(function.registers.len());
    let mut pending = Vec::with_capacity(function.blocks.len());
    for (index, ways_in) in predecessors.iter().enumerate() {
        if ways_in.len() != 1 {
            let block = Label(index as u32);
            pending.push(Visit { block, moment: Moment::default(), test: None, holds: false });
        }
    }

    while let Some(visit) = pending.pop() {
        values.return_to(visit.moment);
        if let Some(test) = visit.test {
            values.learn(test, visit.holds);
        }
        let test = rewrite_block(&mut function.blocks[visit.block.index()], &mut values);
        for (arm, block) in function.successors(visit.block.index()).into_iter().enumerate() {
            if predecessors[block.index()].len() == 1 {
                // A branch goes to its first target when its test holds.
                pending.push(Visit { block, moment: values.moment(), test, holds: arm == 0 });
            }
        }
    }
}

/// Returns the test that the block ends in, if it does.
fn rewrite_block(block: &mut Block, values: &mut Values) -> Option<Computation> {
    let mut test = None;
    // The instructions that stay gather at the start, so the block needs no new memory.
    let mut kept = 0;
    for position in 0..block.len() {
        let instr = &mut block[position];
        if let Some(branch) = branch_on_comparison(instr, values) {
            *instr = branch;
        }
        let operands = replace_operands(instr, values);
        let computation = computation_of(instr, operands, values.epoch());
        let result = known_result(instr, computation, values);
        let truth = match result {
            Some(Value::Constant(cell)) => Some(cell.as_int() != 0),
            _ => None,
        };
        match instr.op {
            Op::Require(..) if truth == Some(true) => continue,
            // Whatever follows a requirement runs only if it held.
            Op::Require(..) => {
                if let Some(condition) = computation {
                    values.learn(condition, true);
                }
            }
            Op::Branch { then, otherwise, .. } => match truth {
                Some(true) => *instr = Instr::jump(then, instr.site),
                Some(false) => *instr = Instr::jump(otherwise, instr.site),
                None => test = computation,
            },
            _ => define(instr, computation, result, values),
        }
        let copies_to_itself = instr.op == Op::Move && instr.writes(instr.args[0]);
        if !copies_to_itself {
            block.swap(kept, position);
            kept += 1;
        }
    }
    block.truncate(kept);
    test
}

/// For a branch on the result of a comparison, the branch on what was compared.
fn branch_on_comparison(instr: &Instr, values: &Values) -> Option<Instr> {
    let Op::Branch { relation: flag_test, then, otherwise } = instr.op else { return None };
    if instr.args[1] != Operand::ZERO {
        return None;
    }
    let comparison = values.computation_in(instr.args[0].reg()?)?;
    let Op::Compare(relation) = comparison.op else { return None };
    let op = match flag_test {
        Relation::Ne => Op::Branch { relation, then, otherwise },
        Relation::Eq => Op::Branch { relation, then: otherwise, otherwise: then },
        _ => return None,
    };
    let left = values.best_operand(comparison.operands[0])?;
    let right = values.best_operand(comparison.operands[1])?;
    Some(Instr::new(op, comparison.ty, None, &[left, right], instr.site))
}

/// Replaces each operand by the best one with its value. Returns the values of the first two.
fn replace_operands(instr: &mut Instr, values: &mut Values) -> [Value; 2] {
    let mut operands = [Value::Constant(Cell::ZERO); 2];
    for (position, arg) in instr.args.iter_mut().enumerate() {
        let value = values.value_of(*arg);
        if let Some(best) = values.best_operand(value) {
            *arg = best;
        }
        if position < operands.len() {
            operands[position] = value;
        }
    }
    operands
}

/// What an instruction computes, if that is worth remembering.
fn computation_of(instr: &Instr, operands: [Value; 2], now: Epoch) -> Option<Computation> {
    let op = match instr.op {
        // These three share their results: each decides the same question.
        Op::Compare(relation) | Op::Require(relation, _) | Op::Branch { relation, .. } => {
            Op::Compare(relation)
        }
        // A copy computes nothing, and programs hardly ever parse one text twice.
        Op::Move | Op::IsNumber | Op::Parse => return None,
        op => op,
    };
    let effects = op.effects(instr.ty);
    if !effects.is_repeatable() || instr.args.len() > operands.len() {
        return None;
    }
    // A reference is cheaper to fetch again than to keep and count.
    if op.signature(instr.ty).result?.is_reference() {
        return None;
    }
    let epoch = if effects.reads_memory { now } else { Epoch::default() };
    Some(Computation { op, ty: instr.ty, operands, epoch })
}

fn known_result(
    instr: &Instr,
    computation: Option<Computation>,
    values: &mut Values,
) -> Option<Value> {
    match fold(instr) {
        Some(operand) => Some(values.value_of(operand)),
        None => values.result_of(computation?),
    }
}

/// Notes what an instruction writes. If a register or a constant has its result already, the
/// instruction becomes a copy.
fn define(
    instr: &mut Instr,
    computation: Option<Computation>,
    result: Option<Value>,
    values: &mut Values,
) {
    let mut copied = None;
    if let Some(value) = result
        && let Some(source) = values.best_operand(value)
        && let Some(dest) = instr.dest
        && let Some(ty) = instr.op.signature(instr.ty).result
    {
        *instr = Instr::copy(ty, dest, source, instr.site);
        copied = Some(value);
    }
    if instr.effects().writes_memory || matches!(instr.dest, Some(Place::Global(_))) {
        values.start_epoch();
    }

    let Some(reg) = instr.defined() else { return };
    let value = match copied {
        Some(value) => {
            values.hold(reg, value);
            value
        }
        None => values.hold_new(reg, computation),
    };
    if let Some(computation) = computation {
        values.remember(computation, value);
    }
}
