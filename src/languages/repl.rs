//! The part of a language's row that its REPL needs. The REPL itself names no language.

use super::Load;
use crate::check::Scopes;
use crate::syntax::Completeness;
use crate::text::SourceText;
use crate::text::diagnostic::Diagnostics;
use crate::tree::{Symbol, Symbols, Tree, Type};

#[derive(Debug)]
pub(crate) struct ReplRules {
    /// Names the file of the entries that the user has typed. Changing it would lose them.
    pub history_name: &'static str,
    /// What `:help` says above the list of commands.
    pub introduction: &'static str,
    /// The words that can be completed before anything is declared.
    pub keywords: fn() -> Vec<&'static str>,
    pub entries: Entries,
}

/// How an entry becomes code.
#[derive(Debug)]
pub(crate) enum Entries {
    Compiled(CompiledEntries),
    Loaded(LoadedEntries),
}

/// For a language whose entries are checked into a typed tree.
#[derive(Debug)]
pub(crate) struct CompiledEntries {
    /// Checks an entry among the names that the earlier ones declared.
    pub check: fn(&SourceText, &mut Scopes, &mut Diagnostics) -> Tree,
    /// Parses an entry, and no more.
    pub parse: fn(&SourceText) -> Completeness,
    /// A function's heading, as the language writes it.
    pub signature: fn(&Symbol, &Symbols) -> String,
    /// Whether an `if` that is whole may still go on with an `else`.
    pub else_may_follow: bool,
    /// While a block or a comment is open, not even an empty line ends the entry.
    pub block_openers: &'static [&'static str],
    pub block_closers: &'static [&'static str],
    pub comment_opener: &'static str,
}

/// For a low-level format, whose entries load straight into the machine's code.
#[derive(Debug)]
pub(crate) struct LoadedEntries {
    pub load: Load,
    /// The line that a file has before its instructions.
    pub file_opening: &'static str,
    /// The label at which a whole program starts, if that is not its first line.
    pub main_label: Option<&'static str>,
    /// Whether earlier code goes on using a label that is defined again.
    pub keeps_old_labels: bool,
    /// The instructions after which control never reaches the next line.
    pub final_instructions: &'static [&'static str],
    /// Whether a name between these tokens is a label that is being defined.
    pub is_label_definition: fn(Neighbours) -> bool,
    /// Whether a name means nothing until some entry defines it.
    pub needs_definition: fn(&str) -> bool,
    /// What `:help` says of an instruction; `None` if it has nothing on that word.
    pub describe: fn(&str) -> Option<String>,
}

/// The tokens on each side of one. At an end of the line, the text is empty.
pub(crate) struct Neighbours<'a> {
    pub before: &'a str,
    pub after: &'a str,
}

/// The heading of a function in a language like C: `float half(int x)`.
pub(super) fn c_signature(
    function: &Symbol,
    symbols: &Symbols,
    type_name: fn(&Type) -> String,
) -> String {
    let parameters = c_parameters(function, symbols, type_name);
    format!("{} {}({parameters})", type_name(&function.ty), function.name)
}

/// A function's parameters, each after its type: `int x, float y`.
pub(super) fn c_parameters(
    function: &Symbol,
    symbols: &Symbols,
    type_name: fn(&Type) -> String,
) -> String {
    let mut parameters = Vec::new();
    for &id in &function.parameters {
        let parameter = &symbols[id];
        parameters.push(format!("{} {}", type_name(&parameter.ty), parameter.name));
    }
    parameters.join(", ")
}
