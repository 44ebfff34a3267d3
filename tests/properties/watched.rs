//! Runs a program on a chosen tier, and keeps all that a user could see. The fuzz targets use this
//! too.

use std::io::{self, Read};
use std::time::Duration;

use tacvm::{Console, Jit, MessageFormat, Program, Report, Settings};

/// A step limit would keep the run in the interpreter, so only this stops one that goes astray.
const PATIENCE: Duration = Duration::from_secs(120);

#[derive(PartialEq)]
pub struct Seen {
    pub output: Vec<u8>,
    pub status: u8,
    /// The warnings, then the fault with its line and call trace.
    pub messages: String,
}

pub fn watch(program: &Program, input: &[u8], jit: Jit, memory: usize) -> Seen {
    let mut settings = Settings::default();
    settings.jit = jit;
    settings.limits.memory = memory;
    settings.limits.time = Some(PATIENCE);
    let mut recorder = Recorder { input, output: Vec::new(), warnings: String::new() };
    let outcome = program.run_on(&mut recorder, &settings);
    Seen {
        output: recorder.output,
        status: outcome.status(),
        messages: recorder.warnings + &in_full(outcome.report()),
    }
}

/// A report in both of the formats that have all its parts.
pub fn in_full(report: &Report) -> String {
    report.render(MessageFormat::Json, false) + &report.render(MessageFormat::Human, false)
}

struct Recorder<'a> {
    input: &'a [u8],
    output: Vec<u8>,
    warnings: String,
}

impl Console for Recorder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.input.read(buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.extend_from_slice(bytes);
        Ok(())
    }

    fn report(&mut self, report: &Report) {
        self.warnings += &in_full(report);
    }
}
