//! The way back from a line of code to all of the source that it was made from.
//!
//! An instruction's span is what a fault underlines: the `*` of `x * 7`, or the name in a call.
//! The node of the typed tree that has this span knows the whole of its text.

use rustc_hash::FxHashMap;
use serde_json::Value;
use tacvm_vm::Span;
use tacvm_vm::listing::{Line, LineKind};

use crate::compile::analysis::Parsed;
use crate::stack;
use crate::text::SourceText;
use crate::tools::positions::Positions;
use crate::tree::{Expr, ExprKind, Item, Stmt, StmtKind};

pub(super) struct Origins<'a> {
    positions: Positions<'a>,
    /// The extent of each node of the tree, by its span. Loaded code has no tree and needs none.
    extents: FxHashMap<Span, Span>,
}

impl<'a> Origins<'a> {
    /// This must come before linking, which frees the tree.
    pub fn of(parsed: &Parsed, source: &'a SourceText) -> Self {
        let mut origins =
            Self { positions: Positions::in_text(source), extents: FxHashMap::default() };
        if let Parsed::Tree(tree, _) = parsed {
            for item in &tree.items {
                match item {
                    Item::Function(function) => origins.add_statements(&function.body),
                    Item::Statement(statement) => origins.add_statement(statement),
                }
            }
        }
        origins
    }

    /// The extent, as JSON, of the code that has this span.
    pub fn extent(&self, span: Option<Span>) -> Value {
        // What the text only implies has an empty span.
        let span = span.filter(|span| !span.range().is_empty());
        let widened = span.map(|span| self.extents.get(&span).copied().unwrap_or(span));
        self.positions.extent(widened)
    }

    /// Like [`Self::extent`], but a comment that quotes a line of the source stands for all of it.
    pub fn extent_of_line(&self, line: &Line) -> Value {
        if line.kind == LineKind::Comment {
            return self.positions.extent(line.span.map(|span| self.quoted_line(span)));
        }
        self.extent(line.span)
    }

    /// The line that a span starts on, without the blanks around it.
    fn quoted_line(&self, span: Span) -> Span {
        let source = self.positions.source;
        let line = source.line_span(source.line(span.start));
        let text = source.slice(line);
        let start = line.end - text.trim_start().len() as u32;
        Span { start, end: start + text.trim().len() as u32 }
    }

    fn add_statements(&mut self, statements: &[Stmt]) {
        for statement in statements {
            stack::deep(|| self.add_statement(statement));
        }
    }

    fn add_statement(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Evaluate(value) | StmtKind::Write { value, .. } => self.add_expression(value),
            StmtKind::Declare { value, .. } | StmtKind::Return(value) => {
                if let Some(value) = value {
                    self.add_expression(value);
                }
            }
            StmtKind::Block(body) => self.add_statements(body),
            StmtKind::If { arms, otherwise } => {
                for arm in arms {
                    self.add_expression(&arm.condition);
                    self.add_statements(&arm.body);
                }
                self.add_statements(otherwise);
            }
            StmtKind::Loop { start, condition, step, body } => {
                for clause in [start, condition, step].into_iter().flatten() {
                    self.add_expression(clause);
                }
                self.add_statements(body);
            }
            StmtKind::ForEach { array, body, .. } => {
                self.add_expression(array);
                self.add_statements(body);
            }
            StmtKind::Break(_) | StmtKind::Continue(_) => {}
        }
        if let (Some(span), Some(extent)) = (statement.span, statement.extent) {
            self.extents.insert(span, extent);
        }
    }

    /// Nodes can share a span, as the parts of `i++` do. The outermost comes last, and so wins.
    fn add_expression(&mut self, expr: &Expr) {
        for operand in &expr.operands {
            stack::deep(|| self.add_expression(operand));
        }
        self.extents.insert(expr.span, expr.extent);
        // The store in `a[i] = x` has the span of `a[i]`, where its fault would be.
        if let (ExprKind::Assign, [target, _]) = (&expr.kind, &expr.operands[..])
            && matches!(target.kind, ExprKind::Index | ExprKind::Slice | ExprKind::Column)
        {
            self.extents.insert(target.span, expr.extent);
        }
    }
}
