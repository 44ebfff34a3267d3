//! The lists of C-IPL, with map and filter.
//!
//! The course does not say how lists share their cells, or what type `1.5 : NIL` has. So a list
//! starts as `NIL` and grows by `l = x : l`, and one that has lost its head has no other name.

use super::{Builder, SMALL};
use crate::tools::generate::readable::tree::Operator::{
    Add, Equal, Filter, Greater, Map, Multiply, Prepend, Subtract, Unequal,
};
use crate::tools::generate::readable::tree::Prefix::{Head, Pop, Tail};
use crate::tools::generate::readable::tree::{
    Expr, Statement, Type, assignment, binary, call, literal, unary, variable,
};
use crate::tools::grade::Feature;

/// A variable that holds a list.
struct List {
    name: String,
    element: Type,
    length: usize,
}

impl Builder {
    pub(super) fn lists(&mut self) {
        let mut list = self.small_list();
        match self.dice.below(4) {
            0 => {
                let rest = self.declare(list_of(list.element));
                self.assign(&rest, unary(Pop, variable(&list.name)));
                self.show(unary(Head, variable(&rest)), list.element);
                list.length -= 1;
            }
            1 if list.element == Type::Int && self.has(Feature::Recursion) => {
                self.define("sum_of", Some(Type::Int), Self::sum_of);
                self.show(call("sum_of", vec![variable(&list.name)]), Type::Int);
            }
            2 if list.element == Type::Int && self.has(Feature::Functions) => {
                self.define("second_of", Some(Type::Int), |this| {
                    let items = this.parameter("items", Type::IntList);
                    this.emit(Statement::Return(unary(Head, unary(Tail, items))));
                });
                self.show(call("second_of", vec![variable(&list.name)]), Type::Int);
            }
            _ => {}
        }
        self.show_list(&list);
    }

    fn sum_of(&mut self) {
        let items = self.parameter("items", Type::IntList);
        self.return_if(binary(items.clone(), Equal, nil()), literal(0));
        let rest = call("sum_of", vec![unary(Tail, items.clone())]);
        self.emit(Statement::Return(binary(unary(Head, items), Add, rest)));
    }

    pub(super) fn map_or_filter(&mut self) {
        if self.dice.one_in(2) { self.map() } else { self.filter() }
    }

    fn map(&mut self) {
        let list = self.small_list();
        let result = if list.element == Type::Float { Type::Float } else { self.scalar_type() };
        let function = self.function_name("scale stretch transform");
        self.define(&function, Some(result), |this| {
            let parameter = this.small_parameter(list.element);
            let factor = if result == Type::Float { "1.5" } else { "3" };
            let product = binary(parameter.expr, Multiply, literal(factor));
            let offset = this.constant(result).expr;
            this.emit(Statement::Return(binary(product, Add, offset)));
        });
        let name = self.declare(list_of(result));
        self.assign(&name, binary(literal(function), Map, variable(&list.name)));
        self.show_list(&List { name, element: result, length: list.length });
    }

    /// The elements are constants, so that the length of the result is known.
    fn filter(&mut self) {
        let pivot = self.dice.within(3..=6);
        let mut numbers = vec![pivot, pivot + self.dice.within(1..=3)];
        numbers.insert(self.dice.below(3) as usize, self.dice.within(1..=9));
        let list = self.list_from(numbers.iter().map(literal).collect(), Type::Int);
        let (function, operator) = if self.has(Feature::Conditions) {
            numbers.retain(|number| *number > pivot);
            (format!("is_above_{pivot}"), Greater)
        } else {
            numbers.retain(|number| *number != pivot);
            (format!("is_not_{pivot}"), Subtract)
        };
        self.define(&function, Some(Type::Int), |this| {
            let number = this.parameter("number", Type::Int);
            this.emit(Statement::Return(binary(number, operator, literal(pivot))));
        });
        let name = self.declare(Type::IntList);
        self.assign(&name, binary(literal(function), Filter, variable(&list.name)));
        self.show_list(&List { name, element: Type::Int, length: numbers.len() });
    }

    /// A list of at least two elements, each within [`SMALL`].
    fn small_list(&mut self) -> List {
        let element = self.scalar_type();
        let mut elements = Vec::new();
        for _ in 0..self.dice.within(2..=3) {
            elements.push(self.operand(element, SMALL).expr);
        }
        self.list_from(elements, element)
    }

    fn list_from(&mut self, elements: Vec<Expr>, element: Type) -> List {
        let length = elements.len();
        let name = self.declare(list_of(element));
        self.assign(&name, nil());
        if self.dice.one_in(3) {
            let mut chain = variable(&name);
            for head in elements {
                chain = binary(head, Prepend, chain);
            }
            self.assign(&name, chain);
        } else {
            for head in elements {
                self.assign(&name, binary(head, Prepend, variable(&name)));
            }
        }
        List { name, element, length }
    }

    /// Prints each element, and uses the list up.
    fn show_list(&mut self, list: &List) {
        if self.has(Feature::Loops) {
            let rest = self.declare(list_of(list.element));
            let body = self.loop_body(|this| this.show(unary(Head, variable(&rest)), list.element));
            self.emit(Statement::Loop {
                start: assignment(&rest, variable(&list.name)),
                condition: binary(variable(&rest), Unequal, nil()),
                step: assignment(&rest, unary(Tail, variable(&rest))),
                body,
            });
            return;
        }
        for index in 0..list.length {
            if index > 0 {
                self.assign(&list.name, unary(Tail, variable(&list.name)));
            }
            self.show(unary(Head, variable(&list.name)), list.element);
        }
    }
}

fn list_of(element: Type) -> Type {
    if element == Type::Float { Type::FloatList } else { Type::IntList }
}

fn nil() -> Expr {
    literal("NIL")
}
