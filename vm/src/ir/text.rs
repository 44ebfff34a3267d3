//! Constant texts.
//!
//! The cell of a text holds a handle, not the bytes. Handle 0 is the empty text, the next 256 are
//! the texts of one byte, and then come the literals of the program. None of these is counted.

use super::Cell;

pub(crate) const FIRST_LITERAL: usize = 257;

static EVERY_BYTE: [u8; 256] = {
    let mut bytes = [0; 256];
    let mut index = 0;
    while index < bytes.len() {
        bytes[index] = index as u8;
        index += 1;
    }
    bytes
};

/// The handle of a text of at most one byte.
#[inline]
pub(crate) fn short_text(bytes: &[u8]) -> Option<Cell> {
    match *bytes {
        [] => Some(Cell::ZERO),
        [byte] => Some(Cell::int(1 + i32::from(byte))),
        _ => None,
    }
}

/// The handle of the literal at `index`.
pub(crate) fn literal_text(index: usize) -> Cell {
    Cell::int((FIRST_LITERAL + index) as i32)
}

/// The bytes of a constant text.
#[inline]
pub(crate) fn literal_bytes(literals: &[Box<[u8]>], text: Cell) -> &[u8] {
    match text.low() as usize {
        0 => &[],
        handle @ 1..FIRST_LITERAL => &EVERY_BYTE[handle - 1..handle],
        handle => literals.get(handle - FIRST_LITERAL).map_or(&[], |bytes| bytes),
    }
}
