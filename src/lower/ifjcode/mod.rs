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
use tacvm_vm::listing::{LineKind, Listing};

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
) -> Listing {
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
    let mut code = Listing::default();
    let mut functions = Listing::default();
    for item in &tree.items {
        let Item::Function(function) = item else { continue };
        if function.symbol == main {
            writer.main_body(function, &mut code);
        } else {
            let locals = locals.remove(&function.symbol).unwrap_or_default();
            writer.function(function, &locals, &mut functions);
        }
    }

    code.append(&functions);
    code.append(&runtime::routines_for(code.text(), rules));
    for status in &writer.error_statuses {
        runtime::add_routine(&mut code, &format!("LABEL %error{status}\n    EXIT int@{status}"));
    }
    let mut listing = Listing::default();
    listing.push(LineKind::Heading, ".IFJcode22", None);
    for global in [RESULT, TYPE, OTHER_TYPE, A, B, C] {
        if code.text().split_whitespace().any(|word| word == global) {
            listing.push(LineKind::Instruction, &format!("    DEFVAR {global}"), None);
        }
    }
    listing.append(&code);
    listing.push_empty_line();
    listing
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
    /// Writes the code of a node of the tree. Its lines get its span, but for those of the nodes
    /// inside it. Every step down the tree comes through here, so this also guards the stack.
    fn at<T>(&mut self, span: Option<Span>, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.page.span, span);
        let result = crate::stack::deep(|| write(self));
        self.page.span = outer;
        result
    }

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
            self.page.source_line(span, number, text);
        }
    }
}
