//! Statements. They declare nothing, so their bodies open no scopes.

use tacvm_vm::Span;

use super::expressions::error_span;
use super::types::{fits, widened};
use super::{Node, Rule, Snupl, edition, is_whole};
use crate::check::Returned;
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Arm, Expr, ExprKind, Stmt, StmtKind, SymbolKind, Type};

impl Snupl<'_> {
    /// `statements = (statement (";" statement)*)?`
    pub(super) fn statements(&mut self, statements: Node) -> Vec<Stmt> {
        let mut checked = Vec::new();
        let mut nodes = statements.children().peekable();
        while let Some(node) = nodes.next() {
            if node.rule() != Rule::unfinished {
                let is_whole = is_whole(node, nodes.peek());
                checked.push(crate::stack::deep(|| self.statement(node, is_whole)));
            }
        }
        checked
    }

    /// `statement = call | assignment | if_statement | while_statement | return_statement`
    pub(super) fn statement(&mut self, node: Node, is_whole: bool) -> Stmt {
        let kind = match node.rule() {
            // These are checked even when broken, for the sake of the statements in them.
            Rule::if_statement | Rule::headless => self.if_statement(node),
            Rule::while_statement => self.while_statement(node),
            _ if is_whole => self.simple_statement(node),
            _ => self.broken_statement(node),
        };
        Stmt::written(kind, node.span(), node.extent())
    }

    fn broken_statement(&mut self, node: Node) -> StmtKind {
        // The names of a section that stands among the statements are used further down.
        let text = self.source.slice(node.span());
        if text.starts_with("var") || text.starts_with("const") {
            self.excuse_words(node.span());
        }
        StmtKind::Evaluate(Expr::error(node.span(), []))
    }

    fn simple_statement(&mut self, node: Node) -> StmtKind {
        match node.rule() {
            Rule::return_statement => self.return_statement(node),
            Rule::assignment => self.assignment(node),
            _ => self.call(node),
        }
    }

    /// `if_statement = "if" condition "then" statements ("else" statements)? "end"`
    fn if_statement(&mut self, node: Node) -> StmtKind {
        let condition = self.condition(node.get(Rule::condition));
        let body = self.statements(node.get(Rule::statements));
        let otherwise = self.statements(node.after(Rule::else_word));
        StmtKind::If { arms: vec![Arm { condition, body }], otherwise }
    }

    /// `while_statement = "while" condition "do" statements "end"`
    fn while_statement(&mut self, node: Node) -> StmtKind {
        let condition = self.condition(node.get(Rule::condition));
        let body = self.statements(node.get(Rule::statements));
        StmtKind::while_loop(condition, body)
    }

    /// `condition = "(" expression ")"`
    fn condition(&mut self, condition: Node) -> Expr {
        if condition.is_broken() {
            return Expr::error(condition.span(), []);
        }
        let expression = condition.inner();
        let value = self.expression(expression);
        self.checker.exactly(value, &Type::Bool, error_span(expression), "a condition")
    }

    /// `return_statement = "return" expression?`
    fn return_statement(&mut self, node: Node) -> StmtKind {
        let keyword = node.get(Rule::return_word).span();
        if self.checker.scopes.function.is_none() {
            let error = Diagnostic::error(keyword, "`return` must be inside a routine");
            return StmtKind::Evaluate(self.checker.reject(error, []));
        }
        let is_in_main = self.checker.scopes.function == self.main;
        let Some(expression) = node.find(Rule::expression) else {
            if is_in_main && self.is_snupl2() {
                return StmtKind::Return(Some(Expr::leaf(ExprKind::Int(0), Type::Int, keyword)));
            }
            // This reports a function that should have returned a value.
            self.checker.expected_result(keyword, None);
            return StmtKind::Return(None);
        };
        let span = error_span(expression);
        let mut value = self.expression(expression);
        if is_in_main && !self.is_snupl2() && value.ty == Type::Int {
            let error = Diagnostic::error(span, "the module's body cannot return a value");
            return StmtKind::Return(Some(
                self.checker.reject(error.hint(edition::SUGGESTION), [value]),
            ));
        }
        let returned = Returned { ty: &value.ty, span };
        if let Some(wanted) = self.checker.expected_result(keyword, Some(returned)) {
            value = widened(value, &wanted.ty);
            value = self.checker.exactly(value, &wanted.ty, span, &wanted.purpose);
        }
        StmtKind::Return(Some(value))
    }

    /// `assignment = place ":=" expression`
    fn assignment(&mut self, node: Node) -> StmtKind {
        let place = node.get(Rule::place);
        let span = node.get(Rule::becomes).span();
        let mut target = self.expression(place);
        if target.ty != Type::Error && self.refuse_constant(place.get(Rule::name), "changed") {
            target = Expr::error(place.span(), [target]);
        }
        let value = self.expression(node.get(Rule::expression));
        let value = if target.ty.is_array() && value.ty.is_array() {
            self.assigned_array(&target, value, span)
        } else {
            let purpose = format!("the value for {}", quote(place.text()));
            self.checker.exactly(widened(value, &target.ty), &target.ty, span, &purpose)
        };
        let assignment = Expr::new(ExprKind::Assign, target.ty.clone(), span, [target, value]);
        StmtKind::Evaluate(assignment.covering(node.extent()))
    }

    /// Arrays are never copied. A parameter only refers to one, though, so it can be made to
    /// refer to that of another parameter.
    fn assigned_array(&mut self, target: &Expr, value: Expr, span: Span) -> Expr {
        if !self.is_parameter(target) || !self.is_parameter(&value) {
            let error = Diagnostic::error(span, "an array cannot be assigned");
            return self.checker.reject(error.hint("copy its elements in a loop"), [value]);
        }
        if !fits(&value.ty, &target.ty) {
            let error = self.checker.mismatch(span, "the array", &target.ty, &value.ty);
            return self.checker.reject(error, [value]);
        }
        value
    }

    fn is_parameter(&self, value: &Expr) -> bool {
        let ExprKind::Variable(variable) = value.kind else {
            return false;
        };
        self.checker.symbol(variable).kind == SymbolKind::Parameter
    }
}
