//! Operators and places.
//!
//! The syntax tree has grouped the operators by precedence already, so an operator's children are
//! its operands. Nothing converts, except that an `integer` widens to a `longint`.

use tacvm_vm::Span;

use super::literals::{boolean, character, string};
use super::{Node, Rule, Snupl, operators};
use crate::text::diagnostic::{Diagnostic, counted, quote};
use crate::tree::{Expr, ExprKind, SymbolKind, Type};

impl Snupl<'_> {
    /// `expression = sum (relation sum)?`, `sum = sign? term (binary term)*` and
    /// `brackets = "(" expression ")"`
    pub(super) fn expression(&mut self, node: Node) -> Expr {
        crate::stack::deep(|| {
            if node.is_broken() {
                return Expr::error(node.span(), []);
            }
            if is_wrapper(node) {
                return self.expression(node.inner());
            }
            self.operator_or_operand(node).covering(node.extent())
        })
    }

    fn operator_or_operand(&mut self, node: Node) -> Expr {
        match node.rule() {
            Rule::number => self.number(node),
            Rule::signed => self.signed(node),
            Rule::boolean => boolean(node),
            Rule::character => character(node),
            Rule::string => string(node),
            Rule::place => self.place(node),
            Rule::call => self.call_for_value(node),
            Rule::sign | Rule::not => self.unary(node),
            _ => self.binary(node),
        }
    }

    /// `("+" | "-" | "!") term`
    fn unary(&mut self, operator: Node) -> Expr {
        let operand = self.expression(operator.operand());
        self.checker.strict_unary(operator, operators::unary(operator.text()), operand)
    }

    /// `term binary term` and `sum relation sum`
    fn binary(&mut self, operator: Node) -> Expr {
        let left = self.expression(operator.left());
        let right = self.expression(operator.right());
        self.checker.strict_binary(operator, operators::binary(operator.text()), [left, right])
    }

    /// `place = name subscript*`
    fn place(&mut self, node: Node) -> Expr {
        let name = node.get(Rule::name);
        let mut place = self.checker.variable(name);
        if let ExprKind::Variable(id) = place.kind
            && self.checker.symbol(id).kind == SymbolKind::Constant
        {
            place = self.constant_use(id, name.span());
        }
        let dimensions = place.ty.dimensions().count();
        if place.ty != Type::Error && node.all(Rule::subscript).count() > dimensions {
            place = self.checker.reject(too_many_subscripts(name, dimensions), [place]);
        }
        for subscript in node.all(Rule::subscript) {
            place = self.subscript(place, subscript);
        }
        place
    }

    /// `subscript = "[" expression "]"`
    fn subscript(&mut self, array: Expr, subscript: Node) -> Expr {
        let expression = subscript.inner();
        let mut index = self.expression(expression);
        if index.ty != Type::Long {
            index = self.checker.exactly(index, &Type::Int, error_span(expression), "a subscript");
        }
        let ty = if index.ty == Type::Error { Type::Error } else { array.ty.element().clone() };
        Expr::new(ExprKind::Index, ty, subscript.span(), [array, index])
    }
}

/// Where an error about a whole expression goes: at its outermost operator, if it has one.
pub(super) fn error_span(mut node: Node) -> Span {
    while is_wrapper(node) {
        node = node.inner();
    }
    node.anchor()
}

/// Whether a node only holds another, and computes nothing itself.
fn is_wrapper(node: Node) -> bool {
    matches!(node.rule(), Rule::expression | Rule::brackets)
}

fn too_many_subscripts(name: Node, dimensions: usize) -> Diagnostic {
    let reason = if dimensions == 0 {
        "is not an array".to_owned()
    } else {
        format!("has only {}", counted(dimensions, "dimension"))
    };
    Diagnostic::error(name.span(), format!("too many subscripts: {} {reason}", quote(name.text())))
}
