//! The expressions of a generated SnuPL/1 program. `depth` is how many more operators may nest.

use super::{ARRAYS, BOOLEAN, CHAR, Generator, INTEGER, SHORTEST, Scalar, Type};
use crate::tools::generate::budget::STATEMENT;
use crate::tools::generate::names::Function;

impl Generator {
    pub(super) fn expression(&mut self, ty: Type, depth: u32) -> String {
        if ty.dimensions > 0 {
            return self.array(ty);
        }
        if depth == 0 || self.dice.one_in(8) {
            return self.leaf(ty);
        }
        self.budget.spend(1);
        let depth = depth - 1;
        match self.dice.below(8) {
            0 | 1 => self.element(ty.scalar, depth),
            2 if let Some(function) = self.function_giving(ty) => self.call(&function, depth),
            _ if ty == INTEGER => self.arithmetic(depth),
            _ if ty == BOOLEAN => self.logic(depth),
            _ => self.leaf(ty),
        }
    }

    fn leaf(&mut self, ty: Type) -> String {
        match self.dice.below(5) {
            0 => self.constant(ty.scalar),
            1 => self.element(ty.scalar, 0),
            _ => self.names.source(ty, &mut self.dice),
        }
    }

    pub(super) fn constant(&mut self, scalar: Scalar) -> String {
        match scalar {
            Scalar::Integer => literal(self.dice.int()),
            Scalar::Boolean => self.dice.word("true false").to_owned(),
            Scalar::Char => self.dice.word(r"'a' 'b' 'z' 'A' '0' '~' '\n' '\t'").to_owned(),
        }
    }

    /// A whole array, or a row of one that has more dimensions.
    fn array(&mut self, ty: Type) -> String {
        let larger = Type { dimensions: ty.dimensions + 1, ..ty };
        if ARRAYS.contains(&larger) && self.dice.one_in(3) {
            let array = self.names.source(larger, &mut self.dice);
            return self.element_of(&array, 1, 0);
        }
        self.names.source(ty, &mut self.dice)
    }

    /// An element of some array, most often of one that a loop is walking.
    pub(super) fn element(&mut self, scalar: Scalar, depth: u32) -> String {
        if let Some(walk) = self.dice.pick_if_any(&self.walks)
            && walk.ty.scalar == scalar
            && !self.dice.one_in(4)
        {
            return self.element_of(&walk.array, walk.ty.dimensions, depth);
        }
        let types: Vec<Type> = ARRAYS.into_iter().filter(|ty| ty.scalar == scalar).collect();
        let ty = self.dice.pick(&types);
        let array = self.names.source(ty, &mut self.dice);
        self.element_of(&array, ty.dimensions, depth)
    }

    /// `array` with this many subscripts, each within its dimension.
    pub(super) fn element_of(&mut self, array: &str, subscripts: usize, depth: u32) -> String {
        let mut element = array.to_owned();
        for dimension in 0..subscripts {
            element += &format!("[{}]", self.subscript(array, dimension, depth));
        }
        element
    }

    fn subscript(&mut self, array: &str, dimension: usize, depth: u32) -> String {
        self.budget.spend(1);
        let size = format!("DIM({array}, {})", dimension + 1);
        let walk = self.walks.iter().rfind(|it| it.array == array && it.dimension == dimension);
        if let Some(walk) = walk {
            let i = walk.counter;
            return if self.dice.one_in(5) { format!("{size} - 1 - {i}") } else { i.to_owned() };
        }
        match self.dice.below(4) {
            0 => format!("{size} - 1"),
            1 | 2 if depth > 0 => {
                self.budget.spend(STATEMENT);
                format!("wrap({}, {size})", self.expression(INTEGER, depth - 1))
            }
            _ => self.dice.below(SHORTEST).to_string(),
        }
    }

    pub(super) fn call(&mut self, function: &Function<Type>, depth: u32) -> String {
        let calls = self.budget.spend_on_call(function.cost, function.recursion, &mut self.dice);
        self.call_at_depth(function, &calls.to_string(), depth)
    }

    /// A call that is already paid for. `calls` is how deep a recursive routine is to go.
    pub(super) fn call_at_depth(
        &mut self,
        function: &Function<Type>,
        calls: &str,
        depth: u32,
    ) -> String {
        let mut arguments = Vec::new();
        if function.is_recursive() {
            arguments.push(calls.to_owned());
        }
        for &ty in &function.parameters {
            arguments.push(self.expression(ty, depth));
        }
        format!("{}({})", function.name, arguments.join(", "))
    }

    fn function_giving(&mut self, ty: Type) -> Option<Function<Type>> {
        self.names.callee(&self.budget, &mut self.dice, |function| function.result == Some(ty))
    }

    fn arithmetic(&mut self, depth: u32) -> String {
        let left = self.expression(INTEGER, depth);
        match self.dice.below(10) {
            0 => format!("(-{left})"),
            1 => format!("({left} / {})", literal(self.dice.divisor())),
            // An odd number is not zero, even after it wraps.
            2 => format!("({left} / ({} * 2 + 1))", self.leaf(INTEGER)),
            3 => {
                let a = self.names.source(INTEGER, &mut self.dice);
                let b = literal(self.dice.divisor());
                format!("({a} - {a} / {b} * {b} + {left})")
            }
            _ => {
                let operator = self.dice.word("+ + - *");
                format!("({left} {operator} {})", self.expression(INTEGER, depth))
            }
        }
    }

    fn logic(&mut self, depth: u32) -> String {
        let ty = self.dice.pick(&[INTEGER, INTEGER, INTEGER, CHAR, BOOLEAN, BOOLEAN]);
        let operator = self.dice.word(if ty == BOOLEAN { "&& || = #" } else { "= # < <= > >=" });
        let left = self.expression(ty, depth);
        let right = self.expression(ty, depth);
        let test = format!("({left} {operator} {right})");
        if self.dice.one_in(5) { format!("(!{test})") } else { test }
    }
}

fn literal(value: i32) -> String {
    if value < 0 { format!("({value})") } else { value.to_string() }
}
