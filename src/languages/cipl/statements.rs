//! Statements. Each is checked in the scope that is open, and becomes a [`Stmt`].

use super::{Cipl, Node, Rule};
use crate::syntax::literal;
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Arm, Expr, ExprKind, Reader, Stmt, StmtKind, Type};

impl Cipl<'_> {
    /// The statements of a block, in the current scope.
    pub(super) fn statements(&mut self, block: Node) -> Vec<Stmt> {
        // Most bodies hold one statement, and a vector that grows would make room for four.
        let mut statements = Vec::with_capacity(block.children().count());
        crate::stack::deep(|| {
            for node in block.children() {
                self.statement(node, &mut statements);
            }
        });
        statements
    }

    /// `block = "{" statement* "}"`, or the body of an `if` or a `for`, in a scope of its own.
    fn scoped(&mut self, block: Node) -> Vec<Stmt> {
        self.checker.scopes.enter();
        let statements = self.statements(block);
        self.checker.scopes.leave(block.span());
        statements
    }

    /// `statement = declaration | block | if_statement | for_statement | simple statement`
    ///
    /// It adds to `out`, because a wrong statement may give no [`Stmt`], or several.
    pub(super) fn statement(&mut self, node: Node, out: &mut Vec<Stmt>) {
        let kind = match node.rule() {
            Rule::declaration => return self.declaration(node, out),
            Rule::block => StmtKind::Block(self.scoped(node)),
            Rule::if_statement => self.if_statement(node),
            Rule::for_statement => self.for_statement(node),

            // These are mistakes, but the statements inside them are still checked.
            Rule::stray_else | Rule::while_habit | Rule::do_habit => {
                self.checker.report(misplaced_keyword(node.first()));
                StmtKind::Block(self.scoped(node.get(Rule::body)))
            }
            Rule::switch_habit => self.switch_habit(node),
            Rule::nested_function => return self.nested_function(node.inner()),
            // `report_habits` has reported these.
            Rule::directive | Rule::type_definition => return,

            _ => match self.simple_statement(node) {
                Some(kind) => kind,
                None => return,
            },
        };
        out.push(Stmt::written(kind, node.span(), node.extent()));
    }

    /// A statement that holds no other. It gives `None` for C that only looks like one.
    fn simple_statement(&mut self, node: Node) -> Option<StmtKind> {
        if node.is_broken() {
            return Some(StmtKind::Evaluate(Expr::error(node.span(), [])));
        }
        match node.rule() {
            Rule::return_statement => Some(StmtKind::Return(Some(self.return_statement(node)))),
            Rule::read_statement => {
                let read = self.read_statement(node);
                Some(StmtKind::Evaluate(read.covering(node.extent())))
            }
            Rule::write_statement => Some(self.write_statement(node)),
            _ => self.expression_statement(node),
        }
    }

    /// `expression_statement = expression ";"`
    fn expression_statement(&mut self, node: Node) -> Option<StmtKind> {
        let expression = node.inner();
        if self.open_switches > 0 && expression.text() == "break" {
            return None;
        }
        if self.is_pointer_declaration(expression.inner()) {
            self.pointer_declaration(expression.inner());
            return None;
        }
        Some(StmtKind::Evaluate(self.dropped(expression)))
    }

    /// `if_statement = arm ("else" arm)* ("else" body)?`, where `arm = "if" condition body`
    fn if_statement(&mut self, node: Node) -> StmtKind {
        let mut arms = Vec::with_capacity(node.all(Rule::arm).count());
        for arm in node.all(Rule::arm) {
            let condition = self.condition(arm.get(Rule::condition));
            let body = self.scoped(arm.get(Rule::body));
            arms.push(Arm { condition, body });
        }
        let otherwise = self.scoped(node.get(Rule::body));
        StmtKind::If { arms, otherwise }
    }

    /// `condition = "(" expression ")"`
    fn condition(&mut self, condition: Node) -> Expr {
        if condition.is_broken() {
            Expr::error(condition.span(), [])
        } else {
            self.expression(condition.inner())
        }
    }

    /// `for_statement = "for" "(" clause ";" clause ";" clause ")" body`
    fn for_statement(&mut self, node: Node) -> StmtKind {
        let header = node.get(Rule::for_header);
        // C's `for (int i = 0; …)` is refused, but `i` is declared so that its uses are no errors.
        let declaration = header.find(Rule::loop_declaration);
        if let Some(declaration) = declaration {
            self.checker.scopes.enter();
            self.declaration(declaration, &mut Vec::new());
        }

        let mut start = None;
        let mut condition = None;
        let mut step = None;
        if !header.is_broken() {
            let mut clauses = header.children();
            if let Some(expression) = next_clause(&mut clauses) {
                start = Some(Box::new(self.dropped(expression)));
            }
            if let Some(expression) = next_clause(&mut clauses) {
                condition = Some(Box::new(self.expression(expression)));
            }
            if let Some(expression) = next_clause(&mut clauses) {
                step = Some(Box::new(self.dropped(expression)));
            }
        }
        let body = self.scoped(node.get(Rule::body));

        if declaration.is_some() {
            self.checker.scopes.leave(node.span());
        }
        StmtKind::Loop { start, condition, step, body }
    }

    /// C's `switch`, which `report_habits` has reported.
    fn switch_habit(&mut self, node: Node) -> StmtKind {
        self.open_switches += 1;
        let body = self.scoped(node.get(Rule::switch_body));
        self.open_switches -= 1;
        StmtKind::Block(body)
    }

    fn nested_function(&mut self, function: Node) {
        if !self.has_nested_function {
            self.has_nested_function = true;
            let name = function.get(Rule::name);
            let message =
                format!("the function {} is defined inside another function", quote(name.text()));
            self.checker
                .report(Diagnostic::error(name.span(), message).hint("is a `}` missing above?"));
        }
        self.function(function);
    }

    /// `return_statement = "return" expression ";"`. It gives the value that is returned.
    fn return_statement(&mut self, node: Node) -> Expr {
        let keyword = node.get(Rule::return_word);
        let Some(function) = self.checker.scopes.function else {
            let error = Diagnostic::error(keyword.span(), "`return` must be inside a function");
            return self.checker.reject(error, []);
        };
        let function = self.checker.symbol(function);
        let wanted = function.ty.clone();
        let name = function.name.clone();
        let place = || format!("the result of {}", quote(&name));
        self.value_for(node.after(Rule::return_word), &wanted, keyword.span(), place)
    }

    /// `read_statement = "read" "(" name ")" ";"`
    fn read_statement(&mut self, node: Node) -> Expr {
        let keyword = node.get(Rule::read_word);
        let name = node.get(Rule::name);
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

    /// `write_statement = ("write" | "writeln") "(" (string | expression) ")" ";"`
    fn write_statement(&mut self, node: Node) -> StmtKind {
        let keyword = node.get(Rule::write_word);
        let value = self.written_value(keyword, node.after(Rule::write_word));
        StmtKind::Write { value, ends_line: keyword.text() == "writeln" }
    }

    fn written_value(&mut self, keyword: Node, node: Node) -> Expr {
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
        if let Some(warning) = dropped_list(&value) {
            self.checker.report(warning);
        }
        if let Some(warning) = doubled_sign(node.inner()) {
            self.checker.report(warning);
        }
        value
    }
}

/// `clause = expression?`
fn next_clause<'t>(clauses: &mut impl Iterator<Item = Node<'t>>) -> Option<Node<'t>> {
    clauses.next()?.find(Rule::expression)
}

/// The warning for `x : l;` or `!l;`, which leave `l` as it was.
fn dropped_list(value: &Expr) -> Option<Diagnostic> {
    let hint = match value.kind {
        ExprKind::Cons => "`:` changes no list; assign the result: `l = x : l;`",
        ExprKind::Tail => "assign the result, `l = !l;`, or change the list with `%l;`",
        _ => return None,
    };
    Some(Diagnostic::warning(value.span, "this builds a new list and drops it").hint(hint))
}

/// The warning for C's `++x;` or `--x;`.
fn doubled_sign(outer: Node) -> Option<Diagnostic> {
    let inner = outer.operand();
    if outer.rule() != Rule::unary || inner.rule() != Rule::unary {
        return None;
    }
    let sign = outer.text();
    if !matches!(sign, "+" | "-") || inner.text() != sign || inner.operand().rule() != Rule::name {
        return None;
    }
    let name = inner.operand().text();
    let message = format!("`{sign}{sign}{name}` is two signs, and changes nothing");
    let hint = format!("write `{name} = {name} {sign} 1`");
    Some(Diagnostic::warning(outer.span(), message).hint(hint))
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
    literal::before_zero(literal::unescape(text, escaped_byte))
}

/// The byte that the text after a backslash stands for, and how much of the text that takes.
fn escaped_byte(escape: &[u8]) -> Option<(u8, usize)> {
    const MOST_OCTAL_DIGITS: usize = 3;
    const MOST_HEX_DIGITS: usize = 2;
    match *escape {
        [] => None,
        [b'0'..=b'7', ..] => {
            let digits = literal::digits(escape, 8, MOST_OCTAL_DIGITS);
            Some((digits.value as u8, digits.count))
        }
        [b'x', digit, ..] if digit.is_ascii_hexdigit() => {
            let digits = literal::digits(&escape[1..], 16, MOST_HEX_DIGITS);
            Some((digits.value as u8, "x".len() + digits.count))
        }
        [letter, ..] => Some((literal::c_escape(letter), 1)),
    }
}
