//! The binary list operators: `:`, `>>` and `<<`.

use super::expressions::without_brackets;
use super::{Cipl, Node, Rule};
use crate::diagnostic::{Diagnostic, counted, quote};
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
                let operands = [element, list];
                let error = self.checker.bad_operands(operator, &operands);
                self.checker.reject(
                    error.hint("`:` puts a number in front of a list, as in `1 : 2 : NIL`"),
                    operands,
                )
            };
        }
        list
    }

    /// `f >> l` or `f << l`.
    pub(super) fn walk(&mut self, node: Node) -> Expr {
        let function = self.element_function(node);
        let list = self.expression(node.child(1));
        if !list.ty.is_list() && list.ty != Type::Error {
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
            None => error.hint("`f >> l` maps and `f << l` filters; C-IPL has no bit shifts"),
        });
        None
    }
}
