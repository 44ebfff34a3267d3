//! Making arrays, and reaching their elements.
//!
//! An array of several dimensions is an array of its rows. So a row is an ordinary array that
//! shares its storage, and each subscript is checked against its own length.

use tacvm_vm::ir::{self, Op, Operand};

use super::expressions::operands_of;
use super::{ARRAY, Lowerer, representation};
use crate::tree::{Expr, Type};

/// Where an element is. The index is checked when the element is read or written.
pub(super) struct Element {
    pub array: Operand,
    pub index: Operand,
}

impl Lowerer<'_> {
    /// Reads an element of an array, or a column of a table.
    pub(super) fn element(&mut self, expr: &Expr) -> Operand {
        let element = self.locate_element(expr);
        self.code.span = expr.span;
        if expr.ty == Type::Long {
            return self.load_long(element);
        }
        let Element { array, index } = element;
        self.code.compute(Op::Element, representation(&expr.ty), &[array, index])
    }

    /// Evaluates both parts of `base[subscript]`. A variable as the base is not kept, so it is read
    /// after the subscript has been worked out.
    pub(super) fn locate_element(&mut self, expr: &Expr) -> Element {
        let [base, subscript] = operands_of(expr);
        let array = self.value(base);
        let mut index = self.value(subscript);
        if matches!(base.ty, Type::Table(..)) {
            self.code.span = subscript.span;
            index = self.column_index(&base.ty, index);
        }
        if subscript.ty == Type::Long || expr.ty == Type::Long {
            self.code.span = expr.span;
            index = self.checked_index(array, &expr.ty, index, &subscript.ty);
        }
        Element { array, index }
    }

    /// An array or a table that lists its elements.
    pub(super) fn array_literal(&mut self, expr: &Expr) -> Operand {
        // The operands of a table are whole columns, so their type is not its element type.
        let element = match expr.operands.first() {
            Some(first) => &first.ty,
            None => expr.ty.element(),
        };
        let values = self.values(&expr.operands);
        self.code.span = expr.span;
        self.array_of(representation(element), &values)
    }

    /// ```text
    /// array = new array of 2
    /// array[0] = first value
    /// array[1] = second value
    /// ```
    pub(super) fn array_of(&mut self, element: ir::Type, values: &[Operand]) -> Operand {
        let length = Operand::int(values.len() as i32);
        let array = self.code.compute(Op::NewArray, element, &[length]);
        for (index, &value) in values.iter().enumerate() {
            let index = Operand::int(index as i32);
            self.code.perform(Op::SetElement, element, &[array, index, value]);
        }
        array
    }

    /// A new array of zeros, with all its rows.
    ///
    /// ```text
    /// array = new array of length
    /// for index in 0..length: array[index] = <a new row>     (only if it has rows)
    /// ```
    pub(super) fn zeroed_array(&mut self, element: &Type, length: u32) -> Operand {
        if *element == Type::Long {
            return self.zeroed_longs(length);
        }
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

    /// Makes a loop over an array that nothing else can change. `body` gets the index and the
    /// element.
    pub(super) fn for_each_element(
        &mut self,
        array: Operand,
        element: &Type,
        body: impl FnOnce(&mut Self, Operand, Operand),
    ) {
        let length = self.length_of(array);
        self.repeat(length, |lowerer, index| {
            let value = lowerer.code.compute(Op::Element, representation(element), &[array, index]);
            body(lowerer, index, value);
        });
    }

    pub(super) fn length_of(&mut self, array: Operand) -> Operand {
        self.code.compute(Op::Length, ARRAY, &[array])
    }
}
