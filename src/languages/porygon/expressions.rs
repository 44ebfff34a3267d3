//! Constants, operators and calls.
//!
//! The syntax tree has grouped the operators by precedence already, so an operator's children are
//! its operands.

use super::{Node, Porygon, Rule, operators};
use crate::syntax::literal;
use crate::tree::{Expr, ExprKind, Type};

impl Porygon<'_> {
    /// `expression = (place "=")? operation`, `operation = term (binary term)*` and
    /// `group = "(" expression ")"`
    pub(super) fn expression(&mut self, node: Node) -> Expr {
        crate::stack::deep(|| {
            if node.is_broken() {
                return Expr::error(node.span(), []);
            }
            if matches!(node.rule(), Rule::expression | Rule::operation | Rule::group) {
                return self.expression(node.inner());
            }
            self.operator_or_operand(node).covering(node.extent())
        })
    }

    fn operator_or_operand(&mut self, node: Node) -> Expr {
        match node.rule() {
            Rule::int => self.checker.int_constant(node),
            Rule::float => Expr::float(float_value(node), node.span()),
            Rule::signed => self.signed(node),
            Rule::boolean => boolean(node),
            Rule::character => character(node),
            Rule::string => string(node),
            Rule::place => self.place(node),
            Rule::call => self.call(node),
            Rule::equals => self.assignment(node),
            Rule::unary => self.unary(node),
            _ => self.binary(node),
        }
    }

    /// `signed = "-" (float | int)`
    fn signed(&mut self, node: Node) -> Expr {
        let number = node.after(Rule::minus);
        if number.rule() == Rule::int {
            return self.checker.negative_int_constant(number);
        }
        Expr::float(-float_value(number), node.span())
    }

    /// `term = ("-" | "!")* operand`
    fn unary(&mut self, operator: Node) -> Expr {
        let operand = operator.operand();
        // The digits of the smallest int are too large without their sign.
        if operator.text() == "-" && operand.rule() == Rule::int {
            return self.checker.negative_int_constant(operand);
        }
        let value = self.expression(operand);
        self.checker.strict_unary(operator, operators::unary(operator.text()), value)
    }

    /// `term binary term`
    fn binary(&mut self, operator: Node) -> Expr {
        let left = self.expression(operator.left());
        let right = self.expression(operator.right());
        self.checker.strict_binary(operator, operators::binary(operator.text()), [left, right])
    }

    /// `call = name "(" (expression ("," expression)*)? ")"`
    fn call(&mut self, node: Node) -> Expr {
        let name = node.get(Rule::name);
        let arguments = node.get(Rule::arguments);
        if self.checker.scopes.lookup(name.text()).is_none() {
            self.assume_read(arguments);
        }
        let mut values = Vec::new();
        for argument in arguments.children() {
            values.push(self.expression(argument));
        }
        let Some(function) = self.checker.callee(name, values.len()) else {
            return Expr::error(name.span(), values);
        };

        let mut fitted = Vec::new();
        for (value, argument) in values.into_iter().zip(arguments.children()) {
            let position = fitted.len();
            let wanted = self.checker.parameter(function, position);
            fitted.push(self.fitted(value, &wanted.ty, argument.span(), &wanted.purpose));
        }
        self.checker.call(function, name.span(), fitted)
    }

    /// An unknown function may be a misspelt `read`, which would have given its argument a value.
    /// Assuming so keeps one mistake from causing two errors.
    fn assume_read(&mut self, arguments: Node) {
        for argument in arguments.children() {
            if let Some(variable) = self.checker.scopes.lookup(argument.text()) {
                self.unset.remove(&variable);
            }
        }
    }
}

fn float_value(digits: Node) -> f32 {
    digits.text().parse().unwrap_or_default()
}

fn boolean(node: Node) -> Expr {
    let is_true = node.text() == "true";
    Expr::leaf(ExprKind::Int(is_true.into()), Type::Bool, node.span())
}

/// The grammar lets through only constants of exactly one byte.
fn character(node: Node) -> Expr {
    let byte = literal::simple(node.text())[0];
    Expr::leaf(ExprKind::Int(byte.into()), Type::Char, node.span())
}

fn string(node: Node) -> Expr {
    let bytes = literal::simple(node.text());
    Expr::leaf(ExprKind::Text(bytes), Type::Text, node.span())
}
