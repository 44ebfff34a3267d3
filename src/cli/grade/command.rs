//! A command that the user has typed as one argument, such as `./tradutor {}`.
//!
//! It is split into words as a shell would split it. A shell is started only for a command that
//! needs one: that costs as much as a small compiler does.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use tacvm::{Language, status};

use super::copy;
use crate::cli::Failure;

/// What stands for the source in `--compiler`, and for the product in `--runner`.
const PLACEHOLDER: &str = "{}";

#[derive(Clone)]
pub struct CommandLine {
    /// Never empty. For a shell they are as they were typed, quotes included.
    words: Vec<String>,
    needs_shell: bool,
}

impl CommandLine {
    pub fn parse(flag: &str, text: &str) -> Result<Self> {
        let misuse =
            |problem: &str| Failure::error(status::USAGE, "tacvm", format!("{flag} {problem}"));
        let Ok(words) = shell_words::split(text) else {
            return Err(misuse("has a quote that is not closed"));
        };
        let Some(first) = words.first() else { return Err(misuse("needs a command")) };
        let sets_variable = first.contains('=') && !Path::new(first).exists();
        let is_builtin = ["cd", "exec", "exit", "ulimit", ":"].contains(&first.as_str());
        if cfg!(unix) && (sets_variable || is_builtin || has_shell_syntax(text)) {
            return Ok(Self { words: typed_words(text), needs_shell: true });
        }
        Ok(Self { words, needs_shell: false })
    }

    pub fn has_placeholder(&self) -> bool {
        self.words.iter().any(|word| word.contains(PLACEHOLDER))
    }

    pub fn program(&self) -> &str {
        &self.words[0]
    }

    /// Its words that look like relative paths, such as `./a.out` and `out.ll`.
    pub fn file_names(&self) -> Vec<PathBuf> {
        let mut names = Vec::new();
        let is_boundary = |letter: char| letter.is_whitespace() || "'\"<>|&;=".contains(letter);
        for word in self.words.join(" ").split(is_boundary) {
            let is_name = word.contains(['.', '/']) && word.contains(char::is_alphabetic);
            if is_name && Path::new(word).is_relative() && !word.starts_with(['-', '$', '~']) {
                names.push(word.trim_start_matches("./").into());
            }
        }
        names
    }

    /// Whether its program is there when it runs in `folder`. Only a shell knows that of its own.
    pub fn can_start_in(&self, folder: &Path) -> bool {
        self.needs_shell || is_on_path(self.program()) || folder.join(self.program()).is_file()
    }

    /// The same command, for use in another folder: its programs and scripts are those in `folder`.
    ///
    /// | Command | Gets a full path |
    /// | --- | --- |
    /// | `./tradutor {} -o ./a.out` | `./tradutor` |
    /// | `python3 -u compiler.py {}` | `compiler.py` |
    /// | `valgrind -q ./tradutor {} out.s` | `./tradutor` |
    pub fn found_from(&self, folder: &Path) -> Self {
        let mut found = self.clone();
        // The last word that is no flag.
        let mut leader: Option<String> = None;
        for (index, typed) in self.words.iter().enumerate() {
            let word = self.unquoted(typed);
            let path = folder.join(&word);
            let is_program = leader.is_none() && !is_on_path(&word);
            let is_script = leader.as_deref().is_some_and(is_on_path);
            let is_later_program = word.contains('/') && copy::is_program(&path);
            let is_output =
                index > 0 && ["-o", ">", ">>"].contains(&self.words[index - 1].as_str());
            if (is_program || is_script || is_later_program) && !is_output && is_tool(&path) {
                found.words[index] = self.quoted(&path.to_string_lossy());
            }
            if !word.starts_with('-') {
                leader = Some(word);
            }
        }
        found
    }

    fn unquoted(&self, typed: &str) -> String {
        match shell_words::split(typed) {
            Ok(mut words) if self.needs_shell && words.len() == 1 => words.remove(0),
            _ => typed.to_owned(),
        }
    }

    fn quoted(&self, word: &str) -> String {
        if self.needs_shell { shell_words::quote(word).into_owned() } else { word.to_owned() }
    }

    /// The process that runs it in `folder`, with `file` in place of `{}`.
    pub fn to_process(&self, folder: &Path, file: &str) -> Command {
        let mut process;
        if self.needs_shell {
            // The name of a product is the student's text, so it goes to the shell as a variable.
            let is_plain = shell_words::quote(file) == file;
            let reference = if is_plain { file } else { "\"$TACVM_FILE\"" };
            process = Command::new("sh");
            process.arg("-c").arg(self.words.join(" ").replace(PLACEHOLDER, reference));
            process.env("TACVM_FILE", file);
        } else {
            let program = self.program().replace(PLACEHOLDER, file);
            let is_installed = is_on_path(&program) && !self.program().contains(PLACEHOLDER);
            process =
                Command::new(if is_installed { program.into() } else { folder.join(program) });
            for word in &self.words[1..] {
                process.arg(word.replace(PLACEHOLDER, file));
            }
        }
        process.current_dir(folder).env("PWD", folder);
        process
    }
}

/// Splits a command at the spaces outside its quotes, and keeps the quotes.
fn typed_words(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    let mut word = String::new();
    for piece in text.trim().split(' ') {
        word += piece;
        let is_in_quotes = shell_words::split(&word).is_err() || word.ends_with('\\');
        if is_in_quotes {
            word.push(' ');
        } else if !word.is_empty() {
            words.push(std::mem::take(&mut word));
        }
    }
    if !word.is_empty() {
        words.push(word);
    }
    words
}

/// A file of TAC or IFJcode is an earlier product, which must never be reached.
fn is_tool(path: &Path) -> bool {
    let is_code = Language::from_path(path).is_some_and(|language| language.target().is_none());
    path.is_file() && !is_code
}

fn is_on_path(program: &str) -> bool {
    if program.contains(std::path::is_separator) {
        return false;
    }
    let folders: Vec<PathBuf> =
        env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    let file_name = format!("{program}{}", env::consts::EXE_SUFFIX);
    folders.iter().any(|folder| folder.is_absolute() && folder.join(&file_name).is_file())
}

/// Whether it has a pipe, a redirection, a variable, a pattern or the like outside its quotes.
fn has_shell_syntax(text: &str) -> bool {
    let mut open_quote = None;
    let mut is_escaped = false;
    for character in text.chars() {
        if is_escaped {
            is_escaped = false;
            continue;
        }
        match (open_quote, character) {
            (Some(quote), _) if character == quote => open_quote = None,
            (None | Some('"'), '\\') => is_escaped = true,
            (None | Some('"'), '$' | '`') => return true,
            (None, '\'' | '"') => open_quote = Some(character),
            (None, '|' | '&' | ';' | '<' | '>' | '(' | '*' | '?' | '~' | '\n') => return true,
            _ => {}
        }
    }
    false
}
