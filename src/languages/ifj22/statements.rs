//! Statements, and what each tells of the variables that are sure to have a value.

use rustc_hash::FxHashSet;

use super::expressions::NOT_YET_INFERRED;
use super::{Ifj22, Node, Rule, status};
use crate::check::Returned;
use crate::tree::{Arm, Expr, ExprKind, Stmt, StmtKind, SymbolId, Type, can_finish};

/// A block that may not run.
struct Branch {
    statements: Vec<Stmt>,
    /// The variables that are sure at its end, and were not at its start.
    made_sure: FxHashSet<SymbolId>,
}

impl Ifj22<'_> {
    /// `block = "{" statement* "}"`, or the contents of the program.
    pub(super) fn statements(&mut self, block: Node) -> Vec<Stmt> {
        let mut statements = Vec::new();
        for node in block.children() {
            if let Some(kind) = crate::stack::deep(|| self.statement(node)) {
                statements.push(Stmt::written(kind, node.span(), node.extent()));
            }
        }
        statements
    }

    /// Gives `None` for what else the program's contents have, such as a function.
    fn statement(&mut self, node: Node) -> Option<StmtKind> {
        match node.rule() {
            Rule::assignment => Some(self.assignment(node)),
            Rule::if_statement => Some(self.if_statement(node)),
            Rule::while_statement => Some(self.while_statement(node)),
            Rule::return_statement => Some(self.return_statement(node)),
            Rule::expression_statement => Some(self.expression_statement(node)),
            _ => None,
        }
    }

    /// `assignment = variable "=" (call | expression) ";"`
    fn assignment(&mut self, node: Node) -> StmtKind {
        let name = node.get(Rule::variable);
        let right_side = node.after(Rule::equals);
        // The value comes first: in `$x = $x + 1`, reading `$x` is not yet sure.
        let value = self.value(right_side);
        let variable = self.variable(name);
        if !self.assigned.is_ever_assigned(variable) {
            self.checker.scopes.symbols[variable].visible_from = node.span().end;
        }
        self.assigned.note_assignment(variable);

        let target = Expr::leaf(ExprKind::Variable(variable), NOT_YET_INFERRED, name.span());
        let span = node.get(Rule::equals).span();
        let assignment = Expr::new(ExprKind::Assign, Type::Void, span, [target, value]);
        StmtKind::Evaluate(assignment.covering(right_side.extent()))
    }

    /// `if_statement = "if" condition block "else" block`
    fn if_statement(&mut self, node: Node) -> StmtKind {
        let condition = self.condition(node.get(Rule::condition));
        let then = self.branch(node.after(Rule::condition));
        let otherwise = self.branch(node.after(Rule::else_word));

        // A variable is sure afterwards if each branch either makes it so or never gets there.
        let then_returns = !can_finish(&then.statements);
        let otherwise_returns = !can_finish(&otherwise.statements);
        for &variable in then.made_sure.union(&otherwise.made_sure) {
            let is_sure_after_then = then_returns || then.made_sure.contains(&variable);
            let is_sure_after_else = otherwise_returns || otherwise.made_sure.contains(&variable);
            if is_sure_after_then && is_sure_after_else {
                self.assigned.make_sure(variable);
            }
        }
        StmtKind::If {
            arms: vec![Arm { condition, body: then.statements }],
            otherwise: otherwise.statements,
        }
    }

    /// `while_statement = "while" condition block`
    fn while_statement(&mut self, node: Node) -> StmtKind {
        let condition = self.condition(node.get(Rule::condition));
        let body = self.branch(node.get(Rule::block));
        StmtKind::while_loop(condition, body.statements)
    }

    /// `condition = "(" expression ")"`
    fn condition(&mut self, node: Node) -> Expr {
        self.expression(node.inner())
    }

    /// Checks a block that may not run. So what it assigns is not sure afterwards.
    fn branch(&mut self, block: Node) -> Branch {
        let sure_before = self.assigned.sure_count();
        let statements = self.statements(block);
        let made_sure = self.assigned.take_back_after(sure_before);
        Branch { statements, made_sure }
    }

    /// `return_statement = "return" (call | expression)? ";"`
    fn return_statement(&mut self, node: Node) -> StmtKind {
        let result = node.after(Rule::return_word);
        let value = if result.exists() { Some(self.value(result)) } else { None };

        // The main body may return with or without a value.
        if self.checker.scopes.function != Some(self.main) {
            let keyword = node.get(Rule::return_word).span();
            // The checker would keep quiet about a value that is wrong in itself. But this error
            // comes earlier in the text and decides the status, so it is shown a harmless value.
            let stand_in = Returned { ty: &Type::Void, span: keyword };
            let given = if result.exists() { Some(stand_in) } else { None };
            self.checker.status = Some(status::BAD_RETURN);
            self.checker.expected_result(keyword, given);
        }
        StmtKind::Return(value)
    }

    /// `expression_statement = (call | expression) ";"`
    fn expression_statement(&mut self, node: Node) -> StmtKind {
        StmtKind::Evaluate(self.expression(node.inner()))
    }
}
