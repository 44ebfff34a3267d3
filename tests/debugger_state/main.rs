//! The debugger as a front end without a terminal uses it: commands that can be put aside, and the
//! state as JSON.

mod bounds;
mod pictures;
mod resuming;

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::task::Poll;

use serde_json::Value as Json;
use tacvm::{Console, Debugger, Language, Settings, Source};

type Reply = Result<Option<String>, String>;

/// A console that gives its input a byte at a time.
#[derive(Default)]
struct Keyboard {
    input: VecDeque<u8>,
    output: Vec<u8>,
    /// Whether every tick, and the first try of every read, would block.
    is_restless: bool,
    has_refused_read: bool,
    refused_reads: usize,
    refused_ticks: usize,
}

impl Console for Keyboard {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.has_refused_read = self.is_restless && !self.has_refused_read;
        if self.has_refused_read {
            self.refused_reads += 1;
            return Err(io::ErrorKind::WouldBlock.into());
        }
        io::Read::read(&mut self.input, &mut buffer[..1])
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.extend_from_slice(bytes);
        Ok(())
    }

    fn tick(&mut self) -> io::Result<()> {
        if self.is_restless {
            self.refused_ticks += 1;
            return Err(io::ErrorKind::WouldBlock.into());
        }
        Ok(())
    }
}

struct Session {
    debugger: Debugger,
    keyboard: Keyboard,
    interrupt: Arc<AtomicBool>,
}

impl Session {
    /// Before the first instruction.
    fn new(language: Language, program: &str, input: &str) -> Self {
        let interrupt = Arc::new(AtomicBool::new(false));
        let mut settings = Settings::default();
        settings.limits.interrupt = Some(interrupt.clone());
        let debugger = Debugger::new(Source::new("p", program, language), settings).unwrap();
        let keyboard = Keyboard { input: input.bytes().collect(), ..Keyboard::default() };
        Self { debugger, keyboard, interrupt }
    }

    /// At the first line.
    fn started(language: Language, program: &str, input: &str) -> Self {
        let mut session = Self::new(language, program, input);
        session.debugger.start(&mut session.keyboard);
        session
    }

    fn execute(&mut self, command: &str) -> Reply {
        self.debugger.execute(command, &mut self.keyboard)
    }

    fn begin(&mut self, command: &str) -> Poll<Reply> {
        self.debugger.begin(command, &mut self.keyboard)
    }

    fn resume(&mut self) -> Poll<Reply> {
        self.debugger.resume(&mut self.keyboard)
    }

    /// The state after some commands, which are separated by `;`.
    fn after(&mut self, commands: &str) -> Json {
        for command in commands.split(';') {
            self.execute(command).unwrap();
        }
        self.state()
    }

    fn state(&self) -> Json {
        serde_json::from_str(&self.debugger.state_as_json()).unwrap()
    }
}

fn items(array: &Json) -> &[Json] {
    array.as_array().unwrap()
}

/// The heap object that a slot's arrow goes to.
fn pointee<'a>(state: &'a Json, slot: &Json) -> &'a Json {
    let id = &slot["target"]["id"];
    items(&state["heap"]).iter().find(|object| object["id"] == *id).unwrap()
}

/// A line for each call, area and object. Objects are numbered in the order of the heap.
fn sketch(state: &Json) -> String {
    let mut lines = Vec::new();
    for call in items(&state["calls"]) {
        let title = format!("{}:{}", call["function"].as_str().unwrap(), call["extent"]["line"]);
        lines.push(sketch_box(state, &title, &call["variables"]));
    }
    for area in items(&state["areas"]) {
        lines.push(sketch_box(state, area["title"].as_str().unwrap(), &area["variables"]));
    }
    for (number, object) in items(&state["heap"]).iter().enumerate() {
        let title = format!("@{number} {}", object["kind"].as_str().unwrap());
        lines.push(sketch_box(state, &title, &object["fields"]));
    }
    lines.join("\n")
}

fn sketch_box(state: &Json, title: &str, slots: &Json) -> String {
    let mut line = title.to_owned();
    for slot in items(slots) {
        line +=
            &format!(" | {} = {}", slot["name"].as_str().unwrap(), slot["text"].as_str().unwrap());
        let target = &slot["target"];
        if !target.is_null() {
            let number = items(&state["heap"]).iter().position(|each| each["id"] == target["id"]);
            line += &format!(" -> @{}.{}", number.unwrap(), target["field"]);
        }
    }
    line
}
