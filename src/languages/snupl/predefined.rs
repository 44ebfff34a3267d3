//! The predefined routines.
//!
//! They are declared like any other, so their calls are checked in the same way. But no call
//! remains in the typed tree: each is replaced by what the routine does.

use rustc_hash::FxHashMap;
use tacvm_vm::Span;

use crate::check::Checker;
use crate::tree::{Arithmetic, Expr, ExprKind, Reader, StmtKind, SymbolId, Type};

/// As a parameter's type, it stands for any array. No written parameter can be void.
pub(super) const ANY_ARRAY: Type = Type::Void;

/// The size of a word in the course's own compiler.
const WORD_BYTES: i32 = 4;

#[derive(Clone, Copy)]
pub(super) enum Predefined {
    Dim,
    Dofs,
    ReadInt,
    WriteInt,
    WriteChar,
    WriteStr,
    WriteLn,
    /// SnuPL/2's `DOFS`.
    AlignedDofs,
    /// SnuPL/2's `ReadInt`.
    ScanInt,
    ReadLong,
    WriteLong,
}

impl Predefined {
    const IN_SNUPL1: &[Self] = &[
        Self::Dim,
        Self::Dofs,
        Self::ReadInt,
        Self::WriteInt,
        Self::WriteChar,
        Self::WriteStr,
        Self::WriteLn,
    ];
    const IN_SNUPL2: &[Self] = &[
        Self::Dim,
        Self::AlignedDofs,
        Self::ScanInt,
        Self::ReadLong,
        Self::WriteInt,
        Self::WriteLong,
        Self::WriteChar,
        Self::WriteStr,
        Self::WriteLn,
    ];

    /// Declares all that the language has, and tells which symbol is which.
    pub fn declare_all(checker: &mut Checker, is_snupl2: bool) -> FxHashMap<SymbolId, Self> {
        let mut routines = FxHashMap::default();
        for &routine in if is_snupl2 { Self::IN_SNUPL2 } else { Self::IN_SNUPL1 } {
            routines.insert(routine.declare(checker), routine);
        }
        routines
    }

    fn declare(self, checker: &mut Checker) -> SymbolId {
        match self {
            Self::Dim => checker.predefine("DIM", &[ANY_ARRAY, Type::Int], Type::Int),
            Self::Dofs | Self::AlignedDofs => checker.predefine("DOFS", &[ANY_ARRAY], Type::Int),
            Self::ReadLong => checker.predefine("ReadLong", &[], Type::Long),
            Self::WriteLong => checker.predefine("WriteLong", &[Type::Long], Type::Void),
            Self::ReadInt | Self::ScanInt => checker.predefine("ReadInt", &[], Type::Int),
            Self::WriteInt => checker.predefine("WriteInt", &[Type::Int], Type::Void),
            Self::WriteChar => checker.predefine("WriteChar", &[Type::Char], Type::Void),
            Self::WriteStr => {
                let string = Type::array_of(Type::Char, None);
                checker.predefine("WriteStr", &[string], Type::Void)
            }
            Self::WriteLn => checker.predefine("WriteLn", &[], Type::Void),
        }
    }

    /// What a call at `span` does. It must have the right number of arguments.
    pub fn expand(self, mut arguments: Vec<Expr>, span: Span) -> StmtKind {
        match self {
            Self::Dim => {
                StmtKind::Evaluate(Expr::new(ExprKind::Dimension, Type::Int, span, arguments))
            }
            Self::Dofs => StmtKind::Evaluate(data_offset(arguments.remove(0), span)),
            Self::ReadInt => {
                StmtKind::Evaluate(Expr::leaf(ExprKind::Read(Reader::Field), Type::Int, span))
            }
            Self::AlignedDofs => StmtKind::Evaluate(aligned_data_offset(arguments.remove(0), span)),
            Self::ScanInt => StmtKind::Evaluate(read_long(span).converted(&Type::Int)),
            Self::ReadLong => StmtKind::Evaluate(read_long(span)),
            Self::WriteInt | Self::WriteLong | Self::WriteChar => write(arguments.remove(0)),
            Self::WriteStr => write(arguments.remove(0).converted(&Type::Text)),
            Self::WriteLn => write(Expr::leaf(ExprKind::Text(b"\n".into()), Type::Text, span)),
        }
    }
}

fn write(value: Expr) -> StmtKind {
    StmtKind::Write { value, ends_line: false }
}

/// `DOFS(a)` is where the elements start in the course compiler's arrays: after a word for each
/// dimension, and one more. That is `DIM(a, 0) * 4 + 4`.
fn data_offset(array: Expr, span: Span) -> Expr {
    let dimensions = Expr::new(ExprKind::Dimension, Type::Int, span, [array, int(0, span)]);
    let sizes = apply(dimensions, Arithmetic::Mul, WORD_BYTES);
    apply(sizes, Arithmetic::Add, WORD_BYTES)
}

/// That offset, rounded up to a multiple of 8.
fn aligned_data_offset(array: Expr, span: Span) -> Expr {
    const ALIGNMENT: i32 = 8;
    let padded = apply(data_offset(array, span), Arithmetic::Add, ALIGNMENT - 1);
    let units = apply(padded, Arithmetic::Div, ALIGNMENT);
    apply(units, Arithmetic::Mul, ALIGNMENT)
}

fn apply(left: Expr, operator: Arithmetic, right: i32) -> Expr {
    let span = left.span;
    Expr::new(ExprKind::Arithmetic(operator), Type::Int, span, [left, int(right, span)])
}

fn read_long(span: Span) -> Expr {
    Expr::leaf(ExprKind::Read(Reader::Prefix), Type::Long, span)
}

fn int(value: i32, span: Span) -> Expr {
    Expr::leaf(ExprKind::Int(value), Type::Int, span)
}
