//! Follows which variables of a function have a value.
//!
//! A variable is "sure" at a point if every path to that point gives it a value. Reading a sure
//! variable needs no check at run time. One that no statement assigns at all gets a warning.

use rustc_hash::FxHashSet;

use super::Ifj22;
use crate::text::diagnostic::{Diagnostic, MAX_SHOWN, nearest, quote};
use crate::tree::SymbolId;

#[derive(Default)]
pub(super) struct Assigned {
    sure: FxHashSet<SymbolId>,
    /// The sure variables in the order in which they became so, for taking a branch's back.
    sure_in_order: Vec<SymbolId>,
    /// The parameters, and the variables that some statement assigns.
    ever_assigned: FxHashSet<SymbolId>,
    /// The variables in the order in which they are first mentioned.
    mentioned: Vec<SymbolId>,
}

impl Assigned {
    pub fn note_first_mention(&mut self, variable: SymbolId) {
        self.mentioned.push(variable);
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
}

impl Ifj22<'_> {
    /// Warns of each variable that the function reads and never assigns.
    pub(super) fn warn_of_unassigned(&mut self) {
        let symbols = &self.checker.scopes.symbols;
        let mut warnings = 0;
        for &id in &self.assigned.mentioned {
            if self.assigned.is_ever_assigned(id) {
                continue;
            }
            let variable = &symbols[id];
            let Some(first_mention) = variable.declaration() else { continue };

            // Looking for a near name is slow, so it is done only for warnings that are shown.
            let mut hint = "each function has its own variables".to_owned();
            let names = self.assigned.ever_assigned.iter().map(|&other| &*symbols[other].name);
            if warnings < MAX_SHOWN
                && let Some(near) = nearest(&variable.name, names)
            {
                hint = format!("did you mean `{near}`?");
            }
            let name = quote(&variable.name);
            let message =
                format!("{name} is never assigned here, so reading it will stop the program");
            self.checker.diagnostics.push(Diagnostic::warning(first_mention, message).hint(hint));
            warnings += 1;
        }
    }
}
