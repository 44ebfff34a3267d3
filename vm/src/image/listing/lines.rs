//! Code as text in which each line knows what it is, and where in the source it comes from.

use std::collections::HashMap;

use crate::ir::{FunctionId, GlobalId, Span};

/// Lines of code. They are kept as one text, so whoever wants only that pays little for the rest.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Listing {
    text: String,
    /// One for each line of the text.
    notes: Vec<Note>,
}

#[derive(Clone, Copy, Debug)]
struct Note {
    kind: LineKind,
    span: Option<Span>,
}

/// A line of a listing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Line {
    pub text: String,
    pub kind: LineKind,
    /// The source that it was made from, if any.
    pub span: Option<Span>,
}

/// What a line of a listing is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineKind {
    /// The first line of a function of the IR, or a directive such as `.code`.
    Heading,
    Label,
    Instruction,
    Comment,
    /// A declaration, or an empty line.
    Other,
}

/// Where the source names its functions and globals. Compiled code does not record that.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Declarations {
    pub functions: HashMap<FunctionId, Span>,
    pub globals: HashMap<GlobalId, Span>,
}

impl Listing {
    /// Adds a line, which is given without its end.
    pub fn push(&mut self, kind: LineKind, text: &str, span: Option<Span>) {
        // A line end inside the text must not put the notes out of step.
        for line in text.split('\n') {
            self.text += line;
            self.text.push('\n');
            self.notes.push(Note { kind, span });
        }
    }

    pub fn push_empty_line(&mut self) {
        self.push(LineKind::Other, "", None);
    }

    /// Adds all the lines of another listing.
    pub fn append(&mut self, other: &Self) {
        self.text += &other.text;
        self.notes.extend_from_slice(&other.notes);
    }

    /// All the lines, each with its end.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn into_text(self) -> String {
        self.text
    }

    pub fn lines(&self) -> impl Iterator<Item = Line> {
        let noted = self.text.split('\n').zip(&self.notes);
        noted.map(|(text, note)| Line { text: text.to_owned(), kind: note.kind, span: note.span })
    }
}

impl Line {
    pub(super) fn unplaced(kind: LineKind, text: String) -> Self {
        Self { text, kind, span: None }
    }
}

impl Declarations {
    pub(crate) fn function(&self, id: FunctionId) -> Option<Span> {
        self.functions.get(&id).copied()
    }

    pub(crate) fn global(&self, index: usize) -> Option<Span> {
        self.globals.get(&GlobalId(index as u32)).copied()
    }
}
