//! Builds the syntax tree from pest's token queue, without recursion.
//!
//! pest gives a flat list of events: a rule starts here, a rule ends there. A node is made when
//! its rule starts, and takes as children the nodes that finish before it ends. A marker becomes
//! no node: it is noted for [`super::recovery`], and breaks the nodes around it.

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pairs;
use tacvm_vm::Span;

use super::extent::written_length;
use super::limits::{Excess, Limits, too_deep};
use super::precedence::{Finished, Grouper};
use super::respell::{Corrected, Respelling};
use super::{Expected, Grammar, MISSING, NodeData, Role, SyntaxTree};
use crate::stack;
use crate::text::SourceText;

/// The stacks that pest tries in turn. The last is enough for the nesting limits, even unoptimised.
const PARSER_STACKS: [usize; 5] = [1 << 20, 4 << 20, 12 << 20, 28 << 20, 64 << 20];

/// Where a grammar noted a syntax error, and the text that it skipped.
#[derive(Clone, Copy)]
pub(super) struct Marker {
    pub expected: Expected,
    pub skipped: Span,
    /// Where the construct that holds it begins.
    pub construct: u32,
}

/// A tree, and what was wrong with its text.
pub(super) struct Parsed<'s, G> {
    pub tree: SyntaxTree<'s, G>,
    pub markers: Vec<Marker>,
    /// The spans of the nodes of [`Role::Habit`], in the order of the text.
    pub habits: Vec<Span>,
}

/// A tree that has only the missing node.
pub(super) fn empty<G: Grammar>(source: &SourceText) -> SyntaxTree<'_, G> {
    let span = source.span(0, 0);
    let missing = NodeData {
        rule: G::MISSING,
        is_broken: true,
        span,
        anchor: span,
        written_end: span.end,
        first_child: MISSING,
        next_sibling: MISSING,
    };
    SyntaxTree { source, nodes: vec![missing], respellings: Vec::new(), lost_names: Vec::new() }
}

/// Parses the text with the respellings put in. It fails only if the text passes a limit.
pub(super) fn tree<G: Grammar>(
    source: &SourceText,
    rule: G,
    respellings: Vec<Respelling>,
) -> Result<Parsed<'_, G>, Excess> {
    let corrected = Corrected::new::<G>(source, &respellings);
    let mut builder = Builder::new(source);
    builder.tree.respellings = respellings;
    match rule.batch_rule() {
        Some(batch_rule) => builder.add_items(&corrected, rule, batch_rule)?,
        None => {
            builder.add_match(&corrected, rule, 0)?;
        }
    }
    Ok(Parsed { tree: builder.tree, markers: builder.markers, habits: builder.habits })
}

/// Parses the text from `start` on, on as small a stack as will do, since address space may be
/// limited.
fn parse<'t, G: Grammar>(
    source: &SourceText,
    corrected: &'t Corrected,
    rule: G,
    start: usize,
) -> Result<Pairs<'t, G>, Excess> {
    let text = &corrected.text[start..];
    let mut offset = 0;
    for size in PARSER_STACKS {
        // The grammars match any text, so pest fails only when it runs out of stack.
        match stack::with_at_least(size, size, || G::Parser::parse(rule, text)) {
            Ok(pairs) => return Ok(pairs),
            Err(error) => match error.location {
                InputLocation::Pos(reached) | InputLocation::Span((reached, _)) => {
                    offset = corrected.original_offset(start + reached)
                }
            },
        }
    }
    Err(too_deep(source.span(offset, offset), "statements or brackets"))
}

/// A node that has begun and not ended.
struct Open {
    node: u32,
    /// Where its children start in [`Builder::finished`].
    first_child: usize,
    /// Its role, as far as that is known without its text.
    role: Role,
}

struct Builder<'s, G> {
    tree: SyntaxTree<'s, G>,
    markers: Vec<Marker>,
    habits: Vec<Span>,
    /// The innermost is last.
    open: Vec<Open>,
    /// The children so far of the open nodes.
    finished: Vec<Finished>,
    limits: Limits,
    grouper: Grouper,
}

impl<'s, G: Grammar> Builder<'s, G> {
    fn new(source: &'s SourceText) -> Self {
        Self {
            tree: empty(source),
            markers: Vec::new(),
            habits: Vec::new(),
            open: Vec::new(),
            finished: Vec::new(),
            limits: Limits::default(),
            grouper: Grouper::default(),
        }
    }

    /// Adds a node of `rule` that holds the whole text, and parses its items in batches.
    fn add_items(&mut self, corrected: &Corrected, rule: G, batch_rule: G) -> Result<(), Excess> {
        // With this much room, no ordinary batch needs a new stack of its own.
        const ROOM: usize = PARSER_STACKS[0] + (128 << 10);
        stack::with_at_least(ROOM, 2 * ROOM, || {
            self.open(rule, 0)?;
            let mut offset = 0;
            while offset < corrected.text.len() {
                offset = self.add_match(corrected, batch_rule, offset)?;
            }
            self.close(rule, corrected.original_offset(offset))
        })
    }

    /// Adds the nodes of one match of `rule` at `start`, and returns where the last of them ends.
    fn add_match(&mut self, corrected: &Corrected, rule: G, start: usize) -> Result<usize, Excess> {
        let mut end = start;
        for token in parse(self.tree.source, corrected, rule, start)?.tokens() {
            match token {
                pest::Token::Start { rule, pos } => {
                    self.open(rule, corrected.original_offset(start + pos.pos()))?;
                }
                pest::Token::End { rule, pos } => {
                    end = start + pos.pos();
                    self.close(rule, corrected.original_offset(end))?;
                }
            }
        }
        Ok(end)
    }

    fn node(&mut self, index: u32) -> &mut NodeData<G> {
        self.tree.data_mut(index)
    }

    fn open(&mut self, rule: G, offset: usize) -> Result<(), Excess> {
        let span = self.tree.source.span(offset, offset);
        let node = self.tree.nodes.len() as u32;
        // The text is not known yet. Only an operator's role depends on it.
        let role = rule.role("");
        self.open.push(Open { node, first_child: self.finished.len(), role });
        let missing = self.tree.nodes[MISSING as usize];
        self.tree.nodes.push(NodeData { rule, is_broken: false, span, ..missing });
        self.limits.enter(role, span)
    }

    fn close(&mut self, rule: G, offset: usize) -> Result<(), Excess> {
        let Open { node, first_child, role } = self.open.pop().expect("pest balances its tokens");
        let source = self.tree.source;
        let mut span = self.node(node).span.to(source.span(offset, offset));
        if role == Role::Suffixed
            && let Some(last) = self.last_child(first_child)
        {
            span.end = last.span.end;
        }
        self.place(node, span);

        let role = rule.role(source.slice(span));
        self.limits.leave(role, span)?;
        if role == Role::Habit {
            self.node(node).is_broken = true;
            self.habits.push(span);
        }
        if role == Role::Expression && !self.node(node).is_broken {
            self.group_operands(node, first_child);
        }
        self.node(node).written_end = self.written_end(span, first_child);
        for child in self.finished.drain(first_child..).rev() {
            self.tree.prepend_child(node, child.node);
        }

        let Some(&Open { node: parent, .. }) = self.open.last() else { return Ok(()) };
        if let Role::Expected(expected) = role {
            let construct = self.node(parent).span.start;
            let marker = Marker { expected, skipped: span, construct };
            if !marker.is_harmless(&source.text()[..offset]) {
                self.node(parent).is_broken = true;
            }
            self.markers.push(marker);
        } else if rule != G::MISSING {
            if self.node(node).is_broken {
                self.node(parent).is_broken = true;
            }
            self.finished.push(Finished { node, role });
        }
        Ok(())
    }

    fn place(&mut self, node: u32, span: Span) {
        let data = self.node(node);
        data.span = span;
        data.anchor = span;
    }

    /// Replaces the flat children of an expression with one: the operator that is applied last.
    fn group_operands(&mut self, expression: u32, first_child: usize) {
        let root = self.grouper.group(&mut self.tree, &self.finished[first_child..]);
        self.finished.truncate(first_child);
        self.finished.push(Finished { node: root, role: Role::Plain });
        let span = self.node(root).span;
        self.place(expression, span);
    }

    /// The last child of the node whose children start at `first_child` in `finished`.
    fn last_child(&self, first_child: usize) -> Option<&NodeData<G>> {
        let last = self.finished[first_child..].last()?;
        Some(&self.tree.nodes[last.node as usize])
    }

    /// Where that node's last token ends.
    fn written_end(&self, span: Span, first_child: usize) -> u32 {
        let source = self.tree.source;
        let Some(last) = self.last_child(first_child) else {
            return span.start + source.slice(span).trim_end().len() as u32;
        };
        if last.written_end == span.end {
            return span.end;
        }
        let tail = source.slice(Span { start: last.written_end, end: span.end });
        last.written_end + written_length::<G>(tail) as u32
    }
}

impl Marker {
    /// A statement that lacks only the `;` at the end of its line can still be checked.
    fn is_harmless(&self, text_before: &str) -> bool {
        self.expected == Expected::Semicolon
            && self.skipped.start == self.skipped.end
            && text_before.trim_end_matches([' ', '\t']).ends_with(['\n', '\r'])
    }
}
