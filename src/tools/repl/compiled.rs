//! The session for a source language. An entry is checked, lowered and linked as a program is,
//! but the scopes and the layout live on from one entry to the next.

use tacvm_vm::{Mode, listing, tac};

use super::commands::Notation;
use super::error;
use super::live::LiveProgram;
use crate::check::Scopes;
use crate::languages::Language;
use crate::languages::repl::CompiledEntries;
use crate::lower::{Layout, lower};
use crate::run::Console;
use crate::text::SourceText;
use crate::text::diagnostic::{Diagnostics, Report};
use crate::tools::inspect::{Inspector, Value};
use crate::tree::{SymbolId, Tree};

#[derive(Debug)]
pub(super) struct CompiledSession {
    rules: &'static CompiledEntries,
    scopes: Scopes,
    layout: Layout,
}

impl CompiledSession {
    pub fn new(rules: &'static CompiledEntries) -> Self {
        Self { rules, scopes: Scopes::default(), layout: Layout::default() }
    }

    /// Compiles and runs an entry. If it ends in an expression, returns the line that shows it.
    pub fn enter(
        &mut self,
        source: &SourceText,
        program: &mut LiveProgram,
        console: &mut dyn Console,
    ) -> Result<String, Report> {
        let mark = self.scopes.begin_entry();
        let mut diagnostics = Diagnostics::default();
        let tree = (self.rules.check)(source, &mut self.scopes, &mut diagnostics);
        if let Err(report) = program.accept(diagnostics, console) {
            // A rejected entry declares nothing.
            self.scopes.undo(mark);
            return Err(report);
        }

        let start = self.link(&tree, program)?;
        let result = match program.run(start, console) {
            Ok(result) => result,
            Err(report) => {
                // The abandoned calls hold references that nothing will release.
                program.machine.collect_lists();
                return Err(report);
            }
        };

        let Some(answer) = tree.answer() else { return Ok(String::new()) };
        let value = Value::Typed(result, answer.ty.clone());
        let shown = self.inspector(program).show_with_type(&value);
        if answer.ty.is_list() {
            // Nothing will release the answer's reference either.
            program.machine.collect_lists();
        }
        Ok(shown + "\n")
    }

    /// Adds an entry's code to the machine, and returns the position at which it starts.
    fn link(&mut self, tree: &Tree, program: &mut LiveProgram) -> Result<usize, Report> {
        let mut module = program.image().new_module();
        let entry = lower(tree, &self.scopes.symbols, &mut self.layout, &mut module, Mode::Debug);
        if let Err(error) = program.machine.link(module, Mode::Debug) {
            return Err(program.setup_failure(&error));
        }
        Ok(program.image().routine(entry).code.start)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.scopes.visible_names()
    }

    pub fn has_declared(&self, name: &str) -> bool {
        self.scopes.lookup(name).is_some()
    }

    /// A line for each variable and function that a name can reach.
    pub fn declarations(&self, program: &LiveProgram) -> String {
        let inspector = self.inspector(program);
        let mut text = String::new();
        for (id, symbol) in self.scopes.symbols.iter() {
            if self.scopes.lookup(&symbol.name) != Some(id) {
                continue;
            }
            let line = match inspector.variable(id, None) {
                Some(value) => format!("{} = {}", symbol.name, inspector.show_with_type(&value)),
                None => self.signature(id, program.language),
            };
            text += &line;
            text.push('\n');
        }
        text
    }

    /// The signature of a function, or the type of an expression. It is checked, and not run.
    pub fn type_of(&mut self, text: &str, program: &mut LiveProgram) -> Result<String, Report> {
        if let Some(id) = self.scopes.lookup(text)
            && !self.scopes.symbols[id].is_variable()
        {
            return Ok(self.signature(id, program.language));
        }

        let source = program.entry_source(text.trim_end_matches(';'));
        let source = source.admit_to(&mut program.sources)?;
        let mark = self.scopes.begin_entry();
        let mut diagnostics = Diagnostics::default();
        let tree = (self.rules.check)(&source, &mut self.scopes, &mut diagnostics);
        self.scopes.undo(mark);
        if diagnostics.has_errors() {
            return Err(diagnostics.into_report(&program.sources));
        }
        match tree.answer() {
            Some(answer) if tree.items.is_empty() => Ok(program.language.type_name(&answer.ty)),
            _ => Err(error("`:type` takes one expression")),
        }
    }

    /// The code of the function with this name.
    pub fn code_of(&self, name: &str, notation: Notation, program: &LiveProgram) -> Option<String> {
        let symbol = self.scopes.lookup(name)?;
        let function = *self.layout.functions.get(&symbol)?;
        let image = program.image();
        match notation {
            Notation::Ir => Some(listing::routine(image, image.routine(function))),
            Notation::Tac => {
                let source_line = |span| program.sources.numbered_line(span);
                tac::write_routine(image, function, &source_line).ok()
            }
        }
    }

    /// `float half(int x)`.
    fn signature(&self, function: SymbolId, language: Language) -> String {
        let mut parameters = Vec::new();
        for &parameter in &self.scopes.symbols[function].parameters {
            parameters.push(self.type_and_name(parameter, language));
        }
        format!("{}({})", self.type_and_name(function, language), parameters.join(", "))
    }

    fn type_and_name(&self, id: SymbolId, language: Language) -> String {
        let symbol = &self.scopes.symbols[id];
        format!("{} {}", language.type_name(&symbol.ty), symbol.name)
    }

    fn inspector<'a>(&'a self, program: &'a LiveProgram) -> Inspector<'a> {
        Inspector {
            machine: &program.machine,
            language: program.language,
            symbols: &self.scopes.symbols,
            layout: &self.layout,
        }
    }
}
