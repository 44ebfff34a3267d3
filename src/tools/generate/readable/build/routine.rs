//! The function or main body that is being built: its variables, their names and their bounds.

use super::MEDIUM;
use crate::tools::generate::readable::tree::{Body, Declaration, Type};

/// How many variables one paragraph of the main body leaves to the next. The names of the others
/// are used again, so a long program has no more variables than a short one.
const VARIABLES_KEPT: usize = 6;

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    /// The most that its magnitude, or a string's length, can be. Without one, no expression
    /// chooses the variable.
    pub bound: Option<u64>,
}

#[derive(Default)]
pub struct Routine {
    pub is_main: bool,
    pub parameters: Vec<Declaration>,
    /// Its statements are those of the innermost block that is being built.
    pub body: Body,
    /// Those in use, oldest first.
    pub variables: Vec<Variable>,
    /// How many `if`s and loops are open.
    pub nesting: usize,
    pub is_in_loop: bool,
    pub calls_a_formula: bool,
}

impl Routine {
    pub fn main() -> Self {
        Self { is_main: true, ..Self::default() }
    }

    /// Names for its variables. A function's differ from the main body's, so that none hides
    /// another by chance. None is a word that TAC or an assembler reserves.
    pub fn names_for(&self, ty: Type) -> &'static str {
        let (in_main, in_function) = match ty {
            Type::Int => ("width height count score age level speed stock", "part extra change"),
            Type::Float => ("price weight rate ratio", "share factor"),
            Type::Bool => ("ready found valid", "passed fits"),
            Type::Char => ("letter grade initial", "mark symbol"),
            Type::String => ("name word title label", "phrase piece"),
            Type::IntOrNull => ("bonus discount", "spare"),
            Type::IntList => ("numbers ages scores", "items others"),
            Type::FloatList => ("prices weights rates", "shares factors"),
            Type::Row { .. } | Type::OpenRow => ("numbers ages scores", "items others"),
            Type::Grid { .. } => ("grid board matrix", "cells"),
        };
        if self.is_main { in_main } else { in_function }
    }

    /// Those of `names` that a new variable of type `ty` can have. If all are taken, they get a
    /// number, so there is always at least one.
    pub fn free_names(&self, names: &str, ty: Type) -> Vec<String> {
        free_names(names, |name| {
            let is_in_use = self.variables.iter().any(|variable| variable.name == name);
            is_in_use || self.declared_type(name).is_some_and(|declared| declared != ty)
        })
    }

    fn declared_type(&self, name: &str) -> Option<Type> {
        let declared = self.body.declarations.iter().find(|declared| declared.name == name)?;
        Some(declared.ty)
    }

    /// Puts a variable in use, and tells whether it needed a declaration.
    pub fn declare(&mut self, name: &str, ty: Type) -> bool {
        self.variables.push(Variable { name: name.to_owned(), ty, bound: None });
        let is_new = self.declared_type(name).is_none();
        if is_new {
            self.body.declarations.push(Declaration { name: name.to_owned(), ty });
        }
        is_new
    }

    pub fn add_parameter(&mut self, name: &str, ty: Type, bound: Option<u64>) {
        self.parameters.push(Declaration { name: name.to_owned(), ty });
        self.variables.push(Variable { name: name.to_owned(), ty, bound });
    }

    pub fn set_bound(&mut self, name: &str, bound: u64) {
        for variable in &mut self.variables {
            if variable.name == name {
                variable.bound = Some(bound);
            }
        }
    }

    /// The variables of type `ty` that are known to be within `limit`.
    pub fn within(&self, ty: Type, limit: u64) -> Vec<Variable> {
        let mut found = self.variables.clone();
        found.retain(|variable| variable.ty == ty && variable.is_within(limit));
        found
    }

    pub fn forget(&mut self, name: &str) {
        self.variables.retain(|variable| variable.name != name);
    }

    pub fn forget_stale_variables(&mut self) {
        self.variables.retain(|variable| variable.is_within(MEDIUM));
        let surplus = self.variables.len().saturating_sub(VARIABLES_KEPT);
        self.variables.drain(..surplus);
    }
}

impl Variable {
    fn is_within(&self, limit: u64) -> bool {
        self.bound.is_some_and(|bound| bound <= limit)
    }
}

/// Names for the variables that hold a value only until it is printed or passed.
pub fn names_for_terms(ty: Type) -> &'static str {
    match ty {
        Type::Float => "amount quantity",
        Type::String => "message line",
        Type::IntOrNull => "outcome",
        _ => "value answer next other",
    }
}

/// The words of `names` that are not taken, with the lowest number after them that frees any.
pub fn free_names(names: &str, is_taken: impl Fn(&str) -> bool) -> Vec<String> {
    let mut free = Vec::new();
    let mut number = 1;
    while free.is_empty() {
        for word in names.split(' ') {
            let name = if number == 1 { word.to_owned() } else { format!("{word}{number}") };
            if !is_taken(&name) {
                free.push(name);
            }
        }
        number += 1;
    }
    free
}
