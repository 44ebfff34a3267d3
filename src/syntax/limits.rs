//! Limits on the size of a syntax tree. Later passes recurse over it, and rely on these.

use tacvm_vm::Span;

use super::Role;
use crate::text::diagnostic::Diagnostic;

/// How deeply statements, brackets and unary operators may each nest.
pub(crate) const MAX_NESTING: usize = 1_000;
/// How many operators and brackets one expression may hold.
const MAX_OPERATORS: usize = 500_000;

/// The error for a text that passes a limit. It ends parsing.
pub(super) type Excess = Box<Diagnostic>;

/// What counts against the limits, at one place in the text.
#[derive(Default)]
pub(super) struct Limits {
    open_compounds: usize,
    open_brackets: usize,
    open_expressions: usize,
    /// The operators and brackets so far of the outermost open expression.
    operators: usize,
    /// How many prefix operators have come with nothing between them.
    prefixes_in_a_row: usize,
}

impl Limits {
    /// Counts a node that begins.
    #[inline]
    pub fn enter(&mut self, role: Role, span: Span) -> Result<(), Excess> {
        match role {
            Role::Compound => {
                self.open_compounds += 1;
                if self.open_compounds > MAX_NESTING {
                    return Err(too_deep(span, "statements"));
                }
            }
            Role::Bracket => {
                self.open_brackets += 1;
                if self.open_brackets > MAX_NESTING {
                    return Err(too_deep(span, "brackets"));
                }
            }
            Role::Expression => self.open_expressions += 1,
            _ => {}
        }
        Ok(())
    }

    /// Counts a node that ends.
    #[inline]
    pub fn leave(&mut self, role: Role, span: Span) -> Result<(), Excess> {
        match role {
            Role::Compound => self.open_compounds -= 1,
            Role::Bracket => {
                self.open_brackets -= 1;
                self.operators += 1;
            }
            Role::Expression => self.open_expressions -= 1,
            Role::Prefix(_) | Role::Left(_) | Role::Right(_) => self.operators += 1,
            Role::Plain | Role::Suffixed | Role::Expected(_) | Role::Habit => {}
        }
        if self.open_expressions == 0 {
            self.operators = 0;
        }
        if matches!(role, Role::Prefix(_)) {
            self.prefixes_in_a_row += 1;
        } else {
            self.prefixes_in_a_row = 0;
        }

        if self.prefixes_in_a_row > MAX_NESTING {
            return Err(too_deep(span, "unary operators"));
        }
        if self.operators > MAX_OPERATORS {
            return Err(too_long(span));
        }
        Ok(())
    }
}

pub(super) fn too_deep(span: Span, what: &str) -> Excess {
    let message = format!("{what} are nested too deeply (more than {MAX_NESTING} levels)");
    let hint = "move the inner part into a variable or a function";
    Box::new(Diagnostic::error(span, message).hint(hint))
}

fn too_long(span: Span) -> Excess {
    let message = format!("this expression has more than {MAX_OPERATORS} operators and brackets");
    Box::new(Diagnostic::error(span, message).hint("split it into several statements"))
}
