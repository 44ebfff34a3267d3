//! Syntax errors.
//!
//! The grammar matches any line. Where a line goes wrong, a *marker* rule such as `no_operand`
//! takes the rest of it. The marker says what was expected, and its text shows what was found.

use pest::iterators::Pairs;

use super::syntax::{Pair, Rule, leading_name, operands_of, quote, tokens};
use super::{Loader, Problem, ProblemKind};
use crate::formats::tac::statement::Form;
use crate::ir::Span;
use crate::token::TokenKind;

/// How much of a line is searched for the token that was found. A line may be very long.
const LONGEST_TOKEN: usize = 1024;

impl Loader<'_> {
    /// The error for the first marker among the parts of a line.
    pub(super) fn first_slip(&self, parts: &Pairs<Rule>) -> Option<Problem> {
        for pair in parts.clone().flatten() {
            if let Some(expected) = expectation(pair.as_rule()) {
                return Some(self.slip(&pair, expected, parts));
            }
        }
        None
    }

    fn slip(&self, marker: &Pair, expected: &str, parts: &Pairs<Rule>) -> Problem {
        let rest = marker.as_str();
        let searched = &rest[..rest.floor_char_boundary(LONGEST_TOKEN)];
        let Some((kind, token)) = tokens(searched).next() else {
            let message = format!("expected {expected}, found the end of the line");
            return Problem::syntax(self.span(marker), message);
        };
        let found = &rest[token.range()];
        let start = self.span(marker).start;
        let span = Span { start, end: start + token.end };
        let problem = Problem::syntax(span, format!("expected {expected}, found {}", quote(found)));

        if kind == TokenKind::Invalid {
            return explain_invalid_token(problem, found, rest);
        }
        if kind == TokenKind::String {
            return problem
                .hint("a string can only initialise an array; `print` takes one char at a time");
        }
        // `09` is the octal number 0, and then a 9.
        let follows_digit = self.text_before(marker).ends_with(|c: char| c.is_ascii_digit());
        if kind == TokenKind::Int && follows_digit && !found.starts_with(['+', '-']) {
            return problem.hint("a leading 0 makes a number octal");
        }
        let is_operand =
            matches!(kind, TokenKind::Name | TokenKind::Int | TokenKind::Float | TokenKind::Char);
        if is_operand
            && marker.as_rule() == Rule::no_line_end
            && parts.clone().any(|part| takes_another_operand(&part))
        {
            return problem.hint("is a `,` missing before it?");
        }
        problem
    }
}

/// What was expected, if the rule is a marker.
fn expectation(rule: Rule) -> Option<&'static str> {
    match rule {
        Rule::no_line_end => Some("the end of the line"),
        Rule::no_name => Some("a name"),
        Rule::no_value => Some("a value"),
        Rule::no_constant => Some("a constant"),
        Rule::no_operand => Some("an operand"),
        Rule::no_bracket => Some("`]`"),
        Rule::no_brace => Some("`}`"),
        _ => None,
    }
}

/// Improves the error for text that is no token. `rest` is the line from there on.
fn explain_invalid_token(problem: Problem, found: &str, rest: &str) -> Problem {
    if found.starts_with(['\'', '"']) {
        let message = "this literal is not closed on its line, or has an unknown escape";
        Problem::syntax(problem.span, message)
    } else if found == ";" {
        problem.hint("a line needs no `;`, and a comment starts with `//`")
    } else if rest.starts_with("/*") {
        problem.hint("a comment starts with `//`")
    } else {
        Problem::new(ProblemKind::Stray, problem.span, format!("stray character {}", quote(found)))
    }
}

/// Whether a part of a line is an instruction that has room for one more operand.
fn takes_another_operand(part: &Pair) -> bool {
    if part.as_rule() != Rule::instruction {
        return false;
    }
    let Some(form) = Form::named(leading_name(part).as_str()) else { return false };
    operands_of(part).count() < form.roles().count()
}
