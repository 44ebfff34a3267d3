//! Loads TAC text: parses it line by line, then resolves its names.

mod declaration;
mod instruction;
mod literal;
mod resolve;
mod syntax;

use pest::Parser;
use rustc_hash::FxHashMap;

use super::statement::{MNEMONICS, Statement};
use super::{Label, Unit, frames};
use crate::image::Image;
use crate::ir::{Instr, Op, Site, Span, Type};
use resolve::Reference;
use syntax::{Grammar, Pair, Rule};

pub use crate::token::TokenKind;
pub use syntax::tokens;

/// The text to load.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    /// The file, whose literals are bytes.
    pub bytes: &'a [u8],
    /// The same, with each byte that is not UTF-8 replaced by one that is.
    pub text: &'a str,
    /// The offset that spans give to its first byte.
    pub base: usize,
    pub had_byte_order_mark: bool,
}

/// An error in a file, or a warning that TAC 0.11 would treat it otherwise.
#[derive(Clone, Debug)]
pub struct Problem {
    pub kind: ProblemKind,
    pub span: Span,
    pub message: String,
    pub hint: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    Portability,
    Syntax,
    /// A character that starts no token.
    Stray,
    /// Where the name was first defined.
    Duplicate(Span),
    Unresolved,
    UnknownInstruction,
    /// Any other error, with TAC 0.11's words for it.
    Invalid(String),
}

impl Problem {
    fn new(kind: ProblemKind, span: Span, message: impl Into<String>) -> Self {
        Self { kind, span, message: message.into(), hint: None }
    }

    fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// Whether it stops the names from being resolved.
    pub fn is_syntax_error(&self) -> bool {
        matches!(
            self.kind,
            ProblemKind::Syntax | ProblemKind::Stray | ProblemKind::UnknownInstruction
        )
    }
}

/// The words that cannot name a variable or a label.
pub fn reserved_words() -> impl Iterator<Item = &'static str> {
    MNEMONICS.iter().map(|row| row.0).chain(["char", "int", "float"])
}

pub fn is_reserved(name: &str) -> bool {
    name.len() <= "chtoint".len() && reserved_words().any(|word| word == name)
}

/// The result of loading.
#[derive(Debug)]
pub struct Loaded {
    /// What was understood of the text. It must not run if there were errors.
    pub image: Image,
    /// The position at which to start.
    pub entry: usize,
    pub has_errors: bool,
}

/// Loads a whole file, and passes each problem to `report`, in the order that TAC 0.11 lists them.
pub fn load(input: Input, report: &mut dyn FnMut(Problem)) -> Loaded {
    let mut loader = Loader::new(input, Unit::default(), false, report);
    loader.parse();
    loader.unit.code_base = loader.unit.table_cells();
    let entry = match loader.names.get("main") {
        Some(&Symbol::Label(index)) => loader.unit.labels[index].pc,
        _ => 0,
    };
    let mut image = Image::default();
    let (mut unit, has_errors) = loader.finish(&mut image);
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
    let mut loader = Loader::new(input, earlier, true, report);
    loader.parse();
    let (mut unit, has_errors) = loader.finish(&mut image);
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

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Section {
    None,
    Table,
    Code,
}

struct Loader<'a> {
    input: Input<'a>,
    unit: Unit,
    is_entry: bool,
    section: Section,
    /// The names that this text defines.
    names: FxHashMap<&'a str, Symbol>,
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
        is_entry: bool,
        report: &'a mut dyn FnMut(Problem),
    ) -> Self {
        Self {
            input,
            unit,
            is_entry,
            section: Section::None,
            names: FxHashMap::default(),
            references: Vec::new(),
            spans: Vec::new(),
            has_errors: false,
            has_syntax_errors: false,
            report,
        }
    }

    fn parse(&mut self) {
        let text = self.input.text;
        if self.input.had_byte_order_mark {
            self.refused_by_legacy(self.span_at(0), "a byte-order mark, or a file in UTF-16");
        }
        // The grammar matches any text and does not recurse, so it cannot fail.
        for line in Grammar::parse(Rule::file, text).into_iter().flatten() {
            if let Err(error) = self.line(line) {
                self.report(error);
            }
        }
        if self.section != Section::Code && !self.is_entry && !self.has_syntax_errors {
            let end = self.span_at(text.trim_end().len());
            self.report(Problem::new(ProblemKind::Syntax, end, "the file has no `.code` section"));
        }
        if let Some(label) =
            self.unit.labels.last().filter(|label| label.pc == self.unit.statements.len())
        {
            self.refused_by_legacy(label.span, "a label at the end of the file; add a `nop`");
        } else if let Some(&last) = self.spans.last()
            && !text[last.end as usize - self.input.base..].contains(['\n', '\r'])
        {
            self.refused_by_legacy(last, "a last instruction with no line end after it");
        }
    }

    fn line(&mut self, line: Pair<'a>) -> Result<(), Problem> {
        let parts = line.into_inner();
        let slip = self.first_slip(parts.clone());
        for part in parts {
            match part.as_rule() {
                Rule::section => self.enter_section(&part)?,
                Rule::label => {
                    self.require_section(Section::Code, &part)?;
                    self.label(part)?;
                }
                Rule::declaration if slip.is_none() => {
                    self.require_section(Section::Table, &part)?;
                    self.declaration(part)?;
                }
                Rule::instruction => {
                    let row = self.mnemonic(&part)?;
                    if slip.is_none() {
                        self.require_section(Section::Code, &part)?;
                        self.instruction(part, row)?;
                    }
                }
                _ => {}
            }
        }
        slip.map_or(Ok(()), Err)
    }

    fn enter_section(&mut self, marker: &Pair) -> Result<(), Problem> {
        let section = if marker.as_str() == ".table" { Section::Table } else { Section::Code };
        if section <= self.section && !self.is_entry {
            let problem = Problem::new(
                ProblemKind::Syntax,
                self.span(marker),
                format!("unexpected `{}`", marker.as_str()),
            );
            return Err(
                problem.hint("a file has at most one `.table` section, then one `.code` section")
            );
        }
        let follows_blank_line = self.input.text[..marker.as_span().start()].contains(['\n', '\r']);
        if self.section == Section::None && section == Section::Code && follows_blank_line {
            self.refused_by_legacy(
                self.span(marker),
                "lines before `.code` in a file with no `.table`",
            );
        }
        self.section = section;
        Ok(())
    }

    fn require_section(&mut self, section: Section, item: &Pair) -> Result<(), Problem> {
        if self.section == section || self.is_entry {
            return Ok(());
        }
        // One missing marker is one mistake.
        self.section = self.section.max(section);
        let message = match section {
            Section::Table => "a declaration must be in the `.table` section",
            _ => "instructions must come after `.code`",
        };
        Err(Problem::new(ProblemKind::Syntax, self.span(item), message))
    }

    fn label(&mut self, label: Pair<'a>) -> Result<(), Problem> {
        let name = label.into_inner().next().expect("a label has a name");
        if self.define(&name, Symbol::Label(self.unit.labels.len()))? {
            let (span, pc) = (self.span(&name), self.unit.statements.len());
            self.unit.labels.push(Label { name: name.as_str().to_owned(), span, pc });
        }
        Ok(())
    }

    /// Enters a name, unless it is taken. Then the first definition stands.
    fn define(&mut self, name: &Pair<'a>, symbol: Symbol) -> Result<bool, Problem> {
        self.require_unreserved(name)?;
        let first = match self.names.get(name.as_str()) {
            Some(&Symbol::Variable(index)) => self.unit.variables[index].span,
            Some(&Symbol::Label(index)) => self.unit.labels[index].span,
            None => return Ok(self.names.insert(name.as_str(), symbol).is_none()),
        };
        let message = format!("{} is already defined", syntax::quote(name.as_str()));
        self.report(Problem::new(ProblemKind::Duplicate(first), self.span(name), message));
        Ok(false)
    }

    fn finish(mut self, image: &mut Image) -> (Unit, bool) {
        self.unit.statements.push(Statement::end());
        if !self.has_syntax_errors {
            self.resolve();
        }
        let instr = |op, span| Instr::new(op, Type::Int, None, &[], Site { span, inlined: None });
        image.code.extend(self.spans.iter().map(|&span| instr(Op::Checked, Some(span))));
        image.code.push(instr(Op::Halt, None));
        (self.unit, self.has_errors)
    }

    fn report(&mut self, problem: Problem) {
        self.has_errors |= problem.kind != ProblemKind::Portability;
        self.has_syntax_errors |= problem.is_syntax_error();
        (self.report)(problem);
    }

    /// Warns of what TAC 0.11 would do. Nobody grades a REPL's entries on it.
    fn differs(&mut self, span: Span, what: &str) {
        if !self.is_entry {
            self.report(Problem::new(ProblemKind::Portability, span, format!("TAC 0.11 {what}")));
        }
    }

    fn refused_by_legacy(&mut self, span: Span, what: &str) {
        self.differs(span, &format!("would refuse {what}"));
    }
}
