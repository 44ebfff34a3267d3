//! Arrays of longs, and longs as subscripts.
//!
//! The machine's elements and indices have 32 bits. So a long takes two elements, with its low
//! half first, and a subscript is checked here, where its whole value is known.

use tacvm_vm::Cell;
use tacvm_vm::ir::{Arithmetic, Op, Operand, Relation};

use super::arrays::Element;
use super::{INT, LONG, Lowerer, ONE};
use crate::tree::Type;

const HALF_BITS: Operand = Operand::Const(Cell::long(32));
const LOW_HALF: Operand = Operand::Const(Cell::long(0xffff_ffff));

impl Lowerer<'_> {
    pub(super) fn zeroed_longs(&mut self, length: u32) -> Operand {
        // A negative length is too large for any memory, as this array is.
        let halves = i32::try_from(2 * u64::from(length)).unwrap_or(-1);
        self.code.compute(Op::NewArray, INT, &[Operand::int(halves)])
    }

    /// How many longs an array of this length holds.
    pub(super) fn count_longs(&mut self, length: Operand) -> Operand {
        self.arithmetic(Arithmetic::Shr, length, ONE)
    }

    /// Checks a subscript against the size that the program declared, and gives it as an int.
    pub(super) fn checked_index(
        &mut self,
        array: Operand,
        element: &Type,
        index: Operand,
        index_type: &Type,
    ) -> Operand {
        let mut size = self.length_of(array);
        if *element == Type::Long {
            size = self.count_longs(size);
        }
        let size = self.convert(size, &Type::Int, &Type::Long);
        let wide_index = self.convert(index, index_type, &Type::Long);
        let negative = self.module.add_failure("index {0} is out of bounds: it is negative", None);
        self.code.perform(Op::Require(Relation::Ge, negative), LONG, &[wide_index, Operand::ZERO]);
        let message = "index {0} is out of bounds for an array of length {1}";
        let too_large = self.module.add_failure(message, None);
        self.code.perform(Op::Require(Relation::Lt, too_large), LONG, &[wide_index, size]);
        self.convert(index, index_type, &Type::Int)
    }

    /// `array[2 * index + 1] << 32 | array[2 * index] & 0xffffffff`
    pub(super) fn load_long(&mut self, element: Element) -> Operand {
        let [low, high] = self.halves_of(element.index).map(|index| {
            let half = self.code.compute(Op::Element, INT, &[element.array, index]);
            self.convert(half, &Type::Int, &Type::Long)
        });
        let low = self.on_longs(Arithmetic::And, low, LOW_HALF);
        let high = self.on_longs(Arithmetic::Shl, high, HALF_BITS);
        self.on_longs(Arithmetic::Or, high, low)
    }

    /// `array[2 * index] = value`, and `array[2 * index + 1] = value >> 32`
    pub(super) fn store_long(&mut self, element: Element, value: Operand) {
        let high = self.on_longs(Arithmetic::Shr, value, HALF_BITS);
        for (index, half) in self.halves_of(element.index).into_iter().zip([value, high]) {
            let half = self.convert(half, &Type::Long, &Type::Int);
            self.code.perform(Op::SetElement, INT, &[element.array, index, half]);
        }
    }

    /// The indices of the low and the high half of a long.
    fn halves_of(&mut self, index: Operand) -> [Operand; 2] {
        let low = self.arithmetic(Arithmetic::Add, index, index);
        [low, self.arithmetic(Arithmetic::Add, low, ONE)]
    }

    fn on_longs(&mut self, op: Arithmetic, left: Operand, right: Operand) -> Operand {
        self.code.compute(Op::Arithmetic(op), LONG, &[left, right])
    }
}
