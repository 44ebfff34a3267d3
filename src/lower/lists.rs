//! Lists.
//!
//! A list object is a box around a chain of immutable cells. Lists share their cells freely, and
//! removing an element changes only the box. Inside an expression the cells are enough.

use tacvm_vm::ir::{self, Op, Operand, Relation};

use super::{Lowerer, representation};
use crate::tree::{Expr, ExprKind, SymbolId};

const LIST: ir::Type = ir::Type::List;

impl Lowerer<'_> {
    pub(super) fn boxed(&mut self, cells: Operand) -> Operand {
        self.code.compute(Op::Box, LIST, &[cells])
    }

    /// The cells that a list has now.
    pub(super) fn cells(&mut self, expr: &Expr) -> Operand {
        crate::stack::deep(|| match (&expr.kind, &expr.operands[..]) {
            (ExprKind::Nil, _) => Operand::ZERO,
            (ExprKind::Cons, [element, rest]) => {
                let (ty, first) = (representation(&element.ty), self.value(element));
                let first = if rest.has_effects { self.kept(first, ty) } else { first };
                let rest = self.cells(rest);
                self.code.span = expr.span;
                self.code.compute(Op::Cons, ty, &[first, rest])
            }
            (ExprKind::Tail, [list]) => {
                let cells = self.cells(list);
                self.code.span = expr.span;
                self.code.compute(Op::Tail, LIST, &[cells])
            }
            (ExprKind::Pop, [list]) => {
                let object = self.value(list);
                self.code.span = expr.span;
                let cells = self.code.compute(Op::Unbox, LIST, &[object]);
                let rest = self.code.compute(Op::Tail, LIST, &[cells]);
                self.code.perform(Op::SetBox, LIST, &[object, rest]);
                rest
            }
            (ExprKind::Map(function) | ExprKind::Filter(function), [list]) => {
                self.walk(*function, list, expr)
            }
            _ => {
                let object = self.value(expr);
                self.code.span = expr.span;
                self.code.compute(Op::Unbox, LIST, &[object])
            }
        })
    }

    /// Maps or filters. The result is built backwards, then reversed in place.
    fn walk(&mut self, function: SymbolId, list: &Expr, walk: &Expr) -> Operand {
        let symbols = self.symbols;
        let (parameter, result) =
            (&symbols[symbols[function].parameters[0]].ty, representation(&symbols[function].ty));
        let element_type = list.ty.element();
        let cells = self.cells(list);
        self.code.span = walk.span;

        let (rest, built) = (self.code.temporary(LIST), self.code.temporary(LIST));
        let [test, body, keep, end] = [(); 4].map(|()| self.code.label());
        self.code.assign(LIST, rest, cells);
        self.code.copy(LIST, built, Operand::ZERO);
        self.code.place(test);
        self.code.branch(Relation::Ne, LIST, [rest.into(), Operand::ZERO], body, end);

        self.code.place(body);
        let element = self.code.compute(Op::Head, representation(element_type), &[rest.into()]);
        let tail = self.code.compute(Op::Tail, LIST, &[rest.into()]);
        self.code.assign(LIST, rest, tail);
        let argument = self.convert(element, element_type, parameter);
        let mut kept = self.call(function, &[argument]);
        if matches!(walk.kind, ExprKind::Filter(_)) {
            self.code.branch(Relation::Ne, result, [kept, result.zero().into()], keep, test);
            self.code.place(keep);
            kept = element;
        }
        let longer =
            self.code.compute(Op::Cons, representation(walk.ty.element()), &[kept, built.into()]);
        self.code.assign(LIST, built, longer);
        self.code.jump(test);

        self.code.place(end);
        self.code.compute(Op::Reverse, LIST, &[built.into()])
    }
}
