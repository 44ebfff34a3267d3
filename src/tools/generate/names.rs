//! The variables and functions that the code being written may use. `T` is a language's types.

use super::budget::{Budget, Recursion};
use super::dice::Dice;

#[derive(Clone)]
pub struct Variable<T> {
    pub name: String,
    pub ty: T,
    /// False for what ends a loop or a recursion.
    pub is_assignable: bool,
}

#[derive(Clone)]
pub struct Function<T> {
    pub name: String,
    /// Those after the depth, which a recursive function takes first.
    pub parameters: Vec<T>,
    pub result: Option<T>,
    pub recursion: Recursion,
    /// The cost of one call, apart from its calls of itself.
    pub cost: u64,
}

impl<T> Function<T> {
    pub fn is_recursive(&self) -> bool {
        self.recursion != Recursion::None
    }
}

pub struct Names<T> {
    /// The innermost come last, so cutting this short leaves a scope.
    pub variables: Vec<Variable<T>>,
    pub functions: Vec<Function<T>>,
    count: u32,
}

impl<T: Copy + PartialEq> Names<T> {
    pub fn new() -> Self {
        Self { variables: Vec::new(), functions: Vec::new(), count: 0 }
    }

    /// A name that nothing has yet.
    pub fn fresh(&mut self, prefix: &str) -> String {
        self.count += 1;
        format!("{prefix}{}", self.count)
    }

    pub fn add(&mut self, name: &str, ty: T) {
        self.variables.push(Variable { name: name.to_owned(), ty, is_assignable: true });
    }

    pub fn add_read_only(&mut self, name: &str, ty: T) {
        self.variables.push(Variable { name: name.to_owned(), ty, is_assignable: false });
    }

    /// A variable to read. Every type must have one.
    pub fn source(&self, ty: T, dice: &mut Dice) -> String {
        self.variable_where(dice, |variable| variable.ty == ty)
    }

    /// A variable to assign to. Every type must have one.
    pub fn target(&self, ty: T, dice: &mut Dice) -> String {
        self.variable_where(dice, |variable| variable.ty == ty && variable.is_assignable)
    }

    /// A function that suits, and that `budget` has room for.
    pub fn callee(
        &self,
        budget: &Budget,
        dice: &mut Dice,
        suits: impl Fn(&Function<T>) -> bool,
    ) -> Option<Function<T>> {
        let mut choices = Vec::new();
        for function in &self.functions {
            if function.cost <= budget.left() && suits(function) {
                choices.push(function);
            }
        }
        dice.pick_if_any(&choices).cloned()
    }

    fn variable_where(&self, dice: &mut Dice, suits: impl Fn(&Variable<T>) -> bool) -> String {
        let choices: Vec<_> = self.variables.iter().filter(|variable| suits(variable)).collect();
        // The later of two draws favours the locals.
        let first_draw = dice.below(choices.len() as u64);
        let second_draw = dice.below(choices.len() as u64);
        choices[first_draw.max(second_draw) as usize].name.clone()
    }
}
