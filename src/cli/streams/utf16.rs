//! A program's input in UTF-16, which is how PowerShell saves text.

use std::collections::VecDeque;
use std::io::{self, Read};

use encoding_rs::{Decoder, Encoding, UTF_16BE, UTF_16LE};

/// Turns input in UTF-16 into UTF-8, and passes on any other as it is. It never waits
/// for more than it needs, as a person may be typing the input.
pub struct Utf16Decoder<R> {
    input: R,
    kind: Kind,
    /// Bytes that are ready to be passed on.
    ready: VecDeque<u8>,
}

enum Kind {
    /// With the input so far, which is too little to tell by.
    Unknown(Vec<u8>),
    Utf16(Decoder),
    Bytes,
}

impl<R: Read> Utf16Decoder<R> {
    pub fn new(input: R) -> Self {
        Self { input, kind: Kind::Unknown(Vec::new()), ready: VecDeque::new() }
    }

    /// Passes on all the input as it is. This must come before the first read.
    pub fn never_decode(&mut self) {
        self.kind = Kind::Bytes;
    }

    /// Takes the next piece of the input. An empty piece is its end.
    fn take(&mut self, piece: &[u8]) {
        let is_last = piece.is_empty();
        match &mut self.kind {
            Kind::Unknown(opening) => {
                opening.extend_from_slice(piece);
                let is_half_a_mark = matches!(opening[..], [0xff] | [0xfe]);
                if is_half_a_mark && !is_last {
                    return;
                }
                let opening = std::mem::take(opening);
                self.kind = match kind_of_utf16(&opening) {
                    Some(encoding) => Kind::Utf16(encoding.new_decoder()),
                    None => Kind::Bytes,
                };
                self.take(&opening);
            }
            Kind::Utf16(decoder) => {
                let room = decoder.max_utf8_buffer_length(piece.len()).expect("a piece is small");
                let mut text = String::with_capacity(room);
                // With that much room, the whole piece is always decoded.
                let _ = decoder.decode_to_string(piece, &mut text, is_last);
                self.ready.extend(text.as_bytes());
                if is_last {
                    self.kind = Kind::Bytes;
                }
            }
            Kind::Bytes => self.ready.extend(piece),
        }
    }
}

/// The byte order, if the input opens with a mark or with plain text that has a zero in each pair.
fn kind_of_utf16(opening: &[u8]) -> Option<&'static Encoding> {
    let is_plain = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    match opening {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        [first, 0, second, 0, ..] if is_plain(first) && is_plain(second) => Some(UTF_16LE),
        [0, first, 0, second, ..] if is_plain(first) && is_plain(second) => Some(UTF_16BE),
        _ => None,
    }
}

impl<R: Read> Read for Utf16Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.is_empty() {
            let length = self.input.read(buffer)?;
            if matches!(self.kind, Kind::Bytes) {
                return Ok(length);
            }
            self.take(&buffer[..length]);
            if length == 0 {
                break;
            }
        }
        self.ready.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_a_byte_at_a_time(input: &[u8]) -> Vec<u8> {
        let mut decoder = Utf16Decoder::new(input);
        let mut output = Vec::new();
        let mut byte = [0];
        while decoder.read(&mut byte).unwrap() == 1 {
            output.push(byte[0]);
        }
        output
    }

    #[test]
    fn both_byte_orders_are_decoded() {
        assert_eq!(read_a_byte_at_a_time(b"\xff\xfe7\0\xe9\0"), "7é".as_bytes());
        assert_eq!(read_a_byte_at_a_time(b"\xfe\xff\x007\xd8\x3d\xde\x00"), "7😀".as_bytes());
    }

    #[test]
    fn other_input_is_unchanged() {
        for input in [&b""[..], b"\xff", b"\xffa", b"7\0", b"\xef\xbb\xbf7"] {
            assert_eq!(read_a_byte_at_a_time(input), input);
        }
    }
}
