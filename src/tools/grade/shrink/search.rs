//! Tries the passes in rounds, until a round finds nothing smaller.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashSet;

use super::Answer;
use super::draft::{Draft, Size};
use super::edit::{self, Edit};
use super::indentation;
use super::passes::{PASSES, Pass};
use super::validity::Judge;
use crate::compile::Source;

/// At first a pass splits its edits into at most so many groups. In a large program, the big
/// steps of every pass thus come before the small steps of any. The number grows after each round
/// that fails to halve the program.
const GROUPS_AT_FIRST: usize = 16;

/// How much text may be tried in all. It ends the search on a huge program that will not shrink.
const MOST_BYTES_TRIED: usize = 256 << 20;

pub(super) struct Search<'a> {
    ask: &'a mut dyn FnMut(&Source) -> Answer,
    judge: Judge<'a>,
    /// The smallest program that is known to fail.
    best: Draft,
    /// The hashes of the texts that have been tried.
    tried: FxHashSet<u64>,
    bytes_tried: usize,
    most_groups: usize,
    /// Whether `most_groups` has kept a pass from trying its edits one by one.
    was_cut_short: bool,
    is_stopped: bool,
}

impl<'a> Search<'a> {
    pub fn new(
        source: &Source,
        input: &'a [u8],
        ask: &'a mut dyn FnMut(&Source) -> Answer,
    ) -> Self {
        let best = Draft::of(source.clone());
        let mut tried = FxHashSet::default();
        tried.insert(hash_of(best.bytes()));
        Self {
            ask,
            judge: Judge::new(source, input),
            best,
            tried,
            bytes_tried: 0,
            most_groups: GROUPS_AT_FIRST,
            was_cut_short: false,
            is_stopped: false,
        }
    }

    pub fn finish(mut self) -> Source {
        while !self.must_end() {
            let before = self.best.size.clone();
            self.round();
            if self.best.size == before && !self.was_cut_short {
                break;
            }
            if self.best.size.tokens > before.tokens / 2 {
                self.most_groups = self.most_groups.saturating_mul(4);
            }
        }
        if !self.is_stopped {
            // This alone may make the text longer, so it is done only once.
            let indented = edit::apply(&self.best, &[indentation::even_out(&self.best)]);
            if self.tried.insert(hash_of(&indented)) {
                self.offer(self.best.source.with_bytes(indented));
            }
        }
        self.best.source
    }

    fn must_end(&self) -> bool {
        self.is_stopped || self.bytes_tried > MOST_BYTES_TRIED
    }

    fn round(&mut self) {
        self.was_cut_short = false;
        for &pass in PASSES {
            self.run_pass(pass);
        }
    }

    /// Tries all the edits of a pass together, then each half, each quarter, and so on.
    fn run_pass(&mut self, pass: Pass) {
        let mut edits = pass(&self.best);
        let mut group_size = edits.len();
        while group_size > 0 {
            // Going backwards removes the uses of a name before it comes to the definition.
            let mut end = edits.len();
            while end > 0 && !self.must_end() {
                let start = end.saturating_sub(group_size);
                if self.try_edits(&edits[start..end]) {
                    edits = pass(&self.best);
                }
                end = start.min(edits.len());
            }
            if group_size == 1 {
                return;
            }
            group_size = group_size.div_ceil(2).min(edits.len());
            if group_size < edits.len() / self.most_groups {
                self.was_cut_short = true;
                return;
            }
        }
    }

    /// Makes the edits, and keeps the result if it is smaller and still fails.
    fn try_edits(&mut self, edits: &[Edit]) -> bool {
        let bytes = edit::apply(&self.best, edits);
        self.bytes_tried += bytes.len();
        if !self.tried.insert(hash_of(&bytes)) {
            return false;
        }
        let candidate = self.best.source.with_bytes(bytes);
        if Size::of(&candidate) >= self.best.size {
            return false;
        }
        self.offer(candidate)
    }

    /// Asks about a candidate if it is valid, and keeps it if it still fails.
    fn offer(&mut self, candidate: Source) -> bool {
        let Some(profile) = self.judge.admit(&candidate) else { return false };
        match (self.ask)(&candidate) {
            Answer::StillFails => {
                self.judge.adopt(profile);
                self.best = Draft::of(candidate);
                true
            }
            Answer::DoesNotFail => false,
            Answer::Stop => {
                self.is_stopped = true;
                false
            }
        }
    }
}

fn hash_of(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    hasher.finish()
}
