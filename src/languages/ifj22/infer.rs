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

use crate::tree::{
    Arithmetic, Arm, Expr, ExprKind, Function, Kinds, Stmt, StmtKind, SymbolId, Symbols, Type,
};

/// After this many rounds every assigned variable may be anything. Only a long chain of
/// assignments in reverse order gets there, and the limit keeps the time linear.
const MOST_ROUNDS: usize = 8;

pub(super) fn annotate(function: &mut Function, symbols: &mut Symbols) {
    for number in 1.. {
        let extra =
            if number > MOST_ROUNDS { Kinds::ANY.without(Kinds::BOOL) } else { Kinds::NONE };
        let mut round = Round { symbols, extra, has_changed: false };
        round.statements(&mut function.body);
        if !round.has_changed {
            break;
        }
    }
}

/// One walk over a function.
struct Round<'a> {
    symbols: &'a mut Symbols,
    /// Added to what each assignment gives.
    extra: Kinds,
    /// Whether an assignment gave a variable a new kind.
    has_changed: bool,
}

impl Round<'_> {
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
            StmtKind::Loop { condition, body, .. } => {
                if let Some(condition) = condition {
                    self.expression(condition);
                }
                self.statements(body);
            }
            _ => {}
        }
    }

    fn expression(&mut self, expr: &mut Expr) {
        for operand in &mut expr.operands {
            crate::stack::deep(|| self.expression(operand));
        }
        match expr.kind {
            ExprKind::Variable(variable) => {
                expr.ty = Type::Dynamic(self.read(variable, expr.ty.kinds()));
            }
            ExprKind::Assign => {
                if let [target, value] = &expr.operands[..]
                    && let ExprKind::Variable(variable) = target.kind
                {
                    self.assign(variable, kinds_of(value));
                }
            }
            ExprKind::Arithmetic(Arithmetic::Div) => expr.ty = Type::Dynamic(Kinds::DOUBLE),
            ExprKind::Arithmetic(_) => {
                if let [left, right] = &expr.operands[..] {
                    expr.ty = Type::Dynamic(Kinds::of_arithmetic(kinds_of(left), kinds_of(right)));
                }
            }
            ExprKind::Concat => expr.ty = Type::Dynamic(Kinds::TEXT),
            // Constants, calls and comparisons have had their types from the start.
            _ => {}
        }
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

    fn assign(&mut self, variable: SymbolId, kinds: Kinds) {
        let symbol = &mut self.symbols[variable];
        let held = symbol.held.or(kinds).or(self.extra);
        if held != symbol.held {
            symbol.held = held;
            self.has_changed = true;
        }
    }
}

/// The kinds of an operand's value. Reading an unset variable ends the program, so it gives none.
fn kinds_of(operand: &Expr) -> Kinds {
    operand.ty.kinds().without(Kinds::UNSET)
}
