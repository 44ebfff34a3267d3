//! The session for a source language. An entry is checked, lowered and linked as a program is,
//! but the scopes and the layout live on from one entry to the next.

use std::slice;

use rustc_hash::FxHashMap;
use tacvm_vm::{Cell, Mode, listing, tac};

use super::commands::Notation;
use super::error;
use super::live::LiveProgram;
use super::users::Definition;
use crate::check::Scopes;
use crate::languages::repl::CompiledEntries;
use crate::lower::{Layout, lower};
use crate::run::Console;
use crate::text::SourceText;
use crate::text::diagnostic::{Diagnostics, Report};
use crate::tools::entry::{Answer, Purpose, as_function, with_semicolon};
use crate::tools::inspect::{Inspector, Value};
use crate::tools::view;
use crate::tree::{
    Builtin, Expr, ExprKind, Goal, Item, Kind, Stmt, StmtKind, SymbolId, Symbols, Tree, Type,
    Typing,
};
use crate::warn::{self, Checked};

#[derive(Debug)]
pub(super) struct CompiledSession {
    rules: &'static CompiledEntries,
    scopes: Scopes,
    layout: Layout,
    /// The functions' trees, for `:ast`.
    trees: FxHashMap<SymbolId, Item>,
    /// Where the symbols of the latest entry start.
    latest_mark: usize,
    /// Where the latest entry leaves its value.
    latest_answer: Answer,
}

impl CompiledSession {
    pub fn new(rules: &'static CompiledEntries) -> Self {
        Self {
            rules,
            scopes: Scopes::default(),
            layout: Layout::default(),
            trees: FxHashMap::default(),
            latest_mark: 0,
            latest_answer: Answer::Nowhere,
        }
    }

    /// Compiles an entry, and returns the position at which its code starts.
    pub fn accept(
        &mut self,
        source: &SourceText,
        program: &mut LiveProgram,
        console: &mut dyn Console,
    ) -> Result<usize, Report> {
        let mark = self.scopes.begin_entry();
        let mut diagnostics = Diagnostics::default();
        let mut tree = (self.rules.check)(source, &mut self.scopes, &mut diagnostics);
        let checked =
            Checked { language: program.language, source, tree: &tree, scopes: &self.scopes };
        warn::find_slips(&checked, &mut diagnostics);
        if let Err(report) = program.accept(diagnostics, console) {
            // A rejected entry declares nothing.
            self.scopes.undo(mark);
            return Err(report);
        }

        let definitions = self.definitions(&tree, mark);
        self.latest_mark = mark;
        self.latest_answer = prepare_answer(&mut tree, &mut self.scopes);
        let start = self.link(&tree, program)?;
        program.define(&definitions, console);
        for item in tree.items {
            if let Item::Function(function) = &item
                && self.scopes.symbols[function.symbol].declaration().is_some()
            {
                self.trees.insert(function.symbol, item);
            }
        }
        Ok(start)
    }

    /// Follows an entry's run. If the entry ends in an expression, returns the line that shows it.
    pub fn conclude(
        &mut self,
        result: Result<Cell, Report>,
        program: &mut LiveProgram,
    ) -> Result<String, Report> {
        let result = match result {
            Ok(result) => result,
            Err(report) => {
                // The abandoned calls hold references that nothing will release.
                program.machine.collect_lists();
                self.forget_unmade_arrays(self.latest_mark, program);
                return Err(report);
            }
        };

        let inspector = self.inspector(program);
        let value = match &self.latest_answer {
            Answer::Nowhere => None,
            Answer::Result(ty) => Some(Value::Typed(result, ty.clone())),
            Answer::Variable(variable) => inspector.variable(*variable, None),
        };
        let Some(value) = value else { return Ok(String::new()) };
        let shown = inspector.show_with_type(&value);
        if matches!(
            &value,
            Value::Typed(_, Type::List(_) | Type::Array(..) | Type::Table(..) | Type::Text)
        ) {
            // Nothing will release the answer's reference either.
            program.machine.collect_lists();
        }
        Ok(shown + "\n")
    }

    /// An array whose declaration a fault has kept from running would lack its elements for ever.
    fn forget_unmade_arrays(&mut self, mark: usize, program: &LiveProgram) {
        for id in self.scopes.symbols.after(mark).rev() {
            let Some(Value::Typed(array, ty)) = self.inspector(program).variable(id, None) else {
                continue;
            };
            let has_fixed_size = match &ty {
                Type::Array(_, length) => length.is_some(),
                Type::Table(_, columns) => !columns.is_empty(),
                _ => false,
            };
            if has_fixed_size && program.machine.array(array).next().is_none() {
                self.scopes.conceal(id);
            }
        }
    }

    /// The names that the latest entry has declared, from `mark` on, and what each uses.
    fn definitions(&self, tree: &Tree, mark: usize) -> Vec<Definition> {
        let symbols = &self.scopes.symbols;
        let mut all_uses = self.scopes.uses.clone();
        all_uses.retain(|each| symbols[each.symbol].owner.is_none());
        all_uses.sort();
        let mut extents = FxHashMap::default();
        for item in &tree.items {
            if let Item::Function(function) = item {
                extents.insert(function.symbol, function.extent);
            }
        }

        let mut definitions = Vec::new();
        for id in symbols.after(mark) {
            let name = &symbols[id].name;
            if self.scopes.lookup(name) != Some(id) {
                continue;
            }
            let extent = extents.get(&id).copied().unwrap_or_default();
            let first = all_uses.partition_point(|each| each.span.start < extent.start);
            let inside = all_uses[first..].iter().take_while(|each| each.span.start < extent.end);
            let uses = inside.map(|each| symbols[each.symbol].name.to_string()).collect();
            definitions.push(Definition { name: name.to_string(), uses });
        }
        definitions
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
            if self.scopes.lookup(&symbol.name) != Some(id) || symbol.declaration().is_none() {
                continue;
            }
            let line = match inspector.variable(id, None) {
                Some(Value::Dynamic(_, Kind::Unset)) => continue,
                Some(value) => format!("{} = {}", symbol.name, inspector.show_with_type(&value)),
                None => self.signature(id),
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
            return Ok(self.signature(id));
        }

        let (tree, _) = self.check_only(text.trim_end_matches(';'), program)?;
        match tree.answer() {
            Some(answer) if tree.items.is_empty() => Ok(program.language.type_name(&answer.ty)),
            _ => Err(error("`:type` takes one expression")),
        }
    }

    /// The tree of a function, or of any entry. That is checked, and not run.
    pub fn tree_of(&mut self, text: &str, program: &mut LiveProgram) -> Result<String, Report> {
        let known = self.scopes.lookup(text).and_then(|id| self.trees.get(&id));
        if let Some(item @ Item::Function(function)) = known {
            let source = program.sources.of(Some(function.extent));
            let symbols = &self.scopes.symbols;
            return Ok(view::items_as_text(
                slice::from_ref(item),
                symbols,
                source,
                program.language,
            ));
        }
        let (mut tree, symbols) = self.check_only(text, program)?;
        if let Goal::Answer(answer) = std::mem::take(&mut tree.goal) {
            tree.items.push(Item::Statement(Stmt::implied(StmtKind::Evaluate(answer))));
        }
        Ok(view::items_as_text(&tree.items, &symbols, program.sources.of(None), program.language))
    }

    /// Checks an entry, and forgets what it declares. The symbols are those that its tree needs.
    fn check_only(
        &mut self,
        text: &str,
        program: &mut LiveProgram,
    ) -> Result<(Tree, Symbols), Report> {
        let source = program.entry_source(text);
        let source = with_semicolon(&source, self.rules).unwrap_or(source);
        let source = source.admit_to(&mut program.sources)?;
        let mut scopes = self.scopes.clone();
        scopes.begin_entry();
        let mut diagnostics = Diagnostics::default();
        let tree = (self.rules.check)(&source, &mut scopes, &mut diagnostics);
        if diagnostics.has_errors() {
            return Err(diagnostics.into_report(&program.sources));
        }
        Ok((tree, scopes.symbols))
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
                let text = tac::write_routine(image, function, &source_line);
                Some(text.unwrap_or(format!("TAC cannot express `{name}`; `:ir` shows its code\n")))
            }
        }
    }

    fn signature(&self, function: SymbolId) -> String {
        (self.rules.signature)(&self.scopes.symbols[function], &self.scopes.symbols)
    }

    pub fn inspector<'a>(&'a self, program: &'a LiveProgram) -> Inspector<'a> {
        Inspector {
            machine: &program.machine,
            language: program.language,
            symbols: &self.scopes.symbols,
            layout: &self.layout,
        }
    }
}

/// Makes the tree one that can be lowered, and says where its run leaves the answer.
fn prepare_answer(tree: &mut Tree, scopes: &mut Scopes) -> Answer {
    if let Typing::Static(_) = tree.typing {
        return prepare_static_answer(tree);
    }
    // Dynamically typed code is all in functions.
    let is_function = |item: &Item| matches!(item, Item::Function(_));
    let (functions, statements) =
        std::mem::take(&mut tree.items).into_iter().partition(is_function);
    let goal = std::mem::take(&mut tree.goal);
    let is_procedure_call = matches!(&goal, Goal::Answer(value) if calls_procedure(value, scopes));
    let purpose = if is_procedure_call { Purpose::Effect } else { Purpose::Value };
    let entry = Tree { items: statements, goal, typing: tree.typing };
    let (function, answer) = as_function(entry, purpose, scopes);
    tree.goal = Goal::Call(function.symbol);
    tree.items = functions;
    tree.items.push(Item::Function(function));
    answer
}

fn prepare_static_answer(tree: &mut Tree) -> Answer {
    match std::mem::take(&mut tree.goal) {
        Goal::Answer(effect) if effect.ty == Type::Void => {
            let span = effect.span;
            tree.items.push(Item::Statement(Stmt::written(StmtKind::Evaluate(effect), span, span)));
            Answer::Nowhere
        }
        goal => {
            tree.goal = goal;
            tree.answer().map_or(Answer::Nowhere, |value| Answer::Result(value.ty.clone()))
        }
    }
}

/// In IFJ22 such a call yields null, which nobody who has typed `write(1)` wants to be shown.
fn calls_procedure(value: &Expr, scopes: &Scopes) -> bool {
    match value.kind {
        ExprKind::Call(function) => scopes.symbols[function].ty == Type::Void,
        ExprKind::Builtin(_, builtin) => builtin == Builtin::Write,
        _ => false,
    }
}
