//! Finds where a program's text relies on a choice of tacvm's that another compiler need not share.

use std::collections::BTreeMap;

use smol_str::SmolStr;

use super::unassigned;
use crate::compile::Source;
use crate::compile::analysis::{Analysis, Parsed};
use crate::tools::grade::shrink::walk;
use crate::tree::{
    Arithmetic, Expr, ExprKind, Function, Item, Kinds, Relation, Stmt, StmtKind, Symbols, Tree,
    Type, can_finish,
};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Reliance {
    /// A form that the course's grammar lacks.
    Liberty(&'static str),
    /// The variable may be read before it is assigned.
    Unassigned(SmolStr),
    /// The function has a result, and can run off its end.
    NoReturn(SmolStr),
    /// A statement is just a value.
    DroppedValue,
    /// An assignment is used as a value.
    InnerAssignment,
    /// One operand may change what another reads.
    OrderOfOperands,
    /// An operation has a constant that it makes no sense on, as in `?NIL` or `x / 0`.
    SenselessConstant,
    /// A value is sure to have the wrong type. Another compiler may refuse that even in dead code.
    WrongKind,
    /// Null may be compared with `<` or the like.
    OrderOfNull,
}

/// How often a program relies on each.
#[derive(Default)]
pub(super) struct Reliances(BTreeMap<Reliance, usize>);

impl Reliances {
    pub fn of(source: &Source, analysis: &Analysis) -> Self {
        let mut reliances = Self::default();
        let outline = (source.language().definition().outline)(source.decoded());
        for liberty in outline.liberties {
            reliances.add(Reliance::Liberty(liberty));
        }
        if let Parsed::Tree(tree, symbols) = &analysis.parsed {
            reliances.add_from_tree(tree, symbols);
        }
        reliances
    }

    /// Whether there is nothing here that `others` has less of.
    pub fn are_within(&self, others: &Self) -> bool {
        self.0.iter().all(|(reliance, count)| others.0.get(reliance) >= Some(count))
    }

    fn add(&mut self, reliance: Reliance) {
        *self.0.entry(reliance).or_default() += 1;
    }

    fn add_from_tree(&mut self, tree: &Tree, symbols: &Symbols) {
        for variable in unassigned::variables(tree, symbols) {
            self.add(Reliance::Unassigned(symbols[variable].name.clone()));
        }
        for item in &tree.items {
            if let Item::Function(function) = item {
                self.add_from_results(function, symbols);
            }
        }
        for statement in walk::statements(tree) {
            self.add_from_statement(statement, symbols);
        }
    }

    fn add_from_results(&mut self, function: &Function, symbols: &Symbols) {
        let symbol = &symbols[function.symbol];
        if symbol.ty != Type::Void && can_finish(&function.body) {
            self.add(Reliance::NoReturn(symbol.name.clone()));
        }
        for statement in walk::statements_in(&function.body) {
            if let StmtKind::Return(Some(result)) = &statement.kind {
                self.require(result, symbol.ty.kinds());
            }
        }
    }

    fn add_from_statement(&mut self, statement: &Stmt, symbols: &Symbols) {
        let mut actions: Vec<&Expr> = Vec::new();
        match &statement.kind {
            StmtKind::Evaluate(action) => actions.push(action),
            StmtKind::Loop { start, step, .. } => {
                actions.extend(start.as_deref());
                actions.extend(step.as_deref());
            }
            _ => {}
        }
        for action in &actions {
            if !is_action(action) {
                self.add(Reliance::DroppedValue);
            }
        }
        for expr in walk::expressions(statement) {
            let stands_alone = actions.iter().any(|&action| std::ptr::eq(action, expr));
            if matches!(expr.kind, ExprKind::Assign) && !stands_alone {
                self.add(Reliance::InnerAssignment);
            }
            if depends_on_order(expr) {
                self.add(Reliance::OrderOfOperands);
            }
            if has_senseless_constant(expr) {
                self.add(Reliance::SenselessConstant);
            }
            self.add_from_kinds(expr, symbols);
        }
    }

    /// Only the values of a dynamically typed language have kinds.
    fn add_from_kinds(&mut self, expr: &Expr, symbols: &Symbols) {
        for (position, operand) in expr.operands.iter().enumerate() {
            match expr.kind {
                ExprKind::Arithmetic(_) => self.require(operand, Kinds::ANY.without(Kinds::TEXT)),
                ExprKind::Concat => self.require(operand, Kinds::TEXT.or(Kinds::NULL)),
                ExprKind::Call(function) | ExprKind::Builtin(function, _) => {
                    if let Some(&parameter) = symbols[function].parameters.get(position) {
                        self.require(operand, symbols[parameter].ty.kinds());
                    }
                }
                ExprKind::Compare(Relation::Eq | Relation::Ne) => {}
                ExprKind::Compare(_) if operand.ty.kinds().may_be(Kinds::NULL) => {
                    self.add(Reliance::OrderOfNull);
                }
                _ => {}
            }
        }
    }

    fn require(&mut self, value: &Expr, wanted: Kinds) {
        let found = value.ty.kinds();
        if found != Kinds::NONE && wanted != Kinds::NONE && !found.may_be(wanted) {
            self.add(Reliance::WrongKind);
        }
    }
}

/// Whether an expression makes sense as a statement.
fn is_action(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::Assign
            | ExprKind::Update { .. }
            | ExprKind::Call(_)
            | ExprKind::Builtin(..)
            | ExprKind::Error
    )
}

fn depends_on_order(expr: &Expr) -> bool {
    if matches!(expr.kind, ExprKind::And | ExprKind::Or | ExprKind::Assign) {
        return false;
    }
    let has_effects = expr.operands.iter().any(|operand| operand.has_effects);
    let varying = expr.operands.iter().filter(|operand| !is_literal(operand)).count();
    has_effects && varying > 1
}

fn has_senseless_constant(expr: &Expr) -> bool {
    let is_nil = |operand: &Expr| matches!(operand.kind, ExprKind::Nil) && operand.ty.is_list();
    match (&expr.kind, &*expr.operands) {
        (ExprKind::Arithmetic(Arithmetic::Div | Arithmetic::Rem), [_, divisor]) => is_zero(divisor),
        (ExprKind::Compare(_), [left, right]) => is_nil(left) && is_nil(right),
        (ExprKind::Assign | ExprKind::Call(_) | ExprKind::Cons, _) => false,
        (_, operands) => operands.iter().any(is_nil),
    }
}

fn is_zero(expr: &Expr) -> bool {
    matches!(
        unsigned_kind(expr),
        ExprKind::Int(0) | ExprKind::Long(0) | ExprKind::Float(0.0) | ExprKind::Double(0.0)
    )
}

fn is_literal(expr: &Expr) -> bool {
    matches!(
        unsigned_kind(expr),
        ExprKind::Int(_)
            | ExprKind::Float(_)
            | ExprKind::Long(_)
            | ExprKind::Double(_)
            | ExprKind::Text(_)
            | ExprKind::Nil
    )
}

/// What an expression is, apart from its signs and conversions.
fn unsigned_kind(mut expr: &Expr) -> &ExprKind {
    while let (ExprKind::Convert | ExprKind::Negate, [operand]) = (&expr.kind, &*expr.operands) {
        expr = operand;
    }
    &expr.kind
}
