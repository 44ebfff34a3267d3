//! Typed expressions. All have one shape: what is done, the operands, and the type of the result.

use tacvm_vm::Span;

use super::{Arithmetic, Builtin, Reader, Relation, SymbolId, Type};

#[derive(Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub operands: Box<[Expr]>,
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
    /// The variable `b` if the variable `a` is true, and else the variable `c`. It can be a target.
    Either,
    /// `a = b`, which yields the value stored. A slice or a column is overwritten in place.
    Assign,
    /// `a = a ∘ b`, but `b` is evaluated before `a` is read. It yields the new value or the old.
    Update {
        operator: Operator,
        yields_old: bool,
    },
    /// `a` unless that is null, or a variable without a value. Only then is `b` evaluated.
    Coalesce,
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

/// What an [`ExprKind::Update`] applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Arithmetic(Arithmetic),
    Concat,
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span, operands: impl Into<Vec<Expr>>) -> Self {
        let operands = operands.into().into_boxed_slice();
        let mut has_effects = matches!(
            kind,
            ExprKind::Assign
                | ExprKind::Update { .. }
                | ExprKind::Call(_)
                | ExprKind::Map(_)
                | ExprKind::Filter(_)
        );
        let mut extent = span;
        for operand in &operands {
            has_effects |= operand.has_effects;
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
        let [left, right] = operands;
        let common = left.ty.wider(&right.ty);
        let operands = [left.converted(&common), right.converted(&common)];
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

/// A long chain such as `1 + 2 + …` is a deep tree, and dropping it is a deep recursion.
impl Drop for Expr {
    fn drop(&mut self) {
        if !self.operands.is_empty() {
            crate::stack::deep(|| drop(std::mem::take(&mut self.operands)));
        }
    }
}
