//! A program to try a compiler on, and what a right compiler makes of it.

use anyhow::{Result, bail};
use tacvm::{Ending, Language, Program, Report, Source, Strictness, status};

use super::capture::{Capture, capture};
use super::rules::Rules;
use crate::cli::batch::saved_output::output_matches;

/// IFJ22's statuses for errors that only a compiler finds: lexical, syntax, undefined function, and
/// other semantic errors.
const IFJ22_COMPILE_ERRORS: [i32; 4] = [1, 2, 3, 8];
/// Those that the course lets either the compiler or its code find: wrong arguments, an unassigned
/// variable, a wrong `return`, and wrong operands.
const IFJ22_ERRORS_OF_EITHER_PHASE: [i32; 4] = [4, 5, 6, 7];

pub struct Case {
    /// What reports call it.
    pub name: String,
    /// The heading under which it is counted.
    pub feature: String,
    pub origin: Origin,
    pub source: Source,
    /// The source as the compiler gets it.
    pub bytes: Vec<u8>,
    /// That of the source's file, without the dot.
    pub extension: String,
    pub input: Vec<u8>,
    pub right: Right,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    File,
    Suite,
    Generator,
}

/// The right result.
pub struct Right {
    pub kind: Kind,
    pub output: Vec<u8>,
    /// It matters only in IFJ22, and to a `--runner`.
    pub status: i32,
    /// tacvm's own errors, or its fault.
    pub errors: Report,
    /// The program, if tacvm makes it print `output`. It can then show which line printed what.
    pub program: Option<Program>,
}

/// What kind of program it is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Invalid,
    Finishes,
    Faults,
}

/// What a case's `.out` and `.expect` files say.
pub struct Stated {
    pub output: Option<Vec<u8>>,
    pub status: Option<i32>,
}

impl Case {
    pub fn language(&self) -> Language {
        self.source.language()
    }

    /// Whether the course prescribes a status for each kind of error.
    pub fn has_course_statuses(&self) -> bool {
        matches!(self.language(), Language::Ifj22 | Language::Ifjcode)
    }

    /// Whether the compiler may find the case's error, and its code may too.
    pub fn has_error_of_either_phase(&self) -> bool {
        self.language() == Language::Ifj22
            && IFJ22_ERRORS_OF_EITHER_PHASE.contains(&self.right.status)
    }
}

impl Right {
    /// What tacvm makes of a source. It fails if the program does not end.
    pub fn of(source: &Source, input: &[u8], rules: &Rules) -> Result<Self> {
        let program = match Program::compile(source.clone(), rules.flags.compile.options()) {
            Ok(program) => program,
            Err(errors) => return Ok(Self::rejection(errors)),
        };
        let Capture { output, outcome, .. } = capture(&program, input, rules);
        let kind = match outcome.ending() {
            Ending::Finished => Kind::Finishes,
            Ending::Fault => Kind::Faults,
            Ending::OutputFailed(_) => bail!("it prints more than --max-output allows"),
            _ => bail!("it does not end within the limits, so it has no right result"),
        };
        let status = outcome.status().into();
        Ok(Self { kind, output, status, errors: outcome.report().clone(), program: Some(program) })
    }

    /// Puts what a case states in place of what tacvm found. Returns whether the two differ.
    pub fn overrule(&mut self, stated: Stated, language: Language) -> bool {
        let mut status = stated.status.unwrap_or(self.status);
        let has_output = stated.output.as_ref().is_some_and(|output| !output.is_empty());
        if stated.status.is_none() && has_output && self.kind == Kind::Invalid {
            status = 0;
        }

        let mut differs = false;
        if status != self.status {
            self.status = status;
            self.kind = Kind::ending_with(status, language);
            self.errors = Report::default();
            differs = true;
        }
        if let Some(output) = stated.output
            && !output_matches(&output, &self.output, Strictness::Exact)
        {
            self.output = output;
            differs = true;
        }
        if differs {
            self.program = None;
        }
        differs
    }

    fn rejection(errors: Report) -> Self {
        let status = errors.status().into();
        Self { kind: Kind::Invalid, output: Vec::new(), status, errors, program: None }
    }
}

impl Kind {
    fn ending_with(status: i32, language: Language) -> Self {
        match (language, status) {
            (_, 0) => Self::Finishes,
            (Language::Ifj22, _) if IFJ22_COMPILE_ERRORS.contains(&status) => Self::Invalid,
            (Language::Ifj22, _) => Self::Faults,
            _ if status == i32::from(status::REJECTED) => Self::Invalid,
            _ if status == i32::from(status::FAULT) => Self::Faults,
            _ => Self::Finishes,
        }
    }
}
