//! Dead code: removes what computes a value that nothing reads. Also, a value that is read only
//! to be copied is computed straight into its final place.

use crate::ir::liveness::{Liveness, crosses_blocks};
use crate::ir::{Arithmetic, Block, Function, Instr, Op, Operand, Reg};

/// How far before a copy the instruction that made its value may be.
const REACH: usize = 8;

pub(super) fn run(function: &mut Function) {
    // If the function is too big to analyse, whatever crosses blocks counts as live.
    let liveness = Liveness::of(function, |_| true);
    let assumed = if liveness.is_some() { Vec::new() } else { crosses_blocks(function) };
    // For each register, the block in which it is live at the instruction at hand.
    let mut live_in_block = vec![usize::MAX; function.registers.len()];
    for index in 0..function.blocks.len() {
        for successor in function.successors(index) {
            liveness
                .iter()
                .flat_map(|liveness| liveness.live_in(successor))
                .for_each(|reg| live_in_block[reg.index()] = index);
        }
        let block = &mut function.blocks[index];
        let mut kept = Block::with_capacity(block.len());
        while let Some(instr) = block.pop() {
            let is_live = |reg: Reg| {
                live_in_block[reg.index()] == index || assumed.get(reg.index()) == Some(&true)
            };
            let is_dead = instr.defined().is_some_and(|reg| !is_live(reg)) && is_removable(&instr);
            let copied =
                instr.used().next().filter(|&source| instr.op == Op::Move && !is_live(source));
            if is_dead || copied.is_some_and(|source| compute_in_place(block, source, &instr)) {
                continue;
            }
            instr.defined().into_iter().for_each(|reg| live_in_block[reg.index()] = usize::MAX);
            instr.used().for_each(|reg| live_in_block[reg.index()] = index);
            kept.push(instr);
        }
        kept.reverse();
        *block = kept;
    }
}

/// Whether an instruction does nothing but give its result. One that can fault does more.
fn is_removable(instr: &Instr) -> bool {
    match instr.op {
        Op::Arithmetic(Arithmetic::Div | Arithmetic::Rem) if instr.ty.is_integer() => {
            instr.args[1].constant().is_some() && instr.args[1] != Operand::ZERO
        }
        Op::Move | Op::Negate | Op::Convert(_) | Op::Arithmetic(_) | Op::Compare(_) => true,
        Op::Cons
        | Op::Reverse
        | Op::Box
        | Op::Unbox
        | Op::Length
        | Op::FirstByte
        | Op::ByteText
        | Op::Substring => true,
        _ => false,
    }
}

/// Makes the instruction that wrote `source` write the destination of `copy` instead, if it is
/// among the last of `earlier` and nothing since then touches that destination.
fn compute_in_place(earlier: &mut Block, source: Reg, copy: &Instr) -> bool {
    let Some(dest) = copy.dest else { return false };
    let Some(distance) =
        earlier.iter().rev().take(REACH).position(|instr| instr.defined() == Some(source))
    else {
        return false;
    };
    let start = earlier.len() - 1 - distance;
    let Some((maker, between)) = earlier[start..].split_first_mut() else { return false };
    // A call may touch any global.
    let touches = |instr: &Instr| {
        instr.dest == Some(dest) || instr.args.contains(&dest.into()) || !instr.op.can_write(dest)
    };
    if between.iter().any(touches) || !maker.op.can_write(dest) {
        return false;
    }
    maker.dest = Some(dest);
    between
        .iter_mut()
        .flat_map(|instr| &mut instr.args)
        .filter(|arg| **arg == source.into())
        .for_each(|arg| *arg = dest.into());
    true
}
