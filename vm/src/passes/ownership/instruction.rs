//! The counting around one instruction.
//!
//! An instruction either *keeps* an operand, and so takes over one count of it, or only *looks* at
//! it. Its result comes with a count of its own, unless the operation merely lends it.

use super::Counter;
use crate::ir::{Block, Instr, Op, Operand, Place, Reg};

impl Counter<'_> {
    /// Appends the instruction with the counting that it needs, in execution order.
    pub(super) fn count_in_instr(&mut self, mut instr: Instr, out: &mut Block) {
        let site = instr.site;
        let new_owner = instr.defined().filter(|&reg| self.is_owner(reg));
        let mut unread_result = None;
        if let Some(reg) = new_owner {
            let is_read = self.live.remove(&reg);
            if !is_read {
                unread_result = Some(reg);
            }
        }

        if let Some(taking) = self.taking_twin(&instr) {
            instr.op = taking;
        }
        // Looking comes first, since an operand that is both looked at and kept must outlive the
        // instruction, and so cannot be handed over.
        let dying = self.count_looked_at(&mut instr, out);
        self.count_kept(&instr, out);

        // Nothing can follow a branch in its block.
        if matches!(instr.op, Op::Branch { .. }) {
            for reg in dying {
                out.push(self.release(reg, site));
            }
            out.push(instr);
            return;
        }

        self.count_result(instr, &dying, out);
        for reg in dying {
            // An operand that the result has replaced was released on the way.
            if Some(reg) != new_owner {
                out.push(self.release(reg, site));
            }
        }
        if let Some(reg) = unread_result {
            out.push(self.release(reg, site));
        }
    }

    /// The operation that does the same and releases its operand, if this is the operand's last
    /// use. It saves a retain and a release.
    fn taking_twin(&self, instr: &Instr) -> Option<Op> {
        let twin = match instr.op {
            Op::Tail => Op::TakeTail,
            Op::Unbox => Op::TakeList,
            _ => return None,
        };
        let source = instr.args[0].reg()?;
        let is_last_use = self.is_owner(source) && !self.live.contains(&source);
        if is_last_use && self.is_counted(instr.dest?) { Some(twin) } else { None }
    }

    /// Returns the operands that are looked at for the last time, to be released afterwards.
    fn count_looked_at(&mut self, instr: &mut Instr, out: &mut Block) -> Vec<Reg> {
        let mut dying = Vec::new();
        for position in 0..instr.args.len() {
            if self.keeps(instr, position) {
                continue;
            }
            let arg = instr.args[position];
            if let Operand::Reg(reg) = arg {
                let is_last_use = self.note_read(reg);
                if is_last_use {
                    dying.push(reg);
                }
            } else if instr.is_call() && self.is_counted(arg) {
                // The callee may overwrite the global, and so free what it borrowed.
                let ty = self.type_of(arg);
                let guard = self.function.add_register(ty);
                out.push(Instr::copy(ty, guard, arg, instr.site));
                out.push(self.retain(guard, instr.site));
                instr.args[position] = guard.into();
                dying.push(guard);
            }
        }
        dying
    }

    /// Retains each operand that is kept, unless its owner is done with it and hands it over.
    fn count_kept(&mut self, instr: &Instr, out: &mut Block) {
        for (position, &arg) in instr.args.iter().enumerate() {
            if !self.keeps(instr, position) {
                continue;
            }
            let is_last_use = match arg {
                Operand::Reg(reg) => self.note_read(reg),
                _ => false,
            };
            let is_handed_over = is_last_use || self.appends_to_itself(instr);
            if self.type_of(arg).is_reference() && !is_handed_over {
                out.push(self.retain(arg, instr.site));
            }
        }
    }

    /// Appends the instruction itself, and what its destination needs.
    fn count_result(&mut self, mut instr: Instr, dying: &[Reg], out: &mut Block) {
        let Some(dest) = instr.dest.filter(|&dest| self.is_counted(dest)) else {
            out.push(instr);
            return;
        };
        let site = instr.site;
        let is_lent = instr.op.lends_result();
        let overwrites_reference = match dest {
            Place::Reg(reg) if self.is_owner(reg) => dying.contains(&reg),
            _ => !self.appends_to_itself(&instr),
        };
        if !overwrites_reference {
            out.push(instr);
            if is_lent {
                out.push(self.retain(dest, site));
            }
            return;
        }

        // The old value is released last, so that the destination is valid at every step.
        let ty = self.type_of(dest);
        let new = self.function.add_register(ty);
        let old = self.function.add_register(ty);
        instr.dest = Some(new.into());
        out.push(instr);
        if is_lent {
            out.push(self.retain(new, site));
        }
        out.push(Instr::copy(ty, old, dest, site));
        out.push(Instr::copy(ty, dest, new, site));
        out.push(self.release(old, site));
    }

    /// Notes that a register is read here, and says whether that is an owner's last use.
    fn note_read(&mut self, reg: Reg) -> bool {
        if !self.is_owner(reg) {
            return false;
        }
        self.live.insert(reg)
    }

    fn keeps(&self, instr: &Instr, position: usize) -> bool {
        match instr.op {
            Op::Call(callee) => !self.program.borrows(callee, position),
            // A copy into a borrowed register takes no count with it.
            Op::Move => instr.dest.is_some_and(|dest| self.is_counted(dest)),
            op => op.consumes(position),
        }
    }

    /// Whether it is `s = concat s, t`. Even a holder can then hand over its reference, since it
    /// gets the result in exchange. This is what lets a text grow in place.
    fn appends_to_itself(&self, instr: &Instr) -> bool {
        instr.op == Op::Concat
            && instr.writes(instr.args[0])
            && self.is_counted(instr.args[0])
            && instr.args[0] != instr.args[1]
    }
}
