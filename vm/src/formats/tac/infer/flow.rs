//! Follows the types of temporaries along every way that control can take.
//!
//! A start is a position that is jumped to or called. Control arrives at a start with some types,
//! which are merged with those of earlier arrivals. If that changes anything, the code after it
//! is gone through again. A type can change only once, from known to unknown, so this ends.

use super::Types;
use crate::formats::tac::Unit;
use crate::formats::tac::statement::Statement;
use crate::image::Image;
use crate::image::loaded::LoadedCode;

/// How many statements and temporaries may be looked at in all.
const BUDGET: usize = 50_000_000;

/// For each position that is a start and can be reached, the types there. Nothing is known of a
/// program that is too large, or whose control could go anywhere.
pub(super) fn types_at_starts(image: &Image, unit: &Unit, entry: usize) -> Vec<Option<Types>> {
    let count = unit.statements.len();
    if unit.statements.iter().any(Statement::is_indirect) {
        return vec![None; count];
    }
    let is_start = find_starts(unit, entry);
    let first = Arrival { pc: entry, types: Types::on_entry(image, entry) };
    let mut flow = Flow { image, unit, is_start, arrivals: vec![first], work: 0 };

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
    for statement in &unit.statements {
        if let Some(target) = statement.target(unit) {
            is_start[target] = true;
        }
    }
    is_start
}

/// Control reaches the start at `pc` with these types.
struct Arrival {
    pc: usize,
    types: Types,
}

struct Flow<'a> {
    image: &'a Image,
    unit: &'a Unit,
    is_start: Vec<bool>,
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
            types.pass(self.unit, &self.unit.statements[pc]);
            let exits = self.unit.exits(pc);
            if let Some(callee) = exits.call {
                self.arrive(callee, Types::on_entry(self.image, callee));
            }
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

    fn arrive(&mut self, pc: usize, types: Types) {
        self.work += types.by_slot.len();
        self.arrivals.push(Arrival { pc, types });
    }
}
