//! Expressions. The types of variables and operators are left to [`super::infer`].

use tacvm_vm::Span;

use super::{Ifj22, Node, Rule};
use crate::syntax::literal;
use crate::text::diagnostic::Diagnostic;
use crate::tree::{Expr, ExprKind, Kinds, Type};

/// The type of a variable or an operator until inference adds its kinds.
pub(super) const NOT_YET_INFERRED: Type = Type::Dynamic(Kinds::NONE);

impl Ifj22<'_> {
    /// An expression whose value is used. Without BOOLTHEN, a comparison has none.
    pub(super) fn value(&mut self, node: Node) -> Expr {
        let value = self.expression(node);
        if value.ty == Type::Bool {
            let message = "using the result of a comparison will stop the program";
            let hint = "a comparison can only be the whole condition of an `if` or a `while`; or run with `--ext boolthen`";
            self.checker.report(Diagnostic::warning(value.span, message).hint(hint));
        }
        value
    }

    /// ```text
    /// expression = prefix* operand (binary prefix* operand)*
    /// prefix     = sign | not | assigning
    /// operand    = term | group | call | step_before | step_after
    /// group      = "(" expression ")"
    /// term       = variable | float | int | string | null | truth
    /// ```
    pub(super) fn expression(&mut self, node: Node) -> Expr {
        if node.is_broken() {
            return Expr::error(node.span(), []);
        }
        crate::stack::deep(|| {
            let expr = match node.rule() {
                // Brackets are no part of the extent of what is in them.
                Rule::expression | Rule::group => return self.expression(node.inner()),
                Rule::int | Rule::float | Rule::string | Rule::null => constant(node),
                Rule::truth => truth(node.text() == "true", node.span()),
                Rule::not => self.not(node),
                Rule::sign => self.sign(node),
                Rule::assigning => self.assigning(node),
                Rule::step_before | Rule::step_after => self.step(node),
                Rule::variable => self.read(node),
                Rule::call => self.call(node),
                _ => self.binary(node),
            };
            expr.covering(node.extent())
        })
    }
}

pub(super) fn truth(value: bool, span: Span) -> Expr {
    Expr::leaf(ExprKind::Int(value.into()), Type::Dynamic(Kinds::BOOL), span)
}

/// `float | int | string | null`. The parser has already refused a number that is too large.
fn constant(node: Node) -> Expr {
    let text = node.text();
    let leaf = |kind, kinds| Expr::leaf(kind, Type::Dynamic(kinds), node.span());
    match node.rule() {
        Rule::int => leaf(ExprKind::Long(text.parse().unwrap_or_default()), Kinds::LONG),
        Rule::float => leaf(ExprKind::Double(text.parse().unwrap_or_default()), Kinds::DOUBLE),
        Rule::string => leaf(ExprKind::Text(literal::unescape(text, escape)), Kinds::TEXT),
        _ => leaf(ExprKind::Nil, Kinds::NULL),
    }
}

/// The byte that the text after a backslash stands for, and how much of the text that takes. An
/// escape that is not known gives `None`, and stays as it is written.
fn escape(text: &[u8]) -> Option<(u8, usize)> {
    match text {
        [letter @ (b'n' | b't' | b'"' | b'\\' | b'$'), ..] => Some((literal::c_escape(*letter), 1)),
        [b'x', digits @ ..] => Some((numbered_byte(digits, 16, 2)?, "xHH".len())),
        digits => Some((numbered_byte(digits, 8, 3)?, "OOO".len())),
    }
}

/// The byte that exactly `count` digits stand for. No escape stands for zero.
fn numbered_byte(text: &[u8], radix: u32, count: usize) -> Option<u8> {
    let digits = literal::digits(text, radix, count);
    if digits.count != count || digits.value == 0 {
        return None;
    }
    u8::try_from(digits.value).ok()
}
