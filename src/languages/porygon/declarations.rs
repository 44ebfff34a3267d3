//! Functions, variables and tables.

use rustc_hash::FxHashSet;

use super::{Node, Porygon, Rule};
use crate::languages::c_types::c_name;
use crate::syntax::literal;
use crate::text::diagnostic::{Diagnostic, counted, quote};
use crate::tree::{Expr, ExprKind, Function, StmtKind, SymbolId, SymbolKind, Type};

impl Porygon<'_> {
    pub(super) fn function(&mut self, node: Node) -> Function {
        let (name, parameters, block) =
            (node.get(Rule::name), node.get(Rule::parameters), node.get(Rule::block));
        let result = written_type(node);
        let symbol = self.checker.declare(name, SymbolKind::Function, result.clone());
        self.has_return = false;
        self.checker.enter_function(symbol);
        parameters
            .children()
            .for_each(|parameter| _ = self.scalar(parameter, SymbolKind::Parameter));
        let body = self.statements(block);
        self.checker.leave_function(node.span());

        let is_main = name.text() == "main";
        if is_main && parameters.child(0).exists() {
            self.checker.report(Diagnostic::error(name.span(), "`main` cannot have parameters"));
        }
        if result != Type::Void && !self.has_return {
            let message = format!(
                "{} must return {}, but has no `return`",
                quote(name.text()),
                self.checker.name_of(&result)
            );
            self.checker.report(
                Diagnostic::error(block.end(), message)
                    .hint("add one, or declare the function `void`"),
            );
        }
        Function {
            symbol,
            body,
            extent: node.extent(),
            end: Some(block.end()),
            must_return: result != Type::Void && !is_main,
        }
    }

    /// Declares a parameter, or the variable of a `for`.
    pub(super) fn scalar(&mut self, node: Node, kind: SymbolKind) -> SymbolId {
        let ty = self.value_type(node);
        self.checker.declare(node.get(Rule::name), kind, ty)
    }

    pub(super) fn variable(&mut self, node: Node) -> StmtKind {
        let (name, scalar) = (node.get(Rule::name), self.value_type(node));
        let ty =
            if node.find(Rule::brackets).is_some() { Type::array_of(scalar, None) } else { scalar };
        let variable = self.checker.declare(name, SymbolKind::Variable, ty.clone());
        if self.checker.symbol(variable).depth > 0 {
            self.unset.insert(variable);
        }
        let initialiser = node.find(Rule::list).or(node.find(Rule::operation));
        let value = initialiser.map(|value| {
            self.stored(value, &ty, true, &format!("the value for {}", quote(name.text())))
        });
        if value.is_some() {
            self.unset.remove(&variable);
            self.checker.scopes.symbols[variable].visible_from = node.span().end;
        }
        StmtKind::Declare { variable, value }
    }

    pub(super) fn table(&mut self, node: Node) -> StmtKind {
        let (name, element) = (node.get(Rule::name), self.value_type(node));
        let headings: Vec<Vec<u8>> = node
            .get(Rule::headings)
            .children()
            .map(|heading| literal::simple(heading.text()))
            .collect();
        let column_type = Type::array_of(element.clone(), None);
        let columns: Vec<Expr> =
            node.all(Rule::column).map(|column| self.constants(column, &column_type)).collect();

        let mut seen = FxHashSet::default();
        let problem = if let Some(repeated) = headings.iter().find(|heading| !seen.insert(*heading))
        {
            Some(format!("two columns named {}", quote(&String::from_utf8_lossy(repeated))))
        } else if headings.len() != columns.len() {
            Some(format!(
                "{} and {}",
                counted(headings.len(), "name"),
                counted(columns.len(), "column")
            ))
        } else {
            let lengths =
                columns.windows(2).map(|pair| [0, 1].map(|side| pair[side].operands.len()));
            lengths
                .into_iter()
                .find(|[one, other]| one != other)
                .map(|[one, other]| format!("columns of lengths {one} and {other}"))
        };
        let ty = if problem.is_some() || element == Type::Error {
            Type::Error
        } else {
            Type::Table(element.into(), headings.into())
        };
        if let Some(problem) = problem {
            self.checker.report(Diagnostic::error(
                name.span(),
                format!("the table {} has {problem}", quote(name.text())),
            ));
        }
        let variable = self.checker.declare(name, SymbolKind::Variable, ty.clone());
        StmtKind::Declare {
            variable,
            value: (!columns.is_empty())
                .then(|| Expr::new(ExprKind::Elements, ty, name.span(), columns)),
        }
    }

    /// The type that a declaration begins with, which cannot be `void`.
    fn value_type(&mut self, declaration: Node) -> Type {
        let ty = written_type(declaration);
        if ty != Type::Void {
            return ty;
        }
        let name = declaration.get(Rule::name);
        let error =
            Diagnostic::error(name.span(), format!("{} cannot be `void`", quote(name.text())));
        self.checker.report(error.hint("only a function's result can be `void`"));
        Type::Error
    }
}

fn written_type(declaration: Node) -> Type {
    let written = declaration.get(Rule::type_name).text();
    let types = [Type::Int, Type::Float, Type::Bool, Type::Char, Type::Text, Type::Void];
    types.into_iter().find(|ty| c_name(ty) == written).unwrap_or(Type::Error)
}
