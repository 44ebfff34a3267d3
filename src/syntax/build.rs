//! Builds the syntax tree from pest's token queue, without recursion.

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pairs;
use tacvm_vm::Span;

use super::extent::written_length;
use super::respell::{Corrected, Respelling};
use super::{Expected, Grammar, MISSING, NodeData, Role, SyntaxTree};
use crate::stack;
use crate::text::SourceText;
use crate::text::diagnostic::Diagnostic;

/// How deeply statements, brackets and unary operators may each nest.
pub(crate) const MAX_NESTING: usize = 1_000;
/// How many operators and brackets one expression may hold. Later passes recurse once for each.
const MAX_OPERATORS: usize = 500_000;
/// The stacks that pest tries in turn. The last is enough for the nesting limits, even unoptimised.
const PARSER_STACKS: [usize; 5] = [1 << 20, 4 << 20, 12 << 20, 28 << 20, 64 << 20];

/// Where a grammar noted a syntax error, and the text that it skipped.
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

type Excess = Box<Diagnostic>;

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
    SyntaxTree { source, nodes: vec![missing], respellings: Vec::new() }
}

pub(super) fn tree<G: Grammar>(
    source: &SourceText,
    rule: G,
    respellings: Vec<Respelling>,
) -> Result<Parsed<'_, G>, Excess> {
    let corrected = Corrected::new(source, &respellings);
    let pairs = parse(source, &corrected, rule)?;
    let mut builder = Builder::new(source);
    builder.tree.respellings = respellings;
    for token in pairs.tokens() {
        match token {
            pest::Token::Start { rule, pos } => {
                builder.open(rule, corrected.original_offset(pos.pos()))?
            }
            pest::Token::End { rule, pos } => {
                builder.close(rule, corrected.original_offset(pos.pos()))?
            }
        }
    }
    Ok(Parsed { tree: builder.tree, markers: builder.markers, habits: builder.habits })
}

/// Parses on as small a stack as will do, since address space may be limited.
fn parse<'t, G: Grammar>(
    source: &SourceText,
    corrected: &'t Corrected,
    rule: G,
) -> Result<Pairs<'t, G>, Excess> {
    let mut offset = 0;
    for size in PARSER_STACKS {
        // The grammars match any text, so pest fails only when it runs out of stack.
        match stack::with_at_least(size, size, || G::Parser::parse(rule, &corrected.text)) {
            Ok(pairs) => return Ok(pairs),
            Err(error) => match error.location {
                InputLocation::Pos(start) | InputLocation::Span((start, _)) => {
                    offset = corrected.original_offset(start)
                }
            },
        }
    }
    Err(too_deep(source.span(offset, offset), "statements or brackets"))
}

fn too_deep(span: Span, what: &str) -> Excess {
    let error = Diagnostic::error(
        span,
        format!("{what} are nested too deeply (more than {MAX_NESTING} levels)"),
    );
    Box::new(error.hint("move the inner part into a variable or a function"))
}

struct Builder<'s, G> {
    tree: SyntaxTree<'s, G>,
    markers: Vec<Marker>,
    habits: Vec<Span>,
    /// The nodes that have begun and not ended, each with where its children start in `finished`.
    open: Vec<(u32, usize)>,
    /// The children so far of the open nodes.
    finished: Vec<(u32, Role)>,
    compounds: usize,
    brackets: usize,
    expressions: usize,
    /// In the outermost open expression.
    operators: usize,
    /// In a row.
    prefixes: usize,
}

impl<'s, G: Grammar> Builder<'s, G> {
    fn new(source: &'s SourceText) -> Self {
        Self {
            tree: empty(source),
            markers: Vec::new(),
            habits: Vec::new(),
            open: Vec::new(),
            finished: Vec::new(),
            compounds: 0,
            brackets: 0,
            expressions: 0,
            operators: 0,
            prefixes: 0,
        }
    }

    fn node(&mut self, index: u32) -> &mut NodeData<G> {
        &mut self.tree.nodes[index as usize]
    }

    fn open(&mut self, rule: G, offset: usize) -> Result<(), Excess> {
        let span = self.tree.source.span(offset, offset);
        self.open.push((self.tree.nodes.len() as u32, self.finished.len()));
        self.tree.nodes.push(NodeData {
            rule,
            is_broken: false,
            span,
            ..self.tree.nodes[MISSING as usize]
        });
        match rule.role("") {
            Role::Compound if self.compounds == MAX_NESTING => {
                return Err(too_deep(span, "statements"));
            }
            Role::Bracket if self.brackets == MAX_NESTING => {
                return Err(too_deep(span, "brackets"));
            }
            Role::Compound => self.compounds += 1,
            Role::Bracket => self.brackets += 1,
            Role::Expression => self.expressions += 1,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, rule: G, offset: usize) -> Result<(), Excess> {
        let (index, first_child) = self.open.pop().expect("pest balances its tokens");
        let source = self.tree.source;
        let mut span = self.node(index).span.to(source.span(offset, offset));
        if let (Role::Suffixed, Some(&(last, _))) =
            (rule.role(""), self.finished[first_child..].last())
        {
            span.end = self.node(last).span.end;
        }
        (self.node(index).span, self.node(index).anchor) = (span, span);

        let role = rule.role(source.slice(span));
        self.count(role, span)?;
        if role == Role::Habit {
            self.node(index).is_broken = true;
            self.habits.push(span);
        }
        if role == Role::Expression && !self.node(index).is_broken {
            let root = self.shape(first_child);
            let span = self.node(root).span;
            (self.node(index).span, self.node(index).anchor) = (span, span);
            self.finished.push((root, Role::Plain));
        }
        self.node(index).written_end = self.written_end(span, first_child);
        while self.finished.len() > first_child {
            let (child, _) = self.finished.pop().expect("the length was checked");
            self.adopt(index, child);
        }

        let Some(&(parent, _)) = self.open.last() else { return Ok(()) };
        if let Role::Expected(expected) = role {
            // A statement that lacks only the `;` at the end of its line can still be checked.
            let before = source.text()[..offset].trim_end_matches([' ', '\t']);
            let is_harmless = expected == Expected::Semicolon
                && span.start == span.end
                && before.ends_with(['\n', '\r']);
            self.node(parent).is_broken |= !is_harmless;
            let construct = self.node(parent).span.start;
            self.markers.push(Marker { expected, skipped: span, construct });
        } else if rule != G::MISSING {
            self.node(parent).is_broken |= self.node(index).is_broken;
            self.finished.push((index, role));
        }
        Ok(())
    }

    /// Where the last token ends of a node whose children start at `first_child` in `finished`.
    fn written_end(&self, span: Span, first_child: usize) -> u32 {
        let source = self.tree.source;
        let Some(&(last, _)) = self.finished[first_child..].last() else {
            return span.start + source.slice(span).trim_end().len() as u32;
        };
        let tail_start = self.tree.nodes[last as usize].written_end;
        let tail = source.slice(Span { start: tail_start, end: span.end });
        tail_start + written_length::<G>(tail) as u32
    }

    fn count(&mut self, role: Role, span: Span) -> Result<(), Excess> {
        self.prefixes = if matches!(role, Role::Prefix(_)) { self.prefixes + 1 } else { 0 };
        match role {
            Role::Compound => self.compounds -= 1,
            Role::Bracket => {
                (self.brackets, self.operators) = (self.brackets - 1, self.operators + 1)
            }
            Role::Expression => self.expressions -= 1,
            Role::Prefix(_) | Role::Left(_) | Role::Right(_) => self.operators += 1,
            Role::Plain | Role::Suffixed | Role::Expected(_) | Role::Habit => {}
        }
        if self.expressions == 0 {
            self.operators = 0;
        }
        if self.prefixes > MAX_NESTING {
            return Err(too_deep(span, "unary operators"));
        }
        if self.operators > MAX_OPERATORS {
            let error = Diagnostic::error(
                span,
                format!("this expression has more than {MAX_OPERATORS} operators and brackets"),
            );
            return Err(Box::new(error.hint("split it into several statements")));
        }
        Ok(())
    }

    /// Makes `child` the first child of `parent`.
    fn adopt(&mut self, parent: u32, child: u32) {
        self.node(child).next_sibling =
            std::mem::replace(&mut self.node(parent).first_child, child);
    }

    /// Groups the finished nodes from `first` on by precedence, and returns the root.
    fn shape(&mut self, first: usize) -> u32 {
        if self.finished.len() == first + 1 {
            return self.finished.pop().map_or(MISSING, |(only, _)| only);
        }
        let (mut operands, mut waiting) = (Vec::new(), Vec::new());
        for position in first..self.finished.len() {
            let (node, role) = self.finished[position];
            match role {
                Role::Prefix(power) => waiting.push((node, power, 1)),
                Role::Left(power) | Role::Right(power) => {
                    let binds_first = |earlier: u8| {
                        earlier > power || (earlier == power && role == Role::Left(power))
                    };
                    while let Some((operator, _, arity)) =
                        waiting.pop_if(|(_, earlier, _)| binds_first(*earlier))
                    {
                        self.apply(operator, arity, &mut operands);
                    }
                    waiting.push((node, power, 2));
                }
                _ => operands.push(node),
            }
        }
        while let Some((operator, _, arity)) = waiting.pop() {
            self.apply(operator, arity, &mut operands);
        }
        self.finished.truncate(first);
        operands.pop().unwrap_or(MISSING)
    }

    fn apply(&mut self, operator: u32, arity: usize, operands: &mut Vec<u32>) {
        for operand in std::iter::from_fn(|| operands.pop()).take(arity) {
            self.adopt(operator, operand);
            self.node(operator).span = self.node(operator).span.to(self.node(operand).span);
            let end = self.node(operand).written_end;
            self.node(operator).written_end = self.node(operator).written_end.max(end);
        }
        operands.push(operator);
    }
}
