//! Printing. TAC prints one number or one char at a time, so anything more takes the runtime.

use super::Writer;
use crate::image::listing::quoted;
use crate::ir::{Cell, Style, Type};

/// Up to this many bytes, a `print` for each is shorter than a call.
const LONGEST_SPELLED_OUT: usize = 2;

impl Writer<'_> {
    pub(super) fn print(&mut self, style: Style, ty: Type, value: &str) {
        if style == Style::Byte {
            let byte = self.frame.result();
            emit!(self, "inttoch {byte}, {value}");
            emit!(self, "print {byte}");
        } else if ty == Type::Int {
            emit!(self, "print {value}");
        } else if ty == Type::Float {
            self.call("print_float", &[value.to_owned()]);
        } else {
            let stops_at_zero = u8::from(ty == Type::Array);
            self.call("print_bytes", &[value.to_owned(), stops_at_zero.to_string()]);
        }
    }

    pub(super) fn print_literal(&mut self, text: &[u8]) {
        let line = text.strip_suffix(b"\n").unwrap_or(text);
        if line.len() > LONGEST_SPELLED_OUT && can_be_string(line) {
            let name = self.table_constant("char", quoted(line));
            let pointer = self.frame.scratch(0);
            emit!(self, "mov {pointer}, &{name}");
            self.call("print_string", &[pointer]);
        } else {
            for &byte in line {
                emit!(self, "print {}", Cell::char(byte as i8).to_literal());
            }
        }
        if text.ends_with(b"\n") {
            emit!(self, "println");
        }
    }
}

/// TAC 0.11 reads numeric escapes in its own way, so a string may have only those with names.
fn can_be_string(bytes: &[u8]) -> bool {
    let Ok(text) = std::str::from_utf8(bytes) else { return false };
    text.chars().all(|character| !character.is_control() || matches!(character, '\n' | '\t' | '\r'))
}
