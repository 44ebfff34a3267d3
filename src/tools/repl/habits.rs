//! Recognises a command that was typed without its colon, or as another shell spells it.

use super::Repl;

/// The command that a word stands for, where other shells have that word.
pub(super) fn command_for(word: &str) -> Option<&'static str> {
    match word.to_ascii_lowercase().as_str() {
        "quit" | "exit" | "q" | "bye" | "logout" => Some(":quit"),
        "help" | "h" | "?" => Some(":help"),
        "vars" | "variables" | "locals" | "globals" => Some(":vars"),
        "reset" | "restart" => Some(":reset"),
        "load" | "source" | "import" => Some(":load"),
        "type" | "typeof" => Some(":type"),
        "save" => Some(":save"),
        "ast" => Some(":ast"),
        "ir" => Some(":ir"),
        "tac" => Some(":tac"),
        _ => None,
    }
}

impl Repl {
    /// The command that an entry was meant to be. A name that the user has declared is theirs.
    pub(super) fn intended_command(&self, entry: &str) -> Option<String> {
        let entry = entry.trim().trim_end_matches(';').trim_end();
        if entry.contains('\n') {
            return None;
        }
        // Other shells start their commands with one of these.
        let entry = entry.strip_prefix(['.', '\\', '/']).unwrap_or(entry);
        let word_end = entry.find([' ', '\t', '(']).unwrap_or(entry.len());
        let word = &entry[..word_end];
        let command = command_for(word)?;
        if self.has_declared(word) {
            return None;
        }

        let argument = without_brackets(&entry[word_end..]);
        let takes_argument =
            matches!(command, ":load" | ":save" | ":ast" | ":type" | ":ir" | ":tac");
        if takes_argument {
            if looks_like_code(command, argument) {
                return None;
            }
            return Some(format!("{command} {argument}").trim_end().to_owned());
        }
        // Other shells take `exit(0)` and `help topic`.
        let is_status = command == ":quit" && word != "q" && argument.parse::<i32>().is_ok();
        let is_topic = word == "help" && argument.chars().all(char::is_alphanumeric);
        if argument.is_empty() || is_status || is_topic { Some(command.to_owned()) } else { None }
    }
}

/// The `x` of `x` or `(x)`.
fn without_brackets(text: &str) -> &str {
    let text = text.trim();
    if let Some(rest) = text.strip_prefix('(')
        && let Some(inside) = rest.strip_suffix(')')
    {
        return inside.trim();
    }
    text
}

/// `type = 1` and `load $0, x` start with a command's word, but are code.
fn looks_like_code(command: &str, argument: &str) -> bool {
    let starts_with_operator = argument.starts_with(['=', '+', '-', '*', '<', '>', ':']);
    let has_operands = command == ":load" && argument.contains([',', '$']);
    starts_with_operator || has_operands
}
