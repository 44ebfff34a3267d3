//! Dead code: removes what computes a value that nothing reads. Also, a value that is read only
//! to be copied is computed straight into its final place.
//!
//! ```text
//! unread = mul.int a, b
//! t = add.int a, b         =>     x = add.int a, b
//! x = t
//! ```
//!
//! Each block is walked backwards, so that it is always known which registers are still to be read.

use crate::ir::liveness::{Liveness, crosses_blocks};
use crate::ir::{Block, Function, Instr, Op, Operand, Place, Reg};

/// How far before a copy the instruction that made its value may be.
const REACH: usize = 8;

pub(super) fn run(function: &mut Function) {
    let liveness = Liveness::of(function, |_| true);
    let mut live = LiveSet::new(function.registers.len());
    if liveness.is_none() {
        live.always = Some(crosses_blocks(function));
    }
    for index in 0..function.blocks.len() {
        live.clear();
        if let Some(liveness) = &liveness {
            for successor in function.successors(index) {
                for &reg in liveness.live_in(successor) {
                    live.insert(reg);
                }
            }
        }
        sweep(&mut function.blocks[index], &mut live);
    }
}

/// Rewrites a block, given the registers that are live at its end.
fn sweep(block: &mut Block, live: &mut LiveSet) {
    // The instructions that stay gather at the end, so the block needs no new memory.
    let mut first_kept = block.len();
    for position in (0..block.len()).rev() {
        let (earlier, rest) = block.split_at_mut(position);
        let instr = &rest[0];
        if is_dead(instr, live) {
            continue;
        }
        if instr.op == Op::Move
            && let Operand::Reg(source) = instr.args[0]
            && let Some(dest) = instr.dest
            && !live.contains(source)
            && let Some(maker) = redirectable_maker(earlier, source, dest)
        {
            redirect(&mut earlier[maker..], source, dest);
            continue;
        }
        if let Some(reg) = instr.defined() {
            live.remove(reg);
        }
        for reg in instr.used() {
            live.insert(reg);
        }
        first_kept -= 1;
        block.swap(position, first_kept);
    }
    block.drain(..first_kept);
}

fn is_dead(instr: &Instr, live: &LiveSet) -> bool {
    let Some(result) = instr.defined() else { return false };
    // Parsing has no effects, but a program that ignores the number is too rare to matter.
    let parses = matches!(instr.op, Op::IsNumber | Op::Parse);
    !live.contains(result) && instr.effects().is_removable() && !parses
}

/// The position of the instruction that last wrote `source`, if it could write `dest` instead. It
/// must be among the last of `earlier`, and nothing after it may touch `dest`.
fn redirectable_maker(earlier: &[Instr], source: Reg, dest: Place) -> Option<usize> {
    for (position, instr) in earlier.iter().enumerate().rev().take(REACH) {
        // This rules out a call when `dest` is a global, which the callee might touch.
        if !instr.op.can_write(dest) {
            return None;
        }
        if instr.defined() == Some(source) {
            return Some(position);
        }
        if instr.dest == Some(dest) || instr.args.contains(&dest.into()) {
            return None;
        }
    }
    None
}

/// Makes the first instruction write `dest` in place of `source`, and the others read it there.
fn redirect(instrs: &mut [Instr], source: Reg, dest: Place) {
    instrs[0].dest = Some(dest);
    for instr in &mut instrs[1..] {
        for arg in &mut instr.args {
            if *arg == source.into() {
                *arg = dest.into();
            }
        }
    }
}

/// The registers that may be read after the instruction at hand.
struct LiveSet {
    /// A register is in the set if its stamp is the current one, so clearing takes no time.
    stamps: Vec<usize>,
    current: usize,
    /// In a function that is too big to analyse, the registers that count as live throughout.
    always: Option<Vec<bool>>,
}

impl LiveSet {
    const ABSENT: usize = usize::MAX;

    fn new(registers: usize) -> Self {
        Self { stamps: vec![Self::ABSENT; registers], current: 0, always: None }
    }

    fn clear(&mut self) {
        self.current += 1;
    }

    fn insert(&mut self, reg: Reg) {
        self.stamps[reg.index()] = self.current;
    }

    fn remove(&mut self, reg: Reg) {
        self.stamps[reg.index()] = Self::ABSENT;
    }

    fn contains(&self, reg: Reg) -> bool {
        self.stamps[reg.index()] == self.current
            || self.always.as_ref().is_some_and(|always| always[reg.index()])
    }
}
