//! The leftmost derivation of a program in the course's LL(1) grammar, in the course's three forms.

use super::Rule;
use crate::syntax::{self, TokenKind};
use crate::text::SourceText;
use crate::text::diagnostic::{Diagnostic, Diagnostics};

/// The rules, numbered from 1. A verbose derivation shows these texts exactly, spaces and all.
const RULES: [(&str, &str); 37] = [
    ("Program", "<MultiEndLines> BEGINPROG [ProgName] [EndLine] <Code> ENDPROG <MultiEndLines> $"),
    ("Code", "<Instruction> [EndLine] <Code>"),
    ("Code", "[EndLine] <Code>"),
    ("Code", ""),
    ("Instruction", "<Assign>"),
    ("Instruction", "<If>"),
    ("Instruction", "<While>"),
    ("Instruction", "<Print>"),
    ("Instruction", "<Read>"),
    ("Assign", "[VarName]:=<Expr>"),
    ("Expr", "<Prod> <Expr'>"),
    ("Expr'", "+<Prod> <Expr'>"),
    ("Expr'", "-<Prod> <Expr'>"),
    ("Expr'", ""),
    ("Prod", "<Atom> <Prod'>"),
    ("Prod'", "*<Atom> <Prod'>"),
    ("Prod'", "/<Atom> <Prod'>"),
    ("Prod'", ""),
    ("Atom", "-<Atom>"),
    ("Atom", "[Number]"),
    ("Atom", "[VarName]"),
    ("Atom", "(<Expr>)"),
    ("If", "IF (<Cond>) THEN [EndLine] <Code> <IfTail>"),
    ("IfTail", "ELSE [EndLine] <Code> ENDIF"),
    ("IfTail", "ENDIF"),
    ("Cond", "<Expr> <Comp> <Expr>"),
    ("Comp", "="),
    ("Comp", ">"),
    ("While", "WHILE (<Cond>) DO[EndLine] <Code>ENDWHILE"),
    ("Print", "PRINT([VarName])"),
    ("Read", "READ([VarName])"),
    ("MultiEndLines", "[EndLine] <MultiEndLines>"),
    ("MultiEndLines", ""),
    ("Comp", "!="),
    ("Comp", ">="),
    ("Comp", "<"),
    ("Comp", "<="),
];

/// The names of the terminals in a parse tree. A keyword's is itself.
const TERMINALS: [(&str, &str); 18] = [
    ("[ProgName]", "PROGNAME"),
    ("[VarName]", "VARNAME"),
    ("[Number]", "NUMBER"),
    ("[EndLine]", "ENDLINE"),
    ("$", "EOS"),
    (":=", "ASSIGN"),
    ("(", "LPAREN"),
    (")", "RPAREN"),
    ("+", "PLUS"),
    ("-", "MINUS"),
    ("*", "TIMES"),
    ("/", "DIVIDE"),
    ("=", "EQ"),
    (">=", "GTE"),
    (">", "GT"),
    ("!=", "NEQ"),
    ("<=", "LTE"),
    ("<", "LT"),
];

/// A verbose derivation grows with the square of the program.
const LONGEST_VERBOSE: usize = 256 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Numbers,
    Verbose,
    Latex,
}

/// A part of a rule's text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece {
    /// With its angle brackets.
    Variable(&'static str),
    Terminal(&'static str),
    Space,
    /// Not in a text: where the children of a variable end.
    Close,
}

/// The derivation of a program; nothing if it has a lexical or a syntax error.
pub(crate) fn derive(source: &SourceText, form: Form, diagnostics: &mut Diagnostics) -> String {
    syntax::parse(source, Rule::program, diagnostics);
    if diagnostics.has_errors() {
        return String::new();
    }
    let tokens = syntax::tokenize::<Rule>(source, diagnostics);
    let mut tokens = tokens.iter().map(|token| (token.kind, source.slice(token.span))).peekable();
    let rules: Vec<Vec<Piece>> = RULES.iter().map(|(_, text)| pieces(text)).collect();

    // The sentential form is `matched`, then `pending` from its top down.
    let (mut matched, mut pending) = (String::new(), vec![Piece::Variable("<Program>")]);
    let mut text = String::from(if form == Form::Verbose { "<Program>\n" } else { "" });
    while let Some(piece) = pending.pop() {
        match piece {
            Piece::Variable(variable) => {
                let name = variable.trim_matches(['<', '>']);
                let rule = predict(&rules, name, tokens.peek().map_or("$", terminal));
                let is_shown = form == Form::Latex && !rules[rule].is_empty();
                pending.extend(
                    is_shown.then_some(Piece::Close).iter().chain(rules[rule].iter().rev()),
                );
                match form {
                    Form::Numbers => {
                        text += &format!("{}{}", if text.is_empty() { "" } else { " " }, rule + 1)
                    }
                    Form::Verbose => {
                        text += &format!(
                            "{} -> {matched}{}\n",
                            rule + 1,
                            pending.iter().rev().map(Piece::text).collect::<String>()
                        )
                    }
                    Form::Latex => text.extend(is_shown.then(|| format!("[{{$<${name}$>$}} "))),
                }
            }
            Piece::Terminal(terminal) => {
                let name = TERMINALS
                    .iter()
                    .find(|(known, _)| *known == terminal)
                    .map_or(terminal, |(_, name)| name);
                let value = tokens
                    .next()
                    .filter(|_| matches!(name, "VARNAME" | "NUMBER"))
                    .map(|(_, text)| format!(" : {text}"));
                text.extend(
                    (form == Form::Latex)
                        .then(|| format!("[{{{name}{}}} ]", value.unwrap_or_default())),
                );
                matched += terminal;
            }
            Piece::Space => matched.push(' '),
            Piece::Close => text.push(']'),
        }
        if form == Form::Verbose && text.len() > LONGEST_VERBOSE {
            diagnostics.push(Diagnostic::unplaced(format!(
                "the verbose derivation is longer than {} MiB",
                LONGEST_VERBOSE >> 20
            )));
            return String::new();
        }
    }
    match form {
        Form::Numbers => text + "\n",
        Form::Verbose => text,
        Form::Latex => format!(
            "\\documentclass[border=5pt]{{standalone}}\n\n\\usepackage{{tikz}}\n\\usepackage{{forest}}\n\n\\begin{{document}}\n\n\
             \\begin{{forest}}for tree={{rectangle, draw, l sep=20pt}}{text};\n\\end{{forest}}\n\n\\end{{document}}\n\
             %% Local Variables:\n%% TeX-engine: pdflatex\n%% End:"
        ),
    }
}

/// A token as the rules spell it.
fn terminal<'a>(&(kind, text): &(TokenKind, &'a str)) -> &'a str {
    match kind {
        TokenKind::Name if text.starts_with(char::is_uppercase) => "[ProgName]",
        TokenKind::Name => "[VarName]",
        TokenKind::Int => "[Number]",
        _ if text.trim().is_empty() => "[EndLine]",
        _ => text,
    }
}

/// The rule for a variable that can start with `next`. The program is known to be right, so
/// failing that it is the variable's last rule, which is its empty one if it has one.
fn predict(rules: &[Vec<Piece>], variable: &str, next: &str) -> usize {
    let choices = || (0..RULES.len()).filter(|&rule| RULES[rule].0 == variable);
    choices()
        .find(|&rule| starts_with(rules, rule, next))
        .or_else(|| choices().next_back())
        .expect("each variable has a rule")
}

fn starts_with(rules: &[Vec<Piece>], rule: usize, next: &str) -> bool {
    match rules[rule].first() {
        Some(Piece::Variable(variable)) => {
            starts_with(rules, predict(rules, variable.trim_matches(['<', '>']), next), next)
        }
        first => first.is_some_and(|first| first.text() == next),
    }
}

fn pieces(mut text: &'static str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let piece = match text.find('>').filter(|_| text.starts_with('<')) {
            Some(end) => Piece::Variable(&text[..=end]),
            None if text.starts_with(' ') => Piece::Space,
            None => Piece::Terminal(
                match TERMINALS.iter().find(|(terminal, _)| text.starts_with(terminal)) {
                    Some((terminal, _)) => terminal,
                    None => text.split(|c: char| !c.is_ascii_uppercase()).next().unwrap_or(text),
                },
            ),
        };
        text = &text[piece.text().len()..];
        pieces.push(piece);
    }
    pieces
}

impl Piece {
    fn text(&self) -> &'static str {
        match self {
            Self::Variable(text) | Self::Terminal(text) => text,
            Self::Space => " ",
            Self::Close => "",
        }
    }
}
