//! The sizes of an array's dimensions.
//!
//! All rows of an array are equally long. So the size of dimension 1 is the length of `array`, that
//! of dimension 2 the length of `array[0]`, and so on. Dimension 0 stands for how many there are.

use tacvm_vm::ir::{Arithmetic, Op, Operand, Relation};

use super::expressions::operands_of;
use super::{ARRAY, INT, Lowerer, ONE};
use crate::tree::{Expr, Type};

impl Lowerer<'_> {
    pub(super) fn dimension(&mut self, expr: &Expr) -> Operand {
        let [measured, _] = operands_of(expr);
        let dimensions = measured.ty.dimensions().count() as i32;
        let holds_longs = measured.ty.dimensions().any(|ty| *ty.element() == Type::Long);
        let [array, number] = self.arguments(&expr.operands)[..] else {
            unreachable!("each argument has one value");
        };
        self.code.span = expr.span;

        if number == Operand::ZERO {
            return Operand::int(dimensions);
        }
        if let Operand::Const(known) = number
            && (1..=dimensions).contains(&known.as_int())
        {
            let size = self.known_dimension(array, known.as_int());
            let is_of_longs = holds_longs && known.as_int() == dimensions;
            return if is_of_longs { self.count_longs(size) } else { size };
        }
        let size = self.computed_dimension(array, number, Operand::int(dimensions));
        if !holds_longs {
            return size;
        }
        // Only the last dimension is twice as long as it seems: shift by 1 for it, and else by 0.
        let is_last =
            self.code.compute(Op::Compare(Relation::Eq), INT, &[number, Operand::int(dimensions)]);
        self.arithmetic(Arithmetic::Shr, size, is_last)
    }

    /// A dimension whose number is a constant needs no check and no loop.
    fn known_dimension(&mut self, array: Operand, number: i32) -> Operand {
        let mut row = array;
        for _ in 1..number {
            row = self.first_row(row);
        }
        self.length_of(row)
    }

    /// ```text
    /// require 0 <= number <= dimensions
    /// size = dimensions
    /// if number != 0:
    ///     row = array
    ///     number - 1 times: row = row[0]
    ///     size = length of row
    /// ```
    fn computed_dimension(
        &mut self,
        array: Operand,
        number: Operand,
        dimensions: Operand,
    ) -> Operand {
        self.require(Relation::Ge, [number, Operand::ZERO], "there is no dimension {0}");
        let too_large = "there is no dimension {0}: the array has {1}";
        self.require(Relation::Le, [number, dimensions], too_large);

        let size = self.code.temporary(INT);
        let row = self.code.temporary(ARRAY);
        let measure = self.code.label();
        let done = self.code.label();
        self.code.copy(INT, size, dimensions);
        self.code.branch(Relation::Ne, INT, [number, Operand::ZERO], measure, done);

        self.code.place(measure);
        self.code.copy(ARRAY, row, array);
        let descents = self.arithmetic(Arithmetic::Sub, number, ONE);
        self.repeat(descents, |lowerer, _| {
            let inner = lowerer.first_row(row.into());
            lowerer.code.assign(ARRAY, row, inner);
        });
        let length = self.length_of(row.into());
        self.code.assign(INT, size, length);
        self.code.place(done);
        size.into()
    }

    fn first_row(&mut self, array: Operand) -> Operand {
        self.code.compute(Op::Element, ARRAY, &[array, Operand::ZERO])
    }
}
