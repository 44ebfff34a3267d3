//! Loads TAC text, in two steps.
//!
//! First each line is parsed, and its declaration or its labels and statement are added to the
//! unit. A wrong line is reported and skipped. Then the names in the code are resolved, which has
//! to wait because a label may be used before it is defined.
//!
//! The loader also warns of whatever TAC 0.11, on which students are graded, would treat otherwise.

mod declaration;
mod form;
mod instruction;
mod lines;
mod literal;
mod problem;
mod resolve;
mod slip;
mod syntax;

use rustc_hash::FxHashMap;

use super::statement::Statement;
use super::{Unit, frames};
use crate::formats::loading;
use crate::formats::tac::statement::Form;
use crate::image::Image;
use crate::ir::Span;
use lines::Section;
use resolve::Reference;
use syntax::Pair;

pub use crate::formats::loading::{Input, Loaded};
pub use crate::token::TokenKind;
pub use problem::{Problem, ProblemKind};
pub use syntax::tokens;

/// The words that cannot name a variable or a label.
pub fn reserved_words() -> impl Iterator<Item = &'static str> {
    Form::all().map(|form| form.mnemonic).chain(["char", "int", "float"])
}

/// Whether the name is one of the [`reserved_words`].
pub fn is_reserved(name: &str) -> bool {
    const LONGEST: &str = "chtoint";
    name.len() <= LONGEST.len() && reserved_words().any(|word| word == name)
}

/// Loads a whole file, and passes each problem to `report`, in the order that TAC 0.11 lists them.
pub fn load(input: Input, report: &mut dyn FnMut(Problem)) -> Loaded {
    let mut loader = Loader::new(input, Unit::default(), TextKind::File, report);
    loader.parse();
    loader.unit.code_base = loader.unit.table_cells();
    let entry = match loader.names.get("main") {
        Some(&Symbol::Label(index)) => loader.unit.labels[index].pc,
        _ => 0,
    };
    let mut image = Image::default();
    loader.finish(&mut image);
    let Loader { mut unit, has_errors, .. } = loader;
    frames::divide(&mut image, &mut unit);
    image.set_loaded(unit);
    Loaded { image, entry, has_errors }
}

/// Loads one entry of a REPL after the earlier ones in `image`. It needs no sections, and may
/// define again a name of an earlier entry.
pub fn load_entry(input: Input, mut image: Image, report: &mut dyn FnMut(Problem)) -> Loaded {
    // The table keeps growing, so the code cannot lie right after it.
    const CODE_BASE: u32 = 0x4000_0000;
    let earlier = image.take_loaded().unwrap_or(Unit { code_base: CODE_BASE, ..Unit::default() });
    let entry = earlier.statements.len();
    let mut loader = Loader::new(input, earlier, TextKind::ReplEntry, report);
    loader.parse();
    loader.finish(&mut image);
    let Loader { mut unit, has_errors, .. } = loader;
    frames::extend(&mut image, &mut unit, entry);
    image.set_loaded(unit);
    Loaded { image, entry, has_errors }
}

/// A name's entry in the unit's variables or labels.
#[derive(Clone, Copy)]
enum Symbol {
    Variable(usize),
    Label(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum TextKind {
    File,
    ReplEntry,
}

struct Loader<'a> {
    input: Input<'a>,
    /// Where the lines that are being read begin in the text. The offsets of pairs count from here.
    batch_start: usize,
    unit: Unit,
    kind: TextKind,
    section: Section,
    /// The names that this text defines.
    names: FxHashMap<&'a str, Symbol>,
    /// The uses of names, in the order of the text.
    references: Vec<Reference<'a>>,
    /// One for each new statement.
    spans: Vec<Span>,
    has_errors: bool,
    has_syntax_errors: bool,
    report: &'a mut dyn FnMut(Problem),
}

impl<'a> Loader<'a> {
    fn new(
        input: Input<'a>,
        unit: Unit,
        kind: TextKind,
        report: &'a mut dyn FnMut(Problem),
    ) -> Self {
        Self {
            input,
            batch_start: 0,
            unit,
            kind,
            section: Section::None,
            names: FxHashMap::default(),
            references: Vec::new(),
            spans: Vec::new(),
            has_errors: false,
            has_syntax_errors: false,
            report,
        }
    }

    /// Ends the code, resolves its names, and gives the image one instruction for each statement.
    fn finish(&mut self, image: &mut Image) {
        self.unit.statements.push(Statement::end());
        if !self.has_syntax_errors {
            self.resolve();
        }
        loading::add_instructions(image, &self.spans);
    }

    fn report(&mut self, problem: Problem) {
        self.has_errors |= problem.kind != ProblemKind::Portability;
        self.has_syntax_errors |= problem.is_syntax_error();
        (self.report)(problem);
    }

    /// An error that TAC 0.11 has too, with its words for it.
    fn invalid(&self, at: &Pair, message: impl Into<String>, old_words: &str) -> Problem {
        Problem::new(ProblemKind::Invalid(old_words.to_owned()), self.span(at), message)
    }

    /// Warns of what TAC 0.11 would do. Nobody grades a REPL's entries on it.
    fn warn_of_difference(&mut self, span: Span, what: &str) {
        if self.kind == TextKind::File {
            self.report(Problem::new(ProblemKind::Portability, span, format!("TAC 0.11 {what}")));
        }
    }

    fn warn_of_refusal(&mut self, span: Span, what: &str) {
        self.warn_of_difference(span, &format!("would refuse {what}"));
    }
}
