//! How a listing shows slots, globals and constants.

use crate::image::names::variable_at;
use crate::image::{Image, Routine};
use crate::ir::{Cell, Operand, Type};
use crate::runtime::memory::literal_bytes;

pub(super) fn operand(image: &Image, routine: &Routine, operand: Operand, ty: Type) -> String {
    match operand {
        Operand::Reg(reg) => slot_name(routine, reg.index()),
        Operand::Global(global) => match variable_at(image.table(), global.0) {
            Some(variable) => format!("@{}", variable.name),
            None => format!("@{}", image.global_names[global.index()]),
        },
        Operand::Const(cell) if image.is_loaded() => cell.to_literal(),
        Operand::Const(cell) => constant(image, ty, cell),
    }
}

pub(super) fn slot_name(routine: &Routine, slot: usize) -> String {
    let Some(own) = routine.slots.get(slot) else {
        return format!("param {}", slot - routine.window() as usize);
    };
    match &own.name {
        Some(name) => name.to_string(),
        None => format!("${slot}"),
    }
}

/// A number, or a reference that is a constant.
pub(crate) fn constant(image: &Image, ty: Type, cell: Cell) -> String {
    literal(&image.literals, ty, cell)
}

/// A constant, given the long texts of its program.
pub(super) fn literal(literals: &[Box<[u8]>], ty: Type, cell: Cell) -> String {
    match ty {
        Type::Int => cell.as_int().to_string(),
        Type::Long => cell.as_long().to_string(),
        Type::Float => format!("{:?}", cell.as_float()),
        Type::Double => format!("{:?}", cell.as_double()),
        Type::Text => quoted(literal_bytes(literals, cell)),
        Type::List | Type::Box | Type::Array => "nil".to_owned(),
    }
}

/// Bytes as a string literal on one line.
pub fn quoted(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if matches!(character, '"' | '\\' | '\n' | '\t' | '\r') {
                text.extend(character.escape_default());
            } else if character.is_control() {
                push_escaped_bytes(&mut text, character.to_string().as_bytes());
            } else {
                text.push(character);
            }
        }
        push_escaped_bytes(&mut text, chunk.invalid());
    }
    text.push('"');
    text
}

fn push_escaped_bytes(text: &mut String, bytes: &[u8]) {
    for byte in bytes {
        text.push_str(&format!("\\x{byte:02x}"));
    }
}
