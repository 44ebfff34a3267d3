//! Tells how a file was saved, so that an editor can save it the same way again.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::decode::{unmarked_utf16, without_unicode_marks};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// An encoding that [`decode_text`](super::decode_text) reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    Utf8,
    /// UTF-8 after a byte-order mark.
    MarkedUtf8,
    Utf16Le,
    Utf16Be,
    /// It has a character for each byte, so it keeps any file as it is.
    Windows1252,
}

impl Encoding {
    pub const ALL: &'static [Self] =
        &[Self::Utf8, Self::MarkedUtf8, Self::Utf16Le, Self::Utf16Be, Self::Windows1252];

    /// The encoding that a file is read in.
    pub fn of(bytes: &[u8]) -> Self {
        let unicode = match encoding_rs::Encoding::for_bom(bytes) {
            Some((marked, _)) => Some(marked),
            None => unmarked_utf16(bytes),
        };
        if unicode == Some(UTF_16LE) {
            return Self::Utf16Le;
        }
        if unicode == Some(UTF_16BE) {
            return Self::Utf16Be;
        }
        let file = without_unicode_marks(bytes.to_vec());
        if str::from_utf8(&file.bytes).is_err() {
            Self::Windows1252
        } else if file.had_mark {
            Self::MarkedUtf8
        } else {
            Self::Utf8
        }
    }

    /// Its name, as editors show it.
    pub fn title(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::MarkedUtf8 => "UTF-8 with BOM",
            Self::Utf16Le => "UTF-16 LE",
            Self::Utf16Be => "UTF-16 BE",
            Self::Windows1252 => "Windows-1252",
        }
    }

    /// The bytes of a file that holds `text`; `None` if the encoding lacks one of its characters.
    /// UTF-16 gets a byte-order mark.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Self::Utf8 => Some(text.into()),
            Self::MarkedUtf8 => Some(format!("{BYTE_ORDER_MARK}{text}").into()),
            Self::Utf16Le => Some(utf16(text, u16::to_le_bytes)),
            Self::Utf16Be => Some(utf16(text, u16::to_be_bytes)),
            Self::Windows1252 => {
                let (bytes, _, lacks_a_character) = WINDOWS_1252.encode(text);
                if lacks_a_character { None } else { Some(bytes.into_owned()) }
            }
        }
    }
}

fn utf16(text: &str, write_unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for unit in format!("{BYTE_ORDER_MARK}{text}").encode_utf16() {
        bytes.extend(write_unit(unit));
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::decode_text;

    #[test]
    fn a_text_comes_back_from_every_encoding() {
        let text = "writeln(\"média: 5 €\");\r\n";
        for &encoding in Encoding::ALL {
            let bytes = encoding.encode(text).unwrap();
            assert_eq!(Encoding::of(&bytes), encoding);
            assert_eq!(decode_text(bytes), text);
        }
    }

    #[test]
    fn bytes_that_are_not_utf8_come_back_unchanged() {
        let bytes: Vec<u8> = (32..=255).collect();
        assert_eq!(Encoding::of(&bytes).encode(&decode_text(bytes.clone())), Some(bytes));
    }

    #[test]
    fn utf16_is_known_without_its_mark() {
        assert_eq!(Encoding::of(b"i\0n\0t\0"), Encoding::Utf16Le);
        assert_eq!(Encoding::of(b"\0i\0n\0t"), Encoding::Utf16Be);
    }

    #[test]
    fn a_character_that_is_lacking_is_not_replaced() {
        assert_eq!(Encoding::Windows1252.encode("řeka"), None);
    }
}
