//! Generates SnuPL/1: global counters, and arrays of up to three dimensions that are local, open,
//! or rows of other arrays.

mod expressions;
mod statements;

use super::Generated;
use super::budget::{Budget, Recursion, STATEMENT};
use super::dice::Dice;
use super::names::{Function, Names};
use super::page::Page;
use super::plan::{self, Plan};

/// Every dimension of every array has a size between these two.
const SHORTEST: u64 = 2;
const LONGEST: u64 = 5;

/// One counter for each loop that can be around a statement.
const COUNTERS: [&str; 4] = ["i", "j", "k", "m"];

const PRELUDE: &str = "
function wrap(value, size: integer): integer;
begin
    value := value - value / size * size;
    if (value < 0) then return value + size end;
    return value
end wrap;

procedure hoard(depth: integer);
var kept: integer[200];
begin
    kept[depth] := sum;
    if (depth > 0) then hoard(depth - 1) end;
    sum := sum + kept[depth]
end hoard;
";

#[derive(Clone, Copy, PartialEq)]
enum Scalar {
    Integer,
    Boolean,
    Char,
}

impl Scalar {
    fn name(self) -> &'static str {
        match self {
            Self::Integer => "integer",
            Self::Boolean => "boolean",
            Self::Char => "char",
        }
    }
}

/// A scalar, if it has no dimensions, or else an array.
#[derive(Clone, Copy, PartialEq)]
struct Type {
    scalar: Scalar,
    dimensions: usize,
}

const INTEGER: Type = Type { scalar: Scalar::Integer, dimensions: 0 };
const BOOLEAN: Type = Type { scalar: Scalar::Boolean, dimensions: 0 };
const CHAR: Type = Type { scalar: Scalar::Char, dimensions: 0 };

/// A type is here as often as it should be picked.
const SCALARS: [Type; 6] = [INTEGER, INTEGER, INTEGER, INTEGER, BOOLEAN, CHAR];
const ARRAYS: [Type; 7] = [
    Type { dimensions: 1, ..INTEGER },
    Type { dimensions: 1, ..INTEGER },
    Type { dimensions: 2, ..INTEGER },
    Type { dimensions: 2, ..INTEGER },
    Type { dimensions: 3, ..INTEGER },
    Type { dimensions: 2, ..BOOLEAN },
    Type { dimensions: 1, ..CHAR },
];

/// A loop whose counter stays within one dimension of an array.
#[derive(Clone)]
struct Walk {
    counter: &'static str,
    array: String,
    ty: Type,
    dimension: usize,
}

struct Generator {
    plan: Plan,
    dice: Dice,
    page: Page,
    budget: Budget,
    names: Names<Type>,
    /// The walks around the statement being written.
    walks: Vec<Walk>,
    /// The routine being written; `None` in the module's body.
    routine: Option<Function<Type>>,
    /// The names of that routine's parameters.
    parameters: Vec<String>,
}

pub fn generate(plan: Plan, mut dice: Dice) -> Generated {
    let input = plan.input(&mut dice);
    let mut generator = Generator {
        plan,
        dice,
        page: Page::default(),
        budget: Budget::default(),
        names: Names::new(),
        walks: Vec::new(),
        routine: None,
        parameters: Vec::new(),
    };
    generator.module();
    Generated { text: generator.page.finish(), input }
}

impl Generator {
    fn module(&mut self) {
        self.page.line("module generated;\n\n");
        self.page.open(format!("var sum, late, round, {}: integer;", COUNTERS.join(", ")));
        self.names.add_read_only("round", INTEGER);
        for ty in ARRAYS.into_iter().chain(SCALARS) {
            self.declare("g", ty);
        }
        self.page.close(PRELUDE);
        for _ in 0..self.plan.functions {
            self.routine();
        }
        if self.plan.has_hazards() {
            self.dive_procedure();
        }
        self.body();
    }

    /// Ends a block that [`Page::open`] began.
    fn end(&mut self, line: &str) {
        self.page.drop_semicolon();
        self.page.close(line);
    }

    fn any_type(&mut self) -> Type {
        if self.dice.one_in(3) { self.dice.pick(&ARRAYS) } else { self.dice.pick(&SCALARS) }
    }

    fn declare(&mut self, prefix: &str, ty: Type) {
        let name = self.names.fresh(prefix);
        let mut sizes = String::new();
        for _ in 0..ty.dimensions {
            sizes += &format!("[{}]", self.dice.within(SHORTEST..=LONGEST));
            self.budget.spend(STATEMENT);
        }
        self.page.line(format!("{name}: {}{sizes};", ty.scalar.name()));
        self.names.add(&name, ty);
    }

    fn signature(&mut self) -> Function<Type> {
        let count = plan::parameter_count(&mut self.dice);
        Function {
            name: self.names.fresh("f"),
            parameters: (0..count).map(|_| self.any_type()).collect(),
            result: if self.dice.one_in(3) { None } else { Some(self.dice.pick(&SCALARS)) },
            recursion: Recursion::choose(&mut self.dice),
            cost: 0,
        }
    }

    fn heading(&mut self, function: &Function<Type>) {
        let mut parameters = Vec::new();
        if function.is_recursive() {
            parameters.push("depth: integer".to_owned());
            self.names.add_read_only("depth", INTEGER);
        }
        for &ty in &function.parameters {
            let name = self.names.fresh("p");
            parameters.push(format!("{name}: {}{}", ty.scalar.name(), "[]".repeat(ty.dimensions)));
            self.names.add(&name, ty);
            self.parameters.push(name);
        }
        let heading = format!("{}({})", function.name, parameters.join("; "));
        self.page.blank_line();
        match function.result {
            Some(ty) => self.page.line(format!("function {heading}: {};", ty.scalar.name())),
            None => self.page.line(format!("procedure {heading};")),
        }
    }

    fn routine(&mut self) {
        let globals = self.names.variables.len();
        let mut function = self.signature();
        self.routine = Some(function.clone());
        self.budget = Budget::for_function(&mut self.dice);
        self.heading(&function);
        self.page.open(format!("var {}: integer;", COUNTERS.join(", ")));
        for _ in 0..plan::local_count(&mut self.dice) {
            let ty = self.any_type();
            self.declare("v", ty);
        }
        self.page.divide("begin");
        let locals = self.names.variables[globals..].to_vec();
        for local in &locals {
            if local.ty == INTEGER && local.is_assignable {
                let value = self.expression(INTEGER, 1);
                self.page.line(format!("{0} := {0} + {value};", local.name));
            }
        }
        self.statements(1..=3, 3);
        for _ in 0..function.recursion.calls() {
            self.page.open("if (depth > 0) then");
            let call = self.call_at_depth(&function, "depth - 1", 1);
            self.use_call(&function, &call);
            self.end("end;");
        }
        self.statements(0..=2, 3);
        for local in &locals {
            let element = self.element_of(&local.name, local.ty.dimensions, 0);
            self.fold(&element, local.ty.scalar);
        }
        self.return_statement();
        self.end(&format!("end {};", function.name));

        function.cost = self.budget.spent() + STATEMENT;
        self.routine = None;
        self.parameters.clear();
        self.names.variables.truncate(globals);
        self.names.functions.push(function);
    }

    fn dive_procedure(&mut self) {
        self.budget = Budget::default();
        self.page.line("\nprocedure dive(depth: integer);\nvar i: integer;");
        self.page.open("begin");
        self.page.line("if (depth > 0) then dive(depth - 1); return end;");
        self.hazard();
        self.end("end dive;");
    }

    fn body(&mut self) {
        self.page.blank_line();
        self.page.open("begin");
        for global in self.names.variables.clone() {
            if global.is_assignable {
                self.for_each_element(&global.name, global.ty, Self::initialise);
            }
        }
        if self.dice.one_in(3) {
            self.open_main_loop();
            self.end("end;");
        }
        for function in self.names.functions.clone() {
            self.budget = self.plan.budget_for_call();
            let call = self.call(&function, 1);
            self.use_call(&function, &call);
            self.show("sum", Scalar::Integer);
        }
        self.last_loop();
        for global in self.names.variables.clone() {
            self.for_each_element(&global.name, global.ty, Self::show);
        }
        self.show("sum", Scalar::Integer);
        self.end("end generated.");
    }

    /// Writes loops over all of a variable, around what `action` writes for one element.
    fn for_each_element(&mut self, name: &str, ty: Type, action: fn(&mut Self, &str, Scalar)) {
        let counters = &COUNTERS[..ty.dimensions];
        let mut element = name.to_owned();
        for (dimension, counter) in counters.iter().enumerate() {
            self.page.line(format!("{counter} := 0;"));
            self.page.open(format!("while ({counter} < DIM({name}, {})) do", dimension + 1));
            element += &format!("[{counter}]");
        }
        action(self, &element, ty.scalar);
        for counter in counters.iter().rev() {
            self.page.line(format!("{counter} := {counter} + 1"));
            self.end("end;");
        }
    }

    fn initialise(&mut self, place: &str, scalar: Scalar) {
        let mut value = self.constant(scalar);
        if scalar == Scalar::Integer && place.ends_with(']') {
            value += " + i * 7 - j";
        }
        self.page.line(format!("{place} := {value};"));
    }

    fn open_main_loop(&mut self) {
        self.budget = self.plan.budget_for_loop();
        self.page.line("round := 0;");
        self.page.open(format!("while (round < {}) do", self.plan.rounds));
        self.statements(5..=10, 3);
        self.page.line("if (round / 256 * 256 = round) then WriteInt(sum); WriteLn() end;");
        self.page.line("round := round + 1;");
    }

    fn last_loop(&mut self) {
        self.open_main_loop();
        if self.plan.hoards {
            self.page.line("if (round / 64 * 64 = round) then hoard(round / 64) end;");
        }
        if let Some(round) = self.plan.late_round {
            self.page.line(format!("dive({});", self.dice.below(5)));
            self.page.line(format!("if (round = {round}) then late := 1 end;"));
        }
        self.end("end;");
    }
}
