//! The int arithmetic, the checks and the counted loop that the code for arrays is made of.

use tacvm_vm::ir::{Arithmetic, Op, Operand, Relation};

use super::{INT, Lowerer, ONE};

impl Lowerer<'_> {
    /// Makes a loop that runs `body` with each number from 0 up to `count`.
    ///
    /// ```text
    ///         number = 0
    /// test:   if number < count goto inside else end
    /// inside: <body>
    ///         number = number + 1
    ///         goto test
    /// end:
    /// ```
    pub(super) fn repeat(&mut self, count: Operand, body: impl FnOnce(&mut Self, Operand)) {
        let number = self.code.temporary(INT);
        let test = self.code.label();
        let inside = self.code.label();
        let end = self.code.label();
        let loop_span = self.code.span;

        self.code.copy(INT, number, Operand::ZERO);
        self.code.place(test);
        self.code.branch(Relation::Lt, INT, [number.into(), count], inside, end);

        self.code.place(inside);
        body(self, number.into());
        self.code.span = loop_span;
        let next = self.arithmetic(Arithmetic::Add, number.into(), ONE);
        self.code.assign(INT, number, next);
        self.code.jump(test);
        self.code.place(end);
    }

    pub(super) fn arithmetic(&mut self, op: Arithmetic, left: Operand, right: Operand) -> Operand {
        self.code.compute(Op::Arithmetic(op), INT, &[left, right])
    }

    /// Faults unless the relation holds. The machine puts the two ints in place of `{0}` and `{1}`
    /// in the message.
    pub(super) fn require(&mut self, relation: Relation, operands: [Operand; 2], message: &str) {
        let failure = self.module.add_failure(message, None);
        self.code.perform(Op::Require(relation, failure), INT, &operands);
    }
}
