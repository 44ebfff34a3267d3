//! The outline of a typed tree: what each declaration, statement and expression is called.

use tacvm_vm::format;

use super::{Node, Outline};
use crate::languages::Language;
use crate::stack;
use crate::text::SourceText;
use crate::tools::inspect::small_value;
use crate::tree::{
    Arithmetic, Arm, Expr, ExprKind, Function, Item, Kinds, Operator, Stmt, StmtKind, SymbolId,
    Symbols, Type,
};

/// How many characters of a wrong expression are shown.
const LONGEST_ERROR: usize = 40;

pub(super) struct Walker<'a> {
    pub outline: &'a mut Outline,
    pub symbols: &'a Symbols,
    pub source: &'a SourceText,
    pub language: Language,
}

impl Walker<'_> {
    pub fn items(&mut self, items: &[Item]) {
        for item in items {
            match item {
                Item::Function(function) => self.function(function),
                Item::Statement(statement) => self.statement(statement),
            }
        }
    }

    fn function(&mut self, function: &Function) {
        let mut node = self.declaration_node("function", function.symbol);
        node.cover(function.extent);
        self.outline.open(node);
        for &parameter in &self.symbols[function.symbol].parameters {
            self.outline.leaf(self.declaration_node("parameter", parameter));
        }
        self.statements(&function.body);
        self.outline.close();
    }

    fn statements(&mut self, statements: &[Stmt]) {
        for statement in statements {
            stack::deep(|| self.statement(statement));
        }
    }

    /// Each arm opens the statement's node and adds its children. The node is closed at the end.
    fn statement(&mut self, statement: &Stmt) {
        let extent = statement.extent.unwrap_or_default();
        match &statement.kind {
            // The expression's node stands for the statement too.
            StmtKind::Evaluate(expr) => return self.expression(expr),
            StmtKind::Declare { variable, value } => {
                let mut node = self.declaration_node("declare", *variable);
                node.cover(extent);
                self.outline.open(node);
                if let Some(value) = value {
                    self.expression(value);
                }
            }
            StmtKind::Block(body) => {
                self.outline.open(Node::new("block").at(extent));
                self.statements(body);
            }
            StmtKind::If { arms, otherwise } => {
                self.outline.open(Node::new("if").at(extent));
                self.arms(arms, otherwise);
            }
            StmtKind::Loop { start, condition, step, body } => {
                self.outline.open(Node::new("loop").at(extent));
                self.expression_under("start", start.as_deref());
                self.expression_under("condition", condition.as_deref());
                self.expression_under("step", step.as_deref());
                self.statements_under("body", body);
            }
            StmtKind::ForEach { variable, array, body } => {
                self.outline.open(Node::new("for each").at(extent));
                self.outline.leaf(self.declaration_node("declare", *variable));
                self.expression(array);
                self.statements_under("body", body);
            }
            StmtKind::Break(levels) => {
                self.outline.open(Node::with_detail("break", levels).at(extent));
            }
            StmtKind::Continue(levels) => {
                self.outline.open(Node::with_detail("continue", levels).at(extent));
            }
            StmtKind::Return(value) => {
                self.outline.open(Node::new("return").at(extent));
                if let Some(value) = value {
                    self.expression(value);
                }
            }
            StmtKind::Write { value, ends_line } => {
                let kind = if *ends_line { "writeln" } else { "write" };
                self.outline.open(Node::new(kind).at(extent));
                self.expression(value);
            }
        }
        self.outline.close();
    }

    fn arms(&mut self, arms: &[Arm], otherwise: &[Stmt]) {
        for (position, Arm { condition, body }) in arms.iter().enumerate() {
            let heading = if position == 0 { "condition" } else { "else if" };
            self.expression_under(heading, Some(condition));
            self.statements_under("then", body);
        }
        if !otherwise.is_empty() {
            self.statements_under("else", otherwise);
        }
    }

    fn statements_under(&mut self, heading: &'static str, statements: &[Stmt]) {
        self.outline.open(Node::new(heading));
        self.statements(statements);
        self.outline.close();
    }

    /// A part that is left out gets no heading.
    fn expression_under(&mut self, heading: &'static str, expr: Option<&Expr>) {
        let Some(expr) = expr else { return };
        self.outline.open(Node::new(heading));
        self.expression(expr);
        self.outline.close();
    }

    fn expression(&mut self, expr: &Expr) {
        let mut node = self.expression_node(expr).at(expr.span);
        node.ty = self.type_name(&expr.ty);
        node.cover(expr.extent);
        self.outline.open(node);
        for operand in &expr.operands {
            stack::deep(|| self.expression(operand));
        }
        self.outline.close();
    }

    fn expression_node(&self, expr: &Expr) -> Node {
        match &expr.kind {
            ExprKind::Int(value) if expr.ty.kinds() == Kinds::BOOL => constant(*value != 0),
            ExprKind::Int(value) => constant(small_value(*value, &expr.ty)),
            ExprKind::Float(value) => constant(format::general((*value).into())),
            ExprKind::Long(value) => constant(value),
            ExprKind::Double(value) => constant(format!("{value:?}")),
            ExprKind::Nil if expr.ty.is_list() => constant("NIL"),
            ExprKind::Nil => constant("null"),
            ExprKind::Text(bytes) => Node::with_detail("string", String::from_utf8_lossy(bytes)),
            ExprKind::Variable(id) => self.named_node("variable", *id),
            ExprKind::Call(id) | ExprKind::Builtin(id, _) => self.named_node("call", *id),
            ExprKind::Map(id) => self.named_node("map", *id),
            ExprKind::Filter(id) => self.named_node("filter", *id),
            ExprKind::Compare(relation) => Node::with_detail("compare", relation.symbol()),
            ExprKind::Arithmetic(op) => Node::new(operator_name(Operator::Arithmetic(*op))),
            ExprKind::Concat => Node::new(operator_name(Operator::Concat)),
            ExprKind::Read(_) => Node::new("read"),
            ExprKind::Assign => Node::new("assign"),
            ExprKind::Update { operator, yields_old } => {
                let kind = if *yields_old { "read and update" } else { "update" };
                Node::with_detail(kind, operator_name(*operator))
            }
            ExprKind::Either => Node::new("either"),
            ExprKind::Coalesce => Node::new("coalesce"),
            ExprKind::Convert => Node::new("convert"),
            ExprKind::Negate => Node::new("negate"),
            ExprKind::Not => Node::new("not"),
            ExprKind::And => Node::new("and"),
            ExprKind::Or => Node::new("or"),
            ExprKind::Cons => Node::new("cons"),
            ExprKind::Head => Node::new("head"),
            ExprKind::Tail => Node::new("tail"),
            ExprKind::Pop => Node::new("pop"),
            ExprKind::Index => Node::new("index"),
            ExprKind::Column => Node::new("column"),
            ExprKind::Slice => Node::new("slice"),
            ExprKind::Copy => Node::new("copy"),
            ExprKind::Elements => Node::new("elements"),
            ExprKind::Dimension => Node::new("dimension"),
            ExprKind::Error => self.error_node(expr),
        }
    }

    /// A wrong expression is shown by the start of its text.
    fn error_node(&self, expr: &Expr) -> Node {
        let mut node = Node::new("error");
        if let Some(line) = self.source.slice(expr.span).lines().next() {
            node.detail = Some(line.trim().chars().take(LONGEST_ERROR).collect());
        }
        node
    }

    fn declaration_node(&self, kind: &'static str, id: SymbolId) -> Node {
        let symbol = &self.symbols[id];
        let mut node = self.named_node(kind, id);
        node.ty = self.type_name(&symbol.ty);
        match symbol.declaration() {
            Some(name) => node.at(name),
            None => node,
        }
    }

    fn named_node(&self, kind: &'static str, id: SymbolId) -> Node {
        Node::with_detail(kind, &self.symbols[id].name)
    }

    fn type_name(&self, ty: &Type) -> Option<String> {
        if *ty == Type::Error { None } else { Some(self.language.type_name(ty)) }
    }
}

fn operator_name(operator: Operator) -> &'static str {
    match operator {
        Operator::Arithmetic(Arithmetic::Add) => "add",
        Operator::Arithmetic(Arithmetic::Sub) => "subtract",
        Operator::Arithmetic(Arithmetic::Mul) => "multiply",
        Operator::Arithmetic(Arithmetic::Div) => "divide",
        Operator::Arithmetic(_) => "remainder",
        Operator::Concat => "concatenate",
    }
}

fn constant(value: impl ToString) -> Node {
    Node::with_detail("constant", value)
}
