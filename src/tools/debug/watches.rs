//! Watches: values that stop the program when they change.
//!
//! Each is looked at after every instruction, so the usual case must be cheap. A watch first
//! compares one cell, the value's identity. It goes through all the elements only if that has
//! changed, or if the instruction may have changed an element.

use tacvm_vm::{Cell, Frame};

use super::{Debugger, Refusal};
use crate::languages::Language;
use crate::tools::inspect::{Inspector, Path};

#[derive(Debug)]
pub(super) struct Watch {
    pub number: usize,
    /// The path as the user wrote it.
    text: String,
    path: Path,
    /// `None` for a global.
    owner: Option<Owner>,
    /// The value when it was last looked at. The fingerprint is empty if there was none.
    fingerprint: Vec<Cell>,
    shown: String,
}

/// The call that a watched variable belongs to.
#[derive(Clone, Copy, Debug)]
struct Owner {
    frame: Frame,
    depth: usize,
    /// Before this instruction its variables hold what earlier calls have left.
    body_start: usize,
}

/// What may have happened to the elements of arrays and texts since the last look.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Elements {
    Untouched,
    MayDiffer,
}

impl Debugger {
    pub(super) fn add_watch(&mut self, text: &str) -> Result<String, Refusal> {
        let frame = self.selected_frame();
        let path = self.inspector().path(text, frame)?;
        let mut owner = None;
        if let Some(frame) = frame
            && path.is_local(&self.program.symbols)
        {
            let depth = self.machine.depth().saturating_sub(self.selected_call);
            let start = self.machine.image().routine(frame.routine).code.start;
            owner = Some(Owner { frame, depth, body_start: self.prologues.skip(start) });
        }
        let watch = Watch {
            number: self.next_number(),
            text: text.to_owned(),
            path,
            owner,
            fingerprint: Vec::new(),
            shown: String::new(),
        };
        let description = watch.describe();
        self.watches.push(watch);
        self.refresh_watches();
        Ok(description)
    }

    /// Takes the watched values as they stand, and reports nothing. A jump in time is no change.
    pub(super) fn refresh_watches(&mut self) {
        self.update_watches(Elements::MayDiffer);
    }

    /// A line for each watch that a replay of `set var` has just changed.
    pub(super) fn check_watches_after_edit(&mut self, edit: &str) -> String {
        let mut text = String::new();
        for change in self.update_watches(Elements::MayDiffer).lines() {
            text += &format!("{change}, by `set var {edit}`\n");
        }
        text
    }

    /// The depth of the innermost call that holds a watched variable, or else 0.
    pub(super) fn deepest_watched_call(&self) -> usize {
        let owners = self.watches.iter().filter_map(|watch| watch.owner);
        owners.map(|owner| owner.depth).max().unwrap_or(0)
    }

    /// A line for each watch that the instruction at `pc`, just executed, has changed or ended.
    pub(super) fn check_watches(&mut self, pc: usize) -> String {
        if self.watches.is_empty() {
            return String::new();
        }
        if self.machine.image().may_change_elements(pc) {
            self.update_watches(Elements::MayDiffer)
        } else {
            self.update_watches(Elements::Untouched)
        }
    }

    fn update_watches(&mut self, elements: Elements) -> String {
        let mut text = self.delete_watches_deeper_than(self.machine.depth(), "has returned");
        // The inspector borrows the whole debugger, so the watches leave it while they change.
        let mut watches = std::mem::take(&mut self.watches);
        let inspector = self.inspector();
        for watch in &mut watches {
            if let Some(change) = watch.update(&inspector, elements) {
                text += &change;
            }
        }
        self.watches = watches;
        text
    }

    /// Deletes the watches whose calls are yet to be made, now that the program has gone back
    /// through a step at this depth. Another call may be in the place of theirs.
    pub(super) fn delete_watches_of_later_calls(&mut self, least_depth: usize) -> String {
        self.delete_watches_deeper_than(least_depth, "is yet to be called")
    }

    /// Returns a line for each watch that it deletes.
    fn delete_watches_deeper_than(&mut self, depth: usize, reason: &str) -> String {
        let mut text = String::new();
        for watch in self.watches.extract_if(.., |watch| watch.is_deeper_than(depth)) {
            text += &format!(
                "Watch {} is deleted: the function that holds {} {reason}\n",
                watch.number, watch.text
            );
        }
        text
    }
}

impl Watch {
    pub fn describe(&self) -> String {
        format!("Watch {}: {}\n", self.number, self.text)
    }

    fn is_deeper_than(&self, depth: usize) -> bool {
        self.owner.is_some_and(|owner| depth < owner.depth)
    }

    /// Looks at the value again, and returns the line that says how it has changed, if it has.
    fn update(&mut self, inspector: &Inspector, elements: Elements) -> Option<String> {
        let machine = inspector.machine;
        if let Some(owner) = self.owner
            && owner.depth == machine.depth()
            && (machine.is_in_prologue() || machine.pc() < owner.body_start)
        {
            // Going backwards can lead here, where the variable does not exist yet.
            self.fingerprint.clear();
            self.shown.clear();
            return None;
        }
        let frame = self.owner.map(|owner| owner.frame);
        let value = inspector.value(&self.path, frame).ok();

        let identity = value.as_ref().map(|value| inspector.identity(value));
        let old_identity = self.fingerprint.first().copied();
        let is_first_look = self.shown.is_empty();
        if elements == Elements::Untouched && identity == old_identity && !is_first_look {
            return None;
        }

        let fingerprint = match &value {
            Some(value) => inspector.fingerprint(value),
            None => Vec::new(),
        };
        if fingerprint == self.fingerprint && !is_first_look {
            return None;
        }
        self.fingerprint = fingerprint;

        let shown = match &value {
            Some(value) => inspector.show(value),
            None if inspector.language == Language::Ifjcode => "undeclared".to_owned(),
            None => "nothing".to_owned(),
        };
        // An equal copy is no change, unless the difference may lie in what is left out.
        if shown == self.shown && !shown.contains("...") {
            return None;
        }
        let change = format!(
            "Watch {}: {} changed from {} to {shown}\n",
            self.number, self.text, self.shown
        );
        self.shown = shown;
        if is_first_look { None } else { Some(change) }
    }
}
