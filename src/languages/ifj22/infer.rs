//! Works out which kinds of value each variable and expression can have.
//!
//! A variable gets all the kinds that any assignment in its function gives it. In most programs
//! that is one kind, and then it needs no tag and no check. One assignment can feed another, so the
//! function is walked in rounds until nothing changes:
//!
//! ```text
//!                          round 1       round 2
//! $a = 1;                  int
//! while (…) {
//!     $b = $a;             int           int|float
//!     $a = $a / 2;         int|float
//! }
//! ```
//!
//! A global carries kinds from one function to another, so the whole program is walked in passes
//! in the same way. A program without globals needs just one.

use super::extensions::Extension;
use crate::text::SourceText;
use crate::tree::{
    Arithmetic, Arm, Expr, ExprKind, Function, Kinds, Operator, Stmt, StmtKind, SymbolId, Symbols,
    Type,
};

/// After this many rounds or passes every assigned variable may be anything. Only a long chain of
/// assignments in reverse order gets there, and the limit keeps the time linear.
const MOST_ROUNDS: usize = 8;

pub(super) fn annotate(functions: &mut [Function], symbols: &mut Symbols, source: &SourceText) {
    let mut inference = Inference {
        symbols,
        every_kind: every_kind(source),
        converts_texts: Extension::Strnum.is_on(source),
        round: 0,
        pass: 0,
        has_changed: false,
        has_changed_global: true,
    };
    while inference.has_changed_global {
        inference.pass += 1;
        inference.has_changed_global = false;
        for function in functions.iter_mut() {
            inference.function(function);
        }
    }
}

/// The kinds that a program's values can have at all.
pub(super) fn every_kind(source: &SourceText) -> Kinds {
    if Extension::Boolthen.is_on(source) { Kinds::ANY } else { Kinds::ANY.without(Kinds::BOOL) }
}

struct Inference<'a> {
    symbols: &'a mut Symbols,
    every_kind: Kinds,
    converts_texts: bool,
    /// Which walk over the function this is, and which over the program. Both count from 1.
    round: usize,
    pass: usize,
    /// Whether this round gave a variable a new kind.
    has_changed: bool,
    /// Whether this pass gave a global a new kind.
    has_changed_global: bool,
}

impl Inference<'_> {
    fn function(&mut self, function: &mut Function) {
        self.round = 0;
        self.has_changed = true;
        while self.has_changed {
            self.round += 1;
            self.has_changed = false;
            self.statements(&mut function.body);
        }
    }

    fn statements(&mut self, statements: &mut [Stmt]) {
        for statement in statements {
            crate::stack::deep(|| self.statement(statement));
        }
    }

    fn statement(&mut self, statement: &mut Stmt) {
        match &mut statement.kind {
            StmtKind::Evaluate(value) | StmtKind::Return(Some(value)) => self.expression(value),
            StmtKind::If { arms, otherwise } => {
                for Arm { condition, body } in arms {
                    self.expression(condition);
                    self.statements(body);
                }
                self.statements(otherwise);
            }
            StmtKind::Loop { start, condition, step, body } => {
                self.part_of_loop(start);
                self.part_of_loop(condition);
                self.statements(body);
                self.part_of_loop(step);
            }
            _ => {}
        }
    }

    fn part_of_loop(&mut self, part: &mut Option<Box<Expr>>) {
        if let Some(expr) = part {
            self.expression(expr);
        }
    }

    fn expression(&mut self, expr: &mut Expr) {
        for operand in &mut expr.operands {
            crate::stack::deep(|| self.expression(operand));
        }
        let kinds = match (&expr.kind, &expr.operands[..]) {
            (ExprKind::Variable(variable), _) => self.read(*variable, expr.ty.kinds()),
            (ExprKind::Either, [_flag, global, local]) => global.ty.kinds().or(local.ty.kinds()),
            (ExprKind::Assign, [target, value]) => {
                self.assign(target, kinds_of(value));
                kinds_of(value)
            }
            (ExprKind::Update { operator, yields_old }, [target, value]) => {
                let new = self.result(*operator, target, value);
                self.assign(target, new);
                if *yields_old { kinds_of(target) } else { new }
            }
            (ExprKind::Arithmetic(op), [left, right]) => {
                self.result(Operator::Arithmetic(*op), left, right)
            }
            (ExprKind::Concat, _) => Kinds::TEXT,
            (ExprKind::Coalesce, [first, fallback]) => coalesced(first, fallback),
            // Constants, calls, comparisons and logic have had their types from the start.
            _ => return,
        };
        expr.ty = Type::Dynamic(kinds);
    }

    fn result(&self, operator: Operator, left: &Expr, right: &Expr) -> Kinds {
        match operator {
            Operator::Concat => Kinds::TEXT,
            Operator::Arithmetic(Arithmetic::Div) => Kinds::DOUBLE,
            Operator::Arithmetic(_) => {
                Kinds::of_arithmetic(self.as_number(left), self.as_number(right))
            }
        }
    }

    /// The kinds of an operand of arithmetic, once any text has been converted.
    fn as_number(&self, operand: &Expr) -> Kinds {
        let kinds = kinds_of(operand);
        let is_converted = self.converts_texts && kinds.may_be(Kinds::TEXT);
        if is_converted { kinds.or(Kinds::NUMBER) } else { kinds }
    }

    /// The kinds that one read of a variable can give. It can be unset only if the checker said so
    /// of this very read, and then the variable needs a tag that can say so.
    fn read(&mut self, variable: SymbolId, known: Kinds) -> Kinds {
        let unset_here = known.and(Kinds::UNSET);
        let symbol = &mut self.symbols[variable];
        symbol.held = symbol.held.or(unset_here);
        let values = symbol.ty.kinds().or(symbol.held).without(Kinds::UNSET);
        values.or(unset_here)
    }

    fn assign(&mut self, target: &Expr, kinds: Kinds) {
        match (&target.kind, &target.operands[..]) {
            (ExprKind::Variable(variable), _) => self.widen(*variable, kinds),
            (ExprKind::Either, [_flag, global, local]) => {
                self.assign(global, kinds);
                self.assign(local, kinds);
            }
            _ => {}
        }
    }

    fn widen(&mut self, variable: SymbolId, kinds: Kinds) {
        let symbol = &mut self.symbols[variable];
        let is_global = symbol.owner.is_none();
        let is_out_of_time = self.round > MOST_ROUNDS || (is_global && self.pass > MOST_ROUNDS);
        // The flag of a `global` statement is not in the text, and only ever gets bools.
        let is_flag = symbol.declaration().is_none();
        let added = if is_out_of_time && !is_flag { self.every_kind } else { kinds };
        let held = symbol.held.or(added);
        if held != symbol.held {
            symbol.held = held;
            self.has_changed = true;
            self.has_changed_global |= is_global;
        }
    }
}

/// The kinds of `first ?? fallback`.
fn coalesced(first: &Expr, fallback: &Expr) -> Kinds {
    let present = first.ty.kinds().without(Kinds::ABSENT);
    if first.ty.kinds().may_be(Kinds::ABSENT) { present.or(kinds_of(fallback)) } else { present }
}

/// The kinds of an operand's value. Reading an unset variable ends the program, so it gives none.
fn kinds_of(operand: &Expr) -> Kinds {
    operand.ty.kinds().without(Kinds::UNSET)
}
