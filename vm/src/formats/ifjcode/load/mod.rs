//! Loads IFJcode text, a line at a time. A wrong line is reported and skipped.
//!
//! Little can be wrong before a run: a token, the operands of an instruction, the header, and a
//! label that is defined twice. A label that is missing is only worth a warning.

mod instruction;
mod literal;
mod problem;
mod syntax;

use pest::Parser;

use super::statement::{Opcode, Statement};
use super::{Dialect, Input, Loaded, Unit};
use crate::formats::loading::{self, first_batch, quote};
use crate::image::{CodeLabel, Image};
use crate::ir::Span;
use syntax::{Grammar, Rule, Token};

pub use problem::{Problem, ProblemKind};
pub use syntax::tokens;

/// Loads a whole file, and passes each problem to `report`. With a `year`, the header must be
/// that year's.
pub fn load(input: Input, year: Option<u8>, report: &mut dyn FnMut(Problem)) -> Loaded {
    let mut loader = Loader::new(input, Unit::default(), report);
    loader.required_year = year;
    loader.needs_header = true;
    let mut image = Image::default();
    loader.read_into(&mut image);
    loading::make_routines(&mut image, &loader.unit);
    image.set_loaded(loader.unit);
    Loaded { image, entry: 0, has_errors: loader.has_errors }
}

/// Loads one entry of a REPL after the earlier ones in `image`. It needs no header, and may define
/// again a label of an earlier entry.
pub fn load_entry(input: Input, mut image: Image, report: &mut dyn FnMut(Problem)) -> Loaded {
    let earlier: Unit = image.take_loaded().unwrap_or_default();
    let entry = earlier.statements.len();
    let mut loader = Loader::new(input, earlier, report);
    loader.read_into(&mut image);
    loading::make_one_routine(&mut image);
    image.set_loaded(loader.unit);
    Loaded { image, entry, has_errors: loader.has_errors }
}

struct Loader<'a> {
    input: Input<'a>,
    unit: Unit,
    required_year: Option<u8>,
    needs_header: bool,
    /// Whether a line that is not empty has come.
    has_begun: bool,
    /// How many labels the earlier entries defined.
    earlier_labels: usize,
    /// One for each new statement.
    spans: Vec<Span>,
    /// The labels that the new statements name.
    references: Vec<Token<'a>>,
    has_errors: bool,
    report: &'a mut dyn FnMut(Problem),
}

impl<'a> Loader<'a> {
    fn new(input: Input<'a>, unit: Unit, report: &'a mut dyn FnMut(Problem)) -> Self {
        Self {
            input,
            earlier_labels: unit.labels.len(),
            unit,
            required_year: None,
            needs_header: false,
            has_begun: false,
            spans: Vec::new(),
            references: Vec::new(),
            has_errors: false,
            report,
        }
    }

    fn read_into(&mut self, image: &mut Image) {
        let start = Span::new(self.input.base, self.input.base);
        if self.input.had_byte_order_mark {
            let message = "the course's interpreter refuses a byte-order mark, or a file in UTF-16";
            self.report(Problem::new(ProblemKind::Portability, start, message));
        }
        self.lines();
        if self.needs_header && !self.has_begun {
            let message = format!("the file is empty: it has no header, {}", self.usual_header());
            self.report(Problem::syntax(start, message));
        }
        self.report_missing_labels();
        self.unit.statements.push(Statement::bare(Opcode::End));
        self.number_lines();
        loading::add_instructions(image, &self.spans);
    }

    /// Notes the line of each new statement, and of the end.
    fn number_lines(&mut self) {
        let bytes = self.input.bytes;
        let mut line = 1;
        let mut offset = 0;
        for span in &self.spans {
            while offset < span.start as usize - self.input.base {
                let is_lone_return = bytes[offset] == b'\r' && bytes[offset + 1] != b'\n';
                line += u32::from(bytes[offset] == b'\n' || is_lone_return);
                offset += 1;
            }
            self.unit.lines.push(line);
        }
        self.unit.lines.push(line);
    }

    /// `file = line (NEWLINE line)*`
    fn lines(&mut self) {
        let text = self.input.text;
        let mut batch_start = 0;
        let mut tokens = Vec::new();
        while batch_start < text.len() {
            let batch = first_batch(&text[batch_start..]);
            self.check_comments(batch, batch_start);
            // The grammar matches any text and does not recurse, so it cannot fail.
            for line in Grammar::parse(Rule::file, batch).into_iter().flatten() {
                tokens.clear();
                for pair in line.into_inner() {
                    tokens.push(Token::of(&pair, self.input.base + batch_start));
                }
                if let Err(problem) = self.line(&tokens) {
                    self.report(problem);
                }
            }
            batch_start += batch.len();
        }
    }

    /// An editor shows a new line after a lone CR, but only a line feed ends a comment.
    fn check_comments(&mut self, batch: &str, batch_start: usize) {
        let mut line_start = self.input.base + batch_start;
        for line in batch.split_inclusive('\n') {
            if let Some(comment_start) = line.find('#')
                && let Some(position) = line[comment_start..].trim_end().find('\r')
            {
                let start = line_start + comment_start + position;
                let span = Span::new(start, start);
                let message =
                    "this carriage return does not end the comment, so what follows is ignored";
                let problem = Problem::new(ProblemKind::Portability, span, message);
                self.report(problem.hint("save the file with LF or CRLF line ends"));
            }
            line_start += line.len();
        }
    }

    fn line(&mut self, tokens: &[Token<'a>]) -> Result<(), Problem> {
        let Some((first, rest)) = tokens.split_first() else { return Ok(()) };
        let is_first_line = !self.has_begun;
        self.has_begun = true;
        if first.rule == Rule::header && is_first_line {
            return self.header(first, rest);
        }
        if first.rule == Rule::header {
            return Err(Problem::syntax(first.span, "a header may stand only at the start"));
        }
        if is_first_line && self.needs_header {
            let message = format!("expected {}, found {}", self.usual_header(), quote(first.text));
            let problem = Problem::syntax(first.span, message);
            // If this line is no instruction either, that is the same mistake.
            let _ = self.instruction(first, rest);
            return Err(problem.hint("every program starts with its header, on a line of its own"));
        }
        self.instruction(first, rest)
    }

    fn usual_header(&self) -> String {
        format!("`.IFJcode{}`", self.required_year.unwrap_or(Dialect::USUAL.year()))
    }

    /// `header = ".IFJcode" digit digit`
    fn header(&mut self, header: &Token, rest: &[Token]) -> Result<(), Problem> {
        let year = header.text[".IFJcode".len()..].parse().unwrap_or_default();
        let Some(dialect) = Dialect::of_year(year) else {
            let (first, last) = Dialect::YEARS.into_inner();
            let problem = Problem::syntax(header.span, format!("there is no IFJcode{year:02}"));
            return Err(problem.hint(format!("the years are {first} to {last}")));
        };
        self.unit.dialect = dialect;
        if self.required_year.is_some_and(|required| required != year) {
            let message = format!("this interpreter takes only {}", self.usual_header());
            return Err(Problem::syntax(header.span, message));
        }
        if let Some(extra) = rest.first() {
            return Err(Problem::syntax(extra.span, "the header must have its line to itself"));
        }
        if year > Dialect::LATEST_KNOWN {
            let latest = Dialect::LATEST_KNOWN;
            let message = format!("IFJcode{year} is run by the rules of IFJcode{latest}");
            let problem = Problem::new(ProblemKind::Portability, header.span, message);
            self.report(problem.hint("the course's interpreter for this year may differ"));
        }
        Ok(())
    }

    /// Names the position of the next statement. If the name is taken, the first definition stands.
    fn define_label(&mut self, name: &Token) -> Result<(), Problem> {
        let id = self.unit.label_id(name.text);
        let target = &mut self.unit.targets[id.index()];
        if let Some(first) = target.definition
            && first >= self.earlier_labels
        {
            let kind = ProblemKind::Duplicate(self.unit.labels[first].span);
            let message = format!("the label {} is already defined", quote(name.text));
            return Err(Problem::new(kind, name.span, message));
        }
        target.definition = Some(self.unit.labels.len());
        let pc = self.unit.statements.len();
        self.unit.labels.push(CodeLabel { name: name.text.to_owned(), span: name.span, pc });
        Ok(())
    }

    fn report_missing_labels(&mut self) {
        for reference in std::mem::take(&mut self.references) {
            let id = self.unit.label_id(reference.text);
            if self.unit.targets[id.index()].definition.is_none() {
                let message = format!("there is no label {}", quote(reference.text));
                self.report(Problem::new(ProblemKind::MissingLabel, reference.span, message));
            }
        }
    }

    fn report(&mut self, problem: Problem) {
        self.has_errors |= problem.is_error();
        (self.report)(problem);
    }
}
