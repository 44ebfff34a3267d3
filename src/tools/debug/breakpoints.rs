//! Breakpoints and watches.

use rustc_hash::FxHashSet;
use tacvm_vm::{Cell, Frame};

use super::{Debugger, Refusal};
use crate::text::diagnostic::{nearest, quote};
use crate::tools::inspect::Path;

#[derive(Debug, Default)]
pub(super) struct Breakpoints {
    places: Vec<Breakpoint>,
    watches: Vec<Watch>,
    /// Both kinds are numbered together.
    count: usize,
}

#[derive(Debug)]
struct Breakpoint {
    number: usize,
    description: String,
    positions: Vec<usize>,
    /// A function that starts with a loop comes back to its first instruction.
    only_on_entry: bool,
}

#[derive(Debug)]
struct Watch {
    number: usize,
    text: String,
    path: Path,
    /// The call that it belongs to, and that call's depth; `None` for a global.
    owner: Option<(Frame, usize)>,
    fingerprint: Vec<Cell>,
    shown: String,
}

impl Breakpoints {
    /// The number of a breakpoint at `pc`.
    pub fn hit(&self, pc: usize, has_entered: bool) -> Option<usize> {
        let is_hit = |each: &&Breakpoint| {
            each.positions.contains(&pc) && (has_entered || !each.only_on_entry)
        };
        self.places.iter().find(is_hit).map(|breakpoint| breakpoint.number)
    }

    pub fn delete(&mut self, number: Option<usize>) -> Result<String, Refusal> {
        let before = self.places.len() + self.watches.len();
        self.places.retain(|each| number.is_some_and(|number| each.number != number));
        self.watches.retain(|each| number.is_some_and(|number| each.number != number));
        match number {
            Some(number) if before == self.places.len() + self.watches.len() => {
                Err(format!("there is no breakpoint {number}"))
            }
            _ => Ok(String::new()),
        }
    }

    pub fn describe(&self) -> String {
        let places = self
            .places
            .iter()
            .map(|each| format!("Breakpoint {} at {}\n", each.number, each.description));
        let text: String = places
            .chain(
                self.watches.iter().map(|each| format!("Watch {}: {}\n", each.number, each.text)),
            )
            .collect();
        if text.is_empty() { "There are no breakpoints or watches.\n".to_owned() } else { text }
    }
}

impl Debugger {
    pub(super) fn add_breakpoint(&mut self, place: &str) -> Result<String, Refusal> {
        let image = self.machine.image();
        let line = if place.is_empty() {
            self.line()
        } else {
            place.rsplit(':').next().and_then(|line| line.parse().ok())
        };
        let positions = match line {
            Some(line) => self.positions_of_line(line)?,
            None => vec![self.position_of_name(place)?],
        };
        let description =
            image.span(positions[0]).map_or("the end".to_owned(), |span| self.place(span));
        self.breakpoints.count += 1;
        let (number, only_on_entry) =
            (self.breakpoints.count, line.is_none() && image.tac().is_none());
        let text = format!("Breakpoint {number} at {description}\n");
        self.breakpoints.places.push(Breakpoint { number, description, positions, only_on_entry });
        Ok(text)
    }

    /// In each function, the first instruction of this line, or of the next one that has code.
    fn positions_of_line(&self, wanted: usize) -> Result<Vec<usize>, Refusal> {
        let image = self.machine.image();
        let lines = || {
            image
                .spans()
                .enumerate()
                .filter_map(|(pc, span)| Some((pc, self.source().line(span?.start))))
        };
        let line = lines().map(|(_, line)| line).filter(|&line| line >= wanted).min();
        let line = line.ok_or_else(|| format!("there is no code on or after line {wanted}"))?;
        let mut routines = FxHashSet::default();
        Ok(lines()
            .filter(|&(pc, other)| other == line && routines.insert(image.routine_at(pc)))
            .map(|(pc, _)| pc)
            .collect())
    }

    /// Where a function or a label begins.
    pub(super) fn position_of_name(&self, name: &str) -> Result<usize, Refusal> {
        let image = self.machine.image();
        let labels = image
            .tac()
            .into_iter()
            .flat_map(|unit| &unit.labels)
            .map(|label| (&*label.name, label.pc));
        let functions = image.routines().iter().map(|routine| (&*routine.name, routine.code.start));
        let mut named = labels.chain(functions).filter(|(name, _)| !name.is_empty());
        let near = nearest(name, named.clone().map(|(name, _)| name))
            .map(|near| format!("; did you mean `{near}`?"));
        let found = named.find(|(other, _)| *other == name).map(|(_, pc)| pc);
        found.ok_or_else(|| {
            format!("there is no function or label {}{}", quote(name), near.unwrap_or_default())
        })
    }

    pub(super) fn add_watch(&mut self, text: &str) -> Result<String, Refusal> {
        let (inspector, frame) = (self.inspector(), self.frame());
        let path = inspector.path(text, frame)?;
        let depth = self.machine.depth().saturating_sub(self.selected);
        let owner =
            frame.filter(|_| path.is_local(&self.program.symbols)).map(|frame| (frame, depth));
        self.breakpoints.count += 1;
        let number = self.breakpoints.count;
        self.breakpoints.watches.push(Watch {
            number,
            text: text.to_owned(),
            path,
            owner,
            fingerprint: Vec::new(),
            shown: String::new(),
        });
        self.refresh_watches();
        Ok(format!("Watch {number}: {text}\n"))
    }

    /// Takes the watched values as they are now, after a jump in time.
    pub(super) fn refresh_watches(&mut self) {
        self.update_watches(true, &mut String::new());
    }

    /// Says whether the instruction at `pc`, just executed, changed a watched value.
    pub(super) fn check_watches(&mut self, pc: usize, text: &mut String) -> bool {
        !self.breakpoints.watches.is_empty()
            && self.update_watches(self.machine.image().may_change_elements(pc), text)
    }

    fn update_watches(&mut self, elements_may_differ: bool, text: &mut String) -> bool {
        let mut watches = std::mem::take(&mut self.breakpoints.watches);
        let (inspector, length) = (self.inspector(), text.len());
        for gone in watches.extract_if(.., |watch| {
            watch.owner.is_some_and(|(_, depth)| self.machine.depth() < depth)
        }) {
            *text += &format!(
                "Watch {} is deleted: the function that holds {} has returned\n",
                gone.number, gone.text
            );
        }
        for watch in &mut watches {
            let value = inspector.value(&watch.path, watch.owner.map(|(frame, _)| frame)).ok();
            let identity = value.as_ref().map(|value| inspector.identity(value));
            if !elements_may_differ && identity.as_ref() == watch.fingerprint.first() {
                continue;
            }
            let fingerprint =
                value.as_ref().map(|value| inspector.fingerprint(value)).unwrap_or_default();
            if fingerprint != watch.fingerprint || watch.shown.is_empty() {
                let shown = value.map_or("nothing".to_owned(), |value| inspector.show(&value));
                // An equal copy is no change, unless the difference may lie in what is left out.
                if shown != watch.shown || shown.contains("...") {
                    *text += &format!(
                        "Watch {}: {} changed from {} to {shown}\n",
                        watch.number, watch.text, watch.shown
                    );
                }
                (watch.fingerprint, watch.shown) = (fingerprint, shown);
            }
        }
        self.breakpoints.watches = watches;
        text.len() > length
    }
}
