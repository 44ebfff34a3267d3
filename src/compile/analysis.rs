//! The first half of compiling: what a front end makes of a source, right or wrong.

use tacvm_vm::tac::Loaded;

use crate::check::Scopes;
use crate::compile::Source;
use crate::languages::{self, FrontEnd, Language};
use crate::text::Sources;
use crate::text::diagnostic::{Diagnostics, Report};
use crate::tree::{Symbols, Tree};

pub(crate) struct Analysis {
    pub language: Language,
    pub sources: Sources,
    pub parsed: Parsed,
    /// Every error and warning, even those that a report leaves out.
    pub diagnostics: Diagnostics,
}

pub(crate) enum Parsed {
    Tree(Tree, Symbols),
    Tac(Box<Loaded>),
}

impl Analysis {
    /// Fails only for a file that is not a program's text at all.
    pub fn of(source: Source) -> Result<Self, Report> {
        let language = source.language();
        let mut sources = Sources::default();
        let source = source.admit_to(&mut sources)?;
        let mut diagnostics = Diagnostics::default();
        let parsed = match language.definition().front_end {
            FrontEnd::Tac => {
                Parsed::Tac(languages::tac::load(&source, None, &mut diagnostics).into())
            }
            FrontEnd::Tree(check) => {
                let mut scopes = Scopes::default();
                Parsed::Tree(check(&source, &mut scopes, &mut diagnostics), scopes.symbols)
            }
        };
        Ok(Self { language, sources, parsed, diagnostics })
    }

    /// What the user is shown: the errors, or if there are none, the warnings.
    pub fn report(&self) -> Report {
        self.diagnostics.to_report(&self.sources)
    }

    pub fn why_not_buildable(&self) -> Option<&'static str> {
        self.language.definition().why_not_buildable
    }
}
