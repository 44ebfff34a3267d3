//! Turns the bytes of a file into text, however an editor saved it: in UTF-8, UTF-16 or
//! Windows-1252, with or without a byte-order mark.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// What becomes of a file that is not valid UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InvalidBytes {
    /// It is read as Windows-1252.
    Windows1252,
    /// Its bytes stay as they are, for a language whose literals are bytes.
    Kept,
}

/// A file that has no byte-order mark, and is not in UTF-16.
pub(crate) struct Unmarked {
    pub bytes: Vec<u8>,
    /// Whether it was saved with a mark, or in UTF-16.
    pub had_mark: bool,
}

/// Drops a UTF-8 byte-order mark, and turns UTF-16 into UTF-8. Other bytes stay as they are.
pub(crate) fn without_unicode_marks(mut bytes: Vec<u8>) -> Unmarked {
    if let Some((encoding, mark_length)) = Encoding::for_bom(&bytes) {
        if encoding == UTF_8 {
            return Unmarked { bytes: bytes.split_off(mark_length), had_mark: true };
        }
        return from_utf16(&bytes[mark_length..], encoding);
    }
    match unmarked_utf16(&bytes) {
        Some(encoding) => from_utf16(&bytes, encoding),
        None => Unmarked { bytes, had_mark: false },
    }
}

fn from_utf16(bytes: &[u8], encoding: &'static Encoding) -> Unmarked {
    let (text, _) = encoding.decode_without_bom_handling(bytes);
    Unmarked { bytes: text.into_owned().into(), had_mark: true }
}

/// Programs are nearly all ASCII, so in UTF-16 nearly every other byte is zero.
pub(super) fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    if is_mostly_ascii(bytes, u16::from_le_bytes) {
        Some(UTF_16LE)
    } else if is_mostly_ascii(bytes, u16::from_be_bytes) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// Whether more than three in four of the first 16-bit units are ASCII, in one byte order.
fn is_mostly_ascii(bytes: &[u8], read_unit: fn([u8; 2]) -> u16) -> bool {
    const SAMPLED_UNITS: usize = 512;
    let mut units = 0;
    let mut ascii_units = 0;
    for pair in bytes.chunks_exact(2).take(SAMPLED_UNITS) {
        units += 1;
        if (1..128).contains(&read_unit([pair[0], pair[1]])) {
            ascii_units += 1;
        }
    }
    ascii_units * 4 > units * 3
}

pub(super) fn windows_1252(bytes: &[u8]) -> String {
    let (text, _) = WINDOWS_1252.decode_without_bom_handling(bytes);
    text.into_owned()
}

/// The bytes as text of the same length, with a `?` for each one that is not UTF-8.
pub(super) fn masked(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for _ in chunk.invalid() {
            text.push('?');
        }
    }
    text
}

/// What the file is, if it is plainly not a program's text.
pub(crate) fn binary_kind(bytes: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 6] = [
        (b"\x7fELF", "a compiled binary file"),
        (b"%PDF-", "a PDF document, a binary file"),
        (b"PK\x03\x04", "a ZIP archive or an office document, a binary file"),
        (b"\x89PNG", "a PNG image, a binary file"),
        (b"\x1f\x8b", "a compressed binary file"),
        (b"{\\rtf", "a rich-text (RTF) document"),
    ];
    for (signature, kind) in SIGNATURES {
        if bytes.starts_with(signature) {
            return Some(kind);
        }
    }
    if has_many_control_bytes(bytes) { Some("a binary file") } else { None }
}

/// A stray control byte may be in a comment or a string. Random bytes hold one in ten.
fn has_many_control_bytes(bytes: &[u8]) -> bool {
    const SAMPLED_BYTES: usize = 4096;
    const FEWEST: usize = 4;
    const ONE_IN: usize = 16;
    let sample = &bytes[..bytes.len().min(SAMPLED_BYTES)];
    // Bytes 9 to 13 are tabs and line ends.
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=8 | 14..=31)).count();
    controls >= FEWEST && controls * ONE_IN > sample.len()
}
