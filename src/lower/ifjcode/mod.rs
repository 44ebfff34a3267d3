//! Writes a dynamically typed tree as IFJcode22, for people to read and for the course's
//! interpreter to run.
//!
//! IFJcode's values carry their types, as the language's do, so a variable is just a variable. But
//! its instructions convert nothing, and fault with statuses of their own. So the code must test
//! types first, and the tree's inferred kinds say which of those tests can be left out.
//!
//! | In the text | Is |
//! | --- | --- |
//! | `GF@$x`, `LF@$x` | a variable of the main body, or of a function |
//! | `GF@%1`, `LF@%1` | a temporary. No name of the user's has a `%` |
//! | `GF@%result` | the result of the last call |
//! | `GF@%a`, `GF@%b`, `GF@%c` | the arguments and results of the routines in `runtime.ifjcode` |

mod builtins;
mod conditions;
mod conversions;
mod expressions;
mod functions;
mod page;
mod runtime;
mod statements;
mod value;

use std::collections::BTreeSet;

use tacvm_vm::Span;

use crate::tree::{Goal, Item, Misuse, Rules, SymbolId, Symbols, Tree, Typing};
use page::Page;
use statements::LoopLabels;

/// Gives the number and the text of the line that a span starts on.
type SourceLine<'a> = &'a dyn Fn(Span) -> (usize, &'a str);

const RESULT: &str = "GF@%result";
/// Where `TYPE` puts its answers.
const TYPE: &str = "GF@%type";
const OTHER_TYPE: &str = "GF@%other_type";
const A: &str = "GF@%a";
const B: &str = "GF@%b";
const C: &str = "GF@%c";

pub(crate) fn write<'a>(
    tree: &'a Tree,
    symbols: &'a Symbols,
    source_line: SourceLine<'a>,
) -> String {
    let (Typing::Dynamic(rules), &Goal::Call(main)) = (tree.typing, &tree.goal) else {
        unreachable!("only a whole dynamically typed program is written as IFJcode");
    };
    let mut writer = Writer {
        symbols,
        rules,
        source_line,
        main,
        function: main,
        page: Page::default(),
        label_count: 0,
        loops: Vec::new(),
        error_statuses: BTreeSet::new(),
    };
    let mut locals = super::dynamic::locals_by_function(symbols);
    let mut main_text = String::new();
    let mut functions_text = String::new();
    for item in &tree.items {
        let Item::Function(function) = item else { continue };
        if function.symbol == main {
            main_text = writer.main_body(function);
        } else {
            let locals = locals.remove(&function.symbol).unwrap_or_default();
            functions_text += &writer.function(function, &locals);
        }
    }

    let mut text = main_text + &functions_text;
    text += &runtime::routines_for(&text, rules);
    for status in &writer.error_statuses {
        text += &format!("\nLABEL %error{status}\n    EXIT int@{status}\n");
    }
    let mut heading = String::from(".IFJcode22\n");
    for global in [RESULT, TYPE, OTHER_TYPE, A, B, C] {
        if text.split_whitespace().any(|word| word == global) {
            heading += &format!("    DEFVAR {global}\n");
        }
    }
    heading + &text + "\n"
}

/// The state of the walk over a program.
struct Writer<'a> {
    symbols: &'a Symbols,
    rules: Rules,
    source_line: SourceLine<'a>,
    main: SymbolId,
    /// The function that is being written.
    function: SymbolId,
    page: Page,
    label_count: usize,
    /// The loops around the current statement, the innermost last.
    loops: Vec<LoopLabels>,
    /// The statuses for which the code jumps to an `EXIT`.
    error_statuses: BTreeSet<u8>,
}

impl Writer<'_> {
    /// A new label, such as `%else3`.
    fn label(&mut self, purpose: &str) -> String {
        self.label_count += 1;
        format!("%{purpose}{}", self.label_count)
    }

    /// The label that ends the program as the language wants for a misuse.
    fn error_label(&mut self, misuse: Misuse) -> String {
        let status = (self.rules.describe)(misuse).status;
        self.error_statuses.insert(status);
        format!("%error{status}")
    }

    /// Shows the source line that the following code is for.
    fn quote_source(&mut self, span: Option<Span>) {
        if let Some(span) = span {
            let (number, text) = (self.source_line)(span);
            self.page.source_line(number, text);
        }
    }
}
