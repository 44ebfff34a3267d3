//! The statements of a generated IFJ22 program. `depth` is how many more blocks may nest.

use std::ops::RangeInclusive;

use super::{DECLARABLE, Generator, KINDS, Kind};
use crate::tools::generate::budget::STATEMENT;
use crate::tools::generate::names::Function;

const LONGEST_LOOP: u64 = 6;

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
        match self.dice.below(26) {
            0..=3 if depth > 0 => self.choice(depth - 1),
            4..=6 if depth > 0 && self.budget.affords_loop(LONGEST_LOOP) => {
                self.counting_loop(depth - 1);
            }
            7 | 8 => self.concatenation(),
            9..=11 => self.built_in(),
            12 => self.division(),
            13 => self.input_or_output(),
            14 if self.plan.has_hazards() => self.hazard(),
            15 if self.function.is_some() => {
                let condition = self.condition();
                self.page.open(format!("if ({condition}) {{"));
                self.return_statement();
                self.page.close("} else {}");
            }
            16..=19 => match self.names.callee(&self.budget, &mut self.dice, |_| true) {
                Some(function) => self.call(&function),
                None => self.assignment(),
            },
            _ => self.assignment(),
        }
    }

    fn assignment(&mut self) {
        let kinds = if self.dice.one_in(2) { &DECLARABLE } else { &KINDS[..] };
        let kind = self.dice.pick(kinds);
        let value = self.expression(kind, 3);
        self.assign(kind, &value);
    }

    /// Assigns a value of this kind to a variable that may hold it.
    fn assign(&mut self, kind: Kind, value: &str) {
        let mut target_kind = self.dice.pick(&KINDS);
        if !target_kind.parts().contains(&kind) {
            target_kind = kind;
        }
        let target = self.names.target(target_kind, &mut self.dice);
        self.page.line(format!("{target} = {value};"));
        self.fold(&target, kind);
        // A NaN or an infinity would otherwise spread, and hide every wrong float after it.
        if matches!(kind, Kind::Float | Kind::FloatOrNull | Kind::Number) && self.dice.one_in(2) {
            let test = format!("{target} * {target} < 1e20");
            self.page.line(format!("if ({test}) {{}} else {{ {target} = $sum / 1e15; }}"));
        }
    }

    /// Folds a variable into the checksum.
    fn fold(&mut self, name: &str, kind: Kind) {
        self.budget.spend(STATEMENT);
        self.page.line(match kind {
            Kind::Int | Kind::IntOrNull => format!("$sum = $sum * 31 + {name};"),
            Kind::Float | Kind::FloatOrNull | Kind::Number => {
                format!("$n = {name} * 1024;\n$n = intval($n);\n$sum = mix($sum, $n);")
            }
            Kind::Text | Kind::TextOrNull => {
                let measure = self.dice.word("strlen ord");
                format!("$s = strval({name});\n$n = {measure}($s);\n$sum = $sum * 31 + $n;")
            }
            Kind::Any => format!("if ({name}) {{ $sum = $sum * 3 + 1; }} else {{}}"),
        });
    }

    pub(super) fn show(&mut self, name: &str) {
        self.page.line(format!("write({name}, \"\\n\");"));
    }

    pub(super) fn return_statement(&mut self) {
        let Some(kind) = self.function.as_ref().and_then(|function| function.result) else {
            self.show("$sum");
            return self.page.line("return;");
        };
        let value = match kind {
            Kind::Int => format!("$sum + {}", self.expression(kind, 2)),
            Kind::Float => format!("$sum / 1e15 + {}", self.expression(kind, 2)),
            _ => self.expression(kind, 2),
        };
        self.page.line(format!("return {value};"));
    }

    pub(super) fn call(&mut self, function: &Function<Kind>) {
        let calls = self.budget.spend_on_call(function.cost, function.recursion, &mut self.dice);
        self.call_at_depth(function, &calls.to_string());
    }

    /// A call that is already paid for. `calls` is how deep a recursive function is to go.
    pub(super) fn call_at_depth(&mut self, function: &Function<Kind>, calls: &str) {
        let mut arguments = Vec::new();
        if function.is_recursive() {
            arguments.push(calls.to_owned());
        }
        if self.plan.has_hazards() {
            arguments.push("$late".to_owned());
        }
        for &kind in &function.parameters {
            arguments.push(self.term(kind));
        }
        let call = format!("{}({})", function.name, arguments.join(", "));
        match function.result {
            Some(kind) => self.assign(kind, &call),
            None => self.page.line(format!("{call};")),
        }
    }

    fn choice(&mut self, depth: u32) {
        let condition = self.condition();
        self.page.open(format!("if ({condition}) {{"));
        self.statements(1..=3, depth);
        self.page.divide("} else {");
        self.statements(0..=2, depth);
        self.page.close("}");
    }

    fn counting_loop(&mut self, depth: u32) {
        let i = self.names.fresh("$i");
        let rounds = self.dice.below(LONGEST_LOOP + 1);
        let kind = self.dice.pick(&[Kind::Int, Kind::Int, Kind::Float, Kind::Number]);
        // A `Number` starts as null, and is an int or a float from its second round.
        let start = match kind {
            Kind::Int => "0",
            Kind::Float => "0.0",
            _ => "null",
        };
        let step = if kind == Kind::Int { "1" } else { self.dice.word("1 1.25") };
        self.page.line(format!("{i} = {start};"));
        self.page.open(format!("while ({i} < {rounds}) {{"));
        self.names.add_read_only(&i, kind);
        self.budget.enter_loop(rounds);
        self.statements(1..=3, depth);
        self.budget.leave_loop();
        self.names.variables.pop();
        self.page.line(format!("{i} = {i} + {step};"));
        self.page.close("}");
    }

    fn concatenation(&mut self) {
        self.budget.spend(STATEMENT);
        let text = self.names.target(Kind::Text, &mut self.dice);
        let left = if self.dice.one_in(2) { text.clone() } else { self.term(Kind::TextOrNull) };
        let right = self.term(Kind::TextOrNull);
        self.page.line(format!("{text} = {left} . {right};\n$n = strlen({text});"));
        self.page.open("if ($n > 40) {");
        self.page.line(format!("$s = substring({text}, 30, 37);\n{text} = strval($s);"));
        self.page.close("} else {}");
        self.fold(&text, Kind::Text);
    }

    fn built_in(&mut self) {
        let number = self.term(Kind::Number);
        let text = self.term(Kind::Text);
        let int = self.term(Kind::Int);
        match self.dice.below(6) {
            0 => self.assign(Kind::Int, &format!("intval({number})")),
            1 => self.assign(Kind::Float, &format!("floatval({number})")),
            2 => self.assign(Kind::TextOrNull, &format!("substring({text}, 1, {int})")),
            3 => {
                self.page.line(format!("$n = strlen({text});"));
                let start = self.dice.below(3);
                self.assign(Kind::TextOrNull, &format!("substring({text}, {start}, $n)"));
            }
            _ => {
                self.page.line(format!("$n = ord({text});\n$n = $n + {};", self.dice.below(200)));
                self.page.line("if ($n > 255) { $n = $n - 256; } else {}");
                self.assign(Kind::Text, "chr($n)");
            }
        }
    }

    fn division(&mut self) {
        let dividend = self.expression(Kind::Number, 1);
        let divisor = self.variable(Kind::Number);
        self.page.open(format!("if ({divisor}) {{"));
        self.assign(Kind::Float, &format!("{dividend} / {divisor}"));
        self.page.close("} else {}");
    }

    fn input_or_output(&mut self) {
        self.budget.spend(2 * STATEMENT);
        match self.dice.below(6) {
            0 => self.assign(Kind::IntOrNull, "readi()"),
            1 => self.assign(Kind::FloatOrNull, "readf()"),
            2 => self.assign(Kind::TextOrNull, "reads()"),
            _ => {
                let variable = self.variable(Kind::Any);
                self.show(&variable);
            }
        }
    }

    /// Statements that fault once `$late` is 1.
    pub(super) fn hazard(&mut self) {
        let spoil = |good: &str, bad: &str| {
            format!("$odd = {good};\nif ($late) {{ $odd = {bad}; }} else {{}}")
        };
        self.page.line(match self.dice.below(8) {
            0 => "$n = $sum / (1 - $late);".to_owned(),
            1 => "$n = 255 + $late;\n$s = chr($n);".to_owned(),
            2 => spoil("0.5", "null") + "\n$n = 1 / $odd;",
            3 => spoil("1", "\"one\"") + "\n$sum = $sum + $odd;",
            4 => spoil("\"a\"", "1") + "\n$s = $odd . \"b\";",
            5 => spoil("\"a\"", "null") + "\n$n = strlen($odd);",
            6 => spoil("2", "\"two\"") + "\nif ($odd < 3) { $sum = $sum + 1; } else {}",
            _ => spoil("1", "1.0") + "\n$sum = mix($sum, $odd);",
        });
    }
}
