//! Values, operands and statements as they are written.

use std::fmt::Write;

use super::instructions::Role;
use super::statement::{Operand, Statement};
use super::{Purpose, Unit};
use crate::ir::text::literal_bytes;
use crate::runtime::dynamic::{Kind, Value};
use crate::runtime::format::{general, hexadecimal};
use crate::runtime::memory::Texts;

/// How many bytes of a string are shown in a message, a trace or the debugger.
const LONGEST_SHOWN: usize = 60;

/// The constant for a string, such as `string@a\032b`. It is all printable ASCII.
pub fn string_literal(bytes: &[u8]) -> String {
    let mut text = String::from("string@");
    for &byte in bytes {
        if byte.is_ascii_graphic() && byte != b'#' && byte != b'\\' {
            text.push(byte.into());
        } else {
            let _ = write!(text, "\\{byte:03}");
        }
    }
    text
}

/// The constant for a float, such as `float@0x1.8p+1`. NaN has none, and gives `float@nan`.
pub fn float_literal(number: f64) -> String {
    // An exponent that is too large is the only way to write an infinity.
    format!("float@{}", hexadecimal(number).replace("inf", "0x1p+9999"))
}

/// `bytes` are the value's own, if it is a string.
fn literal(value: Value, bytes: &[u8]) -> String {
    match value.kind {
        Kind::Nil => "nil@nil".to_owned(),
        Kind::Bool => format!("bool@{}", value.as_bool()),
        Kind::Int => format!("int@{}", value.as_int()),
        Kind::Float => float_literal(value.as_float()),
        Kind::String => string_literal(bytes),
        Kind::Unset => value.type_name().to_owned(),
    }
}

/// A value as a constant, for people: a long string is cut, and a float has its decimal form too.
pub(super) fn shown(value: Value, texts: &Texts) -> String {
    let bytes = value.text().map_or(&[][..], |text| texts.get(text));
    let mut text = literal(value, &bytes[..bytes.len().min(LONGEST_SHOWN)]);
    if bytes.len() > LONGEST_SHOWN {
        text += &format!("... {} more", bytes.len() - LONGEST_SHOWN);
    }
    if value.kind == Kind::Float {
        text += &format!(" ({:?})", value.as_float());
    }
    text
}

/// A value without its type, for `DPRINT`.
pub(super) fn plain(value: Value, texts: &Texts) -> String {
    const LONGEST: usize = 1 << 16;
    match value.kind {
        Kind::Bool => value.as_bool().to_string(),
        Kind::Int => value.as_int().to_string(),
        Kind::Float => general(value.as_float()),
        Kind::String => {
            let bytes = texts.get(value.cell);
            String::from_utf8_lossy(&bytes[..bytes.len().min(LONGEST)]).into_owned()
        }
        Kind::Nil | Kind::Unset => value.type_name().to_owned(),
    }
}

impl Unit {
    /// The name of the variables that a slot holds.
    pub(super) fn name_of(&self, slot: u32) -> &str {
        match &self.slots[slot as usize] {
            Purpose::Global(name) | Purpose::Local(name) => name,
            Purpose::Scratch | Purpose::Constant(_) => "",
        }
    }

    pub(super) fn operand_text(&self, operand: Operand) -> String {
        let Some(value) = self.constant_in(operand.slot) else {
            return format!("{}@{}", operand.area.name(), self.name_of(operand.slot));
        };
        literal(value, value.text().map_or(&[][..], |text| literal_bytes(&self.literals, text)))
    }

    pub(super) fn label_name(&self, statement: &Statement) -> &str {
        statement.label.map_or("", |label| &self.targets[label.index()].name)
    }

    pub(super) fn statement_text(&self, statement: &Statement) -> String {
        let mut words = vec![statement.opcode.mnemonic().to_owned()];
        if statement.opcode.roles().contains(&Role::Label) {
            words.push(self.label_name(statement).to_owned());
        }
        let [a, b] = statement.sources;
        for operand in [statement.destination, a, b].into_iter().flatten() {
            words.push(self.operand_text(operand));
        }
        if let Some(wanted) = statement.wanted {
            words.push(wanted.name().to_owned());
        }
        words.join(" ")
    }
}
