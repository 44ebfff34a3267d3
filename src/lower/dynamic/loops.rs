//! Loops that `break` and `continue` can jump out of.

use super::Lowerer;
use crate::lower::control::{ControlFlow, LoopExits};
use crate::tree::{Expr, Stmt};

impl Lowerer<'_> {
    /// `while <condition> { <body>; next_pass: <step> }`
    pub(super) fn loop_with_step(
        &mut self,
        condition: Option<&Expr>,
        body: &[Stmt],
        step: Option<&Expr>,
    ) {
        self.loop_statement(condition, |lowerer, exits| {
            let Some(step) = step else {
                lowerer.loop_body(body, exits);
                return;
            };
            let next_pass = lowerer.code.label();
            lowerer.loop_body(body, LoopExits { next_pass, ..exits });
            lowerer.code.place(next_pass);
            lowerer.evaluate(step);
        });
    }

    fn loop_body(&mut self, body: &[Stmt], exits: LoopExits) {
        self.loops.push(exits);
        self.statements(body);
        self.loops.pop();
    }

    /// The loop that is so many levels out, from 1. The checker has made sure that there is one.
    pub(super) fn enclosing_loop(&self, levels: u32) -> LoopExits {
        self.loops[self.loops.len() - levels as usize]
    }
}
