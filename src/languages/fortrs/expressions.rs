//! Conditions, expressions and variables.
//!
//! The syntax tree has grouped the operators by precedence already, so an operator's children are
//! its operands. No broken expression gets here: what holds it is broken too, and is skipped whole.

use super::{Fortrs, Node, Rule, operators};
use crate::check::{Unary, Usage};
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Expr, Item, Stmt, StmtKind, SymbolKind, Type};

impl Fortrs<'_> {
    /// `condition = "(" expression relation expression ")"`
    pub(super) fn condition(&mut self, condition: Node) -> Expr {
        if condition.is_broken() {
            return Expr::error(condition.span(), []);
        }
        let left = condition.first();
        let relation = condition.get(Rule::relation);
        let right = condition.after(Rule::relation);
        let comparison = self.binary(left, relation, right);
        comparison.covering(left.extent().to(right.extent()))
    }

    /// `expression = term (binary term)*` and `term = "-"* (name | number | "(" expression ")")`
    pub(super) fn expression(&mut self, node: Node) -> Expr {
        crate::stack::deep(|| {
            let value = match node.rule() {
                Rule::expression | Rule::group => return self.expression(node.inner()),
                Rule::number => self.checker.int_constant(node),
                Rule::name => self.used_variable(node),
                Rule::minus => self.negation(node),
                _ => self.binary(node.left(), node, node.right()),
            };
            value.covering(node.extent())
        })
    }

    fn negation(&mut self, minus: Node) -> Expr {
        let operand = self.expression(minus.operand());
        self.checker.strict_unary(minus, Unary::Minus, operand)
    }

    fn binary(&mut self, left: Node, operator: Node, right: Node) -> Expr {
        let left = self.expression(left);
        let right = self.expression(right);
        self.checker.strict_binary(operator, operators::binary(operator.text()), [left, right])
    }

    /// A variable whose value is used, so something earlier in the text must have given it one.
    fn used_variable(&mut self, name: Node) -> Expr {
        let has_value = self.checker.scopes.lookup(name.text()).is_some();
        if !has_value && !self.checker.is_excused(name.text()) {
            let message = format!("{} is used before it is given a value", quote(name.text()));
            let misspelling = self.checker.hint_for(name, Usage::Variable);
            let hint = misspelling.unwrap_or("assign it or `READ` it first".to_owned());
            self.checker.report(Diagnostic::error(name.span(), message).hint(hint));
        }
        self.variable(name)
    }

    /// A variable. Its first mention declares it.
    pub(super) fn variable(&mut self, name: Node) -> Expr {
        if self.checker.scopes.lookup(name.text()).is_none() {
            let variable = self.checker.declare(name, SymbolKind::Variable, Type::Int);
            let declaration = Stmt::implied(StmtKind::Declare { variable, value: None });
            self.declarations.push(Item::Statement(declaration));
        }
        self.checker.variable(name)
    }
}
