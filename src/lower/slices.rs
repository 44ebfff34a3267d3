//! Slices and copies of arrays.
//!
//! A slice and a whole array are both a [`Stride`]. So one loop, [`Lowerer::transfer`], serves for
//! reading a slice, overwriting one, copying an array and converting one.

use tacvm_vm::ir::{Arithmetic, Op, Operand, Relation};

use super::expressions::operands_of;
use super::{INT, Lowerer, ONE, representation};
use crate::tree::{Expr, Type};

/// What the program wrote in a slice, not yet checked. The element at `end` is not in it.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub first: Operand,
    pub end: Operand,
    pub step: Operand,
}

/// The `count` elements at `first`, `first + step`, … of an array.
#[derive(Clone, Copy)]
pub(super) struct Stride {
    array: Operand,
    first: Operand,
    step: Operand,
    pub count: Operand,
}

impl Lowerer<'_> {
    /// A new array of the elements in a slice.
    pub(super) fn slice_value(&mut self, expr: &Expr) -> Operand {
        let (array, bounds) = expr.operands.split_first().expect("a slice has an array");
        let array = self.value(array);
        let bounds = self.bounds(bounds);
        self.code.span = expr.span;
        let source = self.slice(array, bounds);
        self.copy_of(source, expr.ty.element(), expr.ty.element())
    }

    /// A new array of the operand's elements, converted to this expression's element type.
    pub(super) fn array_copy(&mut self, expr: &Expr) -> Operand {
        let [original] = operands_of(expr);
        let array = self.value(original);
        self.code.span = expr.span;
        let source = self.whole(array);
        self.copy_of(source, original.ty.element(), expr.ty.element())
    }

    pub(super) fn bounds(&mut self, written: &[Expr]) -> Bounds {
        match self.values(written)[..] {
            [first, end] => Bounds { first, end, step: ONE },
            [first, end, step] => Bounds { first, end, step },
            _ => unreachable!("a slice has two bounds, and may have a step"),
        }
    }

    pub(super) fn whole(&mut self, array: Operand) -> Stride {
        let count = self.length_of(array);
        Stride { array, first: Operand::ZERO, step: ONE, count }
    }

    /// Checks the bounds of a slice, and counts its elements.
    pub(super) fn slice(&mut self, array: Operand, bounds: Bounds) -> Stride {
        let length = self.length_of(array);
        for bound in [bounds.first, bounds.end] {
            self.require(Relation::Ge, [bound, Operand::ZERO], "the slice bound {0} is negative");
            let past_the_end = "the slice bound {0} is past the end of an array of length {1}";
            self.require(Relation::Le, [bound, length], past_the_end);
        }
        let too_small = "the step of a slice must be at least 1, but it is {0}";
        self.require(Relation::Ge, [bounds.step, ONE], too_small);

        let count = self.count_elements(bounds);
        Stride { array, first: bounds.first, step: bounds.step, count }
    }

    /// ```text
    /// count = 0
    /// if first < end: count = (end - first - 1) / step + 1
    /// ```
    fn count_elements(&mut self, bounds: Bounds) -> Operand {
        let count = self.code.temporary(INT);
        let not_empty = self.code.label();
        let counted = self.code.label();
        self.code.copy(INT, count, Operand::ZERO);
        self.code.branch(Relation::Lt, INT, [bounds.first, bounds.end], not_empty, counted);

        self.code.place(not_empty);
        let width = self.arithmetic(Arithmetic::Sub, bounds.end, bounds.first);
        let last_offset = self.arithmetic(Arithmetic::Sub, width, ONE);
        let steps = self.arithmetic(Arithmetic::Div, last_offset, bounds.step);
        let total = self.arithmetic(Arithmetic::Add, steps, ONE);
        self.code.assign(INT, count, total);
        self.code.place(counted);
        count.into()
    }

    fn copy_of(&mut self, source: Stride, from: &Type, to: &Type) -> Operand {
        let array = self.code.compute(Op::NewArray, representation(to), &[source.count]);
        let destination = Stride { array, first: Operand::ZERO, step: ONE, count: source.count };
        self.transfer(source, destination, from, to);
        array
    }

    /// Copies elements of the type `from` to as many of the type `to`.
    ///
    /// ```text
    /// for number in 0..count:
    ///     destination[first + number * step] = convert source[first + number * step]
    /// ```
    pub(super) fn transfer(&mut self, source: Stride, destination: Stride, from: &Type, to: &Type) {
        self.repeat(source.count, |lowerer, number| {
            let source_index = lowerer.index_in(source, number);
            let destination_index = lowerer.index_in(destination, number);
            let element = lowerer.code.compute(
                Op::Element,
                representation(from),
                &[source.array, source_index],
            );
            let converted = lowerer.convert(element, from, to);
            let operands = [destination.array, destination_index, converted];
            lowerer.code.perform(Op::SetElement, representation(to), &operands);
        });
    }

    /// `first + number * step`, without multiplying by 1 or adding 0.
    fn index_in(&mut self, stride: Stride, number: Operand) -> Operand {
        let mut index = number;
        if stride.step != ONE {
            index = self.arithmetic(Arithmetic::Mul, index, stride.step);
        }
        if stride.first != Operand::ZERO {
            index = self.arithmetic(Arithmetic::Add, stride.first, index);
        }
        index
    }
}
