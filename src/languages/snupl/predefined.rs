//! The seven predefined routines.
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
}

impl Predefined {
    const ALL: [Self; 7] = [
        Self::Dim,
        Self::Dofs,
        Self::ReadInt,
        Self::WriteInt,
        Self::WriteChar,
        Self::WriteStr,
        Self::WriteLn,
    ];

    /// Declares them all, and tells which symbol is which.
    pub fn declare_all(checker: &mut Checker) -> FxHashMap<SymbolId, Self> {
        let mut routines = FxHashMap::default();
        for routine in Self::ALL {
            routines.insert(routine.declare(checker), routine);
        }
        routines
    }

    fn declare(self, checker: &mut Checker) -> SymbolId {
        match self {
            Self::Dim => checker.predefine("DIM", &[ANY_ARRAY, Type::Int], Type::Int),
            Self::Dofs => checker.predefine("DOFS", &[ANY_ARRAY], Type::Int),
            Self::ReadInt => checker.predefine("ReadInt", &[], Type::Int),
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
            Self::WriteInt | Self::WriteChar => write(arguments.remove(0)),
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
    let multiply = ExprKind::Arithmetic(Arithmetic::Mul);
    let sizes = Expr::new(multiply, Type::Int, span, [dimensions, int(WORD_BYTES, span)]);
    let add = ExprKind::Arithmetic(Arithmetic::Add);
    Expr::new(add, Type::Int, span, [sizes, int(WORD_BYTES, span)])
}

fn int(value: i32, span: Span) -> Expr {
    Expr::leaf(ExprKind::Int(value), Type::Int, span)
}
