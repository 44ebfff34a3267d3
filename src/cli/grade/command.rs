//! A command that the user has typed as one argument, such as `./tradutor {}`.
//!
//! It is split into words as a shell would split it. A shell is started only for a command that
//! needs one: that costs as much as a small compiler does.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use tacvm::{Language, status};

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
            let typed = text.trim().split(' ').map(str::to_owned).collect();
            return Ok(Self { words: typed, needs_shell: true });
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

    /// The same command, for use in another folder: its programs, and the script that each is
    /// given, are those in `folder`. So both `./tradutor` and `python3 compiler.py` are found.
    pub fn found_from(&self, folder: &Path) -> Self {
        let mut anchored = self.clone();
        let mut position = Position::Program;
        for word in &mut anchored.words {
            let next_position = position.after(word, self.needs_shell);
            if position.is_for_tool(word) && is_tool(&folder.join(&word)) {
                let path = folder.join(&word).to_string_lossy().into_owned();
                *word = if self.needs_shell { shell_words::quote(&path).into() } else { path };
            }
            position = next_position;
        }
        anchored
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

/// What a word of a command can be, by the words before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Program,
    /// Only flags have followed an installed program, which may be an interpreter.
    Script,
    Argument,
}

impl Position {
    fn after(self, word: &str, is_for_shell: bool) -> Self {
        if is_for_shell && word.ends_with(['|', '&', ';']) {
            return Self::Program;
        }
        let is_flag = word.starts_with('-') && word != "-o";
        match self {
            Self::Program if word.is_empty() || word.contains('=') => Self::Program,
            Self::Program if is_on_path(word) => Self::Script,
            Self::Script if word.is_empty() || is_flag => Self::Script,
            _ => Self::Argument,
        }
    }

    fn is_for_tool(self, word: &str) -> bool {
        match self {
            Self::Program => !is_on_path(word),
            Self::Script => true,
            Self::Argument => false,
        }
    }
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
