//! Numbers, truth values, characters and strings.

use tacvm_vm::Span;

use super::{Node, Rule, Snupl};
use crate::syntax::literal;
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Expr, ExprKind, Type};

impl Snupl<'_> {
    /// `number = digit+ "L"?`
    pub(super) fn number(&mut self, number: Node) -> Expr {
        if number.text().ends_with('L') {
            return self.long_constant("", number);
        }
        if let Some(error) = self.missing_suffix("", number) {
            return self.checker.reject(error, []);
        }
        self.checker.int_constant(number)
    }

    /// `signed = ("+" | "-") number`
    pub(super) fn signed(&mut self, node: Node) -> Expr {
        let number = node.get(Rule::number);
        if node.get(Rule::sign_of_number).text() == "+" {
            return self.number(number);
        }
        if number.text().ends_with('L') {
            return self.long_constant("-", number);
        }
        if let Some(error) = self.missing_suffix("-", number) {
            return self.checker.reject(error, []);
        }
        self.checker.negative_int_constant(number)
    }

    /// The error for a number without `L` that only a `longint` can hold.
    fn missing_suffix(&self, sign: &str, number: Node) -> Option<Diagnostic> {
        if !self.is_snupl2() {
            return None;
        }
        let value: i64 = format!("{sign}{}", number.text()).parse().ok()?;
        if i32::try_from(value).is_ok() {
            return None;
        }
        let message = format!("the number {} is too large for `integer`", quote(number.text()));
        let hint = format!("for a `longint`, write `{value}L`");
        Some(Diagnostic::error(number.span(), message).hint(hint))
    }

    fn long_constant(&mut self, sign: &str, number: Node) -> Expr {
        let digits = number.text().trim_end_matches('L');
        if let Ok(value) = format!("{sign}{digits}").parse() {
            return Expr::leaf(ExprKind::Long(value), Type::Long, number.span());
        }
        let message = format!("the number {} is too large for `longint`", quote(number.text()));
        let hint = format!("the largest is {}L", i64::MAX);
        self.checker.reject(Diagnostic::error(number.span(), message).hint(hint), [])
    }
}

pub(super) fn boolean(node: Node) -> Expr {
    let is_true = node.text() == "true";
    Expr::leaf(ExprKind::Int(is_true.into()), Type::Bool, node.span())
}

/// The grammar lets through only constants of exactly one byte.
pub(super) fn character(node: Node) -> Expr {
    let byte = literal::unescape(node.text(), escape)[0];
    Expr::leaf(ExprKind::Int(byte.into()), Type::Char, node.span())
}

/// A string is an array of chars, whose size counts the zero that ends it.
pub(super) fn string(node: Node) -> Expr {
    let bytes = literal::before_zero(literal::unescape(node.text(), escape));
    let size = bytes.len() as u32 + 1;
    Expr::leaf(ExprKind::Text(bytes), Type::array_of(Type::Char, Some(size)), node.span())
}

/// The byte for the text after a backslash, and how much of the text it takes.
fn escape(text: &[u8]) -> Option<(u8, usize)> {
    let (&letter, rest) = text.split_first()?;
    if b"nt0\"'\\".contains(&letter) {
        return Some((literal::c_escape(letter), 1));
    }
    let digits = literal::digits(rest, 16, 2);
    if letter == b'x' && digits.count == 2 { Some((digits.value as u8, 3)) } else { None }
}

/// The error for a character or a string that SnuPL/2 does not allow.
pub(super) fn malformed_in_snupl2(text: &str, span: Span) -> Diagnostic {
    let error = |message: &str, hint: &str| Diagnostic::error(span, message).hint(hint.to_owned());
    let is_string = text.starts_with('"');
    let bytes = text.as_bytes();
    let mut position = 1;
    while let Some(&byte) = bytes.get(position) {
        position += 1;
        if byte == bytes[0] {
            let hint = r"text goes in double quotes; a quote is '\'', and any byte is like '\xe9'";
            return error("a character constant holds exactly one byte", hint);
        }
        if byte.is_ascii_control() {
            let message = "a literal cannot hold a line break, a tab or another control character";
            return error(message, r"write `\n`, `\t`, or `\x` and two hex digits");
        }
        if byte != b'\\' {
            continue;
        }
        let Some((escaped, length)) = escape(&bytes[position..]) else {
            let hint = r#"the escapes are \n \t \0 \" \' \\, and \x with two hex digits"#;
            return error("this literal has an unknown escape", hint);
        };
        if escaped == 0 && is_string {
            return error("a string cannot hold a zero byte", "a zero ends every string already");
        }
        position += length;
    }
    if is_string {
        return error("this string is not closed", "end it with `\"`");
    }
    error("this character constant is not closed", "end it with `'`")
}
