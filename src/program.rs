//! Compilation from end to end: source, typed tree, IR, linked image.

use tacvm_vm::ir::FunctionId;
use tacvm_vm::{Image, InvalidIr, Mode, listing};

use crate::diagnostic::{Diagnostic, Diagnostics, Report};
use crate::lower::{Layout, lower};
use crate::source::{Source, Sources};
use crate::tree::Scopes;

/// How to compile.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {}

/// A compiled program, ready to run any number of times.
#[derive(Debug)]
pub struct Program {
    pub(crate) sources: Sources,
    pub(crate) image: Image,
    pub(crate) entry: FunctionId,
    warnings: Report,
}

impl Program {
    /// Compiles a program, or reports all that is wrong with it.
    pub fn compile(source: Source, _options: Options) -> Result<Self, Report> {
        let mut sources = Sources::default();
        let source = sources.add(source);
        if let Some(refusal) = source.refusal() {
            return Err(Report::single(&sources, refusal));
        }
        let (mut scopes, mut diagnostics) = (Scopes::default(), Diagnostics::default());
        let tree = (source.language().definition().check)(&source, &mut scopes, &mut diagnostics);
        let warnings = diagnostics.into_report(&sources);
        if warnings.has_errors() {
            return Err(warnings);
        }
        let mut image = Image::default();
        let mut module = image.new_module();
        let entry = lower(&tree, &scopes.symbols, &mut Layout::default(), &mut module);
        image
            .link(module, Mode::Plain)
            .map_err(|error| Report::single(&sources, internal_error(&error)))?;
        Ok(Self { sources, image, entry, warnings })
    }

    /// What the compiler warned of.
    pub fn warnings(&self) -> &Report {
        &self.warnings
    }

    /// The IR that runs, as text.
    pub fn ir(&self) -> String {
        listing::image(&self.image)
    }
}

pub(crate) fn internal_error(error: &InvalidIr) -> Diagnostic {
    Diagnostic::unplaced(format!("internal error: {error}"))
        .hint("this is a bug in tacvm, not in the program")
}
