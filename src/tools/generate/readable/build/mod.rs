//! Makes up the tree of a program.
//!
//! The main body is a row of paragraphs. Each is a few statements about one feature, and prints
//! what it has computed. These rules keep the program clear of all that a course leaves open:
//!
//! - A variable can be chosen as an operand only where it is sure to have been assigned.
//! - Each variable and expression has a bound on its magnitude, and an expression is made to fit
//!   a limit, so nothing overflows. Divisors are constants.
//! - A loop changes only its own counter and total, so the bounds from before it hold in every
//!   round, and it ends.
//! - A function with a result neither prints nor changes anything, so the order of evaluation
//!   does not matter.
//! - A list or an array is used in one paragraph only, which knows its length.

mod arrays;
mod conditions;
mod expressions;
mod functions;
mod lists;
mod loops;
mod null;
mod recursion;
mod routine;
mod scalars;
mod scopes;
mod strings;

use super::features::Choice;
use super::tree::{Declaration, Expr, Function, Program, Statement, Type, assignment, variable};
use crate::languages::Language;
use crate::tools::generate::dice::Dice;
use crate::tools::grade::Feature;
use expressions::Value;
use functions::Formula;
use routine::Routine;

const LINES_PER_SIZE: usize = 9;

/// The bound of a variable that starts as a constant or is read, and of a parameter.
const SMALL: u64 = 20;
/// The limit for a value that later expressions may use.
const MEDIUM: u64 = 1_000;
/// The limit for a value that is only printed.
const LARGE: u64 = 50_000;

/// How deep `if`s and loops may nest.
const MAX_NESTING: usize = 2;

pub fn program(language: Language, features: Choice, size: u8, dice: Dice) -> Program {
    let mut builder = Builder {
        language,
        features: features.allowed,
        dice,
        input: Vec::new(),
        globals: Vec::new(),
        functions: Vec::new(),
        formulas: Vec::new(),
        routine: Routine::main(),
        last_operand: String::new(),
        lines: 0,
    };
    builder.main_body(features.required, usize::from(size) * LINES_PER_SIZE);
    let Builder { input, globals, functions, routine, .. } = builder;
    Program { input, globals, functions, main: routine.body }
}

struct Builder {
    language: Language,
    features: Vec<Feature>,
    dice: Dice,
    input: Vec<String>,
    globals: Vec<Declaration>,
    functions: Vec<Function>,
    /// The functions that any expression may call.
    formulas: Vec<Formula>,
    /// The function or main body that is being built.
    routine: Routine,
    /// The variable that was chosen last. It is passed over once, since `a - a` tests little.
    last_operand: String,
    /// About how long the program is so far.
    lines: usize,
}

impl Builder {
    fn main_body(&mut self, mut required: Vec<Feature>, lines: usize) {
        while let Some(feature) = self.draw(&mut required) {
            self.main_paragraph(feature);
        }
        // Features are drawn like cards, so that each has a turn before any has two.
        let mut deck = Vec::new();
        while self.lines < lines {
            match self.draw(&mut deck) {
                Some(feature) => self.main_paragraph(feature),
                None => deck = self.features.clone(),
            }
        }
    }

    fn draw(&mut self, deck: &mut Vec<Feature>) -> Option<Feature> {
        let drawn = self.dice.pick_if_any(deck)?;
        deck.retain(|feature| *feature != drawn);
        Some(drawn)
    }

    fn main_paragraph(&mut self, feature: Feature) {
        if !self.routine.body.statements.is_empty() {
            self.emit(Statement::BlankLine);
        }
        self.provide_small_ints();
        self.paragraph(feature);
        self.routine.forget_stale_variables();
    }

    fn paragraph(&mut self, feature: Feature) {
        match feature {
            Feature::Output => self.output(),
            Feature::Tokens => self.comment(),
            Feature::Variables => self.variables(),
            Feature::Conditions => self.branch(),
            Feature::Logic => self.logic(),
            Feature::Loops => self.repeat(),
            Feature::Floats => self.floats(),
            Feature::Strings if self.language == Language::Snupl => self.characters(),
            Feature::Strings => self.strings(),
            Feature::Null => self.null(),
            Feature::Input => self.read(),
            Feature::Functions => self.function(),
            Feature::Scopes => self.scopes(),
            Feature::Recursion => self.recursion(),
            Feature::Builtins if self.language == Language::Snupl => self.dimensions(),
            Feature::Builtins => self.string_builtins(),
            Feature::Arrays => self.arrays(),
            Feature::Lists => self.lists(),
            Feature::MapFilter => self.map_or_filter(),
            Feature::Arithmetic => self.arithmetic(),
            // A generated program is valid, so `features_of` never offers these.
            Feature::SyntaxErrors
            | Feature::NameErrors
            | Feature::TypeErrors
            | Feature::RuntimeErrors => {}
        }
    }

    /// A short paragraph for the inside of an `if` or a loop. Many bugs show only there.
    fn inner_paragraph(&mut self) {
        let can_nest = self.routine.nesting < MAX_NESTING;
        match self.dice.below(6) {
            0 if can_nest && self.has(Feature::Conditions) => self.branch(),
            1 if can_nest && self.has(Feature::Loops) => self.repeat(),
            2 if !self.formulas.is_empty() => self.show_earlier_formula(),
            3 => self.variables(),
            _ => {
                let ty = self.scalar_type();
                self.show_expression(ty);
            }
        }
    }

    fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    fn emit(&mut self, statement: Statement) {
        self.lines += match statement {
            Statement::If { .. } | Statement::Loop { .. } => 3,
            Statement::Block(_) => 2,
            _ => 1,
        };
        self.routine.body.statements.push(statement);
    }

    /// The statements that `fill` emits, for a branch or a loop. They may not run, so the
    /// variables that they introduce are forgotten after them.
    fn nested(&mut self, fill: impl FnOnce(&mut Self)) -> Vec<Statement> {
        let outer_statements = std::mem::take(&mut self.routine.body.statements);
        let outer_variables = self.routine.variables.len();
        self.routine.nesting += 1;
        fill(self);
        self.routine.nesting -= 1;
        self.routine.variables.truncate(outer_variables);
        std::mem::replace(&mut self.routine.body.statements, outer_statements)
    }

    /// A new variable. No expression chooses it until it is given a bound.
    fn declare(&mut self, ty: Type) -> String {
        let names = self.routine.free_names(self.routine.names_for(ty), ty);
        let name = self.dice.pick(&names);
        self.declare_as(&name, ty);
        name
    }

    /// Like [`Self::declare`], but takes the first of `names` that is free.
    fn declare_one_of(&mut self, names: &str, ty: Type) -> String {
        let name = self.routine.free_names(names, ty).remove(0);
        self.declare_as(&name, ty);
        name
    }

    fn declare_as(&mut self, name: &str, ty: Type) {
        let is_new = self.routine.declare(name, ty);
        // Only in C-IPL does a declaration take a line.
        if is_new && self.language == Language::Cipl {
            self.lines += 1;
        }
    }

    fn assign(&mut self, name: &str, value: Expr) {
        self.emit(Statement::Assign(assignment(name, value)));
    }

    /// Puts `value` in a new variable, which later expressions may use.
    fn store(&mut self, value: Value, ty: Type) -> String {
        let name = self.declare(ty);
        self.assign(&name, value.expr);
        self.routine.set_bound(&name, value.bound);
        name
    }

    /// Makes `expr` fit to be an argument, or a call fit to be an operand. In IFJ22 these must be
    /// variables or constants.
    fn term(&mut self, expr: Expr, ty: Type) -> Expr {
        let is_term = matches!(expr, Expr::Literal(_) | Expr::Variable(_));
        if is_term || self.language != Language::Ifj22 {
            return expr;
        }
        let name = self.declare_one_of(routine::names_for_terms(ty), ty);
        self.assign(&name, expr);
        variable(&name)
    }

    fn show(&mut self, expr: Expr, ty: Type) {
        let variables = self.routine.variables.len();
        let term = self.term(expr, ty);
        self.emit(Statement::Print(term, ty));
        self.routine.variables.truncate(variables);
    }
}
