//! The names that a file of low-level code defines: its labels, and the variables of its table.

use super::Image;
use crate::ir::{Cell, Span, Tag};

/// A name for a position of loaded code.
#[derive(Clone, Debug)]
pub struct CodeLabel {
    pub name: String,
    pub span: Span,
    pub pc: usize,
}

/// A variable that loaded code declares ahead of its statements, at a fixed address.
#[derive(Clone, Debug)]
pub struct TableVariable {
    pub name: String,
    pub span: Span,
    pub tag: Tag,
    pub address: u32,
    /// The number of elements, if it is an array.
    pub length: Option<u32>,
    /// Empty if it starts as zeros.
    pub(crate) initial: Vec<Cell>,
}

impl TableVariable {
    /// `int`, or `int[3]`.
    pub fn type_name(&self) -> String {
        match self.length {
            Some(length) => format!("{}[{length}]", self.tag),
            None => self.tag.to_string(),
        }
    }

    /// The address after its last cell.
    pub(crate) fn end(&self) -> u32 {
        self.address.saturating_add(self.length.unwrap_or(1))
    }
}

impl Image {
    /// The labels of loaded code, in the order of their positions. Compiled code has none.
    pub fn labels(&self) -> &[CodeLabel] {
        match self.loaded() {
            Some(loaded) => loaded.labels(),
            None => &[],
        }
    }

    /// The labels of the statement at `pc`.
    pub fn labels_at(&self, pc: usize) -> &[CodeLabel] {
        labels_at(self.labels(), pc)
    }

    /// The table of loaded code, in the order of its addresses. Compiled code has none.
    pub fn table(&self) -> &[TableVariable] {
        match self.loaded() {
            Some(loaded) => loaded.table(),
            None => &[],
        }
    }

    /// The names of the table's variables, then those of the labels.
    pub fn loaded_names(&self) -> impl Iterator<Item = &str> {
        let variables = self.table().iter().map(|variable| variable.name.as_str());
        let labels = self.labels().iter().map(|label| label.name.as_str());
        variables.chain(labels)
    }
}

/// Those of `labels` that stand at `pc`. They are sorted by position.
pub(crate) fn labels_at(labels: &[CodeLabel], pc: usize) -> &[CodeLabel] {
    let start = labels.partition_point(|label| label.pc < pc);
    let end = labels.partition_point(|label| label.pc <= pc);
    &labels[start..end]
}

/// The variable of `table` that holds the cell at `address`.
pub(crate) fn variable_at(table: &[TableVariable], address: u32) -> Option<&TableVariable> {
    let index = table.partition_point(|variable| variable.end() <= address);
    table.get(index)
}
