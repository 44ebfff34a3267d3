//! The typed tree as a list of labelled nodes, which every format of the `ast` view draws.

use tacvm_vm::{Image, Span, format, listing};

use crate::compile::analysis::{Analysis, Parsed};
use crate::languages::Language;
use crate::text::SourceText;
use crate::tree::{
    Arithmetic, Expr, ExprKind, Function, Item, Stmt, StmtKind, SymbolId, Symbols, Type,
};

/// A node. Its children are the deeper nodes that follow it.
pub(super) struct Node {
    pub depth: usize,
    pub kind: &'static str,
    /// Its name or value.
    pub detail: Option<String>,
    pub ty: Option<String>,
    pub position: Option<(usize, usize)>,
    /// All of its text, which takes in that of its children.
    pub extent: Option<Span>,
}

impl Node {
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
        self.ty.as_ref().map_or_else(|| self.caption(), |ty| format!("{} : {ty}", self.caption()))
    }
}

pub(super) fn of(analysis: &Analysis) -> Vec<Node> {
    let no_symbols = Symbols::default();
    let mut outline = Outline {
        language: analysis.language,
        source: analysis.sources.of(None),
        symbols: &no_symbols,
        nodes: Vec::new(),
        extent: None,
        depth: 0,
    };
    outline.node("program", None, None, Span::default(), |outline| match &analysis.parsed {
        Parsed::Tac(loaded) => outline.tac(&loaded.image),
        Parsed::Tree(tree, symbols) => {
            outline.symbols = symbols;
            for item in &tree.items {
                match item {
                    Item::Function(function) => outline.function(function),
                    Item::Statement(statement) => outline.statement(statement),
                }
            }
        }
    });
    outline.nodes
}

struct Outline<'a> {
    language: Language,
    source: &'a SourceText,
    symbols: &'a Symbols,
    nodes: Vec<Node>,
    /// The extent so far of the innermost open node.
    extent: Option<Span>,
    depth: usize,
}

impl Outline<'_> {
    fn node(
        &mut self,
        kind: &'static str,
        detail: Option<String>,
        ty: Option<&Type>,
        span: Span,
        children: impl FnOnce(&mut Self),
    ) {
        let ty = ty.filter(|ty| **ty != Type::Error).map(|ty| self.language.type_name(ty));
        let position = (span != Span::default()).then(|| self.source.position(span.start));
        let index = self.nodes.len();
        self.nodes.push(Node { depth: self.depth, kind, detail, ty, position, extent: None });
        let outer_extent = self.extent.take();
        self.cover(span);
        self.depth += 1;
        crate::stack::deep(|| children(self));
        self.depth -= 1;
        self.nodes[index].extent = self.extent;
        if let Some(outer_extent) = outer_extent {
            self.cover(outer_extent);
        }
    }

    /// Widens the extent of the innermost open node.
    fn cover(&mut self, text: Span) {
        if !text.range().is_empty() {
            self.extent = Some(self.extent.map_or(text, |extent| extent.to(text)));
        }
    }

    fn group(&mut self, kind: &'static str, children: impl FnOnce(&mut Self)) {
        self.node(kind, None, None, Span::default(), children);
    }

    fn declaration(&mut self, kind: &'static str, id: SymbolId, children: impl FnOnce(&mut Self)) {
        let symbol = &self.symbols[id];
        self.node(
            kind,
            Some(symbol.name.to_string()),
            Some(&symbol.ty),
            symbol.declaration().unwrap_or_default(),
            children,
        );
    }

    fn function(&mut self, function: &Function) {
        self.declaration("function", function.symbol, |outline| {
            outline.cover(function.extent);
            for &parameter in &outline.symbols[function.symbol].parameters {
                outline.declaration("parameter", parameter, |_| {});
            }
            outline.statements(&function.body);
        });
    }

    fn statements(&mut self, statements: &[Stmt]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Stmt) {
        let extent = statement.extent.unwrap_or_default();
        let mut node =
            |kind, children: &dyn Fn(&mut Self)| self.node(kind, None, None, extent, children);
        match &statement.kind {
            StmtKind::Declare { variable, value } => {
                self.declaration("declare", *variable, |outline| {
                    outline.cover(extent);
                    outline.expressions(value)
                })
            }
            StmtKind::Evaluate(expr) => self.expression(expr),
            StmtKind::Block(body) => node("block", &|outline| outline.statements(body)),
            StmtKind::If { arms, otherwise } => node("if", &|outline| {
                for (position, (condition, body)) in arms.iter().enumerate() {
                    outline.group(if position == 0 { "condition" } else { "else if" }, |outline| {
                        outline.expression(condition)
                    });
                    outline.group("then", |outline| outline.statements(body));
                }
                if !otherwise.is_empty() {
                    outline.group("else", |outline| outline.statements(otherwise));
                }
            }),
            StmtKind::Loop { start, condition, step, body } => node("loop", &|outline| {
                for (kind, part) in [("start", start), ("condition", condition), ("step", step)] {
                    part.iter()
                        .for_each(|part| outline.group(kind, |outline| outline.expression(part)));
                }
                outline.group("body", |outline| outline.statements(body));
            }),
            StmtKind::ForEach { variable, array, body } => node("for each", &|outline| {
                outline.declaration("declare", *variable, |_| {});
                outline.expression(array);
                outline.group("body", |outline| outline.statements(body));
            }),
            StmtKind::Return(value) => node("return", &|outline| outline.expressions(value)),
            StmtKind::Write { value, ends_line } => {
                node(if *ends_line { "writeln" } else { "write" }, &|outline| {
                    outline.expression(value)
                });
            }
        }
    }

    fn expressions<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        exprs.into_iter().for_each(|expr| self.expression(expr));
    }

    fn expression(&mut self, expr: &Expr) {
        let name = |id: &SymbolId| Some(self.symbols[*id].name.to_string());
        let (kind, detail) = match &expr.kind {
            ExprKind::Int(value) => {
                ("constant", Some(crate::tools::inspect::small_value(*value, &expr.ty)))
            }
            ExprKind::Float(value) => ("constant", Some(format::general((*value).into()))),
            ExprKind::Text(bytes) => ("string", Some(String::from_utf8_lossy(bytes).into_owned())),
            ExprKind::Long(value) => ("constant", Some(value.to_string())),
            ExprKind::Double(value) => ("constant", Some(format!("{value:?}"))),
            ExprKind::Concat => ("concatenate", None),
            ExprKind::Nil if !expr.ty.is_list() => ("constant", Some("null".to_owned())),
            ExprKind::Nil => ("constant", Some("NIL".to_owned())),
            ExprKind::Variable(id) => ("variable", name(id)),
            ExprKind::Assign => ("assign", None),
            ExprKind::Read(_) => ("read", None),
            ExprKind::Call(id) | ExprKind::Builtin(id, _) => ("call", name(id)),
            ExprKind::Convert => ("convert", None),
            ExprKind::Negate => ("negate", None),
            ExprKind::Arithmetic(Arithmetic::Add) => ("add", None),
            ExprKind::Arithmetic(Arithmetic::Sub) => ("subtract", None),
            ExprKind::Arithmetic(Arithmetic::Mul) => ("multiply", None),
            ExprKind::Arithmetic(Arithmetic::Div) => ("divide", None),
            ExprKind::Arithmetic(_) => ("remainder", None),
            ExprKind::Compare(relation) => ("compare", Some(relation.symbol().to_owned())),
            ExprKind::Not => ("not", None),
            ExprKind::And => ("and", None),
            ExprKind::Or => ("or", None),
            ExprKind::Cons => ("cons", None),
            ExprKind::Head => ("head", None),
            ExprKind::Tail => ("tail", None),
            ExprKind::Pop => ("pop", None),
            ExprKind::Map(id) => ("map", name(id)),
            ExprKind::Filter(id) => ("filter", name(id)),
            ExprKind::Index => ("index", None),
            ExprKind::Column => ("column", None),
            ExprKind::Slice => ("slice", None),
            ExprKind::Copy => ("copy", None),
            ExprKind::Elements => ("elements", None),
            ExprKind::Dimension => ("dimension", None),
            ExprKind::Error => (
                "error",
                self.source
                    .slice(expr.span)
                    .lines()
                    .next()
                    .map(|line| line.trim().chars().take(40).collect()),
            ),
        };
        self.node(kind, detail, Some(&expr.ty), expr.span, |outline| {
            outline.cover(expr.extent);
            outline.expressions(&expr.operands)
        });
    }

    fn tac(&mut self, image: &Image) {
        let Some(unit) = image.tac() else { return };
        self.group("table", |outline| {
            for variable in &unit.variables {
                outline.node("declare", Some(variable.name.clone()), None, variable.span, |_| {});
                outline
                    .nodes
                    .last_mut()
                    .into_iter()
                    .for_each(|node| node.ty = Some(variable.type_name()));
            }
        });
        self.group("code", |outline| {
            for (pc, span) in image.spans().enumerate() {
                for label in unit.labels_at(pc) {
                    outline.node("label", Some(label.name.clone()), None, label.span, |_| {});
                }
                // The text, because a rejected statement's names are not resolved.
                span.into_iter().for_each(|span| {
                    outline.node(
                        "instruction",
                        Some(outline.source.slice(span).to_owned()),
                        None,
                        span,
                        |_| {},
                    )
                });
            }
        });
    }
}
