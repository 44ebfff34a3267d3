//! Writing values of each type.
//!
//! The machine prints only numbers, bytes and texts. Truth values and arrays are written by code
//! that is made of those.

use tacvm_vm::ir::{Op, Operand, Relation, Style};

use super::expressions::operands_of;
use super::{INT, Lowerer, TEXT, representation};
use crate::tree::{Expr, ExprKind, Type};

impl Lowerer<'_> {
    /// Writes a value and then `ending`. A table ends its own lines.
    pub(super) fn write(&mut self, mut expr: &Expr, ending: &[u8]) {
        // An array of chars that is written as a text needs no text made of it.
        let is_as_text = matches!(expr.kind, ExprKind::Convert) && expr.ty == Type::Text;
        if is_as_text {
            let [chars] = operands_of(expr);
            expr = chars;
        }
        if let ExprKind::Text(text) = &expr.kind {
            self.print_text(&[text, ending].concat());
            return;
        }

        let statement_span = self.code.span;
        let value = self.value(expr);
        self.code.span = statement_span;
        if let Type::Table(element, names) = &expr.ty {
            self.write_table(value, element, names);
            return;
        }
        if expr.ty.is_array() && !is_as_text {
            self.print_array(value, expr.ty.element());
        } else {
            self.print(value, &expr.ty);
        }
        self.print_text(ending);
    }

    fn print(&mut self, value: Operand, ty: &Type) {
        match ty {
            Type::Bool => self.print_choice(value, b"true", b"false"),
            Type::Char => self.code.perform(Op::Print(Style::Byte), INT, &[value]),
            _ => self.code.perform(Op::Print(Style::Plain), representation(ty), &[value]),
        }
    }

    /// ```text
    /// print "["
    /// for each element:
    ///     if index != 0: print ", "
    ///     print element
    /// print "]"
    /// ```
    pub(super) fn print_array(&mut self, array: Operand, element: &Type) {
        self.print_text(b"[");
        self.for_each_element(array, element, |lowerer, index, value| {
            lowerer.print_choice(index, b", ", b"");
            lowerer.print(value, element);
        });
        self.print_text(b"]");
    }

    /// Prints one text if the int `flag` is not zero, and the other if it is.
    fn print_choice(&mut self, flag: Operand, if_set: &[u8], if_zero: &[u8]) {
        let set = self.code.label();
        let zero = self.code.label();
        let end = self.code.label();
        self.code.branch(Relation::Ne, INT, [flag, Operand::ZERO], set, zero);

        self.code.place(set);
        self.print_text(if_set);
        self.code.jump(end);

        self.code.place(zero);
        self.print_text(if_zero);
        self.code.place(end);
    }

    pub(super) fn print_text(&mut self, text: &[u8]) {
        if !text.is_empty() {
            let text = Operand::Const(self.module.add_text(text));
            self.code.perform(Op::Print(Style::Plain), TEXT, &[text]);
        }
    }
}
