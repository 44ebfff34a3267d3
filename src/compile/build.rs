//! Compiles a program to the text of a low-level format.

use tacvm_vm::{Mode, tac};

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
    let analysis = Analysis::of(source)?;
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

fn build_tac(analysis: Analysis) -> Result<(String, Report), Report> {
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
    match tac::write(&program.image, program.entry, &|span| sources.numbered_line(span)) {
        Ok(text) => Ok((stamped(text, stamp::IN_TAC), program.warnings().clone())),
        Err(_) if program.language == Language::Snupl2 => {
            Err(too_wide(&program, Diagnostic::unplaced(TOO_WIDE)))
        }
        Err(error) => Err(Report::single(sources, internal_error(&error).status(status::REJECTED))),
    }
}

fn too_wide(program: &Program, error: Diagnostic) -> Report {
    let error = error.hint("`tacvm run` runs it, and `tacvm emit ir` shows its three-address code");
    Report::single(&program.sources, error.status(status::REJECTED))
}

fn build_ifjcode(analysis: &Analysis) -> (String, Report) {
    let Parsed::Tree(tree, symbols) = &analysis.parsed else {
        unreachable!("a language that is compiled has a tree");
    };
    let text = ifjcode::write(tree, symbols, &|span| analysis.sources.numbered_line(span));
    (stamped(text, stamp::IN_IFJCODE), analysis.report())
}
