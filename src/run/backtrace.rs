//! Call traces, folded so that a million levels of recursion fit on a screen.

use std::collections::VecDeque;

use tacvm_vm::{Machine, Span};

use crate::text::diagnostic::{Diagnostic, TraceLine};

/// The longest cycle of calls that is recognised as a repeat.
const LONGEST_CYCLE: usize = 8;
/// A cycle is folded if it comes this many times in a row.
const FEWEST_ROUNDS: usize = 3;
/// After this many lines, only the outermost calls are still shown.
const MOST_LINES: usize = 24;
const OUTERMOST_SHOWN: usize = 4;

#[derive(Clone, Copy, PartialEq)]
struct Call<'a> {
    function: &'a str,
    span: Span,
}

/// Points a diagnostic at where the machine stands, with the calls that led there.
pub(super) fn locate(mut diagnostic: Diagnostic, machine: &Machine) -> Diagnostic {
    diagnostic.span = calls_of(machine).next().map(|call| call.span);
    // A trace in which no call has a name would only repeat the place.
    if calls_of(machine).any(|call| !call.function.is_empty()) {
        let left = calls_of(machine).count();
        diagnostic.trace = fold(Calls { left, next: VecDeque::new(), rest: calls_of(machine) });
    }
    diagnostic
}

fn calls_of(machine: &Machine) -> impl Iterator<Item = Call<'_>> {
    machine.backtrace().map(|call| Call { function: call.function, span: call.span })
}

/// The lines of a trace. A cycle of calls is shown once, with a count of its further rounds.
fn fold<'a>(mut calls: Calls<'a, impl Iterator<Item = Call<'a>>>) -> Vec<TraceLine> {
    let mut lines = Vec::new();
    while calls.left > 0 {
        if lines.len() >= MOST_LINES && calls.left > OUTERMOST_SHOWN + 1 {
            let omitted = calls.left - OUTERMOST_SHOWN;
            lines.push(TraceLine::Omitted { calls: omitted });
            calls.skip(omitted);
        }
        let cycle_length = cycle_length(calls.peek(FEWEST_ROUNDS * LONGEST_CYCLE));
        let shown = calls.peek(cycle_length.unwrap_or(1)).to_vec();
        calls.skip(shown.len());
        for call in &shown {
            lines.push(TraceLine::Call { function: call.function.to_owned(), span: call.span });
        }
        if let Some(length) = cycle_length {
            let mut times = 0;
            while calls.peek(length) == shown {
                calls.skip(length);
                times += 1;
            }
            lines.push(TraceLine::Repeated { calls: length, times });
        }
    }
    lines
}

/// The length of the shortest cycle that these calls begin with.
fn cycle_length(calls: &[Call]) -> Option<usize> {
    for length in 1..=LONGEST_CYCLE {
        let rounds = calls.get(..FEWEST_ROUNDS * length)?;
        if rounds.chunks(length).all(|round| round == &calls[..length]) {
            return Some(length);
        }
    }
    None
}

/// The calls that are still to be shown, innermost first. Only the next few are kept, because the
/// program may have used all the memory that there is.
struct Calls<'a, I> {
    left: usize,
    next: VecDeque<Call<'a>>,
    rest: I,
}

impl<'a, I: Iterator<Item = Call<'a>>> Calls<'a, I> {
    /// The next `count` calls, or as many as are left.
    fn peek(&mut self, count: usize) -> &[Call<'a>] {
        let count = count.min(self.left);
        let missing = count.saturating_sub(self.next.len());
        self.next.extend(self.rest.by_ref().take(missing));
        &self.next.make_contiguous()[..count]
    }

    fn skip(&mut self, count: usize) {
        for _ in 0..count {
            if self.next.pop_front().is_none() {
                self.rest.next();
            }
        }
        self.left -= count;
    }
}
