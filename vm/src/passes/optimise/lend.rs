//! Spares reference counting for a register that walks along a list which another register holds.
//!
//! `borrow` does this for what a caller keeps alive, and this pass for what the function itself
//! does. The *lender* must keep its list, and still need it, for as long as the walk goes on.
//!
//! ```text
//!     retain l                        rest = l
//!     rest = l                    L:  x = head rest
//! L:  x = head rest          =>       rest = tail rest
//!     rest = take_tail rest           if rest != nil jump L
//!     if rest != nil jump L           return l
//!     release rest
//!     return l
//! ```

use crate::ir::liveness::Liveness;
use crate::ir::{Function, Label, Op, Operand, Reg, Type};

/// Where all the values of a register come from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    /// Nothing but the empty list and its own tail, so far.
    Nowhere,
    /// Those, and copies and tails of one other register.
    Only(Reg),
    Several,
}

pub(super) fn run(function: &mut Function) {
    if function.registers.iter().all(|register| register.ty != Type::List) {
        return;
    }
    let mut lenders = possible_lenders(function);
    if lenders.iter().all(Option::is_none) {
        return;
    }
    let is_list = |reg: Reg| function.registers[reg.index()].ty == Type::List;
    let Some(liveness) = Liveness::of(function, is_list) else { return };
    for block in 0..function.blocks.len() {
        refuse_unsafe_loans(function, &liveness, block, &mut lenders);
    }
    for (register, lender) in function.registers.iter_mut().zip(lenders) {
        register.borrowed |= lender.is_some();
    }
}

/// For each list that would be counted, the one register that it is always part of.
fn possible_lenders(function: &Function) -> Vec<Option<Reg>> {
    let mut origins = vec![Origin::Nowhere; function.registers.len()];
    origins[..function.parameters].fill(Origin::Several);
    for instr in function.instrs() {
        let Some(reg) = instr.defined() else { continue };
        let register = &function.registers[reg.index()];
        let is_part = matches!(instr.op, Op::Move | Op::Tail);
        let origin = &mut origins[reg.index()];
        if register.ty != Type::List || register.borrowed || !is_part {
            *origin = Origin::Several;
            continue;
        }
        *origin = match (instr.args[0], *origin) {
            (Operand::Const(_), known) => known,
            (Operand::Reg(source), known) if source == reg => known,
            (Operand::Reg(source), Origin::Nowhere) => Origin::Only(source),
            (Operand::Reg(source), Origin::Only(known)) if source == known => Origin::Only(known),
            _ => Origin::Several,
        };
    }

    let mut lenders = Vec::new();
    for &origin in &origins {
        lenders.push(match origin {
            // A lender must not turn out to be a borrower.
            Origin::Only(source) if origins[source.index()] == Origin::Several => Some(source),
            _ => None,
        });
    }
    lenders
}

/// Calls off each loan that is in use in this block, if its lender changes there or is done with.
fn refuse_unsafe_loans(
    function: &Function,
    liveness: &Liveness,
    block: usize,
    lenders: &mut [Option<Reg>],
) {
    /// More walks at once than this are not worth the time to check them.
    const MOST_BORROWERS: usize = 16;
    let mut borrowers = liveness.live_in(Label(block as u32)).to_vec();
    borrowers.retain(|borrower| lenders[borrower.index()].is_some());
    for instr in &function.blocks[block] {
        let Some(written) = instr.defined() else { continue };
        if borrowers.len() > MOST_BORROWERS {
            for borrower in borrowers.drain(..) {
                lenders[borrower.index()] = None;
            }
        }
        for borrower in &borrowers {
            if lenders[borrower.index()] == Some(written) {
                lenders[borrower.index()] = None;
            }
        }
        if lenders[written.index()].is_some() && !borrowers.contains(&written) {
            borrowers.push(written);
        }
    }

    let successors = function.successors(block);
    for borrower in borrowers {
        let Some(lender) = lenders[borrower.index()] else { continue };
        if !successors.iter().any(|&next| liveness.is_live_in(next, lender)) {
            lenders[borrower.index()] = None;
        }
    }
}
