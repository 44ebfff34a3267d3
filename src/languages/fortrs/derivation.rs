//! The leftmost derivation of a program in the course's LL(1) grammar, in the course's three forms.
//!
//! This is the textbook's predictive parser. A stack holds what is still to be derived. A variable
//! on top is replaced by the production that the next token predicts, and a terminal on top takes
//! that token. The real parser has accepted the program first, so nothing here can mismatch.

use super::Rule;
use super::course_grammar::{
    CourseGrammar, END_OF_TEXT, Piece, START, terminal_name, terminal_of, variable_name,
};
use crate::syntax::{self, Token};
use crate::text::SourceText;
use crate::text::diagnostic::{Diagnostic, Diagnostics};

/// A verbose derivation grows with the square of the program, so its size is limited.
const MAX_VERBOSE_MIB: usize = 256;
const MIB: usize = 1024 * 1024;

const LATEX_BEFORE_TREE: &str = r"\documentclass[border=5pt]{standalone}

\usepackage{tikz}
\usepackage{forest}

\begin{document}

\begin{forest}for tree={rectangle, draw, l sep=20pt}";

const LATEX_AFTER_TREE: &str = r";
\end{forest}

\end{document}
%% Local Variables:
%% TeX-engine: pdflatex
%% End:";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// The numbers of the productions, on one line.
    Numbers,
    /// A line for each production, with its number and all that has been derived so far.
    Verbose,
    /// A document that draws the parse tree.
    Latex,
}

/// The derivation of a program; nothing if it has a lexical or a syntax error.
pub(crate) fn derive(source: &SourceText, form: Form, diagnostics: &mut Diagnostics) -> String {
    syntax::parse(source, Rule::program, diagnostics);
    if diagnostics.has_errors() {
        // The course's parser stops at its first error.
        diagnostics.withhold_all_but_first();
        return String::new();
    }
    let tokens = syntax::tokenize::<Rule>(source, diagnostics);
    let grammar = CourseGrammar::new();
    let mut derivation = Derivation::new(&grammar, source, &tokens, form);
    while let Some(top) = derivation.stack.pop() {
        derivation.step(top);
        if form == Form::Verbose && derivation.output.len() > MAX_VERBOSE_MIB * MIB {
            let message = format!("the verbose derivation is longer than {MAX_VERBOSE_MIB} MiB");
            diagnostics.push(Diagnostic::unplaced(message));
            return String::new();
        }
    }
    derivation.finish()
}

/// An entry of the parser's stack.
#[derive(Clone, Copy)]
enum Pending {
    Piece(Piece),
    /// The children of a node of the LaTeX tree end here.
    EndOfNode,
}

struct Derivation<'a> {
    grammar: &'a CourseGrammar,
    source: &'a SourceText,
    /// The tokens that no terminal has taken yet.
    tokens: &'a [Token],
    form: Form,
    /// The sentential form is `matched`, and then `stack` from its top down.
    matched: String,
    stack: Vec<Pending>,
    output: String,
}

impl<'a> Derivation<'a> {
    fn new(
        grammar: &'a CourseGrammar,
        source: &'a SourceText,
        tokens: &'a [Token],
        form: Form,
    ) -> Self {
        let output = match form {
            Form::Numbers => String::new(),
            Form::Verbose => format!("{START}\n"),
            Form::Latex => LATEX_BEFORE_TREE.to_owned(),
        };
        let stack = vec![Pending::Piece(Piece::Variable(START))];
        Self { grammar, source, tokens, form, matched: String::new(), stack, output }
    }

    fn step(&mut self, top: Pending) {
        match top {
            Pending::Piece(Piece::Variable(variable)) => self.expand(variable),
            Pending::Piece(Piece::Terminal(terminal)) => self.take_token(terminal),
            Pending::Piece(Piece::Space) => self.matched.push(' '),
            Pending::EndOfNode => self.output.push(']'),
        }
    }

    /// Replaces a variable by the right side of a production.
    fn expand(&mut self, variable: &str) {
        let next = match self.tokens.first() {
            Some(token) => terminal_of(token.kind, self.source.slice(token.span)),
            None => END_OF_TEXT,
        };
        let production = self.grammar.predict(variable, next);
        let right_side = self.grammar.right_side(production);
        // The tree leaves out a variable that derives nothing.
        if self.form == Form::Latex && !right_side.is_empty() {
            self.output += &format!("[{{$<${}$>$}} ", variable_name(variable));
            self.stack.push(Pending::EndOfNode);
        }
        for &piece in right_side.iter().rev() {
            self.stack.push(Pending::Piece(piece));
        }

        let number = production + 1;
        match self.form {
            Form::Numbers => self.write_number(number),
            Form::Verbose => self.write_sentential_form(number),
            Form::Latex => {}
        }
    }

    fn write_number(&mut self, number: usize) {
        if !self.output.is_empty() {
            self.output.push(' ');
        }
        self.output += &number.to_string();
    }

    fn write_sentential_form(&mut self, number: usize) {
        self.output += &format!("{number} -> {}", self.matched);
        for pending in self.stack.iter().rev() {
            if let Pending::Piece(piece) = pending {
                self.output += piece.text();
            }
        }
        self.output.push('\n');
    }

    fn take_token(&mut self, terminal: &str) {
        self.matched += terminal;
        // The end of the text is a terminal without a token.
        let mut written = "";
        if let Some((token, rest)) = self.tokens.split_first() {
            written = self.source.slice(token.span);
            self.tokens = rest;
        }
        if self.form != Form::Latex {
            return;
        }
        let name = terminal_name(terminal);
        if matches!(name, "VARNAME" | "NUMBER") {
            self.output += &format!("[{{{name} : {written}}} ]");
        } else {
            self.output += &format!("[{{{name}}} ]");
        }
    }

    fn finish(self) -> String {
        match self.form {
            Form::Numbers => self.output + "\n",
            Form::Verbose => self.output,
            Form::Latex => self.output + LATEX_AFTER_TREE,
        }
    }
}
