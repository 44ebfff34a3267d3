//! A tagged value as a literal, for warnings, listings and the debugger.

use crate::ir::{Cell, Tag};

impl Cell {
    /// This tagged value as TAC text would spell it.
    pub fn to_literal(self) -> String {
        match self.tag() {
            Tag::Int => self.as_int().to_string(),
            Tag::Addr => format!("{:#08x}", self.low()),
            Tag::Float => format!("{:?}", self.as_float()),
            Tag::Char => char_literal(self.low() as u8),
        }
    }
}

fn char_literal(byte: u8) -> String {
    match byte {
        0 => r"'\0'".to_owned(),
        b'"' => "'\"'".to_owned(),
        _ => format!("'{}'", byte.escape_ascii()),
    }
}
