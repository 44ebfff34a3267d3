//! Tables: columns of one type and one length, each with a name.
//!
//! The names are part of a table's type, so a column's name in quotes is checked before the run.

use rustc_hash::FxHashSet;

use super::{Node, Porygon, Rule};
use crate::syntax::literal;
use crate::text::diagnostic::{Diagnostic, counted, nearest, quote};
use crate::tree::{Expr, ExprKind, StmtKind, SymbolKind, Type};

impl Porygon<'_> {
    /// `table = "table" type_name name "[" "]" ("=" "|" headings ":" column+ "|")? ";"`
    pub(super) fn table(&mut self, node: Node) -> StmtKind {
        let name = node.get(Rule::name);
        let element = self.value_type(node);
        let mut headings = Vec::new();
        for heading in node.get(Rule::headings).children() {
            headings.push(literal::simple(heading.text()));
        }
        let column_type = Type::array_of(element.clone(), None);
        let mut columns = Vec::new();
        for column in node.all(Rule::column) {
            columns.push(self.constants(column, &column_type));
        }

        let ty = if let Some(flaw) = flaw_in_shape(&headings, &columns) {
            let message = format!("the table {} has {flaw}", quote(name.text()));
            self.checker.report(Diagnostic::error(name.span(), message));
            Type::Error
        } else if element == Type::Error {
            Type::Error
        } else {
            Type::Table(element.into(), headings.into())
        };
        let variable = self.checker.declare(name, SymbolKind::Variable, ty.clone());
        if columns.is_empty() {
            return StmtKind::Declare { variable, value: None };
        }
        let value = Expr::new(ExprKind::Elements, ty, name.span(), columns);
        StmtKind::Declare { variable, value: Some(value) }
    }

    /// Reports a string that is none of the headings. Any other index is looked up at run time.
    pub(super) fn check_column_name(&mut self, index: Node, headings: &[Vec<u8>]) {
        if index.rule() != Rule::string {
            return;
        }
        let name = literal::simple(index.text());
        if headings.contains(&name) {
            return;
        }
        let message = format!("the table has no column {}", quote(index.text()));
        let mut error = Diagnostic::error(index.span(), message);
        let candidates = headings.iter().filter_map(|heading| std::str::from_utf8(heading).ok());
        if let Some(near) = nearest(&String::from_utf8_lossy(&name), candidates) {
            error = error.hint(format!("did you mean {near:?}?"));
        }
        self.checker.report(error);
    }
}

/// What keeps these from being a table, in words that follow "the table has".
fn flaw_in_shape(headings: &[Vec<u8>], columns: &[Expr]) -> Option<String> {
    let mut seen = FxHashSet::default();
    for heading in headings {
        let is_new = seen.insert(heading);
        if !is_new {
            return Some(format!("two columns named {}", quote(&String::from_utf8_lossy(heading))));
        }
    }
    if headings.len() != columns.len() {
        let names = counted(headings.len(), "name");
        return Some(format!("{names} and {}", counted(columns.len(), "column")));
    }
    let first_length = columns.first()?.operands.len();
    for column in columns {
        let length = column.operands.len();
        if length != first_length {
            return Some(format!("columns of lengths {first_length} and {length}"));
        }
    }
    None
}
