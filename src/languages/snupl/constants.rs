//! SnuPL/2's constants, and the expressions that are computed at compile time.
//!
//! A scalar constant is replaced by its value wherever it is used. Each constant also has a place
//! in memory, as a variable has: a string's array lives there, and a debugger looks there.

use tacvm_vm::Span;

use super::types::fits;
use super::{Node, Rule, Snupl};
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Arithmetic, Expr, ExprKind, Stmt, StmtKind, Symbol, SymbolId, SymbolKind, Type};

/// Why an expression has no value at compile time.
enum Obstacle {
    NotConstant,
    DivisionByZero(Span),
}

impl Snupl<'_> {
    /// `constant = group "=" expression`
    pub(super) fn constant(&mut self, node: Node, is_whole: bool) -> Vec<Stmt> {
        let group = node.get(Rule::group);
        let mut value = Expr::error(node.span(), []);
        if is_whole {
            let ty = self.written_type(group.get(Rule::type_name), SymbolKind::Constant);
            value = self.constant_value(node.get(Rule::expression), &ty);
        }
        let ty = value.ty.clone();
        let scalar = compute(&value).ok();

        let mut declarations = Vec::new();
        for name in group.all(Rule::name) {
            let constant = self.declare(name, SymbolKind::Constant, ty.clone());
            self.checker.scopes.symbols[constant].value = scalar;
            let declaration = StmtKind::Declare { variable: constant, value: Some(value) };
            declarations.push(Stmt::written(declaration, name.span(), node.extent()));
            // The names of one string share its array.
            value = self.constant_use(constant, name.span());
        }
        declarations
    }

    /// The literal that a constant of type `ty` stands for.
    fn constant_value(&mut self, node: Node, ty: &Type) -> Expr {
        let value = self.expression(node);
        let span = node.span();
        if value.ty == Type::Error || *ty == Type::Error {
            return Expr::error(span, [value]);
        }
        let value = super::types::widened(value, ty);
        if !fits(&value.ty, ty) {
            let error = self.checker.mismatch(span, "the constant's value", ty, &value.ty);
            return self.checker.reject(error, [value]);
        }
        if matches!(value.kind, ExprKind::Text(_)) {
            return value;
        }
        if ty.is_array() {
            let message = "the value of an array constant must be a string in quotes";
            return self.checker.reject(Diagnostic::error(span, message), [value]);
        }
        match self.computed(&value, span, "a constant's value") {
            Some(scalar) => literal(scalar, ty, span),
            None => Expr::error(span, [value]),
        }
    }

    /// What the name of a constant at `span` stands for.
    pub(super) fn constant_use(&self, constant: SymbolId, span: Span) -> Expr {
        let Symbol { ty, value, .. } = self.checker.symbol(constant);
        match *value {
            Some(scalar) => literal(scalar, ty, span),
            None => Expr::leaf(ExprKind::Variable(constant), ty.clone(), span),
        }
    }

    /// The value of a constant expression. `purpose` says what needs it.
    pub(super) fn computed(&mut self, value: &Expr, span: Span, purpose: &str) -> Option<i64> {
        let error = match compute(value) {
            Ok(scalar) => return Some(scalar),
            Err(Obstacle::DivisionByZero(operator)) => {
                Diagnostic::error(operator, format!("division by zero in {purpose}"))
            }
            Err(Obstacle::NotConstant) => {
                Diagnostic::error(span, format!("{purpose} must be known at compile time")).hint(
                    "use literals, earlier constants and operators; no variable, call or subscript",
                )
            }
        };
        self.checker.report(error);
        None
    }

    /// If the name is a constant's, reports that it cannot be `used` so, and returns true.
    pub(super) fn refuse_constant(&mut self, name: Node, used: &str) -> bool {
        let Some(id) = self.checker.scopes.lookup(name.text()) else { return false };
        if self.checker.symbol(id).kind != SymbolKind::Constant {
            return false;
        }
        let message = format!("{} is a constant, so it cannot be {used}", quote(name.text()));
        let error = self.checker.with_declaration(Diagnostic::error(name.span(), message), id);
        self.checker.report(error);
        true
    }
}

fn literal(value: i64, ty: &Type, span: Span) -> Expr {
    let kind = if *ty == Type::Long { ExprKind::Long(value) } else { ExprKind::Int(value as i32) };
    Expr::leaf(kind, ty.clone(), span)
}

/// Computes as a run would, but always takes both sides of `&&` and `||`.
fn compute(expr: &Expr) -> Result<i64, Obstacle> {
    let mut operands = Vec::new();
    for operand in &expr.operands {
        operands.push(crate::stack::deep(|| compute(operand))?);
    }
    let value = match (&expr.kind, &operands[..]) {
        (ExprKind::Int(value), []) => i64::from(*value),
        (ExprKind::Long(value), []) => *value,
        (ExprKind::Convert, &[a]) => a,
        (ExprKind::Negate, &[a]) => a.wrapping_neg(),
        (ExprKind::Not, &[a]) => i64::from(a == 0),
        (ExprKind::And, &[a, b]) => a & b,
        (ExprKind::Or, &[a, b]) => a | b,
        (ExprKind::Compare(relation), &[a, b]) => i64::from(relation.holds(a, b)),
        (ExprKind::Arithmetic(Arithmetic::Add), &[a, b]) => a.wrapping_add(b),
        (ExprKind::Arithmetic(Arithmetic::Sub), &[a, b]) => a.wrapping_sub(b),
        (ExprKind::Arithmetic(Arithmetic::Mul), &[a, b]) => a.wrapping_mul(b),
        (ExprKind::Arithmetic(Arithmetic::Div), &[_, 0]) => {
            return Err(Obstacle::DivisionByZero(expr.span));
        }
        (ExprKind::Arithmetic(Arithmetic::Div), &[a, b]) => a.wrapping_div(b),
        _ => return Err(Obstacle::NotConstant),
    };
    // An `integer` wraps at 32 bits.
    Ok(if expr.ty == Type::Long { value } else { i64::from(value as i32) })
}
