//! The first half of compiling: what a front end makes of a source, right or wrong.

use tacvm_vm::tac::Loaded;

use crate::check::Scopes;
use crate::compile::Source;
use crate::languages::{FrontEnd, Language};
use crate::text::Sources;
use crate::text::diagnostic::{Diagnostics, Report};
use crate::tree::{Symbols, Tree, Uses};
use crate::warn::{Checked, find_slips};

pub(crate) struct Analysis {
    pub language: Language,
    pub sources: Sources,
    pub parsed: Parsed,
    /// Empty for loaded code, which has no symbols.
    pub uses: Uses,
    /// Every error and warning, even those that a report leaves out.
    pub diagnostics: Diagnostics,
}

pub(crate) enum Parsed {
    Tree(Tree, Symbols),
    Loaded(Box<Loaded>),
}

impl Analysis {
    /// Fails only for a file that is not a program's text at all.
    pub fn of(source: Source) -> Result<Self, Report> {
        let language = source.language();
        let mut sources = Sources::default();
        let source = source.admit_to(&mut sources)?;
        let mut diagnostics = Diagnostics::default();
        let mut uses = Uses::default();
        let parsed = match language.definition().front_end {
            FrontEnd::Loader(load) => Parsed::Loaded(load(&source, None, &mut diagnostics).into()),
            FrontEnd::Tree(check) => {
                let mut scopes = Scopes::default();
                let tree = check(&source, &mut scopes, &mut diagnostics);
                let checked = Checked { language, source: &source, tree: &tree, scopes: &scopes };
                find_slips(&checked, &mut diagnostics);
                uses = Uses::new(scopes.uses);
                Parsed::Tree(tree, scopes.symbols)
            }
        };
        Ok(Self { language, sources, parsed, uses, diagnostics })
    }

    /// What the user is shown: the errors, or if there are none, the warnings.
    pub fn report(&self) -> Report {
        self.diagnostics.to_report(&self.sources)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::diagnostic::{MAX_SHOWN, Severity};

    fn analyse(text: &str, language: Language) -> Analysis {
        Analysis::of(Source::new("program", text, language)).unwrap()
    }

    #[test]
    fn warnings_survive_beside_errors() {
        let text = "int f() { } int g() { return x; } int h() { } int main() { }";
        let analysis = analyse(text, Language::Cipl);
        let kept: Vec<Severity> = analysis.diagnostics.all().map(|each| each.severity).collect();
        assert_eq!(kept, [Severity::Warning, Severity::Warning, Severity::Error]);
        let shown: Vec<Severity> = analysis.report().messages().map(|each| each.severity).collect();
        assert_eq!(shown, [Severity::Error]);
    }

    #[test]
    fn errors_past_those_shown_are_kept() {
        let text = format!("int main() {{ {} }}", "x; ".repeat(1_000));
        let analysis = analyse(&text, Language::Cipl);
        assert_eq!(analysis.diagnostics.all().count(), 1_000);
        assert_eq!(analysis.report().messages().count(), MAX_SHOWN);
    }

    #[test]
    fn a_use_belongs_to_the_innermost_symbol_of_its_name() {
        let text = "int n; int main() { float n; return n + missing; }";
        let analysis = analyse(text, Language::Cipl);
        let Parsed::Tree(_, symbols) = &analysis.parsed else { panic!("C-IPL has a tree") };
        let offset = |part: &str| text.find(part).unwrap() as u32;
        let uses = analysis.uses.by_symbol();
        assert_eq!(uses.len(), 1);
        let (&symbol, spans) = uses.iter().next().unwrap();
        assert_eq!(symbols[symbol].declaration().unwrap().start, offset("n; return"));
        assert_eq!(spans.len(), 1);
        assert_eq!(spans[0].start, offset("n + "));
    }
}
