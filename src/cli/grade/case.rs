//! A program to try a compiler on, and what a right compiler makes of it.

use anyhow::{Result, bail};
use tacvm::{Ending, Language, Program, Report, Source, Strictness, status};

use super::capture::{Capture, capture};
use super::rules::Rules;
use crate::cli::batch::saved_output::output_matches;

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
    pub course: Course,
    pub output: Vec<u8>,
    /// It matters only in IFJ22, and to a `--runner`.
    pub status: i32,
    /// tacvm's own errors, or its fault.
    pub errors: Report,
    /// The program, if tacvm makes it print `output`. It can then show which line printed what.
    pub program: Option<Program>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Course {
    IsRejected,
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

    /// Whether the compiler may find the case's error, and its code may too. The IFJ course leaves
    /// that open for wrong arguments, unassigned variables, wrong results and wrong operands.
    pub fn has_error_of_either_phase(&self) -> bool {
        self.language() == Language::Ifj22 && (4..=7).contains(&self.right.status)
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
        let course = match outcome.ending() {
            Ending::Finished => Course::Finishes,
            Ending::Fault => Course::Faults,
            Ending::OutputFailed(_) => bail!("it prints more than --max-output allows"),
            _ => bail!("it does not end within the limits, so it has no right result"),
        };
        let status = outcome.status().into();
        Ok(Self {
            course,
            output,
            status,
            errors: outcome.report().clone(),
            program: Some(program),
        })
    }

    /// Puts what a case states in place of what tacvm found. Returns whether the two differ.
    pub fn overrule(&mut self, stated: Stated, language: Language) -> bool {
        let mut status = stated.status.unwrap_or(self.status);
        let has_output = stated.output.as_ref().is_some_and(|output| !output.is_empty());
        if stated.status.is_none() && has_output && self.course == Course::IsRejected {
            status = 0;
        }

        let mut differs = false;
        if status != self.status {
            self.status = status;
            self.course = Course::ending_with(status, language);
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
        Self { course: Course::IsRejected, output: Vec::new(), status, errors, program: None }
    }
}

impl Course {
    fn ending_with(status: i32, language: Language) -> Self {
        match (language, status) {
            (_, 0) => Self::Finishes,
            (Language::Ifj22, 1..=3 | 6 | 8) => Self::IsRejected,
            (Language::Ifj22, _) => Self::Faults,
            _ if status == i32::from(status::REJECTED) => Self::IsRejected,
            _ if status == i32::from(status::FAULT) => Self::Faults,
            _ => Self::Finishes,
        }
    }
}
