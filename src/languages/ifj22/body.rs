//! Statements and expressions. Their types are left to [`super::infer`].

use rustc_hash::FxHashSet;

use super::{Ifj22, Node, Rule, operators};
use crate::syntax::literal;
use crate::text::diagnostic::{Diagnostic, MAX_SHOWN, nearest, quote};
use crate::tree::{Expr, ExprKind, Kinds, Stmt, StmtKind, SymbolId, SymbolKind, Type, can_finish};

const BAD_RETURN: u8 = 6;

/// The variables of the function being checked that are sure to have a value at this point.
/// Reading one of them needs no check at run time.
#[derive(Default)]
pub(super) struct Assigned {
    sure: FxHashSet<SymbolId>,
    /// The same, in the order they came.
    log: Vec<SymbolId>,
    /// Those that some statement assigns.
    ever: FxHashSet<SymbolId>,
    declared: Vec<SymbolId>,
}

impl Assigned {
    pub fn insert(&mut self, variable: SymbolId) {
        self.ever.insert(variable);
        self.make_sure(variable);
    }

    /// Says whether it was not sure before.
    fn make_sure(&mut self, variable: SymbolId) -> bool {
        let is_new = self.sure.insert(variable);
        self.log.extend(is_new.then_some(variable));
        is_new
    }
}

impl Ifj22<'_> {
    pub(super) fn statements(&mut self, block: Node) -> Vec<Stmt> {
        crate::stack::deep(|| {
            block
                .children()
                .filter_map(|node| {
                    Some(Stmt::written(self.statement(node)?, node.span(), node.extent()))
                })
                .collect()
        })
    }

    /// A block that may not run, and the variables that it alone makes sure of.
    fn branch(&mut self, block: Node) -> (Vec<Stmt>, FxHashSet<SymbolId>) {
        let before = self.assigned.log.len();
        let statements = self.statements(block);
        let Assigned { sure, log, .. } = &mut self.assigned;
        (statements, log.drain(before..).filter(|variable| sure.remove(variable)).collect())
    }

    fn statement(&mut self, node: Node) -> Option<StmtKind> {
        Some(match node.rule() {
            Rule::if_statement => {
                let condition = self.expression(node.child(1).child(0));
                let ((then, in_then), (otherwise, in_otherwise)) =
                    (self.branch(node.child(2)), self.branch(node.child(4)));
                let (then_ends, otherwise_ends) = (can_finish(&then), can_finish(&otherwise));
                for &variable in in_then.union(&in_otherwise) {
                    if (!then_ends || in_then.contains(&variable))
                        && (!otherwise_ends || in_otherwise.contains(&variable))
                    {
                        self.assigned.make_sure(variable);
                    }
                }
                StmtKind::If { arms: vec![(condition, then)], otherwise }
            }
            Rule::while_statement => StmtKind::while_loop(
                self.expression(node.child(1).child(0)),
                self.branch(node.child(2)).0,
            ),
            Rule::return_statement => {
                let value = node.child(1).exists().then(|| self.value(node.child(1)));
                if self.checker.scopes.function != Some(self.main) {
                    self.checker.status = Some(BAD_RETURN);
                    // Even a value that is wrong in itself must not be here, and this error is the earlier.
                    let given =
                        value.as_ref().map(|_| Expr::leaf(ExprKind::Nil, Type::Void, node.span()));
                    self.checker.expected_result(
                        node.child(0).span(),
                        given.as_ref().map(|given| (given, node.child(0).span())),
                    );
                }
                StmtKind::Return(value)
            }
            Rule::assignment => {
                let (value, variable) = (self.value(node.child(2)), self.variable(node.child(0)));
                if !self.assigned.ever.contains(&variable) {
                    self.checker.scopes.symbols[variable].visible_from = node.span().end;
                }
                self.assigned.insert(variable);
                let target = Expr::leaf(
                    ExprKind::Variable(variable),
                    Type::Dynamic(Kinds::NONE),
                    node.child(0).span(),
                );
                let span = node.get(Rule::equals).span();
                let assignment = Expr::new(ExprKind::Assign, Type::Void, span, [target, value]);
                StmtKind::Evaluate(assignment.covering(node.after(Rule::equals).extent()))
            }
            Rule::expression_statement => StmtKind::Evaluate(self.expression(node.child(0))),
            _ => return None,
        })
    }

    /// An expression whose value is used. A comparison has none.
    fn value(&mut self, node: Node) -> Expr {
        let value = self.expression(node);
        if value.ty == Type::Bool {
            let warning = Diagnostic::warning(
                value.span,
                "using the result of a comparison will stop the program",
            );
            self.checker.report(
                warning
                    .hint("a comparison can only be the whole condition of an `if` or a `while`"),
            );
        }
        value
    }

    pub(super) fn expression(&mut self, node: Node) -> Expr {
        let constant = |kind, kinds| Expr::leaf(kind, Type::Dynamic(kinds), node.span());
        let value = crate::stack::deep(|| match node.rule() {
            _ if node.is_broken() => Expr::error(node.span(), []),
            Rule::expression | Rule::group => self.expression(node.child(0)),
            Rule::int => {
                constant(ExprKind::Long(node.text().parse().unwrap_or_default()), Kinds::LONG)
            }
            Rule::float => {
                constant(ExprKind::Double(node.text().parse().unwrap_or_default()), Kinds::DOUBLE)
            }
            Rule::string => constant(ExprKind::Text(string_bytes(node.text())), Kinds::TEXT),
            Rule::null => constant(ExprKind::Nil, Kinds::NULL),
            Rule::variable => {
                // Past this read it is sure either way: if it had no value, the program has ended.
                let variable = self.variable(node);
                constant(
                    ExprKind::Variable(variable),
                    if self.assigned.make_sure(variable) { Kinds::UNSET } else { Kinds::NONE },
                )
            }
            Rule::call => self.call(node),
            _ => {
                let (kind, operands) = (
                    operators::binary(node.text()),
                    [self.value(node.child(0)), self.value(node.child(1))],
                );
                let ty = if matches!(kind, ExprKind::Compare(_)) {
                    Type::Bool
                } else {
                    Type::Dynamic(Kinds::NONE)
                };
                Expr::new(kind, ty, node.anchor(), operands)
            }
        });
        if matches!(node.rule(), Rule::expression | Rule::group) {
            return value;
        }
        value.covering(node.extent())
    }

    /// A variable belongs to its whole function, from wherever it is first mentioned.
    fn variable(&mut self, name: Node) -> SymbolId {
        if let Some(variable) = self.checker.scopes.lookup(name.text()) {
            self.checker.scopes.note_use(variable, name.span());
            return variable;
        }
        let variable = self.checker.declare(name, SymbolKind::Variable, Type::Dynamic(Kinds::NONE));
        self.assigned.declared.push(variable);
        variable
    }

    pub(super) fn warn_of_unassigned(&mut self) {
        let (symbols, Assigned { declared, ever, .. }) =
            (&self.checker.scopes.symbols, &self.assigned);
        for (count, variable) in declared
            .iter()
            .filter(|variable| !ever.contains(variable))
            .map(|&id| &symbols[id])
            .enumerate()
        {
            let Some(first_mention) = variable.declaration() else { continue };
            let names = ever.iter().map(|&id| &*symbols[id].name).take(if count < MAX_SHOWN {
                usize::MAX
            } else {
                0
            });
            let hint = nearest(&variable.name, names)
                .map_or("each function has its own variables".to_owned(), |near| {
                    format!("did you mean `{near}`?")
                });
            let message = format!(
                "{} is never assigned here, so reading it will stop the program",
                quote(&variable.name)
            );
            self.checker.diagnostics.push(Diagnostic::warning(first_mention, message).hint(hint));
        }
    }
}

/// An escape that is not known stays as it is written.
fn string_bytes(text: &str) -> Vec<u8> {
    literal::unescape(text, |escape| {
        let (value, length) = match *escape.first()? {
            letter @ (b'n' | b't' | b'"' | b'\\' | b'$') => {
                return Some((literal::c_escape(letter), 1));
            }
            b'x' => Some(literal::digits(&escape[1..], 16, 2))
                .map(|(value, length)| (value, length + 1))?,
            _ => literal::digits(escape, 8, 3),
        };
        u8::try_from(value).ok().filter(|&byte| byte != 0 && length == 3).map(|byte| (byte, length))
    })
}
