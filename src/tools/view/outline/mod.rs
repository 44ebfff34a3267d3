//! A program as a flat list of labelled nodes, which every format of the `ast` view draws.
//!
//! The nodes are in the order of an indented listing, and each knows its depth. So the tree is
//! walked once, here, and no format has to know the kinds of statement or to recurse.

mod loaded;
mod typed;

use tacvm_vm::{Span, listing};

use crate::compile::analysis::{Analysis, Parsed};
use crate::languages::Language;
use crate::text::SourceText;
use crate::tree::{Item, Symbols};

pub(super) fn of(analysis: &Analysis) -> Vec<Node> {
    let source = analysis.sources.of(None);
    let mut outline = Outline::default();
    outline.open(Node::new("program"));
    match &analysis.parsed {
        Parsed::Tree(tree, symbols) => {
            let language = analysis.language;
            typed::Walker { outline: &mut outline, symbols, source, language }.items(&tree.items);
        }
        Parsed::Loaded(loaded) => loaded::add(&mut outline, &loaded.image, source),
    }
    outline.close();
    outline.nodes
}

pub(super) fn of_items(
    items: &[Item],
    symbols: &Symbols,
    source: &SourceText,
    language: Language,
) -> Vec<Node> {
    let mut outline = Outline::default();
    typed::Walker { outline: &mut outline, symbols, source, language }.items(items);
    outline.nodes
}

/// A node. Its children are the deeper nodes that follow it.
#[derive(Default)]
pub(super) struct Node {
    pub depth: usize,
    pub kind: &'static str,
    /// Its name or value.
    pub detail: Option<String>,
    pub ty: Option<String>,
    /// The offset that stands for it, such as that of its operator.
    pub offset: Option<u32>,
    /// All of its text, which takes in that of its children.
    pub extent: Option<Span>,
}

impl Node {
    fn new(kind: &'static str) -> Self {
        Self { kind, ..Self::default() }
    }

    fn with_detail(kind: &'static str, detail: impl ToString) -> Self {
        Self { kind, detail: Some(detail.to_string()), ..Self::default() }
    }

    /// Gives it a place in the text. The default span stands for no place.
    fn at(mut self, span: Span) -> Self {
        if span != Span::default() {
            self.offset = Some(span.start);
        }
        self.cover(span);
        self
    }

    /// Widens its extent. What a syntax error left out is empty, and lies nowhere.
    fn cover(&mut self, text: Span) {
        if text.range().is_empty() {
            return;
        }
        self.extent = match self.extent {
            Some(extent) => Some(extent.to(text)),
            None => Some(text),
        };
    }

    /// The kind, and the detail if there is one.
    pub fn caption(&self) -> String {
        match &self.detail {
            Some(detail) if self.kind == "string" => {
                format!("string {}", listing::quoted(detail.as_bytes()))
            }
            Some(detail) => format!("{} {detail}", self.kind),
            None => self.kind.to_owned(),
        }
    }

    /// The caption, and the type if there is one.
    pub fn label(&self) -> String {
        match &self.ty {
            Some(ty) => format!("{} : {ty}", self.caption()),
            None => self.caption(),
        }
    }
}

/// The list as it is built. What is added between `open` and `close` lies under that node.
#[derive(Default)]
struct Outline {
    nodes: Vec<Node>,
    /// The indices of the open nodes, outermost first.
    open_nodes: Vec<usize>,
}

impl Outline {
    fn open(&mut self, mut node: Node) {
        node.depth = self.open_nodes.len();
        self.open_nodes.push(self.nodes.len());
        self.nodes.push(node);
    }

    fn close(&mut self) {
        let closed = self.open_nodes.pop().expect("a node is open");
        if let Some(extent) = self.nodes[closed].extent
            && let Some(&parent) = self.open_nodes.last()
        {
            self.nodes[parent].cover(extent);
        }
    }

    fn leaf(&mut self, node: Node) {
        self.open(node);
        self.close();
    }
}
