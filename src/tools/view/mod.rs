//! What each stage of the compiler makes of a program, in text and in pictures.

mod cfg;
mod escape;
mod outline;
mod svg;
mod symbols;
mod tokens;
mod trees;
mod uses;

use tacvm_vm::listing;

use crate::compile::analysis::Analysis;
use crate::compile::{Options, Program};

use crate::compile::Source;
use crate::languages::fortrs::derivation::Form;
use crate::status;
use crate::text::Sources;
use crate::text::diagnostic::{Diagnostic, Diagnostics, Report};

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
    /// The typed three-address code that runs (text)
    Ir,
    /// Each function's control-flow graph (dot, svg)
    Cfg,
    /// The leftmost derivation of a Fortr-S program: rule numbers (text), or the parse tree (latex)
    Derivation,
    /// The same derivation, with each sentential form
    #[cfg_attr(feature = "cli", value(skip))]
    VerboseDerivation,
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
            Self::Tokens | Self::Symbols => &[Text, Json],
            Self::Ast => &[Text, Json, Dot, Svg, Latex],
            Self::Ir | Self::VerboseDerivation => &[Text],
            Self::Derivation => &[Text, Latex],
            Self::Cfg => &[Dot, Svg],
        }
    }

    /// Shows a program, with its errors or warnings. A format that the view lacks gives its
    /// usual one. The first three views show what they can of a rejected program.
    pub fn of(
        self,
        source: Source,
        format: Format,
        options: Options,
    ) -> Result<(String, Report), Report> {
        match self {
            Self::Tokens => tokens::show(source, format),
            Self::Ast => {
                let analysis = Analysis::of(source)?;
                Ok((
                    trees::draw(&outline::of(&analysis), analysis.sources.of(None), format),
                    analysis.report(),
                ))
            }
            Self::Symbols => symbols::show(Analysis::of(source)?, format),
            Self::Derivation if format == Format::Latex => derivation(source, Form::Latex),
            Self::Derivation => derivation(source, Form::Numbers),
            Self::VerboseDerivation => derivation(source, Form::Verbose),
            Self::Ir | Self::Cfg => {
                let program = Program::compile(source, options)?;
                let text = if self == Self::Ir {
                    listing::image(&program.image)
                } else {
                    cfg::draw(&program.image, format)
                };
                Ok((text, program.warnings().clone()))
            }
        }
    }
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

/// Rows of cells as a text table, or as a JSON array of objects whose keys are the headings.
fn table<const N: usize>(
    headings: [&str; N],
    rows: Vec<[serde_json::Value; N]>,
    format: Format,
) -> String {
    /// One very long cell should not push every row aside.
    const WIDEST: usize = 40;
    if format == Format::Json {
        let object = |row| serde_json::Value::from_iter(headings.into_iter().zip(row)).to_string();
        let objects: Vec<String> =
            rows.into_iter().map(|row| format!("\n  {}", object(row))).collect();
        return format!("[{}\n]\n", objects.join(","));
    }
    let text = |cell: serde_json::Value| match cell {
        serde_json::Value::String(text) => escape::one_line(&text),
        serde_json::Value::Null => "-".to_owned(),
        other => other.to_string(),
    };
    let lines: Vec<[String; N]> = [headings.map(str::to_owned)]
        .into_iter()
        .chain(rows.into_iter().map(|row| row.map(text)))
        .collect();
    let widths: [usize; N] = std::array::from_fn(|column| {
        lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0).min(WIDEST)
    });
    let padded = |line: &[String; N]| {
        line.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect::<String>()
    };
    lines.iter().map(|line| format!("{}\n", padded(line).trim_end())).collect()
}
