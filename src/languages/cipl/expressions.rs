//! Expressions, but for the list operators.

use tacvm_vm::Span;

use super::{Cipl, Node, Rule, operators};
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Expr, ExprKind, Relation, Type};

impl Cipl<'_> {
    pub(super) fn expression(&mut self, node: Node) -> Expr {
        let node = without_brackets(node);
        let value = crate::stack::deep(|| match (node.rule(), node.text()) {
            (Rule::int, _) => self.checker.int_constant(node, false),
            (Rule::float, text) => Expr::float(text.parse().unwrap_or_default(), node.span()),
            (Rule::name, _) => self.checker.variable(node),
            (Rule::call, _) => self.call(node),
            (Rule::nil, _) | (Rule::binary, ":") => self.chain(node, None),
            (Rule::unary, _) => self.unary(node),
            (Rule::binary, "=") => self.assignment(node),
            (Rule::binary, ">>" | "<<") => self.walk(node),
            (Rule::binary, _) => self.binary(node),
            _ => Expr::error(node.span(), []),
        });
        value.covering(node.extent())
    }

    /// A value that is assigned, passed or returned. An error is reported at `span`.
    pub(super) fn value_for(
        &mut self,
        node: Node,
        wanted: &Type,
        span: Span,
        place: impl Fn() -> String,
    ) -> Expr {
        let node = without_brackets(node);
        let is_chain = matches!((node.rule(), node.text()), (Rule::nil, _) | (Rule::binary, ":"));
        let value = if is_chain && wanted.is_list() {
            self.chain(node, Some(wanted))
        } else {
            self.expression(node)
        };
        if value.ty == *wanted
            || (value.ty.is_number() && wanted.is_number())
            || [&value.ty, wanted].contains(&&Type::Error)
        {
            return value.converted(wanted);
        }
        let hint = match (wanted.is_list(), value.ty.is_list()) {
            (true, true) => "lists do not convert; map a function over it with `>>`",
            (true, false) => "a list of one number is `x : NIL`, and the empty list is `NIL`",
            _ => "the first element of a list is `?l`",
        };
        let error = self.checker.mismatch(span, &place(), wanted, &value.ty);
        self.checker.reject(error.hint(hint), [value])
    }

    fn assignment(&mut self, node: Node) -> Expr {
        let (name, value) = (node.child(0), node.child(1));
        if name.rule() != Rule::name {
            let error = Diagnostic::error(node.anchor(), "the left side of `=` must be a variable")
                .related(name.span(), "not a variable")
                .hint("to compare, write `==`");
            let value = self.expression(value);
            return self.checker.reject(error, [value]);
        }
        let target = self.checker.variable(name);
        let ty = target.ty.clone();
        let value = self.value_for(value, &ty, node.anchor(), || {
            format!("the value for {}", quote(name.text()))
        });
        let ty = if value.ty == Type::Error { Type::Error } else { ty };
        Expr::new(ExprKind::Assign, ty, node.anchor(), [target, value])
    }

    fn call(&mut self, node: Node) -> Expr {
        let (name, arguments) = (node.child(0), node.child(1).children());
        let Some(function) = self.checker.callee(name, arguments.clone().count()) else {
            return Expr::error(
                name.span(),
                arguments.map(|argument| self.expression(argument)).collect::<Vec<_>>(),
            );
        };
        let mut values = Vec::new();
        for (position, argument) in arguments.enumerate() {
            let wanted = self.checker.parameter_type(function, position);
            let place = || format!("argument {} of {}", position + 1, quote(name.text()));
            values.push(self.value_for(argument, &wanted, argument.span(), place));
        }
        self.checker.call(function, name.span(), values)
    }

    fn unary(&mut self, node: Node) -> Expr {
        if node.text() == "-" && node.child(0).rule() == Rule::int {
            return self.checker.int_constant(node.child(0), true);
        }
        let operand = self.expression(node.child(0));
        let ty = operand.ty.clone();
        let (kind, ty) = match (node.text(), &ty) {
            (_, Type::Error) => return Expr::error(node.anchor(), [operand]),
            ("+", Type::Int | Type::Float) => return operand,
            ("-", Type::Int | Type::Float) => (ExprKind::Negate, ty),
            ("!", Type::Int | Type::Float) => (ExprKind::Not, Type::Int),
            ("!", _) => (ExprKind::Tail, ty),
            ("%", Type::List(_)) => (ExprKind::Pop, ty),
            ("?", Type::List(element)) => (ExprKind::Head, Type::clone(element)),
            (operator, _) => {
                let operands = [operand];
                let takes = if matches!(operator, "?" | "%") { "a list" } else { "a number" };
                let error = self
                    .checker
                    .bad_operands(node, &operands)
                    .hint(format!("`{operator}` takes {takes}"));
                return self.checker.reject(error, operands);
            }
        };
        Expr::new(kind, ty, node.anchor(), [operand])
    }

    fn binary(&mut self, node: Node) -> Expr {
        let operands = [self.expression(node.child(0)), self.expression(node.child(1))];
        let [left, right] = &operands;
        let kind = operators::binary(node.text());
        let is_nil = |operand: &Expr| matches!(operand.kind, ExprKind::Nil);
        match kind {
            _ if left.ty == Type::Error || right.ty == Type::Error => {
                Expr::error(node.anchor(), operands)
            }
            ExprKind::And | ExprKind::Or => Expr::new(kind, Type::Int, node.anchor(), operands),
            _ if left.ty.is_number() && right.ty.is_number() => {
                Expr::on_numbers(kind, node.anchor(), operands, Type::Int)
            }
            ExprKind::Compare(Relation::Eq | Relation::Ne)
                if left.ty.is_list() && right.ty.is_list() && (is_nil(left) || is_nil(right)) =>
            {
                Expr::new(kind, Type::Int, node.anchor(), operands)
            }
            _ => {
                let hint = match kind {
                    ExprKind::Compare(_) => {
                        "only a list compares with `NIL`, by `==` or `!=`, and with nothing else"
                    }
                    _ => "arithmetic takes numbers; the first element of a list is `?l`",
                };
                self.checker.reject(self.checker.bad_operands(node, &operands).hint(hint), operands)
            }
        }
    }
}

pub(super) fn without_brackets(mut node: Node) -> Node {
    while matches!(node.rule(), Rule::expression | Rule::group) {
        node = node.child(0);
    }
    node
}
