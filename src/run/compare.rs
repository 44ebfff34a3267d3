//! Compares a program with the TAC that another compiler made from it.

use std::io;

use tacvm_vm::listing::quoted;

use super::{Console, Ending, Outcome, Settings};
use crate::Program;
use crate::diagnostic::{Report, Severity, counted};

/// How much output is compared. A program that writes more is taken to be endless.
const MOST_OUTPUT: usize = 64 << 20;

/// What [`Program::compare`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// Whether both ran to their ends with the same output.
    pub agrees: bool,
    /// The finding, in lines of plain words.
    pub summary: String,
    /// Where each side was: the source, and then the TAC.
    pub places: Vec<Report>,
}

impl Program {
    /// Runs this program and `tac` on the same input, which is read from `console` only once, and
    /// finds the first place where their outputs part.
    pub fn compare(
        &self,
        tac: &Self,
        console: &mut dyn Console,
        settings: &Settings,
    ) -> Comparison {
        let mut input = Input { console, seen: Vec::new(), has_ended: false };
        let (expected, source) = input.run(self, settings, |position, _| position < MOST_OUTPUT);
        let right = |position: usize, byte: u8| expected.text.get(position) == Some(&byte);
        let (actual, built) = input.run(tac, settings, right);

        let agreed = actual.text.len();
        let has_parted = !actual.refused.is_empty();
        let is_source_cut_short = !matches!(source.ending(), Ending::Finished | Ending::Fault);
        if agreed == expected.text.len() && (!has_parted || is_source_cut_short) {
            let sides = [("the source", &source), ("the TAC", &built)];
            let troubled: Vec<_> = sides
                .into_iter()
                .take(if has_parted { 1 } else { 2 })
                .filter(|(_, outcome)| outcome.ending() != Ending::Finished)
                .collect();
            let troubles: Vec<String> = troubled
                .iter()
                .map(|(side, outcome)| format!("{side} {}", trouble(outcome)))
                .collect();
            let summary = match &troubles[..] {
                [] => format!("they agree, on {} of output\n", counted(agreed, "byte")),
                _ => format!("{}; up to there the outputs agree\n", troubles.join(", and ")),
            };
            return Comparison {
                agrees: troubled.is_empty(),
                summary,
                places: troubled.iter().map(|(_, outcome)| outcome.report().clone()).collect(),
            };
        }

        // Refusing a byte stops a program at the instruction that writes it.
        let source = if agreed < expected.text.len() {
            input.run(self, settings, |position, _| position < agreed).1
        } else {
            source
        };
        let line_start = expected.text[..agreed]
            .iter()
            .rposition(|&byte| byte == b'\n')
            .map_or(0, |end| end + 1);
        let line = expected.text[..agreed].iter().filter(|&&byte| byte == b'\n').count() + 1;
        let before = &expected.text[line_start.max(agreed.saturating_sub(EXCERPT))..agreed];
        let mut comparison = Comparison {
            agrees: false,
            summary: format!(
                "the outputs part at line {line}, column {}\n",
                agreed - line_start + 1
            ),
            places: Vec::new(),
        };
        comparison.describe("source", before, &expected.text[agreed..], &source);
        comparison.describe("TAC", before, &actual.refused, &built);
        comparison
    }
}

/// How many bytes are shown on each side of the first difference.
const EXCERPT: usize = 40;

impl Comparison {
    /// Says how one side goes on from the output that they share.
    fn describe(&mut self, side: &str, before: &[u8], after: &[u8], outcome: &Outcome) {
        let after = after.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        let text = quoted(&[before, &after[..after.len().min(EXCERPT)]].concat());
        let (sequel, place) = match outcome.ending() {
            _ if !after.is_empty() => (
                String::new(),
                outcome.report().reworded(Severity::Note, format!("the {side} printed it here")),
            ),
            Ending::Finished => (", and then it ends".to_owned(), Report::default()),
            _ => (format!(", and then it {}", trouble(outcome)), outcome.report().clone()),
        };
        self.summary += &format!("  {:7} {text}{sequel}\n", format!("{side}:"));
        self.places.push(place);
    }
}

fn trouble(outcome: &Outcome) -> &'static str {
    match outcome.ending() {
        Ending::Fault => "has a fault",
        Ending::StepLimit | Ending::TimeLimit => "reaches its limit, and may be in an endless loop",
        Ending::OutputFailed(_) => "writes without end, as in an endless loop",
        _ => "is stopped",
    }
}

/// The input, kept so that each run gets the same.
struct Input<'a> {
    console: &'a mut dyn Console,
    seen: Vec<u8>,
    has_ended: bool,
}

#[derive(Default)]
struct Output {
    text: Vec<u8>,
    /// The rest of the write that had the first byte to be refused.
    refused: Vec<u8>,
}

impl Input<'_> {
    /// Runs a program until `accepts` refuses a byte of its output at some position.
    fn run(
        &mut self,
        program: &Program,
        settings: &Settings,
        accepts: impl Fn(usize, u8) -> bool,
    ) -> (Output, Outcome) {
        let mut probe = Probe { input: self, position: 0, output: Output::default(), accepts };
        let outcome = program.run_on(&mut probe, settings);
        (probe.output, outcome)
    }
}

struct Probe<'a, 'i, F> {
    input: &'a mut Input<'i>,
    position: usize,
    output: Output,
    accepts: F,
}

impl<F: Fn(usize, u8) -> bool> Console for Probe<'_, '_, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Input { console, seen, has_ended } = &mut *self.input;
        if self.position == seen.len() && !*has_ended {
            let length = console.read(buffer)?;
            seen.extend(&buffer[..length]);
            *has_ended = length == 0 || seen.len() > MOST_OUTPUT;
        }
        let length = io::Read::read(&mut &seen[self.position..], buffer)?;
        self.position += length;
        Ok(length)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let start = self.output.text.len();
        let (accepted, refused) = bytes.split_at(
            bytes.iter().zip(start..).take_while(|&(&byte, at)| (self.accepts)(at, byte)).count(),
        );
        self.output.text.extend(accepted);
        self.output.refused.extend(refused);
        if refused.is_empty() {
            Ok(())
        } else {
            Err(io::Error::other(format!("it is longer than {} MiB", MOST_OUTPUT >> 20)))
        }
    }
}
