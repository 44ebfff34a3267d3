//! Arrays, pointers, structs and the other parts of C that the grammar reads only to refuse them.
//!
//! Each gets one error, with the C-IPL way. Uses of what was refused get none, and the checker
//! skips the statements that hold them.

use rustc_hash::FxHashSet;
use tacvm_vm::Span;

use super::{Cipl, Node, Rule};
use crate::syntax::{Grammar, SyntaxTree};
use crate::text::diagnostic::{Diagnostic, quote};

const USE_A_LIST: &str = "use a list: `int list l; l = 1 : 2 : NIL;`";
pub(super) const NO_POINTERS: &str =
    "pass a number by value and `return` the result; a list is shared without a pointer";
const NO_STRUCTS: &str = "use a variable for each field, or a list";

/// What has been refused so far, so that its uses are no further errors.
#[derive(Default)]
struct Refused<'t> {
    /// The names that were declared as arrays or pointers.
    names: FxHashSet<&'t str>,
    has_pointers: bool,
    has_structs: bool,
    has_goto: bool,
}

impl Cipl<'_> {
    /// Reports the habits that can be told without knowing any name's meaning.
    pub(super) fn report_habits(&mut self, syntax: &SyntaxTree<Rule>) {
        let mut refused = Refused::default();
        let mut previous_name = "";
        for node in syntax.nodes() {
            let error = match node.rule() {
                Rule::name => {
                    previous_name = node.text();
                    None
                }
                Rule::declaration | Rule::parameter | Rule::function => refused.declaration(node),
                Rule::subscripts if refused.names.contains(previous_name) => None,
                Rule::directive => Some(self.directive(node)),
                Rule::type_definition => {
                    refused.has_structs = true;
                    Some(self.type_definition(node))
                }
                Rule::goto_habit => {
                    refused.has_goto = true;
                    self.excuse_words(node.text());
                    Some(lacks(node, "`goto`").hint("use `if`, `for` and `return`"))
                }
                _ => refused.usage(node),
            };
            if let Some(error) = error {
                self.checker.report(error);
            }
        }
    }

    fn directive(&mut self, node: Node) -> Diagnostic {
        let mut words = words(node.text());
        let hint = match words.next() {
            Some("include") => "remove this line; `read`, `write` and `writeln` are built in",
            Some("define") => {
                self.excuse_words(words.next().unwrap_or_default());
                "use a global variable that `main` assigns, or a function"
            }
            _ => "remove this line",
        };
        lacks(node, "preprocessor").hint(hint)
    }

    fn type_definition(&mut self, node: Node) -> Diagnostic {
        self.excuse_words(node.text());
        let word = words(node.text()).next().unwrap_or_default();
        let hint = if words(node.text()).any(|word| word == "enum") {
            "use plain ints"
        } else if node.text().contains('{') {
            NO_STRUCTS
        } else {
            "write the type itself: `int`, `float`, `int list` or `float list`"
        };
        Diagnostic::error(start_of(node, word), format!("C-IPL has no `{word}`")).hint(hint)
    }

    /// The names that refused text would have declared are not reported as undeclared.
    fn excuse_words(&mut self, text: &str) {
        for word in words(text) {
            self.checker.excuse(word);
        }
    }
}

impl<'t> Refused<'t> {
    fn declaration(&mut self, node: Node<'t>) -> Option<Diagnostic> {
        let declarator = declarator(node)?;
        self.names.insert(node.get(Rule::name).text());
        for more in node.all(Rule::more_names) {
            self.names.insert(more.get(Rule::name).text());
        }
        let is_pointer = declarator.rule() == Rule::stars;
        self.has_pointers |= is_pointer;
        let error = lacks(declarator, if is_pointer { "pointers" } else { "arrays" });
        let name = node.find(Rule::name).map_or("l", |name| name.text());
        let element = match node.first().text().trim_end() {
            "float" | "double" => "float",
            _ => "int",
        };
        let hint = if name == "argv" {
            "a program has no arguments; write `int main()`, and `read` its input".to_owned()
        } else if node.first().text().ends_with("char") {
            "text cannot be stored, only written: `write(\"text\");`".to_owned()
        } else if is_pointer {
            NO_POINTERS.to_owned()
        } else if node.rule() == Rule::parameter {
            format!("take a list: `{element} list {name}`")
        } else {
            format!("use a list: `{element} list {name}; {name} = 1 : 2 : NIL;`")
        };
        Some(error.hint(hint))
    }

    fn usage(&mut self, node: Node) -> Option<Diagnostic> {
        let error = match node.rule() {
            Rule::subscripts => lacks(node, "indexing")
                .hint("the first element of a list is `?l`, and the second is `?!l`"),
            Rule::array_values => lacks(node, "arrays").hint(USE_A_LIST),
            Rule::member if !self.has_structs => lacks(node, "structs").hint(NO_STRUCTS),
            Rule::read_address => {
                lacks(node, "pointers").hint("`read` takes the variable itself: `read(x);`")
            }
            Rule::indirection if !self.has_pointers => lacks(node, "pointers").hint(NO_POINTERS),
            Rule::power => lacks(node, "`**` operator").hint("multiply: `x * x`"),
            Rule::cast => lacks(node, "casts")
                .hint("assigning a number converts it; to divide as floats, write `1.0 * a / b`"),
            Rule::size_of if !self.has_pointers => {
                lacks(node, "`sizeof`").hint("a list grows by itself: `l = x : l;`")
            }
            Rule::switch_word => lacks(node, "`switch`")
                .hint("write `if (x == 1) { … } else if (x == 2) { … } else { … }`"),
            Rule::goto_label if !self.has_goto => {
                lacks(node, "labels").hint("use `if`, `for` and `return`")
            }
            Rule::formatted_call => {
                let name = words(node.text()).next().unwrap_or_default();
                Diagnostic::error(start_of(node, name), format!("C-IPL has no {}", quote(name)))
                    .maybe_hint(Rule::foreign_function(name))
            }
            _ => return None,
        };
        Some(error)
    }
}

/// The first `*` or `[…]` of a declaration, a parameter or a function's result.
pub(super) fn declarator(declaration: Node) -> Option<Node> {
    for part in declaration.children() {
        let found = match part.rule() {
            Rule::stars | Rule::dimensions => Some(part),
            Rule::more_names => declarator(part),
            _ => None,
        };
        if found.is_some() {
            return found;
        }
    }
    None
}

pub(super) fn lacks(node: Node, what: &str) -> Diagnostic {
    Diagnostic::error(node.span(), format!("C-IPL has no {what}"))
}

/// The span of the word that a node starts with.
fn start_of(node: Node, word: &str) -> Span {
    let start = node.span().start;
    Span { start, end: start + word.len() as u32 }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
    pieces.filter(|piece| !piece.is_empty())
}
