//! Compiles a program to the text of a low-level format.

use tacvm_vm::Mode;
use tacvm_vm::ir::Place;
use tacvm_vm::listing::{Declarations, Listing};

use super::Source;
use super::analysis::{Analysis, Parsed};
use super::program::{Program, internal_error};
use super::stamp::{self, stamped};
use crate::languages::{Language, Product};
use crate::lower::ifjcode;
use crate::status;
use crate::text::diagnostic::{Diagnostic, Report};
use crate::tree::Type;

const TOO_WIDE: &str =
    "TAC has no 64-bit numbers, so a program that uses `longint` cannot be built";

/// Built TAC is for reading, so it follows the source line by line.
pub(crate) const BUILD_MODE: Mode = Mode::Plain;

/// Compiles a program to text that its course's own interpreter runs too: IFJ22 to IFJcode22, and
/// any other language to TAC. Returns it with the warnings.
pub fn build(source: Source) -> Result<(String, Report), Report> {
    let (code, warnings) = build_listing(Analysis::of(source)?)?;
    Ok((code.into_text(), warnings))
}

/// The text of [`build`], with the source of each line.
pub(crate) fn build_listing(analysis: Analysis) -> Result<(Listing, Report), Report> {
    if analysis.diagnostics.has_errors() {
        return Err(analysis.report());
    }
    match analysis.language.definition().product {
        Product::Tac => build_tac(analysis),
        Product::Ifjcode => Ok(build_ifjcode(&analysis)),
        Product::Itself => {
            let message = format!("this program is {} already", analysis.language.title());
            let error = Diagnostic::unplaced(message)
                .hint("`tacvm run` runs it, and `tacvm emit ir` shows its three-address code");
            Err(Report::single(&analysis.sources, error.status(status::REJECTED)))
        }
    }
}

fn build_tac(analysis: Analysis) -> Result<(Listing, Report), Report> {
    let program = Program::link(analysis, BUILD_MODE)?;
    let sources = &program.sources;
    for (_, symbol) in program.symbols.iter() {
        let innermost = symbol.ty.dimensions().last().map_or(&symbol.ty, Type::element);
        if *innermost == Type::Long
            && let Some(name) = symbol.declaration()
        {
            return Err(too_wide(&program, Diagnostic::error(name, TOO_WIDE)));
        }
    }
    let source_line = |span| sources.numbered_line(span);
    match program.image.tac_listing(program.entry, &source_line, &declarations(&program)) {
        Ok(code) => Ok((stamped(code, stamp::IN_TAC), program.warnings().clone())),
        Err(_) if program.language == Language::Snupl2 => {
            Err(too_wide(&program, Diagnostic::unplaced(TOO_WIDE)))
        }
        Err(error) => Err(Report::single(sources, internal_error(&error).status(status::REJECTED))),
    }
}

/// Where the source names each function and global of a program's image.
pub(crate) fn declarations(program: &Program) -> Declarations {
    let mut declarations = Declarations::default();
    for (id, symbol) in program.symbols.iter() {
        let Some(name) = symbol.declaration() else { continue };
        if let Some(&function) = program.layout.functions.get(&id) {
            declarations.functions.insert(function, name);
        }
        for place in program.layout.places_of(id) {
            if let Place::Global(global) = place {
                declarations.globals.insert(global, name);
            }
        }
    }
    declarations
}

fn too_wide(program: &Program, error: Diagnostic) -> Report {
    let error = error.hint("`tacvm run` runs it, and `tacvm emit ir` shows its three-address code");
    Report::single(&program.sources, error.status(status::REJECTED))
}

fn build_ifjcode(analysis: &Analysis) -> (Listing, Report) {
    let Parsed::Tree(tree, symbols) = &analysis.parsed else {
        unreachable!("a language that is compiled has a tree");
    };
    let code = ifjcode::write(tree, symbols, &|span| analysis.sources.numbered_line(span));
    (stamped(code, stamp::IN_IFJCODE), analysis.report())
}
