//! The binary list operators: `:`, `>>` and `<<`.

use super::expressions::{is_binary, without_brackets};
use super::{Cipl, Node, Rule};
use crate::text::diagnostic::{Diagnostic, counted, quote};
use crate::tree::{Expr, ExprKind, SymbolId, Type};

/// One `element :` of a chain.
struct Link<'t> {
    operator: Node<'t>,
    element: Expr,
}

impl Cipl<'_> {
    /// `a : b : … : rest`, or `NIL` alone. If it ends in `NIL`, it takes the list type that is
    /// wanted, or else that of its elements.
    pub(super) fn chain(&mut self, mut node: Node, wanted: Option<&Type>) -> Expr {
        let mut links = Vec::new();
        while is_binary(node, ":") {
            let element = self.expression(node.left());
            links.push(Link { operator: node, element });
            node = without_brackets(node.right());
        }
        let mut list = if node.rule() == Rule::nil {
            Expr::leaf(ExprKind::Nil, type_of_nil(&links, wanted), node.span())
        } else {
            self.expression(node)
        };
        // `:` groups to the right, so the list is built from its end.
        for Link { operator, element } in links.into_iter().rev() {
            list = self.cons(operator, element, list).covering(operator.extent());
        }
        list
    }

    /// `element ":" list`
    fn cons(&mut self, operator: Node, element: Expr, list: Expr) -> Expr {
        if element.ty == Type::Error || list.ty == Type::Error {
            return Expr::error(operator.anchor(), [element, list]);
        }
        if element.ty.is_number() && list.ty.is_list() {
            let ty = list.ty.clone();
            let element = element.converted(ty.element());
            return Expr::new(ExprKind::Cons, ty, operator.anchor(), [element, list]);
        }
        let hint = cons_hint(operator, &element.ty, &list.ty);
        let operands = [element, list];
        let error = self.checker.bad_operands(operator, &operands);
        self.checker.reject(error.hint(hint), operands)
    }

    /// `name ">>" list` maps, and `name "<<" list` filters.
    pub(super) fn map_or_filter(&mut self, node: Node) -> Expr {
        if let Some(error) = self.misplaced_function(node) {
            return self.checker.reject(error, []);
        }
        let list = self.expression(node.right());
        let is_shift = list.ty.is_number() && self.is_number(node.left());
        if is_shift {
            let error = Diagnostic::error(node.anchor(), "C-IPL has no bit shifts")
                .hint("multiply or divide by a power of 2; `f >> l` maps and `f << l` filters");
            return self.checker.reject(error, [list]);
        }
        let Some(function) = self.element_function(node) else {
            return Expr::error(node.anchor(), [list]);
        };
        if list.ty == Type::Error {
            return Expr::error(node.anchor(), [list]);
        }
        if !list.ty.is_list() {
            let error = not_a_list(node, &self.checker.name_of(&list.ty));
            return self.checker.reject(error, [list]);
        }
        if node.text() == ">>" {
            let ty = Type::list_of(self.checker.symbol(function).ty.clone());
            Expr::new(ExprKind::Map(function), ty, node.anchor(), [list])
        } else {
            Expr::new(ExprKind::Filter(function), list.ty.clone(), node.anchor(), [list])
        }
    }

    /// The error for `l >> f`, or for `l >> f << g`, which have a function in the list's place.
    fn misplaced_function(&mut self, node: Node) -> Option<Diagnostic> {
        let list = node.left();
        // A correct chain is looked at once a link, so it must not be followed to its end.
        if self.names_function(list) {
            if self.names_function(node.right()) {
                return Some(not_a_list(node, "a function"));
            }
            return None;
        }

        // The hint writes the same steps in the right order.
        let mut steps = Vec::new();
        let mut operator = node;
        loop {
            let right = operator.right();
            let goes_on = is_binary(right, ">>") || is_binary(right, "<<");
            let function = if goes_on { right.left() } else { right };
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
        node.rule() == Rule::name && self.function_named(node.text()).is_some()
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
        let name = operator.left();
        if name.rule() != Rule::name {
            self.checker.report(not_a_function_name(operator));
            return None;
        }
        let id = self.checker.function(name)?;
        let function = self.checker.symbol(id);
        if function.has_unknown_parameters {
            return None;
        }
        let problem = if function.parameters.len() != 1 {
            format!("has {}", counted(function.parameters.len(), "parameter"))
        } else if self.checker.parameter_type(id, 0).is_list() {
            "takes a list".to_owned()
        } else if function.ty.is_list() {
            "returns a list".to_owned()
        } else {
            return Some(id);
        };
        let error = unfit_function(operator, &format!("{} {problem}", quote(name.text())));
        self.checker.report(self.checker.with_declaration(error, id));
        None
    }
}

/// The type of the `NIL` that ends a chain.
fn type_of_nil(links: &[Link], wanted: Option<&Type>) -> Type {
    if let Some(wanted) = wanted {
        return wanted.clone();
    }
    let mut widest = Type::Int;
    for link in links {
        widest = widest.wider(&link.element.ty);
    }
    Type::list_of(widest)
}

fn not_a_list(operator: Node, found: &str) -> Diagnostic {
    let message =
        format!("the right side of `{}` must be a list, but this is {found}", operator.text());
    Diagnostic::error(operator.anchor(), message)
}

fn not_a_function_name(operator: Node) -> Diagnostic {
    let error = unfit_function(operator, "its left side is not a function's name");
    let left = operator.left();
    if left.rule() == Rule::call {
        let name = left.get(Rule::name).excerpt();
        return error
            .hint(format!("name the function without calling it: `{name} {} …`", operator.text()));
    }
    error.hint("`f >> l` maps and `f << l` filters; C-IPL has no bit shifts")
}

fn unfit_function(operator: Node, problem: &str) -> Diagnostic {
    let symbol = operator.text();
    let message = format!("`{symbol}` needs a function from one number to a number, but {problem}");
    Diagnostic::error(operator.anchor(), message)
}

/// The hint for a `:` whose operands have these types, and are not a number and a list.
fn cons_hint(operator: Node, left: &Type, right: &Type) -> String {
    let first = operator.left().excerpt();
    let second = operator.right().excerpt();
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
