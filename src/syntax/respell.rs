//! Finds the misspelt keywords behind syntax errors.
//!
//! A word near an error is taken for a keyword only if the text parses better with the keyword
//! in its place, everywhere. So a name of the user's own, such as `lst`, is left alone. The tree
//! is built from the corrected text, and the mistake has no follow-on errors.

use tacvm_vm::Span;

use super::build::{self, Marker, Parsed};
use super::token::first_token_from;
use super::{Expected, Grammar, Token, TokenKind, switches, tokenize};
use crate::text::SourceText;
use crate::text::diagnostic::{Diagnostics, MAX_SHOWN, similar_keywords};

/// Each trial parses the whole text. These two limits keep the time linear in its length.
const MAX_TRIALS: usize = 24;
const MAX_BYTES_TRIED: usize = 1 << 20;

/// How many words before a syntax error may be its cause.
const REACH: usize = 12;

/// A word of the source that is read as a keyword. In [`super::repair`], any change to the text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Respelling {
    pub span: Span,
    pub keyword: &'static str,
}

/// A text with its switches and respellings put in, and the way back to the offsets of the original.
pub(super) struct Corrected<'s> {
    pub text: std::borrow::Cow<'s, str>,
    prefix_length: usize,
    replacements: Vec<Replacement>,
}

struct Replacement {
    /// Where the keyword lies in the corrected text.
    keyword: std::ops::Range<usize>,
    /// Where the misspelt word ends in the original.
    word_end: usize,
}

impl<'s> Corrected<'s> {
    /// The respellings are in the order of the text.
    pub fn new<G: Grammar>(source: &'s SourceText, respellings: &[Respelling]) -> Self {
        let mut replacements = Vec::new();
        let mut text = switches::prefix::<G>(source);
        let prefix_length = text.len();
        if respellings.is_empty() && prefix_length == 0 {
            return Self { text: source.text().into(), prefix_length, replacements };
        }
        let base = source.span(0, 0).start;
        let mut copied = 0;
        for respelling in respellings {
            text += &source.text()[copied..(respelling.span.start - base) as usize];
            let start = text.len();
            text += respelling.keyword;
            copied = (respelling.span.end - base) as usize;
            replacements.push(Replacement { keyword: start..text.len(), word_end: copied });
        }
        text += &source.text()[copied..];
        Self { text: text.into(), prefix_length, replacements }
    }

    pub fn original_offset(&self, offset: usize) -> usize {
        let begun = self.replacements.partition_point(|each| each.keyword.start < offset);
        match self.replacements[..begun].last() {
            Some(last) => last.word_end + offset.saturating_sub(last.keyword.end),
            None => offset.saturating_sub(self.prefix_length),
        }
    }
}

/// The best parse that correcting keywords gives; `parsed` itself if that does not help.
pub(super) fn improve<'s, G: Grammar>(mut parsed: Parsed<'s, G>, rule: G) -> Parsed<'s, G> {
    let source = parsed.tree.source;
    let allowed = MAX_TRIALS.min(MAX_BYTES_TRIED / source.text().len().max(1));
    if parsed.markers.is_empty() || allowed == 0 {
        return parsed;
    }
    let tokens = tokenize::<G>(source, &mut Diagnostics::default());
    let words = words(source, &tokens);
    let mut tried = Vec::new();
    for _ in 0..allowed {
        let Some(guess) = next_guess(&parsed, &words, &tried) else { break };
        tried.push(guess);
        let respellings = respellings_with(&parsed, guess, &words);
        let Ok(trial) = build::tree(source, rule, respellings) else { continue };
        if gets_further(&trial.markers, &parsed.markers) && fits(&trial, guess, &tokens) {
            parsed = trial;
            // A guess that failed beside this mistake may work without it, as in `itn lsit l;`.
            tried.retain(|earlier| !is_next_to(source, &words, earlier.word, guess.word));
        }
    }
    parsed
}

/// That a word stands for a keyword, wherever it occurs.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Guess<'s> {
    word: &'s str,
    keyword: &'static str,
}

/// The respellings so far and those of a guess, in the order of the text.
fn respellings_with<G: Grammar>(
    parsed: &Parsed<G>,
    guess: Guess,
    words: &[Span],
) -> Vec<Respelling> {
    let mut respellings = parsed.tree.respellings.clone();
    for &span in words {
        if parsed.tree.source.slice(span) == guess.word {
            respellings.push(Respelling { span, keyword: guess.keyword });
        }
    }
    respellings.sort_by_key(|respelling| respelling.span.start);
    respellings
}

/// Whether one word ever stands directly before or after the other.
fn is_next_to(source: &SourceText, words: &[Span], one: &str, other: &str) -> bool {
    words.windows(2).any(|pair| {
        let pair = [source.slice(pair[0]), source.slice(pair[1])];
        pair == [one, other] || pair == [other, one]
    })
}

/// The words of a text. Tokens that touch make one, since Fortr-S reads `ENDIFF` as `ENDIF F`.
fn words(source: &SourceText, tokens: &[Token]) -> Vec<Span> {
    let mut words: Vec<Span> = Vec::new();
    for token in tokens {
        if !source.slice(token.span).starts_with(|letter: char| letter.is_ascii_alphabetic()) {
            continue;
        }
        match words.last_mut() {
            Some(last) if last.end == token.span.start => last.end = token.span.end,
            _ => words.push(token.span),
        }
    }
    words
}

/// A word at or shortly before a syntax error, with a keyword that has not been tried for it.
fn next_guess<'s, G: Grammar>(
    parsed: &Parsed<'s, G>,
    words: &[Span],
    tried: &[Guess],
) -> Option<Guess<'s>> {
    let source = parsed.tree.source;
    for marker in parsed.markers.iter().take(MAX_SHOWN) {
        let before = &words[..words.partition_point(|word| word.start <= marker.skipped.start)];
        for &span in before.iter().rev().take(REACH) {
            let word = source.slice(span);
            if G::KEYWORDS.contains(&word) || parsed.tree.respelling_of(span).is_some() {
                continue;
            }
            if ends_declaration(source, span, marker) {
                continue;
            }
            let mut keywords = similar_keywords(word, G::KEYWORDS);
            if let Some(keyword) = G::synonym(word) {
                keywords = vec![keyword];
            }
            for keyword in keywords {
                let guess = Guess { word, keyword };
                if !tried.contains(&guess) {
                    return Some(guess);
                }
            }
        }
    }
    None
}

/// Whether a word is the last of several on a line that lacks its `;`, as in `int lst`. There it
/// is the name being declared, though `int list` would run on into the next line without a fault.
fn ends_declaration(source: &SourceText, word: Span, marker: &Marker) -> bool {
    let line = source.line(word.start);
    let line_span = source.line_span(line);
    let before = source.slice(Span { start: line_span.start, end: word.start });
    let follows_word = before.trim_end().ends_with(|letter: char| letter.is_ascii_alphabetic());
    marker.expected == Expected::Semicolon
        && follows_word
        && line < source.line(marker.skipped.start)
}

/// Whether, where two lists of errors first differ, the new one has got further into the text.
fn gets_further(new: &[Marker], old: &[Marker]) -> bool {
    for (position, old) in old.iter().enumerate() {
        let Some(new) = new.get(position) else { return true };
        if new.skipped.start != old.skipped.start {
            return new.skipped.start > old.skipped.start;
        }
    }
    false
}

/// Whether the keyword can stand in every place of the word: no error is at it, or just after it.
fn fits<G: Grammar>(trial: &Parsed<G>, guess: Guess, tokens: &[Token]) -> bool {
    let source = trial.tree.source;
    let is_the_word =
        |token: &Token| token.kind != TokenKind::Keyword && source.slice(token.span) == guess.word;
    for marker in &trial.markers {
        let found = first_token_from(tokens, marker.skipped.start);
        // A `;` that is missing before the word is the fault of the statement before.
        let is_earlier_fault =
            marker.expected == Expected::Semicolon && marker.skipped.start == marker.skipped.end;
        if !is_earlier_fault && tokens.get(found).is_some_and(is_the_word) {
            return false;
        }
        if tokens[..found].last().is_some_and(is_the_word) {
            return false;
        }
    }
    true
}
