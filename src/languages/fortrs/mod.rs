//! Fortr-S: integers, assignments, `IF` and `WHILE`.

pub(crate) mod derivation;
mod grammar;
mod operators;

use tacvm_vm::Span;

use super::{Definition, FrontEnd, comments};
use crate::check::{Checker, Scopes, Unary, Usage, origin_of};
use crate::languages::c_types::c_name;
use crate::status::Statuses;
use crate::syntax;
use crate::text::SourceText;
use crate::text::decode::InvalidBytes;
use crate::text::diagnostic::{Diagnostic, Diagnostics, quote};
use crate::tree::{
    Expr, ExprKind, Function, Goal, Item, Reader, Stmt, StmtKind, SymbolKind, Tree, Type,
};
use grammar::Rule;

pub(super) const DEFINITION: Definition = Definition {
    extensions: &["fs"],
    openings: &["BEGINPROG"],
    opening_comments: &[comments::to_line_end, comments::nesting],
    invalid_bytes: InvalidBytes::Windows1252,
    front_end: FrontEnd::Tree(check),
    tokenize: syntax::tokenize::<Rule>,
    type_name: |ty| c_name(ty).to_owned(),
    statuses: Statuses::USUAL,
    why_not_buildable: None,
    derivation: Some(derivation::derive),
    repl: None,
};

type Node<'t> = syntax::Node<'t, Rule>;

struct Fortrs<'a> {
    checker: Checker<'a>,
    /// The declarations of the variables, which the text leaves out.
    items: Vec<Item>,
}

fn check(source: &SourceText, scopes: &mut Scopes, diagnostics: &mut Diagnostics) -> Tree {
    let syntax = syntax::parse(source, Rule::program, diagnostics);
    diagnostics.unless_failed(|diagnostics| {
        let (program, name) = (syntax.root(), syntax.root().get(Rule::program_name));
        let symbol =
            scopes.add_hidden(name.text(), origin_of(name), SymbolKind::Function, Type::Void);
        let mut fortrs = Fortrs {
            checker: Checker::new(DEFINITION.type_name, scopes, diagnostics),
            items: Vec::new(),
        };
        let body = fortrs.code(program.get(Rule::code));
        fortrs.items.push(Item::Function(Function {
            symbol,
            body,
            // The span of the program takes in the comments before it.
            extent: Span { start: program.first().span().start, ..program.extent() },
            end: program.find(Rule::endprog).map(Node::span),
            must_return: false,
        }));
        Tree { items: fortrs.items, goal: Goal::Call(symbol), ..Tree::default() }
    })
}

impl Fortrs<'_> {
    fn code(&mut self, code: Node) -> Vec<Stmt> {
        crate::stack::deep(|| {
            code.children()
                .map(|node| Stmt::written(self.instruction(node), node.span(), node.extent()))
                .collect()
        })
    }

    fn instruction(&mut self, node: Node) -> StmtKind {
        let name = node.get(Rule::name);
        match node.rule() {
            Rule::if_statement => {
                let arm = (self.condition(node.child(1)), self.code(node.child(3)));
                StmtKind::If {
                    arms: vec![arm],
                    otherwise: node
                        .all(Rule::code)
                        .skip(1)
                        .flat_map(|code| self.code(code))
                        .collect(),
                }
            }
            Rule::while_statement => {
                StmtKind::while_loop(self.condition(node.child(1)), self.code(node.child(3)))
            }
            _ if node.is_broken() => StmtKind::Evaluate(Expr::error(node.span(), [])),
            Rule::print_statement => {
                StmtKind::Write { value: self.expression(name), ends_line: true }
            }
            Rule::read_statement => {
                StmtKind::Evaluate(Expr::read_into(self.assigned(name), Reader::Word, node.span()))
            }
            _ => {
                let value = self.expression(node.after(Rule::becomes));
                let operands = [self.assigned(name), value];
                let span = node.get(Rule::becomes).span();
                let assignment = Expr::new(ExprKind::Assign, Type::Int, span, operands);
                StmtKind::Evaluate(assignment.covering(node.extent()))
            }
        }
    }

    fn condition(&mut self, condition: Node) -> Expr {
        if condition.is_broken() {
            return Expr::error(condition.span(), []);
        }
        let left = condition.first();
        let right = condition.after(Rule::relation);
        let operands = [self.expression(left), self.expression(right)];
        let relation = condition.get(Rule::relation);
        let comparison =
            self.checker.strict_binary(relation, operators::binary(relation.text()), operands);
        comparison.covering(left.extent().to(right.extent()))
    }

    fn expression(&mut self, node: Node) -> Expr {
        let value = crate::stack::deep(|| match node.rule() {
            Rule::expression | Rule::group => self.expression(node.child(0)),
            Rule::number => self.checker.int_constant(node, false),
            Rule::name => {
                if self.checker.scopes.lookup(node.text()).is_none() {
                    let error = Diagnostic::error(
                        node.span(),
                        format!("{} is used before it is given a value", quote(node.text())),
                    );
                    let hint = self
                        .checker
                        .hint_for(node, Usage::Variable)
                        .unwrap_or("assign it or `READ` it first".to_owned());
                    self.checker.report(error.hint(hint));
                }
                self.assigned(node)
            }
            Rule::minus => {
                let operand = self.expression(node.operand());
                self.checker.strict_unary(node, Unary::Minus, operand)
            }
            _ => {
                let operands = [self.expression(node.left()), self.expression(node.right())];
                self.checker.strict_binary(node, operators::binary(node.text()), operands)
            }
        });
        if matches!(node.rule(), Rule::expression | Rule::group) {
            return value;
        }
        value.covering(node.extent())
    }

    /// A variable, which exists from here on.
    fn assigned(&mut self, name: Node) -> Expr {
        if self.checker.scopes.lookup(name.text()).is_none() {
            let variable = self.checker.declare(name, SymbolKind::Variable, Type::Int);
            self.items
                .push(Item::Statement(Stmt::implied(StmtKind::Declare { variable, value: None })));
        }
        self.checker.variable(name)
    }
}
