//! The `uses` of each row of the `symbols` view, which only JSON has room for.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use tacvm_vm::Span;
use tacvm_vm::tac::Unit;

use crate::compile::analysis::{Analysis, Parsed};
use crate::text::SourceText;
use crate::text::diagnostic::Diagnostics;

/// A list of positions for each row, in the order of the rows.
pub(super) fn column(analysis: &Analysis) -> Vec<Value> {
    let source = analysis.sources.of(None);
    let mut column = Vec::new();
    match &analysis.parsed {
        Parsed::Tree(_, symbols) => {
            let mut uses = analysis.uses.by_symbol();
            for (id, symbol) in symbols.iter() {
                if symbol.declaration().is_some() {
                    column.push(positions(&uses.remove(&id).unwrap_or_default(), source));
                }
            }
        }
        Parsed::Tac(loaded) => {
            if let Some(unit) = loaded.image.tac() {
                column = tac_column(unit, analysis);
            }
        }
    }
    column
}

/// TAC has one scope, so every token that spells a name stands for the same thing.
fn tac_column(unit: &Unit, analysis: &Analysis) -> Vec<Value> {
    let source = analysis.sources.of(None);
    let tokenize = analysis.language.definition().tokenize;
    let mut mentions: FxHashMap<&str, Vec<Span>> = FxHashMap::default();
    for token in tokenize(source, &mut Diagnostics::default()) {
        mentions.entry(source.slice(token.span)).or_default().push(token.span);
    }
    let variables = unit.variables.iter().map(|variable| (&variable.name, variable.span));
    let labels = unit.labels.iter().map(|label| (&label.name, label.span));
    let mut column = Vec::new();
    for (name, declaration) in variables.chain(labels) {
        let mut uses = mentions.remove(name.as_str()).unwrap_or_default();
        uses.retain(|mention| !declaration.contains(mention.start));
        column.push(positions(&uses, source));
    }
    column
}

fn positions(spans: &[Span], source: &SourceText) -> Value {
    let mut positions = Vec::new();
    for span in spans {
        let (line, column) = source.position(span.start);
        positions.push(json!({ "line": line, "column": column }));
    }
    Value::Array(positions)
}
