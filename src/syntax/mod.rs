//! From pest's pairs to a syntax tree, for every language.
//!
//! A front end gives its grammar and says what [`Role`] each rule has. This module does the
//! rest: operator precedence, nesting limits, lexical errors, and messages for the markers with
//! which a grammar recovers from syntax errors. It knows nothing of names or types.
//!
//! [`parse`] is the entry point. A correct text needs only [`build`] and [`precedence`]. For a
//! wrong one, [`respell`] looks for misspelt keywords, [`repair`] for slips that upset the blocks,
//! and [`recovery`] reports what is left. [`lost_names`] spares the checker follow-on errors.

mod build;
mod expected;
mod extent;
mod limits;
pub(crate) mod literal;
mod lost_names;
mod outline;
mod parts;
mod precedence;
mod recovery;
mod repair;
mod respell;
mod slip;
mod switches;
mod token;

use pest::RuleType;
use tacvm_vm::Span;

use crate::text::diagnostic::{Diagnostic, Diagnostics};
use crate::text::{SourceText, Variant};
use respell::Respelling;

pub(crate) use expected::Expected;
pub(crate) use limits::MAX_NESTING;
pub(crate) use outline::{Outline, Part, PartId, Shape, outline};
pub(crate) use slip::Slip;
pub(crate) use token::{Token, TokenKind, bad_literal, open_comment, stray_character, tokenize};

/// The rules of a language's pest grammar.
pub(crate) trait Grammar: RuleType {
    type Parser: pest::Parser<Self>;
    /// Matches any text as a run of tokens.
    const TOKENS: Self;
    /// The rule of a node that a syntax error left out.
    const MISSING: Self;

    /// Whether a `/* */` comment can hold another.
    const COMMENTS_NEST: bool = false;

    /// Whether a `;` stands between statements, and is no part of them.
    const SEMICOLON_SEPARATES: bool = false;

    /// The exit status for a syntax error, in a language that has its own.
    const SYNTAX_STATUS: Option<u8> = None;

    const KEYWORDS: &'static [&'static str];
    /// What can be put after the last token of a block to end it. Without any, nothing is repaired.
    const CLOSERS: &'static [&'static str] = &[];
    /// The keywords that open or close a block, so that a stray one upsets the rest of the text.
    const BLOCK_WORDS: &'static [&'static str] = &[];
    /// The keywords whose misspelling parses as a call.
    const CALL_WORDS: &'static [&'static str] = &[];
    /// The keywords whose misspelling parses as a variable.
    const VALUE_WORDS: &'static [&'static str] = &[];

    /// If this rule is just a row of items, the rule that matches the next few, or else `EOI`.
    ///
    /// pest keeps 80 bytes for each node until it has matched the whole rule. Asking it for a few
    /// items at a time saves 60 MB on 100,000 lines.
    fn batch_rule(self) -> Option<Self> {
        None
    }

    /// Which of the grammar's optional parts are on; see [`switches`].
    fn switches(_variant: Variant) -> Vec<bool> {
        Vec::new()
    }

    /// For a text with errors: how to read it as another variant of the language, if that helps.
    fn suggest_variant(_source: &SourceText) -> Option<String> {
        None
    }

    /// What a node of this rule is. Operators are told apart by their text.
    fn role(self, text: &str) -> Role;

    /// What a node of this rule is in an [`Outline`].
    fn shape(self) -> Shape;

    /// The name of a node's form, if tacvm allows that form and the course's grammar does not.
    fn liberty(_node: Node<Self>) -> Option<&'static str> {
        None
    }

    /// The kind of a token of this rule; `None` if it is malformed.
    fn token_kind(self, text: &str) -> Option<TokenKind>;

    /// The error for a malformed token.
    fn lexical_error(self, text: &str, span: Span) -> Diagnostic;

    /// Improves the error for a slip that is common in this language.
    fn explain(slip: &Slip, error: Diagnostic) -> Diagnostic;

    /// The keyword that means just what a word of some other language does.
    fn synonym(word: &str) -> Option<&'static str>;

    /// The hint for an undeclared variable that is a word of some other language.
    fn foreign_name(_name: &str) -> Option<&'static str> {
        None
    }

    /// The hint for an undeclared function that is a word of some other language.
    fn foreign_function(_name: &str) -> Option<&'static str> {
        None
    }
}

/// What a rule means to the shared machinery.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Plain,
    /// A statement that holds statements.
    Compound,
    /// Brackets inside an expression.
    Bracket,
    /// Something with optional suffixes. It ends where its last child does, not after blanks.
    Suffixed,
    /// A flat run of operands and operators, to be given its shape.
    Expression,
    /// A prefix operator. Higher powers bind tighter.
    Prefix(u8),
    /// A binary operator that groups to the left.
    Left(u8),
    /// A binary operator that groups to the right.
    Right(u8),
    /// A marker: the text lacks this.
    Expected(Expected),
    /// A piece of another language, read whole. The front end must report it. It breaks the
    /// construct that holds it, and its characters are no lexical errors.
    Habit,
}

/// A parsed text. It holds all that could be made out, even of a wrong one.
pub(crate) struct SyntaxTree<'s, G> {
    source: &'s SourceText,
    /// The first is the missing node, and the second is the root.
    nodes: Vec<NodeData<G>>,
    /// The misspelt keywords, in the order of the text.
    respellings: Vec<Respelling>,
    lost_names: Vec<&'s str>,
}

/// A node as it is stored. It names others by their index in the tree, and none by [`MISSING`].
#[derive(Clone, Copy)]
struct NodeData<G> {
    rule: G,
    is_broken: bool,
    span: Span,
    anchor: Span,
    /// Where its last token ends.
    written_end: u32,
    first_child: u32,
    next_sibling: u32,
}

const MISSING: u32 = 0;
const ROOT: u32 = 1;

/// Parses a text, and reports its lexical and syntax errors. The rule must match any text, with
/// markers where it is wrong.
pub(crate) fn parse<'s, G: Grammar>(
    source: &'s SourceText,
    rule: G,
    diagnostics: &mut Diagnostics,
) -> SyntaxTree<'s, G> {
    match build::tree(source, rule, Vec::new()) {
        Ok(parsed) if parsed.markers.is_empty() => parsed.tree,
        Ok(mut parsed) => {
            // What is right in another variant is no misspelling.
            let suggestion = G::suggest_variant(source);
            if suggestion.is_none() {
                parsed = respell::improve(parsed, rule);
            }
            let tokens = recovery::report_tokens(&parsed, suggestion.as_deref(), diagnostics);
            parsed = repair::improve(parsed, rule, &tokens);
            let mistakes = recovery::mistakes(&parsed.markers, source, &tokens);
            recovery::report(&parsed, &mistakes, &tokens, suggestion.as_deref(), diagnostics);
            parsed.tree.lost_names = lost_names::find(source, &tokens, &mistakes);
            parsed.tree
        }
        Err(excess) => {
            diagnostics.push(*excess);
            build::empty(source)
        }
    }
}

/// How a text that is still being typed parses so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Completeness {
    Whole,
    /// Its first fault is that it ends too soon.
    Unfinished,
    Wrong,
}

pub(crate) fn completeness<G: Grammar>(source: &SourceText, rule: G) -> Completeness {
    let end = source.span(0, source.text().len()).end;
    let Ok(parsed) = build::tree(source, rule, Vec::new()) else { return Completeness::Wrong };
    match parsed.markers.first() {
        None => Completeness::Whole,
        Some(first) if first.skipped.start == end => Completeness::Unfinished,
        Some(_) => Completeness::Wrong,
    }
}

/// Where the text's first lexical or syntax error lies. It reports nothing.
pub(crate) fn first_error<G: Grammar>(source: &SourceText, rule: G) -> Option<Span> {
    match build::tree(source, rule, Vec::new()) {
        Ok(parsed) => parsed.markers.first().map(|first| first.skipped),
        Err(excess) => excess.span,
    }
}

impl<G: Grammar> SyntaxTree<'_, G> {
    /// The whole program. It is missing if the program passed a limit.
    pub fn root(&self) -> Node<'_, G> {
        Node { tree: self, index: if self.nodes.len() > 1 { ROOT } else { MISSING } }
    }

    /// Every node, in the order in which they begin.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_, G>> {
        (ROOT..self.nodes.len() as u32).map(|index| Node { tree: self, index })
    }

    /// The names that a syntax error may have kept from being declared, or given a value.
    pub fn lost_names(&self) -> &[&str] {
        &self.lost_names
    }

    fn data_mut(&mut self, index: u32) -> &mut NodeData<G> {
        &mut self.nodes[index as usize]
    }

    fn prepend_child(&mut self, parent: u32, child: u32) {
        self.data_mut(child).next_sibling = self.data_mut(parent).first_child;
        self.data_mut(parent).first_child = child;
    }

    /// The keyword that the word at `span` is read as, if it is a misspelt one.
    fn respelling_of(&self, span: Span) -> Option<&'static str> {
        let position = self.respellings.partition_point(|each| each.span.start < span.start);
        let respelling = self.respellings.get(position)?;
        if respelling.span == span { Some(respelling.keyword) } else { None }
    }
}

/// A node of a [`SyntaxTree`]. An operator's children are its operands.
///
/// Asking for a child that is not there gives the missing node, which is broken and empty. So a
/// checker can walk a wrong program without a special case at every step.
#[derive(Clone, Copy)]
pub(crate) struct Node<'t, G> {
    tree: &'t SyntaxTree<'t, G>,
    index: u32,
}

impl<'t, G: Grammar> Node<'t, G> {
    fn data(self) -> &'t NodeData<G> {
        &self.tree.nodes[self.index as usize]
    }

    pub fn rule(self) -> G {
        self.data().rule
    }

    /// All of its text. That of a statement may include the blanks after it.
    pub fn span(self) -> Span {
        self.data().span
    }

    /// Its text from its first token to its last.
    pub fn extent(self) -> Span {
        Span { start: self.span().start, end: self.data().written_end }
    }

    /// The span of an operator's own token; of any other node, its whole span.
    pub fn anchor(self) -> Span {
        self.data().anchor
    }

    /// The span of its last character, such as a closing brace.
    pub fn end(self) -> Span {
        let span = self.span();
        let last = self.tree.source.slice(span).chars().next_back();
        let length = last.map_or(0, char::len_utf8) as u32;
        Span { start: span.end - length, end: span.end }
    }

    /// The text of its anchor. That of a misspelt keyword is the keyword.
    pub fn text(self) -> &'t str {
        let written = self.tree.source.slice(self.anchor());
        self.tree.respelling_of(self.anchor()).unwrap_or(written)
    }

    /// All of its text, for a hint to repeat; `…` if that is long.
    pub fn excerpt(self) -> &'t str {
        const LONGEST: usize = 30;
        let text = self.tree.source.slice(self.span()).trim_end();
        if text.len() > LONGEST || text.contains(char::is_control) { "…" } else { text }
    }

    /// Whether a syntax error was reported inside it.
    pub fn is_broken(self) -> bool {
        self.data().is_broken
    }

    pub fn exists(self) -> bool {
        self.index != MISSING
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let first = self.at(self.data().first_child);
        std::iter::successors(first, |child| child.at(child.data().next_sibling))
    }

    /// All that lies inside a statement or a declaration, in the order of the text.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        let later = self.index + 1..self.tree.nodes.len() as u32;
        let end = self.span().end;
        later
            .map(move |index| Self { index, ..self })
            .take_while(move |node| node.span().start < end)
    }

    /// Another node of the same tree, unless the index is that of the missing one.
    fn at(self, index: u32) -> Option<Self> {
        if index == MISSING { None } else { Some(Self { index, ..self }) }
    }

    fn child(self, position: usize) -> Self {
        self.children().nth(position).unwrap_or(Self { index: MISSING, ..self })
    }

    /// Its children of one rule.
    pub fn all(self, rule: G) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.rule() == rule)
    }

    /// Its first child of a rule, if it has one.
    pub fn find(self, rule: G) -> Option<Self> {
        self.all(rule).next()
    }

    /// Its first child of a rule, or the missing node.
    pub fn get(self, rule: G) -> Self {
        self.find(rule).unwrap_or(Self { index: MISSING, ..self })
    }
}
