//! Arrays and tables.
//!
//! An array of several dimensions is an array of its rows, and a table an array of its columns.
//! So a row or a column is an ordinary array that shares its storage, and each subscript is
//! checked against its own length.

use std::sync::Arc;

use tacvm_vm::ir::{self, Arithmetic, Builder, FunctionId, Op, Operand, Relation};

use super::{Lowerer, representation};
use crate::tree::{Expr, ExprKind, Order, Type};

const INT: ir::Type = ir::Type::Int;
const ARRAY: ir::Type = ir::Type::Array;

/// The elements at `first`, `first + step`, … of an array.
#[derive(Clone, Copy)]
struct Stride {
    array: Operand,
    first: Operand,
    step: Operand,
    count: Operand,
}

impl Lowerer<'_> {
    /// The value of an expression that makes an array or looks into one.
    pub(super) fn array_value(&mut self, expr: &Expr) -> Operand {
        let element = representation(expr.ty.element());
        match (&expr.kind, &expr.operands[..]) {
            (ExprKind::Index | ExprKind::Column, [array, subscript]) => {
                let operands = self.subscripted(array, subscript, false);
                self.code.span = expr.span;
                self.code.compute(Op::Element, representation(&expr.ty), &operands)
            }
            (ExprKind::Slice, [array, bounds @ ..]) => {
                let (array, bounds) = (self.value(array), self.values(bounds));
                self.code.span = expr.span;
                let source = self.slice(array, &bounds);
                self.copy_of(source, expr.ty.element(), expr.ty.element())
            }
            (ExprKind::Copy | ExprKind::Convert, [array]) => {
                let value = self.value(array);
                self.code.span = expr.span;
                let source = self.whole(value);
                self.copy_of(source, array.ty.element(), expr.ty.element())
            }
            (ExprKind::Elements, elements) => {
                let ty = elements.first().map_or(element, |first| representation(&first.ty));
                let values = self.values(elements);
                self.code.span = expr.span;
                self.array_of(ty, &values)
            }
            (ExprKind::Dimension, [array, _]) => {
                let operands = self.arguments(&expr.operands);
                self.code.span = expr.span;
                self.dimension(operands[0], operands[1], array.ty.dimensions().count() as i32)
            }
            _ => unreachable!("{expr:?} is not about arrays"),
        }
    }

    pub(super) fn array_of(&mut self, element: ir::Type, values: &[Operand]) -> Operand {
        let array = self.code.compute(Op::NewArray, element, &[Operand::int(values.len() as i32)]);
        for (index, &value) in (0..).zip(values) {
            self.code.perform(Op::SetElement, element, &[array, Operand::int(index), value]);
        }
        array
    }

    /// A new array of zeros, with all its rows.
    pub(super) fn zeroed_array(&mut self, element: &Type, length: u32) -> Operand {
        let length = Operand::int(length as i32);
        let array = self.code.compute(Op::NewArray, representation(element), &[length]);
        if element.is_array() {
            self.repeat(length, |lowerer, index| {
                let row = crate::stack::deep(|| lowerer.initial_value(element));
                lowerer.code.perform(Op::SetElement, ARRAY, &[array, index, row]);
            });
        }
        array
    }

    /// Stores into an element, a slice or a column. The last subscript is checked last.
    pub(super) fn assign_part(&mut self, target: &Expr, value: &Expr) -> Operand {
        let ty = representation(&value.ty);
        let early = (self.order == Order::RightToLeft).then(|| self.value(value));
        let early =
            early.map(|early| if target.has_effects { self.kept(early, ty) } else { early });
        let is_volatile = early.is_none() && value.has_effects;
        let (array, subscripts) = match (&target.kind, &target.operands[..]) {
            (ExprKind::Slice, [array, bounds @ ..]) => {
                let (array, bounds) = (self.value(array), self.values(bounds));
                (
                    array,
                    bounds
                        .into_iter()
                        .map(|bound| if is_volatile { self.kept(bound, INT) } else { bound })
                        .collect(),
                )
            }
            (ExprKind::Column, [table, name]) => {
                let (table, name) = (self.value(table), self.value(name));
                (table, vec![if is_volatile { self.kept(name, ir::Type::Text) } else { name }])
            }
            (_, operands) => {
                let [array, index] = self.subscripted(&operands[0], &operands[1], is_volatile);
                (array, vec![index])
            }
        };
        let stored = early.unwrap_or_else(|| self.value(value));
        self.code.span = target.span;
        let destination = match target.kind {
            ExprKind::Slice => self.slice(array, &subscripts),
            ExprKind::Column => {
                let index = self.column_index(&target.operands[0].ty, subscripts[0]);
                let column = self.code.compute(Op::Element, ARRAY, &[array, index]);
                self.whole(column)
            }
            _ => {
                self.code.perform(Op::SetElement, ty, &[array, subscripts[0], stored]);
                return stored;
            }
        };
        let source = self.whole(stored);
        self.require(
            Relation::Eq,
            [destination.count, source.count],
            "the target's length is {0}, but the value's length is {1}",
        );
        self.transfer(source, destination, value.ty.element(), value.ty.element());
        stored
    }

    /// Runs `body` on each element of an array that nothing else can change.
    pub(super) fn for_each(
        &mut self,
        array: Operand,
        element: &Type,
        mut body: impl FnMut(&mut Self, Operand, Operand),
    ) {
        let length = self.code.compute(Op::Length, ARRAY, &[array]);
        self.repeat(length, |lowerer, index| {
            let value = lowerer.code.compute(Op::Element, representation(element), &[array, index]);
            body(lowerer, index, value);
        });
    }

    /// An array and an index. The array is looked at after the index has been worked out.
    fn subscripted(&mut self, array: &Expr, subscript: &Expr, keeps_index: bool) -> [Operand; 2] {
        let (base, mut index) = (self.value(array), self.value(subscript));
        if matches!(array.ty, Type::Table(..)) {
            self.code.span = subscript.span;
            index = self.column_index(&array.ty, index);
        }
        [base, if keeps_index { self.kept(index, INT) } else { index }]
    }

    fn column_index(&mut self, table: &Type, name: Operand) -> Operand {
        let Type::Table(_, names) = table else { unreachable!("{table:?} has no columns") };
        if let Operand::Const(known) = name
            && let Some(position) =
                names.iter().position(|column| self.module.add_text(column) == known)
        {
            return Operand::int(position as i32);
        }
        let find = self.helper("find_column", names, ir::Type::Text, Some(INT), |lowerer, name| {
            for (position, column) in (0..).zip(names.iter()) {
                let (column, [found, next]) = (
                    lowerer.module.add_text(column).into(),
                    [(); 2].map(|()| lowerer.code.label()),
                );
                lowerer.code.branch(Relation::Eq, ir::Type::Text, [name, column], found, next);
                lowerer.code.place(found);
                lowerer.code.perform(Op::Return, INT, &[Operand::int(position)]);
                lowerer.code.place(next);
            }
            // Comparing the name with itself is how the message gets hold of it.
            let failure = lowerer.module.add_failure("the table has no column \"{0}\"", None);
            lowerer.code.perform(Op::Require(Relation::Ne, failure), ir::Type::Text, &[name, name]);
            lowerer.code.perform(Op::Return, INT, &[Operand::ZERO]);
        });
        self.code.compute(Op::Call(find), INT, &[name])
    }

    /// A function of one parameter for the table with these column names, made when first needed,
    /// so that code does not grow with columns times uses. It has no source, so traces leave it out.
    pub(super) fn helper(
        &mut self,
        name: &'static str,
        columns: &Arc<[Vec<u8>]>,
        parameter: ir::Type,
        result: Option<ir::Type>,
        body: impl FnOnce(&mut Self, Operand),
    ) -> FunctionId {
        let key = (name, Arc::as_ptr(columns).addr());
        if let Some(&id) = self.helpers.get(&key) {
            return id;
        }
        let outer = std::mem::replace(
            &mut self.code,
            Builder::without_source(&format!("{name}{}", self.helpers.len()), result),
        );
        let (id, argument) =
            (self.module.declare_function(), self.code.parameter("argument", parameter));
        body(self, argument.into());
        self.module.define_function(id, std::mem::replace(&mut self.code, outer).finish());
        self.helpers.insert(key, id);
        id
    }

    fn whole(&mut self, array: Operand) -> Stride {
        Stride {
            array,
            first: Operand::ZERO,
            step: Operand::int(1),
            count: self.code.compute(Op::Length, ARRAY, &[array]),
        }
    }

    /// Checks the bounds `first`, `end` and `step` of a slice.
    fn slice(&mut self, array: Operand, bounds: &[Operand]) -> Stride {
        let (first, end, step) =
            (bounds[0], bounds[1], bounds.get(2).copied().unwrap_or(Operand::int(1)));
        let length = self.code.compute(Op::Length, ARRAY, &[array]);
        for bound in [first, end] {
            self.require(Relation::Ge, [bound, Operand::ZERO], "the slice bound {0} is negative");
            self.require(
                Relation::Le,
                [bound, length],
                "the slice bound {0} is past the end of an array of length {1}",
            );
        }
        self.require(
            Relation::Ge,
            [step, Operand::int(1)],
            "the step of a slice must be at least 1, but it is {0}",
        );

        let (count, [some, counted]) =
            (self.code.temporary(INT), [(); 2].map(|()| self.code.label()));
        self.code.copy(INT, count, Operand::ZERO);
        self.code.branch(Relation::Lt, INT, [first, end], some, counted);
        self.code.place(some);
        let steps = [
            (Arithmetic::Sub, first),
            (Arithmetic::Sub, Operand::int(1)),
            (Arithmetic::Div, step),
            (Arithmetic::Add, Operand::int(1)),
        ];
        let total = steps
            .into_iter()
            .fold(end, |so_far, (op, operand)| self.arithmetic(op, so_far, operand));
        self.code.assign(INT, count, total);
        self.code.place(counted);
        Stride { array, first, step, count: count.into() }
    }

    fn copy_of(&mut self, source: Stride, from: &Type, to: &Type) -> Operand {
        let array = self.code.compute(Op::NewArray, representation(to), &[source.count]);
        self.transfer(
            source,
            Stride { array, first: Operand::ZERO, step: Operand::int(1), ..source },
            from,
            to,
        );
        array
    }

    fn transfer(&mut self, source: Stride, destination: Stride, from: &Type, to: &Type) {
        self.repeat(source.count, |lowerer, number| {
            let [source_index, destination_index] = [source, destination].map(|stride| {
                let offset = if stride.step == Operand::int(1) {
                    number
                } else {
                    lowerer.arithmetic(Arithmetic::Mul, number, stride.step)
                };
                if stride.first == Operand::ZERO {
                    offset
                } else {
                    lowerer.arithmetic(Arithmetic::Add, stride.first, offset)
                }
            });
            let value = lowerer.code.compute(
                Op::Element,
                representation(from),
                &[source.array, source_index],
            );
            let value = lowerer.convert(value, from, to);
            lowerer.code.perform(
                Op::SetElement,
                representation(to),
                &[destination.array, destination_index, value],
            );
        });
    }

    /// For `number` 0 the number of dimensions, and otherwise the size of that one.
    fn dimension(&mut self, array: Operand, number: Operand, dimensions: i32) -> Operand {
        match number {
            Operand::ZERO => return Operand::int(dimensions),
            Operand::Const(known) if (1..=dimensions).contains(&known.as_int()) => {
                let row = (1..known.as_int()).fold(array, |row, _| {
                    self.code.compute(Op::Element, ARRAY, &[row, Operand::ZERO])
                });
                return self.code.compute(Op::Length, ARRAY, &[row]);
            }
            _ => {}
        }
        self.require(Relation::Ge, [number, Operand::ZERO], "there is no dimension {0}");
        self.require(
            Relation::Le,
            [number, Operand::int(dimensions)],
            "there is no dimension {0}: the array has {1}",
        );
        let (size, row) = (self.code.temporary(INT), self.code.temporary(ARRAY));
        let [measure, done] = [(); 2].map(|()| self.code.label());
        self.code.copy(INT, size, Operand::int(dimensions));
        self.code.branch(Relation::Ne, INT, [number, Operand::ZERO], measure, done);
        self.code.place(measure);
        self.code.copy(ARRAY, row, array);
        let descents = self.arithmetic(Arithmetic::Sub, number, Operand::int(1));
        self.repeat(descents, |lowerer, _| {
            let inner = lowerer.code.compute(Op::Element, ARRAY, &[row.into(), Operand::ZERO]);
            lowerer.code.assign(ARRAY, row, inner);
        });
        let length = self.code.compute(Op::Length, ARRAY, &[row.into()]);
        self.code.assign(INT, size, length);
        self.code.place(done);
        size.into()
    }

    /// Runs `body` with each number from 0 up to `count`.
    fn repeat(&mut self, count: Operand, body: impl FnOnce(&mut Self, Operand)) {
        let (number, span) = (self.code.temporary(INT), self.code.span);
        let [test, inside, end] = [(); 3].map(|()| self.code.label());
        self.code.copy(INT, number, Operand::ZERO);
        self.code.place(test);
        self.code.branch(Relation::Lt, INT, [number.into(), count], inside, end);
        self.code.place(inside);
        body(self, number.into());
        self.code.span = span;
        let next = self.arithmetic(Arithmetic::Add, number.into(), Operand::int(1));
        self.code.assign(INT, number, next);
        self.code.jump(test);
        self.code.place(end);
    }

    fn arithmetic(&mut self, op: Arithmetic, left: Operand, right: Operand) -> Operand {
        self.code.compute(Op::Arithmetic(op), INT, &[left, right])
    }

    fn require(&mut self, relation: Relation, operands: [Operand; 2], message: &str) {
        let failure = self.module.add_failure(message, None);
        self.code.perform(Op::Require(relation, failure), INT, &operands);
    }
}
