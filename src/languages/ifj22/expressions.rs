//! Expressions. The types of variables and operators are left to [`super::infer`].

use super::{Ifj22, Node, Rule, operators};
use crate::syntax::literal;
use crate::text::diagnostic::Diagnostic;
use crate::tree::{Expr, ExprKind, Kinds, SymbolId, SymbolKind, Type};

/// The type of a variable or an operator until inference adds its kinds.
pub(super) const NOT_YET_INFERRED: Type = Type::Dynamic(Kinds::NONE);

impl Ifj22<'_> {
    /// An expression whose value is used. A comparison has none.
    pub(super) fn value(&mut self, node: Node) -> Expr {
        let value = self.expression(node);
        if value.ty == Type::Bool {
            let message = "using the result of a comparison will stop the program";
            let hint = "a comparison can only be the whole condition of an `if` or a `while`";
            self.checker.report(Diagnostic::warning(value.span, message).hint(hint));
        }
        value
    }

    /// ```text
    /// expression = operand (binary operand)*
    /// operand    = term | group
    /// group      = "(" expression ")"
    /// term       = variable | float | int | string | null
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
                Rule::variable => self.read(node),
                Rule::call => self.call(node),
                _ => self.binary(node),
            };
            expr.covering(node.extent())
        })
    }

    /// `operand binary operand`, as the parser has grouped it by precedence.
    fn binary(&mut self, node: Node) -> Expr {
        let left = self.value(node.left());
        let right = self.value(node.right());
        let kind = operators::binary(node.text());
        let ty = if matches!(kind, ExprKind::Compare(_)) { Type::Bool } else { NOT_YET_INFERRED };
        Expr::new(kind, ty, node.anchor(), [left, right])
    }

    /// A variable as a term. If it may have no value, its type says so, and the read is checked.
    fn read(&mut self, name: Node) -> Expr {
        let variable = self.variable(name);
        let is_sure = self.assigned.is_sure(variable);
        let ty = if is_sure { NOT_YET_INFERRED } else { Type::Dynamic(Kinds::UNSET) };
        // Past this read it is sure either way: if it had no value, the program has ended.
        self.assigned.make_sure(variable);
        Expr::leaf(ExprKind::Variable(variable), ty, name.span())
    }

    /// `variable = "$" word`
    ///
    /// A variable belongs to its whole function, from wherever it is first mentioned.
    pub(super) fn variable(&mut self, name: Node) -> SymbolId {
        if let Some(variable) = self.checker.scopes.lookup(name.text()) {
            self.checker.scopes.note_use(variable, name.span());
            return variable;
        }
        let variable = self.checker.declare(name, SymbolKind::Variable, NOT_YET_INFERRED);
        self.assigned.note_first_mention(variable);
        variable
    }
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
