//! The second half of compiling: from an accepted program to a linked image.

use std::sync::Arc;

use tacvm_vm::ir::MAX_INSTRUCTIONS;
use tacvm_vm::listing::Watch;
use tacvm_vm::{Image, Mode, tac};

use crate::compile::Source;
use crate::compile::analysis::{Analysis, Parsed};
use crate::languages::Language;
use crate::lower::{Layout, lower};
use crate::text::Sources;
use crate::text::diagnostic::{Diagnostic, Report};
use crate::tree::{Goal, SymbolId, Symbols, Tree};

/// How to compile. Start from [`Options::default`] and set what you need.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// On by default. It changes instruction counts and speed, and nothing else.
    pub optimise: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { optimise: true }
    }
}

impl Options {
    pub(crate) fn mode(self) -> Mode {
        if self.optimise { Mode::Optimised } else { Mode::Plain }
    }
}

/// A compiled program, ready to run any number of times.
#[derive(Debug)]
pub struct Program {
    pub(crate) language: Language,
    pub(crate) sources: Sources,
    pub(crate) image: Arc<Image>,
    /// The position at which it starts.
    pub(crate) entry: usize,
    /// Both are empty for loaded code.
    pub(crate) symbols: Symbols,
    pub(crate) layout: Layout,
    /// The function that its outermost statements make up, if its language has such a body.
    pub(crate) body: Option<SymbolId>,
    warnings: Report,
}

impl Program {
    /// Compiles a program, or reports all that is wrong with it.
    pub fn compile(source: Source, options: Options) -> Result<Self, Report> {
        Self::link(Analysis::of(source)?, options.mode())
    }

    pub(crate) fn link(analysis: Analysis, mode: Mode) -> Result<Self, Report> {
        Self::link_watched(analysis, mode, None)
    }

    /// [`Self::link`], which tells `watch` what each pass of the optimiser changes.
    pub(crate) fn link_watched(
        analysis: Analysis,
        mode: Mode,
        watch: Option<Watch>,
    ) -> Result<Self, Report> {
        let Analysis { language, sources, parsed, diagnostics, .. } = analysis;
        let report = diagnostics.into_report(&sources);
        if report.has_errors() {
            return Err(report);
        }
        let mut layout = Layout::default();
        let mut symbols = Symbols::default();
        let mut body = None;
        let Linked { image, entry } = match parsed {
            Parsed::Loaded(loaded) => link_loaded(*loaded, mode, watch),
            Parsed::Tree(tree, declared) => {
                symbols = declared;
                if let Goal::Call(function) = tree.goal {
                    body = Some(function);
                }
                link_tree(tree, &symbols, &mut layout, mode, watch)
                    .map_err(|error| Report::single(&sources, *error))?
            }
        };
        let image = Arc::new(image);
        Ok(Self { language, sources, image, entry, symbols, layout, body, warnings: report })
    }

    /// What the compiler warned of.
    pub fn warnings(&self) -> &Report {
        &self.warnings
    }
}

/// Code that is ready to run, and the position at which it starts.
struct Linked {
    image: Image,
    entry: usize,
}

/// Low-level code was linked as it was loaded.
fn link_loaded(mut loaded: tac::Loaded, mode: Mode, watch: Option<Watch>) -> Linked {
    if mode == Mode::Optimised {
        match watch {
            Some(watch) => loaded.image.infer_types_watched(loaded.entry, watch),
            None => loaded.image.infer_types(loaded.entry),
        }
    }
    Linked { image: loaded.image, entry: loaded.entry }
}

fn link_tree(
    tree: Tree,
    symbols: &Symbols,
    layout: &mut Layout,
    mode: Mode,
    watch: Option<Watch>,
) -> Result<Linked, Box<Diagnostic>> {
    let mut image = Image::default();
    let mut module = image.new_module();
    let entry_function = lower(&tree, symbols, layout, &mut module, mode);
    // The passes can then reuse the tree's memory. Freeing it bit by bit while lowering would
    // scatter the IR over its holes, which costs more in cache misses than it saves.
    drop(tree);
    if module.is_too_large() {
        let message =
            format!("the program is too large: it needs more than {MAX_INSTRUCTIONS} instructions");
        return Err(Box::new(Diagnostic::unplaced(message)));
    }
    if let Err(error) = image.link_watched(module, mode, watch) {
        return Err(Box::new(internal_error(&error)));
    }
    let entry = image.routine(entry_function).code.start;
    Ok(Linked { image, entry })
}

/// Reports all that is wrong with a program, and gives the warnings if nothing is. Among them are
/// those that would only be in the way of a run.
pub fn check(source: Source) -> Result<Report, Report> {
    let mut analysis = Analysis::of(source)?;
    analysis.diagnostics.include_advice();
    // Linking finds a program that is too large. The optimiser rejects nothing.
    Ok(Program::link(analysis, Mode::Plain)?.warnings)
}

pub(crate) fn internal_error(error: &impl std::fmt::Display) -> Diagnostic {
    Diagnostic::unplaced(format!("internal error: {error}"))
        .hint("this is a bug in tacvm, not in the program")
}
