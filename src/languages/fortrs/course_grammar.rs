//! The course's LL(1) grammar of Fortr-S, as data.
//!
//! Only derivations use it; programs are parsed with `grammar.pest`. As in the course, a
//! *variable* here is a symbol that productions replace, such as `<Expr>`.

use crate::syntax::TokenKind;

pub(super) const START: &str = "<Program>";
/// The terminal that stands for the end of the text.
pub(super) const END_OF_TEXT: &str = "$";

struct Production {
    /// The variable that it replaces, without its angle brackets.
    variable: &'static str,
    right_side: &'static str,
}

const fn production(variable: &'static str, right_side: &'static str) -> Production {
    Production { variable, right_side }
}

/// The course numbers these from 1. A verbose derivation shows them exactly, spaces and all.
const PRODUCTIONS: [Production; 37] = [
    production(
        "Program",
        "<MultiEndLines> BEGINPROG [ProgName] [EndLine] <Code> ENDPROG <MultiEndLines> $",
    ),
    production("Code", "<Instruction> [EndLine] <Code>"),
    production("Code", "[EndLine] <Code>"),
    production("Code", ""),
    production("Instruction", "<Assign>"),
    production("Instruction", "<If>"),
    production("Instruction", "<While>"),
    production("Instruction", "<Print>"),
    production("Instruction", "<Read>"),
    production("Assign", "[VarName]:=<Expr>"),
    production("Expr", "<Prod> <Expr'>"),
    production("Expr'", "+<Prod> <Expr'>"),
    production("Expr'", "-<Prod> <Expr'>"),
    production("Expr'", ""),
    production("Prod", "<Atom> <Prod'>"),
    production("Prod'", "*<Atom> <Prod'>"),
    production("Prod'", "/<Atom> <Prod'>"),
    production("Prod'", ""),
    production("Atom", "-<Atom>"),
    production("Atom", "[Number]"),
    production("Atom", "[VarName]"),
    production("Atom", "(<Expr>)"),
    production("If", "IF (<Cond>) THEN [EndLine] <Code> <IfTail>"),
    production("IfTail", "ELSE [EndLine] <Code> ENDIF"),
    production("IfTail", "ENDIF"),
    production("Cond", "<Expr> <Comp> <Expr>"),
    production("Comp", "="),
    production("Comp", ">"),
    production("While", "WHILE (<Cond>) DO[EndLine] <Code>ENDWHILE"),
    production("Print", "PRINT([VarName])"),
    production("Read", "READ([VarName])"),
    production("MultiEndLines", "[EndLine] <MultiEndLines>"),
    production("MultiEndLines", ""),
    production("Comp", "!="),
    production("Comp", ">="),
    production("Comp", "<"),
    production("Comp", "<="),
];

struct Terminal {
    /// How the productions spell it.
    text: &'static str,
    /// What a parse tree calls it.
    name: &'static str,
}

/// The terminals that are not keywords. One that begins with another comes before it.
const TERMINALS: [Terminal; 18] = [
    Terminal { text: "[ProgName]", name: "PROGNAME" },
    Terminal { text: "[VarName]", name: "VARNAME" },
    Terminal { text: "[Number]", name: "NUMBER" },
    Terminal { text: "[EndLine]", name: "ENDLINE" },
    Terminal { text: "$", name: "EOS" },
    Terminal { text: ":=", name: "ASSIGN" },
    Terminal { text: "(", name: "LPAREN" },
    Terminal { text: ")", name: "RPAREN" },
    Terminal { text: "+", name: "PLUS" },
    Terminal { text: "-", name: "MINUS" },
    Terminal { text: "*", name: "TIMES" },
    Terminal { text: "/", name: "DIVIDE" },
    Terminal { text: "=", name: "EQ" },
    Terminal { text: ">=", name: "GTE" },
    Terminal { text: ">", name: "GT" },
    Terminal { text: "!=", name: "NEQ" },
    Terminal { text: "<=", name: "LTE" },
    Terminal { text: "<", name: "LT" },
];

/// A part of a production's right side.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    /// Its text includes the angle brackets.
    Variable(&'static str),
    Terminal(&'static str),
    Space,
}

impl Piece {
    pub fn text(self) -> &'static str {
        match self {
            Self::Variable(text) | Self::Terminal(text) => text,
            Self::Space => " ",
        }
    }
}

/// The productions with their right sides split into pieces. Each is known by its index.
pub(super) struct CourseGrammar {
    right_sides: Vec<Vec<Piece>>,
}

impl CourseGrammar {
    pub fn new() -> Self {
        Self { right_sides: PRODUCTIONS.iter().map(|each| pieces(each.right_side)).collect() }
    }

    pub fn right_side(&self, production: usize) -> &[Piece] {
        &self.right_sides[production]
    }

    /// The production for `variable` that can start with the terminal `next`. The program is known
    /// to be right, so failing that it is the variable's last. An empty production is always last.
    pub fn predict(&self, variable: &str, next: &str) -> usize {
        let name = variable_name(variable);
        let mut last = None;
        for (index, production) in PRODUCTIONS.iter().enumerate() {
            if production.variable != name {
                continue;
            }
            if self.can_start_with(index, next) {
                return index;
            }
            last = Some(index);
        }
        last.expect("each variable has a production")
    }

    fn can_start_with(&self, production: usize, next: &str) -> bool {
        match self.right_side(production).first() {
            Some(Piece::Variable(first)) => self.can_start_with(self.predict(first, next), next),
            Some(first) => first.text() == next,
            None => false,
        }
    }
}

/// A variable without its angle brackets.
pub(super) fn variable_name(variable: &str) -> &str {
    variable.trim_matches(['<', '>'])
}

/// What a parse tree calls a terminal. A keyword's name is itself.
pub(super) fn terminal_name(terminal: &str) -> &str {
    match TERMINALS.iter().find(|known| known.text == terminal) {
        Some(known) => known.name,
        None => terminal,
    }
}

/// A token as the productions spell it.
pub(super) fn terminal_of(kind: TokenKind, text: &str) -> &str {
    if text.trim().is_empty() {
        return "[EndLine]";
    }
    match kind {
        TokenKind::Name if text.starts_with(char::is_uppercase) => "[ProgName]",
        TokenKind::Name => "[VarName]",
        TokenKind::Int => "[Number]",
        _ => text,
    }
}

fn pieces(mut right_side: &'static str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while !right_side.is_empty() {
        let piece = first_piece(right_side);
        right_side = &right_side[piece.text().len()..];
        pieces.push(piece);
    }
    pieces
}

fn first_piece(text: &'static str) -> Piece {
    // A `<` that nothing closes is the comparison.
    if text.starts_with('<')
        && let Some(close) = text.find('>')
    {
        return Piece::Variable(&text[..=close]);
    }
    if text.starts_with(' ') {
        return Piece::Space;
    }
    for terminal in &TERMINALS {
        if text.starts_with(terminal.text) {
            return Piece::Terminal(terminal.text);
        }
    }
    let keyword_end = text.find(|letter: char| !letter.is_ascii_uppercase()).unwrap_or(text.len());
    Piece::Terminal(&text[..keyword_end])
}
