//! The names that a program's globals, functions and variables have in TAC.

use rustc_hash::FxHashSet;

use super::operands::Frame;
use crate::formats::tac::is_reserved;
use crate::image::Image;
use crate::ir::{FunctionId, Place};

/// A name is kept unless TAC reserves it or it is taken; then it gains a `_`.
#[derive(Debug)]
pub struct Names {
    /// Starts every name that the writer makes up, and none of the program's.
    pub(super) prefix: String,
    pub(super) globals: Vec<String>,
    functions: Vec<String>,
}

impl Names {
    pub fn of(image: &Image) -> Self {
        let functions = image.routines.iter().map(|routine| &routine.name);
        let written: FxHashSet<&str> =
            image.global_names.iter().chain(functions.clone()).map(String::as_str).collect();
        let mut taken = FxHashSet::from_iter(["main".to_owned()]);
        let mut unique = |name: &String| {
            let mut candidate = name.clone();
            while !name.is_empty()
                && (is_reserved(&candidate)
                    || (candidate != *name && written.contains(&*candidate))
                    || !taken.insert(candidate.clone()))
            {
                candidate.push('_');
            }
            candidate
        };
        let (globals, functions) = (
            image.global_names.iter().map(&mut unique).collect(),
            functions.map(&mut unique).collect(),
        );
        let mut prefixes =
            std::iter::once("_".to_owned()).chain((0..).map(|number| format!("tac{number}_")));
        let prefix = prefixes
            .find(|prefix| !taken.iter().any(|name| name.starts_with(prefix)))
            .expect("there is no end of prefixes");
        Self { prefix, globals, functions }
    }

    pub fn function(&self, id: FunctionId) -> &str {
        &self.functions[id.index()]
    }

    /// Finds where TAC keeps a global, or a variable of `function` by the register it was built with.
    pub fn places<'a>(
        &'a self,
        image: &'a Image,
        function: Option<FunctionId>,
    ) -> impl Fn(Place) -> Option<String> + 'a {
        let routine = function.map(|id| image.routine(id));
        let frame = routine.map(|routine| Frame::of(image, routine));
        move |place| match place {
            Place::Global(global) => Some(self.globals[global.index()].clone()),
            Place::Reg(reg) => Some(frame.as_ref()?.home(routine?.slot_of(reg)?.index()).text()),
        }
    }
}
