//! Generates IFJ22: ints, floats, texts and nulls, in variables that keep one type or change it.
//!
//! The language has no globals, so each function has its own `$sum` and is passed `$late`. `$n` and
//! `$s` hold a value between two statements, as a call cannot be part of an expression.

mod expressions;
mod statements;

use super::Generated;
use super::budget::{Budget, Recursion, STATEMENT};
use super::dice::Dice;
use super::names::{Function, Names};
use super::page::Page;
use super::plan::{self, Plan};

const PRELUDE: &str = "<?php
declare(strict_types=1);

function mix(int $sum, int $value): int {
    return $sum * 31 + $value;
}
";

/// The values that the generator lets a variable hold.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Int,
    Float,
    Text,
    IntOrNull,
    FloatOrNull,
    TextOrNull,
    /// An int, a float or null.
    Number,
    Any,
}

const KINDS: [Kind; 8] = [
    Kind::Int,
    Kind::Float,
    Kind::Text,
    Kind::IntOrNull,
    Kind::FloatOrNull,
    Kind::TextOrNull,
    Kind::Number,
    Kind::Any,
];

/// The kinds of a parameter or a result. Each is here as often as it should be picked.
const DECLARABLE: [Kind; 9] = [
    Kind::Int,
    Kind::Int,
    Kind::Int,
    Kind::Float,
    Kind::Float,
    Kind::Text,
    Kind::IntOrNull,
    Kind::FloatOrNull,
    Kind::TextOrNull,
];

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Int => "int",
            Self::Float => "float",
            Self::Text => "string",
            Self::IntOrNull => "?int",
            Self::FloatOrNull => "?float",
            Self::TextOrNull => "?string",
            Self::Number | Self::Any => unreachable!("IFJ22 has no name for this kind"),
        }
    }

    /// The kinds whose values are all of this kind too.
    fn parts(self) -> &'static [Self] {
        match self {
            Self::Int => &[Self::Int],
            Self::Float => &[Self::Float],
            Self::Text => &[Self::Text],
            Self::IntOrNull => &[Self::Int, Self::IntOrNull],
            Self::FloatOrNull => &[Self::Float, Self::FloatOrNull],
            Self::TextOrNull => &[Self::Text, Self::TextOrNull],
            Self::Number => {
                &[Self::Int, Self::Float, Self::IntOrNull, Self::FloatOrNull, Self::Number]
            }
            Self::Any => &KINDS,
        }
    }
}

struct Generator {
    plan: Plan,
    dice: Dice,
    page: Page,
    budget: Budget,
    names: Names<Kind>,
    /// The function being written; `None` in the main body.
    function: Option<Function<Kind>>,
}

pub fn generate(plan: Plan, mut dice: Dice) -> Generated {
    let mut input = String::new();
    for line in plan.input(&mut dice).lines() {
        input += if dice.one_in(6) { dice.pick(&["", "word", "2.5", "-1e300"]) } else { line };
        input.push('\n');
    }
    let mut generator = Generator {
        plan,
        dice,
        page: Page::default(),
        budget: Budget::default(),
        names: Names::new(),
        function: None,
    };
    generator.program();
    Generated { text: generator.page.finish(), input }
}

impl Generator {
    fn program(&mut self) {
        self.page.line(PRELUDE);
        for _ in 0..self.plan.functions {
            self.function();
        }
        if self.plan.has_hazards() {
            self.dive_function();
        }
        self.main_body();
    }

    /// Assigns to `$sum`, to a variable of each kind that has none, and to some more.
    fn locals(&mut self) {
        self.page.line("$sum = 0;");
        let mut kinds = KINDS.to_vec();
        for variable in &self.names.variables {
            kinds.retain(|&kind| kind != variable.ty || !variable.is_assignable);
        }
        for _ in 0..plan::local_count(&mut self.dice) {
            kinds.push(self.dice.pick(&DECLARABLE));
        }
        for kind in kinds {
            let name = self.names.fresh("$v");
            let value = self.constant(kind);
            self.page.line(format!("{name} = {value};"));
            self.names.add(&name, kind);
            self.budget.spend(1);
        }
    }

    /// Opens `name`, with the parameters of `function` as the only variables.
    fn heading(&mut self, name: &str, function: &Function<Kind>) {
        self.names.variables.clear();
        if function.is_recursive() {
            self.names.add_read_only("$depth", Kind::Int);
        }
        if self.plan.has_hazards() {
            self.names.add_read_only("$late", Kind::Int);
        }
        for &kind in &function.parameters {
            let parameter = self.names.fresh("$p");
            self.names.add(&parameter, kind);
        }
        let mut parameters = Vec::new();
        for variable in &self.names.variables {
            parameters.push(format!("{} {}", variable.ty.name(), variable.name));
        }
        let result = function.result.map_or("void", Kind::name);
        self.page.blank_line();
        self.page.open(format!("function {name}({}): {result} {{", parameters.join(", ")));
    }

    fn function(&mut self) {
        let count = plan::parameter_count(&mut self.dice);
        let mut function = Function {
            name: self.names.fresh("f"),
            parameters: (0..count).map(|_| self.dice.pick(&DECLARABLE)).collect(),
            result: if self.dice.one_in(8) { None } else { Some(self.dice.pick(&DECLARABLE)) },
            recursion: Recursion::choose(&mut self.dice),
            cost: 0,
        };
        self.function = Some(function.clone());
        self.budget = Budget::for_function(&mut self.dice);
        let mut callee = function.clone();
        if function.is_recursive() && self.dice.one_in(2) {
            callee.name = self.relay(&function);
        }
        self.heading(&function.name, &function);
        self.locals();
        self.statements(1..=4, 2);
        for _ in 0..function.recursion.calls() {
            self.budget.spend(STATEMENT);
            self.page.open("if ($depth > 0) {");
            self.page.line("$n = $depth - 1;");
            self.call_at_depth(&callee, "$n");
            self.page.close("} else {}");
        }
        self.statements(0..=2, 2);
        self.return_statement();
        self.page.close("}");
        function.cost = self.budget.spent() + STATEMENT;
        self.names.functions.push(function);
    }

    /// Writes a function that only calls `function`, through which that can recurse mutually.
    fn relay(&mut self, function: &Function<Kind>) -> String {
        self.budget.spend(STATEMENT);
        let name = self.names.fresh("relay");
        self.heading(&name, function);
        let arguments: Vec<&str> = self.names.variables.iter().map(|it| it.name.as_str()).collect();
        let call = format!("{}({})", function.name, arguments.join(", "));
        match function.result {
            Some(_) => self.page.line(format!("$n = {call};\nreturn $n;")),
            None => self.page.line(format!("{call};")),
        }
        self.page.close("}");
        name
    }

    fn dive_function(&mut self) {
        self.page.blank_line();
        self.page.open("function dive(int $depth, int $late, int $sum): int {");
        self.page.open("if ($depth > 0) {");
        self.page.line("$n = $depth - 1;\n$sum = dive($n, $late, $sum);");
        self.page.divide("} else {");
        match self.dice.below(8) {
            0 => self.page.line("if ($late) { $sum = 0.5; } else {}\nreturn $sum;"),
            1 => self.page.line("if ($late) {} else { $unset = 1; }\n$sum = $sum + $unset;"),
            _ => self.hazard(),
        }
        self.page.close("}");
        self.page.line("return $sum + 1;");
        self.page.close("}");
    }

    fn main_body(&mut self) {
        self.function = None;
        self.names.variables.clear();
        self.page.line("\n$late = 0;\n$round = 0;\n$hoard = \"\";");
        self.locals();
        self.names.add_read_only("$round", Kind::Int);
        if self.dice.one_in(3) {
            self.open_main_loop();
            self.page.close("}");
        }
        for function in self.names.functions.clone() {
            self.budget = self.plan.budget_for_call();
            self.call(&function);
            self.show("$sum");
        }
        self.last_loop();
        for variable in self.names.variables.clone() {
            self.show(&variable.name);
        }
        self.page.line("$n = strlen($hoard);");
        self.show("$n");
        self.show("$sum");
    }

    fn open_main_loop(&mut self) {
        self.budget = self.plan.budget_for_loop();
        self.page.line("$round = 0;\n$next_report = 0;");
        self.page.open(format!("while ($round < {}) {{", self.plan.rounds));
        self.statements(6..=12, 2);
        self.page.open("if ($round === $next_report) {");
        self.show("$sum");
        self.page.line("$next_report = $round + 256;");
        self.page.close("} else {}");
        self.page.line("$round = $round + 1;");
    }

    fn last_loop(&mut self) {
        self.open_main_loop();
        if self.plan.hoards {
            self.page.line("$hoard = $hoard . \"sixteen letters.\";");
        }
        if let Some(round) = self.plan.late_round {
            self.page.line(format!("$sum = dive({}, $late, $sum);", self.dice.below(5)));
            self.page.line(format!("if ($round === {round}) {{ $late = 1; }} else {{}}"));
        }
        self.page.close("}");
    }
}
