//! The arrays of SnuPL. Only elements that have been assigned are read.

use super::expressions::Value;
use super::{Builder, MEDIUM, SMALL};
use crate::tools::generate::readable::tree::Operator::{Add, Multiply, Subtract};
use crate::tools::generate::readable::tree::{
    Assignment, Expr, Statement, Type, binary, call, element, literal, variable,
};
use crate::tools::grade::Feature;

const MAX_LENGTH: u64 = 4;

impl Builder {
    pub(super) fn arrays(&mut self) {
        if self.dice.one_in(3) {
            self.grid();
            return;
        }
        let length = self.dice.within(2..=MAX_LENGTH);
        let row = self.filled_row(length);
        if self.has(Feature::Functions) && self.dice.one_in(2) {
            self.define("swap_first_two", None, Self::swap_first_two);
            self.emit(Statement::Call(call("swap_first_two", vec![row.clone()])));
        }
        if self.has(Feature::Loops) && self.dice.one_in(2) {
            self.index_loop(Value::int(length), |this, index| {
                this.show(element(row, index), Type::Int);
            });
        } else {
            let first = element(row.clone(), literal(0));
            let other = element(row, literal(self.dice.within(1..=length - 1)));
            self.show(first.clone(), Type::Int);
            self.show(binary(other, Subtract, first), Type::Int);
        }
    }

    fn filled_row(&mut self, length: u64) -> Expr {
        let row = variable(&self.declare(Type::Row { length }));
        if self.has(Feature::Loops) {
            self.index_loop(Value::int(length), |this, index| {
                let step = this.operand(Type::Int, SMALL).expr;
                let start = this.operand(Type::Int, MEDIUM).expr;
                let value = binary(binary(index.clone(), Multiply, step), Add, start);
                this.assign_element(element(row.clone(), index), value);
            });
        } else {
            for index in 0..length {
                let value = self.int_expression(MEDIUM, 1);
                self.assign_element(element(row.clone(), literal(index)), value.expr);
            }
        }
        row
    }

    /// Shows that an array is passed by reference.
    fn swap_first_two(&mut self) {
        let row = self.parameter("row", Type::OpenRow);
        let first = element(row.clone(), literal(0));
        let second = element(row, literal(1));
        let kept = self.declare_one_of("kept", Type::Int);
        self.assign(&kept, first.clone());
        self.assign_element(first, second.clone());
        self.assign_element(second, variable(&kept));
    }

    fn grid(&mut self) {
        let rows = self.dice.within(2..=3);
        let columns = self.dice.within(2..=MAX_LENGTH);
        let grid = variable(&self.declare(Type::Grid { rows, columns }));
        let cell = |row: Expr, column: Expr| element(element(grid.clone(), row), column);
        // These two are next to each other in memory, so a wrong stride makes them one.
        let neighbours = [cell(literal(0), literal(columns - 1)), cell(literal(1), literal(0))];
        if self.has(Feature::Loops) {
            self.index_loop(Value::int(rows), |this, row| {
                this.index_loop(Value::int(columns), |this, column| {
                    let tens = binary(row.clone(), Multiply, literal(10));
                    this.assign_element(cell(row, column.clone()), binary(tens, Add, column));
                });
            });
        } else {
            for neighbour in neighbours.clone() {
                let value = self.int_expression(MEDIUM, 1);
                self.assign_element(neighbour, value.expr);
            }
        }
        for neighbour in neighbours {
            self.show(neighbour, Type::Int);
        }
    }

    /// Asks an array for its sizes.
    pub(super) fn dimensions(&mut self) {
        let length = self.dice.within(2..=MAX_LENGTH);
        let row = self.filled_row(length);
        if self.has(Feature::Functions) && self.dice.one_in(2) {
            self.define("last_of", Some(Type::Int), |this| {
                let row = this.parameter("row", Type::OpenRow);
                let last = binary(length_of(row.clone()), Subtract, literal(1));
                this.emit(Statement::Return(element(row, last)));
            });
            self.show(call("last_of", vec![row]), Type::Int);
        } else {
            self.show(length_of(row), Type::Int);
        }
    }

    fn assign_element(&mut self, target: Expr, value: Expr) {
        self.emit(Statement::Assign(Assignment { target, value }));
    }
}

fn length_of(row: Expr) -> Expr {
    call("DIM", vec![row, literal(1)])
}
