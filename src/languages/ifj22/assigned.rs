//! Follows which variables of a function have a value.
//!
//! A variable is "sure" at a point if every path to that point gives it a value. Reading a sure
//! variable needs no check at run time. One that no statement assigns at all gets a warning.

use rustc_hash::{FxHashMap, FxHashSet};
use tacvm_vm::Span;

use super::Ifj22;
use super::extensions::Extension;
use crate::text::diagnostic::{Diagnostic, MAX_SHOWN, nearest, quote};
use crate::tree::SymbolId;

#[derive(Default)]
pub(super) struct Assigned {
    sure: FxHashSet<SymbolId>,
    /// The sure variables in the order in which they became so, for taking a branch's back.
    sure_in_order: Vec<SymbolId>,
    /// The parameters, and the variables that some statement assigns.
    ever_assigned: FxHashSet<SymbolId>,
    /// The reads that fail if their variable has no value, in the order of the text.
    checked_reads: Vec<(SymbolId, Span)>,
}

/// One of several ways through a statement.
pub(super) struct Path {
    /// The variables that are sure at its end, and were not at its start.
    pub made_sure: FxHashSet<SymbolId>,
    /// Whether it gets to the next statement.
    pub can_finish: bool,
}

impl Assigned {
    /// Past a read the variable is sure either way: if it had no value, the program has ended.
    pub fn note_read(&mut self, variable: SymbolId, span: Span) {
        if !self.is_sure(variable) {
            self.checked_reads.push((variable, span));
            self.make_sure(variable);
        }
    }

    pub fn note_assignment(&mut self, variable: SymbolId) {
        self.ever_assigned.insert(variable);
        self.make_sure(variable);
    }

    pub fn is_ever_assigned(&self, variable: SymbolId) -> bool {
        self.ever_assigned.contains(&variable)
    }

    pub fn is_sure(&self, variable: SymbolId) -> bool {
        self.sure.contains(&variable)
    }

    pub fn make_sure(&mut self, variable: SymbolId) {
        let is_new = self.sure.insert(variable);
        if is_new {
            self.sure_in_order.push(variable);
        }
    }

    pub fn sure_count(&self) -> usize {
        self.sure_in_order.len()
    }

    /// Leaves only the first `count` variables sure, and returns the others.
    pub fn take_back_after(&mut self, count: usize) -> FxHashSet<SymbolId> {
        let mut taken = FxHashSet::default();
        for variable in self.sure_in_order.split_off(count) {
            self.sure.remove(&variable);
            taken.insert(variable);
        }
        taken
    }

    /// A variable is sure where paths join if each either makes it so or never gets there.
    pub fn join(&mut self, paths: &[Path]) {
        let mut arriving = 0;
        let mut sure_arrivals: FxHashMap<SymbolId, usize> = FxHashMap::default();
        for path in paths {
            arriving += usize::from(path.can_finish);
            for &variable in &path.made_sure {
                *sure_arrivals.entry(variable).or_default() += usize::from(path.can_finish);
            }
        }
        for (variable, count) in sure_arrivals {
            if count == arriving {
                self.make_sure(variable);
            }
        }
    }
}

impl Ifj22<'_> {
    /// Checks something that may not run. So what it assigns is not sure afterwards.
    pub(super) fn conditionally<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let sure_before = self.assigned.sure_count();
        let checked = check(self);
        self.assigned.take_back_after(sure_before);
        checked
    }

    /// Warns of each variable that the function reads and never assigns.
    pub(super) fn warn_of_unassigned(&mut self) {
        let symbols = &self.checker.scopes.symbols;
        let mut warned = FxHashSet::default();
        for &(id, read) in &self.assigned.checked_reads {
            let variable = &symbols[id];
            // Another function may assign a global.
            let is_global = variable.owner.is_none();
            if is_global || self.assigned.is_ever_assigned(id) || warned.contains(&id) {
                continue;
            }

            // Looking for a near name is slow, so it is done only for warnings that are shown.
            let mut hint = "each function has its own variables".to_owned();
            if self.has(Extension::Global) {
                hint += ", but for those that it names in `global`";
            }
            let names = self.assigned.ever_assigned.iter().map(|&other| &*symbols[other].name);
            if warned.len() < MAX_SHOWN
                && let Some(near) = nearest(&variable.name, names)
            {
                hint = format!("did you mean `{near}`?");
            }
            let name = quote(&variable.name);
            let message =
                format!("{name} is never assigned here, so reading it will stop the program");
            self.checker.diagnostics.push(Diagnostic::warning(read, message).hint(hint));
            warned.insert(id);
        }
    }
}
