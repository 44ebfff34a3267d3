//! Statements, and the scopes that their blocks open.

use super::conversions::unshared;
use super::{Node, Porygon, Rule};
use crate::check::Returned;
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Arm, Expr, Reader, Stmt, StmtKind, SymbolKind, Type};

impl Porygon<'_> {
    /// `block = "{" statement* "}"`
    fn block(&mut self, block: Node) -> Vec<Stmt> {
        self.checker.scopes.enter();
        let statements = self.statements(block);
        self.checker.scopes.leave(block.span());
        statements
    }

    /// The statements of a block, in the current scope. The block of a function or a `for` shares
    /// its scope with the names that are declared just before it.
    pub(super) fn statements(&mut self, block: Node) -> Vec<Stmt> {
        // What follows a function in a block may belong outside it, so it cannot be checked here.
        for nested in block.all(Rule::nested_function) {
            self.checker.excuse(nested.inner().get(Rule::name).text());
        }
        let nodes = block.children().take_while(|node| node.rule() != Rule::nested_function);
        crate::stack::deep(|| nodes.map(|node| self.statement(node)).collect())
    }

    /// `statement = variable | table | if_statement | … | expression ";"`
    pub(super) fn statement(&mut self, node: Node) -> Stmt {
        let kind = match node.rule() {
            Rule::if_statement => self.if_statement(node),
            Rule::while_statement => self.while_statement(node),
            Rule::for_statement => self.for_statement(node),
            Rule::stray_block => StmtKind::Block(self.block(node.get(Rule::stray_body))),
            _ if node.is_broken() => self.broken_statement(node),
            Rule::variable => self.variable(node),
            Rule::table => self.table(node),
            Rule::return_statement => self.return_statement(node),
            Rule::read_statement => self.read_statement(node),
            Rule::write_statement => self.write_statement(node),
            _ => StmtKind::Evaluate(self.expression(node.inner())),
        };
        Stmt::written(kind, node.span(), node.extent())
    }

    fn broken_statement(&mut self, node: Node) -> StmtKind {
        if matches!(node.rule(), Rule::variable | Rule::table) {
            self.broken_declaration(node);
        }
        StmtKind::Evaluate(Expr::error(node.span(), []))
    }

    /// `if_statement = "if" condition block ("else" block)?`
    fn if_statement(&mut self, node: Node) -> StmtKind {
        let condition = self.condition(node.get(Rule::condition));
        let body = self.block(node.get(Rule::block));
        let otherwise = self.block(node.after(Rule::else_word));
        StmtKind::If { arms: vec![Arm { condition, body }], otherwise }
    }

    /// `while_statement = "while" condition block`
    fn while_statement(&mut self, node: Node) -> StmtKind {
        let condition = self.condition(node.get(Rule::condition));
        let body = self.block(node.get(Rule::block));
        StmtKind::while_loop(condition, body)
    }

    /// `condition = "(" expression ")"`
    fn condition(&mut self, condition: Node) -> Expr {
        if condition.is_broken() {
            return Expr::error(condition.span(), []);
        }
        let expression = condition.inner();
        let value = self.expression(expression);
        self.checker.exactly(value, &Type::Bool, expression.span(), "a condition")
    }

    /// `for_statement = "for" "(" parameter ")" "in" place block`
    fn for_statement(&mut self, node: Node) -> StmtKind {
        let place = node.get(Rule::place);
        let block = node.get(Rule::block);
        // The array comes first, because the loop's variable may hide a name in it.
        let is_header_broken = !block.text().starts_with('{');
        let array =
            if is_header_broken { Expr::error(place.span(), []) } else { self.expression(place) };

        self.checker.scopes.enter();
        let variable = self.parameter(node.get(Rule::parameter), SymbolKind::Variable);
        self.checker.scopes.symbols[variable].visible_from = block.span().start;
        let wanted = Type::array_of(self.checker.symbol(variable).ty.clone(), None);
        let array = self.fitted(array, &wanted, place.span(), "what this `for` walks");
        let body = self.statements(block);
        self.checker.scopes.leave(block.span());
        StmtKind::ForEach { variable, array: Box::new(unshared(array)), body }
    }

    /// `return_statement = "return" expression? ";"`
    fn return_statement(&mut self, node: Node) -> StmtKind {
        self.has_return = true;
        let keyword = node.get(Rule::return_word).span();
        if self.checker.scopes.function.is_none() {
            let error = Diagnostic::error(keyword, "`return` must be inside a function");
            return StmtKind::Evaluate(self.checker.reject(error, []));
        }
        let Some(expression) = node.find(Rule::expression) else {
            // This reports a function that should have returned a value.
            self.checker.expected_result(keyword, None);
            return StmtKind::Return(None);
        };
        let span = expression.span();
        let mut value = self.expression(expression);
        let returned = Returned { ty: &value.ty, span };
        if let Some(wanted) = self.checker.expected_result(keyword, Some(returned)) {
            value = self.fitted(value, &wanted.ty, span, &wanted.purpose);
        }
        StmtKind::Return(Some(value))
    }

    /// `read_statement = "read" "(" name ")" ";"`
    fn read_statement(&mut self, node: Node) -> StmtKind {
        let name = node.get(Rule::name);
        let variable = self.checker.variable(name);
        self.note_value_given(&variable);
        let reading = match variable.ty {
            Type::Array(..) | Type::Table(..) => {
                let ty = self.checker.name_of(&variable.ty);
                let message = format!("cannot read into {}, which is {ty}", quote(name.text()));
                let error = Diagnostic::error(name.span(), message);
                self.checker.reject(error.hint("read one value, then store it"), [variable])
            }
            Type::Char => Expr::read_into(variable, Reader::Byte, name.span()),
            Type::Bool => Expr::read_into(variable, Reader::Truth, name.span()),
            _ => Expr::read_into(variable, Reader::Word, name.span()),
        };
        StmtKind::Evaluate(reading.covering(node.extent()))
    }

    /// `write_statement = "write" "(" expression ")" ";"`
    fn write_statement(&mut self, node: Node) -> StmtKind {
        let expression = node.get(Rule::expression);
        let mut value = self.expression(expression);
        if value.ty == Type::Void {
            let error = Diagnostic::error(expression.span(), "this has no value to write");
            value = self.checker.reject(error, [value]);
        }
        StmtKind::Write { value, ends_line: true }
    }
}
