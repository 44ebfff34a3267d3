//! The outline of a text: its lines, its sections, and the names that it defines.

use pest::Parser;

use super::syntax::{Grammar, Pair, Rule, leading_name, quote};
use super::{Loader, Problem, ProblemKind, Symbol, TextKind};
use crate::formats::loading::first_batch;
use crate::formats::tac::Label;

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// In the order in which a file must have them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Section {
    None,
    Table,
    Code,
}

impl<'a> Loader<'a> {
    /// `file = line (NEWLINE line)*`
    pub(super) fn parse(&mut self) {
        if self.input.had_byte_order_mark {
            self.warn_of_refusal(self.span_at(0), "a byte-order mark, or a file in UTF-16");
        }
        let text = self.input.text;
        while self.batch_start < text.len() {
            let batch = first_batch(&text[self.batch_start..]);
            // The grammar matches any text and does not recurse, so it cannot fail.
            for line in Grammar::parse(Rule::file, batch).into_iter().flatten() {
                if let Err(error) = self.line(line) {
                    self.report(error);
                }
            }
            self.batch_start += batch.len();
        }
        self.check_ending();
    }

    fn check_ending(&mut self) {
        let text = self.input.text;
        if self.kind == TextKind::File && self.section != Section::Code && !self.has_syntax_errors {
            let end = self.span_at(text.trim_end().len());
            self.report(Problem::syntax(end, "the file has no `.code` section"));
        }
        if let Some(label) = self.unit.labels.last()
            && label.pc == self.unit.statements.len()
        {
            self.warn_of_refusal(label.span, "a label at the end of the file; add a `nop`");
        } else if let Some(&last) = self.spans.last()
            && !text[last.end as usize - self.input.base..].contains(LINE_ENDS)
        {
            self.warn_of_refusal(last, "a last instruction with no line end after it");
        }
    }

    /// `line = section* (declaration | label* instruction?)`
    ///
    /// A line with a syntax error still starts its section and defines its labels, so that one
    /// mistake does not cause others.
    fn line(&mut self, line: Pair<'a>) -> Result<(), Problem> {
        let parts = line.into_inner();
        let slip = self.first_slip(&parts);
        for part in parts {
            match part.as_rule() {
                Rule::section => self.enter_section(&part)?,
                Rule::label => {
                    self.require_section(Section::Code, &part)?;
                    self.label(&part)?;
                }
                Rule::declaration if slip.is_none() => {
                    self.require_section(Section::Table, &part)?;
                    self.declaration(part)?;
                }
                Rule::instruction => {
                    let form = self.form_of(&part)?;
                    if slip.is_none() {
                        self.require_section(Section::Code, &part)?;
                        self.instruction(&part, form)?;
                    }
                }
                _ => {}
            }
        }
        match slip {
            Some(error) => Err(error),
            None => Ok(()),
        }
    }

    /// `section = ".table" | ".code"`
    fn enter_section(&mut self, heading: &Pair) -> Result<(), Problem> {
        let span = self.span(heading);
        let section = if heading.as_str() == ".table" { Section::Table } else { Section::Code };
        if self.kind == TextKind::File && section <= self.section {
            let problem = Problem::syntax(span, format!("unexpected `{}`", heading.as_str()));
            let hint = "a file has at most one `.table` section, then one `.code` section";
            return Err(problem.hint(hint));
        }
        let has_no_table = self.section == Section::None && section == Section::Code;
        if has_no_table && self.text_before(heading).contains(LINE_ENDS) {
            self.warn_of_refusal(span, "lines before `.code` in a file with no `.table`");
        }
        self.section = section;
        Ok(())
    }

    fn require_section(&mut self, section: Section, item: &Pair) -> Result<(), Problem> {
        if self.section == section || self.kind == TextKind::ReplEntry {
            return Ok(());
        }
        // Going on as if the heading were there makes one error of one missing heading.
        self.section = self.section.max(section);
        let message = match section {
            Section::Table => "a declaration must be in the `.table` section",
            _ => "instructions must come after `.code`",
        };
        Err(Problem::syntax(self.span(item), message))
    }

    /// `label = name ":"`
    fn label(&mut self, label: &Pair<'a>) -> Result<(), Problem> {
        let name = leading_name(label);
        self.require_unreserved(&name)?;
        let is_new = self.define(&name, Symbol::Label(self.unit.labels.len()));
        if is_new {
            let span = self.span(&name);
            let pc = self.unit.statements.len();
            self.unit.labels.push(Label { name: name.as_str().to_owned(), span, pc });
        }
        Ok(())
    }

    /// Enters a name, and says whether it was new. If it was not, the first definition stands.
    pub(super) fn define(&mut self, name: &Pair<'a>, symbol: Symbol) -> bool {
        let first = match self.names.get(name.as_str()) {
            Some(&Symbol::Variable(index)) => self.unit.variables[index].span,
            Some(&Symbol::Label(index)) => self.unit.labels[index].span,
            None => {
                self.names.insert(name.as_str(), symbol);
                return true;
            }
        };
        let message = format!("{} is already defined", quote(name.as_str()));
        self.report(Problem::new(ProblemKind::Duplicate(first), self.span(name), message));
        false
    }
}
