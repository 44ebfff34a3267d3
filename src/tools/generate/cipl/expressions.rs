//! The expressions of a generated C-IPL program. None can fault, and none gives a list longer than
//! those it starts from. `depth` is how many more operators may nest.

use super::{Generator, LISTS, LONGEST_LIST, NUMBERS, Type};
use crate::tools::generate::names::Function;

impl Generator {
    /// An expression of exactly this type.
    pub(super) fn expression(&mut self, ty: Type, depth: u32) -> String {
        if depth == 0 || self.dice.one_in(6) {
            return self.leaf(ty);
        }
        self.budget.spend(1);
        let depth = depth - 1;
        match self.dice.below(12) {
            0 => {
                let target = self.names.target(ty, &mut self.dice);
                format!("({target} = {})", self.expression(ty, depth))
            }
            1 | 2 if let Some(function) = self.function_giving(ty) => self.call(&function, depth),
            _ if ty.is_number() => self.arithmetic(ty, depth),
            _ => self.list(ty, depth),
        }
    }

    pub(super) fn number(&mut self, depth: u32) -> String {
        let ty = self.dice.pick(&NUMBERS);
        self.expression(ty, depth)
    }

    pub(super) fn leaf(&mut self, ty: Type) -> String {
        if self.dice.one_in(4) { self.constant(ty) } else { self.names.source(ty, &mut self.dice) }
    }

    pub(super) fn constant(&mut self, ty: Type) -> String {
        match ty {
            Type::Int => literal(self.dice.int()),
            Type::Float => {
                let floats = "0.0 (-0.0) 1.0 2.0 0.1 0.75 (-2.5) 3.25 1e-40 2147483648.0 1e10 3e38";
                self.dice.word(floats).to_owned()
            }
            Type::Ints | Type::Floats => {
                let mut list = String::from("(");
                for _ in 0..self.dice.within(1..=4) {
                    list += &format!("{} : ", self.constant(ty.element()));
                }
                list + "NIL)"
            }
        }
    }

    pub(super) fn condition(&mut self, depth: u32) -> String {
        match self.dice.below(8) {
            0 | 1 if depth > 0 => {
                let left = self.condition(depth - 1);
                let operator = self.dice.word("&& ||");
                format!("({left} {operator} {})", self.condition(depth - 1))
            }
            2 => format!("(!{})", self.comparison(depth)),
            3 => {
                let ty = self.dice.pick(&LISTS);
                let list = self.expression(ty, depth);
                format!("({list} {} NIL)", self.dice.word("== !="))
            }
            4 => format!("({} && 1)", self.number(depth)),
            _ => self.comparison(depth),
        }
    }

    pub(super) fn comparison(&mut self, depth: u32) -> String {
        let left = self.number(depth);
        let operator = self.dice.word("< <= > >= == !=");
        format!("({left} {operator} {})", self.number(0))
    }

    pub(super) fn call(&mut self, function: &Function<Type>, depth: u32) -> String {
        let calls = self.budget.spend_on_call(function.cost, function.recursion, &mut self.dice);
        self.call_at_depth(function, &calls.to_string(), depth)
    }

    /// A call that is already paid for. `calls` is how deep a recursive function is to go.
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
            let converts = ty.is_number() && self.dice.one_in(4);
            arguments.push(if converts { self.number(depth) } else { self.expression(ty, depth) });
        }
        format!("{}({})", function.name, arguments.join(", "))
    }

    fn function_giving(&mut self, ty: Type) -> Option<Function<Type>> {
        self.names.callee(&self.budget, &mut self.dice, |function| function.result == Some(ty))
    }

    fn arithmetic(&mut self, ty: Type, depth: u32) -> String {
        if ty == Type::Int && self.dice.one_in(8) {
            return self.condition(depth);
        }
        let left = self.expression(ty, depth);
        match self.dice.below(12) {
            0 => format!("(-{left})"),
            1 => format!("(?({left} : {}))", self.names.source(ty.list(), &mut self.dice)),
            _ if ty == Type::Float => {
                let operator = self.dice.word("+ - * /");
                format!("({left} {operator} {})", self.number(depth))
            }
            2 => format!("({left} / {})", literal(self.dice.divisor())),
            // An odd number is not zero, even after it wraps.
            3 => format!("({left} / ({} * 2 + 1))", self.leaf(ty)),
            4 => {
                let a = self.names.source(ty, &mut self.dice);
                let b = literal(self.dice.divisor());
                format!("({a} - {a} / {b} * {b} {} {left})", self.dice.word("+ =="))
            }
            _ => {
                let operator = self.dice.word("+ + - *");
                format!("({left} {operator} {})", self.expression(ty, depth))
            }
        }
    }

    fn list(&mut self, ty: Type, depth: u32) -> String {
        match self.dice.below(6) {
            0 | 1 if let Some(map) = self.function_for_elements(&[ty.element()]) => {
                let source = self.dice.pick(&LISTS);
                format!("({map} >> {})", self.expression(source, depth))
            }
            2 if let Some(filter) = self.function_for_elements(&NUMBERS) => {
                format!("({filter} << {})", self.expression(ty, depth))
            }
            3 => format!("({} : NIL)", self.expression(ty.element(), depth)),
            _ => {
                let element = self.expression(ty.element(), depth);
                let longer = format!("{element} : {}", self.expression(ty, depth));
                if self.pops && self.dice.one_in(2) {
                    format!("(%({} = {longer}))", self.names.target(ty, &mut self.dice))
                } else {
                    format!("(!({longer}))")
                }
            }
        }
    }

    /// Picks a function from a number to one of `results`, and pays for a call on each element.
    fn function_for_elements(&mut self, results: &[Type]) -> Option<String> {
        self.budget.enter_loop(LONGEST_LIST);
        let function = self.names.callee(&self.budget, &mut self.dice, |function| {
            let takes_number = matches!(function.parameters[..], [Type::Int | Type::Float]);
            let result_suits = function.result.is_some_and(|result| results.contains(&result));
            takes_number && result_suits && !function.is_recursive()
        });
        if let Some(function) = &function {
            self.budget.spend(function.cost);
        }
        self.budget.leave_loop();
        Some(function?.name)
    }
}

fn literal(value: i32) -> String {
    if value < 0 { format!("({value})") } else { value.to_string() }
}
