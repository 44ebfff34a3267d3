//! A console that never waits. A worker hears from the page only between requests, so the program
//! is paused whenever it lacks input, and also many times a second.

use std::collections::VecDeque;
use std::io::{self, ErrorKind};

use serde_json::{Value, json};
use tacvm::{Console, Report};

use crate::message;

/// This many ticks are a few milliseconds of a run.
const TICKS_IN_A_TURN: usize = 64;
/// A turn ends early after this much text, so that the page can keep up with a flood.
const BYTES_IN_A_TURN: usize = 32 << 10;

#[derive(Default)]
pub struct PageConsole {
    unread: VecDeque<u8>,
    /// Whether the end of the input follows `unread`.
    input_ends: bool,
    /// A run that cannot be paused has its whole input from the start, and all the time it needs.
    never_pauses: bool,
    turn: Turn,
}

/// What has happened since the page was last told.
#[derive(Default)]
pub struct Turn {
    events: Vec<Event>,
    ticks: usize,
    bytes: usize,
    pub lacks_input: bool,
}

enum Event {
    Output(Vec<u8>),
    /// Input is shown when it is read, so that it follows its prompt.
    Input(Vec<u8>),
    Note(String),
    Report(Report),
}

impl PageConsole {
    pub fn starting_with(input: Vec<u8>) -> Self {
        Self { unread: input.into(), ..Self::default() }
    }

    pub fn with_only(input: Vec<u8>) -> Self {
        Self { input_ends: true, never_pauses: true, ..Self::starting_with(input) }
    }

    pub fn add_input(&mut self, text: &str) {
        self.unread.extend(text.bytes());
    }

    pub fn end_input(&mut self) {
        self.input_ends = true;
    }

    /// Forgets the input that is left, and its end.
    pub fn discard_input(&mut self) {
        self.unread.clear();
        self.input_ends = false;
    }

    pub fn take_turn(&mut self) -> Turn {
        std::mem::take(&mut self.turn)
    }

    fn pause_if(&self, is_due: bool) -> io::Result<()> {
        if is_due && !self.never_pauses { Err(ErrorKind::WouldBlock.into()) } else { Ok(()) }
    }
}

impl Console for PageConsole {
    /// Gives one line, as a terminal does.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.turn.lacks_input = self.unread.is_empty() && !self.input_ends;
        self.pause_if(self.turn.lacks_input)?;
        let mut line = Vec::new();
        while line.len() < buffer.len() && !line.ends_with(b"\n") {
            let Some(byte) = self.unread.pop_front() else { break };
            line.push(byte);
        }
        let length = line.len();
        buffer[..length].copy_from_slice(&line);
        self.turn.bytes += length;
        match self.turn.events.last_mut() {
            Some(Event::Input(earlier)) => earlier.append(&mut line),
            _ => self.turn.events.push(Event::Input(line)),
        }
        Ok(length)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.turn.bytes += bytes.len();
        match self.turn.events.last_mut() {
            Some(Event::Output(earlier)) => earlier.extend_from_slice(bytes),
            _ => self.turn.events.push(Event::Output(bytes.to_vec())),
        }
        Ok(())
    }

    fn report(&mut self, report: &Report) {
        if !report.is_empty() {
            self.turn.events.push(Event::Report(report.clone()));
        }
    }

    fn note(&mut self, text: &str) {
        self.turn.bytes += text.len();
        match self.turn.events.last_mut() {
            Some(Event::Note(earlier)) => earlier.push_str(text),
            _ => self.turn.events.push(Event::Note(text.to_owned())),
        }
    }

    fn tick(&mut self) -> io::Result<()> {
        self.turn.ticks += 1;
        self.pause_if(self.turn.ticks >= TICKS_IN_A_TURN || self.turn.bytes >= BYTES_IN_A_TURN)
    }
}

impl Turn {
    pub fn events(&self) -> Value {
        let mut events = Vec::new();
        for event in &self.events {
            events.push(match event {
                Event::Output(bytes) => json!({ "kind": "output", "bytes": bytes }),
                Event::Input(bytes) => {
                    json!({ "kind": "input", "text": String::from_utf8_lossy(bytes) })
                }
                Event::Note(text) => json!({ "kind": "note", "text": text }),
                Event::Report(report) => {
                    json!({ "kind": "report", "report": message::report(report) })
                }
            });
        }
        Value::Array(events)
    }
}
