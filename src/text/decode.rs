//! Files as people save them.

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
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = || bytes.chunks_exact(2).take(512);
    let is_mostly = |ascii: usize| {
        let is_ascii = |unit: &&[u8]| unit[1 - ascii] == 0 && (1..128).contains(&unit[ascii]);
        units().filter(is_ascii).count() * 4 > units().count() * 3
    };
    [(0, UTF_16LE), (1, UTF_16BE)]
        .into_iter()
        .find_map(|(ascii, encoding)| is_mostly(ascii).then_some(encoding))
}

pub(super) fn windows_1252(bytes: &[u8]) -> String {
    WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()
}

/// The bytes as text of the same length, with a `?` for each one that is not UTF-8.
pub(super) fn masked(bytes: &[u8]) -> String {
    let pieces =
        bytes.utf8_chunks().flat_map(|chunk| [chunk.valid(), &"????"[..chunk.invalid().len()]]);
    pieces.collect()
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
    let known = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature));
    // A stray control byte may be in a comment or a string. Random bytes hold one in ten.
    let opening = &bytes[..bytes.len().min(4096)];
    let controls = opening.iter().filter(|byte| matches!(byte, 0..=8 | 14..=31)).count();
    known
        .map(|&(_, kind)| kind)
        .or((controls >= 4 && controls * 16 > opening.len()).then_some("a binary file"))
}
