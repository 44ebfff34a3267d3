//! The numbers that shape a program, in any language.
//!
//! A late fault works through a variable `late`, which is 0 until a late round of the last loop and
//! then 1. A hazard is a statement that faults once `late` is 1. Any block may get one, and one
//! lies at the bottom of the recursive function `dive`, which each round of that loop calls.

use super::Generation;
use super::budget::Budget;
use super::dice::Dice;

/// What one round of a loop in the main part may cost.
const ROUND_COST: u64 = 250;

pub struct Plan {
    pub functions: u8,
    /// The rounds of each loop in the main part.
    pub rounds: u64,
    /// The round of the last loop in which `late` becomes 1, if it does.
    pub late_round: Option<u64>,
    /// Whether the last loop keeps more memory in each round, so that it can meet a limit.
    pub hoards: bool,
    /// How many numbers the input has.
    pub inputs: u64,
    /// What the main part may spend on its first call of each function.
    call_cost: u64,
}

impl Plan {
    pub fn new(generation: &Generation, dice: &mut Dice) -> Self {
        let rounds = dice.within(if generation.hot_loops { 3_000..=7_000 } else { 4..=20 });
        let late_round = dice.within(rounds * 3 / 4..=rounds - 1);
        let all_calls_cost = if generation.hot_loops { 1_000_000 } else { 8_000 };
        Self {
            functions: generation.size,
            rounds,
            late_round: generation.late_fault.then_some(late_round),
            hoards: dice.one_in(3),
            inputs: dice.within(rounds / 2..=rounds * 2),
            call_cost: all_calls_cost / u64::from(generation.size.max(4)),
        }
    }

    pub fn has_hazards(&self) -> bool {
        self.late_round.is_some()
    }

    pub fn budget_for_call(&self) -> Budget {
        Budget::new(self.call_cost)
    }

    /// A budget that stands inside a loop of the main part.
    pub fn budget_for_loop(&self) -> Budget {
        let mut budget = Budget::new(self.rounds * ROUND_COST);
        budget.enter_loop(self.rounds);
        budget
    }

    /// An input of ints, one a line.
    pub fn input(&self, dice: &mut Dice) -> String {
        let mut input = String::new();
        for _ in 0..self.inputs {
            input += &format!("{}\n", dice.int());
        }
        input
    }
}

/// A few parameters, or at times more than a processor passes in registers.
pub fn parameter_count(dice: &mut Dice) -> u64 {
    dice.pick(&[0, 1, 1, 1, 2, 2, 3, 4, 9, 14])
}

/// A few variables, or at times more than a processor has registers.
pub fn local_count(dice: &mut Dice) -> u64 {
    dice.pick(&[0, 1, 2, 3, 4, 6, 20])
}
