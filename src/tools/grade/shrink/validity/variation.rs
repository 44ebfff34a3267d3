//! Runs a program as another correct compiler might, to see whether it then behaves otherwise.
//!
//! Each variation is a change to the typed tree. They find what the text alone cannot show.

use std::collections::BTreeSet;

use tacvm_vm::Span;

use super::trial::{self, Trial};
use crate::compile::Source;
use crate::compile::analysis::{Analysis, Parsed};
use crate::run::Ending;
use crate::tools::grade::shrink::walk;
use crate::tree::{
    Arithmetic, Arm, Expr, ExprKind, Function, Item, Order, Origin, Relation, Stmt, StmtKind,
    Symbol, SymbolId, SymbolKind, Symbols, Tree, Type, Typing,
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Variation {
    /// Numbers, characters and truth values do not start as zero.
    DirtyVariables,
    /// Nor do the elements of arrays.
    DirtyArrays,
    /// An int that overflows is noticed.
    CheckedOverflow,
}

const VARIATIONS: [Variation; 3] =
    [Variation::DirtyVariables, Variation::DirtyArrays, Variation::CheckedOverflow];

/// Checked arithmetic takes fewer than this many steps for each one of the plain run.
const SLOWDOWN: u64 = 20;

/// A larger array is left clean, since each element needs an expression.
const MOST_DIRTY_ELEMENTS: u64 = 10_000;

const NOWHERE: Span = Span { start: 0, end: 0 };

/// The variations under which a program does not behave as in its `plain` run.
pub(super) fn those_that_upset(
    source: &Source,
    input: &[u8],
    plain: &Trial,
) -> BTreeSet<Variation> {
    // Runs that were cut off cannot be compared.
    if plain.behaviour.ending == Ending::StepLimit {
        return BTreeSet::from(VARIATIONS);
    }
    let mut upsetting = BTreeSet::new();
    for variation in VARIATIONS {
        let Ok(mut analysis) = Analysis::of(source.clone()) else { break };
        let Parsed::Tree(tree, symbols) = &mut analysis.parsed else { break };
        let Typing::Static(order) = tree.typing else { break };
        let has_changed = match variation {
            Variation::DirtyVariables => make_dirty(tree, symbols, Type::is_scalar),
            Variation::DirtyArrays => make_dirty(tree, symbols, Type::is_array),
            Variation::CheckedOverflow => check_overflow(tree, symbols, order),
        };
        // Filling arrays takes steps too.
        let step_limit = SLOWDOWN * (plain.steps + MOST_DIRTY_ELEMENTS);
        if has_changed
            && let Ok(varied) = trial::run(analysis, input, step_limit)
            && varied.behaviour != plain.behaviour
        {
            upsetting.insert(variation);
        }
    }
    upsetting
}

/// Gives the variables of some types a first value other than zero. Returns whether there were any.
fn make_dirty(tree: &mut Tree, symbols: &Symbols, is_chosen: fn(&Type) -> bool) -> bool {
    let mut has_changed = false;
    walk::change_statements(tree, |statement| {
        if let StmtKind::Declare { variable, value: value @ None } = &mut statement.kind
            && is_chosen(&symbols[*variable].ty)
        {
            *value = dirt(&symbols[*variable].ty, 1);
            has_changed |= value.is_some();
        }
    });
    has_changed
}

/// A value that is not zero. `copies` is how many of them the arrays around it need.
fn dirt(ty: &Type, copies: u64) -> Option<Expr> {
    let kind = match ty {
        Type::Int => ExprKind::Int(7919),
        Type::Char => ExprKind::Int(b'~'.into()),
        Type::Bool => ExprKind::Int(1),
        Type::Float => ExprKind::Float(7919.5),
        Type::Array(element, Some(length)) => {
            let copies = copies * u64::from(*length);
            if copies > MOST_DIRTY_ELEMENTS {
                return None;
            }
            let mut elements = Vec::new();
            for _ in 0..*length {
                elements.push(crate::stack::deep(|| dirt(element, copies))?);
            }
            return Some(Expr::new(ExprKind::Elements, ty.clone(), NOWHERE, elements));
        }
        _ => return None,
    };
    Some(Expr::leaf(kind, ty.clone(), NOWHERE))
}

/// Has a function that prints on overflow do each `+`, `-` and `*` of ints. Returns whether there
/// were any.
fn check_overflow(tree: &mut Tree, symbols: &mut Symbols, order: Order) -> bool {
    let Some(main) = walk::main_function(tree) else { return false };
    let mut has_changed = false;
    let mut checkers = Vec::new();
    for operator in [Arithmetic::Add, Arithmetic::Sub, Arithmetic::Mul] {
        let checker = checking_function(symbols, main, operator, order);
        let mut call = |expr: &mut Expr| {
            if expr.ty == Type::Int
                && matches!(expr.kind, ExprKind::Arithmetic(own) if own == operator)
            {
                expr.kind = ExprKind::Call(checker.symbol);
                if order == Order::RightToLeft {
                    expr.operands.reverse();
                }
                has_changed = true;
            }
        };
        walk::change_statements(tree, |statement| walk::change_expressions(statement, &mut call));
        checkers.push(Item::Function(checker));
    }
    tree.items.splice(0..0, checkers);
    has_changed
}

/// A result that has wrapped round is at least 2³² away from the one in floats:
///
/// ```text
/// error = (float(a) ∘ float(b)) - float(a ∘ b);
/// if (error * error > 1e18) write(a);
/// return a ∘ b;
/// ```
fn checking_function(
    symbols: &mut Symbols,
    main: SymbolId,
    operator: Arithmetic,
    order: Order,
) -> Function {
    let template = Symbol {
        ty: Type::Int,
        origin: Origin::Predefined,
        parameters: Default::default(),
        ..symbols[main].clone()
    };
    let function = symbols.add(template.clone());
    let parameter =
        Symbol { kind: SymbolKind::Parameter, owner: Some(function), depth: 1, ..template };
    let a = symbols.add(parameter.clone());
    let b = symbols.add(parameter);
    // The left operand must still be evaluated first.
    let parameters = if order == Order::RightToLeft { [b, a] } else { [a, b] };
    symbols[function].parameters.extend(parameters);

    let read = |id, ty| Expr::leaf(ExprKind::Variable(id), Type::Int, NOWHERE).converted(ty);
    let result_as = |ty| arithmetic(operator, read(a, ty), read(b, ty));
    let error = || arithmetic(Arithmetic::Sub, result_as(&Type::Float), result_as(&Type::Int));
    let square = arithmetic(Arithmetic::Mul, error(), error());
    let operands = [square, Expr::float(1e18, NOWHERE)];
    let condition =
        Expr::on_numbers(ExprKind::Compare(Relation::Gt), NOWHERE, operands, Type::Bool);
    let alarm = Stmt::implied(StmtKind::Write { value: read(a, &Type::Int), ends_line: false });
    let arms = vec![Arm { condition, body: vec![alarm] }];
    let body = vec![
        Stmt::implied(StmtKind::If { arms, otherwise: Vec::new() }),
        Stmt::implied(StmtKind::Return(Some(result_as(&Type::Int)))),
    ];
    Function { symbol: function, body, extent: NOWHERE, end: None, must_return: false }
}

fn arithmetic(operator: Arithmetic, left: Expr, right: Expr) -> Expr {
    // Only a comparison would have this type.
    let truth = Type::Bool;
    Expr::on_numbers(ExprKind::Arithmetic(operator), NOWHERE, [left, right], truth)
}
