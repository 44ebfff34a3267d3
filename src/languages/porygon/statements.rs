//! Statements.

use super::{Node, Porygon, Rule};
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Expr, ExprKind, Reader, Stmt, StmtKind, SymbolKind, Type};

impl Porygon<'_> {
    /// The statements of a block, in the current scope.
    pub(super) fn statements(&mut self, block: Node) -> Vec<Stmt> {
        crate::stack::deep(|| block.children().map(|node| self.statement(node)).collect())
    }

    fn scoped(&mut self, block: Node) -> Vec<Stmt> {
        self.checker.scopes.enter();
        let statements = self.statements(block);
        self.checker.scopes.leave(block.span());
        statements
    }

    pub(super) fn statement(&mut self, node: Node) -> Stmt {
        let (keyword, operand) = (node.child(0), node.child(1));
        let kind = match node.rule() {
            Rule::variable => self.variable(node),
            Rule::table => self.table(node),
            Rule::if_statement => {
                let arm = (self.condition(operand), self.scoped(node.child(2)));
                StmtKind::If {
                    arms: vec![arm],
                    otherwise: self.scoped(node.after(Rule::else_word)),
                }
            }
            Rule::while_statement => {
                StmtKind::while_loop(self.condition(operand), self.scoped(node.child(2)))
            }
            Rule::for_statement => self.for_statement(node),
            Rule::return_statement => self.return_statement(keyword, operand),
            Rule::read_statement => StmtKind::Evaluate(self.read(operand).covering(node.extent())),
            Rule::write_statement => {
                let mut value = self.expression(operand);
                if value.ty == Type::Void {
                    value = self.checker.reject(
                        Diagnostic::error(operand.span(), "this has no value to write"),
                        [value],
                    );
                }
                StmtKind::Write { value, ends_line: true }
            }
            _ => StmtKind::Evaluate(self.expression(node.child(0))),
        };
        Stmt::written(kind, node.span(), node.extent())
    }

    fn condition(&mut self, condition: Node) -> Expr {
        let value = self.expression(condition.child(0));
        self.checker.exactly(value, &Type::Bool, condition.child(0).span(), "a condition")
    }

    fn for_statement(&mut self, node: Node) -> StmtKind {
        let (place, block) = (node.get(Rule::place), node.get(Rule::block));
        let array = self.expression(place);
        self.checker.scopes.enter();
        let variable = self.scalar(node.get(Rule::parameter), SymbolKind::Variable);
        self.checker.scopes.symbols[variable].visible_from = block.span().start;
        let wanted = Type::array_of(self.checker.symbol(variable).ty.clone(), None);
        let array = self.fitted(array, &wanted, true, place.span(), "what this `for` walks");
        let body = self.statements(block);
        self.checker.scopes.leave(block.span());
        StmtKind::ForEach { variable, array, body }
    }

    fn return_statement(&mut self, keyword: Node, value: Node) -> StmtKind {
        self.has_return = true;
        let checked = value.exists().then(|| self.expression(value));
        let Some((wanted, place)) = self.checker.expected_result(
            keyword.span(),
            checked.as_ref().map(|checked| (checked, value.span())),
        ) else {
            return StmtKind::Return(checked);
        };
        StmtKind::Return(
            checked.map(|checked| self.fitted(checked, &wanted, false, value.span(), &place)),
        )
    }

    fn read(&mut self, name: Node) -> Expr {
        let variable = self.checker.variable(name);
        if let ExprKind::Variable(id) = variable.kind {
            self.unset.remove(&id);
        }
        let reader = match variable.ty {
            Type::Char => Reader::Byte,
            Type::Bool => Reader::Truth,
            Type::Array(..) | Type::Table(..) => {
                let message = format!(
                    "cannot read into {}, which is {}",
                    quote(name.text()),
                    self.checker.name_of(&variable.ty)
                );
                return self.checker.reject(
                    Diagnostic::error(name.span(), message).hint("read one value, then store it"),
                    [variable],
                );
            }
            _ => Reader::Word,
        };
        Expr::read_into(variable, reader, name.span())
    }
}
