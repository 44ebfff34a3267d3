//! Evaluates expressions for `print` and for conditions. They run in the sandbox, on a copy of the
//! program's data, so nothing that they do reaches the program.

use std::io;

use tacvm_vm::{Cell, Frame, Stop};

use super::entry::ENTRY_NAME;
use super::probe::{Findings, Probe};
use super::{Debugger, Refusal};
use crate::run::{Adapter, Console, Outcome, Warned};
use crate::tools::entry::{Answer, Purpose};
use crate::tools::inspect::{Inspector, NOT_MADE_YET, Value, is_name};

/// How many instructions an expression may take, unless the user has set a limit.
const MOST_STEPS: u64 = 500_000_000;
/// How many bytes of an expression's output are shown.
const MOST_OUTPUT: usize = 16 << 10;
const ASSIGNED_TO_COPY: &str = "That changed only a copy; `set var` changes the program.\n";

/// Why an expression has no value.
pub(super) enum NoValue {
    /// It means nothing at this place.
    Rejected(Refusal),
    Failed(Refusal),
}

impl Debugger {
    pub(super) fn print(
        &mut self,
        text: &str,
        console: &mut dyn Console,
    ) -> Result<String, Refusal> {
        if text.is_empty() {
            return Err("write `print EXPRESSION`".to_owned());
        }
        match self.show_expression(text, console) {
            Ok(line) => Ok(line),
            Err(NoValue::Rejected(reason) | NoValue::Failed(reason)) => Err(reason),
        }
    }

    /// The line `TEXT = VALUE`, for the selected call.
    pub(super) fn show_expression(
        &mut self,
        text: &str,
        console: &mut dyn Console,
    ) -> Result<String, NoValue> {
        let text = text.trim_end_matches(';').trim_end();
        let frame = self.selected_frame();
        let pc = frame.map(|frame| frame.pc);
        // A variable or an element needs no copy of the data, and no front end.
        let inspector = self.inspector();
        match inspector.path(text, frame) {
            Ok(path) => match inspector.value(&path, frame) {
                Ok(value) => Ok(format!("{text} = {}\n", inspector.show(&value))),
                Err(reason) if reason == NOT_MADE_YET => Err(NoValue::Failed(reason)),
                Err(reason) if self.check_entry(text, pc).is_err() => Err(NoValue::Failed(reason)),
                // The language knows more kinds of subscript, and words its own faults.
                Err(_) => self.evaluate(text, frame, console),
            },
            // A name that is no variable may still be a constant of the language, such as `true`.
            Err(reason) if is_name(text) && self.check_entry(text, pc).is_err() => {
                Err(NoValue::Rejected(reason))
            }
            Err(reason) if self.entry_rules().is_none() => Err(NoValue::Rejected(reason)),
            Err(_) => self.evaluate(text, frame, console),
        }
    }

    /// [`Self::show_expression`], by compiling the text and running it.
    fn evaluate(
        &mut self,
        text: &str,
        frame: Option<Frame>,
        console: &mut dyn Console,
    ) -> Result<String, NoValue> {
        let pc = frame.map(|frame| frame.pc);
        let entry = self.check_entry(text, pc).map_err(NoValue::Rejected)?;
        let note = if entry.is_assignment { ASSIGNED_TO_COPY } else { "" };
        let (probe, findings) =
            self.make_probe(entry, Purpose::Value, pc).map_err(NoValue::Rejected)?;
        let result = self.run_probe(&probe, frame, Some(console)).map_err(NoValue::Failed)?;
        match self.take_answer(&findings, result).map_err(NoValue::Failed)? {
            Some(value) => Ok(format!("{text} = {value}\n{note}")),
            None => Ok(format!("{text} has no value\n{note}")),
        }
    }

    /// The value of the probe that has just run, as text. The sandbox is then emptied.
    fn take_answer(
        &mut self,
        findings: &Findings,
        result: Cell,
    ) -> Result<Option<String>, Refusal> {
        let inspector = self.sandbox_inspector(findings)?;
        let value = match &findings.answer {
            Answer::Nowhere => None,
            Answer::Result(ty) => Some(Value::Typed(result, ty.clone())),
            Answer::Variable(id) => inspector.variable(*id, None),
        };
        let shown = value.map(|value| inspector.show(&value));
        self.sandbox()?.clear();
        Ok(shown)
    }

    /// Looks at what a probe has left in the sandbox.
    pub(super) fn sandbox_inspector<'a>(
        &'a mut self,
        findings: &'a Findings,
    ) -> Result<Inspector<'a>, Refusal> {
        let language = self.program.language;
        let machine = self.sandbox()?.machine();
        Ok(Inspector { machine, language, symbols: &findings.symbols, layout: &findings.layout })
    }

    /// Whether a condition holds in the running call. This may be asked in every round of a loop,
    /// so the data is copied only if the condition does more than read.
    pub(super) fn is_true(&mut self, probe: &Probe) -> Result<bool, Refusal> {
        let frame = self.machine.frames().next();
        if let Some(sandbox) = &mut self.sandbox {
            let mut console = ProbeConsole::new(None);
            let mut warned = Warned::default();
            let mut host = Adapter::new(&mut console, &probe.sources, &mut warned);
            if let Some(result) = sandbox.glance(&probe.task, &mut self.machine, frame, &mut host) {
                return Ok(result.as_int() != 0);
            }
        }
        let result = self.run_probe(probe, frame, None)?;
        self.sandbox()?.clear();
        Ok(result.as_int() != 0)
    }

    /// Runs a probe, and returns its result. If that succeeds, its data stays in the sandbox.
    /// Its output goes to the console, if there is one.
    pub(super) fn run_probe(
        &mut self,
        probe: &Probe,
        frame: Option<Frame>,
        console: Option<&mut dyn Console>,
    ) -> Result<Cell, Refusal> {
        let sandbox = self.sandbox.as_mut().expect("a probe is made in the sandbox");
        let mut limits = self.settings.limits.clone();
        limits.steps = limits.steps.or(Some(MOST_STEPS));
        let machine_limits = limits.starting_now(sandbox.machine());

        let mut console = ProbeConsole::new(console);
        let mut warned = Warned::default();
        let mut host = Adapter::new(&mut console, &probe.sources, &mut warned);
        let stop = sandbox.run(&probe.task, &self.machine, frame, &mut host, &machine_limits);
        console.finish();
        if let Stop::Finished(result) = stop {
            return Ok(result);
        }
        let outcome = Outcome::of(stop, sandbox.machine(), &probe.sources, &limits);
        sandbox.clear();
        Err(describe_failure(&outcome))
    }
}

/// What stopped a probe, and where if that was in the program's own code.
fn describe_failure(outcome: &Outcome) -> Refusal {
    let Some(message) = outcome.report().messages().next() else { return Refusal::new() };
    match message.position {
        Some((line, _)) if message.file != ENTRY_NAME => {
            format!("{}, at {}:{line}", message.text, message.file)
        }
        _ => message.text.to_owned(),
    }
}

/// The world as a probe sees it. It has no input, and an endless loop cannot flood the screen.
struct ProbeConsole<'a, 'c> {
    console: Option<&'a mut (dyn Console + 'c)>,
    bytes_written: usize,
    is_line_open: bool,
}

impl<'a, 'c> ProbeConsole<'a, 'c> {
    fn new(console: Option<&'a mut (dyn Console + 'c)>) -> Self {
        Self { console, bytes_written: 0, is_line_open: false }
    }

    /// Ends the last line of the output, and says how much was left out.
    fn finish(self) {
        let Some(console) = self.console else { return };
        if self.is_line_open {
            // If the output has failed, the next write of the debugger itself will say so.
            let _ = console.write(b"\n");
        }
        if self.bytes_written > MOST_OUTPUT {
            console.note(&format!("... {} more bytes\n", self.bytes_written - MOST_OUTPUT));
        }
    }
}

impl Console for ProbeConsole<'_, '_> {
    fn read(&mut self, _buffer: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("it belongs to the paused program"))
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let room = MOST_OUTPUT.saturating_sub(self.bytes_written);
        let shown = &bytes[..bytes.len().min(room)];
        self.bytes_written = self.bytes_written.saturating_add(bytes.len());
        let (Some(console), Some(&last)) = (&mut self.console, shown.last()) else { return Ok(()) };
        self.is_line_open = last != b'\n';
        console.write(shown)
    }

    fn tick(&mut self) -> io::Result<()> {
        match &mut self.console {
            Some(console) => console.tick(),
            None => Ok(()),
        }
    }
}
