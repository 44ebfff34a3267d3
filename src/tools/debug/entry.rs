//! Checks what the user has typed with the language's own front end.
//!
//! The front end takes it for an entry of the REPL. The earlier entries are the program's globals
//! and functions, and the local variables that are in scope pass for globals too.

use tacvm_vm::ir::Place;

use super::{Debugger, Refusal};
use crate::check::Scopes;
use crate::compile::Source;
use crate::languages::repl::{CompiledEntries, Entries};
use crate::languages::{Extension, Language};
use crate::text::Sources;
use crate::text::diagnostic::{Diagnostics, Severity, quote};
use crate::tools::entry::with_semicolon;
use crate::tree::{Expr, ExprKind, Item, StmtKind, SymbolId, SymbolKind, Tree};

/// What messages call the text that the user has typed.
pub(super) const ENTRY_NAME: &str = "<expression>";

/// A text that the front end has accepted.
pub(super) struct Entry {
    pub tree: Tree,
    pub scopes: Scopes,
    /// The program's text and this one.
    pub sources: Sources,
    /// The variables that it names, in order and each once.
    pub variables: Vec<SymbolId>,
    /// Those that it assigns to as a whole.
    pub targets: Vec<SymbolId>,
    /// Whether it assigns to anything, be it only an element.
    pub is_assignment: bool,
}

impl Debugger {
    /// `None` for a low-level format, and for a language that has no REPL.
    pub(super) fn entry_rules(&self) -> Option<&'static CompiledEntries> {
        match &self.program.language.definition().repl?.entries {
            Entries::Compiled(rules) => Some(rules),
            Entries::Loaded(_) => None,
        }
    }

    /// A text in the program's language, with the same extensions.
    pub(super) fn entry_source(&self, text: &str) -> Source {
        Source::new(ENTRY_NAME, &format!("{text}\n"), self.program.language)
            .with_variant(self.source().variant)
            .into_entry()
    }

    /// Checks a text among the names that the instruction at `pc` can see.
    pub(super) fn check_entry(&self, text: &str, pc: Option<usize>) -> Result<Entry, Refusal> {
        let Some(rules) = self.entry_rules() else {
            let language = self.program.language.title();
            return Err(format!("the debugger cannot evaluate expressions of {language}"));
        };
        // This lets a call stand anywhere in an expression of IFJ22, as in the other languages.
        let source = self.entry_source(text).with_extensions(&[Extension::Funexp]);
        let source = with_semicolon(&source, rules).unwrap_or(source).decoded().clone();
        let mut sources = self.program.sources.clone();
        let source = sources.add(source, self.program.sources.statuses());

        let mut scopes = self.scopes_at(pc);
        let mut diagnostics = Diagnostics::default();
        let tree = (rules.check)(&source, &mut scopes, &mut diagnostics);
        if self.program.language == Language::Cipl && text.starts_with('"') {
            return Err("C-IPL has strings only as arguments of `write` and `writeln`".to_owned());
        }
        refuse_errors(diagnostics, &sources)?;
        // In Fortr-S, to name a variable is to declare it.
        if self.program.language == Language::Fortrs
            && let Some(new) = scopes.symbols.after(self.program.symbols.count()).next()
        {
            return Err(no_variable(&scopes.symbols[new].name));
        }

        let mut variables = Vec::new();
        let mut targets = Vec::new();
        let mut is_assignment = false;
        for expr in expressions_of(&tree)? {
            match expr.kind {
                ExprKind::Variable(id) => variables.push(id),
                ExprKind::Assign | ExprKind::Update { .. } => {
                    is_assignment = true;
                    add_targets(&expr.operands[0], &mut targets);
                }
                _ => {}
            }
        }
        variables.sort_unstable();
        variables.dedup();
        // So it is in IFJ22, where the entry shows no declaration.
        if let Some(&new) = variables.iter().find(|&&id| self.home_of(id).is_none()) {
            return Err(no_variable(&scopes.symbols[new].name));
        }
        Ok(Entry { tree, scopes, sources, variables, targets, is_assignment })
    }

    /// `None` for a variable that the program has no storage for.
    pub(super) fn home_of(&self, id: SymbolId) -> Option<Home> {
        let layout = &self.program.layout;
        let is_local = match layout.variables.get(&id) {
            Some(place) => matches!(place, Place::Reg(_)),
            None if layout.dynamic.contains_key(&id) => self.program.symbols[id].owner.is_some(),
            None => return None,
        };
        Some(if is_local { Home::Frame } else { Home::Globals })
    }

    fn scopes_at(&self, pc: Option<usize>) -> Scopes {
        let mut scopes = Scopes::among(self.program.symbols.clone());
        let mut locals = Vec::new();
        let inspector = self.inspector();
        for (id, symbol) in self.program.symbols.iter() {
            if symbol.depth == 0 && Some(id) != self.program.body {
                scopes.reveal(id);
            } else if symbol.declaration().is_some()
                && symbol.kind != SymbolKind::Function
                && inspector.is_local_in_scope(symbol, pc)
            {
                locals.push(id);
            }
        }
        // They come last and outermost first, so that each hides the right ones.
        for id in locals {
            let symbol = &mut scopes.symbols[id];
            symbol.depth = 0;
            symbol.owner = None;
            if let Some(storage) = self.program.layout.dynamic.get(&id) {
                symbol.held = storage.kinds;
            }
            scopes.reveal(id);
        }
        scopes.begin_entry();
        scopes
    }
}

fn no_variable(name: &str) -> Refusal {
    format!("there is no variable {} here", quote(name))
}

/// Where a variable of the program lives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Home {
    Globals,
    Frame,
}

/// The first error, on one line. The text is short and has just been typed, so it is not shown.
pub(super) fn refuse_errors(diagnostics: Diagnostics, sources: &Sources) -> Result<(), Refusal> {
    let report = diagnostics.into_report(sources);
    let Some(error) = report.messages().find(|message| message.severity == Severity::Error) else {
        return Ok(());
    };
    // The front end speaks of a file of statements.
    let text = error.text.replace("the end of the file", "the end of the line");
    Err(text.replace("expected a statement", "expected an expression"))
}

/// Every expression of an entry, with all of its parts. In some languages an assignment or a call
/// of a procedure is a statement, so simple statements are allowed.
fn expressions_of(tree: &Tree) -> Result<Vec<&Expr>, Refusal> {
    const NO_EXPRESSION: &str = "expected an expression, and not a declaration or a block";
    let mut expressions = Vec::new();
    for item in &tree.items {
        let Item::Statement(statement) = item else { return Err(NO_EXPRESSION.to_owned()) };
        match &statement.kind {
            StmtKind::Evaluate(value) | StmtKind::Write { value, .. } => expressions.push(value),
            _ => return Err(NO_EXPRESSION.to_owned()),
        }
    }
    expressions.extend(tree.answer());

    let mut next = 0;
    while let Some(&expr) = expressions.get(next) {
        expressions.extend(&expr.operands);
        next += 1;
    }
    Ok(expressions)
}

fn add_targets(target: &Expr, targets: &mut Vec<SymbolId>) {
    match target.kind {
        ExprKind::Variable(id) => targets.push(id),
        ExprKind::Either => {
            for variable in &target.operands[1..] {
                add_targets(variable, targets);
            }
        }
        _ => {}
    }
}
