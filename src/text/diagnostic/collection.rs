//! Keeps every diagnostic of an analysis, and picks those that a [`Report`] shows.
//!
//! A hostile file holds millions of errors, nearly all in the same few words. So the words are
//! stored once, and each diagnostic adds only its places.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use tacvm_vm::Span;

use super::{Diagnostic, MAX_SHOWN, Report, Severity};
use crate::text::Sources;

/// All the errors and warnings, in the order in which they were found.
#[derive(Debug, Default)]
pub(crate) struct Diagnostics {
    entries: Vec<Entry>,
    wordings: FxHashSet<Arc<Diagnostic>>,
    errors: usize,
    /// Warnings that are reported only on request.
    advice: Vec<Diagnostic>,
    /// The exit status, if it is not left to the order of the errors.
    status: Option<u8>,
}

#[derive(Debug)]
struct Entry {
    /// The diagnostic, with its spans taken out.
    wording: Arc<Diagnostic>,
    span: Option<Span>,
    related: Box<[Span]>,
    /// Whether reports leave it out, as a consequence of another.
    is_withheld: bool,
}

impl Diagnostics {
    pub fn push(&mut self, mut diagnostic: Diagnostic) {
        if diagnostic.severity == Severity::Error {
            self.errors += 1;
        }
        let span = diagnostic.span.take();
        let mut related = Vec::with_capacity(diagnostic.related.len());
        for (related_span, _) in &mut diagnostic.related {
            related.push(std::mem::take(related_span));
        }
        let wording = self.shared(diagnostic);
        self.entries.push(Entry { wording, span, related: related.into(), is_withheld: false });
    }

    /// Adds a warning that is worth reading once, but not at every run.
    pub fn advise(&mut self, warning: Diagnostic) {
        self.advice.push(warning);
    }

    /// Makes ordinary warnings of the advice.
    pub fn include_advice(&mut self) {
        for warning in std::mem::take(&mut self.advice) {
            self.push(warning);
        }
    }

    fn shared(&mut self, wording: Diagnostic) -> Arc<Diagnostic> {
        if let Some(known) = self.wordings.get(&wording) {
            return known.clone();
        }
        let wording = Arc::new(wording);
        self.wordings.insert(wording.clone());
        wording
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether it has a lexical or a syntax error.
    pub fn has_parser_errors(&self) -> bool {
        self.entries.iter().any(Entry::is_from_parser)
    }

    /// Whether so many have come that working out a costly hint for another is not worth it.
    pub fn is_full(&self) -> bool {
        let competing = if self.has_errors() { self.errors } else { self.entries.len() };
        competing >= MAX_SHOWN
    }

    /// Sets the exit status, whichever error comes first in a report.
    pub fn decide_status(&mut self, status: Option<u8>) {
        self.status = status;
    }

    /// Withholds from reports all but the earliest in the text.
    pub fn withhold_all_but_first(&mut self) {
        let first = self.reportable().min_by_key(|&index| self.entries[index].offset());
        for entry in &mut self.entries {
            entry.is_withheld = true;
        }
        if let Some(first) = first {
            self.entries[first].is_withheld = false;
        }
    }

    /// Withholds from reports all that `other` has nothing at the place of, except the parser's
    /// first error.
    pub fn withhold_unless_in(&mut self, other: &Self) {
        let mut places = FxHashSet::default();
        for index in other.reportable() {
            places.insert(other.entries[index].offset());
        }
        let from_parser = self.reportable().filter(|&index| self.entries[index].is_from_parser());
        let first = from_parser.min_by_key(|&index| self.entries[index].offset());
        for (index, entry) in self.entries.iter_mut().enumerate() {
            if Some(index) != first && !places.contains(&entry.offset()) {
                entry.is_withheld = true;
            }
        }
    }

    /// Withholds from reports what has been found so far at one place.
    pub fn withhold_at(&mut self, span: Option<Span>) {
        for entry in &mut self.entries {
            entry.is_withheld |= entry.span == span;
        }
    }

    /// The indices of the entries that a report shows or counts. Errors hide warnings.
    fn reportable(&self) -> impl Iterator<Item = usize> {
        (0..self.entries.len()).filter(|&index| {
            let entry = &self.entries[index];
            let is_hidden = self.has_errors() && entry.wording.severity == Severity::Warning;
            !entry.is_withheld && !is_hidden
        })
    }

    /// The earliest errors, or if there are none, the earliest warnings. The rest are counted.
    pub fn to_report(&self, sources: &Sources) -> Report {
        let mut indices: Vec<usize> = self.reportable().collect();
        indices.sort_by_key(|&index| self.entries[index].offset());
        let mut shown = Vec::new();
        for &index in indices.iter().take(MAX_SHOWN) {
            shown.push(self.entries[index].diagnostic());
        }
        let omitted = indices.len() - shown.len();
        let mut report = Report::new(sources, shown, omitted);
        // An error of the parser outranks an earlier one of the checker.
        let mut wordings = indices.iter().map(|&index| &self.entries[index].wording);
        if let Some(first) = wordings.find(|wording| wording.stage.is_some()) {
            report.status = self.status.or(first.status).unwrap_or(report.status);
        }
        report
    }

    /// The same, for a caller that has no further use for the rest.
    pub fn into_report(self, sources: &Sources) -> Report {
        self.to_report(sources)
    }

    /// Every diagnostic, whether or not a report shows it.
    #[cfg(test)]
    pub fn all(&self) -> impl Iterator<Item = Diagnostic> {
        self.entries.iter().map(Entry::diagnostic)
    }
}

impl Entry {
    fn is_from_parser(&self) -> bool {
        self.wording.stage.is_some()
    }

    /// Where it stands in a report. One about the whole program comes last.
    fn offset(&self) -> u32 {
        self.span.map_or(u32::MAX, |span| span.start)
    }

    fn diagnostic(&self) -> Diagnostic {
        let mut diagnostic = Diagnostic::clone(&self.wording);
        diagnostic.span = self.span;
        for ((span, _), &place) in diagnostic.related.iter_mut().zip(&self.related) {
            *span = place;
        }
        diagnostic
    }
}
