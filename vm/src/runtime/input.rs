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
pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

impl Scanner<'_> {
    /// The byte at `offset` among those not yet consumed.
    #[inline]
    pub fn peek(&mut self, offset: usize) -> Result<Option<u8>, Stop> {
        while self.input.position + offset >= self.input.buffer.len() && !self.has_ended {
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
        while self.peek(offset)?.is_some_and(&accepts) {
            offset += 1;
        }
        Ok(offset)
    }

    /// The offset after the byte at `offset` if that is one of `bytes`, or else `offset`.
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

    pub fn pending(&self) -> &[u8] {
        &self.input.buffer[self.input.position..]
    }

    /// Consumes up to `length` bytes that have been peeked at.
    pub fn consume(&mut self, length: usize) {
        self.input.position += length.min(self.pending().len());
    }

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
