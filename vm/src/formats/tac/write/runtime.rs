//! The routines of `runtime.tac`, of which a program gets those that it needs.
//!
//! In that file an empty line ends a routine, its first label names it, and every name starts with
//! `_`. The program's own prefix takes the place of that.

use std::collections::BTreeSet;

use super::Writer;
use crate::image::listing::LineKind;

const RUNTIME: &str = include_str!("runtime.tac");

impl Writer<'_> {
    /// Calls a routine of the runtime that has no result.
    pub(super) fn call(&mut self, routine: &'static str, args: &[String]) {
        self.called.insert(routine);
        for arg in args {
            emit!(self, "param {arg}");
        }
        emit!(self, "call {}{routine}, {}", self.names.prefix, args.len());
    }

    /// Calls a routine of the runtime, and puts its result in `dest`.
    pub(super) fn call_into(&mut self, dest: &str, routine: &'static str, args: &[String]) {
        self.call(routine, args);
        emit!(self, "pop {dest}");
    }

    /// Appends the routines that the code needs. No source stands for them.
    pub(super) fn add_runtime(&mut self) {
        for line in text(&self.called, &self.names.prefix).lines() {
            self.code.push(kind_of(line), line, None);
        }
    }
}

fn kind_of(line: &str) -> LineKind {
    if line.is_empty() {
        LineKind::Other
    } else if line.trim_start().starts_with("//") {
        LineKind::Comment
    } else if line.starts_with(' ') {
        LineKind::Instruction
    } else {
        LineKind::Label
    }
}

/// The routines that are called, directly or not, in the order of the file.
fn text(called: &BTreeSet<&'static str>, prefix: &str) -> String {
    let routines = routines();
    let mut needed = BTreeSet::new();
    let mut pending: Vec<&str> = called.iter().copied().collect();
    while let Some(name) = pending.pop() {
        let is_new = needed.insert(name);
        if is_new && let Some(routine) = routines.iter().find(|routine| routine.name == name) {
            pending.extend(routine.text.lines().filter_map(callee_in));
        }
    }

    let mut text = String::new();
    for routine in &routines {
        if needed.contains(routine.name) {
            text += &format!("\n{}\n", routine.text);
        }
    }
    // A name starts after one of these. Any other `_` is inside a name.
    for before in [" ", "&", "\n"] {
        text = text.replace(&format!("{before}_"), &format!("{before}{prefix}"));
    }
    text
}

struct RuntimeRoutine {
    name: &'static str,
    text: &'static str,
}

fn routines() -> Vec<RuntimeRoutine> {
    let mut routines = Vec::new();
    for text in RUNTIME.trim_end().split("\n\n") {
        if let Some(name) = text.lines().find_map(label_in) {
            routines.push(RuntimeRoutine { name, text });
        }
    }
    routines
}

/// `cons` for the line `_cons:`.
fn label_in(line: &str) -> Option<&str> {
    line.strip_prefix('_')?.strip_suffix(':')
}

/// `allocate` for the line `call _allocate, 1`.
fn callee_in(line: &str) -> Option<&str> {
    let operands = line.trim().strip_prefix("call _")?;
    operands.split(',').next()
}
