//! The program and its instructions.

use tacvm_vm::Span;

use super::{Fortrs, Node, Rule};
use crate::check::origin_of;
use crate::tree::{Arm, Expr, ExprKind, Function, Reader, Stmt, StmtKind, SymbolKind, Type};

impl Fortrs<'_> {
    /// `program = "BEGINPROG" program_name NEWLINE code "ENDPROG"`
    pub(super) fn program(&mut self, program: Node) -> Function {
        let name = program.get(Rule::program_name);
        let scopes = &mut self.checker.scopes;
        let symbol =
            scopes.add_hidden(name.text(), origin_of(name), SymbolKind::Function, Type::Void);
        let body = self.code(program.get(Rule::main_code));
        Function {
            symbol,
            body,
            // The program's own span starts too early: it takes in the comments before it.
            extent: Span { start: program.first().span().start, ..program.extent() },
            end: program.find(Rule::endprog).map(Node::span),
            must_return: false,
        }
    }

    /// `code = (instruction? NEWLINE)*`
    fn code(&mut self, code: Node) -> Vec<Stmt> {
        crate::stack::deep(|| code.children().map(|node| self.instruction(node)).collect())
    }

    /// `instruction = assignment | if_statement | while_statement | … | read_statement`
    pub(super) fn instruction(&mut self, node: Node) -> Stmt {
        let kind = match node.rule() {
            // These are checked even when broken, for the sake of the instructions in them.
            Rule::if_statement | Rule::headless_if => self.if_statement(node),
            Rule::while_statement | Rule::headless_while => self.while_statement(node),
            _ => self.simple_instruction(node),
        };
        Stmt::written(kind, node.span(), node.extent())
    }

    fn simple_instruction(&mut self, node: Node) -> StmtKind {
        if node.is_broken() {
            return StmtKind::Evaluate(Expr::error(node.span(), []));
        }
        match node.rule() {
            Rule::print_statement => self.print_statement(node),
            Rule::read_statement => self.read_statement(node),
            _ => self.assignment(node),
        }
    }

    /// `if_statement = "IF" condition "THEN" NEWLINE code ("ELSE" NEWLINE code)? "ENDIF"`
    fn if_statement(&mut self, node: Node) -> StmtKind {
        let condition = self.condition(node.get(Rule::condition));
        let body = self.code(node.get(Rule::code));
        let otherwise = self.code(node.after(Rule::else_word));
        StmtKind::If { arms: vec![Arm { condition, body }], otherwise }
    }

    /// `while_statement = "WHILE" condition "DO" NEWLINE code "ENDWHILE"`
    fn while_statement(&mut self, node: Node) -> StmtKind {
        let condition = self.condition(node.get(Rule::condition));
        let body = self.code(node.get(Rule::code));
        StmtKind::while_loop(condition, body)
    }

    /// `print_statement = "PRINT" "(" name ")"`
    fn print_statement(&mut self, node: Node) -> StmtKind {
        let value = self.expression(node.get(Rule::name));
        StmtKind::Write { value, ends_line: true }
    }

    /// `read_statement = "READ" "(" name ")"`
    fn read_statement(&mut self, node: Node) -> StmtKind {
        let variable = self.variable(node.get(Rule::name));
        StmtKind::Evaluate(Expr::read_into(variable, Reader::Word, node.span()))
    }

    /// `assignment = name ":=" expression`
    fn assignment(&mut self, node: Node) -> StmtKind {
        // The value comes first, so that `x := x + 1` cannot be what brings `x` into being.
        let value = self.expression(node.get(Rule::expression));
        let variable = self.variable(node.get(Rule::name));
        let span = node.get(Rule::becomes).span();
        let assignment = Expr::new(ExprKind::Assign, Type::Int, span, [variable, value]);
        StmtKind::Evaluate(assignment.covering(node.extent()))
    }
}
