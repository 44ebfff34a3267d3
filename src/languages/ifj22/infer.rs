//! Works out which kinds of value each variable and expression can have.
//!
//! A variable gets all the kinds that any assignment in its function gives it. In most programs
//! that is one kind, and then it needs no tag and no check.

use crate::tree::{Arithmetic, Expr, ExprKind, Function, Kinds, Stmt, StmtKind, Symbols, Type};

/// After this many rounds every assigned variable may be anything. Only a long chain of
/// assignments in reverse order gets there, and the limit keeps the time linear.
const MOST_ROUNDS: usize = 8;

pub(super) fn annotate(function: &mut Function, symbols: &mut Symbols) {
    let mut inference = Inference { symbols, has_changed: true, extra: Kinds::NONE };
    for round in 1.. {
        if !std::mem::take(&mut inference.has_changed) {
            break;
        }
        inference.extra = if round > MOST_ROUNDS { Kinds::ANY } else { Kinds::NONE };
        inference.statements(&mut function.body);
    }
}

struct Inference<'a> {
    symbols: &'a mut Symbols,
    has_changed: bool,
    /// Added to what each assignment gives.
    extra: Kinds,
}

impl Inference<'_> {
    fn statements(&mut self, statements: &mut [Stmt]) {
        for statement in statements {
            crate::stack::deep(|| match &mut statement.kind {
                StmtKind::Evaluate(value) | StmtKind::Return(Some(value)) => self.expression(value),
                StmtKind::If { arms, otherwise } => {
                    for (condition, body) in arms {
                        self.expression(condition);
                        self.statements(body);
                    }
                    self.statements(otherwise);
                }
                StmtKind::Loop { condition, body, .. } => {
                    condition.iter_mut().for_each(|condition| self.expression(condition));
                    self.statements(body);
                }
                _ => {}
            });
        }
    }

    fn expression(&mut self, expr: &mut Expr) {
        crate::stack::deep(|| {
            expr.operands.iter_mut().for_each(|operand| self.expression(operand))
        });
        let operand = |position: usize| expr.operands[position].ty.kinds().without(Kinds::UNSET);
        expr.ty = Type::Dynamic(match (&expr.kind, &expr.operands[..]) {
            (&ExprKind::Variable(id), _) => {
                let may_be_unset = expr.ty.kinds().and(Kinds::UNSET);
                self.symbols[id].held = self.symbols[id].held.or(may_be_unset);
                self.symbols[id]
                    .ty
                    .kinds()
                    .or(self.symbols[id].held)
                    .without(Kinds::UNSET)
                    .or(may_be_unset)
            }
            (ExprKind::Assign, &[Expr { kind: ExprKind::Variable(id), .. }, _]) => {
                let symbol = &mut self.symbols[id];
                let held = symbol.held.or(operand(1)).or(self.extra);
                self.has_changed |= std::mem::replace(&mut symbol.held, held) != held;
                return;
            }
            (ExprKind::Arithmetic(Arithmetic::Div), _) => Kinds::DOUBLE,
            (ExprKind::Arithmetic(_), _) => Kinds::of_arithmetic(operand(0), operand(1)),
            (ExprKind::Concat, _) => Kinds::TEXT,
            _ => return,
        });
    }
}
