//! Lists.
//!
//! A list object is a box around a chain of immutable cells. Lists share their cells freely, and
//! removing an element changes only the box. Inside an expression the cells are enough, so a box is
//! made only for the final result.

use tacvm_vm::ir::{self, Op, Operand, Relation};

use super::expressions::operands_of;
use super::{Lowerer, representation};
use crate::tree::{Expr, ExprKind, SymbolId};

const LIST: ir::Type = ir::Type::List;

/// The chain without a cell.
const EMPTY: Operand = Operand::ZERO;

impl Lowerer<'_> {
    /// A new list object with these cells.
    pub(super) fn boxed(&mut self, cells: Operand) -> Operand {
        self.code.compute(Op::Box, LIST, &[cells])
    }

    /// The cells that a list has now.
    pub(super) fn cells(&mut self, expr: &Expr) -> Operand {
        crate::stack::deep(|| match expr.kind {
            ExprKind::Nil => EMPTY,
            ExprKind::Cons => self.cons(expr),
            ExprKind::Tail => {
                let cells = self.cells_of_operand(expr);
                self.code.compute(Op::Tail, LIST, &[cells])
            }
            ExprKind::Pop => self.pop(expr),
            ExprKind::Map(function) | ExprKind::Filter(function) => {
                self.map_or_filter(function, expr)
            }
            _ => {
                let object = self.value(expr);
                self.code.span = expr.span;
                self.code.compute(Op::Unbox, LIST, &[object])
            }
        })
    }

    pub(super) fn head(&mut self, expr: &Expr) -> Operand {
        let cells = self.cells_of_operand(expr);
        self.code.compute(Op::Head, representation(&expr.ty), &[cells])
    }

    /// The cells that an operator on one list works on. What follows belongs to the operator.
    fn cells_of_operand(&mut self, expr: &Expr) -> Operand {
        let [list] = operands_of(expr);
        let cells = self.cells(list);
        self.code.span = expr.span;
        cells
    }

    fn cons(&mut self, expr: &Expr) -> Operand {
        let [element, list] = operands_of(expr);
        let ty = representation(&element.ty);
        let mut first = self.value(element);
        if list.has_effects {
            first = self.kept(first, ty);
        }
        let rest = self.cells(list);
        self.code.span = expr.span;
        self.code.compute(Op::Cons, ty, &[first, rest])
    }

    /// ```text
    /// rest = tail of the cells in <list>
    /// put rest in the box
    /// ```
    fn pop(&mut self, expr: &Expr) -> Operand {
        let [list] = operands_of(expr);
        let object = self.value(list);
        self.code.span = expr.span;
        let cells = self.code.compute(Op::Unbox, LIST, &[object]);
        let rest = self.code.compute(Op::Tail, LIST, &[cells]);
        self.code.perform(Op::SetBox, LIST, &[object, rest]);
        rest
    }

    /// A cell can only be added at the front, so the result is built backwards and then reversed.
    ///
    /// ```text
    ///       rest = <list>; built = empty
    /// test: if rest != empty goto body else end
    /// body: element = head rest; rest = tail rest
    ///       result = function(element)
    ///       if result != 0 goto keep else test       (only in a filter)
    /// keep: built = cons result, built               (a filter adds the element instead)
    ///       goto test
    /// end:  reverse built
    /// ```
    fn map_or_filter(&mut self, function: SymbolId, expr: &Expr) -> Operand {
        let [list] = operands_of(expr);
        let element_type = list.ty.element();
        let symbol = &self.symbols[function];
        let parameter_type = &self.symbols[symbol.parameters[0]].ty;
        let result_type = representation(&symbol.ty);
        let cells = self.cells_of_operand(expr);

        let rest = self.code.temporary(LIST);
        let built = self.code.temporary(LIST);
        let test = self.code.label();
        let body = self.code.label();
        let keep = self.code.label();
        let end = self.code.label();
        self.code.assign(LIST, rest, cells);
        self.code.copy(LIST, built, EMPTY);
        self.code.place(test);
        self.code.branch(Relation::Ne, LIST, [rest.into(), EMPTY], body, end);

        self.code.place(body);
        let element = self.code.compute(Op::Head, representation(element_type), &[rest.into()]);
        let tail = self.code.compute(Op::Tail, LIST, &[rest.into()]);
        self.code.assign(LIST, rest, tail);
        let argument = self.convert(element, element_type, parameter_type);
        let result = self.call(function, &[argument]);
        let mut added = result;
        if matches!(expr.kind, ExprKind::Filter(_)) {
            let zero = result_type.zero().into();
            self.code.branch(Relation::Ne, result_type, [result, zero], keep, test);
            self.code.place(keep);
            added = element;
        }
        let added_type = representation(expr.ty.element());
        let longer = self.code.compute(Op::Cons, added_type, &[added, built.into()]);
        self.code.assign(LIST, built, longer);
        self.code.jump(test);

        self.code.place(end);
        self.code.compute(Op::Reverse, LIST, &[built.into()])
    }
}
