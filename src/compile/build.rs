//! Compiles a program to the text of a low-level format.

use tacvm_vm::{Mode, tac};

use super::Source;
use super::analysis::{Analysis, Parsed};
use super::program::{Program, internal_error};
use super::stamp::{self, stamped};
use crate::languages::Product;
use crate::lower::ifjcode;
use crate::status;
use crate::text::diagnostic::{Diagnostic, Report};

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
    match tac::write(&program.image, program.entry, &|span| sources.numbered_line(span)) {
        Ok(text) => Ok((stamped(text, stamp::IN_TAC), program.warnings().clone())),
        Err(error) => Err(Report::single(sources, internal_error(&error).status(status::REJECTED))),
    }
}

fn build_ifjcode(analysis: &Analysis) -> (String, Report) {
    let Parsed::Tree(tree, symbols) = &analysis.parsed else {
        unreachable!("a language that is compiled has a tree");
    };
    let text = ifjcode::write(tree, symbols, &|span| analysis.sources.numbered_line(span));
    (stamped(text, stamp::IN_IFJCODE), analysis.report())
}
