//! What each stage of the compiler makes of a program, in text and in pictures.
//!
//! A view compiles a program as far as it needs to, and never runs it. `table`, `trees` and `svg`
//! know the notations, and all of a user's text goes through `escape` or a JSON writer.

mod asm;
mod cfg;
mod escape;
mod function;
mod listings;
mod origins;
mod outline;
mod passes;
mod svg;
mod symbols;
mod table;
mod tokens;
mod trees;

use tacvm_vm::listing;

use crate::compile::analysis::Analysis;
use crate::compile::build::{build_listing, declarations};
use crate::compile::{Options, Program, Source};
use crate::languages::Language;
use crate::languages::fortrs::derivation::Form;
use crate::status;
use crate::text::diagnostic::{Diagnostic, Diagnostics, Report};
use crate::text::{SourceText, Sources};
use crate::tree::{Item, Symbols};
use origins::Origins;

/// A stage of the compiler.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum View {
    /// Each token's kind, text and position (text, json)
    Tokens,
    /// The tree, with types and implicit conversions (text, json, dot, svg, latex)
    Ast,
    /// The symbol table (text, json)
    Symbols,
    /// The typed three-address code that runs (text, json)
    Ir,
    /// Each function's control-flow graph (dot, svg, json)
    Cfg,
    /// The leftmost derivation of a Fortr-S program: rule numbers (text), or the parse tree (latex)
    Derivation,
    /// The same derivation, with each sentential form
    #[cfg_attr(feature = "cli", value(skip))]
    VerboseDerivation,
    /// What each pass of the optimiser changed (text, json)
    Passes,
    /// The machine code of each function, under its source lines (text)
    Asm,
    /// The TAC or IFJcode that `build` writes (text, json)
    Build,
}

/// A notation for a [`View`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    Text,
    Json,
    Dot,
    Svg,
    Latex,
}

impl View {
    /// The formats that it has. The first is the usual one.
    pub fn formats(self) -> &'static [Format] {
        use Format::{Dot, Json, Latex, Svg, Text};
        match self {
            Self::Tokens | Self::Symbols | Self::Ir | Self::Passes | Self::Build => &[Text, Json],
            Self::Ast => &[Text, Json, Dot, Svg, Latex],
            Self::Asm | Self::VerboseDerivation => &[Text],
            Self::Derivation => &[Text, Latex],
            Self::Cfg => &[Dot, Svg, Json],
        }
    }

    /// Shows a program, with its errors or warnings. A format that the view lacks gives its
    /// usual one. `Tokens`, `Ast` and `Symbols` show what they can of a rejected program.
    pub fn of(
        self,
        source: Source,
        format: Format,
        options: Options,
    ) -> Result<(String, Report), Report> {
        match self {
            Self::Tokens => tokens::show(source, format),
            Self::Ast => ast(source, format),
            Self::Symbols => symbols::show(Analysis::of(source)?, format),
            Self::Derivation if format == Format::Latex => derivation(source, Form::Latex),
            Self::Derivation => derivation(source, Form::Numbers),
            Self::VerboseDerivation => derivation(source, Form::Verbose),
            Self::Passes | Self::Ir | Self::Asm | Self::Cfg | Self::Build => {
                self.of_code(source, None, format, options)
            }
        }
    }

    /// Like [`Self::of`], but shows only the function of this name. In TAC and IFJcode that is the
    /// routine with this label. A view other than `Ir`, `Cfg`, `Passes` and `Asm` refuses.
    pub fn of_function(
        self,
        source: Source,
        name: &str,
        format: Format,
        options: Options,
    ) -> Result<(String, Report), Report> {
        if !matches!(self, Self::Passes | Self::Ir | Self::Asm | Self::Cfg) {
            let mut sources = Sources::default();
            source.add_to(&mut sources);
            let error =
                Diagnostic::unplaced("`--function` is for the views ir, cfg, passes and asm");
            return Err(Report::single(&sources, error.status(status::USAGE)));
        }
        self.of_code(source, Some(name), format, options)
    }

    /// One of the views that show compiled code.
    fn of_code(
        self,
        source: Source,
        name: Option<&str>,
        format: Format,
        options: Options,
    ) -> Result<(String, Report), Report> {
        let analysis = Analysis::of(source)?;
        let sources = analysis.sources.clone();
        // Only JSON says where each line comes from.
        let mut origins = None;
        if format == Format::Json {
            origins = Some(Origins::of(&analysis.parsed, sources.of(None)));
        }
        let origins = origins.as_ref();
        if self == Self::Passes {
            return passes::show(analysis, name, origins, options);
        }
        if self == Self::Build {
            let (code, warnings) = build_listing(analysis)?;
            return Ok((listings::show(code, origins), warnings));
        }

        let program = Program::link(analysis, options.mode())?;
        let only = name.map(|name| function::find(&program, name)).transpose()?;
        let text = match self {
            Self::Asm => asm::show(&program, only)?,
            Self::Cfg => cfg::draw(&program, only, format, origins),
            _ => {
                let code = listing::lines(&program.image, only, &declarations(&program));
                listings::show(code, origins)
            }
        };
        Ok((text, program.warnings().clone()))
    }
}

fn ast(source: Source, format: Format) -> Result<(String, Report), Report> {
    let analysis = Analysis::of(source)?;
    let nodes = outline::of(&analysis);
    let text = trees::draw(&nodes, analysis.sources.of(None), format);
    Ok((text, analysis.report()))
}

/// The `ast` view as text, for a part of a program.
pub(crate) fn items_as_text(
    items: &[Item],
    symbols: &Symbols,
    source: &SourceText,
    language: Language,
) -> String {
    trees::draw(&outline::of_items(items, symbols, source, language), source, Format::Text)
}

fn derivation(source: Source, form: Form) -> Result<(String, Report), Report> {
    let language = source.language();
    let mut sources = Sources::default();
    let source = source.admit_to(&mut sources)?;
    let Some(derive) = language.definition().derivation else {
        let error = Diagnostic::unplaced("only Fortr-S has a derivation")
            .hint("`tacvm emit ast` shows the tree of any program");
        return Err(Report::single(&sources, error.status(status::USAGE)));
    };
    let mut diagnostics = Diagnostics::default();
    let text = derive(&source, form, &mut diagnostics);
    let report = diagnostics.into_report(&sources);
    if report.has_errors() { Err(report) } else { Ok((text, report)) }
}
