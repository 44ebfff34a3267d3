//! Calls, and the seven predefined routines.

use rustc_hash::FxHashMap;
use tacvm_vm::Span;

use super::statements::blame;
use super::{Node, Snupl};
use crate::check::Checker;
use crate::text::diagnostic::Diagnostic;
use crate::tree::{Arithmetic, Expr, ExprKind, Reader, StmtKind, SymbolId, Type};

#[derive(Clone, Copy)]
pub(super) enum Predefined {
    Dim,
    Dofs,
    ReadInt,
    WriteValue,
    WriteStr,
    WriteLn,
}

/// As a parameter's type, it stands for any array.
const ANY_ARRAY: Type = Type::Void;

pub(super) fn predefine(checker: &mut Checker) -> FxHashMap<SymbolId, Predefined> {
    let routines: [(&str, &[Type], Type, Predefined); 7] = [
        ("DIM", &[ANY_ARRAY, Type::Int], Type::Int, Predefined::Dim),
        ("DOFS", &[ANY_ARRAY], Type::Int, Predefined::Dofs),
        ("ReadInt", &[], Type::Int, Predefined::ReadInt),
        ("WriteInt", &[Type::Int], Type::Void, Predefined::WriteValue),
        ("WriteChar", &[Type::Char], Type::Void, Predefined::WriteValue),
        ("WriteStr", &[Type::array_of(Type::Char, None)], Type::Void, Predefined::WriteStr),
        ("WriteLn", &[], Type::Void, Predefined::WriteLn),
    ];
    routines
        .into_iter()
        .map(|(name, parameters, result, routine)| {
            (checker.predefine(name, parameters, result), routine)
        })
        .collect()
}

/// Whether an argument suits a parameter. Each size that the parameter fixes must be the same.
pub(super) fn fits(mut argument: &Type, mut parameter: &Type) -> bool {
    while let (Type::Array(element, size), Type::Array(wanted_element, wanted_size)) =
        (argument, parameter)
    {
        if wanted_size.is_some() && size != wanted_size {
            return false;
        }
        (argument, parameter) = (element, wanted_element);
    }
    argument == parameter || [argument, parameter].contains(&&Type::Error)
}

impl Snupl<'_> {
    /// A call as a statement. Any but output is the evaluation of an expression.
    pub(super) fn call(&mut self, node: Node) -> StmtKind {
        let (name, arguments) = (node.child(0), node.child(1));
        let span = name.span();
        let mut values: Vec<Expr> =
            arguments.children().map(|argument| self.expression(argument)).collect();
        let Some(function) = self.checker.callee(name, values.len()) else {
            return StmtKind::Evaluate(Expr::error(span, values).covering(node.extent()));
        };
        for (position, (value, argument)) in values.iter().zip(arguments.children()).enumerate() {
            self.check_argument(function, position, &value.ty, blame(argument));
        }

        let int = |value| Expr::leaf(ExprKind::Int(value), Type::Int, span);
        let write = |value| StmtKind::Write { value, ends_line: false };
        let value = match self.predefined.get(&function) {
            None => self.checker.call(function, span, values),
            Some(Predefined::WriteValue) => return write(values.remove(0)),
            Some(Predefined::WriteStr) => return write(values.remove(0).converted(&Type::Text)),
            Some(Predefined::WriteLn) => {
                return write(Expr::leaf(ExprKind::Text(b"\n".into()), Type::Text, span));
            }
            Some(Predefined::ReadInt) => Expr::leaf(ExprKind::Read(Reader::Field), Type::Int, span),
            Some(Predefined::Dim) => Expr::new(ExprKind::Dimension, Type::Int, span, values),
            // The size of the course compiler's array header: a word, and one for each dimension.
            Some(Predefined::Dofs) => {
                let dimensions =
                    Expr::new(ExprKind::Dimension, Type::Int, span, [values.remove(0), int(0)]);
                let apply =
                    |left, op| Expr::new(ExprKind::Arithmetic(op), Type::Int, span, [left, int(4)]);
                [Arithmetic::Mul, Arithmetic::Add].into_iter().fold(dimensions, apply)
            }
        };
        StmtKind::Evaluate(value.covering(node.extent()))
    }

    fn check_argument(&mut self, function: SymbolId, position: usize, found: &Type, span: Span) {
        let (wanted, place) = self.checker.parameter(function, position);
        if wanted == ANY_ARRAY && !found.is_array() && *found != Type::Error {
            self.checker.report(Diagnostic::error(
                span,
                format!("{place} must be an array, but this is {}", self.checker.name_of(found)),
            ));
        } else if wanted != ANY_ARRAY && !fits(found, &wanted) {
            let hint = (wanted == Type::Char && *found.element() == Type::Char)
                .then_some("a character is in single quotes: 'x'");
            self.checker
                .report(self.checker.mismatch(span, &place, &wanted, found).maybe_hint(hint));
        }
    }
}
