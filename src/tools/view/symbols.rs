//! The view of symbols: a row for each name that the program declares.

use rustc_hash::FxHashMap;
use serde_json::json;
use tacvm_vm::tac::Names;
use tacvm_vm::{Image, Span};

use super::{Format, table};
use crate::compile::Program;
use crate::compile::analysis::{Analysis, Parsed};
use crate::compile::build::BUILD_MODE;
use crate::languages::Language;
use crate::languages::repl::Entries;
use crate::text::diagnostic::{Diagnostics, Report};
use crate::tools::positions::Positions;
use crate::tree::{Symbol, SymbolId, SymbolKind, Symbols};

const HEADINGS: &[&str] =
    &["name", "type", "scope", "depth", "line", "column", "kind", "parameters", "tac_name"];

const GLOBAL_SCOPE: &str = "global";

struct Declaration {
    /// `None` in loaded code, which has no symbols.
    symbol: Option<SymbolId>,
    name: String,
    type_name: String,
    scope: String,
    depth: usize,
    span: Span,
    /// Its name alone. In IFJcode, `span` is a whole statement.
    name_span: Span,
    kind: &'static str,
    /// How many a function has.
    parameters: Option<usize>,
    /// A function's heading, as its language writes it.
    signature: Option<String>,
    /// What `build` calls it.
    tac_name: Option<String>,
    uses: Vec<Span>,
}

pub(super) fn show(analysis: Analysis, format: Format) -> Result<(String, Report), Report> {
    let sources = analysis.sources.clone();
    let report = analysis.report();
    let mut declarations = match &analysis.parsed {
        Parsed::Tree(_, symbols) => of_symbols(symbols, &analysis),
        Parsed::Loaded(loaded) => of_loaded_code(&loaded.image),
    };
    // Only JSON has room for the uses.
    let shows_uses = format == Format::Json;
    if shows_uses {
        add_uses(&mut declarations, &analysis);
    }
    if !report.has_errors() && analysis.language.target() == Some(Language::Tac) {
        add_tac_names(&mut declarations, &Program::link(analysis, BUILD_MODE)?);
    }

    let positions = Positions::in_text(sources.of(None));
    let mut headings = HEADINGS.to_vec();
    if shows_uses {
        headings.extend(["uses", "extent", "signature"]);
    }
    let mut rows = Vec::new();
    for declaration in &declarations {
        let mut row = declaration.row(&positions);
        if shows_uses {
            row.push(declaration.uses.iter().map(|&each| positions.extent(Some(each))).collect());
            row.push(positions.extent(Some(declaration.name_span)));
            row.push(json!(declaration.signature));
        }
        rows.push(row);
    }
    Ok((table::write(&headings, rows, format), report))
}

impl Declaration {
    /// Loaded code has one scope, and its names are their own TAC names.
    fn loaded(name: &str, span: Span, kind: &'static str, type_name: String) -> Self {
        Self {
            symbol: None,
            name: name.to_owned(),
            type_name,
            scope: GLOBAL_SCOPE.to_owned(),
            depth: 0,
            span,
            name_span: span,
            kind,
            parameters: None,
            signature: None,
            tac_name: Some(name.to_owned()),
            uses: Vec::new(),
        }
    }

    /// A cell for each of the [`HEADINGS`].
    fn row(&self, positions: &Positions) -> table::Row {
        let (line, column) = positions.of(self.span.start);
        vec![
            json!(self.name),
            json!(self.type_name),
            json!(self.scope),
            json!(self.depth),
            json!(line),
            json!(column),
            json!(self.kind),
            json!(self.parameters),
            json!(self.tac_name),
        ]
    }
}

fn of_symbols(symbols: &Symbols, analysis: &Analysis) -> Vec<Declaration> {
    let mut declarations = Vec::new();
    for (id, symbol) in symbols.iter() {
        let Some(span) = symbol.declaration() else { continue };
        let scope = match symbol.owner {
            Some(function) => &symbols[function].name,
            None => GLOBAL_SCOPE,
        };
        let kind = match symbol.kind {
            SymbolKind::Variable => "variable",
            SymbolKind::Parameter => "parameter",
            SymbolKind::Constant => "constant",
            SymbolKind::Function => "function",
        };
        let parameters = if symbol.is_variable() { None } else { Some(symbol.parameters.len()) };
        declarations.push(Declaration {
            symbol: Some(id),
            name: symbol.name.to_string(),
            type_name: analysis.language.type_name(&symbol.full_type()),
            scope: scope.to_owned(),
            depth: symbol.depth,
            span,
            name_span: span,
            kind,
            parameters,
            signature: signature_of(symbol, symbols, analysis.language),
            tac_name: None,
            uses: Vec::new(),
        });
    }
    declarations
}

fn signature_of(symbol: &Symbol, symbols: &Symbols, language: Language) -> Option<String> {
    let Entries::Compiled(rules) = &language.definition().repl?.entries else { return None };
    if symbol.is_variable() { None } else { Some((rules.signature)(symbol, symbols)) }
}

fn of_loaded_code(image: &Image) -> Vec<Declaration> {
    let mut declarations = Vec::new();
    for variable in image.table() {
        let type_name = variable.type_name();
        declarations.push(Declaration::loaded(
            &variable.name,
            variable.span,
            "variable",
            type_name,
        ));
    }
    for (name, span) in image.ifjcode().map(|unit| unit.declarations(image)).unwrap_or_default() {
        let mut declaration = Declaration::loaded(&name, span, "variable", "any".to_owned());
        if !name.starts_with("GF@") {
            declaration.scope = "frame".to_owned();
            declaration.depth = 1;
        }
        declarations.push(declaration);
    }
    for label in image.labels() {
        declarations.push(Declaration::loaded(&label.name, label.span, "label", "addr".to_owned()));
    }
    declarations
}

fn add_uses(declarations: &mut [Declaration], analysis: &Analysis) {
    if let Parsed::Loaded(_) = analysis.parsed {
        return add_uses_by_spelling(declarations, analysis);
    }
    let mut uses = analysis.uses.by_symbol();
    for declaration in declarations {
        if let Some(symbol) = declaration.symbol {
            declaration.uses = uses.remove(&symbol).unwrap_or_default();
        }
    }
}

/// Loaded code has one scope, so every token that spells a name stands for the same thing.
fn add_uses_by_spelling(declarations: &mut [Declaration], analysis: &Analysis) {
    let source = analysis.sources.of(None);
    let tokenize = analysis.language.definition().tokenize;
    let mut mentions: FxHashMap<&str, Vec<Span>> = FxHashMap::default();
    for token in tokenize(source, &mut Diagnostics::default()) {
        mentions.entry(source.slice(token.span)).or_default().push(token.span);
    }
    for declaration in declarations.iter_mut() {
        let Some(spans) = mentions.get(declaration.name.as_str()) else { continue };
        let earlier = spans.partition_point(|span| span.start < declaration.span.start);
        if let Some(&name) = spans.get(earlier)
            && declaration.span.contains(name.start)
        {
            declaration.name_span = name;
        }
    }
    for declaration in declarations {
        // A name that is declared again, as in another frame of IFJcode, has its uses listed once.
        let mut uses = mentions.remove(declaration.name.as_str()).unwrap_or_default();
        uses.retain(|mention| !declaration.span.contains(mention.start));
        declaration.uses = uses;
    }
}

fn add_tac_names(declarations: &mut [Declaration], program: &Program) {
    let layout = &program.layout;
    let names = Names::of(&program.image);
    // Making a finder lays out a function's whole frame, so each is made only once.
    let mut finders = FxHashMap::default();
    for declaration in declarations {
        let Some(symbol) = declaration.symbol else { continue };
        if let Some(&function) = layout.functions.get(&symbol) {
            declaration.tac_name = Some(names.function(function).to_owned());
        }
        if let Some(&place) = layout.variables.get(&symbol) {
            let owner = program.symbols[symbol].owner;
            let function = owner.and_then(|owner| layout.functions.get(&owner).copied());
            let find =
                finders.entry(function).or_insert_with(|| names.places(&program.image, function));
            declaration.tac_name = find(place);
        }
    }
}
