//! Sorts all the variables of a program by their home: a call, or an area that belongs to no call.

use tacvm_vm::Frame;

use super::{Inspector, NamedValue};

/// How many variables of a call or an area are listed.
const MOST_VARIABLES: usize = 100;

/// The first of some named values, and a count of the rest.
#[derive(Default)]
pub(crate) struct Listing {
    pub shown: Vec<NamedValue>,
    pub omitted: usize,
}

/// Variables that belong to no call.
pub(crate) struct Area {
    pub title: String,
    pub variables: Listing,
}

impl Listing {
    /// The iterator must know its length, so that millions of values need not be fetched.
    pub(super) fn of_variables(mut variables: impl Iterator<Item = NamedValue>) -> Self {
        let shown = variables.by_ref().take(MOST_VARIABLES).collect();
        let (omitted, _) = variables.size_hint();
        Self { shown, omitted }
    }
}

impl Inspector<'_> {
    /// The variables of the call that has `frame`, and has made the call that has `callee`.
    pub fn variables_of_call(&self, frame: Frame, callee: Option<Frame>) -> Listing {
        if self.is_tac() {
            return Listing::of_variables(self.tac_locals(frame, callee));
        }
        self.declared_variables(Some(frame))
    }

    /// The areas that have something in them.
    pub fn areas(&self) -> Vec<Area> {
        let mut areas = match self.tac_areas().or_else(|| self.ifjcode_areas()) {
            Some(areas) => areas,
            None => {
                vec![Area { title: "globals".into(), variables: self.declared_variables(None) }]
            }
        };
        areas.retain(|area| !area.variables.shown.is_empty());
        areas
    }

    /// The local variables that are in scope in a frame, or with none the globals.
    fn declared_variables(&self, frame: Option<Frame>) -> Listing {
        let mut variables = Vec::new();
        for id in self.in_scope(frame) {
            let symbol = &self.symbols[id];
            let is_local = symbol.depth > 0;
            if is_local == frame.is_some()
                && let Some(value) = self.variable(id, frame)
            {
                variables.push(NamedValue { name: symbol.name.to_string(), value });
            }
        }
        Listing::of_variables(variables.into_iter())
    }
}
