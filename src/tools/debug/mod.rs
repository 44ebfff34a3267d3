//! The debugger, without its terminal: commands go in, and text comes out.
//!
//! It runs unoptimised code on the ordinary machine, one instruction at a time.

mod breakpoints;
mod commands;
mod examine;
mod history;
mod motion;

use tacvm_vm::{Frame, Machine, Mode, Span};

use crate::compile::Program;
use crate::compile::Source;
use crate::compile::analysis::Analysis;
use crate::run::{Outcome, Settings, Warned};
use crate::status;
use crate::text::SourceText;
use crate::text::diagnostic::{Diagnostic, Report};
use crate::tools::inspect::Inspector;
use breakpoints::Breakpoints;
use history::History;

/// A program that is stopped between two instructions.
#[derive(Debug)]
pub struct Debugger {
    program: Program,
    settings: Settings,
    machine: Machine,
    history: History,
    breakpoints: Breakpoints,
    warned: Warned,
    /// How the program ended, while the machine stands there.
    outcome: Option<Outcome>,
    /// The call that `print` and `locals` look at, counted from the innermost.
    selected: usize,
    /// The last line that `list` showed.
    listed: Option<usize>,
}

/// Why a command could not be carried out.
type Refusal = String;

impl Debugger {
    /// Compiles a program, and stands before its first instruction.
    pub fn new(source: Source, settings: Settings) -> Result<Self, Report> {
        let program = Program::link(Analysis::of(source)?, Mode::Debug)?;
        let machine = program.start(&settings).map_err(|outcome| outcome.report().clone())?;
        let Some(history) = History::new(&machine) else {
            let error =
                Diagnostic::unplaced("out of memory: the debugger needs a copy of the table");
            return Err(Report::single(&program.sources, error.status(status::FAULT)));
        };
        Ok(Self {
            program,
            settings,
            machine,
            history,
            breakpoints: Breakpoints::default(),
            warned: Warned::default(),
            outcome: None,
            selected: 0,
            listed: None,
        })
    }

    /// What the compiler warned of.
    pub fn warnings(&self) -> &Report {
        self.program.warnings()
    }

    /// The words that can complete a command.
    pub fn words(&self) -> Vec<String> {
        let tac_names = self.machine.image().tac().into_iter().flat_map(tacvm_vm::tac::Unit::names);
        let names = self.program.symbols.iter().map(|(_, symbol)| &*symbol.name);
        commands::names().chain(names).chain(tac_names).map(str::to_owned).collect()
    }

    fn source(&self) -> &SourceText {
        self.program.sources.of(None)
    }

    fn inspector(&self) -> Inspector<'_> {
        let Program { symbols, layout, .. } = &self.program;
        Inspector { machine: &self.machine, language: self.program.language, symbols, layout }
    }

    fn frame(&self) -> Option<Frame> {
        self.machine
            .backtrace()
            .nth(self.selected)
            .map(|call| call.frame)
            .or_else(|| self.machine.frames().next())
    }

    /// The source line of the next instruction.
    fn line(&self) -> Option<usize> {
        self.machine.image().span(self.machine.pc()).map(|span| self.source().line(span.start))
    }

    /// `12  total = total + n;`
    fn source_line(&self, line: usize) -> String {
        const LONGEST: usize = 200;
        let text = self.source().slice(self.source().line_span(line));
        format!("{line:<4} {}\n", &text[..text.floor_char_boundary(LONGEST)])
    }

    /// `FILE:LINE`.
    fn place(&self, span: Span) -> String {
        format!("{}:{}", self.source().name(), self.source().line(span.start))
    }
}
