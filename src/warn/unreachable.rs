//! Statements that no path gets to. Conditions are not evaluated, so `if (0)` switches code off
//! without a warning.

use crate::stack::deep;
use crate::text::diagnostic::{Diagnostic, Diagnostics};
use crate::tree::{Stmt, StmtKind};

pub(super) fn check(statements: &[Stmt], diagnostics: &mut Diagnostics) {
    Flow { has_break: Vec::new(), diagnostics }.follow_all(statements);
}

/// One pass, from the inside out. Asking `tree::can_finish` of each statement would go through
/// the inner ones once for every level of nesting.
struct Flow<'a> {
    /// For each open loop, outermost first, whether a `break` leads to just after it.
    has_break: Vec<bool>,
    diagnostics: &'a mut Diagnostics,
}

impl Flow<'_> {
    /// Gives whether control can run past the end of the statements.
    fn follow_all(&mut self, statements: &[Stmt]) -> bool {
        for (position, statement) in statements.iter().enumerate() {
            if !deep(|| self.follow(statement)) {
                self.report(statement, &statements[position + 1..]);
                return false;
            }
        }
        true
    }

    fn follow(&mut self, statement: &Stmt) -> bool {
        match &statement.kind {
            StmtKind::Return(_) | StmtKind::Continue(_) => false,
            StmtKind::Break(levels) => {
                let left_loop = self.has_break.len() - *levels as usize;
                self.has_break[left_loop] = true;
                false
            }
            StmtKind::Block(body) => self.follow_all(body),
            StmtKind::If { arms, otherwise } => {
                let mut goes_on = false;
                for arm in arms {
                    goes_on |= self.follow_all(&arm.body);
                }
                goes_on |= self.follow_all(otherwise);
                goes_on
            }
            StmtKind::Loop { condition, body, .. } => {
                let has_break = self.follow_loop(body);
                has_break || condition.is_some()
            }
            StmtKind::ForEach { body, .. } => {
                self.follow_loop(body);
                true
            }
            _ => true,
        }
    }

    /// Gives whether a `break` leads to just after the loop.
    fn follow_loop(&mut self, body: &[Stmt]) -> bool {
        self.has_break.push(false);
        self.follow_all(body);
        self.has_break.pop() == Some(true)
    }

    /// One warning stands for all the statements that are cut off.
    fn report(&mut self, obstacle: &Stmt, cut_off: &[Stmt]) {
        let Some(first) = cut_off.iter().find(|statement| is_code(statement)) else { return };
        let Some(extent) = first.extent else { return };
        let hint = match obstacle.kind {
            StmtKind::Return(_) => "it comes after a `return`; move it or remove it",
            StmtKind::Break(_) => "it comes after a `break`; move it or remove it",
            StmtKind::Continue(_) => "it comes after a `continue`; move it or remove it",
            StmtKind::Loop { .. } => "the loop before it has no condition, and so no way to here",
            StmtKind::If { .. } => "no branch of the `if` before it goes on to here",
            _ => "the block before it never gets to its end",
        };
        self.diagnostics.advise(Diagnostic::warning(extent, "this code can never run").hint(hint));
    }
}

fn is_code(statement: &Stmt) -> bool {
    match &statement.kind {
        StmtKind::Declare { value, .. } => value.is_some(),
        StmtKind::Block(body) => !body.is_empty(),
        _ => statement.extent.is_some(),
    }
}
