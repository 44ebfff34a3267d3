//! Writing values of each type.

use tacvm_vm::ir::{self, Op, Operand, Relation, Style};

use super::{Lowerer, representation};
use crate::tree::{Expr, ExprKind, Type};

impl Lowerer<'_> {
    pub(super) fn write(&mut self, expr: &Expr, ending: &[u8]) {
        let span = self.code.span;
        // An array of chars that is written as a text needs no text made of it.
        let is_as_text = matches!(expr.kind, ExprKind::Convert) && expr.ty == Type::Text;
        let expr = if is_as_text { &expr.operands[0] } else { expr };
        if let ExprKind::Text(text) = &expr.kind {
            return self.print_text(&[text, ending].concat());
        }
        let value = self.value(expr);
        self.code.span = span;
        if let Type::Table(element, names) = &expr.ty {
            let write =
                self.helper("write_table", names, ir::Type::Array, None, |lowerer, table| {
                    for (index, name) in (0..).zip(names.iter()) {
                        lowerer.print_text(&[name, &b": "[..]].concat());
                        let column = lowerer.code.compute(
                            Op::Element,
                            ir::Type::Array,
                            &[table, Operand::int(index)],
                        );
                        lowerer.print_array(column, element);
                        lowerer.print_text(b"\n");
                    }
                    lowerer.code.perform(Op::Return, ir::Type::Int, &[]);
                });
            return self.code.perform(Op::Call(write), ir::Type::Int, &[value]);
        }
        if expr.ty.is_array() && !is_as_text {
            self.print_array(value, expr.ty.element())
        } else {
            self.print(value, &expr.ty)
        }
        self.print_text(ending);
    }

    fn print(&mut self, value: Operand, ty: &Type) {
        match ty {
            Type::Bool => self.print_choice(value, b"true", b"false"),
            Type::Char => self.code.perform(Op::Print(Style::Byte), ir::Type::Int, &[value]),
            _ => self.code.perform(Op::Print(Style::Plain), representation(ty), &[value]),
        }
    }

    fn print_array(&mut self, array: Operand, element: &Type) {
        self.print_text(b"[");
        self.for_each(array, element, |lowerer, index, value| {
            lowerer.print_choice(index, b", ", b"");
            lowerer.print(value, element);
        });
        self.print_text(b"]");
    }

    /// One text if the int `flag` is not zero, and the other if it is.
    fn print_choice(&mut self, flag: Operand, if_set: &[u8], if_zero: &[u8]) {
        let [set, zero, end] = [(); 3].map(|()| self.code.label());
        self.code.branch(Relation::Ne, ir::Type::Int, [flag, Operand::ZERO], set, zero);
        for (label, text) in [(set, if_set), (zero, if_zero)] {
            self.code.place(label);
            self.print_text(text);
            self.code.jump(end);
        }
        self.code.place(end);
    }

    fn print_text(&mut self, text: &[u8]) {
        if !text.is_empty() {
            let text = Operand::Const(self.module.add_text(text));
            self.code.perform(Op::Print(Style::Plain), ir::Type::Text, &[text]);
        }
    }
}
