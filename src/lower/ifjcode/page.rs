//! The lines of one function, and its temporaries.

use tacvm_vm::Span;
use tacvm_vm::listing::{LineKind, Listing};

/// How many characters of a source line a comment shows.
const LONGEST_COMMENT: usize = 100;

#[derive(Default)]
pub(super) struct Page {
    lines: Vec<PlacedLine>,
    /// The source of the lines that are written next.
    pub span: Option<Span>,
    /// `GF` or `LF`.
    frame: &'static str,
    /// Temporaries are used like a stack: this many hold values that are still needed.
    pub temporaries_in_use: usize,
    most_temporaries: usize,
    /// The temporary that the last line computed, if no other line writes it.
    just_computed: Option<String>,
    last_source_line: usize,
}

/// A variable that a function declares, and where the source first names it.
pub(super) struct Variable {
    pub name: String,
    pub span: Option<Span>,
}

struct PlacedLine {
    line: Line,
    span: Option<Span>,
}

enum Line {
    Instruction { mnemonic: String, operands: Vec<String> },
    Label(String),
    Comment(String),
}

impl Page {
    pub fn in_frame(frame: &'static str) -> Self {
        Self { frame, ..Self::default() }
    }

    pub fn emit(&mut self, mnemonic: &str, operands: &[&str]) {
        let operands = operands.iter().map(|&operand| operand.to_owned()).collect();
        self.push(Line::Instruction { mnemonic: mnemonic.to_owned(), operands });
    }

    pub fn place(&mut self, label: &str) {
        self.push(Line::Label(label.to_owned()));
    }

    /// A comment with the line of the source that `span` starts on, unless that was the last one.
    pub fn source_line(&mut self, span: Span, number: usize, text: &str) {
        if number != self.last_source_line {
            self.last_source_line = number;
            let shown: String = text.trim_start().chars().take(LONGEST_COMMENT).collect();
            let shown = shown.replace(char::is_control, " ");
            self.push_at(Some(span), Line::Comment(format!("{number}: {}", shown.trim_end())));
        }
    }

    fn push(&mut self, line: Line) {
        self.push_at(self.span, line);
    }

    fn push_at(&mut self, span: Option<Span>, line: Line) {
        self.just_computed = None;
        self.lines.push(PlacedLine { line, span });
    }

    pub fn temporary(&mut self) -> String {
        self.temporaries_in_use += 1;
        self.most_temporaries = self.most_temporaries.max(self.temporaries_in_use);
        format!("{}@%{}", self.frame, self.temporaries_in_use)
    }

    /// Emits an instruction whose result goes to a new temporary, and returns that.
    pub fn compute(&mut self, mnemonic: &str, sources: &[&str]) -> String {
        let result = self.temporary();
        self.emit(mnemonic, &[&[result.as_str()], sources].concat());
        self.just_computed = Some(result.clone());
        result
    }

    /// Copies a value, for the last time. If it was just computed, it is computed in place instead.
    pub fn assign(&mut self, destination: &str, source: &str) {
        if self.just_computed.as_deref() == Some(source)
            && let Some(last) = self.lines.last_mut()
            && let Line::Instruction { operands, .. } = &mut last.line
        {
            operands[0] = destination.to_owned();
            self.just_computed = None;
        } else if destination != source {
            self.emit("MOVE", &[destination, source]);
        }
    }

    /// Drops the last line, if it only copied a value that turns out not to be needed.
    pub fn discard(&mut self, operand: &str) {
        if self.just_computed.as_deref() == Some(operand) {
            if let Some(last) = self.lines.last()
                && let Line::Instruction { mnemonic, .. } = &last.line
                && mnemonic == "MOVE"
            {
                self.lines.pop();
            }
            self.just_computed = None;
        }
    }

    /// The lines, after a `DEFVAR` for each variable and temporary. Those stand first because
    /// declaring a variable twice, as in a loop, is a fault.
    pub fn finish(self, variables: &[Variable], listing: &mut Listing) {
        for Variable { name, span } in variables {
            listing.push(LineKind::Instruction, &format!("    DEFVAR {name}"), *span);
        }
        for number in 1..=self.most_temporaries {
            let text = format!("    DEFVAR {}@%{number}", self.frame);
            listing.push(LineKind::Instruction, &text, None);
        }
        for PlacedLine { line, span } in &self.lines {
            listing.push(line.kind(), &line.text(), *span);
        }
    }
}

impl Line {
    fn kind(&self) -> LineKind {
        match self {
            Self::Instruction { .. } => LineKind::Instruction,
            Self::Label(_) => LineKind::Label,
            Self::Comment(_) => LineKind::Comment,
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Instruction { mnemonic, operands } if operands.is_empty() => {
                format!("    {mnemonic}")
            }
            Self::Instruction { mnemonic, operands } => {
                format!("    {mnemonic} {}", operands.join(" "))
            }
            Self::Label(name) => format!("LABEL {name}"),
            Self::Comment(text) => format!("    # {text}"),
        }
    }
}
