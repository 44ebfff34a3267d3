//! Generates TAC, from what a student's compiler writes to what only a hand would.
//!
//! Values live in the table, in parameters and in the temporaries below `$20`. The later ones are
//! kept for the generator's own pointers and counters, which no other instruction may change.

mod control;
mod instructions;
mod memory;

use super::Generated;
use super::budget::{Budget, Recursion, STATEMENT};
use super::dice::Dice;
use super::names::{Function, Names};
use super::page::Page;
use super::plan::{self, Plan};

/// `ints` comes first, so that the address 0 of a failed `mema` is harmless to write to.
const TABLE: &str = r#".table
int ints[] = {3, 1, 4, 1, 5, 9, 2, 6}
float floats[] = {0.5, 1.5, -2.0, 8.0, 0.1, 1e10, 0.0, 7.25}
char chars[] = "letters"
int sum
int late
int round
"#;

/// `steal` adds two cells that lie below its frame, and `bump` adds to a cell of its caller's.
const PRELUDE: &str = "steal:
    pop $0
    pop $1
    add $0, $0, $1
    return $0
bump:
    mov $0, *#0
    add $0, $0, $0
    mov *#0, $0
    return
";

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Float,
    Char,
}

/// A type is here as often as it should be picked.
const TYPES: [Type; 7] =
    [Type::Int, Type::Int, Type::Int, Type::Int, Type::Float, Type::Float, Type::Char];

impl Type {
    fn name(self) -> &'static str {
        match self {
            Self::Int => "int",
            Self::Float => "float",
            Self::Char => "char",
        }
    }
}

/// What a program allows itself. Each habit can change how all of it is compiled, so each is rare
/// enough that many programs lack it.
struct Habits {
    /// Keeps counters and locals in the table, and few values in temporaries.
    prefers_table: bool,
    /// Uses operands of the wrong type, and lets a temporary change its type.
    mixes_types: bool,
    uses_pointers: bool,
    /// Jumps and calls through cells, reads the registers, and pops below a frame.
    plays_tricks: bool,
}

struct Generator {
    plan: Plan,
    habits: Habits,
    dice: Dice,
    table: Page,
    page: Page,
    budget: Budget,
    names: Names<Type>,
    /// How many cells the frame has at the instruction being written.
    frame_cells: usize,
    /// The routine being written; `None` in `main`.
    routine: Option<Function<Type>>,
}

pub fn generate(plan: Plan, mut dice: Dice) -> Generated {
    let input = plan.input(&mut dice) + dice.pick(&["", "2.5 word\n"]);
    let habits = Habits {
        prefers_table: dice.one_in(2),
        mixes_types: dice.one_in(2),
        uses_pointers: !dice.one_in(3),
        plays_tricks: dice.one_in(3),
    };
    let mut generator = Generator {
        plan,
        habits,
        dice,
        table: Page::default(),
        page: Page::default(),
        budget: Budget::default(),
        names: Names::new(),
        frame_cells: 0,
        routine: None,
    };
    generator.program();
    Generated { text: generator.table.finish() + &generator.page.finish(), input }
}

impl Generator {
    fn program(&mut self) {
        self.table.line(TABLE);
        self.names.add_read_only("round", Type::Int);
        for ty in TYPES {
            let name = self.table_variable(ty);
            self.names.add(&name, ty);
        }
        self.page.open(".code");
        if self.habits.plays_tricks {
            self.page.divide(PRELUDE);
        }
        for _ in 0..self.plan.functions {
            self.routine();
        }
        if self.plan.has_hazards() {
            self.dive_routine();
        }
        self.main();
    }

    fn label(&mut self, name: &str) {
        self.page.divide(format!("{name}:"));
    }

    fn table_variable(&mut self, ty: Type) -> String {
        let name = self.names.fresh("v");
        let value = self.constant(ty);
        self.table.line(format!("{} {name} = {value}", ty.name()));
        name
    }

    fn locals(&mut self) {
        for number in 0..plan::local_count(&mut self.dice) {
            let ty = self.dice.pick(&TYPES);
            let value = self.operand(ty);
            let name = if self.habits.prefers_table {
                self.table_variable(ty)
            } else {
                format!("${number}")
            };
            self.page.line(format!("mov {name}, {value}"));
            self.names.add(&name, ty);
            self.budget.spend(1);
        }
    }

    fn routine(&mut self) {
        let globals = self.names.variables.len();
        let count = plan::parameter_count(&mut self.dice);
        let mut function = Function {
            name: self.names.fresh("f"),
            parameters: (0..count).map(|_| self.dice.pick(&TYPES)).collect(),
            result: if self.dice.one_in(5) { None } else { Some(self.dice.pick(&TYPES)) },
            recursion: Recursion::choose(&mut self.dice),
            cost: 0,
        };
        self.routine = Some(function.clone());
        self.budget = Budget::for_function(&mut self.dice);
        self.frame_cells = 0;
        if function.is_recursive() {
            self.names.add_read_only("#0", Type::Int);
            self.frame_cells = 1;
        }
        for &ty in &function.parameters {
            self.names.add(&format!("#{}", self.frame_cells), ty);
            self.frame_cells += 1;
        }
        let mut callee = function.clone();
        if function.is_recursive() && self.dice.one_in(2) {
            callee.name = self.relay(&function);
        }

        self.label(&function.name);
        self.locals();
        self.statements(1..=4, 2);
        for _ in 0..function.recursion.calls() {
            let skip = self.names.fresh("L");
            self.page.line(format!("brz {skip}, #0\nsub $20, #0, 1"));
            self.call_at_depth(&callee, "$20");
            self.label(&skip);
        }
        self.statements(0..=3, 2);
        self.return_instruction();

        function.cost = self.budget.spent() + STATEMENT;
        self.names.variables.truncate(globals);
        self.names.functions.push(function);
    }

    /// Writes a routine that only calls `function`, through which that can recurse mutually.
    fn relay(&mut self, function: &Function<Type>) -> String {
        self.budget.spend(STATEMENT);
        let name = self.names.fresh("relay");
        self.label(&name);
        for cell in 0..self.frame_cells {
            self.page.line(format!("param #{cell}"));
        }
        self.page.line(format!("call {}, {}", function.name, self.frame_cells));
        self.page.line(if function.result.is_some() { "pop $0\nreturn $0" } else { "return" });
        name
    }

    fn dive_routine(&mut self) {
        self.label("dive");
        self.page.line("brz bottom, #0\nsub $0, #0, 1\nparam $0\ncall dive, 1\nreturn");
        self.label("bottom");
        self.hazard();
        self.page.line("return");
    }

    fn main(&mut self) {
        self.routine = None;
        self.frame_cells = 0;
        self.label("main");
        self.locals();
        if self.dice.one_in(3) {
            let top = self.open_main_loop();
            self.close_main_loop(&top);
        }
        for function in self.names.functions.clone() {
            self.budget = self.plan.budget_for_call();
            self.call(&function);
            self.page.line("println sum");
        }
        self.last_loop();
        for variable in &self.names.variables {
            self.page.line(format!("println {}", variable.name));
        }
        self.page.line("println sum");
    }

    /// Returns the label of the loop's top.
    fn open_main_loop(&mut self) -> String {
        self.budget = self.plan.budget_for_loop();
        let top = self.names.fresh("L");
        self.page.line("mov round, 0");
        self.label(&top);
        self.statements(8..=16, 2);
        top
    }

    fn close_main_loop(&mut self, top: &str) {
        let quiet = self.names.fresh("L");
        self.page.line(format!("mod $20, round, 256\nbrnz {quiet}, $20\nprintln sum"));
        self.label(&quiet);
        self.page.line(format!("add round, round, 1\nslt $20, round, {}", self.plan.rounds));
        self.page.line(format!("brnz {top}, $20"));
    }

    fn last_loop(&mut self) {
        let top = self.open_main_loop();
        if self.plan.hoards {
            self.page.line(self.dice.pick(&["push round\npush sum", "mema $21, 4\nmov *$21, sum"]));
        }
        if let Some(round) = self.plan.late_round {
            self.page.line(format!("param {}\ncall dive, 1", self.dice.below(5)));
            self.page.line(format!("slt late, {}, round", round - 2));
        }
        self.close_main_loop(&top);
    }
}
