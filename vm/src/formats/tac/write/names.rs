//! The names that a program's globals, functions and variables have in TAC.

use rustc_hash::FxHashSet;

use super::frame::Frame;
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
        let mut namer = Namer::new(image);
        let mut globals = Vec::new();
        for name in &image.global_names {
            globals.push(namer.unique(name));
        }
        let mut functions = Vec::new();
        for routine in &image.routines {
            functions.push(namer.unique(&routine.name));
        }
        Self { prefix: namer.unused_prefix(), globals, functions }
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
            Place::Reg(reg) => {
                let slot = routine?.slot_of(reg)?;
                Some(frame.as_ref()?.home(slot.index()).text())
            }
        }
    }
}

/// Hands out names, no two the same.
struct Namer<'a> {
    /// The names that the program has. A changed name must not become one of them.
    originals: FxHashSet<&'a str>,
    taken: FxHashSet<String>,
}

impl<'a> Namer<'a> {
    fn new(image: &'a Image) -> Self {
        let mut originals = FxHashSet::default();
        originals.extend(image.global_names.iter().map(String::as_str));
        originals.extend(image.routines.iter().map(|routine| routine.name.as_str()));
        // TAC starts at `main`, so that label goes to the entry point.
        Self { originals, taken: FxHashSet::from_iter(["main".to_owned()]) }
    }

    /// What has no name, such as an entry point, gets none.
    fn unique(&mut self, original: &str) -> String {
        if original.is_empty() {
            return String::new();
        }
        let mut name = original.to_owned();
        while !self.is_free(&name, original) {
            name.push('_');
        }
        self.taken.insert(name.clone());
        name
    }

    fn is_free(&self, name: &str, original: &str) -> bool {
        let belongs_to_another = name != original && self.originals.contains(name);
        !is_reserved(name) && !belongs_to_another && !self.taken.contains(name)
    }

    /// The first of `_`, `tac0_`, `tac1_` and so on that no name starts with.
    fn unused_prefix(&self) -> String {
        let mut prefix = "_".to_owned();
        let mut attempts = 0;
        while self.taken.iter().any(|name| name.starts_with(&prefix)) {
            prefix = format!("tac{attempts}_");
            attempts += 1;
        }
        prefix
    }
}
