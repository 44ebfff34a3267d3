//! Finds the variables that some path reads before it assigns them.
//!
//! It walks each function once, with the set of variables that are surely assigned. A function
//! does not know that of the globals, so it passes the question on to its callers.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::stack;
use crate::tools::grade::shrink::walk::main_function;
use crate::tree::{
    Arm, Expr, ExprKind, Function, Item, Stmt, StmtKind, SymbolId, SymbolKind, Symbols, Tree, Type,
    can_finish,
};

type Variables = FxHashSet<SymbolId>;

/// What a call means for the globals.
#[derive(Clone, Default)]
struct Summary {
    needs: Variables,
    assigns: Variables,
}

struct Walker<'a> {
    symbols: &'a Symbols,
    summaries: FxHashMap<SymbolId, Summary>,
    assigned: Variables,
    /// The same variables in the order of assignment, so that a branch can be undone.
    trail: Vec<SymbolId>,
    /// The globals that are assigned at every way out of this function that was seen so far.
    assigned_on_return: Option<Variables>,
    /// What this function may read too early.
    read_early: Variables,
}

pub(super) fn variables(tree: &Tree, symbols: &Symbols) -> Variables {
    let mut walker = Walker {
        symbols,
        summaries: FxHashMap::default(),
        assigned: Variables::default(),
        trail: Vec::new(),
        assigned_on_return: None,
        read_early: Variables::default(),
    };
    let mut found = Variables::default();
    for item in &tree.items {
        if let Item::Function(function) = item {
            found.extend(walker.function(function));
        }
    }
    for item in &tree.items {
        if let Item::Statement(statement) = item {
            walker.statement(statement);
        }
    }
    if let Some(main) = main_function(tree) {
        walker.call(main);
    }
    found.extend(walker.read_early);
    found
}

impl Walker<'_> {
    /// Sums a function up, and returns the locals that it may read too early.
    fn function(&mut self, function: &Function) -> Variables {
        self.branch(|walker| {
            walker.statements(&function.body);
            if can_finish(&function.body) {
                walker.leave_function();
            }
        });
        let read_early = std::mem::take(&mut self.read_early);
        let (needs, locals) = read_early.into_iter().partition(|&id| self.is_global(id));
        let assigns = self.assigned_on_return.take().unwrap_or_default();
        self.summaries.insert(function.symbol, Summary { needs, assigns });
        locals
    }

    fn is_global(&self, variable: SymbolId) -> bool {
        self.symbols[variable].depth == 0
    }

    fn leave_function(&mut self) {
        let mut globals = match self.assigned_on_return.take() {
            Some(earlier) => earlier,
            None => self.assigned.clone(),
        };
        globals.retain(|&id| self.is_global(id) && self.assigned.contains(&id));
        self.assigned_on_return = Some(globals);
    }

    /// Walks code that may not run. Returns what it assigns, and forgets that.
    fn branch(&mut self, walk: impl FnOnce(&mut Self)) -> Variables {
        let before = self.trail.len();
        walk(self);
        let newly_assigned: Variables = self.trail.drain(before..).collect();
        for variable in &newly_assigned {
            self.assigned.remove(variable);
        }
        newly_assigned
    }

    fn statements(&mut self, statements: &[Stmt]) {
        for statement in statements {
            stack::deep(|| self.statement(statement));
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Declare { variable, value: Some(value) } => {
                self.expression(value);
                self.assign(*variable);
            }
            StmtKind::Evaluate(value) | StmtKind::Write { value, .. } => self.expression(value),
            StmtKind::Block(body) => self.statements(body),
            StmtKind::If { arms, otherwise } => self.if_statement(arms, otherwise),
            StmtKind::Loop { start, condition, step, body } => {
                self.optional(start.as_deref());
                self.optional(condition.as_deref());
                self.branch(|walker| {
                    walker.statements(body);
                    walker.optional(step.as_deref());
                });
            }
            StmtKind::ForEach { variable, array, body } => {
                self.expression(array);
                self.assign(*variable);
                self.branch(|walker| walker.statements(body));
            }
            StmtKind::Return(result) => {
                self.optional(result.as_ref());
                self.leave_function();
            }
            StmtKind::Declare { value: None, .. } | StmtKind::Break(_) | StmtKind::Continue(_) => {}
        }
    }

    /// A variable is assigned after it if every branch that can finish assigns it.
    fn if_statement(&mut self, arms: &[Arm], otherwise: &[Stmt]) {
        let mut outcomes = Vec::new();
        let mut walk_body = |walker: &mut Self, body: &[Stmt]| {
            let assigned = walker.branch(|walker| walker.statements(body));
            if can_finish(body) {
                outcomes.push(assigned);
            }
        };
        self.optional(arms.first().map(|first| &first.condition));
        self.branch(|walker| {
            for arm in arms {
                walker.expression(&arm.condition);
                walk_body(walker, &arm.body);
            }
            walk_body(walker, otherwise);
        });
        for variable in outcomes.pop().unwrap_or_default() {
            if outcomes.iter().all(|other| other.contains(&variable)) {
                self.assign(variable);
            }
        }
    }

    fn optional(&mut self, expr: Option<&Expr>) {
        if let Some(expr) = expr {
            self.expression(expr);
        }
    }

    fn expression(&mut self, expr: &Expr) {
        stack::deep(|| match (&expr.kind, &*expr.operands) {
            (ExprKind::Variable(variable), _) => self.read(*variable),
            (ExprKind::Assign, [Expr { kind: ExprKind::Variable(target), .. }, value]) => {
                self.expression(value);
                self.assign(*target);
            }
            (ExprKind::And | ExprKind::Or | ExprKind::Coalesce, [left, right]) => {
                self.expression(left);
                self.branch(|walker| walker.expression(right));
            }
            _ => self.operation(expr),
        });
    }

    fn operation(&mut self, expr: &Expr) {
        for operand in &expr.operands {
            self.expression(operand);
        }
        match expr.kind {
            ExprKind::Call(function) => self.call(function),
            ExprKind::Map(function) | ExprKind::Filter(function) => {
                self.branch(|walker| walker.call(function));
            }
            _ => {}
        }
    }

    /// A recursive call has no summary yet. It needs no more than the outer call did.
    fn call(&mut self, function: SymbolId) {
        let summary = self.summaries.get(&function).cloned().unwrap_or_default();
        for global in summary.needs {
            self.read(global);
        }
        for global in summary.assigns {
            self.assign(global);
        }
    }

    fn read(&mut self, variable: SymbolId) {
        let symbol = &self.symbols[variable];
        // Such an array is filled an element at a time, which only a run can follow.
        let is_fixed_array = matches!(symbol.ty, Type::Array(_, Some(_)));
        let needs_value = symbol.kind == SymbolKind::Variable && !is_fixed_array;
        if needs_value && !self.assigned.contains(&variable) {
            self.read_early.insert(variable);
        }
    }

    fn assign(&mut self, variable: SymbolId) {
        if self.assigned.insert(variable) {
            self.trail.push(variable);
        }
    }
}
