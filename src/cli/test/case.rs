//! A case: a program, with its `.in`, `.out` and `.expect` files.

use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, bail};

use super::child::Run;
use crate::cli::files;

pub struct Case {
    pub program: PathBuf,
    pub output: Vec<u8>,
    pub status: i32,
    /// The line of each error; `None` for one that may be anywhere.
    pub errors: Vec<Option<u64>>,
    pub warnings: Vec<u64>,
    pub command: Vec<String>,
    pub flags: Vec<String>,
    /// The lines of the `.expect` file that say how to run it, which blessing keeps.
    settings: String,
}

impl Case {
    pub fn read(program: &Path) -> Result<Self> {
        let sidecar = |extension| match fs::read(program.with_extension(extension)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
            outcome => outcome.with_context(|| format!("cannot read its .{extension} file")),
        };
        let mut case = Self {
            program: program.to_owned(),
            output: sidecar("out")?,
            status: 0,
            errors: Vec::new(),
            warnings: Vec::new(),
            command: vec!["run".to_owned()],
            flags: Vec::new(),
            settings: String::new(),
        };
        for line in tacvm::decode_text(sidecar("expect")?).split(['\n', '\r']) {
            case.take(line)
                .with_context(|| format!("cannot understand {line:?} in its .expect file"))?;
        }
        Ok(case)
    }

    fn take(&mut self, line: &str) -> Result<()> {
        let words: Vec<&str> = line.split_whitespace().collect();
        let rest = || words[1..].iter().map(|word| word.to_string()).collect();
        match words[..] {
            [] | ["direct-only"] => {}
            ["exit", status] => self.status = status.parse()?,
            ["error"] => self.errors.push(None),
            ["error", line] => self.errors.push(Some(line.parse()?)),
            ["warning", line] => self.warnings.push(line.parse()?),
            ["args", ..] => self.flags = rest(),
            ["command", _, ..] => self.command = rest(),
            _ => bail!(
                "a line is `exit N`, `error [LINE]`, `warning LINE`, `args FLAGS`, `command WORDS` or `direct-only`"
            ),
        }
        if matches!(words.first(), Some(&"args" | &"command" | &"direct-only")) {
            self.settings += &format!("{line}\n");
        }
        Ok(())
    }

    /// Records a run as what is expected.
    pub fn bless(&self, run: &Run) -> Result<()> {
        let mut expectations = self.settings.clone();
        expectations.extend(
            run.status.filter(|&status| status != 0).map(|status| format!("exit {status}\n")),
        );
        expectations.extend(
            run.lines("error")
                .iter()
                .map(|line| line.map_or("error\n".to_owned(), |line| format!("error {line}\n"))),
        );
        let warned = run.lines("warning");
        expectations.extend(
            self.warnings
                .iter()
                .filter(|&&line| warned.contains(&Some(line)))
                .map(|line| format!("warning {line}\n")),
        );

        for (extension, contents) in [("out", &run.output[..]), ("expect", expectations.as_bytes())]
        {
            let path = self.program.with_extension(extension);
            if !contents.is_empty() || path.exists() {
                files::replace(&path, contents)?;
            }
        }
        Ok(())
    }
}
