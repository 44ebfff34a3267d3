//! The binary list operators: `:`, `>>` and `<<`.

use super::expressions::without_brackets;
use super::{Cipl, Node, Rule};
use crate::text::diagnostic::{Diagnostic, counted, quote};
use crate::tree::{Expr, ExprKind, SymbolId, Type};

impl Cipl<'_> {
    /// `a : b : … : rest`, or `NIL` alone. If it ends in `NIL`, it takes the list type that is
    /// wanted, or else that of its elements.
    pub(super) fn chain(&mut self, mut node: Node, wanted: Option<&Type>) -> Expr {
        let mut links = Vec::new();
        while (node.rule(), node.text()) == (Rule::binary, ":") {
            links.push((node, self.expression(node.child(0))));
            node = without_brackets(node.child(1));
        }
        let mut list = if node.rule() == Rule::nil {
            let widest =
                links.iter().fold(Type::Int, |widest, (_, element)| widest.wider(&element.ty));
            Expr::leaf(
                ExprKind::Nil,
                wanted.cloned().unwrap_or_else(|| Type::list_of(widest)),
                node.span(),
            )
        } else {
            self.expression(node)
        };
        for (operator, element) in links.into_iter().rev() {
            let ty = list.ty.clone();
            list = if ty == Type::Error || element.ty == Type::Error {
                Expr::error(operator.anchor(), [element, list])
            } else if element.ty.is_number() && ty.is_list() {
                Expr::new(
                    ExprKind::Cons,
                    ty.clone(),
                    operator.anchor(),
                    [element.converted(ty.element()), list],
                )
            } else {
                let hint = cons_hint(operator, &element.ty, &ty);
                let operands = [element, list];
                let error = self.checker.bad_operands(operator, &operands);
                self.checker.reject(error.hint(hint), operands)
            };
            list = list.covering(operator.extent());
        }
        list
    }

    /// `f >> l` or `f << l`.
    pub(super) fn walk(&mut self, node: Node) -> Expr {
        if let Some(error) = self.misplaced_function(node) {
            return self.checker.reject(error, []);
        }
        let list = self.expression(node.child(1));
        let is_shift = list.ty.is_number() && self.is_number(node.child(0));
        if is_shift {
            let error = Diagnostic::error(node.anchor(), "C-IPL has no bit shifts")
                .hint("multiply or divide by a power of 2; `f >> l` maps and `f << l` filters");
            return self.checker.reject(error, [list]);
        }
        let function = self.element_function(node);
        if function.is_some() && !list.ty.is_list() && list.ty != Type::Error {
            let message = format!(
                "the right side of `{}` must be a list, but this is {}",
                node.text(),
                self.checker.name_of(&list.ty)
            );
            return self.checker.reject(Diagnostic::error(node.anchor(), message), [list]);
        }
        let (kind, ty) = match function.filter(|_| list.ty.is_list()) {
            Some(id) if node.text() == ">>" => {
                (ExprKind::Map(id), Type::list_of(self.checker.symbol(id).ty.clone()))
            }
            Some(id) => (ExprKind::Filter(id), list.ty.clone()),
            None => (ExprKind::Error, Type::Error),
        };
        Expr::new(kind, ty, node.anchor(), [list])
    }

    /// The error for `l >> f`, or for `l >> f << g`, which have a function in the list's place.
    fn misplaced_function(&mut self, node: Node) -> Option<Diagnostic> {
        let list = node.child(0);
        let starts_with_function = self.names_function(list);
        // A correct chain is looked at once a link, so it must not be followed to its end.
        if starts_with_function && !self.names_function(node.child(1)) {
            return None;
        }
        if starts_with_function {
            let message = format!(
                "the right side of `{}` must be a list, but this is a function",
                node.text()
            );
            return Some(Diagnostic::error(node.anchor(), message));
        }

        let mut steps = Vec::new();
        let mut operator = node;
        loop {
            let right = operator.child(1);
            let goes_on = right.rule() == Rule::binary && matches!(right.text(), ">>" | "<<");
            let function = if goes_on { right.child(0) } else { right };
            if !self.names_function(function) {
                return None;
            }
            steps.push(format!("{} {} ", without_brackets(function).excerpt(), operator.text()));
            if !goes_on {
                break;
            }
            operator = right;
        }
        steps.reverse();
        // `NIL` is only the last link of the list that was meant.
        let is_whole_list = list.rule() != Rule::nil && !self.is_number(list);
        let list = if is_whole_list { list.excerpt() } else { "LIST" };
        let message = format!("`{}` takes the function first, then the list", node.text());
        let advice = quote(&format!("{}{list}", steps.concat()));
        Some(Diagnostic::error(node.anchor(), message).hint(format!("write {advice}")))
    }

    fn names_function(&self, node: Node) -> bool {
        let node = without_brackets(node);
        let symbol = self.checker.scopes.lookup(node.text());
        node.rule() == Rule::name && symbol.is_some_and(|id| !self.checker.symbol(id).is_variable())
    }

    /// Whether an operand is plainly a number: a constant, or a variable that holds one.
    fn is_number(&self, node: Node) -> bool {
        let node = without_brackets(node);
        match self.checker.scopes.lookup(node.text()) {
            Some(id) => {
                self.checker.symbol(id).is_variable() && self.checker.symbol(id).ty.is_number()
            }
            None => matches!(node.rule(), Rule::int | Rule::float),
        }
    }

    /// The left side of `>>` or `<<`, which must name a function from a number to a number.
    fn element_function(&mut self, operator: Node) -> Option<SymbolId> {
        let name = operator.child(0);
        let (problem, function) = if name.rule() == Rule::name {
            let id = self.checker.function(name)?;
            let function = self.checker.symbol(id);
            let problem = match function.parameters[..] {
                _ if function.has_unknown_parameters => return None,
                [only] if self.checker.symbol(only).ty.is_list() => "takes a list".to_owned(),
                [_] if function.ty.is_list() => "returns a list".to_owned(),
                [_] => return Some(id),
                _ => format!("has {}", counted(function.parameters.len(), "parameter")),
            };
            (format!("{} {problem}", quote(name.text())), Some(id))
        } else {
            ("its left side is not a function's name".to_owned(), None)
        };
        let message = format!(
            "`{}` needs a function from one number to a number, but {problem}",
            operator.text()
        );
        let error = Diagnostic::error(operator.anchor(), message);
        self.checker.report(match function {
            Some(id) => self.checker.with_declaration(error, id),
            None if name.rule() == Rule::call => error.hint(format!(
                "name the function without calling it: `{} {} …`",
                name.child(0).excerpt(),
                operator.text()
            )),
            None => error.hint("`f >> l` maps and `f << l` filters; C-IPL has no bit shifts"),
        });
        None
    }
}

/// The hint for a `:` whose operands have these types, and are not a number and a list.
fn cons_hint(operator: Node, left: &Type, right: &Type) -> String {
    let first = operator.child(0).excerpt();
    let second = operator.child(1).excerpt();
    if left.is_list() && right.is_list() {
        "`:` puts one number in front of a list; it cannot join two lists".to_owned()
    } else if left.is_list() {
        format!(
            "`:` puts a number in front of a list, never at its end: write `{second} : {first}`"
        )
    } else {
        format!(
            "`:` puts a number in front of a list; end the chain with one: `{first} : {second} : NIL`"
        )
    }
}
