//! The debugger, without its terminal: commands go in, and text comes out.
//!
//! It runs unoptimised code on the ordinary machine, one instruction at a time, and asks after
//! each whether to stop. Start reading at `commands`, which hands each command to its file.
//! A command that runs forwards is a `journey` made of `motion`s. An expression goes through
//! `entry`, `probe` and `evaluate`, in that order.

mod assign;
mod back;
mod breakpoints;
mod code;
mod commands;
mod conditions;
mod displays;
mod entry;
mod evaluate;
mod examine;
mod help;
mod history;
mod journey;
mod list;
mod motion;
mod operands;
mod probe;
mod reverse;
mod signs;
mod state;
mod tape;
mod unhurried;
mod unset;
mod watches;

use tacvm_vm::{Frame, Machine, Mode, Sandbox, Span};

use crate::compile::analysis::Analysis;
use crate::compile::{Program, Source};
use crate::run::{Ending, Outcome, Settings, Warned};
use crate::status;
use crate::text::SourceText;
use crate::text::diagnostic::{Diagnostic, Report};
use crate::tools::inspect::Inspector;
use breakpoints::Breakpoint;
use displays::Display;
use history::History;
use journey::Journey;
use unset::Prologues;
use watches::Watch;

/// A program that is stopped between two instructions.
#[derive(Debug)]
pub struct Debugger {
    program: Program,
    settings: Settings,
    machine: Machine,
    prologues: Prologues,
    history: History,
    breakpoints: Vec<Breakpoint>,
    watches: Vec<Watch>,
    /// Breakpoints and watches are numbered together. This is the last number given out.
    last_number: usize,
    displays: Vec<Display>,
    /// Displays have numbers of their own.
    last_display: usize,
    /// Where expressions run. It is made for the first of them.
    sandbox: Option<Sandbox>,
    warned: Warned,
    /// How the program ended, while the machine stands there.
    outcome: Option<Outcome>,
    /// The command that waits for [`Self::resume`].
    pending: Option<Journey>,
    /// The step at which the program's first line began, once it has. `back` goes no further.
    first_line_step: Option<u64>,
    /// The call that `print` and `locals` look at, counted from the innermost.
    selected_call: usize,
    /// The last line that `list` showed.
    last_listed: Option<usize>,
}

/// Why a command could not be carried out.
type Refusal = String;

impl Debugger {
    /// Compiles a program, and stands before its first instruction.
    pub fn new(source: Source, settings: Settings) -> Result<Self, Report> {
        let mut analysis = Analysis::of(source)?;
        unset::let_variables_be_unset(&mut analysis);
        let program = Program::link(analysis, Mode::Debug)?;
        let machine = program.start(&settings).map_err(|outcome| outcome.report().clone())?;
        let Some(history) = History::new(&machine) else {
            let error =
                Diagnostic::unplaced("out of memory: the debugger needs a copy of the table");
            return Err(Report::single(&program.sources, error.status(status::FAULT)));
        };
        Ok(Self {
            prologues: Prologues::of(&program, machine.image()),
            program,
            settings,
            machine,
            history,
            breakpoints: Vec::new(),
            watches: Vec::new(),
            last_number: 0,
            displays: Vec::new(),
            last_display: 0,
            sandbox: None,
            warned: Warned::default(),
            outcome: None,
            pending: None,
            first_line_step: None,
            selected_call: 0,
            last_listed: None,
        })
    }

    /// What the compiler warned of.
    pub fn warnings(&self) -> &Report {
        self.program.warnings()
    }

    /// The words that can complete a command.
    pub fn words(&self) -> Vec<String> {
        let mut words: Vec<String> = help::names().map(str::to_owned).collect();
        for (_, symbol) in self.program.symbols.iter() {
            words.push(symbol.name.to_string());
        }
        for name in self.machine.image().loaded_names() {
            words.push(name.to_owned());
        }
        words
    }

    /// Whether the program has ended, and not with a fault.
    fn has_finished(&self) -> bool {
        self.outcome.as_ref().is_some_and(|outcome| outcome.ending() == Ending::Finished)
    }

    fn source(&self) -> &SourceText {
        self.program.sources.of(None)
    }

    fn inspector(&self) -> Inspector<'_> {
        Inspector {
            machine: &self.machine,
            language: self.program.language,
            symbols: &self.program.symbols,
            layout: &self.program.layout,
        }
    }

    /// The frame of the selected call. Where no call has a place in the source, the innermost one.
    fn selected_frame(&self) -> Option<Frame> {
        match self.machine.backtrace().nth(self.selected_call) {
            Some(call) => Some(call.frame),
            None => self.machine.frames().next(),
        }
    }

    /// The source line of the next instruction.
    fn current_line(&self) -> Option<usize> {
        self.line_at(self.machine.pc())
    }

    /// The source line of an instruction. One that the compiler added for itself has none.
    fn line_at(&self, pc: usize) -> Option<usize> {
        if self.prologues.contain(pc) {
            return None;
        }
        let span = self.machine.image().span(pc)?;
        Some(self.line_of(span))
    }

    fn line_of(&self, span: Span) -> usize {
        self.source().line(span.start)
    }

    /// `FILE:LINE`.
    fn place(&self, span: Span) -> String {
        format!("{}:{}", self.source().name(), self.line_of(span))
    }
}
