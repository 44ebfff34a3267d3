//! Runs a program on tacvm, with its input and its output in memory.

use std::io;

use tacvm::{Console, Outcome, Program, Report};

use super::rules::Rules;

pub struct Capture {
    pub output: Vec<u8>,
    pub outcome: Outcome,
    /// The first warning that TAC gave as it ran.
    pub warning: Option<Report>,
}

pub fn capture(program: &Program, input: &[u8], rules: &Rules) -> Capture {
    let mut console = Buffers::new(input, rules);
    let outcome = program.run_on(&mut console, &rules.settings);
    Capture { output: console.output, outcome, warning: console.warning }
}

/// A console that stops a program which prints too much.
pub struct Buffers<'a> {
    unread: &'a [u8],
    output: Vec<u8>,
    most_output: usize,
    warning: Option<Report>,
}

impl<'a> Buffers<'a> {
    pub fn new(input: &'a [u8], rules: &Rules) -> Self {
        let most_output = rules.flags.max_output;
        Self { unread: input, output: Vec::new(), most_output, warning: None }
    }
}

impl Console for Buffers<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        io::Read::read(&mut self.unread, buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.output.len() + bytes.len() > self.most_output {
            let limit = self.most_output;
            return Err(io::Error::other(format!("it is longer than the limit of {limit} bytes")));
        }
        self.output.try_reserve(bytes.len())?;
        self.output.extend_from_slice(bytes);
        Ok(())
    }

    fn report(&mut self, report: &Report) {
        if self.warning.is_none() {
            self.warning = Some(report.clone());
        }
    }
}
