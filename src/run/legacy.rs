//! Standing in for TAC 0.11: its flags, its messages and its exit statuses.

use std::io;

use tacvm_vm::tac::{self, Problem, ProblemKind, Unit, Warning, legacy};
use tacvm_vm::{Fault, Host, Machine, Mode, Span, Stop, Tag};

use super::observe::Observer;
use super::{Console, Ending, Outcome, Settings};
use crate::compile::Source;
use crate::compile::analysis::{Analysis, Parsed};
use crate::compile::{Options, Program};
use crate::languages;
use crate::status;
use crate::text::diagnostic::MAX_SHOWN;
use crate::text::{SourceText, Sources};

const REJECTED: u8 = 255;
/// What a shell reports for a process that SIGFPE ended.
const ARITHMETIC_CRASH: u8 = 136;

/// TAC 0.11's flags. All of them write to the program's output.
#[derive(Clone, Copy, Debug, Default)]
pub struct TacFlags {
    /// `-v`: names each phase.
    pub verbose: bool,
    /// `-d`: lists the table and the code before running.
    pub listing: bool,
    /// `-l`: adds the labels to the listing.
    pub labels: bool,
    /// `-s`: lists each instruction before it runs.
    pub step: bool,
}

impl TacFlags {
    /// Writes what comes before the program's own output.
    pub(super) fn announce(self, unit: &Unit, host: &mut dyn Host) -> io::Result<()> {
        if self.verbose {
            host.write(b"parsing...\ncompiling...\n")?;
        }
        if self.listing {
            legacy::listing(unit, self.labels, |bytes| host.write(bytes))?;
        }
        if self.verbose { host.write(b"running...\n") } else { Ok(()) }
    }
}

pub(super) fn announce_step(
    unit: &Unit,
    machine: &Machine,
    host: &mut dyn Host,
) -> Result<(), Stop> {
    if machine.is_at_end() {
        Ok(())
    } else {
        host.write(legacy::line(unit, machine.pc()).as_bytes()).map_err(Stop::Output)
    }
}

/// Loads and runs a TAC file with the output and the exit status of TAC 0.11. Its error messages
/// go to [`Console::note`].
pub fn run_like_tac_0_11(
    source: Source,
    options: Options,
    console: &mut dyn Console,
    settings: &Settings,
) -> u8 {
    let Some(program) = load(source, console, options.mode(), settings.tac.verbose) else {
        return REJECTED;
    };
    let source = program.sources.of(None);
    let mut machine = match program.start(settings) {
        Ok(machine) => machine,
        Err(outcome) => {
            outcome.report().messages().for_each(|message| {
                console.note(&format!("error: {}: {}", source.name(), message.text))
            });
            return 0;
        }
    };
    let stop = program.drive(
        &mut machine,
        &mut LegacyHost { console, source, flags: settings.tac },
        settings,
    );

    let (text, status) = match stop {
        Stop::Finished(_) if machine.is_at_end() => return 0,
        Stop::Finished(_) => ("returning to nowhere".to_owned(), 0),
        Stop::Fault(fault @ Fault::DivisionByZero { .. }) => {
            (legacy::fault(&fault), ARITHMETIC_CRASH)
        }
        Stop::Fault(fault) => (legacy::fault(&fault), 0),
        _ => {
            let outcome = Outcome::of(stop, &machine, &program.sources, &settings.limits);
            if outcome.ending() == Ending::OutputFailed(io::ErrorKind::BrokenPipe) {
                return status::UNWRITABLE;
            }
            (
                outcome.report().messages().map(|message| format!("{}\n", message.text)).collect(),
                outcome.status(),
            )
        }
    };
    let (line, column) = position(source, program.image.span(machine.pc()).unwrap_or_default());
    console.note(&format!("error: {}({line},{column}): {text}", source.name()));
    status
}

fn load(
    source: Source,
    console: &mut dyn Console,
    mode: Mode,
    is_verbose: bool,
) -> Option<Program> {
    let mut sources = Sources::default();
    let refusal = source.refusal();
    let language = source.language();
    let source = source.add_to(&mut sources);
    let (mut errors, mut has_syntax_error) = (Vec::new(), false);
    let loaded = tac::load(languages::tac::input(&source), &mut |problem| {
        has_syntax_error |= problem.is_syntax_error();
        if problem.kind != ProblemKind::Portability && errors.len() < MAX_SHOWN {
            errors.push(load_error(&source, problem));
        }
    });
    if !loaded.has_errors {
        return Program::link(
            Analysis {
                language,
                sources,
                parsed: Parsed::Tac(loaded.into()),
                uses: Default::default(),
                diagnostics: Default::default(),
            },
            mode,
        )
        .ok();
    }
    if is_verbose {
        // The status for a rejected file says more than that of a failed write would.
        let _ = console.write(if has_syntax_error {
            b"parsing...\n"
        } else {
            b"parsing...\ncompiling...\n"
        });
    }
    let refusal = refusal.map(|refusal| format!("error: {}: {}\n", source.name(), refusal.message));
    console.note(&refusal.unwrap_or_else(|| errors.concat()));
    None
}

fn load_error(source: &SourceText, problem: Problem) -> String {
    let name = source.slice(problem.span);
    let text = match problem.kind {
        ProblemKind::Duplicate(first) => {
            let (line, column) = position(source, first);
            format!("duplicate symbol '{name}', previously defined at ({line},{column})")
        }
        ProblemKind::Unresolved => format!("unresolved symbol '{name}'"),
        ProblemKind::Invalid(text) => text,
        _ => format!("syntax error, {}", problem.message),
    };
    let (line, column) = position(source, problem.span);
    format!("error: {}({line},{column}): {text}\n", source.name())
}

/// The line, and the column in bytes.
fn position(source: &SourceText, span: Span) -> (usize, u32) {
    let line = source.line(span.start);
    (line, span.start - source.line_span(line).start + 1)
}

/// Writes each type warning into the program's output, every time.
struct LegacyHost<'a> {
    console: &'a mut dyn Console,
    source: &'a SourceText,
    flags: TacFlags,
}

impl Observer for LegacyHost<'_> {
    fn console(&mut self) -> &mut dyn Console {
        self.console
    }
}

impl Host for LegacyHost<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.console.read(buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.console.write(bytes)
    }

    fn tick(&mut self) -> io::Result<()> {
        self.console.tick()
    }

    fn warn(&mut self, warning: Warning, _: usize, span: Span) -> io::Result<()> {
        let Warning::Type { mismatch, last_printed, .. } = warning else { return Ok(()) };
        // TAC 0.11 leaves its stream in hexadecimal after it has written an address.
        let is_hexadecimal =
            self.flags.step || last_printed.map_or(self.flags.listing, |tag| tag == Tag::Addr);
        let (line, column) = position(self.source, span);
        let place = if is_hexadecimal {
            format!("{line:x},{column:x}")
        } else {
            format!("{line},{column}")
        };
        self.write(
            format!("warning: {}({place}): {}\n", self.source.name(), legacy::warning(mismatch))
                .as_bytes(),
        )
    }
}
