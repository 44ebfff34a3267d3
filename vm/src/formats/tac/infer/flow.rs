//! Follows types along every way that control can take.
//!
//! A start is a position that is jumped to, called or returned to. Control arrives at a start with
//! some types, which are merged with those of earlier arrivals. If that changes anything, the code
//! after it is gone through again. Merging can only forget things, so this ends.
//!
//! All the returns of a routine are merged too, into what it leaves on the stack. A call goes on
//! once that is known, and again whenever it changes.

use std::collections::BTreeMap;

use super::stack::Stack;
use super::types::Types;
use crate::formats::tac::Unit;
use crate::formats::tac::statement::{Opcode, Operand, Statement};
use crate::image::Image;
use crate::image::loaded::LoadedCode;

/// How many statements and types may be looked at in all.
const BUDGET: usize = 100_000_000;

/// For each position that is a start and can be reached, the types there. Nothing is known of a
/// program that is too large, or whose control could go anywhere.
pub(super) fn types_at_starts(image: &Image, unit: &Unit, entry: usize) -> Vec<Option<Types>> {
    let count = unit.statements.len();
    if unit.statements.iter().any(Statement::is_indirect) {
        return vec![None; count];
    }
    let is_start = find_starts(unit, entry);
    let routines = vec![Routine::default(); image.routines.len()];
    let mut flow = Flow { image, unit, is_start, routines, arrivals: Vec::new(), work: 0 };
    flow.arrive(entry, Types::on_entry(image, entry, Stack::default()));

    let mut at_starts: Vec<Option<Types>> = vec![None; count];
    while let Some(Arrival { pc, mut types }) = flow.arrivals.pop() {
        if let Some(known) = &at_starts[pc] {
            types.meet(known);
            if types == *known {
                continue;
            }
        }
        at_starts[pc] = Some(types.clone());
        flow.follow(pc, types);
        if flow.work > BUDGET {
            return vec![None; count];
        }
    }
    at_starts
}

fn find_starts(unit: &Unit, entry: usize) -> Vec<bool> {
    let mut is_start = vec![false; unit.statements.len()];
    is_start[entry] = true;
    for (pc, statement) in unit.statements.iter().enumerate() {
        if let Some(target) = statement.target(unit) {
            is_start[target] = true;
        }
        if statement.opcode == Opcode::Call {
            is_start[pc + 1] = true;
        }
    }
    is_start
}

/// Control reaches the start at `pc` with these types.
struct Arrival {
    pc: usize,
    types: Types,
}

/// What has been found of the calls and returns of one routine.
#[derive(Clone, Default)]
struct Routine {
    /// For the position of each call of it, the caller's types without the arguments.
    callers: BTreeMap<usize, Types>,
    /// What it leaves on the stack. `None` until a return has been reached.
    leaves: Option<Stack>,
}

struct Flow<'a> {
    image: &'a Image,
    unit: &'a Unit,
    is_start: Vec<bool>,
    routines: Vec<Routine>,
    /// Those that have not been merged yet.
    arrivals: Vec<Arrival>,
    /// How much of the budget is spent.
    work: usize,
}

impl Flow<'_> {
    /// Goes straight on from a start to the next one, and notes each arrival on the way.
    fn follow(&mut self, mut pc: usize, mut types: Types) {
        while self.work <= BUDGET {
            self.work += 1;
            let statement = &self.unit.statements[pc];
            match statement.opcode {
                Opcode::Call => return self.call(pc, types),
                Opcode::Return => return self.leave(pc, &types),
                _ => types.pass(self.unit, statement),
            }
            let exits = self.unit.exits(pc);
            if let Some(target) = exits.jump {
                self.arrive(target, types.clone());
            }
            if !exits.falls_through() {
                return;
            }
            pc += 1;
            if self.is_start[pc] {
                self.arrive(pc, types);
                return;
            }
        }
    }

    fn call(&mut self, pc: usize, mut types: Types) {
        let statement = &self.unit.statements[pc];
        // A call of what is not code is a fault, so control goes no further.
        let Some(callee) = statement.target(self.unit) else { return };
        let Operand::Constant(count) = statement.operands[1] else {
            unreachable!("the loader takes only a constant for a count")
        };
        let arguments = types.stack.take_arguments(count.low() as usize);

        let owner = self.image.owners[callee].index();
        self.work += types.size();
        self.routines[owner].callers.insert(pc, types.clone());
        if let Some(left) = &self.routines[owner].leaves {
            types.stack.resume(left);
            self.arrive(pc + 1, types);
        }
        self.arrive(callee, Types::on_entry(self.image, callee, arguments));
    }

    fn leave(&mut self, pc: usize, types: &Types) {
        let mut left = types.stack.emptied();
        if let Some(&result) = self.unit.statements[pc].operands.first() {
            left.push(types.of(self.unit, result));
        }
        let routine = &mut self.routines[self.image.owners[pc].index()];
        if let Some(known) = &routine.leaves {
            left.meet(known);
            if left == *known {
                return;
            }
        }
        routine.leaves = Some(left.clone());
        for (call, mut caller) in routine.callers.clone() {
            caller.stack.resume(&left);
            self.arrive(call + 1, caller);
        }
    }

    fn arrive(&mut self, pc: usize, types: Types) {
        self.work += types.size();
        self.arrivals.push(Arrival { pc, types });
    }
}
