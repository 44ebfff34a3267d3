//! The session for a low-level format. Its names live in the machine's image, so each entry is
//! loaded onto a copy of that, and the machine takes the copy only if the entry is correct.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use tacvm_vm::tac::Loaded;
use tacvm_vm::{Cell, Jit, listing};

use super::error;
use super::live::LiveProgram;
use super::users::Definition;
use crate::languages::repl::LoadedEntries;
use crate::lower::Layout;
use crate::run::Console;
use crate::syntax::TokenKind;
use crate::text::SourceText;
use crate::text::diagnostic::{Diagnostics, Report, quote};
use crate::tools::inspect::{Inspector, Value};
use crate::tree::Symbols;

#[derive(Debug)]
pub(super) struct LoadedSession {
    rules: &'static LoadedEntries,
    /// An inspector asks for these two. They stay empty, as nothing is compiled.
    symbols: Symbols,
    layout: Layout,
    /// The position at which the latest entry starts.
    latest_start: usize,
}

impl LoadedSession {
    pub fn new(rules: &'static LoadedEntries) -> Self {
        Self { rules, symbols: Symbols::default(), layout: Layout::default(), latest_start: 0 }
    }

    /// Loads an entry, and returns the position to run it from, unless it is a routine.
    pub fn accept(
        &mut self,
        source: &SourceText,
        program: &mut LiveProgram,
        console: &mut dyn Console,
    ) -> Result<Option<usize>, Report> {
        let mut diagnostics = Diagnostics::default();
        let loaded = (self.rules.load)(source, Some(program.image().clone()), &mut diagnostics);
        program.accept(diagnostics, console)?;

        let is_routine = self.is_routine(&loaded, source);
        if let Err(error) = program.machine.extend(loaded.image) {
            return Err(program.setup_failure(&error));
        }
        program.define(&self.definitions(source, program), console);
        // Native code keeps no temporary that is not read again, but the user may ask for any.
        program.machine.set_jit(Jit::Never);
        self.latest_start = loaded.entry;
        Ok(if is_routine { None } else { Some(loaded.entry) })
    }

    /// Follows an entry's run, for which there is no value to show.
    pub fn conclude(
        &self,
        result: Result<Cell, Report>,
        program: &mut LiveProgram,
    ) -> Result<String, Report> {
        // This leads back to the outermost frame, whose temporaries the user sees.
        program.machine.start(self.latest_start);
        result?;
        Ok(String::new())
    }

    /// The routines and variables of the latest entry, and the names that each routine uses.
    fn definitions(&self, source: &SourceText, program: &LiveProgram) -> Vec<Definition> {
        if !self.rules.keeps_old_labels {
            return Vec::new();
        }
        let image = program.image();
        let entry_start = source.span(0, 0).start;
        let first_new = image.labels().iter().position(|label| label.span.start >= entry_start);
        let labels = &image.labels()[first_new.unwrap_or(image.labels().len())..];

        // A routine is known by its first label. The others are its own business.
        let mut routines: FxHashMap<_, Definition> = FxHashMap::default();
        let mut routine_of_label = FxHashMap::default();
        for label in labels {
            let routine = image.routine_at(label.pc);
            let name = label.name.clone();
            routines.entry(routine).or_insert(Definition { name, uses: BTreeSet::new() });
            routine_of_label.insert(label.name.as_str(), routine);
        }
        let tokenize = program.language.definition().tokenize;
        for token in tokenize(source, &mut Diagnostics::default()) {
            let name = source.slice(token.span);
            let labels_above = labels.partition_point(|label| label.span.start <= token.span.start);
            let Some(label) = labels[..labels_above].last() else { continue };
            let routine = image.routine_at(label.pc);
            if token.kind == TokenKind::Name
                && routine_of_label.get(name) != Some(&routine)
                && let Some(definition) = routines.get_mut(&routine)
            {
                definition.uses.insert(name.to_owned());
            }
        }

        let mut definitions: Vec<Definition> = routines.into_values().collect();
        for variable in image.table().iter().filter(|each| each.span.start >= entry_start) {
            definitions.push(Definition { name: variable.name.clone(), uses: BTreeSet::new() });
        }
        definitions.sort_by(|one, other| one.name.cmp(&other.name));
        definitions
    }

    /// An entry as a file of its own.
    pub fn as_file(&self, entry: &str) -> String {
        format!("{}\n{entry}\n", self.rules.file_opening)
    }

    /// What `:help` says of an instruction.
    pub fn describe(&self, word: &str) -> Option<String> {
        (self.rules.describe)(word)
    }

    /// Whether the entry starts with a label, or is a whole program.
    fn is_routine(&self, loaded: &Loaded, source: &SourceText) -> bool {
        let entry_start = source.span(0, 0).start;
        for label in loaded.image.labels() {
            let is_new = label.span.start >= entry_start;
            if is_new && (label.pc == loaded.entry || Some(&*label.name) == self.rules.main_label) {
                return true;
            }
        }
        false
    }

    /// The line that shows an entry's value, if the entry is only an operand.
    pub fn show_operand(
        &self,
        text: &str,
        program: &LiveProgram,
    ) -> Option<Result<String, Report>> {
        if let Some(value) = self.operand(text, program) {
            return Some(Ok(self.inspector(program).show_with_type(&value) + "\n"));
        }
        let text = text.trim();
        let is_variable = ["GF@", "LF@", "TF@"].iter().any(|frame| text.starts_with(frame));
        if is_variable && !text.contains(char::is_whitespace) {
            return Some(Err(error(format!("{} is not declared", quote(text)))));
        }
        None
    }

    /// A line for each variable and each label.
    pub fn declarations(&self, program: &LiveProgram) -> String {
        let inspector = self.inspector(program);
        let mut text = inspector.ifjcode_memory().unwrap_or_default();
        for global in inspector.tac_globals() {
            text += &format!("{} = {}\n", global.name, inspector.show_with_type(&global.value));
        }
        let mut listed = BTreeSet::new();
        for label in program.image().labels() {
            if listed.insert(&label.name) {
                text += &format!("{}:\n", label.name);
            }
        }
        text
    }

    /// The type of the value that an operand holds.
    pub fn type_of(&self, text: &str, program: &LiveProgram) -> Result<String, Report> {
        match self.operand(text, program) {
            Some(value) => Ok(self.inspector(program).type_name(&value)),
            None => Err(error(format!("{} is not an operand with a value", quote(text)))),
        }
    }

    /// The code from the latest label of this name to the end of its entry.
    pub fn code_of(&self, name: &str, program: &LiveProgram) -> Option<String> {
        let image = program.image();
        let label = image.labels().iter().rfind(|label| label.name == name)?;
        Some(listing::tac_from(image, label.pc))
    }

    fn operand(&self, text: &str, program: &LiveProgram) -> Option<Value> {
        let inspector = self.inspector(program);
        let frame = program.machine.frames().next();
        let path = inspector.path(text, frame).ok()?;
        inspector.value(&path, frame).ok()
    }

    pub fn inspector<'a>(&'a self, program: &'a LiveProgram) -> Inspector<'a> {
        Inspector {
            machine: &program.machine,
            language: program.language,
            symbols: &self.symbols,
            layout: &self.layout,
        }
    }
}
