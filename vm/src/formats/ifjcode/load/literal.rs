//! Constants, and the messages for tokens that are malformed.

use super::syntax::{Rule, Token};
use super::{Loader, Problem, ProblemKind};
use crate::formats::ifjcode::instructions::{Form, Role};
use crate::formats::ifjcode::{Value, float_literal};
use crate::formats::loading::quote;
use crate::ir::Span;
use crate::runtime::numerals;

const FLOAT_FORM: &str =
    "a float is written as C's `%a` does, with a signed exponent: `float@0x1.8p+1`";

impl<'a> Loader<'a> {
    pub(super) fn constant(&mut self, token: &Token) -> Result<Value, Problem> {
        let dialect = self.unit.dialect;
        let written = token.after_at_sign();
        match token.rule {
            Rule::int => Ok(Value::int(dialect.wrap(decimal_int(written)))),
            Rule::bool => Ok(Value::bool(written.eq_ignore_ascii_case("true"))),
            Rule::nil if dialect.has_nil() => Ok(Value::NIL),
            Rule::nil => {
                Err(Problem::syntax(token.span, format!("IFJcode{} has no nil", dialect.year())))
            }
            Rule::string => {
                let bytes = self.unescaped(token)?;
                Ok(Value::string(self.unit.literal(&bytes)))
            }
            _ => {
                let number = numerals::real(written).unwrap_or_default();
                if token.rule == Rule::decimal_float && !dialect.has_decimal_float_literals() {
                    let problem = Problem::syntax(token.span, "a float must be in hexadecimal");
                    return Err(problem.hint(format!("write `{}`", float_literal(number))));
                }
                Ok(Value::float(number))
            }
        }
    }

    /// The token as it is in the file. Its text has a `?` for each byte that is not UTF-8.
    fn bytes_at(&self, span: Span) -> &'a [u8] {
        &self.input.bytes
            [span.start as usize - self.input.base..span.end as usize - self.input.base]
    }

    /// The bytes of a string, in which `\ddd` is the byte of that decimal number.
    fn unescaped(&self, token: &Token) -> Result<Vec<u8>, Problem> {
        const DIGITS: usize = 3;
        let mut rest = &self.bytes_at(token.span)["string@".len()..];
        let mut bytes = Vec::with_capacity(rest.len());
        while let Some((&byte, after)) = rest.split_first() {
            if byte != b'\\' {
                bytes.push(byte);
                rest = after;
                continue;
            }
            let count = after.iter().take(DIGITS).take_while(|byte| byte.is_ascii_digit()).count();
            if count < DIGITS && count == after.len() && self.unit.dialect.drops_short_escapes() {
                break;
            }
            let number = str::from_utf8(&after[..count]).unwrap_or_default().parse();
            match number {
                Ok(byte) if count == DIGITS => bytes.push(byte),
                _ => {
                    let start = token.span.end as usize - rest.len();
                    return Err(bad_escape(Span::new(start, start + 1 + count)));
                }
            }
            rest = &after[DIGITS..];
        }
        Ok(bytes)
    }

    /// Fails if an operand is no token. Tokens need no blank between them, so `int@0x1F` is an
    /// int and a name. That is one mistake, and not an operand too many.
    pub(super) fn check_tokens(&self, operands: &[Token], form: Form) -> Result<(), Problem> {
        for (position, token) in operands.iter().enumerate() {
            self.check_characters(token)?;
            let role = form.opcode.roles().get(position);
            let is_loose_end = token.rule == Rule::malformed
                || (token.rule == Rule::name && role != Some(&Role::Type));
            if position > 0 && is_loose_end && operands[position - 1].span.end == token.span.start {
                let previous = &operands[position - 1];
                return Err(self.malformed(previous.span.to(token.span), role));
            }
            if token.rule == Rule::malformed {
                return Err(self.malformed(token.span, role));
            }
        }
        Ok(())
    }

    /// Only a string can hold a byte that is not ASCII, and nothing holds a control character.
    pub(super) fn check_characters(&self, token: &Token) -> Result<(), Problem> {
        if token.rule == Rule::string {
            return Ok(());
        }
        let bytes = self.bytes_at(token.span);
        let Some(offset) = bytes.iter().position(|byte| !byte.is_ascii_graphic()) else {
            return Ok(());
        };
        let start = token.span.start as usize + offset;
        let length = token.text[offset..].chars().next().map_or(1, char::len_utf8);
        Err(Problem::new(ProblemKind::Stray, Span::new(start, start + length), "stray character"))
    }

    fn malformed(&self, span: Span, role: Option<&Role>) -> Problem {
        let text = String::from_utf8_lossy(self.bytes_at(span));
        let problem = Problem::syntax(span, format!("{} is malformed", quote(&text)));
        problem.hint(hint_for_malformed(&text, role))
    }
}

fn hint_for_malformed(text: &str, role: Option<&Role>) -> &'static str {
    const NAME: &str = "a name has letters, digits and `_ - $ & % * ! ?`, and no digit first";
    if text.contains(',') {
        return "operands are separated by blanks, with no comma";
    }
    if text.starts_with("//") || text.starts_with(';') {
        return "a comment starts with `#`";
    }
    if role == Some(&Role::Label) {
        return NAME;
    }
    let prefix = text.split('@').next().unwrap_or_default();
    match prefix.to_ascii_lowercase().as_str() {
        "int" => "an int is in decimal: `int@-12`",
        "float" => FLOAT_FORM,
        "bool" => "the bools are `bool@true` and `bool@false`",
        "nil" | "null" => "nil is written `nil@nil`",
        "gf" | "lf" | "tf" => NAME,
        _ if text.starts_with('"') => "a string has no quotes: `string@a\\032b`",
        _ => "a variable starts with `GF@`, `LF@` or `TF@`, and a constant with its type: `int@1`",
    }
}

fn bad_escape(span: Span) -> Problem {
    Problem::syntax(span, "a `\\` must be followed by three decimal digits, from 000 to 255")
        .hint("a line end is `\\010`, a space `\\032`, and a backslash `\\092`")
}

/// No digits at all mean 0, and too many give the nearest int.
fn decimal_int(written: &str) -> i64 {
    use std::num::IntErrorKind::{NegOverflow, PosOverflow};
    match written.parse::<i64>() {
        Ok(number) => number,
        Err(error) if *error.kind() == PosOverflow => i64::MAX,
        Err(error) if *error.kind() == NegOverflow => i64::MIN,
        Err(_) => 0,
    }
}
