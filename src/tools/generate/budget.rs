//! Keeps a program short-running, by estimating the instructions that its code will execute.
//!
//! Code inside loops is paid for once for each round, and a call costs what its function did.

use super::dice::Dice;

/// About what a statement costs, apart from its loops and calls.
pub const STATEMENT: u64 = 8;

const DEEPEST_RECURSION: u64 = 5_000;

/// How often a function calls itself. One that does takes the depth that remains as an argument.
#[derive(Clone, Copy, PartialEq)]
pub enum Recursion {
    None,
    Once,
    Twice,
}

impl Recursion {
    pub fn choose(dice: &mut Dice) -> Self {
        dice.pick(&[Self::None, Self::None, Self::None, Self::Once, Self::Once, Self::Twice])
    }

    pub fn calls(self) -> u64 {
        match self {
            Self::None => 0,
            Self::Once => 1,
            Self::Twice => 2,
        }
    }
}

/// The budget of one function, or of one piece of the main part.
#[derive(Default)]
pub struct Budget {
    limit: u64,
    spent: u64,
    /// The rounds of each loop around the code that is being written.
    loops: Vec<u64>,
}

impl Budget {
    pub fn new(limit: u64) -> Self {
        Self { limit, spent: 0, loops: Vec::new() }
    }

    /// Most functions are cheap enough to call from a hot loop.
    pub fn for_function(dice: &mut Dice) -> Self {
        Self::new(dice.pick(&[10, 40, 80, 160, 600]))
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// The most that the next piece of code may cost each time it runs.
    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent) / self.repeats()
    }

    pub fn spend(&mut self, cost: u64) {
        self.spent += cost * self.repeats();
    }

    /// Whether there is room for a loop of this many rounds.
    pub fn affords_loop(&self, rounds: u64) -> bool {
        self.left() >= rounds * 2 * STATEMENT
    }

    pub fn enter_loop(&mut self, rounds: u64) {
        self.loops.push(rounds.max(1));
        self.spend(STATEMENT / 2);
    }

    pub fn leave_loop(&mut self) {
        self.loops.pop();
    }

    /// How many loops are around the next piece of code.
    pub fn nesting(&self) -> usize {
        self.loops.len()
    }

    /// Pays for a call of a function whose body costs `cost`, and chooses how deep it recurses.
    pub fn spend_on_call(&mut self, cost: u64, recursion: Recursion, dice: &mut Dice) -> u64 {
        let affordable_calls = (self.left() / cost).clamp(1, DEEPEST_RECURSION);
        let calls = dice.within(affordable_calls.div_ceil(4)..=affordable_calls);
        let depth = match recursion {
            Recursion::None => 0,
            Recursion::Once => calls - 1,
            Recursion::Twice => u64::from((calls + 1).ilog2()) - 1,
        };
        self.spend(if depth == 0 { cost } else { cost * calls });
        depth
    }

    fn repeats(&self) -> u64 {
        self.loops.iter().product()
    }
}
