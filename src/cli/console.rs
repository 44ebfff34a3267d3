//! A running program's stdin and stdout.

use std::io::{self, Read};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::Result;
use tacvm::{Console, Report, Settings};

use super::arguments::default_jit;
use super::files;
use super::messages::Messages;
use super::streams::{Inlet, Stream, Utf16Decoder};

const BUFFER_BYTES: usize = 1 << 16;
/// The longest that output stays in the buffer. A grader that kills an endless program must
/// still get what it printed.
const LONGEST_DELAY: Duration = Duration::from_millis(10);

/// Output is buffered. It is passed on before each read or message, at each line end on a
/// terminal, and in any case after a short delay.
pub struct Stdio {
    input: Utf16Decoder<Box<dyn Read>>,
    output: Vec<u8>,
    last_sent: Instant,
    is_terminal: bool,
    messages: Messages,
}

impl Stdio {
    /// The input is a file, or else stdin.
    pub fn open(input: Option<&Path>, messages: Messages) -> Result<Self> {
        let inlet = match input {
            Some(path) => Inlet::open(path).map_err(|error| files::unreadable(path, &error))?,
            None => Inlet::Stdin,
        };
        Ok(Self {
            input: Utf16Decoder::new(Box::new(inlet)),
            output: Vec::new(),
            last_sent: Instant::now(),
            is_terminal: Stream::Stdout.is_terminal(),
            messages,
        })
    }

    pub fn read_from(&mut self, input: impl Read + 'static) {
        self.input = Utf16Decoder::new(Box::new(input));
        self.keep_input_as_bytes();
    }

    /// For input that is not to be decoded, even if it looks like UTF-16.
    pub fn keep_input_as_bytes(&mut self) {
        self.input.never_decode();
    }

    /// Waits until all the output has been written, and tells of any write that failed.
    pub fn flush(&mut self) -> io::Result<()> {
        self.send()?;
        Stream::Stdout.drain()
    }

    fn send(&mut self) -> io::Result<()> {
        if self.output.is_empty() {
            return Ok(());
        }
        let sent = Stream::Stdout.send(&self.output);
        self.output.clear();
        self.last_sent = Instant::now();
        sent
    }

    /// Takes output that may fill the buffer, or end a line on a terminal.
    #[cold]
    fn write_and_send(&mut self, bytes: &[u8]) -> io::Result<()> {
        // A long text goes in pieces, so that it is never copied whole.
        for piece in bytes.chunks(BUFFER_BYTES) {
            self.output.extend_from_slice(piece);
            if self.output.len() >= BUFFER_BYTES || (self.is_terminal && piece.contains(&b'\n')) {
                self.send()?;
            }
        }
        Ok(())
    }

    /// Sends the output where a failure cannot be reported. The next write or flush reports it.
    pub fn send_quietly(&mut self) {
        let _ = self.send();
    }
}

impl Console for Stdio {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.send_quietly();
        self.input.read(buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        // Nearly every write is a few bytes that only have to be kept.
        if self.is_terminal || self.output.len() + bytes.len() >= BUFFER_BYTES {
            return self.write_and_send(bytes);
        }
        match *bytes {
            // A single byte, such as a line end, is not worth a call of `memcpy`.
            [byte] => self.output.push(byte),
            _ => self.output.extend_from_slice(bytes),
        }
        Ok(())
    }

    fn tick(&mut self) -> io::Result<()> {
        if !self.output.is_empty() && self.last_sent.elapsed() >= LONGEST_DELAY {
            self.send()?;
        }
        Ok(())
    }

    fn report(&mut self, report: &Report) {
        self.send_quietly();
        self.messages.report(report);
    }

    fn note(&mut self, text: &str) {
        self.send_quietly();
        self.messages.say(text);
    }
}

/// The settings of a run with no flags: `rand` is seeded from the clock.
pub fn default_settings() -> Settings {
    let mut settings = Settings::default();
    settings.jit = default_jit();
    settings.seed = std::time::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_nanos() as u64);
    settings
}
