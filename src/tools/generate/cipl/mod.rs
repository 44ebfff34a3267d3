//! Generates C-IPL: numbers, and lists that are shared, mapped, filtered and popped.

mod expressions;
mod statements;

use super::Generated;
use super::budget::{Budget, Recursion, STATEMENT};
use super::dice::Dice;
use super::names::{Function, Names};
use super::page::Page;
use super::plan::{self, Plan};

/// No list but `hoard` stays longer than this.
const LONGEST_LIST: u64 = 6;

const PRELUDE: &str = "
int mix(int value) {
    return sum = sum * 31 + value;
}
";

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Float,
    Ints,
    Floats,
}

/// A type is here as often as it should be picked.
const TYPES: [Type; 7] =
    [Type::Int, Type::Int, Type::Int, Type::Float, Type::Float, Type::Ints, Type::Floats];
const NUMBERS: [Type; 3] = [Type::Int, Type::Int, Type::Float];
const LISTS: [Type; 3] = [Type::Ints, Type::Ints, Type::Floats];

impl Type {
    fn name(self) -> &'static str {
        match self {
            Self::Int => "int",
            Self::Float => "float",
            Self::Ints => "int list",
            Self::Floats => "float list",
        }
    }

    fn is_number(self) -> bool {
        matches!(self, Self::Int | Self::Float)
    }

    fn element(self) -> Self {
        if self == Self::Ints { Self::Int } else { Self::Float }
    }

    fn list(self) -> Self {
        if self == Self::Int { Self::Ints } else { Self::Floats }
    }
}

struct Generator {
    plan: Plan,
    dice: Dice,
    page: Page,
    budget: Budget,
    names: Names<Type>,
    /// Without `%`, the optimiser can do without list objects. Both kinds of program matter.
    pops: bool,
    /// What the function being written returns; `None` in `main`, which must reach its end.
    result: Option<Type>,
}

pub fn generate(plan: Plan, mut dice: Dice) -> Generated {
    let input = plan.input(&mut dice) + dice.pick(&["", "word\n", "99999999999\n"]);
    let mut generator = Generator {
        plan,
        pops: dice.one_in(2),
        dice,
        page: Page::default(),
        budget: Budget::default(),
        names: Names::new(),
        result: None,
    };
    generator.program();
    Generated { text: generator.page.finish(), input }
}

impl Generator {
    fn program(&mut self) {
        self.page.line("int sum;\nint unread;\nint late;\nint list hoard;");
        for ty in TYPES {
            self.declare("g", ty);
        }
        self.page.line(PRELUDE);
        for ty in [Type::Ints, Type::Floats] {
            self.length_function(ty);
        }
        for _ in 0..self.plan.functions {
            self.function();
        }
        if self.plan.has_hazards() {
            self.dive_function();
        }
        self.main();
    }

    fn declare(&mut self, prefix: &str, ty: Type) -> String {
        let name = self.names.fresh(prefix);
        self.page.line(format!("{} {name};", ty.name()));
        self.names.add(&name, ty);
        name
    }

    fn locals(&mut self) {
        for _ in 0..plan::local_count(&mut self.dice) {
            let ty = self.dice.pick(&TYPES);
            let value = self.expression(ty, 1);
            let name = self.declare("v", ty);
            self.page.line(format!("{name} = {value};"));
            self.budget.spend(STATEMENT / 2);
        }
    }

    fn length_function(&mut self, ty: Type) {
        self.page.blank_line();
        self.page.open(format!("int count_{}s({} l) {{", ty.element().name(), ty.name()));
        self.page.line("int n;\nfor (n = 0; l != NIL; l = !l) n = n + 1;\nreturn n;");
        self.page.close("}");
    }

    fn signature(&mut self) -> Function<Type> {
        let mut function = Function {
            name: self.names.fresh("f"),
            parameters: vec![self.dice.pick(&NUMBERS)],
            result: Some(self.dice.pick(&NUMBERS)),
            recursion: Recursion::None,
            cost: 0,
        };
        // The others stay fit for `>>` and `<<`.
        if !self.dice.one_in(3) {
            let count = plan::parameter_count(&mut self.dice);
            function.parameters = (0..count).map(|_| self.dice.pick(&TYPES)).collect();
            function.result = Some(self.dice.pick(&TYPES));
            function.recursion = Recursion::choose(&mut self.dice);
        }
        function
    }

    fn function(&mut self) {
        let globals = self.names.variables.len();
        let mut function = self.signature();
        let result = function.result.unwrap_or(Type::Int);
        self.result = Some(result);
        self.budget = Budget::for_function(&mut self.dice);

        let mut parameters = Vec::new();
        if function.is_recursive() {
            parameters.push("int depth".to_owned());
            self.names.add_read_only("depth", Type::Int);
        }
        for &ty in &function.parameters {
            let name = self.names.fresh("p");
            parameters.push(format!("{} {name}", ty.name()));
            self.names.add(&name, ty);
        }
        self.page.blank_line();
        let parameters = parameters.join(", ");
        self.page.open(format!("{} {}({parameters}) {{", result.name(), function.name));
        self.locals();
        self.statements(0..=3, 2);
        for _ in 0..function.recursion.calls() {
            self.recursive_call(&function, result);
        }
        self.statements(0..=2, 2);
        for variable in self.names.variables.split_off(globals) {
            if variable.ty.is_number() && self.dice.one_in(2) {
                self.fold(&variable.name, variable.ty);
            }
            self.names.variables.push(variable);
        }
        let value = self.expression(result, 2);
        self.page.line(format!("return {value};"));
        self.page.close("}");

        function.cost = self.budget.spent() + STATEMENT;
        self.names.variables.truncate(globals);
        self.names.functions.push(function);
    }

    fn recursive_call(&mut self, function: &Function<Type>, result: Type) {
        self.budget.spend(STATEMENT);
        let call = self.call_at_depth(function, "depth - 1", 1);
        let statement = match self.dice.below(4) {
            0 => format!("return {call};"),
            1 if result.is_number() => format!("return {} + {call};", self.leaf(result)),
            _ => format!("{} = {call};", self.names.target(result, &mut self.dice)),
        };
        self.page.line(format!("if (depth > 0) {statement}"));
    }

    fn dive_function(&mut self) {
        self.budget = Budget::default();
        self.page.blank_line();
        self.page.open("int dive(int depth) {");
        if self.dice.one_in(12) {
            self.page.line("if (depth + late > 0) return dive(depth - 1 + late) + 1;");
        } else {
            self.page.line("if (depth > 0) return dive(depth - 1) + 1;");
            self.hazard();
        }
        self.page.line("return 0;");
        self.page.close("}");
    }

    fn main(&mut self) {
        self.result = None;
        self.budget = Budget::default();
        self.page.blank_line();
        self.page.open("int main() {");
        self.page.line(format!("int round;\nunread = {};", self.plan.inputs));
        for global in self.names.variables.clone() {
            let value = self.constant(global.ty);
            self.page.line(format!("{} = {value};", global.name));
        }
        self.locals();
        self.names.add_read_only("round", Type::Int);
        if self.dice.one_in(3) {
            self.open_main_loop();
            self.page.close("}");
        }
        for function in self.names.functions.clone() {
            self.budget = self.plan.budget_for_call();
            let ty = function.result.unwrap_or(Type::Int);
            let call = self.call(&function, 1);
            let target = self.names.target(ty, &mut self.dice);
            self.page.line(format!("{target} = {call};"));
            self.show(&target, ty);
        }
        self.last_loop();
        for variable in self.names.variables.clone() {
            self.show(&variable.name, variable.ty);
        }
        self.page.line("writeln(count_ints(hoard));\nwriteln(sum);\nreturn sum;");
        self.page.close("}");
    }

    fn open_main_loop(&mut self) {
        self.budget = self.plan.budget_for_loop();
        let rounds = self.plan.rounds;
        self.page.open(format!("for (round = 0; round < {rounds}; round = round + 1) {{"));
        self.statements(5..=10, 2);
        self.page.line("if (round / 256 * 256 == round) writeln(sum);");
    }

    fn last_loop(&mut self) {
        self.open_main_loop();
        if self.plan.hoards {
            self.page.line("hoard = round : sum : hoard;");
        }
        if let Some(round) = self.plan.late_round {
            self.page.line(format!("mix(dive({}));", self.dice.below(5)));
            self.page.line(format!("if (round + 1 == {round}) late = 1;"));
        }
        self.page.close("}");
    }
}
