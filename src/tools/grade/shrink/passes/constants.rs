//! Passes that replace values with small constants, and shorten the constants that are there.

use tacvm_vm::Span;

use super::unwrapping::is_replaceable;
use super::{Draft, Edit};
use crate::syntax::{PartId, Shape, Token, TokenKind};
use crate::tree::{Kinds, Type};

/// A constant of each type. The languages that have a type agree on how to write these.
struct Constants {
    int: &'static str,
    float: &'static str,
    truth: &'static str,
    character: &'static str,
    text: &'static str,
    list: &'static str,
}

const ZEROS: Constants = Constants {
    int: "0",
    float: "0.0",
    truth: "false",
    character: "'a'",
    text: "\"\"",
    list: "NIL",
};
const ONES: Constants = Constants {
    int: "1",
    float: "1.0",
    truth: "true",
    character: "'b'",
    text: "\"a\"",
    list: "(1 : NIL)",
};
/// These show what 0 and 1 hide: a wrong operator, or a lost fraction.
const TWOS: Constants = Constants { int: "2", float: "1.5", ..ONES };

pub(super) fn zeros(draft: &Draft) -> Vec<Edit> {
    replace_values(draft, &ZEROS)
}

pub(super) fn ones(draft: &Draft) -> Vec<Edit> {
    replace_values(draft, &ONES)
}

pub(super) fn twos(draft: &Draft) -> Vec<Edit> {
    replace_values(draft, &TWOS)
}

/// Makes `main` return 0. While the exit status is computed, little that leads to it can change.
pub(super) fn result_of_main(draft: &Draft) -> Vec<Edit> {
    let Some(main) = draft.facts.main else { return Vec::new() };
    let main = &draft.facts.symbols[main];
    let function = main.declaration().and_then(|name| draft.part_at(name));
    let function = function.and_then(|name| draft.enclosing(name, Shape::Function));

    let mut edits = Vec::new();
    for statement in draft.all(Shape::Statement) {
        if draft.is_return(statement) && draft.enclosing(statement, Shape::Function) == function {
            for value in draft.operands(statement) {
                edits.extend(replace_value(draft, value, &ZEROS));
            }
        }
    }
    edits
}

fn replace_values(draft: &Draft, constants: &Constants) -> Vec<Edit> {
    let mut edits = Vec::new();
    for value in draft.values() {
        if is_replaceable(draft, value) {
            edits.extend(replace_value(draft, value, constants));
        }
    }
    edits
}

fn replace_value(draft: &Draft, value: PartId, constants: &Constants) -> Option<Edit> {
    let constant = constants.of(type_of(draft, value))?;
    let text = draft.text(value);
    let is_literal = text.starts_with(|first: char| first.is_ascii_digit() || first == '"');
    let is_as_simple = is_literal && (text.len(), text) <= (constant.len(), constant);
    if is_as_simple || text == constant {
        return None;
    }
    Some(Edit::replacing(draft.extent(value), constant))
}

/// Brackets have the type of what is in them.
fn type_of(draft: &Draft, mut value: PartId) -> &Type {
    loop {
        if let Some(ty) = draft.facts.types.get(&draft.extent(value)) {
            return ty;
        }
        let [inner] = draft.part(value).children[..] else { return &Type::Error };
        value = inner;
    }
}

impl Constants {
    fn of(&self, ty: &Type) -> Option<&'static str> {
        match ty {
            Type::Int | Type::Long | Type::Error => Some(self.int),
            Type::Float => Some(self.float),
            Type::Bool => Some(self.truth),
            Type::Char => Some(self.character),
            Type::Text => Some(self.text),
            Type::List(_) => Some(self.list),
            Type::Dynamic(kinds) if kinds.may_be(Kinds::DOUBLE) => Some(self.float),
            Type::Dynamic(kinds) if kinds.may_be(Kinds::TEXT) => Some(self.text),
            Type::Dynamic(Kinds::BOOL) => Some(self.truth),
            Type::Dynamic(_) => Some(self.int),
            Type::Array(..) | Type::Table(..) | Type::Void => None,
        }
    }
}

/// Keeps the first half of a string, and drops the last digit of an int.
pub(super) fn literal_starts(draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for token in source_tokens(draft) {
        let Span { start, end } = token.span;
        if token.kind == TokenKind::Int && end - start > 1 {
            edits.push(Edit::replacing(token.span, shorter_int(draft.slice(token.span))));
        } else if let Some(halves) = halves_of_string(draft, token.span) {
            edits.push(Edit::replacing(token.span, &format!("\"{}\"", halves.first)));
        }
    }
    edits
}

/// Keeps the second half of a string.
pub(super) fn literal_ends(draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for token in source_tokens(draft) {
        if let Some(halves) = halves_of_string(draft, token.span) {
            edits.push(Edit::replacing(token.span, &format!("\"{}\"", halves.second)));
        }
    }
    edits
}

/// Low-level code has literals of other forms, such as `int@3`, and keeps them.
fn source_tokens(draft: &Draft) -> &[Token] {
    if draft.outline.parts.is_empty() { &[] } else { &draft.tokens }
}

fn shorter_int(digits: &str) -> &str {
    digits.strip_suffix(|last: char| last.is_ascii_digit()).unwrap_or(digits)
}

struct Halves<'a> {
    first: &'a str,
    second: &'a str,
}

/// Splits what is between a string's quotes near its middle, but not within an escape.
fn halves_of_string(draft: &Draft, token: Span) -> Option<Halves<'_>> {
    let content = draft.slice(token).strip_prefix('"')?.strip_suffix('"')?;
    let mut cuts = Vec::new();
    let mut characters = content.char_indices().peekable();
    while let Some((offset, character)) = characters.next() {
        cuts.push(offset);
        if character == '\\' {
            characters.next();
            // At most two more digits belong to an escape such as `\101` or `\x41`.
            for _ in 0..2 {
                characters.next_if(|(_, digit)| digit.is_ascii_hexdigit());
            }
        }
    }
    if cuts.len() < 2 {
        return None;
    }
    let (first, second) = content.split_at(cuts[cuts.len() / 2]);
    Some(Halves { first, second })
}
