//! Statements and expressions.

use tacvm_vm::Span;

use super::calls::fits;
use super::{Node, Rule, Snupl, operators};
use crate::syntax::literal;
use crate::text::diagnostic::{Diagnostic, counted, quote};
use crate::tree::{Expr, ExprKind, Stmt, StmtKind, SymbolKind, Type};

impl Snupl<'_> {
    pub(super) fn statements(&mut self, statements: Node) -> Vec<Stmt> {
        crate::stack::deep(|| {
            statements
                .children()
                .map(|node| Stmt::written(self.statement(node), node.span(), node.extent()))
                .collect()
        })
    }

    fn statement(&mut self, node: Node) -> StmtKind {
        let mut bodies = node.all(Rule::statements);
        let mut next_body =
            |snupl: &mut Self| bodies.next().map(|body| snupl.statements(body)).unwrap_or_default();
        match node.rule() {
            Rule::if_statement => StmtKind::If {
                arms: vec![(self.condition(node), next_body(self))],
                otherwise: next_body(self),
            },
            Rule::while_statement => StmtKind::while_loop(self.condition(node), next_body(self)),
            _ if node.is_broken() => StmtKind::Evaluate(Expr::error(node.span(), [])),
            Rule::return_statement => {
                let value =
                    node.find(Rule::expression).map(|value| (self.expression(value), blame(value)));
                let expected = self.checker.expected_result(
                    node.child(0).span(),
                    value.as_ref().map(|(value, span)| (value, *span)),
                );
                StmtKind::Return(value.map(|(value, span)| match expected {
                    Some((wanted, place)) => self.checker.exactly(value, &wanted, span, &place),
                    None => value,
                }))
            }
            Rule::assignment => StmtKind::Evaluate(self.assignment(node).covering(node.extent())),
            _ => self.call(node),
        }
    }

    fn condition(&mut self, statement: Node) -> Expr {
        let node = statement.get(Rule::condition).child(0);
        let value = self.expression(node);
        self.checker.exactly(value, &Type::Bool, blame(node), "a condition")
    }

    fn assignment(&mut self, node: Node) -> Expr {
        let (place, span) = (node.child(0), node.child(1).span());
        let (target, value) = (self.expression(place), self.expression(node.child(2)));
        let is_parameter = |expr: &Expr| matches!(expr.kind, ExprKind::Variable(id) if self.checker.symbol(id).kind == SymbolKind::Parameter);
        let value = if !target.ty.is_array() || !value.ty.is_array() {
            self.checker.exactly(
                value,
                &target.ty,
                span,
                &format!("the value for {}", quote(place.text())),
            )
        } else if !is_parameter(&target) || !is_parameter(&value) {
            let error = Diagnostic::error(span, "an array cannot be assigned")
                .hint("copy its elements in a loop");
            self.checker.reject(error, [value])
        } else if !fits(&value.ty, &target.ty) {
            self.checker
                .reject(self.checker.mismatch(span, "the array", &target.ty, &value.ty), [value])
        } else {
            value
        };
        Expr::new(ExprKind::Assign, target.ty.clone(), span, [target, value])
    }

    pub(super) fn expression(&mut self, node: Node) -> Expr {
        let (first, second, span) = (node.child(0), node.child(1), node.span());
        let value = crate::stack::deep(|| match node.rule() {
            _ if node.is_broken() => Expr::error(span, []),
            Rule::expression | Rule::brackets => self.expression(first),
            Rule::number => self.checker.int_constant(node, false),
            Rule::signed => self.checker.int_constant(second, first.text() == "-"),
            Rule::boolean => {
                Expr::leaf(ExprKind::Int((node.text() == "true").into()), Type::Bool, span)
            }
            Rule::character => {
                Expr::leaf(ExprKind::Int(literal::simple(node.text())[0].into()), Type::Char, span)
            }
            Rule::string => {
                let text = literal::before_zero(literal::simple(node.text()));
                let ty = Type::array_of(Type::Char, Some(text.len() as u32 + 1));
                Expr::leaf(ExprKind::Text(text), ty, span)
            }
            Rule::place => self.place(node),
            Rule::call => match self.call(node) {
                StmtKind::Evaluate(value) => value,
                // Output has no value, so this will be reported as a procedure's call is.
                _ => Expr::leaf(ExprKind::Error, Type::Void, span),
            },
            Rule::sign | Rule::not => {
                let operand = self.expression(first);
                self.checker.strict_unary(node, operators::unary(node.text()), operand)
            }
            _ => {
                let operands = [self.expression(first), self.expression(second)];
                self.checker.strict_binary(node, operators::binary(node.text()), operands)
            }
        });
        if matches!(node.rule(), Rule::expression | Rule::brackets) {
            return value;
        }
        value.covering(node.extent())
    }

    fn place(&mut self, node: Node) -> Expr {
        let name = node.child(0);
        let mut place = self.checker.variable(name);
        let dimensions = place.ty.dimensions().count();
        if place.ty != Type::Error && node.child(dimensions + 1).exists() {
            let has = if dimensions == 0 {
                "is not an array".to_owned()
            } else {
                format!("has only {}", counted(dimensions, "dimension"))
            };
            place = self.checker.reject(
                Diagnostic::error(
                    name.span(),
                    format!("too many subscripts: {} {has}", quote(name.text())),
                ),
                [place],
            );
        }
        for subscript in node.all(Rule::subscript) {
            let index = self.expression(subscript.child(0));
            let index =
                self.checker.exactly(index, &Type::Int, blame(subscript.child(0)), "a subscript");
            let ty = if index.ty == Type::Error { Type::Error } else { place.ty.element().clone() };
            place = Expr::new(ExprKind::Index, ty, subscript.span(), [place, index]);
        }
        place
    }
}

/// Where an error about a whole expression goes: at its outermost operator, if it has one.
pub(super) fn blame(mut node: Node) -> Span {
    while matches!(node.rule(), Rule::expression | Rule::brackets) {
        node = node.child(0);
    }
    node.anchor()
}
