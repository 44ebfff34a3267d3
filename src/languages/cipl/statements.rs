//! Statements.

use super::habits::NO_POINTERS;
use super::{Cipl, Node, Rule};
use crate::syntax::literal;
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Expr, ExprKind, Reader, Stmt, StmtKind, SymbolKind, Type};

impl Cipl<'_> {
    /// The statements of a block, in the current scope.
    pub(super) fn statements(&mut self, block: Node) -> Vec<Stmt> {
        let mut statements = Vec::new();
        crate::stack::deep(|| {
            block.children().for_each(|node| self.statement(node, &mut statements))
        });
        statements
    }

    fn scoped(&mut self, block: Node) -> Vec<Stmt> {
        self.checker.scopes.enter();
        let statements = self.statements(block);
        self.checker.scopes.leave(block.span());
        statements
    }

    pub(super) fn statement(&mut self, node: Node, out: &mut Vec<Stmt>) {
        let keyword = node.child(0);
        let kind = match node.rule() {
            Rule::declaration => return self.declaration(node, out),
            Rule::block => StmtKind::Block(self.scoped(node)),
            Rule::if_statement => {
                let arm = |arm: Node| {
                    (self.condition(arm.get(Rule::condition)), self.scoped(arm.get(Rule::body)))
                };
                StmtKind::If {
                    arms: node.all(Rule::arm).map(arm).collect(),
                    otherwise: self.scoped(node.get(Rule::body)),
                }
            }
            Rule::for_statement => self.for_statement(node),
            Rule::stray_else | Rule::while_habit | Rule::do_habit => {
                self.checker.report(misplaced_keyword(keyword));
                StmtKind::Block(self.scoped(node.get(Rule::body)))
            }
            // `report_habits` has reported these.
            Rule::directive | Rule::type_definition => return,
            Rule::switch_habit => {
                self.open_switches += 1;
                let body = self.scoped(node.get(Rule::switch_body));
                self.open_switches -= 1;
                StmtKind::Block(body)
            }
            Rule::nested_function => return self.nested_function(keyword),
            _ if node.is_broken() => StmtKind::Evaluate(Expr::error(node.span(), [])),
            Rule::expression_statement if self.open_switches > 0 && keyword.text() == "break" => {
                return;
            }
            Rule::expression_statement if self.is_pointer_declaration(keyword.child(0)) => {
                return self.pointer_declaration(keyword.child(0));
            }
            Rule::return_statement => StmtKind::Return(Some(self.returned(keyword, node.child(1)))),
            Rule::read_statement => {
                StmtKind::Evaluate(self.read(keyword, node.child(1)).covering(node.extent()))
            }
            Rule::write_statement => StmtKind::Write {
                value: self.written(keyword, node.child(1)),
                ends_line: keyword.text() == "writeln",
            },
            _ => StmtKind::Evaluate(self.dropped(node.child(0))),
        };
        out.push(Stmt::written(kind, node.span(), node.extent()));
    }

    /// Whether a product is C's `char *s;`, in which neither name is declared.
    fn is_pointer_declaration(&self, product: Node) -> bool {
        let is_unknown = |name: Node| {
            name.rule() == Rule::name && self.checker.scopes.lookup(name.text()).is_none()
        };
        product.rule() == Rule::binary
            && product.text() == "*"
            && product.children().all(is_unknown)
    }

    fn pointer_declaration(&mut self, product: Node) {
        let error = Diagnostic::error(product.anchor(), "C-IPL has no pointers");
        self.checker.report(error.hint(NO_POINTERS));
        self.checker.declare(product.child(1), SymbolKind::Variable, Type::Error);
    }

    fn condition(&mut self, condition: Node) -> Expr {
        if condition.is_broken() {
            Expr::error(condition.span(), [])
        } else {
            self.expression(condition.child(0))
        }
    }

    fn for_statement(&mut self, node: Node) -> StmtKind {
        let header = node.get(Rule::for_header);
        let declaration = header.find(Rule::loop_declaration);
        if let Some(declaration) = declaration {
            self.checker.scopes.enter();
            self.declaration(declaration, &mut Vec::new());
        }
        let clause = |position| {
            header.child(position).find(Rule::expression).filter(|_| !header.is_broken())
        };
        let start = clause(0).map(|start| self.dropped(start).into());
        let condition = clause(1).map(|condition| self.expression(condition).into());
        let step = clause(2).map(|step| self.dropped(step).into());
        let body = self.scoped(node.get(Rule::body));
        if declaration.is_some() {
            self.checker.scopes.leave(node.span());
        }
        StmtKind::Loop { start, condition, step, body }
    }

    fn nested_function(&mut self, function: Node) {
        if !std::mem::replace(&mut self.has_nested_function, true) {
            let name = function.get(Rule::name);
            let message =
                format!("the function {} is defined inside another function", quote(name.text()));
            self.checker
                .report(Diagnostic::error(name.span(), message).hint("is a `}` missing above?"));
        }
        self.function(function);
    }

    fn returned(&mut self, keyword: Node, value: Node) -> Expr {
        let Some(function) = self.checker.scopes.function else {
            return self.checker.reject(
                Diagnostic::error(keyword.span(), "`return` must be inside a function"),
                [],
            );
        };
        let function = self.checker.symbol(function);
        let (wanted, name) = (function.ty.clone(), function.name.clone());
        self.value_for(value, &wanted, keyword.span(), || format!("the result of {}", quote(&name)))
    }

    fn read(&mut self, keyword: Node, name: Node) -> Expr {
        let variable = self.checker.variable(name);
        if variable.ty.is_list() {
            let error = Diagnostic::error(
                keyword.span(),
                format!("cannot read into the list {}", quote(name.text())),
            );
            let hint =
                format!("read a number, then add it: `read(x); {0} = x : {0};`", name.text());
            return self.checker.reject(error.hint(hint), [variable]);
        }
        Expr::read_into(variable, Reader::Prefix, keyword.span())
    }

    fn written(&mut self, keyword: Node, node: Node) -> Expr {
        if node.rule() == Rule::string {
            return Expr::leaf(ExprKind::Text(string_bytes(node.text())), Type::Text, node.span());
        }
        let value = self.expression(node);
        if matches!(value.kind, ExprKind::Nil) {
            return Expr::leaf(ExprKind::Text(b"NIL".to_vec()), Type::Text, node.span());
        }
        if value.ty.is_list() {
            let error = Diagnostic::error(keyword.span(), "cannot write a whole list")
                .related(node.span(), self.checker.name_of(&value.ty))
                .hint("write its elements in a loop: `for (rest = l; rest != NIL; rest = !rest) write(?rest);`");
            return self.checker.reject(error, [value]);
        }
        value
    }

    /// An expression whose value is not used. Warns of those that only look as if they act.
    fn dropped(&mut self, node: Node) -> Expr {
        let value = self.expression(node);
        let message = "this builds a new list and drops it";
        match value.kind {
            ExprKind::Cons => self.checker.report(
                Diagnostic::warning(value.span, message)
                    .hint("`:` changes no list; assign the result: `l = x : l;`"),
            ),
            ExprKind::Tail => self.checker.report(
                Diagnostic::warning(value.span, message)
                    .hint("assign the result, `l = !l;`, or change the list with `%l;`"),
            ),
            _ => {}
        }
        let (outer, inner) = (node.child(0), node.child(0).child(0));
        if [outer, inner]
            .iter()
            .all(|sign| sign.rule() == Rule::unary && sign.text() == outer.text())
            && let (sign @ ("+" | "-"), Rule::name) = (outer.text(), inner.child(0).rule())
        {
            let name = inner.child(0).text();
            let warning = Diagnostic::warning(
                outer.span(),
                format!("`{sign}{sign}{name}` is two signs, and changes nothing"),
            );
            self.checker.report(warning.hint(format!("write `{name} = {name} {sign} 1`")));
        }
        value
    }
}

fn misplaced_keyword(keyword: Node) -> Diagnostic {
    match keyword.text() {
        "else" => Diagnostic::error(keyword.span(), "this `else` has no `if`").hint(
            "an `if` takes one statement; check for missing braces or a `;` after its condition",
        ),
        "do" => Diagnostic::error(keyword.span(), "C-IPL has no `do` loop")
            .hint("write `for (again = 1; again; again = condition) { … }`"),
        word => Diagnostic::error(keyword.span(), format!("C-IPL has no `{word}` loop"))
            .hint("write `for (; condition; ) { … }`"),
    }
}

/// The text of a string literal, which ends at its first zero byte.
fn string_bytes(text: &str) -> Vec<u8> {
    let bytes = literal::unescape(text, |escape| match *escape {
        [b'0'..=b'7', ..] => {
            Some(literal::digits(escape, 8, 3)).map(|(value, length)| (value as u8, length))
        }
        [b'x', digit, ..] if digit.is_ascii_hexdigit() => {
            Some(literal::digits(&escape[1..], 16, 2))
                .map(|(value, length)| (value as u8, length + 1))
        }
        _ => escape.first().map(|&letter| (literal::c_escape(letter), 1)),
    });
    literal::before_zero(bytes)
}
