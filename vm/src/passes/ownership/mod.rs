//! Adds reference counting to a module.
//!
//! A register owns its reference from the instruction that writes it to the last one that reads
//! it. If that last reader keeps the reference, ownership just moves; an earlier keeper needs a
//! `retain`, and a last reader that only looks is followed by a `release`. Nothing can form a
//! cycle, so counting alone frees everything.
//!
//! A *holder* owns its reference until it is overwritten. Globals are holders, and so are
//! variables that a debugger must still be able to show after their last use.

mod cancel;

use rustc_hash::FxHashSet;

use crate::ir::liveness::{Liveness, crosses_blocks};
use crate::ir::{Block, Function, Instr, Label, Module, Op, Operand, Place, Reg, Site, Type};

pub(crate) fn count_references(module: &mut Module, image_globals: &[Type], keep_variables: bool) {
    let borrowed_parameters: Vec<Vec<bool>> = (module.functions.iter())
        .map(|function| {
            function.registers[..function.parameters].iter().map(|r| r.borrowed).collect()
        })
        .collect();
    let context = Context {
        globals: image_globals,
        first_function: module.first.functions,
        borrowed_parameters: &borrowed_parameters,
    };
    let any_global_reference = image_globals.iter().any(|ty| ty.is_reference());
    for function in &mut module.functions {
        if any_global_reference || function.registers.iter().any(|r| r.ty.is_reference()) {
            count_in_function(function, context, keep_variables);
        }
    }
}

#[derive(Clone, Copy)]
struct Context<'a> {
    globals: &'a [Type],
    first_function: usize,
    borrowed_parameters: &'a [Vec<bool>],
}

fn count_in_function(function: &mut Function, context: Context, keep_variables: bool) {
    let mut holders: FxHashSet<Reg> = counted_registers(function)
        .filter(|reg| keep_variables && function.registers[reg.index()].name.is_some())
        .collect();
    let liveness = loop {
        let is_owner = |reg| is_counted(function, reg) && !holders.contains(&reg);
        if let Some(liveness) = Liveness::of(function, is_owner) {
            break liveness;
        }
        // Too big to analyse. Holders need no analysis, and the second attempt is trivial.
        let crosses = crosses_blocks(function);
        holders.extend(counted_registers(function).filter(|reg| crosses[reg.index()]));
    };

    let mut counter = Counter { function, context, holders, live: FxHashSet::default() };
    let predecessors = counter.function.predecessors();
    let mut dying_on_edges = Vec::new();
    for block in 0..counter.function.blocks.len() {
        dying_on_edges.extend(counter.count_in_block(Label(block as u32), &liveness));
    }
    for (from, to, mut releases) in dying_on_edges {
        let blocks = &mut counter.function.blocks;
        if predecessors[to.index()].len() == 1 {
            blocks[to.index()].splice(0..0, releases);
        } else {
            releases.push(Instr::jump(to, releases[0].site));
            let edge = counter.function.add_block(releases);
            let exit =
                counter.function.blocks[from.index()].last_mut().expect("a block has an exit");
            exit.op.retarget(|target| if target == to { edge } else { target });
        }
    }
    counter.add_prologue_and_epilogue(&liveness);
    function.blocks.iter_mut().for_each(cancel::cancel_pairs);
}

fn is_counted(function: &Function, reg: Reg) -> bool {
    let register = &function.registers[reg.index()];
    register.ty.is_reference() && !register.borrowed
}

fn counted_registers(function: &Function) -> impl Iterator<Item = Reg> {
    (0..function.registers.len() as u32).map(Reg).filter(|&reg| is_counted(function, reg))
}

struct Counter<'a> {
    function: &'a mut Function,
    context: Context<'a>,
    holders: FxHashSet<Reg>,
    /// The owners that are read after the instruction at hand.
    live: FxHashSet<Reg>,
}

impl Counter<'_> {
    /// Rewrites a block, last instruction first. Returns the releases that belong on its edges.
    fn count_in_block(&mut self, label: Label, liveness: &Liveness) -> Vec<(Label, Label, Block)> {
        let block = std::mem::take(&mut self.function.blocks[label.index()]);
        let exit = block.last().expect("a block has an exit");
        let mut successors = exit.op.targets();
        successors.dedup();

        let mut live_out: Vec<Reg> =
            successors.iter().flat_map(|&to| liveness.live_in(to)).copied().collect();
        // A text is compared by its bytes, so it must outlive the branch. Of any other reference
        // only the address matters, and it can go before.
        if !successors.is_empty() && exit.ty == Type::Text {
            live_out.extend(exit.used().filter(|&reg| self.is_owner(reg)));
        }
        live_out.sort_unstable();
        live_out.dedup();
        let edges = (successors.iter())
            .map(|&to| {
                let dying = live_out.iter().filter(|&&reg| !liveness.is_live_in(to, reg));
                (
                    label,
                    to,
                    dying.map(|&reg| self.count(Op::Release, reg, exit.site)).collect::<Block>(),
                )
            })
            .filter(|(_, _, releases)| !releases.is_empty())
            .collect();

        self.live = live_out.into_iter().collect();
        let mut reversed = Vec::with_capacity(block.len());
        for instr in block.into_iter().rev() {
            let start = reversed.len();
            self.count_in_instr(instr, &mut reversed);
            reversed[start..].reverse();
        }
        reversed.reverse();
        self.function.blocks[label.index()] = reversed;
        edges
    }

    /// Appends the instruction with the counting that it needs, in execution order.
    fn count_in_instr(&mut self, mut instr: Instr, out: &mut Block) {
        let site = instr.site;
        let dest = instr.dest.filter(|&place| self.is_counted(place.into()));
        let dest_owner = instr.defined().filter(|&reg| self.is_owner(reg));
        let is_unread = dest_owner.is_some_and(|reg| !self.live.remove(&reg));

        if let Some(taking) = taking_twin(instr.op)
            && let Some(source) = instr.args[0].reg()
            && dest.is_some()
            && self.is_owner(source)
            && !self.live.contains(&source)
        {
            instr.op = taking;
        }
        // A holder that gives its reference to the instruction that replaces it needs no count.
        // This is what lets a text grow in place.
        let recycles = instr.op == Op::Concat
            && dest.map(Operand::from) == Some(instr.args[0])
            && instr.args[0] != instr.args[1];
        let dying = self.count_operands(&mut instr, recycles, out);

        if matches!(instr.op, Op::Branch { .. }) {
            out.extend(dying.into_iter().map(|reg| self.count(Op::Release, reg, site)));
            return out.push(instr);
        }

        let lends = instr.op.lends_result();
        let replaces_held = dest.is_some() && dest_owner.is_none() && !recycles;
        let replaces_dying = dest_owner.is_some_and(|reg| dying.contains(&reg));
        if let Some(place) = dest.filter(|_| replaces_held || replaces_dying) {
            // The old value is released last, so that the place is valid at every step.
            let ty = self.type_of(place.into());
            let (new, old) = (self.function.add_register(ty), self.function.add_register(ty));
            instr.dest = Some(new.into());
            out.push(instr);
            out.extend(lends.then(|| self.count(Op::Retain, new, site)));
            out.extend([Instr::copy(ty, old, place, site), Instr::copy(ty, place, new, site)]);
            out.push(self.count(Op::Release, old, site));
        } else {
            out.push(instr);
            out.extend(dest.filter(|_| lends).map(|place| self.count(Op::Retain, place, site)));
        }
        let dead = dying.into_iter().filter(|&reg| Some(reg) != dest_owner);
        let dead = dead.chain(dest_owner.filter(|_| is_unread));
        out.extend(dead.map(|reg| self.count(Op::Release, reg, site)));
    }

    /// Appends what must precede the instruction. Returns the owners to release after it.
    fn count_operands(&mut self, instr: &mut Instr, recycles: bool, out: &mut Block) -> Vec<Reg> {
        let mut dying = Vec::new();
        let moves_to_borrower =
            instr.op == Op::Move && instr.dest.is_some_and(|place| !self.is_counted(place.into()));
        let op = instr.op;
        let context = self.context;
        let keeps = |position: usize| match op {
            Op::Call(callee) => (callee.index().checked_sub(context.first_function))
                .is_none_or(|callee| !context.borrowed_parameters[callee][position]),
            _ => op.consumes(position) && !moves_to_borrower,
        };

        // Lookers come first: an operand that is also looked at must outlive the instruction.
        for (_, arg) in instr.args.iter_mut().enumerate().filter(|(position, _)| !keeps(*position))
        {
            match *arg {
                Operand::Reg(reg) if self.is_owner(reg) && self.live.insert(reg) => dying.push(reg),
                // The callee may overwrite the global, and so free what it borrowed.
                Operand::Global(_) if matches!(op, Op::Call(_)) && self.is_counted(*arg) => {
                    let ty = self.type_of(*arg);
                    let guard = self.function.add_register(ty);
                    out.push(Instr::copy(ty, guard, *arg, instr.site));
                    out.push(self.count(Op::Retain, guard, instr.site));
                    dying.push(guard);
                    *arg = guard.into();
                }
                _ => {}
            }
        }
        for (_, &arg) in instr.args.iter().enumerate().filter(|(position, _)| keeps(*position)) {
            let hands_over =
                arg.reg().is_some_and(|reg| self.is_owner(reg) && self.live.insert(reg));
            if arg.constant().is_none()
                && self.type_of(arg).is_reference()
                && !hands_over
                && !recycles
            {
                out.push(self.count(Op::Retain, arg, instr.site));
            }
        }
        dying
    }

    /// Releases unused parameters, starts holders empty, and releases holders on return.
    fn add_prologue_and_epilogue(&mut self, liveness: &Liveness) {
        let site = self.function.blocks[0][0].site;
        let mut holders: Vec<Reg> = self.holders.iter().copied().collect();
        holders.sort_unstable();

        let parameters = self.function.parameters;
        let unused = (0..parameters as u32).map(Reg).filter(|&reg| self.is_owner(reg));
        let unused = unused.filter(|&reg| !liveness.is_live_in(Label(0), reg));
        let mut prologue: Block = unused.map(|reg| self.count(Op::Release, reg, site)).collect();
        let locals = holders.iter().filter(|reg| reg.index() >= parameters);
        prologue.extend(
            locals.map(|&reg| Instr::copy(self.type_of(reg.into()), reg, Operand::ZERO, site)),
        );
        self.function.blocks[0].splice(0..0, prologue);

        let leaves = |instr: &&Instr| matches!(instr.op, Op::Return | Op::Halt);
        let Some(mut leave) = self.function.instrs().filter(leaves).last().cloned() else { return };
        if holders.is_empty() {
            return;
        }
        // All returns share one epilogue, so that code stays linear in size.
        let result = self.function.result.map(|ty| self.function.add_register(ty));
        let epilogue = Label(self.function.blocks.len() as u32);
        for block in &mut self.function.blocks {
            if let Some(exit) = block.pop_if(|exit| exit.op == leave.op) {
                block.extend(result.map(|reg| Instr::copy(exit.ty, reg, exit.args[0], exit.site)));
                block.push(Instr::jump(epilogue, exit.site));
            }
        }
        leave.args = result.into_iter().map(Operand::from).collect();
        leave.site = Site::default();
        let releases = holders.iter().map(|&reg| self.count(Op::Release, reg, leave.site));
        let block = releases.chain([leave.clone()]).collect();
        self.function.add_block(block);
    }

    fn count(&self, op: Op, operand: impl Into<Operand>, site: Site) -> Instr {
        let operand = operand.into();
        Instr::new(op, self.type_of(operand), None::<Place>, &[operand], site)
    }

    fn type_of(&self, operand: Operand) -> Type {
        match operand {
            Operand::Reg(reg) => self.function.registers[reg.index()].ty,
            Operand::Global(global) => self.context.globals[global.index()],
            // Constant references are not counted, so they pass for plain ints.
            Operand::Const(_) => Type::Int,
        }
    }

    fn is_counted(&self, operand: Operand) -> bool {
        operand
            .reg()
            .map_or(self.type_of(operand).is_reference(), |reg| is_counted(self.function, reg))
    }

    fn is_owner(&self, reg: Reg) -> bool {
        is_counted(self.function, reg) && !self.holders.contains(&reg)
    }
}

/// The operation that does the same and releases its operand, which saves a retain and a release.
fn taking_twin(op: Op) -> Option<Op> {
    match op {
        Op::Tail => Some(Op::TakeTail),
        Op::Unbox => Some(Op::TakeList),
        _ => None,
    }
}
