//! A generated program before it is spelled. One tree serves all the languages, and the builder
//! puts in it only what the chosen language has.

pub struct Program {
    /// The values that it reads, in order.
    pub input: Vec<String>,
    pub globals: Vec<Declaration>,
    /// Each calls only itself and those before it.
    pub functions: Vec<Function>,
    pub main: Body,
}

pub struct Function {
    pub name: String,
    pub parameters: Vec<Declaration>,
    /// `None` for a procedure.
    pub result: Option<Type>,
    pub body: Body,
}

#[derive(Default)]
pub struct Body {
    pub declarations: Vec<Declaration>,
    pub statements: Vec<Statement>,
}

pub struct Declaration {
    pub name: String,
    pub ty: Type,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Int,
    Float,
    Bool,
    Char,
    String,
    IntOrNull,
    IntList,
    FloatList,
    /// An array of ints.
    Row {
        length: u64,
    },
    /// A parameter that takes a row of any length.
    OpenRow,
    Grid {
        rows: u64,
        columns: u64,
    },
}

pub enum Statement {
    Assign(Assignment),
    /// Prints a value and ends the line.
    Print(Expr, Type),
    Read(String, Type),
    Call(Expr),
    Return(Expr),
    If {
        condition: Expr,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    /// A `for`, or a `while` in a language that has none.
    Loop {
        start: Assignment,
        condition: Expr,
        step: Assignment,
        body: Vec<Statement>,
    },
    Block(Body),
    LineComment(&'static str),
    BlockComment(&'static str),
    BlankLine,
}

pub struct Assignment {
    pub target: Expr,
    pub value: Expr,
}

#[derive(Clone)]
pub enum Expr {
    /// A constant as it is spelled, or the name of a function to map or filter with.
    Literal(String),
    Variable(String),
    Element {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    Unary(Prefix, Box<Expr>),
    Binary(Box<Expr>, Operator, Box<Expr>),
    Call(String, Vec<Expr>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Prefix {
    Negate,
    Not,
    Head,
    Tail,
    /// The tail, which also takes the head off the list.
    Pop,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Concatenate,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    And,
    Or,
    Prepend,
    Map,
    Filter,
}

pub fn literal(spelling: impl ToString) -> Expr {
    Expr::Literal(spelling.to_string())
}

/// A string constant. Any escapes are in `text` already.
pub fn quoted(text: &str) -> Expr {
    Expr::Literal(format!("\"{text}\""))
}

pub fn variable(name: &str) -> Expr {
    Expr::Variable(name.to_owned())
}

pub fn element(array: Expr, index: Expr) -> Expr {
    Expr::Element { array: Box::new(array), index: Box::new(index) }
}

pub fn unary(prefix: Prefix, operand: Expr) -> Expr {
    Expr::Unary(prefix, Box::new(operand))
}

pub fn binary(left: Expr, operator: Operator, right: Expr) -> Expr {
    Expr::Binary(Box::new(left), operator, Box::new(right))
}

pub fn call(name: &str, arguments: Vec<Expr>) -> Expr {
    Expr::Call(name.to_owned(), arguments)
}

pub fn assignment(name: &str, value: Expr) -> Assignment {
    Assignment { target: variable(name), value }
}
