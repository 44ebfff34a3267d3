//! The first half of compiling: what a front end makes of a source, right or wrong.

use tacvm_vm::tac::Loaded;

use crate::languages::{self, FrontEnd};
use crate::text::diagnostic::{Diagnostics, Report};
use crate::text::{Source, Sources};
use crate::tree::{Scopes, Symbols, Tree};

pub(crate) struct Analysis {
    pub sources: Sources,
    pub parsed: Parsed,
    /// The errors, or if there are none, the warnings.
    pub report: Report,
}

pub(crate) enum Parsed {
    Tree(Tree, Symbols),
    Tac(Box<Loaded>),
}

impl Analysis {
    pub fn why_not_buildable(&self) -> Option<&'static str> {
        match &self.parsed {
            Parsed::Tac(_) => Some("this program is TAC already"),
            Parsed::Tree(tree, _) => tree.is_dynamic.then_some(
                "this program cannot be built: TAC's cells have 32 bits, and cannot hold 64-bit ints and floats, strings or null",
            ),
        }
    }

    /// Fails only for a file that is not a program's text at all.
    pub fn of(source: Source) -> Result<Self, Report> {
        let mut sources = Sources::default();
        let source = sources.admit(source)?;
        let mut diagnostics = Diagnostics::default();
        let parsed = match source.language().definition().front_end {
            FrontEnd::Tac => {
                Parsed::Tac(languages::tac::load(&source, None, &mut diagnostics).into())
            }
            FrontEnd::Tree(check) => {
                let mut scopes = Scopes::default();
                Parsed::Tree(check(&source, &mut scopes, &mut diagnostics), scopes.symbols)
            }
        };
        Ok(Self { report: diagnostics.into_report(&sources), sources, parsed })
    }
}
