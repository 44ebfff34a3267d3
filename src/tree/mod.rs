//! The typed tree that front ends build, with every conversion explicit.
//!
//! It is data only, and knows no syntax. A rejected program has a tree too, with
//! [`ExprKind::Error`] and [`Type::Error`] where it is wrong; only an accepted one is lowered.
//!
//! A node has two places. Its `span` is where a message or the debugger points, and its `extent`
//! is all of its text.

mod dynamic;
mod expr;
mod symbols;
mod types;
mod uses;

use tacvm_vm::Span;
pub(crate) use tacvm_vm::ir::{Arithmetic, Reader, Relation};

pub(crate) use dynamic::{Builtin, Failure, Kind, Kinds, Misuse, Rules};
pub(crate) use expr::{Expr, ExprKind, Operator};
pub(crate) use symbols::{Origin, Rebinding, Symbol, SymbolId, SymbolKind, Symbols};
pub(crate) use types::Type;
pub(crate) use uses::{Use, Uses};

#[derive(Debug, Default)]
pub(crate) struct Tree {
    /// Statements here, such as the declarations of globals, run first and in order.
    pub items: Vec<Item>,
    pub goal: Goal,
    pub typing: Typing,
}

/// What the entry point does once the statements among the items have run.
#[derive(Debug, Default)]
pub(crate) enum Goal {
    #[default]
    Nothing,
    /// Calls a function, and succeeds whatever it returns.
    Call(SymbolId),
    /// Calls a function, whose result is the exit status.
    ExitWith(SymbolId),
    /// Yields the expression that a REPL's entry ends in.
    Answer(Expr),
}

/// When the types of a program's values are known.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Typing {
    Static(Order),
    /// Values carry their types at run time.
    Dynamic(Rules),
}

impl Default for Typing {
    fn default() -> Self {
        Self::Static(Order::LeftToRight)
    }
}

/// The order of evaluation in calls and assignments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    LeftToRight,
    /// Arguments go from last to first, and a value before its target.
    RightToLeft,
    /// Arguments go from first to last, but a value before its target.
    ValueFirst,
}

impl Tree {
    pub fn answer(&self) -> Option<&Expr> {
        match &self.goal {
            Goal::Answer(answer) => Some(answer),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub(crate) enum Item {
    Function(Function),
    Statement(Stmt),
}

#[derive(Debug)]
pub(crate) struct Function {
    pub symbol: SymbolId,
    pub body: Vec<Stmt>,
    pub extent: Span,
    /// Its closing token, if it has one.
    pub end: Option<Span>,
    /// Whether running off its end is a fault. If not, that returns zero or an empty value.
    pub must_return: bool,
}

#[derive(Debug)]
pub(crate) struct Stmt {
    pub kind: StmtKind,
    /// Both are `None` for a statement that the text only implies.
    pub span: Option<Span>,
    pub extent: Option<Span>,
}

impl Stmt {
    pub fn written(kind: StmtKind, span: Span, extent: Span) -> Self {
        Self { kind, span: Some(span), extent: Some(extent) }
    }

    pub fn implied(kind: StmtKind) -> Self {
        Self { kind, span: None, extent: None }
    }
}

/// The `if` or an `else if` of a [`StmtKind::If`].
#[derive(Debug)]
pub(crate) struct Arm {
    pub condition: Expr,
    pub body: Vec<Stmt>,
}

#[derive(Debug)]
pub(crate) enum StmtKind {
    /// Without a value, the variable starts as zero or empty.
    Declare {
        variable: SymbolId,
        value: Option<Expr>,
    },
    Evaluate(Expr),
    Block(Vec<Stmt>),
    /// Runs the first arm whose condition holds.
    If {
        arms: Vec<Arm>,
        otherwise: Vec<Stmt>,
    },
    /// C's `for`, and with only a condition, `while`.
    Loop {
        start: Option<Box<Expr>>,
        condition: Option<Box<Expr>>,
        step: Option<Box<Expr>>,
        body: Vec<Stmt>,
    },
    /// Runs the body on each element of an array that nothing else refers to.
    ForEach {
        variable: SymbolId,
        array: Box<Expr>,
        body: Vec<Stmt>,
    },
    /// Leaves this many loops, from 1.
    Break(u32),
    /// Goes on at the step of the loop that a `Break` of as many would leave last.
    Continue(u32),
    Return(Option<Expr>),
    Write {
        value: Expr,
        ends_line: bool,
    },
}

impl StmtKind {
    pub fn while_loop(condition: Expr, body: Vec<Stmt>) -> Self {
        Self::Loop { start: None, condition: Some(condition.into()), step: None, body }
    }
}

/// Whether control can run past the end of these statements. Conditions are not evaluated.
pub(crate) fn can_finish(statements: &[Stmt]) -> bool {
    crate::stack::deep(|| statements.iter().all(can_pass))
}

/// Whether control can reach the statement after this one.
fn can_pass(statement: &Stmt) -> bool {
    match &statement.kind {
        StmtKind::Return(_) | StmtKind::Break(_) | StmtKind::Continue(_) => false,
        StmtKind::Loop { condition: None, body, .. } => has_break(body, 1),
        StmtKind::Block(body) => can_finish(body),
        StmtKind::If { arms, otherwise } => {
            can_finish(otherwise) || arms.iter().any(|arm| can_finish(&arm.body))
        }
        _ => true,
    }
}

/// Whether a `break` in these statements ends just after the loop that is `levels` out from them.
fn has_break(statements: &[Stmt], levels: u32) -> bool {
    crate::stack::deep(|| statements.iter().any(|statement| is_or_has_break(statement, levels)))
}

fn is_or_has_break(statement: &Stmt, levels: u32) -> bool {
    match &statement.kind {
        StmtKind::Break(own_levels) => *own_levels == levels,
        StmtKind::Block(body) => has_break(body, levels),
        StmtKind::If { arms, otherwise } => {
            has_break(otherwise, levels) || arms.iter().any(|arm| has_break(&arm.body, levels))
        }
        StmtKind::Loop { body, .. } | StmtKind::ForEach { body, .. } => has_break(body, levels + 1),
        _ => false,
    }
}
