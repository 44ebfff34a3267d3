//! A function that calls itself on every path, and so lacks the case that ends its recursion.

use tacvm_vm::Span;

use super::{Checked, constant, walk};
use crate::stack::deep;
use crate::text::diagnostic::{Diagnostic, Diagnostics, quote};
use crate::tree::{Arm, Expr, ExprKind, Function, Stmt, StmtKind, SymbolId};

/// What some statements do before the function calls itself.
#[derive(Clone, Copy)]
enum Fate {
    /// Every path gets to such a call. This is the first of them.
    Recurses(Span),
    /// Some path gets to the next statement without one.
    GoesOn,
    /// Some path may never get to the next statement, nor to such a call.
    MayLeave,
}

pub(super) fn check(checked: &Checked, function: &Function, diagnostics: &mut Diagnostics) {
    let Fate::Recurses(call) = fate_of_all(&function.body, function.symbol) else { return };
    let symbol = &checked.scopes.symbols[function.symbol];
    let Some(name) = symbol.declaration() else { return };
    let message = format!("{} always calls itself, so it can never return", quote(&symbol.name));
    let warning = Diagnostic::warning(name, message)
        .related(call, "it calls itself here")
        .hint("add a base case: an `if` that returns before the call");
    diagnostics.push(warning);
}

fn fate_of_all(statements: &[Stmt], function: SymbolId) -> Fate {
    for statement in statements {
        let fate = deep(|| fate_of(statement, function));
        if !matches!(fate, Fate::GoesOn) {
            return fate;
        }
    }
    Fate::GoesOn
}

fn fate_of(statement: &Stmt, function: SymbolId) -> Fate {
    if let Some(call) = call_on_entering(statement, function) {
        return Fate::Recurses(call);
    }
    match &statement.kind {
        StmtKind::Return(_) | StmtKind::Break(_) | StmtKind::Continue(_) => Fate::MayLeave,
        StmtKind::Block(body) => fate_of_all(body, function),
        StmtKind::If { arms, otherwise } => fate_of_if(arms, otherwise, function),
        StmtKind::Loop { condition, body, .. } => {
            let is_endless = match condition {
                Some(condition) => constant::truth(condition) == Some(true),
                None => true,
            };
            match fate_of_all(body, function) {
                Fate::GoesOn if is_endless => Fate::MayLeave,
                fate if is_endless => fate,
                fate => either(Fate::GoesOn, fate),
            }
        }
        StmtKind::ForEach { body, .. } => either(Fate::GoesOn, fate_of_all(body, function)),
        _ => Fate::GoesOn,
    }
}

fn fate_of_if(arms: &[Arm], otherwise: &[Stmt], function: SymbolId) -> Fate {
    let mut fate = fate_of_all(otherwise, function);
    for arm in arms.iter().rev() {
        fate = match sure_call(&arm.condition, function) {
            Some(call) => Fate::Recurses(call),
            None => either(fate_of_all(&arm.body, function), fate),
        };
    }
    fate
}

/// The fate of a choice between two paths.
fn either(first: Fate, second: Fate) -> Fate {
    match (first, second) {
        (Fate::MayLeave, _) | (_, Fate::MayLeave) => Fate::MayLeave,
        (Fate::GoesOn, _) | (_, Fate::GoesOn) => Fate::GoesOn,
        _ => first,
    }
}

/// A call of the function in what a statement evaluates before it makes any choice.
fn call_on_entering(statement: &Stmt, function: SymbolId) -> Option<Span> {
    let mut call = None;
    let mut search = |expression: &Expr| call = call.or_else(|| sure_call(expression, function));
    match &statement.kind {
        StmtKind::If { .. } => {}
        StmtKind::Loop { start, condition, .. } => {
            for clause in [start, condition].into_iter().flatten() {
                search(clause);
            }
        }
        _ => walk::own_expressions(statement, &mut search),
    }
    call
}

/// A call of the function that evaluating an expression cannot avoid.
fn sure_call(expression: &Expr, function: SymbolId) -> Option<Span> {
    if !expression.has_effects {
        return None;
    }
    let sure_operands = match expression.kind {
        ExprKind::Call(callee) if callee == function => return Some(expression.span),
        ExprKind::And | ExprKind::Or | ExprKind::Coalesce => &expression.operands[..1],
        _ => &expression.operands,
    };
    deep(|| sure_operands.iter().find_map(|operand| sure_call(operand, function)))
}
