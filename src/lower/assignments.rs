//! Assignments to a variable, or to a part of an array or a table.
//!
//! Storing into a part has three steps: work out where the part is, work out the value, and store.
//! The language's [`Order`] says which of the first two comes first. The last subscript is checked
//! only in the third.

use tacvm_vm::ir::{Op, Operand, Relation};

use super::arrays::Element;
use super::expressions::operands_of;
use super::slices::{Bounds, Stride};
use super::{ARRAY, INT, Lowerer, TEXT, representation};
use crate::tree::{Expr, ExprKind, Order, Type};

/// A target whose subscripts have been evaluated.
enum Part<'t> {
    Element(Element),
    Slice { array: Operand, bounds: Bounds },
    Column { table: Operand, table_type: &'t Type, name: Operand },
}

impl Lowerer<'_> {
    /// Carries out an assignment, and gives the value that it stored.
    pub(super) fn assignment(&mut self, assignment: &Expr) -> Operand {
        let [target, value] = operands_of(assignment);
        let ExprKind::Variable(variable) = target.kind else {
            return self.assign_part(target, value);
        };
        let place = self.layout.variables[&variable];
        let stored = self.value(value);
        self.code.span = assignment.span;
        self.code.assign(representation(&target.ty), place, stored);
        place.into()
    }

    fn assign_part(&mut self, target: &Expr, value: &Expr) -> Operand {
        let mut part;
        let mut stored;
        match self.order {
            Order::LeftToRight => {
                part = self.locate(target);
                if value.has_effects {
                    self.keep_subscripts(&mut part);
                }
                stored = self.value(value);
            }
            Order::RightToLeft | Order::ValueFirst => {
                stored = self.value(value);
                if target.has_effects {
                    stored = self.kept(stored, representation(&value.ty));
                }
                part = self.locate(target);
            }
        }
        self.code.span = target.span;
        self.store(part, stored, &value.ty);
        stored
    }

    fn locate<'t>(&mut self, target: &'t Expr) -> Part<'t> {
        match target.kind {
            ExprKind::Slice => {
                let (array, bounds) = target.operands.split_first().expect("a slice has an array");
                let array = self.value(array);
                let bounds = self.bounds(bounds);
                Part::Slice { array, bounds }
            }
            ExprKind::Column => {
                let [table, name] = operands_of(target);
                let table_type = &table.ty;
                let table = self.value(table);
                let name = self.value(name);
                Part::Column { table, table_type, name }
            }
            _ => Part::Element(self.locate_element(target)),
        }
    }

    /// Makes the subscripts safe from an effect that comes before the store.
    fn keep_subscripts(&mut self, part: &mut Part) {
        match part {
            Part::Element(element) => element.index = self.kept(element.index, INT),
            Part::Slice { bounds, .. } => {
                bounds.first = self.kept(bounds.first, INT);
                bounds.end = self.kept(bounds.end, INT);
                bounds.step = self.kept(bounds.step, INT);
            }
            Part::Column { name, .. } => *name = self.kept(*name, TEXT),
        }
    }

    fn store(&mut self, part: Part, value: Operand, ty: &Type) {
        match part {
            Part::Element(element) if *ty == Type::Long => self.store_long(element, value),
            Part::Element(Element { array, index }) => {
                self.code.perform(Op::SetElement, representation(ty), &[array, index, value]);
            }
            Part::Slice { array, bounds } => {
                let destination = self.slice(array, bounds);
                self.overwrite(destination, value, ty.element());
            }
            Part::Column { table, table_type, name } => {
                let index = self.column_index(table_type, name);
                let column = self.code.compute(Op::Element, ARRAY, &[table, index]);
                let destination = self.whole(column);
                self.overwrite(destination, value, ty.element());
            }
        }
    }

    /// Copies an array over a slice or a column, which must have as many elements.
    fn overwrite(&mut self, destination: Stride, array: Operand, element: &Type) {
        let source = self.whole(array);
        let message = "the target's length is {0}, but the value's length is {1}";
        self.require(Relation::Eq, [destination.count, source.count], message);
        self.transfer(source, destination, element, element);
    }
}
