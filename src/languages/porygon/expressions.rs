//! Expressions.

use tacvm_vm::Span;

use super::{Node, Porygon, Rule, operators};
use crate::syntax::literal;
use crate::text::diagnostic::{Diagnostic, nearest, quote};
use crate::tree::{Expr, ExprKind, Type};

impl Porygon<'_> {
    pub(super) fn expression(&mut self, node: Node) -> Expr {
        let (first, second, span) = (node.child(0), node.child(1), node.span());
        let value = crate::stack::deep(|| match node.rule() {
            _ if node.is_broken() => Expr::error(span, []),
            Rule::expression | Rule::operation | Rule::group => self.expression(first),
            Rule::int => self.checker.int_constant(node, false),
            Rule::signed if second.rule() == Rule::int => self.checker.int_constant(second, true),
            Rule::signed => Expr::float(-second.text().parse::<f32>().unwrap_or_default(), span),
            Rule::float => Expr::float(node.text().parse().unwrap_or_default(), span),
            Rule::boolean => {
                Expr::leaf(ExprKind::Int((node.text() == "true").into()), Type::Bool, span)
            }
            Rule::character => {
                Expr::leaf(ExprKind::Int(literal::simple(node.text())[0].into()), Type::Char, span)
            }
            Rule::string => {
                Expr::leaf(ExprKind::Text(literal::simple(node.text())), Type::Text, span)
            }
            Rule::place => self.place(node),
            Rule::call => self.call(first, second),
            Rule::equals => self.assignment(node),
            Rule::unary if node.text() == "-" && first.rule() == Rule::int => {
                self.checker.int_constant(first, true)
            }
            Rule::unary => {
                let operand = self.expression(first);
                self.checker.strict_unary(node, operators::unary(node.text()), operand)
            }
            _ => {
                let operands = [self.expression(first), self.expression(second)];
                self.checker.strict_binary(node, operators::binary(node.text()), operands)
            }
        });
        if matches!(node.rule(), Rule::expression | Rule::operation | Rule::group) {
            return value;
        }
        value.covering(node.extent())
    }

    /// An expression or a list that is stored as a `wanted`. `place` says where.
    pub(super) fn stored(&mut self, node: Node, wanted: &Type, is_kept: bool, place: &str) -> Expr {
        if node.rule() != Rule::list {
            let value = self.expression(node);
            return self.fitted(value, wanted, is_kept, node.span(), place);
        }
        if wanted.is_scalar() {
            let message =
                format!("{place} must be {}, but this is a list", self.checker.name_of(wanted));
            return self.checker.reject(
                Diagnostic::error(node.span(), message)
                    .hint("an array is declared with `[]` after its name"),
                [],
            );
        }
        self.constants(node, wanted)
    }

    /// A list or a column, as an array of this type.
    pub(super) fn constants(&mut self, list: Node, ty: &Type) -> Expr {
        let elements: Vec<Expr> = list
            .children()
            .map(|constant| self.stored(constant, ty.element(), false, "an element"))
            .collect();
        Expr::new(ExprKind::Elements, ty.clone(), list.span(), elements)
    }

    /// Converts a value from int to float if that makes it fit. Arrays are values, so one that is
    /// kept must be a new one.
    pub(super) fn fitted(
        &mut self,
        value: Expr,
        wanted: &Type,
        is_kept: bool,
        span: Span,
        place: &str,
    ) -> Expr {
        let widens = |from: &Type, to: &Type| *from == Type::Int && *to == Type::Float;
        if widens(&value.ty, wanted)
            || (value.ty.is_array()
                && wanted.is_array()
                && widens(value.ty.element(), wanted.element()))
        {
            return value.converted(wanted);
        }
        if widens(wanted, &value.ty) {
            let error = self.checker.mismatch(span, place, wanted, &value.ty);
            return self.checker.reject(
                error.hint("an int converts to a float, but a float never converts to an int"),
                [value],
            );
        }
        let value = self.checker.exactly(value, wanted, span, place);
        let is_shared = is_kept && value.ty.is_array() && !matches!(value.kind, ExprKind::Slice);
        if is_shared {
            Expr::new(ExprKind::Copy, value.ty.clone(), value.span, [value])
        } else {
            value
        }
    }

    fn call(&mut self, name: Node, arguments: Node) -> Expr {
        // An unknown function may be a misspelt `read`, which would have given its argument a value.
        if self.checker.scopes.lookup(name.text()).is_none() {
            for argument in arguments.children() {
                if let Some(variable) = self.checker.scopes.lookup(argument.text()) {
                    self.unset.remove(&variable);
                }
            }
        }
        let values: Vec<Expr> =
            arguments.children().map(|argument| self.expression(argument)).collect();
        let Some(function) = self.checker.callee(name, values.len()) else {
            return Expr::error(name.span(), values);
        };
        let fit = |(position, (value, argument)): (usize, (Expr, Node))| {
            let (wanted, place) = self.checker.parameter(function, position);
            self.fitted(value, &wanted, false, argument.span(), &place)
        };
        let values: Vec<Expr> =
            values.into_iter().zip(arguments.children()).enumerate().map(fit).collect();
        self.checker.call(function, name.span(), values)
    }

    fn assignment(&mut self, node: Node) -> Expr {
        let (place, name) = (node.child(0), node.child(0).child(0));
        let is_whole = !place.child(1).exists();
        let mut target = if is_whole { self.checker.variable(name) } else { self.place(place) };
        let bases = std::iter::successors(target.operands.first(), |base| base.operands.first());
        let problem = match target.ty {
            Type::Table(..) => {
                Some(("a whole table cannot be assigned", "assign its columns: `t[\"name\"] = …`"))
            }
            Type::Error => None,
            _ if bases.into_iter().any(|base| matches!(base.kind, ExprKind::Slice)) => Some((
                "cannot assign through a slice",
                "a slice is a copy; subscript the array itself",
            )),
            _ => None,
        };
        if let Some((message, hint)) = problem {
            target =
                self.checker.reject(Diagnostic::error(node.anchor(), message).hint(hint), [target]);
        }
        let value = self.stored(
            node.child(1),
            &target.ty.clone(),
            is_whole,
            &format!("the value for {}", quote(place.text())),
        );
        if let ExprKind::Variable(id) = target.kind {
            self.unset.remove(&id);
        }
        let ty = match &target.ty {
            _ if value.ty == Type::Error => Type::Error,
            Type::Array(..) => Type::Void,
            scalar => scalar.clone(),
        };
        Expr::new(ExprKind::Assign, ty, node.anchor(), [target, value])
    }

    fn place(&mut self, node: Node) -> Expr {
        let name = node.child(0);
        let variable = self.checker.variable(name);
        if matches!(variable.kind, ExprKind::Variable(id) if self.unset.remove(&id)) {
            let error = Diagnostic::error(
                name.span(),
                format!("{} is used before it is given a value", quote(name.text())),
            );
            self.checker.report(error.hint("initialise it, assign it or read it first"));
        }
        node.children().skip(1).fold(variable, |base, subscript| self.subscript(base, subscript))
    }

    fn subscript(&mut self, base: Expr, subscript: Node) -> Expr {
        let (span, is_slice) = (subscript.span(), subscript.child(1).exists());
        let (kind, ty, wanted, what) = match &base.ty {
            Type::Array(..) if is_slice => {
                (ExprKind::Slice, base.ty.clone(), Type::Int, "a bound of a slice")
            }
            Type::Array(element, _) => {
                (ExprKind::Index, Type::clone(element), Type::Int, "an index")
            }
            Type::Table(element, names) if !is_slice => {
                self.check_column_name(subscript.child(0).child(0), names);
                (
                    ExprKind::Column,
                    Type::array_of(Type::clone(element), None),
                    Type::Text,
                    "a column's name",
                )
            }
            Type::Error => (ExprKind::Error, Type::Error, Type::Error, ""),
            other => {
                let message = format!(
                    "{} cannot be {}",
                    self.checker.name_of(other),
                    if is_slice { "sliced" } else { "subscripted" }
                );
                self.checker.report(Diagnostic::error(span, message));
                (ExprKind::Error, Type::Error, Type::Error, "")
            }
        };
        let mut operands = vec![base];
        for part in subscript.children() {
            let value = self.expression(part);
            operands.push(self.checker.exactly(value, &wanted, part.span(), what));
        }
        let is_wrong = operands.iter().any(|operand| operand.ty == Type::Error);
        if is_wrong { Expr::error(span, operands) } else { Expr::new(kind, ty, span, operands) }
    }

    fn check_column_name(&mut self, index: Node, names: &[Vec<u8>]) {
        let name = literal::simple(index.text());
        if index.rule() == Rule::string && !names.contains(&name) {
            let near = nearest(
                &String::from_utf8_lossy(&name),
                names.iter().filter_map(|name| std::str::from_utf8(name).ok()),
            );
            let error = Diagnostic::error(
                index.span(),
                format!("the table has no column {}", quote(index.text())),
            );
            self.checker
                .report(error.maybe_hint(near.map(|near| format!("did you mean {near:?}?"))));
        }
    }
}
