//! A program's input, with the look-ahead that scanning needs.
//!
//! A scan consumes nothing but white space until it has its whole value. So it can be
//! interrupted while it waits, and simply be executed again.

use super::memory::reserve;
use super::{Host, Stop};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
/// How many bytes the host is asked for at once.
const CHUNK: usize = 1 << 13;

/// The input that has been fetched from the host and not yet consumed.
#[derive(Debug, Default)]
pub(crate) struct Input {
    buffer: Vec<u8>,
    position: usize,
    is_past_mark: bool,
}

/// [`Input`], together with where more of it comes from.
pub(crate) struct Scanner<'a> {
    input: &'a mut Input,
    host: &'a mut dyn Host,
    /// How many bytes one value may take.
    room: usize,
    /// A terminal gives more input after an end of input, so one scan must not ask twice.
    has_ended: bool,
}

impl Input {
    pub fn scanner<'a>(&'a mut self, host: &'a mut dyn Host, room: usize) -> Scanner<'a> {
        Scanner { input: self, host, room: room.saturating_add(2 * CHUNK), has_ended: false }
    }

    /// For a format whose input is bytes, all of which count.
    pub fn keep_byte_order_mark(&mut self) {
        self.is_past_mark = true;
    }

    /// What has been fetched and not consumed.
    #[inline]
    pub fn fetched(&self) -> &[u8] {
        // At the very start, the buffer may hold the first piece of a byte order mark.
        if self.is_past_mark { &self.buffer[self.position..] } else { &[] }
    }

    /// Consumes the first `length` bytes of [`Self::fetched`].
    #[inline]
    pub fn consume(&mut self, length: usize) {
        self.position += length;
    }

    /// Takes an int straight from the buffer, if that holds all of it and white space after it, as
    /// it nearly always does. Otherwise it takes nothing, and leaves the work to a [`Scanner`].
    #[inline]
    pub fn take_plain_int(&mut self) -> Option<i32> {
        const MOST_DIGITS: usize = "2147483648".len();
        let bytes = &self.buffer[..];
        let mut end = self.position;
        while is_space(*bytes.get(end)?) {
            end += 1;
        }
        let is_negative = bytes[end] == b'-';
        end += usize::from(is_negative);

        let start = end;
        let mut magnitude = 0_i64;
        while bytes.get(end)?.is_ascii_digit() && end - start < MOST_DIGITS {
            magnitude = magnitude * 10 + i64::from(bytes[end] - b'0');
            end += 1;
        }
        if end == start || !is_space(bytes[end]) {
            return None;
        }
        let value = i32::try_from(if is_negative { -magnitude } else { magnitude }).ok()?;
        self.position = end;
        Some(value)
    }

    /// Gives the system back the room of what has been consumed.
    pub fn shrink(&mut self) {
        self.drop_consumed();
        self.buffer.shrink_to_fit();
    }

    fn drop_consumed(&mut self) {
        self.buffer.drain(..self.position);
        self.position = 0;
    }
}

/// A copy leaves out what has been consumed, which can be a very long line.
impl Clone for Input {
    fn clone(&self) -> Self {
        let buffer = self.buffer[self.position..].to_vec();
        Self { buffer, position: 0, is_past_mark: self.is_past_mark }
    }
}

/// C's `isspace`.
#[inline]
pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

impl Scanner<'_> {
    /// The byte at `offset` among those not yet consumed.
    #[inline]
    pub fn peek(&mut self, offset: usize) -> Result<Option<u8>, Stop> {
        // An interrupted scan may have left a piece of a byte order mark, which is not input.
        while offset >= self.input.fetched().len() && !self.has_ended {
            self.fetch()?;
        }
        Ok(self.pending().get(offset).copied())
    }

    /// The offset of the first byte, from `offset` on, that `accepts` refuses.
    pub fn end_of_run(
        &mut self,
        mut offset: usize,
        accepts: impl Fn(u8) -> bool,
    ) -> Result<usize, Stop> {
        // Each round goes through all that has been fetched.
        while self.peek(offset)?.is_some() {
            for &byte in &self.pending()[offset..] {
                if !accepts(byte) {
                    return Ok(offset);
                }
                offset += 1;
            }
        }
        Ok(offset)
    }

    /// The offset after the byte at `offset` if that is one of `bytes`, or else `offset`.
    #[inline]
    pub fn past_one_of(&mut self, offset: usize, bytes: &[u8]) -> Result<usize, Stop> {
        match self.peek(offset)? {
            Some(byte) if bytes.contains(&byte) => Ok(offset + 1),
            _ => Ok(offset),
        }
    }

    /// Skips white space, and returns the byte after it.
    pub fn skip_space(&mut self) -> Result<Option<u8>, Stop> {
        while self.peek(0)?.is_some_and(is_space) {
            self.input.position += 1;
        }
        self.peek(0)
    }

    #[inline]
    pub fn pending(&self) -> &[u8] {
        &self.input.buffer[self.input.position..]
    }

    /// Consumes up to `length` bytes that have been peeked at.
    #[inline]
    pub fn consume(&mut self, length: usize) {
        self.input.position += length.min(self.pending().len());
    }

    #[cold]
    fn fetch(&mut self) -> Result<(), Stop> {
        self.input.drop_consumed();
        let buffer = &mut self.input.buffer;
        // The room comes first, so that no input is lost if there is none.
        reserve(buffer, CHUNK, self.room.saturating_sub(buffer.len()))?;
        let mut chunk = [0; CHUNK];
        let length = self.host.read(&mut chunk).map_err(Stop::Input)?;
        buffer.extend_from_slice(&chunk[..length]);
        self.has_ended = length == 0;
        if !self.input.is_past_mark {
            self.skip_byte_order_mark()?;
        }
        Ok(())
    }

    /// Skips the mark that some editors put at the start of a file. It may arrive in pieces.
    fn skip_byte_order_mark(&mut self) -> Result<(), Stop> {
        let buffer = &self.input.buffer;
        if buffer.starts_with(BYTE_ORDER_MARK) {
            self.input.position = BYTE_ORDER_MARK.len();
        } else if BYTE_ORDER_MARK.starts_with(buffer) && !self.has_ended {
            return self.fetch();
        }
        self.input.is_past_mark = true;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fetched(text: &str) -> Input {
        Input { buffer: text.into(), position: 0, is_past_mark: true }
    }

    #[test]
    fn plain_ints_come_straight_from_the_buffer() {
        let mut input = fetched(" 007\r\n-2147483648\t2147483647\n");
        assert_eq!(input.take_plain_int(), Some(7));
        assert_eq!(input.take_plain_int(), Some(i32::MIN));
        assert_eq!(input.take_plain_int(), Some(i32::MAX));
        assert_eq!(&input.buffer[input.position..], b"\n");
    }

    #[test]
    fn anything_else_stays_in_the_buffer() {
        for text in ["", " ", " 12", "-", "- 1 ", "+1 ", "1.5 ", "2147483648 ", "00000000001 "] {
            let mut input = fetched(text);
            assert_eq!(input.take_plain_int(), None, "{text}");
            assert_eq!(input.position, 0);
        }
    }
}
