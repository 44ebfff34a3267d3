//! `if` and loops, which are the same whatever the types are.

use tacvm_vm::ir::{Builder, Label};

use crate::tree::{Expr, Stmt};

pub(super) trait ControlFlow: Sized {
    fn code(&mut self) -> &mut Builder;

    fn statements(&mut self, statements: &[Stmt]);

    /// Jumps to `then` if the condition is true, and else to `otherwise`.
    fn test(&mut self, condition: &Expr, then: Label, otherwise: Label);

    fn if_statement(&mut self, arms: &[(Expr, Vec<Stmt>)], otherwise: &[Stmt]) {
        let end = self.code().label();
        for (condition, body) in arms {
            let [then, next] = [(); 2].map(|()| self.code().label());
            self.test(condition, then, next);
            self.code().place(then);
            self.statements(body);
            self.code().jump(end);
            self.code().place(next);
        }
        self.statements(otherwise);
        self.code().place(end);
    }

    fn loop_statement(&mut self, condition: Option<&Expr>, body: impl FnOnce(&mut Self)) {
        let ([test, inside, end], span) = ([(); 3].map(|()| self.code().label()), self.code().span);
        self.code().place(test);
        condition.into_iter().for_each(|condition| self.test(condition, inside, end));
        self.code().place(inside);
        body(self);
        self.code().span = span;
        self.code().jump(test);
        self.code().place(end);
    }
}
