//! IFJcode files. The machine's crate loads them; this turns what it finds into diagnostics.

use tacvm_vm::Image;
use tacvm_vm::ifjcode::{self, Loaded, Problem, ProblemKind};

use super::repl::{Entries, LoadedEntries, Neighbours, ReplRules};
use super::{Definition, FrontEnd, Product, comments, loaded};
use crate::status::Statuses;
use crate::syntax::{Outline, Token};
use crate::text::SourceText;
use crate::text::decode::InvalidBytes;
use crate::text::diagnostic::{Diagnostic, Diagnostics, MAX_SHOWN, nearest, quote};

const SYNTAX_ERROR: u8 = 51;
const SEMANTIC_ERROR: u8 = 52;
const INTERNAL_FAILURE: u8 = 60;

pub(super) const DEFINITION: Definition = Definition {
    extensions: &[
        "ifjcode",
        "ifjcode17",
        "ifjcode18",
        "ifjcode19",
        "ifjcode20",
        "ifjcode21",
        "ifjcode22",
        "ifjcode23",
        "ifjcode24",
        "ifjcode25",
        "ifjcode26",
        "ifjcode27",
        "ifjcode28",
        "ifjcode29",
    ],
    opens: |text| {
        let header = ".IFJcode".as_bytes();
        text.get(..header.len()).is_some_and(|start| start.eq_ignore_ascii_case(header))
    },
    opening_comments: &[comments::hash_to_line_end],
    invalid_bytes: InvalidBytes::Kept,
    front_end: FrontEnd::Loader(load),
    tokenize,
    outline: |_| Outline::default(),
    type_name: |_| String::new(),
    statuses: Statuses {
        not_a_program: SYNTAX_ERROR,
        rejected: INTERNAL_FAILURE,
        fault: INTERNAL_FAILURE,
    },
    product: Product::Itself,
    derivation: None,
    repl: Some(&REPL),
};

const REPL: ReplRules = ReplRules {
    history_name: "ifjcode",
    introduction: "Enter instructions. A variable alone, such as GF@x, shows its value. A line \
                   that starts with\n\
                   LABEL begins a routine, which ends at its last RETURN or at an empty line. \
                   The dialect is\n\
                   IFJcode22, until you enter another header.\n",
    keywords: || ifjcode::mnemonics().collect(),
    entries: Entries::Loaded(LoadedEntries {
        load,
        file_opening: ".IFJcode22",
        main_label: None,
        keeps_old_labels: false,
        final_instructions: &["return", "jump", "exit"],
        is_label_definition: |Neighbours { before, .. }| before.eq_ignore_ascii_case("label"),
        needs_definition: |name| !name.contains('@'),
        describe: |_| None,
    }),
};

/// Loads a whole file, or one entry of a REPL after `earlier`.
fn load(source: &SourceText, earlier: Option<Image>, diagnostics: &mut Diagnostics) -> Loaded {
    // These wait until it is known which labels exist, and whether there is a syntax error.
    let mut about_labels = Vec::new();
    let mut report = |problem: Problem| match problem.kind {
        ProblemKind::Duplicate(_) | ProblemKind::MissingLabel => about_labels.push(problem),
        ProblemKind::UnknownInstruction if !diagnostics.is_full() => {
            let hint = hint_for_instruction(source.slice(problem.span));
            diagnostics.push(diagnostic(problem, source).maybe_hint(hint));
        }
        _ => diagnostics.push(diagnostic(problem, source)),
    };
    let input = loaded::input(source);
    let loaded = match earlier {
        Some(image) => ifjcode::load_entry(input, image, &mut report),
        None => ifjcode::load(input, source.variant.year, &mut report),
    };

    // A syntax error decides the status, even if it comes later in the text.
    let status = if diagnostics.has_errors() { SYNTAX_ERROR } else { SEMANTIC_ERROR };
    for (count, Problem { kind, span, message, .. }) in about_labels.into_iter().enumerate() {
        if let ProblemKind::Duplicate(first) = kind {
            let error = Diagnostic::error(span, message).related(first, "first defined here");
            diagnostics.push(error.status(status));
            continue;
        }
        let mut hint = "the program stops with status 52 if it ever goes there".to_owned();
        let labels = loaded.image.labels().iter().map(|label| label.name.as_str());
        if count < MAX_SHOWN
            && let Some(near) = nearest(source.slice(span), labels)
        {
            hint = format!("did you mean `{near}`?");
        }
        // Many a compiler's code names labels that it never needs, so a run keeps quiet.
        diagnostics.advise(Diagnostic::warning(span, message).hint(hint));
    }
    loaded
}

fn diagnostic(problem: Problem, source: &SourceText) -> Diagnostic {
    let Problem { kind, span, message, hint, .. } = problem;
    match kind {
        ProblemKind::Portability => Diagnostic::warning(span, message).maybe_hint(hint),
        ProblemKind::Stray => loaded::stray(source, span).status(SYNTAX_ERROR),
        _ => Diagnostic::error(span, message).maybe_hint(hint).status(SYNTAX_ERROR),
    }
}

fn hint_for_instruction(word: &str) -> Option<String> {
    let word = word.to_ascii_uppercase();
    let advice = match word.as_str() {
        "CONCATS" | "STRLENS" | "GETCHARS" | "SETCHARS" | "WRITES" | "READS" | "MOVES" => {
            "this instruction has no form for the stack; pop its operands into variables"
        }
        "LE" | "GE" | "LTE" | "GTE" | "LES" | "GES" => "use `LT` or `GT`, with `EQ` and `OR`",
        "NEQ" | "NE" | "NEQS" => "use `EQ` and then `NOT`",
        "MOD" | "MODS" => "compute a remainder with `IDIV`, `MUL` and `SUB`",
        _ if word.starts_with("//") || word.starts_with(';') => "a comment starts with `#`",
        _ if word.ends_with(':') => "a label is defined by `LABEL name`",
        _ if word.starts_with(".IFJ") => "the header is `.IFJcode22`, with the year of the course",
        _ => {
            return nearest(&word, ifjcode::mnemonics())
                .map(|near| format!("did you mean `{near}`?"));
        }
    };
    Some(advice.to_owned())
}

fn tokenize(source: &SourceText, diagnostics: &mut Diagnostics) -> Vec<Token> {
    loaded::tokens(ifjcode::tokens(source.text()), source, |text, span| {
        let message = format!("{} is malformed", quote(text));
        diagnostics.push(Diagnostic::error(span, message).status(SYNTAX_ERROR));
    })
}
