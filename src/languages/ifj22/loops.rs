//! `while`, and the statements of CYCLES.

use super::{Ifj22, Node, Rule, status};
use crate::text::diagnostic::{Diagnostic, counted, quote};
use crate::tree::{Expr, Stmt, StmtKind};

impl Ifj22<'_> {
    /// `while_statement = "while" condition block`
    pub(super) fn while_statement(&mut self, node: Node) -> StmtKind {
        let condition = self.condition(node.get(Rule::condition));
        let body = self.loop_body(node.get(Rule::block));
        StmtKind::while_loop(condition, body)
    }

    /// `for_statement = "for" "(" for_start? ";" expression? ";" for_step? ")" block`
    pub(super) fn for_statement(&mut self, node: Node) -> StmtKind {
        let start = self.for_part(node.find(Rule::for_start));
        let condition = node.find(Rule::expression).map(|test| Box::new(self.expression(test)));
        // A `continue` can skip any of the body, so the step does not count on what that assigns.
        let step = self.conditionally(|ifj22| ifj22.for_part(node.find(Rule::for_step)));
        let body = self.loop_body(node.get(Rule::block));
        StmtKind::Loop { start, condition, step, body }
    }

    /// `for_start = for_assignment | call | expression`, and the same for the step.
    fn for_part(&mut self, part: Option<Node>) -> Option<Box<Expr>> {
        let inner = part?.inner();
        let expr = match inner.rule() {
            Rule::for_assignment => self.assignment(inner),
            _ => self.expression(inner),
        };
        Some(Box::new(expr))
    }

    fn loop_body(&mut self, block: Node) -> Vec<Stmt> {
        self.open_loops += 1;
        let body = self.conditionally(|ifj22| ifj22.statements(block));
        self.open_loops -= 1;
        body
    }

    /// The number of loops that a statement `("break" | "continue") int? ";"` acts on.
    pub(super) fn levels(&mut self, statement: Node) -> u32 {
        let keyword = statement.first();
        let count = statement.find(Rule::int);
        let levels = match count {
            Some(count) => count.text().parse().unwrap_or(u32::MAX),
            None => 1,
        };
        if (1..=self.open_loops).contains(&levels) {
            return levels;
        }

        let word = quote(keyword.text());
        let message = if self.open_loops == 0 {
            format!("{word} is outside any loop")
        } else if levels == 0 {
            format!("{word} counts loops from 1")
        } else {
            format!("{word} is inside only {}", counted(self.open_loops as usize, "loop"))
        };
        let span = keyword.span().to(count.unwrap_or(keyword).span());
        self.checker.report(Diagnostic::error(span, message).status(status::OTHER_ERROR));
        1
    }
}
