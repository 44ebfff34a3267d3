//! Expressions, but for the binary list operators, which are in [`super::lists`].
//!
//! The syntax tree has grouped operators by precedence already. Each function checks the operands,
//! and then works out the type of the whole from theirs.

use tacvm_vm::Span;

use super::{Cipl, Node, Rule, operators};
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Expr, ExprKind, Relation, Type};

impl Cipl<'_> {
    /// `expression = int | float | "NIL" | name | call | "(" expression ")" | unary expression
    /// | expression binary expression`
    pub(super) fn expression(&mut self, node: Node) -> Expr {
        let node = without_brackets(node);
        let value = crate::stack::deep(|| self.operator_or_operand(node));
        value.covering(node.extent())
    }

    fn operator_or_operand(&mut self, node: Node) -> Expr {
        match node.rule() {
            Rule::int => self.checker.int_constant(node),
            Rule::float => Expr::float(node.text().parse().unwrap_or_default(), node.span()),
            Rule::nil => self.chain(node, None),
            Rule::name => self.checker.variable(node),
            Rule::call => self.call(node),
            Rule::unary => self.unary(node),
            Rule::binary => match node.text() {
                "=" => self.assignment(node),
                ":" => self.chain(node, None),
                ">>" | "<<" => self.map_or_filter(node),
                _ => self.binary(node),
            },
            _ => Expr::error(node.span(), []),
        }
    }

    /// A value that is assigned, passed or returned. An error is reported at `span`, and
    /// `place` gives its words for what wants the value.
    pub(super) fn value_for(
        &mut self,
        node: Node,
        wanted: &Type,
        span: Span,
        place: impl Fn() -> String,
    ) -> Expr {
        let node = without_brackets(node);
        // `NIL` has no element type of its own, so a chain takes that of the list that is wanted.
        let is_chain = node.rule() == Rule::nil || is_binary(node, ":");
        let value = if is_chain && wanted.is_list() {
            self.chain(node, Some(wanted))
        } else {
            self.expression(node)
        };
        // The error type means that a mistake has a message already, and one is enough.
        let is_reported = value.ty == Type::Error || *wanted == Type::Error;
        let are_numbers = value.ty.is_number() && wanted.is_number();
        if value.ty == *wanted || are_numbers || is_reported {
            return value.converted(wanted);
        }
        let hint = if !wanted.is_list() {
            "the first element of a list is `?l`"
        } else if value.ty.is_list() {
            "lists do not convert; map a function over it with `>>`"
        } else {
            "a list of one number is `x : NIL`, and the empty list is `NIL`"
        };
        let error = self.checker.mismatch(span, &place(), wanted, &value.ty);
        self.checker.reject(error.hint(hint), [value])
    }

    /// `name "=" expression`
    fn assignment(&mut self, node: Node) -> Expr {
        let name = node.left();
        let value = node.right();
        if name.rule() != Rule::name {
            let error = Diagnostic::error(node.anchor(), "the left side of `=` must be a variable")
                .related(name.span(), "not a variable")
                .hint("to compare, write `==`");
            let value = self.expression(value);
            return self.checker.reject(error, [value]);
        }
        let target = self.checker.variable(name);
        let ty = target.ty.clone();
        let place = || format!("the value for {}", quote(name.text()));
        let value = self.value_for(value, &ty, node.anchor(), place);
        let ty = if value.ty == Type::Error { Type::Error } else { ty };
        Expr::new(ExprKind::Assign, ty, node.anchor(), [target, value])
    }

    /// `call = name "(" (expression ("," expression)*)? ")"`
    fn call(&mut self, node: Node) -> Expr {
        let name = node.get(Rule::name);
        let arguments = node.get(Rule::arguments);
        let mut values = Vec::new();
        let Some(function) = self.checker.callee(name, arguments.children().count()) else {
            // The arguments may have mistakes of their own.
            for argument in arguments.children() {
                values.push(self.expression(argument));
            }
            return Expr::error(name.span(), values);
        };
        for (position, argument) in arguments.children().enumerate() {
            let wanted = self.checker.parameter_type(function, position);
            let place = || format!("argument {} of {}", position + 1, quote(name.text()));
            values.push(self.value_for(argument, &wanted, argument.span(), place));
        }
        self.checker.call(function, name.span(), values)
    }

    /// `("+" | "-" | "!" | "?" | "%") expression`
    fn unary(&mut self, node: Node) -> Expr {
        let operator = node.text();
        // The least int has no positive twin, so a constant is read together with its sign.
        if operator == "-" && node.operand().rule() == Rule::int {
            return self.checker.negative_int_constant(node.operand());
        }
        let operand = self.expression(node.operand());
        let ty = operand.ty.clone();
        let span = node.anchor();
        if ty == Type::Error {
            return Expr::error(span, [operand]);
        }
        match operator {
            "+" if ty.is_number() => operand,
            "-" if ty.is_number() => Expr::new(ExprKind::Negate, ty, span, [operand]),
            "!" if ty.is_number() => Expr::new(ExprKind::Not, Type::Int, span, [operand]),
            "!" => Expr::new(ExprKind::Tail, ty, span, [operand]),
            "%" if ty.is_list() => Expr::new(ExprKind::Pop, ty, span, [operand]),
            "?" if ty.is_list() => Expr::new(ExprKind::Head, ty.element().clone(), span, [operand]),
            _ => {
                let takes = if matches!(operator, "?" | "%") { "a list" } else { "a number" };
                let operands = [operand];
                let error = self.checker.bad_operands(node, &operands);
                self.checker.reject(error.hint(format!("`{operator}` takes {takes}")), operands)
            }
        }
    }

    /// `expression binary expression`, for arithmetic, comparison and logic.
    fn binary(&mut self, node: Node) -> Expr {
        let left = self.expression(node.left());
        let right = self.expression(node.right());
        let kind = operators::binary(node.text());
        let span = node.anchor();
        if left.ty == Type::Error || right.ty == Type::Error {
            return Expr::error(span, [left, right]);
        }
        // Any value can be a truth value, and the result is the int 1 or 0.
        if matches!(kind, ExprKind::And | ExprKind::Or) {
            return Expr::new(kind, Type::Int, span, [left, right]);
        }
        if left.ty.is_number() && right.ty.is_number() {
            return Expr::on_numbers(kind, span, [left, right], Type::Int);
        }
        let is_equality = matches!(kind, ExprKind::Compare(Relation::Eq | Relation::Ne));
        let has_nil = matches!(left.kind, ExprKind::Nil) || matches!(right.kind, ExprKind::Nil);
        if is_equality && has_nil && left.ty.is_list() && right.ty.is_list() {
            return Expr::new(kind, Type::Int, span, [left, right]);
        }

        let hint = match kind {
            ExprKind::Compare(_) => {
                "only a list compares with `NIL`, by `==` or `!=`, and with nothing else"
            }
            _ => "arithmetic takes numbers; the first element of a list is `?l`",
        };
        let operands = [left, right];
        let error = self.checker.bad_operands(node, &operands);
        self.checker.reject(error.hint(hint), operands)
    }
}

pub(super) fn is_binary(node: Node, operator: &str) -> bool {
    node.rule() == Rule::binary && node.text() == operator
}

/// The operator or operand inside any brackets. They only group, so the typed tree has none.
pub(super) fn without_brackets(mut node: Node) -> Node {
    while matches!(node.rule(), Rule::expression | Rule::group) {
        node = node.inner();
    }
    node
}
