//! The text of an `.expect` file.

use anyhow::{Context, Result, bail};

#[derive(Clone, Default)]
pub struct Expectations {
    pub status: Option<i32>,
    /// The line of each error; `None` for one that may be anywhere.
    pub errors: Vec<Option<u64>>,
    pub warnings: Vec<u64>,
    /// The words in place of `run`.
    pub command: Option<Vec<String>>,
    pub flags: Vec<String>,
    /// Built code would not do the same.
    pub is_direct_only: bool,
    /// The lines that say how to run the case, as they were written.
    settings: String,
}

impl Expectations {
    pub fn parse(text: &str) -> Result<Self> {
        let mut expectations = Self::default();
        for line in text.split(['\n', '\r']) {
            expectations
                .add(line)
                .with_context(|| format!("cannot understand {line:?} in its .expect file"))?;
        }
        Ok(expectations)
    }

    /// No line may undo an earlier one, or the case would not check what its author meant.
    fn add(&mut self, line: &str) -> Result<()> {
        let words: Vec<&str> = line.split_whitespace().collect();
        match words[..] {
            [] => {}
            ["direct-only"] => self.is_direct_only = true,
            ["exit", status] => {
                let status = status.parse()?;
                if self.status.is_some_and(|earlier| earlier != status) {
                    bail!("an earlier line gives another exit status");
                }
                self.status = Some(status);
            }
            ["error"] => self.errors.push(None),
            ["error", line] => self.errors.push(Some(line.parse()?)),
            ["warning", line] => self.warnings.push(line.parse()?),
            ["args", ..] => self.flags.extend(owned(&words[1..])),
            ["command", _, ..] => {
                let command = owned(&words[1..]);
                if self.command.as_ref().is_some_and(|earlier| *earlier != command) {
                    bail!("an earlier line gives another command");
                }
                self.command = Some(command);
            }
            _ => bail!(
                "a line is `exit N`, `error [LINE]`, `warning LINE`, `args FLAGS`, `command WORDS` or `direct-only`"
            ),
        }
        if let ["args" | "command" | "direct-only", ..] = words[..] {
            self.settings += &format!("{line}\n");
        }
        Ok(())
    }

    pub fn to_text(&self) -> String {
        let mut text = self.settings.clone();
        if let Some(status) = self.status {
            text += &format!("exit {status}\n");
        }
        for error in &self.errors {
            match error {
                Some(line) => text += &format!("error {line}\n"),
                None => text += "error\n",
            }
        }
        for line in &self.warnings {
            text += &format!("warning {line}\n");
        }
        text
    }
}

fn owned(words: &[&str]) -> Vec<String> {
    words.iter().map(|word| word.to_string()).collect()
}
