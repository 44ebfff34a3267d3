//! The statements of a generated SnuPL/1 program. `depth` is how many more blocks may nest.
//!
//! Each is written with a `;`, which the end of its block takes off again.

use std::ops::RangeInclusive;

use super::{ARRAYS, BOOLEAN, COUNTERS, Generator, INTEGER, LONGEST, SCALARS, Scalar, Type, Walk};
use crate::tools::generate::budget::STATEMENT;
use crate::tools::generate::names::Function;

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
        let may_loop = depth > 0 && self.budget.affords_loop(LONGEST);
        match self.dice.below(24) {
            0..=2 if depth > 0 => self.choice(depth - 1),
            3 | 4 if may_loop => self.counting_loop(depth - 1),
            5..=9 if may_loop => self.walk(depth - 1),
            10 => self.division(),
            11 => self.input_or_output(),
            12 if self.plan.has_hazards() => self.hazard(),
            13 if self.routine.is_some() => {
                let condition = self.expression(BOOLEAN, 1);
                self.page.open(format!("if ({condition}) then"));
                self.return_statement();
                self.end("end;");
            }
            // A walk relies on its array staying the same.
            14 if self.walks.is_empty() => self.rebind_parameter(),
            15..=17 => self.call_statement(),
            _ => self.assignment(),
        }
    }

    fn assignment(&mut self) {
        let ty = self.dice.pick(&SCALARS);
        let value = self.expression(ty, 3);
        self.assign(ty, &value);
    }

    fn assign(&mut self, ty: Type, value: &str) {
        if self.dice.one_in(2) {
            let element = self.element(ty.scalar, 1);
            return self.page.line(format!("{element} := {value};"));
        }
        let target = self.names.target(ty, &mut self.dice);
        self.page.line(format!("{target} := {value};"));
        self.fold(&target, ty.scalar);
    }

    fn call_statement(&mut self) {
        let Some(function) = self.names.callee(&self.budget, &mut self.dice, |_| true) else {
            return self.assignment();
        };
        let call = self.call(&function, 1);
        self.use_call(&function, &call);
    }

    pub(super) fn use_call(&mut self, function: &Function<Type>, call: &str) {
        match function.result {
            Some(ty) => self.assign(ty, call),
            None => self.page.line(format!("{call};")),
        }
    }

    pub(super) fn return_statement(&mut self) {
        match self.routine.as_ref().and_then(|routine| routine.result) {
            Some(ty) => {
                let value = self.expression(ty, 2);
                self.page.line(format!("return {value};"));
            }
            None => self.page.line("return;"),
        }
    }

    /// Makes an array parameter refer to the array of another, if two have the same type.
    fn rebind_parameter(&mut self) {
        let types = self.routine.as_ref().map_or(&[][..], |routine| &routine.parameters);
        let mut statements = Vec::new();
        for (target, target_type) in self.parameters.iter().zip(types) {
            for (source, source_type) in self.parameters.iter().zip(types) {
                if target != source && target_type == source_type && target_type.dimensions > 0 {
                    statements.push(format!("{target} := {source};"));
                }
            }
        }
        match self.dice.pick_if_any(&statements) {
            Some(statement) => self.page.line(statement),
            None => self.assignment(),
        }
    }

    /// Folds a value into the checksum.
    pub(super) fn fold(&mut self, value: &str, scalar: Scalar) {
        self.budget.spend(STATEMENT / 2);
        self.page.line(match scalar {
            Scalar::Integer => format!("sum := sum * 31 + {value};"),
            Scalar::Boolean => format!("if ({value}) then sum := sum * 3 + 1 end;"),
            Scalar::Char => format!("if ({value} < 'b') then sum := sum * 5 + 1 end;"),
        });
    }

    pub(super) fn show(&mut self, value: &str, scalar: Scalar) {
        self.page.line(match scalar {
            Scalar::Integer => format!("WriteInt({value}); WriteLn();"),
            Scalar::Boolean => {
                format!("if ({value}) then WriteStr(\"yes\\n\") else WriteLn() end;")
            }
            Scalar::Char => format!("WriteChar({value}); WriteLn();"),
        });
    }

    fn choice(&mut self, depth: u32) {
        let condition = self.expression(BOOLEAN, 2);
        self.page.open(format!("if ({condition}) then"));
        self.statements(1..=3, depth);
        if self.dice.one_in(2) {
            self.page.drop_semicolon();
            self.page.divide("else");
            self.statements(1..=3, depth);
        }
        self.end("end;");
    }

    /// A counter that no loop around this statement uses.
    fn free_counter(&self) -> &'static str {
        COUNTERS[self.budget.nesting()]
    }

    fn counting_loop(&mut self, depth: u32) {
        let i = self.free_counter();
        let rounds = self.dice.below(LONGEST + 1);
        if self.dice.one_in(4) {
            // This one ends by wrapping.
            self.page.line(format!("{i} := 2147483647 - {};", rounds.max(1) - 1));
            self.page.open(format!("while ({i} > 0) do"));
        } else {
            self.page.line(format!("{i} := 0;"));
            self.page.open(format!("while ({i} < {rounds}) do"));
        }
        self.loop_body(i, "+ 1", rounds, depth);
    }

    fn walk(&mut self, depth: u32) {
        let i = self.free_counter();
        let mut ty = self.dice.pick(&ARRAYS);
        let mut array = self.names.source(ty, &mut self.dice);
        let mut dimension = self.dice.below(ty.dimensions as u64) as usize;
        if let Some(outer) = self.walks.last() {
            ty = outer.ty;
            array = outer.array.clone();
            dimension = (outer.dimension + 1) % ty.dimensions;
        }
        let mut size = format!("DIM({array}, {})", dimension + 1);
        if self.plan.has_hazards() && self.dice.one_in(4) {
            size += " + late";
        }
        let step = self.dice.pick(&["+ 1", "+ 1", "+ 2", "- 1"]);
        if step == "- 1" {
            self.page.line(format!("{i} := {size} - 1;"));
            self.page.open(format!("while ({i} >= 0) do"));
        } else {
            self.page.line(format!("{i} := {};", self.dice.below(2)));
            let test = self.dice.pick(&[format!("< {size}"), format!("<= {size} - 1")]);
            self.page.open(format!("while ({i} {test}) do"));
        }
        self.walks.push(Walk { counter: i, array: array.clone(), ty, dimension });
        let element = self.element_of(&array, ty.dimensions, 0);
        self.fold(&element, ty.scalar);
        self.loop_body(i, step, LONGEST, depth);
        self.walks.pop();
    }

    fn loop_body(&mut self, counter: &str, step: &str, rounds: u64, depth: u32) {
        self.names.add_read_only(counter, INTEGER);
        self.budget.enter_loop(rounds);
        self.statements(1..=3, depth);
        self.budget.leave_loop();
        self.names.variables.pop();
        self.page.line(format!("{counter} := {counter} {step}"));
        self.end("end;");
    }

    fn division(&mut self) {
        let a = self.expression(INTEGER, 0);
        let b = self.names.source(INTEGER, &mut self.dice);
        let value = self.dice.pick(&[format!("{a} / {b}"), format!("({a} - {a} / {b} * {b})")]);
        self.page.open(format!("if ({b} # 0) then"));
        self.fold(&value, Scalar::Integer);
        self.end("end;");
    }

    fn input_or_output(&mut self) {
        self.budget.spend(2 * STATEMENT);
        if self.dice.one_in(2) {
            return self.assign(INTEGER, "ReadInt()");
        }
        let ty = self.dice.pick(&SCALARS);
        let value = self.expression(ty, 2);
        self.show(&value, ty.scalar);
    }

    /// A statement that faults once `late` is 1.
    pub(super) fn hazard(&mut self) {
        let ty = self.dice.pick(&ARRAYS);
        let array = self.names.source(ty, &mut self.dice);
        let dimension = self.dice.below(ty.dimensions as u64) as usize;
        let size = format!("DIM({array}, {})", dimension + 1);
        let before = "[0]".repeat(dimension);
        let after = "[1]".repeat(ty.dimensions - dimension - 1);
        let element = |index: &str| format!("{array}{before}[{index}]{after}");
        match self.dice.below(7) {
            0 => self.fold("sum / (1 - late)", Scalar::Integer),
            1 => self.fold(&format!("DIM({array}, 1 + late * 3)"), Scalar::Integer),
            2 => self.fold(&element("-late"), ty.scalar),
            3 => self.fold(&element("late * 2147483647 + late"), ty.scalar),
            4 => {
                let value = self.constant(ty.scalar);
                self.page.line(format!("{} := {value};", element(&format!("late * {size}"))));
            }
            _ if self.budget.nesting() < COUNTERS.len() => {
                self.budget.spend(LONGEST * STATEMENT);
                let i = self.free_counter();
                self.page.line(format!("{i} := 0;"));
                self.page.open(format!("while ({i} < {size} + late) do"));
                self.fold(&element(i), ty.scalar);
                self.page.line(format!("{i} := {i} + 1"));
                self.end("end;");
            }
            _ => self.fold(&element(&format!("{size} - 1 + late")), ty.scalar),
        }
    }
}
