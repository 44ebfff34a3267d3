//! What each operator of IFJ22 means. How tightly it binds is in [`super::grammar`].

use super::expressions::NOT_YET_INFERRED;
use super::extensions::Extension;
use super::{Ifj22, Node, Rule};
use crate::tree::{Arithmetic, Expr, ExprKind, Kinds, Operator, Relation, Type};

const BOOL: Type = Type::Dynamic(Kinds::BOOL);

impl Ifj22<'_> {
    /// `operand binary operand`, as the parser has grouped it by precedence.
    pub(super) fn binary(&mut self, node: Node) -> Expr {
        let kind = binary_kind(node.text());
        let left = match lone_variable(node.left()) {
            Some(name) if matches!(kind, ExprKind::Coalesce) => self.probe(name),
            _ => self.value(node.left()),
        };
        let right = if matches!(kind, ExprKind::And | ExprKind::Or | ExprKind::Coalesce) {
            self.conditionally(|ifj22| ifj22.value(node.right()))
        } else {
            self.value(node.right())
        };
        let ty = match kind {
            ExprKind::Compare(_) if !self.has(Extension::Boolthen) => Type::Bool,
            ExprKind::Compare(_) | ExprKind::And | ExprKind::Or => BOOL,
            _ => NOT_YET_INFERRED,
        };
        Expr::new(kind, ty, node.anchor(), [left, right])
    }

    /// `"!" operand`
    pub(super) fn not(&mut self, node: Node) -> Expr {
        Expr::new(ExprKind::Not, BOOL, node.anchor(), [self.value(node.operand())])
    }

    /// `("+" | "-") operand`, which is a multiplication by 1 or -1, errors included.
    pub(super) fn sign(&mut self, node: Node) -> Expr {
        let factor: i64 = if node.text() == "-" { -1 } else { 1 };
        let operand = self.value(node.operand());
        let folded = match operand.kind {
            ExprKind::Long(number) => ExprKind::Long(number.wrapping_mul(factor)),
            ExprKind::Double(number) => ExprKind::Double(number * factor as f64),
            _ => {
                let times = ExprKind::Arithmetic(Arithmetic::Mul);
                let operands = [operand, int_at(factor, node)];
                return Expr::new(times, NOT_YET_INFERRED, node.anchor(), operands);
            }
        };
        Expr::leaf(folded, operand.ty.clone(), node.extent())
    }

    /// `assigning = target assigner`, with the value as its operand.
    pub(super) fn assigning(&mut self, node: Node) -> Expr {
        let name = node.get(Rule::target);
        let assigner = node.get(Rule::assigner);
        let value = self.value(node.operand());
        let operator = match assigner.text() {
            "+=" => Operator::Arithmetic(Arithmetic::Add),
            "-=" => Operator::Arithmetic(Arithmetic::Sub),
            "*=" => Operator::Arithmetic(Arithmetic::Mul),
            "/=" => Operator::Arithmetic(Arithmetic::Div),
            ".=" => Operator::Concat,
            _ => return self.assign(name, assigner.span(), value),
        };
        let kind = ExprKind::Update { operator, yields_old: false };
        Expr::new(kind, NOT_YET_INFERRED, assigner.span(), [self.read(name), value])
    }

    /// ```text
    /// step_before = ("++" | "--") variable
    /// step_after  = variable ("++" | "--")
    /// ```
    pub(super) fn step(&mut self, node: Node) -> Expr {
        let step = node.get(Rule::step);
        let op = if step.text() == "++" { Arithmetic::Add } else { Arithmetic::Sub };
        let yields_old = node.rule() == Rule::step_after;
        let kind = ExprKind::Update { operator: Operator::Arithmetic(op), yields_old };
        let target = self.read(node.get(Rule::variable));
        Expr::new(kind, NOT_YET_INFERRED, step.span(), [target, int_at(1, step)])
    }
}

fn binary_kind(symbol: &str) -> ExprKind {
    match symbol {
        "+" => ExprKind::Arithmetic(Arithmetic::Add),
        "-" => ExprKind::Arithmetic(Arithmetic::Sub),
        "*" => ExprKind::Arithmetic(Arithmetic::Mul),
        "/" => ExprKind::Arithmetic(Arithmetic::Div),
        "." => ExprKind::Concat,
        "===" => ExprKind::Compare(Relation::Eq),
        "!==" => ExprKind::Compare(Relation::Ne),
        "<" => ExprKind::Compare(Relation::Lt),
        "<=" => ExprKind::Compare(Relation::Le),
        ">" => ExprKind::Compare(Relation::Gt),
        ">=" => ExprKind::Compare(Relation::Ge),
        "&&" => ExprKind::And,
        "||" => ExprKind::Or,
        "??" => ExprKind::Coalesce,
        _ => ExprKind::Error,
    }
}

/// The variable that an operand is, in brackets or not.
fn lone_variable(mut operand: Node) -> Option<Node> {
    while matches!(operand.rule(), Rule::group | Rule::expression) {
        operand = operand.inner();
    }
    if operand.rule() == Rule::variable { Some(operand) } else { None }
}

/// A number that an operator implies.
fn int_at(number: i64, operator: Node) -> Expr {
    Expr::leaf(ExprKind::Long(number), Type::Dynamic(Kinds::LONG), operator.anchor())
}
