//! Spells expressions, with brackets only where the language's precedence needs them.

use crate::languages::Language;
use crate::tools::generate::readable::tree::{Assignment, Expr, Operator, Prefix, literal};

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Or,
    And,
    Comparison,
    List,
    Sum,
    Product,
    Atom,
}

/// The way that one language spells expressions.
pub struct Notation(pub Language);

impl Notation {
    pub fn assignment(&self, assignment: &Assignment) -> String {
        let sign = if self.0 == Language::Snupl { ":=" } else { "=" };
        format!("{} {sign} {}", self.spell(&assignment.target), self.spell(&assignment.value))
    }

    pub fn spell(&self, expr: &Expr) -> String {
        match expr {
            Expr::Literal(spelling) => spelling.clone(),
            Expr::Variable(name) if self.0 == Language::Ifj22 => format!("${name}"),
            Expr::Variable(name) => name.clone(),
            Expr::Element { array, index } => {
                format!("{}[{}]", self.spell(array), self.spell(index))
            }
            // IFJ22 has no unary operator.
            Expr::Unary(Prefix::Negate, operand) if self.0 == Language::Ifj22 => {
                self.binary(&literal(0), Operator::Subtract, operand)
            }
            Expr::Unary(prefix, operand) => {
                let needs_brackets = self.level(operand) < Level::Atom;
                format!("{}{}", prefix_symbol(*prefix), self.operand(operand, needs_brackets))
            }
            Expr::Binary(left, operator, right) => self.binary(left, *operator, right),
            Expr::Call(name, arguments) => {
                let arguments: Vec<String> = arguments.iter().map(|it| self.spell(it)).collect();
                format!("{name}({})", arguments.join(", "))
            }
        }
    }

    fn binary(&self, left: &Expr, operator: Operator, right: &Expr) -> String {
        let level = self.operator_level(operator);
        let left_needs_brackets = self.level(left) < level;
        // The list operators group to the right, and all others to the left.
        let right_needs_brackets = match level {
            Level::List => self.level(right) < level,
            _ => self.level(right) <= level,
        };
        let left = self.operand(left, left_needs_brackets);
        let right = self.operand(right, right_needs_brackets);
        format!("{left} {} {right}", self.symbol(operator))
    }

    fn operand(&self, expr: &Expr, needs_brackets: bool) -> String {
        if needs_brackets { format!("({})", self.spell(expr)) } else { self.spell(expr) }
    }

    fn level(&self, expr: &Expr) -> Level {
        match expr {
            Expr::Binary(_, operator, _) => self.operator_level(*operator),
            // In SnuPL a sign may only open a sum, and in IFJ22 it is a subtraction.
            Expr::Unary(Prefix::Negate, _) if self.0 != Language::Cipl => Level::Sum,
            _ => Level::Atom,
        }
    }

    fn operator_level(&self, operator: Operator) -> Level {
        use Operator::*;
        match operator {
            And if self.0 == Language::Snupl => Level::Product,
            Or if self.0 == Language::Snupl => Level::Sum,
            Multiply | Divide => Level::Product,
            Add | Subtract | Concatenate => Level::Sum,
            Prepend | Map | Filter => Level::List,
            Less | AtMost | Greater | AtLeast | Equal | Unequal => Level::Comparison,
            And => Level::And,
            Or => Level::Or,
        }
    }

    fn symbol(&self, operator: Operator) -> &'static str {
        match (operator, self.0) {
            (Operator::Add, _) => "+",
            (Operator::Subtract, _) => "-",
            (Operator::Multiply, _) => "*",
            (Operator::Divide, _) => "/",
            (Operator::Concatenate, _) => ".",
            (Operator::Less, _) => "<",
            (Operator::AtMost, _) => "<=",
            (Operator::Greater, _) => ">",
            (Operator::AtLeast, _) => ">=",
            (Operator::Equal, Language::Snupl) => "=",
            (Operator::Equal, Language::Ifj22) => "===",
            (Operator::Equal, _) => "==",
            (Operator::Unequal, Language::Snupl) => "#",
            (Operator::Unequal, Language::Ifj22) => "!==",
            (Operator::Unequal, _) => "!=",
            (Operator::And, _) => "&&",
            (Operator::Or, _) => "||",
            (Operator::Prepend, _) => ":",
            (Operator::Map, _) => ">>",
            (Operator::Filter, _) => "<<",
        }
    }
}

fn prefix_symbol(prefix: Prefix) -> &'static str {
    match prefix {
        Prefix::Negate => "-",
        Prefix::Not | Prefix::Tail => "!",
        Prefix::Head => "?",
        Prefix::Pop => "%",
    }
}
