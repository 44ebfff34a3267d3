//! The branches, loops and calls of a generated TAC program. A statement is a few instructions
//! that leave the stack as they found it, and `depth` is how many more may nest.

use std::ops::RangeInclusive;

use super::{Generator, TYPES, Type};
use crate::tools::generate::budget::STATEMENT;
use crate::tools::generate::names::Function;

const LONGEST_LOOP: u64 = 6;

/// Loops count in the temporaries from this one up.
const FIRST_COUNTER: usize = 30;

impl Generator {
    /// Writes the least of `count` whatever it costs, and more while the budget lasts.
    pub(super) fn statements(&mut self, count: RangeInclusive<u64>, depth: u32) {
        let least = *count.start();
        for written in 0..self.dice.within(count) {
            if written < least || self.budget.left() > 0 {
                self.statement(depth);
            }
        }
    }

    fn statement(&mut self, depth: u32) {
        self.budget.spend(STATEMENT);
        match self.dice.below(32) {
            0..=2 if depth > 0 => self.choice(depth - 1),
            3..=5 if depth > 0 && self.budget.affords_loop(LONGEST_LOOP) => {
                self.counting_loop(depth - 1);
            }
            6 if depth > 0 => self.with_stack_cell(depth - 1),
            7..=10 if self.habits.uses_pointers => self.pointer_statement(),
            11 | 12 if self.habits.plays_tricks => self.trick(),
            13 | 14 if self.habits.mixes_types => self.change_type(),
            15 => self.input_or_output(),
            16 if self.plan.has_hazards() => self.hazard(),
            17 if self.routine.is_some() => {
                let skip = self.branch();
                self.return_instruction();
                self.label(&skip);
            }
            18..=21 => match self.names.callee(&self.budget, &mut self.dice, |_| true) {
                Some(function) => self.call(&function),
                None => self.computation(),
            },
            _ => self.computation(),
        }
    }

    /// Writes a test and a branch, and returns the label that the branch goes to.
    fn branch(&mut self) -> String {
        let label = self.names.fresh("L");
        let ty = self.dice.pick(&TYPES);
        let mut tested = self.operand(ty);
        if !self.dice.one_in(4) {
            let comparison = self.dice.word("slt slt sleq seq");
            let other = self.operand(ty);
            self.page.line(format!("{comparison} $20, {tested}, {other}"));
            tested = "$20".to_owned();
        }
        self.page.line(format!("{} {label}, {tested}", self.dice.word("brz brnz")));
        label
    }

    fn choice(&mut self, depth: u32) {
        let otherwise = self.branch();
        self.statements(1..=3, depth);
        if self.dice.one_in(2) {
            return self.label(&otherwise);
        }
        let end = self.names.fresh("L");
        self.page.line(format!("jump {end}"));
        self.label(&otherwise);
        self.statements(1..=3, depth);
        self.label(&end);
    }

    fn counting_loop(&mut self, depth: u32) {
        // A routine's calls of itself are outside its loops, so a counter can be in the table.
        let counter = if self.habits.prefers_table {
            self.table_variable(Type::Int)
        } else {
            format!("${}", FIRST_COUNTER + self.budget.nesting())
        };
        let rounds = self.dice.below(LONGEST_LOOP + 1);
        let top = self.names.fresh("L");
        let end = self.names.fresh("L");
        self.page.line(format!("mov {counter}, 0"));
        let middle = if self.dice.one_in(4) { Some(self.branch()) } else { None };
        self.label(&top);
        self.page.line(format!("slt $20, {counter}, {rounds}\nbrz {end}, $20"));
        self.names.add_read_only(&counter, Type::Int);
        self.budget.enter_loop(rounds);
        self.statements(1..=3, depth);
        if let Some(middle) = middle {
            self.label(&middle);
            self.statements(1..=2, depth);
        }
        self.budget.leave_loop();
        self.names.variables.pop();
        self.page.line(format!("add {counter}, {counter}, 1\njump {top}"));
        self.label(&end);
    }

    /// Pushes a cell, which some statements use as a variable.
    fn with_stack_cell(&mut self, depth: u32) {
        let ty = self.dice.pick(&TYPES);
        let value = self.operand(ty);
        self.page.line(format!("push {value}"));
        // What `main` hoards lies on the stack, so its `#n` may be one of those ints.
        let is_known = self.routine.is_some() || !self.plan.hoards;
        let outer = self.names.variables.len();
        if is_known {
            self.names.add(&format!("#{}", self.frame_cells), ty);
        }
        self.frame_cells += 1;
        self.statements(1..=3, depth);
        self.frame_cells -= 1;
        self.names.variables.truncate(outer);
        self.store("pop", ty, &[]);
    }

    pub(super) fn call(&mut self, function: &Function<Type>) {
        let calls = self.budget.spend_on_call(function.cost, function.recursion, &mut self.dice);
        self.call_at_depth(function, &calls.to_string());
    }

    /// A call that is already paid for. `calls` is how deep a recursive routine is to go.
    pub(super) fn call_at_depth(&mut self, function: &Function<Type>, calls: &str) {
        let mut arguments = Vec::new();
        if function.is_recursive() {
            arguments.push(calls.to_owned());
        }
        for &ty in &function.parameters {
            arguments.push(self.operand(ty));
        }
        for argument in &arguments {
            self.page.line(format!("param {argument}"));
            self.budget.spend(1);
        }
        let mut target = function.name.as_str();
        if self.habits.plays_tricks && self.dice.one_in(3) {
            self.page.line(format!("mov $21, {target}"));
            target = "$21";
        }
        self.page.line(format!("call {target}, {}", arguments.len()));
        if let Some(ty) = function.result {
            self.store("pop", ty, &[]);
        }
    }

    pub(super) fn return_instruction(&mut self) {
        match self.routine.as_ref().and_then(|routine| routine.result) {
            Some(ty) => {
                let value = self.operand(ty);
                self.page.line(format!("return {value}"));
            }
            None => self.page.line("return"),
        }
    }

    fn trick(&mut self) {
        let value = self.operand(Type::Int);
        match self.dice.below(4) {
            0 => self.computed_jump(),
            1 => {
                self.page.line(format!("push {value}\npush round\ncall steal"));
                self.store("pop", Type::Int, &[]);
            }
            2 => {
                let pointer = self.dice.word("$s $f $ra $pc");
                self.fold(pointer, Type::Int);
            }
            _ => {
                self.page.line(format!("push {value}\nmov $21, $s\nparam $21\ncall bump, 1"));
                self.store("pop", Type::Int, &[]);
            }
        }
    }

    fn computed_jump(&mut self) {
        let near = self.names.fresh("L");
        let far = self.names.fresh("L");
        self.page.line(format!("mov $21, {near}"));
        let chosen = self.branch();
        self.page.line(format!("mov $21, {far}"));
        self.label(&chosen);
        self.page.line("jump $21");
        self.label(&near);
        self.computation();
        self.label(&far);
    }

    /// Gives a variable a value of another type: in every other round, or from a late round on.
    fn change_type(&mut self) {
        let skip = self.names.fresh("L");
        if self.dice.one_in(2) {
            self.page.line("band $20, round, 1");
        } else {
            self.page.line(format!("slt $20, {}, round", self.plan.rounds * 3 / 4));
        }
        let old_type = self.dice.pick(&TYPES);
        let new_type = self.dice.pick(&TYPES);
        let target = self.names.target(old_type, &mut self.dice);
        let value = self.operand(new_type);
        self.page.line(format!("brz {skip}, $20\nmov {target}, {value}"));
        self.label(&skip);
        self.page.line(format!("add $22, {target}, {target}"));
        self.fold("$22", old_type);
    }
}
