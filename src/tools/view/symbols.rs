//! The view of symbols.

use rustc_hash::FxHashMap;
use serde_json::Value;
use tacvm_vm::Span;
use tacvm_vm::tac::{Names, Unit};

use super::{Format, table, uses};
use crate::compile::Program;
use crate::compile::analysis::{Analysis, Parsed};
use crate::compile::program::BUILD_MODE;
use crate::languages::Language;
use crate::text::SourceText;
use crate::text::diagnostic::Report;
use crate::tree::{SymbolId, SymbolKind, Symbols};

const HEADINGS: [&str; 9] =
    ["name", "type", "scope", "depth", "line", "column", "kind", "parameters", "tac_name"];

pub(super) fn show(analysis: Analysis, format: Format) -> Result<(String, Report), Report> {
    let (sources, report) = (analysis.sources.clone(), analysis.report());
    let source = sources.of(None);
    let uses = if format == Format::Json { uses::column(&analysis) } else { Vec::new() };
    let rows = match &analysis.parsed {
        Parsed::Tac(loaded) => {
            loaded.image.tac().map(|unit| tac_rows(unit, source)).unwrap_or_default()
        }
        Parsed::Tree(_, symbols)
            if report.has_errors() || analysis.why_not_buildable().is_some() =>
        {
            rows(symbols, analysis.language, source, &FxHashMap::default())
        }
        Parsed::Tree(..) => {
            let program = Program::link(analysis, BUILD_MODE)?;
            rows(&program.symbols, program.language, source, &tac_names(&program))
        }
    };
    if format != Format::Json {
        return Ok((table(HEADINGS, rows, format), report));
    }
    let rows = rows.into_iter().zip(uses).map(|(row, uses)| with_last(row, uses)).collect();
    Ok((table(with_last(HEADINGS, "uses"), rows, format), report))
}

fn with_last<T: Clone>(row: [T; 9], last: T) -> [T; 10] {
    std::array::from_fn(|column| row.get(column).unwrap_or(&last).clone())
}

fn rows(
    symbols: &Symbols,
    language: Language,
    source: &SourceText,
    tac_names: &FxHashMap<SymbolId, String>,
) -> Vec<[Value; 9]> {
    let declared =
        symbols.iter().filter_map(|(id, symbol)| Some((id, symbol, symbol.declaration()?)));
    declared
        .map(|(id, symbol, name)| {
            let (line, column) = source.position(name.start);
            let (kind, parameters) = match symbol.kind {
                SymbolKind::Variable => ("variable", None),
                SymbolKind::Parameter => ("parameter", None),
                SymbolKind::Function => ("function", Some(symbol.parameters.len())),
            };
            [
                (*symbol.name).into(),
                language.type_name(&symbol.full_type()).into(),
                symbol.owner.map_or("global", |owner| &symbols[owner].name).into(),
                symbol.depth.into(),
                line.into(),
                column.into(),
                kind.into(),
                parameters.into(),
                tac_names.get(&id).cloned().into(),
            ]
        })
        .collect()
}

/// What `build` calls each symbol.
fn tac_names(program: &Program) -> FxHashMap<SymbolId, String> {
    let (names, layout) = (Names::of(&program.image), &program.layout);
    let mut found: FxHashMap<_, _> = layout
        .functions
        .iter()
        .map(|(&symbol, &id)| (symbol, names.function(id).to_owned()))
        .collect();
    let mut finders = FxHashMap::default();
    for (&symbol, &place) in &layout.variables {
        let function =
            program.symbols[symbol].owner.and_then(|owner| layout.functions.get(&owner).copied());
        let find =
            finders.entry(function).or_insert_with(|| names.places(&program.image, function));
        found.extend(find(place).map(|name| (symbol, name)));
    }
    found
}

fn tac_rows(unit: &Unit, source: &SourceText) -> Vec<[Value; 9]> {
    let variables = unit
        .variables
        .iter()
        .map(|variable| (&variable.name, variable.span, variable.type_name(), "variable"));
    let labels =
        unit.labels.iter().map(|label| (&label.name, label.span, "addr".to_owned(), "label"));
    let row = |(name, span, ty, kind): (&String, Span, String, &str)| {
        let ((line, column), name) = (source.position(span.start), Value::from(&**name));
        [
            name.clone(),
            ty.into(),
            "global".into(),
            0.into(),
            line.into(),
            column.into(),
            kind.into(),
            Value::Null,
            name,
        ]
    };
    variables.chain(labels).map(row).collect()
}
