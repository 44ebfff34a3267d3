//! Counting where a function starts and where it ends.
//!
//! A holder is released when it is overwritten, so it must start empty. What it holds last is
//! released when the function returns.

use super::Counter;
use crate::ir::liveness::Liveness;
use crate::ir::{Block, Instr, Label, Op, Operand, Reg, Site};

impl Counter<'_> {
    /// Releases the parameters that nothing reads, and empties the holders.
    pub(super) fn add_prologue(&mut self, liveness: &Liveness) {
        let site = self.function.blocks[0][0].site;
        let parameters = self.function.parameters;
        let mut prologue = Block::new();
        for parameter in (0..parameters as u32).map(Reg) {
            if self.is_owner(parameter) && !liveness.is_live_in(Label(0), parameter) {
                prologue.push(self.release(parameter, site));
            }
        }
        for holder in self.sorted_holders() {
            if holder.index() >= parameters {
                prologue.push(Instr::copy(self.type_of(holder), holder, Operand::ZERO, site));
            }
        }
        self.function.blocks[0].splice(0..0, prologue);
    }

    /// Releases the holders. All returns share one epilogue, so that code stays linear in size.
    pub(super) fn add_epilogue(&mut self) {
        if self.holders.is_empty() {
            return;
        }
        let returns =
            self.function.instrs().filter(|each| matches!(each.op, Op::Return | Op::Halt));
        let Some(mut shared_return) = returns.last().cloned() else { return };
        shared_return.site = Site::default();
        shared_return.args.clear();

        let mut result = None;
        if let Some(ty) = self.function.result {
            let reg = self.function.add_register(ty);
            shared_return.args.push(reg.into());
            result = Some(reg);
        }
        let label = Label(self.function.blocks.len() as u32);
        for block in &mut self.function.blocks {
            let Some(exit) = block.pop_if(|exit| exit.op == shared_return.op) else { continue };
            if let Some(result) = result {
                block.push(Instr::copy(exit.ty, result, exit.args[0], exit.site));
            }
            block.push(Instr::jump(label, exit.site));
        }

        let mut epilogue = Block::new();
        for holder in self.sorted_holders() {
            epilogue.push(self.release(holder, shared_return.site));
        }
        epilogue.push(shared_return);
        self.function.add_block(epilogue);
    }

    fn sorted_holders(&self) -> Vec<Reg> {
        let mut holders: Vec<Reg> = self.holders.iter().copied().collect();
        holders.sort_unstable();
        holders
    }
}
