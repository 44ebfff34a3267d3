//! Files as people save them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Drops a UTF-8 byte-order mark, and turns UTF-16 into UTF-8. Other bytes stay as they are.
pub(crate) fn without_unicode_marks(mut bytes: Vec<u8>) -> Vec<u8> {
    match Encoding::for_bom(&bytes).or_else(|| unmarked_utf16(&bytes).map(|encoding| (encoding, 0)))
    {
        Some((encoding, mark)) if encoding == UTF_8 => drop(bytes.drain(..mark)),
        Some((encoding, mark)) => {
            bytes = encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned().into()
        }
        None => {}
    }
    bytes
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

pub(super) fn utf8_or_windows_1252(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| {
        WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
    })
}

/// What the file is, if it is plainly not a program's text.
pub(super) fn binary_kind(bytes: &[u8]) -> Option<&'static str> {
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
