//! Lines from stdin, with no editing but the terminal's own.

use std::io::{self, BufRead, BufReader};

use tacvm::MAX_SOURCE_BYTES;

use crate::cli::streams::{Inlet, Utf16Decoder};

pub struct Lines {
    input: BufReader<Utf16Decoder<Inlet>>,
    /// The part of the next line that has come so far.
    partial: Vec<u8>,
}

impl Lines {
    pub fn of_stdin() -> Self {
        Self { input: BufReader::new(Utf16Decoder::new(Inlet::Stdin)), partial: Vec::new() }
    }

    /// The next line with its end, or nothing at the end of the input. While the line is not
    /// whole, this fails with [`io::ErrorKind::Interrupted`] and can be called again.
    pub fn poll(&mut self) -> io::Result<Vec<u8>> {
        let available = self.input.fill_buf()?;
        let line_end = available.iter().position(|&byte| byte == b'\n');
        let length = line_end.map_or(available.len(), |position| position + 1);
        self.partial.extend_from_slice(&available[..length]);
        self.input.consume(length);

        let is_at_end = length == 0;
        let is_too_long = self.partial.len() > MAX_SOURCE_BYTES;
        if line_end.is_some() || is_at_end || is_too_long {
            Ok(std::mem::take(&mut self.partial))
        } else {
            Err(io::ErrorKind::Interrupted.into())
        }
    }
}
