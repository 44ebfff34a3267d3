//! GLOBAL: the variables of the main body that functions name in `global` statements.
//!
//! The statement acts when it runs, so one name can mean a local or a global at one place:
//!
//! ```text
//! function f(int $x): void {         $x%global = false;
//!     if ($x) { global $x; } else {}     if ($x) { $x%global = true; … } else {}
//!     write($x);                         write(either($x%global, the global, the local));
//! }
//! ```
//!
//! Usually the statement comes before any other mention of the name, and outside all blocks. Then
//! the name simply means the global, and there is no flag.

use rustc_hash::{FxHashMap, FxHashSet};
use tacvm_vm::Span;

use super::expressions::{NOT_YET_INFERRED, truth};
use super::{Ifj22, Node, Rule};
use crate::check::origin_of;
use crate::tree::{
    Expr, ExprKind, Kinds, Origin, Rebinding, Stmt, StmtKind, SymbolId, SymbolKind, Type,
};

impl Ifj22<'_> {
    /// Makes a symbol for each name in a function's `global` statements, unless it has one.
    pub(super) fn declare_globals(&mut self, function: Node) {
        for name in names_in_global_statements(function) {
            if !self.globals.contains_key(name.text()) {
                let global = self.add_variable(name.text(), origin_of(name));
                self.globals.insert(name.text().to_owned(), global);
            }
        }
    }

    /// Makes the names of all globals mean them, as they do in the main body.
    pub(super) fn reveal_globals(&mut self) {
        for &global in self.globals.values() {
            self.checker.scopes.reveal(global);
        }
    }

    /// Prepares each name in a function's `global` statements. Gives what the function must do first.
    pub(super) fn bind_globals(&mut self, block: Node) -> Vec<Stmt> {
        let first_mentions = first_mentions(block);
        let mut unconditional = FxHashSet::default();
        for statement in block.all(Rule::global_statement) {
            unconditional.extend(statement.all(Rule::variable).map(Node::span));
        }

        let mut prologue = Vec::new();
        let mut prepared = FxHashSet::default();
        for name in names_in_global_statements(block) {
            let Some(&global) = self.globals.get(name.text()) else { continue };
            if !prepared.insert(global) {
                continue;
            }
            let first_mention = first_mentions.get(name.text()).copied().unwrap_or(name);
            let is_parameter = self.checker.scopes.lookup(name.text()).is_some();
            if unconditional.contains(&first_mention.span()) && !is_parameter {
                self.checker.scopes.reveal(global);
                continue;
            }
            let local = self.variable(first_mention);
            let flag = self.add_variable(&format!("{}%global", name.text()), Origin::Predefined);
            self.checker.scopes.symbols[local].rebinding = Some(Rebinding { flag, global });
            prologue.push(Stmt::implied(set_flag(flag, false, Span::default())));
        }
        prologue
    }

    fn add_variable(&mut self, name: &str, origin: Origin) -> SymbolId {
        self.checker.scopes.add_hidden(name, origin, SymbolKind::Variable, NOT_YET_INFERRED)
    }

    /// `global_statement = "global" variable ("," variable)* ";"`
    pub(super) fn global_statement(&mut self, node: Node) -> Vec<StmtKind> {
        let mut steps = Vec::new();
        for name in node.all(Rule::variable) {
            let variable = self.variable(name);
            let mut global = variable;
            if let Some(rebinding) = self.checker.symbol(variable).rebinding {
                global = rebinding.global;
                steps.push(set_flag(rebinding.flag, true, name.span()));
                self.assigned.make_sure(rebinding.flag);
            }
            steps.push(self.default_to_null(global, name.span()));
            self.assigned.note_assignment(variable);
        }
        steps
    }

    /// `$x = $x ?? null`
    fn default_to_null(&mut self, global: SymbolId, span: Span) -> StmtKind {
        let is_sure = self.assigned.is_sure(global);
        let ty = if is_sure { NOT_YET_INFERRED } else { Type::Dynamic(Kinds::UNSET) };
        let old = self.use_of(global, ty, span);
        let null = Expr::leaf(ExprKind::Nil, Type::Dynamic(Kinds::NULL), span);
        assignment(global, Expr::new(ExprKind::Coalesce, NOT_YET_INFERRED, span, [old, null]))
    }
}

fn set_flag(flag: SymbolId, value: bool, span: Span) -> StmtKind {
    assignment(flag, truth(value, span))
}

fn assignment(variable: SymbolId, value: Expr) -> StmtKind {
    let span = value.span;
    let target = Expr::leaf(ExprKind::Variable(variable), NOT_YET_INFERRED, span);
    StmtKind::Evaluate(Expr::new(ExprKind::Assign, NOT_YET_INFERRED, span, [target, value]))
}

fn names_in_global_statements(node: Node) -> impl Iterator<Item = Node> {
    let statements = node.descendants().filter(|inner| inner.rule() == Rule::global_statement);
    statements.flat_map(|statement| statement.all(Rule::variable))
}

/// Where each variable's name first stands in a block.
fn first_mentions<'t>(block: Node<'t>) -> FxHashMap<&'t str, Node<'t>> {
    let mut mentions = FxHashMap::default();
    for node in block.descendants() {
        if matches!(node.rule(), Rule::variable | Rule::target) {
            mentions.entry(node.text()).or_insert(node);
        }
    }
    mentions
}
