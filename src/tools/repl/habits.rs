//! Recognises a command that was typed without its colon, or as another shell spells it.

use super::Repl;

/// The command that a word stands for, where other shells have that word.
pub(super) fn command_for(word: &str) -> Option<&'static str> {
    Some(match word.to_ascii_lowercase().as_str() {
        "quit" | "exit" | "q" | "bye" | "logout" => ":quit",
        "help" | "h" | "?" => ":help",
        "vars" | "variables" | "locals" | "globals" => ":vars",
        "reset" | "restart" => ":reset",
        "load" | "source" | "import" => ":load",
        "type" | "typeof" => ":type",
        "ir" => ":ir",
        "tac" => ":tac",
        _ => return None,
    })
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
        let (word, rest) = entry.split_at(entry.find([' ', '\t', '(']).unwrap_or(entry.len()));
        let command = command_for(word)?;
        if self.has_declared(word) {
            return None;
        }

        let rest = rest.trim();
        let in_brackets = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let argument = in_brackets.unwrap_or(rest).trim();
        if !matches!(command, ":load" | ":type" | ":ir" | ":tac") {
            let is_status = command == ":quit" && word != "q" && argument.parse::<i32>().is_ok();
            let is_topic = word == "help" && argument.chars().all(char::is_alphanumeric);
            return (argument.is_empty() || is_status || is_topic).then(|| command.to_owned());
        }
        // `type = 1` and `load $0, x` are code.
        let is_code = argument.starts_with(['=', '+', '-', '*', '<', '>', ':'])
            || (command == ":load" && argument.contains([',', '$']));
        (!is_code).then(|| format!("{command} {argument}").trim_end().to_owned())
    }

    fn has_declared(&self, name: &str) -> bool {
        match self.machine.image().tac() {
            Some(unit) => unit.names().any(|known| known == name),
            None => self.scopes.lookup(name).is_some(),
        }
    }
}
