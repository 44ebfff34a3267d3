//! The typed tree that front ends build, with every conversion explicit.
//!
//! It is data only, and knows no syntax. A rejected program has a tree too, with
//! [`ExprKind::Error`] and [`Type::Error`] where it is wrong; only an accepted one is lowered.
//!
//! A node has two places. Its `span` is where a message or the debugger points, and its `extent`
//! is all of its text.

mod dynamic;
mod symbols;
mod types;
mod uses;

use tacvm_vm::Span;
pub(crate) use tacvm_vm::ir::{Arithmetic, Reader, Relation};

pub(crate) use dynamic::{Builtin, Failure, Kind, Kinds, Misuse};
pub(crate) use symbols::{Origin, Symbol, SymbolId, SymbolKind, Symbols};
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
    /// Values carry their types at run time. The language says how each misuse of one fails.
    Dynamic(fn(Misuse) -> Failure),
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
        arms: Vec<(Expr, Vec<Stmt>)>,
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
        array: Expr,
        body: Vec<Stmt>,
    },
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

#[derive(Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub operands: Vec<Expr>,
    pub ty: Type,
    /// Its operator or name: where a fault in it is reported.
    pub span: Span,
    /// All of its text, without any brackets around it.
    pub extent: Span,
    /// Whether evaluating it can change a variable.
    pub has_effects: bool,
}

/// What an expression does with its operands `a`, `b`, …, which are evaluated in that order.
#[derive(Debug)]
pub(crate) enum ExprKind {
    /// An int, a truth value or a char.
    Int(i32),
    Float(f32),
    Long(i64),
    Double(f64),
    /// A text; or, as an array of chars, one that ends in a zero and lasts the whole run.
    Text(Vec<u8>),
    /// A new empty list, or null.
    Nil,
    Variable(SymbolId),
    /// `a = b`, which yields the value stored. A slice or a column is overwritten in place.
    Assign,
    /// The next value of the input.
    Read(Reader),
    Call(SymbolId),
    Builtin(SymbolId, Builtin),
    /// `a`, converted to this expression's type. An array converts into a new one.
    Convert,
    Negate,
    Arithmetic(Arithmetic),
    /// The text `a`, then `b`.
    Concat,
    /// A list compares only with the empty one.
    Compare(Relation),
    /// The logical operators take any type, of which zero and the empty list are false.
    Not,
    And,
    Or,
    /// A new list of `a`, then the elements of `b`.
    Cons,
    Head,
    /// A new list of all but the first element of `a`.
    Tail,
    /// Like `Tail`, and `a` loses its first element.
    Pop,
    /// A new list of the function's result for each element of `a`.
    Map(SymbolId),
    /// A new list of the elements of `a` for which the function is not zero.
    Filter(SymbolId),
    /// `a[b]`.
    Index,
    /// The column named `b` of the table `a`.
    Column,
    /// A new array of the elements of `a` from `b` up to `c`, in steps of `d` if there is one.
    Slice,
    /// A new array with the elements of `a`.
    Copy,
    /// A new array, or a table, of the operands.
    Elements,
    /// The size of dimension `b` of the array `a`, or for 0 how many it has.
    Dimension,
    /// Something wrong, with those of its parts that could be made out.
    Error,
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span, operands: impl Into<Vec<Expr>>) -> Self {
        let operands = operands.into();
        let has_effects = matches!(
            kind,
            ExprKind::Assign | ExprKind::Call(_) | ExprKind::Map(_) | ExprKind::Filter(_)
        ) || operands.iter().any(|operand| operand.has_effects);
        let mut extent = span;
        for operand in &operands {
            extent = joined(extent, operand.extent);
        }
        Self { kind, operands, ty, span, extent, has_effects }
    }

    /// Widens its extent to text that is in none of its operands, such as a call's brackets.
    pub fn covering(mut self, text: Span) -> Self {
        self.extent = joined(self.extent, text);
        self
    }

    pub fn leaf(kind: ExprKind, ty: Type, span: Span) -> Self {
        Self::new(kind, ty, span, [])
    }

    pub fn float(value: f32, span: Span) -> Self {
        Self::leaf(ExprKind::Float(value), Type::Float, span)
    }

    /// Assigns the next value of the input to a variable.
    pub fn read_into(variable: Self, reader: Reader, span: Span) -> Self {
        let value = Self::leaf(ExprKind::Read(reader), variable.ty.clone(), span);
        Self::new(ExprKind::Assign, variable.ty.clone(), span, [variable, value])
    }

    pub fn error(span: Span, operands: impl Into<Vec<Expr>>) -> Self {
        Self::new(ExprKind::Error, Type::Error, span, operands)
    }

    /// Arithmetic or a comparison on two numbers, in the wider of their types. A comparison
    /// yields a `truth`.
    pub fn on_numbers(kind: ExprKind, span: Span, operands: [Self; 2], truth: Type) -> Self {
        let common = operands[0].ty.wider(&operands[1].ty);
        let operands = operands.map(|operand| operand.converted(&common));
        let ty = if matches!(kind, ExprKind::Compare(_)) { truth } else { common };
        Self::new(kind, ty, span, operands)
    }

    /// This expression as a `ty`, with a conversion if it is another type.
    pub fn converted(self, ty: &Type) -> Self {
        if self.ty == *ty || self.ty == Type::Error || *ty == Type::Error {
            return self;
        }
        Self::new(ExprKind::Convert, ty.clone(), self.span, [self])
    }
}

/// The span that covers both. What a syntax error left out is empty, and lies nowhere.
fn joined(one: Span, other: Span) -> Span {
    if one.range().is_empty() {
        other
    } else if other.range().is_empty() {
        one
    } else {
        one.to(other)
    }
}

/// A long chain such as `1 + 2 + …` is a deep tree, which must not be dropped by recursion.
impl Drop for Expr {
    fn drop(&mut self) {
        while let Some(mut operand) = self.operands.pop() {
            self.operands.append(&mut operand.operands);
        }
    }
}

/// Whether control can run past the end of these statements. Conditions are not evaluated.
pub(crate) fn can_finish(statements: &[Stmt]) -> bool {
    crate::stack::deep(|| {
        statements.iter().all(|statement| match &statement.kind {
            StmtKind::Return(_) | StmtKind::Loop { condition: None, .. } => false,
            StmtKind::Block(body) => can_finish(body),
            StmtKind::If { arms, otherwise } => {
                can_finish(otherwise) || arms.iter().any(|(_, body)| can_finish(body))
            }
            _ => true,
        })
    })
}
