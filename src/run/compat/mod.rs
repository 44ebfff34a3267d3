//! The stand-in for TAC 0.11, the courses' own interpreter, behind `--compat`.
//!
//! Scripts depend on that program's flags, messages and exit statuses, so they are copied here,
//! odd ones included: most faults exit with 0. The rest of `run` only calls into this module.

mod flags;
mod host;
mod load;

use std::io;

use tacvm_vm::tac::compat_texts;
use tacvm_vm::{Fault, Machine, Span, Stop};

use super::{Console, Ending, Outcome, Settings};
use crate::compile::{Options, Program, Source};
use crate::status;
use crate::text::SourceText;
use host::CompatHost;

pub use flags::TacFlags;

const REJECTED: u8 = 255;
/// TAC 0.11 reports a fault, and then exits as if all were well.
const FAULT: u8 = 0;
/// What a shell reports for a process that SIGFPE ended.
const ARITHMETIC_CRASH: u8 = 136;

/// Loads and runs a TAC file with the output and the exit status of TAC 0.11. Its error messages
/// go to [`Console::note`].
pub fn run_like_tac_0_11(
    source: Source,
    options: Options,
    console: &mut dyn Console,
    settings: &Settings,
) -> u8 {
    let Some(program) = load::load(source, console, options.mode(), settings.tac) else {
        return REJECTED;
    };
    let source = program.sources.of(None);
    let mut machine = match program.start(settings) {
        Ok(machine) => machine,
        Err(outcome) => {
            for message in outcome.report().messages() {
                console.note(&format!("error: {}: {}", source.name(), message.text));
            }
            return FAULT;
        }
    };
    let mut host = CompatHost { console, source, flags: settings.tac };
    let stop = program.drive(&mut machine, &mut host, settings);
    report_stop(stop, &machine, &program, console, settings)
}

/// Says what stopped the program, if that was an error, and returns the exit status.
fn report_stop(
    stop: Stop,
    machine: &Machine,
    program: &Program,
    console: &mut dyn Console,
    settings: &Settings,
) -> u8 {
    let source = program.sources.of(None);
    let span = program.image.span(machine.pc()).unwrap_or_default();
    match stop {
        Stop::Finished(_) if machine.is_at_end() => 0,
        Stop::Finished(_) => {
            console.note(&error_at(source, span, "returning to nowhere"));
            FAULT
        }
        Stop::Fault(fault) => {
            console.note(&error_at(source, span, &compat_texts::fault(&fault)));
            if matches!(fault, Fault::DivisionByZero { .. }) { ARITHMETIC_CRASH } else { FAULT }
        }
        // TAC 0.11 has no words for the rest, so they keep tacvm's.
        _ => {
            let outcome = Outcome::of(stop, machine, &program.sources, &settings.limits);
            if outcome.ending() == Ending::OutputFailed(io::ErrorKind::BrokenPipe) {
                return status::UNWRITABLE;
            }
            let mut text = String::new();
            for message in outcome.report().messages() {
                text += &format!("{}\n", message.text);
            }
            console.note(&error_at(source, span, &text));
            outcome.status()
        }
    }
}

/// For a run without `--compat`: a hint where TAC 0.11 does worse than report this fault.
pub(super) fn hint_for(fault: &Fault, machine: &Machine) -> Option<&'static str> {
    let is_tac = machine.image().tac().is_some();
    if is_tac && matches!(fault, Fault::DivisionByZero { .. }) {
        return Some("TAC 0.11 would crash here, and lose an unfinished line of output");
    }
    None
}

/// `error: FILE(LINE,COLUMN): TEXT`.
fn error_at(source: &SourceText, span: Span, text: &str) -> String {
    let Position { line, column } = Position::of(span, source);
    format!("error: {}({line},{column}): {text}", source.name())
}

/// A place as TAC 0.11 counts it: from 1, and with the column in bytes.
struct Position {
    line: usize,
    column: u32,
}

impl Position {
    fn of(span: Span, source: &SourceText) -> Self {
        let line = source.line(span.start);
        let column = span.start - source.line_span(line).start + 1;
        Self { line, column }
    }
}
