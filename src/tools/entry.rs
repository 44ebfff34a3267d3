//! What the REPL and the debugger both do with a piece of code that the user has typed.

use tacvm_vm::Span;

use crate::check::Scopes;
use crate::compile::Source;
use crate::languages::repl::CompiledEntries;
use crate::syntax::Completeness;
use crate::tree::{
    Arm, Expr, ExprKind, Function, Goal, Item, Kinds, Origin, Stmt, StmtKind, SymbolId, SymbolKind,
    Tree, Type, Typing,
};

/// What is wanted of an entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Value,
    /// The function's result is 1 if the value is true, and else 0.
    Truth,
    Effect,
}

/// Where the value of an entry is.
#[derive(Debug)]
pub(super) enum Answer {
    Nowhere,
    /// It is the result of the run.
    Result(Type),
    /// A dynamically typed value takes more than one cell, so it is left in a variable.
    Variable(SymbolId),
}

/// The entry with a `;` after it, if that is all that it lacks.
pub(super) fn with_semicolon(entry: &Source, rules: &CompiledEntries) -> Option<Source> {
    // The entry may end in a comment, so what is added gets a line of its own.
    let followed_by = |ending: &str| entry.with_bytes(format!("{}\n{ending}", entry.text()).into());
    let parse = |source: &Source| (rules.parse)(source.decoded());
    if parse(entry) != Completeness::Unfinished {
        return None;
    }
    let ended = followed_by(";");
    // After `if (x)` or `int f()` a `;` would parse, but a body is what is meant to come.
    let awaits_body = parse(&followed_by("{")) == Completeness::Unfinished;
    if parse(&ended) == Completeness::Whole && !awaits_body { Some(ended) } else { None }
}

/// A function that runs the statements of an entry, and then does with its value what is wanted.
pub(super) fn as_function(tree: Tree, purpose: Purpose, scopes: &mut Scopes) -> (Function, Answer) {
    let is_dynamic = matches!(tree.typing, Typing::Dynamic(_));
    let mut body = Vec::new();
    for item in tree.items {
        if let Item::Statement(statement) = item {
            body.push(statement);
        }
    }
    let value = match tree.goal {
        Goal::Answer(value) => Some(value),
        _ => None,
    };

    let mut result = Type::Void;
    let mut answer = Answer::Nowhere;
    match value {
        Some(value) if purpose == Purpose::Truth => {
            result = whole_number(0, is_dynamic).ty.clone();
            let arm = Arm { condition: value, body: vec![returning(whole_number(1, is_dynamic))] };
            body.push(Stmt::implied(StmtKind::If { arms: vec![arm], otherwise: Vec::new() }));
            body.push(returning(whole_number(0, is_dynamic)));
        }
        None => {}
        Some(value) if purpose == Purpose::Effect || value.ty == Type::Void => {
            body.push(Stmt::implied(StmtKind::Evaluate(value)));
        }
        Some(value) if is_dynamic => {
            let ty = value.ty.clone();
            let variable = add_symbol(scopes, SymbolKind::Variable, ty.clone());
            scopes.symbols[variable].held = ty.kinds();
            let target = Expr::leaf(ExprKind::Variable(variable), ty.clone(), value.span);
            let assignment = Expr::new(ExprKind::Assign, ty, value.span, [target, value]);
            body.push(Stmt::implied(StmtKind::Evaluate(assignment)));
            answer = Answer::Variable(variable);
        }
        Some(value) => {
            result = value.ty.clone();
            answer = Answer::Result(result.clone());
            body.push(returning(value));
        }
    }
    let symbol = add_symbol(scopes, SymbolKind::Function, result);
    let function =
        Function { symbol, body, extent: Span::default(), end: None, must_return: false };
    (function, answer)
}

fn whole_number(number: i32, is_dynamic: bool) -> Expr {
    if is_dynamic {
        Expr::leaf(ExprKind::Long(number.into()), Type::Dynamic(Kinds::LONG), Span::default())
    } else {
        Expr::leaf(ExprKind::Int(number), Type::Int, Span::default())
    }
}

fn returning(value: Expr) -> Stmt {
    Stmt::implied(StmtKind::Return(Some(value)))
}

pub(super) fn add_symbol(scopes: &mut Scopes, kind: SymbolKind, ty: Type) -> SymbolId {
    scopes.add_hidden("{expression}", Origin::Predefined, kind, ty)
}
