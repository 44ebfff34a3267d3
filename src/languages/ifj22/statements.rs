//! Statements, and what each tells of the variables that are sure to have a value.

use super::assigned::Path;
use super::{Ifj22, Node, Rule, status};
use crate::check::Returned;
use crate::tree::{Arm, Expr, Stmt, StmtKind, Type, can_finish};

impl Ifj22<'_> {
    /// `block = "{" statement* "}"`, or the contents of the program.
    pub(super) fn statements(&mut self, block: Node) -> Vec<Stmt> {
        let mut statements = Vec::new();
        for node in block.children() {
            // What follows a function in a block may belong outside it, so it cannot be checked here.
            if node.rule() == Rule::nested_function {
                break;
            }
            let written = |kind| Stmt::written(kind, node.span(), node.extent());
            if node.rule() == Rule::global_statement {
                statements.extend(self.global_statement(node).into_iter().map(written));
            } else if let Some(kind) = crate::stack::deep(|| self.statement(node)) {
                statements.push(written(kind));
            }
        }
        statements
    }

    /// Gives `None` for what else the program's contents have, such as a function, and for a
    /// simple statement with a syntax error.
    fn statement(&mut self, node: Node) -> Option<StmtKind> {
        match node.rule() {
            Rule::if_statement => Some(self.if_statement(node)),
            Rule::while_statement => Some(self.while_statement(node)),
            Rule::for_statement => Some(self.for_statement(node)),
            _ if node.is_broken() => None,
            Rule::assignment => Some(StmtKind::Evaluate(self.assignment(node))),
            Rule::break_statement => Some(StmtKind::Break(self.levels(node))),
            Rule::continue_statement => Some(StmtKind::Continue(self.levels(node))),
            Rule::return_statement => Some(self.return_statement(node)),
            Rule::expression_statement => Some(self.expression_statement(node)),
            _ => None,
        }
    }

    /// `assignment = variable "=" (call | expression) ";"`, or the same in a `for` without the `;`.
    pub(super) fn assignment(&mut self, node: Node) -> Expr {
        let name = node.get(Rule::variable);
        let equals = node.get(Rule::equals).span();
        let right_side = node.after(Rule::equals);
        let value = self.value(right_side);
        self.assign(name, equals, value).covering(right_side.extent())
    }

    /// ```text
    /// if_statement = "if" condition block else_if* ("else" block)?
    /// else_if      = ("elseif" | "else" "if") condition block
    /// ```
    fn if_statement(&mut self, node: Node) -> StmtKind {
        let mut paths = Vec::new();
        let mut arms = vec![self.arm(node, &mut paths)];
        // Only the first condition is sure to be evaluated.
        let otherwise = self.conditionally(|ifj22| {
            for else_if in node.all(Rule::else_if) {
                arms.push(ifj22.arm(else_if, &mut paths));
            }
            ifj22.branch(node.after(Rule::else_word), &mut paths)
        });
        self.assigned.join(&paths);
        StmtKind::If { arms, otherwise }
    }

    fn arm(&mut self, node: Node, paths: &mut Vec<Path>) -> Arm {
        let condition = self.condition(node.get(Rule::condition));
        let body = self.branch(node.after(Rule::condition), paths);
        Arm { condition, body }
    }

    /// `condition = "(" expression ")"`
    pub(super) fn condition(&mut self, node: Node) -> Expr {
        self.expression(node.inner())
    }

    /// Checks one block of an `if`, and adds it to the paths through that statement.
    fn branch(&mut self, block: Node, paths: &mut Vec<Path>) -> Vec<Stmt> {
        let sure_before = self.assigned.sure_count();
        let statements = self.statements(block);
        let made_sure = self.assigned.take_back_after(sure_before);
        paths.push(Path { made_sure, can_finish: can_finish(&statements) });
        statements
    }

    /// `return_statement = "return" (call | expression)? ";"`
    fn return_statement(&mut self, node: Node) -> StmtKind {
        let result = node.after(Rule::return_word);
        let value = if result.exists() { Some(self.value(result)) } else { None };

        // The main body may return with or without a value.
        let function = self.checker.scopes.function.unwrap_or(self.main);
        if function != self.main && !self.broken_functions.contains(&function) {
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
