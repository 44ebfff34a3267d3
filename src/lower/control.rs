//! `if` and loops, which are the same for statically and for dynamically typed programs.
//!
//! They only place labels and jump. How a condition is tested is up to the lowerer that uses them.

use tacvm_vm::ir::{Builder, Label};

use crate::tree::{Arm, Expr, Stmt};

/// Where the body of a loop can jump to.
#[derive(Clone, Copy)]
pub(super) struct LoopExits {
    pub next_pass: Label,
    pub end: Label,
}

pub(super) trait ControlFlow: Sized {
    /// The function that instructions are being added to.
    fn code(&mut self) -> &mut Builder;

    fn statements(&mut self, statements: &[Stmt]);

    /// Jumps to `then` if the condition is true, and else to `otherwise`.
    fn test(&mut self, condition: &Expr, then: Label, otherwise: Label);

    /// ```text
    ///         if <condition> goto then else next     (these four lines for each arm)
    /// then:   <body>
    ///         goto end
    /// next:
    ///         <otherwise>
    /// end:
    /// ```
    fn if_statement(&mut self, arms: &[Arm], otherwise: &[Stmt]) {
        let end = self.code().label();
        for Arm { condition, body } in arms {
            let then = self.code().label();
            let next = self.code().label();
            self.test(condition, then, next);
            self.code().place(then);
            self.statements(body);
            self.code().jump(end);
            self.code().place(next);
        }
        self.statements(otherwise);
        self.code().place(end);
    }

    /// A loop without a condition runs until its body leaves it.
    ///
    /// ```text
    /// test:   if <condition> goto inside else end
    /// inside: <body>
    ///         goto test
    /// end:
    /// ```
    fn loop_statement(
        &mut self,
        condition: Option<&Expr>,
        body: impl FnOnce(&mut Self, LoopExits),
    ) {
        let test = self.code().label();
        let inside = self.code().label();
        let end = self.code().label();
        let loop_span = self.code().span;

        self.code().place(test);
        if let Some(condition) = condition {
            self.test(condition, inside, end);
        }
        self.code().place(inside);
        body(self, LoopExits { next_pass: test, end });
        // The jump back belongs to the loop, not to the last statement of its body.
        self.code().span = loop_span;
        self.code().jump(test);
        self.code().place(end);
    }
}
