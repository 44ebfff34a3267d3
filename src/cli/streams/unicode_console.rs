//! Output for a Windows console, which refuses bytes that are not UTF-8.

use encoding_rs::WINDOWS_1252;

/// Turns a program's bytes into text. Those that are not UTF-8 are taken as Windows-1252.
#[derive(Default)]
pub struct UnicodeConsole {
    /// The start of a character whose other bytes are still to come.
    unfinished: Vec<u8>,
}

impl UnicodeConsole {
    pub fn convert(&mut self, more: &[u8]) -> String {
        let mut bytes = std::mem::take(&mut self.unfinished);
        bytes.extend_from_slice(more);

        let mut text = String::new();
        let mut length_seen = 0;
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            length_seen += chunk.valid().len() + chunk.invalid().len();
            if length_seen == bytes.len() && is_unfinished(chunk.invalid()) {
                self.unfinished = chunk.invalid().to_vec();
            } else {
                let (decoded, _) = WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
                text += &decoded;
            }
        }
        text
    }
}

fn is_unfinished(bytes: &[u8]) -> bool {
    std::str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_may_come_a_byte_at_a_time() {
        let mut console = UnicodeConsole::default();
        assert_eq!(console.convert(b"caf\xc3"), "caf");
        assert_eq!(console.convert(b"\xa9\n"), "é\n");
    }

    #[test]
    fn other_bytes_are_windows_1252() {
        let mut console = UnicodeConsole::default();
        assert_eq!(console.convert(b"\x80 caf\xe9"), "€ caf");
        assert_eq!(console.convert(b"!"), "é!");
    }
}
