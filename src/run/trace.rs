//! Call traces, folded so that a million levels of recursion fit on a screen.

use tacvm_vm::{Machine, Span};

use crate::diagnostic::{Diagnostic, TraceLine};

/// The longest cycle of calls that is recognised as a repeat.
const LONGEST_CYCLE: usize = 8;
/// After this many lines, only the outermost calls are still shown.
const MOST_LINES: usize = 24;
const OUTERMOST_SHOWN: usize = 4;

/// Points a diagnostic at where the machine stands, with the calls that led there.
pub(crate) fn locate(diagnostic: Diagnostic, machine: &Machine) -> Diagnostic {
    let calls: Vec<(Span, &str)> =
        machine.backtrace().map(|frame| (frame.span, frame.function)).collect();
    let is_worth_showing = calls.iter().any(|(_, function)| !function.is_empty());
    let trace = if is_worth_showing { fold(&calls) } else { Vec::new() };
    Diagnostic { span: calls.first().map(|&(span, _)| span), trace, ..diagnostic }
}

fn fold(mut calls: &[(Span, &str)]) -> Vec<TraceLine> {
    let mut lines = Vec::new();
    while !calls.is_empty() {
        if lines.len() >= MOST_LINES && calls.len() > OUTERMOST_SHOWN + 1 {
            let omitted = calls.len() - OUTERMOST_SHOWN;
            lines.push(TraceLine::Omitted { calls: omitted });
            calls = &calls[omitted..];
        }
        let repeats = |length: usize| {
            calls.chunks_exact(length).take_while(|cycle| *cycle == &calls[..length]).count()
        };
        let cycle = (1..=LONGEST_CYCLE)
            .map(|length| (length, repeats(length)))
            .find(|&(_, repeats)| repeats > 2);
        let (length, repeats) = cycle.unwrap_or((1, 1));
        lines.extend(
            calls[..length]
                .iter()
                .map(|&(span, function)| TraceLine::Call { function: function.to_owned(), span }),
        );
        if repeats > 1 {
            lines.push(TraceLine::Repeated { calls: length, times: repeats - 1 });
        }
        calls = &calls[length * repeats..];
    }
    lines
}
