//! Statements. The comments sketch their code; `<x>` stands for the code of the part `x`.

use super::Writer;
use crate::tree::{Arm, Expr, ExprKind, Stmt, StmtKind, Type, can_finish};

/// Where `continue` and `break` go.
pub(super) struct LoopLabels {
    next: String,
    end: String,
}

impl Writer<'_> {
    pub(super) fn statements(&mut self, statements: &[Stmt]) {
        for statement in statements {
            self.at(statement.span, |writer| writer.statement(statement));
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        self.quote_source(statement.span);
        self.page.temporaries_in_use = 0;
        match &statement.kind {
            StmtKind::Evaluate(expr) => self.evaluate(expr),
            StmtKind::Block(body) => self.statements(body),
            StmtKind::If { arms, otherwise } => self.if_statement(arms, otherwise),
            StmtKind::Loop { start, condition, step, body } => {
                if let Some(start) = start {
                    self.evaluate(start);
                }
                self.loop_statement(condition.as_deref(), step.as_deref(), body);
            }
            StmtKind::Break(levels) => {
                let target = self.enclosing_loop(*levels).end.clone();
                self.page.emit("JUMP", &[&target]);
            }
            StmtKind::Continue(levels) => {
                let target = self.enclosing_loop(*levels).next.clone();
                self.page.emit("JUMP", &[&target]);
            }
            StmtKind::Return(result) => self.return_statement(result.as_ref()),
            other => unreachable!("a dynamically typed program has no {other:?}"),
        }
    }

    /// Evaluates an expression only for its effects and its faults.
    pub(super) fn evaluate(&mut self, expr: &Expr) {
        if expr.ty == Type::Bool {
            let next = self.label("next");
            self.jump_when(expr, true, &next);
            self.page.place(&next);
        } else if let ExprKind::Update { operator, .. } = expr.kind {
            // Nothing needs the old value of `$x++`.
            self.at(Some(expr.span), |writer| writer.update(expr, operator, false));
        } else {
            let value = self.value(expr);
            self.page.discard(&value.operand);
        }
    }

    /// ```text
    ///       unless <condition> goto else      (these four lines for each arm)
    ///       <body>
    ///       goto end
    /// else:
    ///       <otherwise>
    /// end:
    /// ```
    fn if_statement(&mut self, arms: &[Arm], otherwise: &[Stmt]) {
        let end = self.label("end_if");
        for (position, Arm { condition, body }) in arms.iter().enumerate() {
            let is_last = position + 1 == arms.len() && otherwise.is_empty();
            let next = if is_last { end.clone() } else { self.label("else") };
            self.quote_source(Some(condition.span));
            self.page.temporaries_in_use = 0;
            self.jump_when(condition, false, &next);
            self.statements(body);
            if !is_last {
                if can_finish(body) {
                    self.page.emit("JUMP", &[&end]);
                }
                self.page.place(&next);
            }
        }
        self.statements(otherwise);
        self.page.place(&end);
    }

    /// ```text
    /// loop: unless <condition> goto end
    ///       <body>
    /// step: <step>
    ///       goto loop
    /// end:
    /// ```
    fn loop_statement(&mut self, condition: Option<&Expr>, step: Option<&Expr>, body: &[Stmt]) {
        let top = self.label("loop");
        let next = if step.is_some() { self.label("step") } else { top.clone() };
        let end = self.label("end_loop");
        self.page.place(&top);
        if let Some(condition) = condition {
            self.jump_when(condition, false, &end);
        }
        self.loops.push(LoopLabels { next: next.clone(), end: end.clone() });
        self.statements(body);
        self.loops.pop();
        if let Some(step) = step {
            self.page.place(&next);
            self.quote_source(Some(step.span));
            self.evaluate(step);
        }
        self.page.emit("JUMP", &[&top]);
        self.page.place(&end);
    }

    fn enclosing_loop(&self, levels: u32) -> &LoopLabels {
        &self.loops[self.loops.len() - levels as usize]
    }
}
