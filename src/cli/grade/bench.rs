//! One worker's place to try one compiler: it takes a case from its source to its verdict.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::Stdio;
use std::time::Instant;

use anyhow::{Context, Result};

use super::case::Case;
use super::command::CommandLine;
use super::on_runner::Runner;
use super::process::{self, Run};
use super::product::{self, SOURCE_STEM};
use super::rules::Rules;
use super::scratch::{Changes, Scratch, Written};
use super::submission::Built;
use super::verdict::Finding;
use super::{compiling, on_tacvm};

pub struct Bench<'a> {
    compiler: &'a CommandLine,
    scratch: Scratch,
}

/// What the compiler did with a source.
struct Compilation {
    run: Run,
    changes: Changes,
    written: Vec<Written>,
}

impl<'a> Bench<'a> {
    pub fn new(built: &'a Built) -> Result<Self> {
        Ok(Self { compiler: &built.compiler, scratch: Scratch::new(built.folder.as_deref())? })
    }

    pub fn try_case(&mut self, case: &Case, rules: &Rules) -> Result<Finding> {
        let start = Instant::now();
        let compilation = self.compile(case, rules)?;
        let mut finding = match &rules.runner {
            None => self.judge_on_tacvm(case, compilation, rules)?,
            Some(command) => self.judge_with_runner(command, case, compilation, rules)?,
        };
        process::check_interrupt()?;
        finding.time = start.elapsed();
        Ok(finding)
    }

    fn compile(&mut self, case: &Case, rules: &Rules) -> Result<Compilation> {
        let name = format!("{SOURCE_STEM}.{}", case.extension);
        let path = self.scratch.path().join(&name);
        write_anew(&path, &case.bytes).context("cannot write a temporary file")?;

        let mut process = self.compiler.to_process(self.scratch.path(), &name);
        process.env("TMPDIR", self.scratch.outside());
        if self.compiler.has_placeholder() {
            process.stdin(Stdio::null());
        } else {
            // A file and not a pipe, since some compilers read their source twice.
            process.stdin(File::open(&path)?);
        }
        let run = process::run(process, rules.allowance(), &|| self.scratch.is_flooded())?;

        let changes = self.scratch.changes(Changes::default());
        let mut written = changes.written();
        written.retain(|file| file.path != Path::new(&name));
        Ok(Compilation { run, changes, written })
    }

    fn judge_on_tacvm(
        &mut self,
        case: &Case,
        compilation: Compilation,
        rules: &Rules,
    ) -> Result<Finding> {
        let Compilation { run, changes, written } = compilation;
        let code = product::find(self.scratch.path(), &written, &run.stdout, case);
        self.scratch.reset(changes)?;
        match compiling::judge(case, &run, code, rules) {
            Ok(code) => Ok(on_tacvm::judge(case, code.source, rules)),
            Err(finding) => Ok(finding),
        }
    }

    fn judge_with_runner(
        &mut self,
        command: &CommandLine,
        case: &Case,
        compilation: Compilation,
        rules: &Rules,
    ) -> Result<Finding> {
        let runner = Runner { command, scratch: &self.scratch };
        let product = runner.find_product(case, &compilation.written, &compilation.run.stdout)?;
        let finding = match compiling::judge(case, &compilation.run, product, rules) {
            Ok(product) => runner.judge(case, &product, rules)?,
            Err(finding) => finding,
        };
        let changes = self.scratch.changes(compilation.changes);
        self.scratch.reset(changes)?;
        Ok(finding)
    }
}

/// Never writes through a link that the submission has under the same name.
pub fn write_anew(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let mut file = match File::create_new(path) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            fs::remove_file(path).or_else(|_| fs::remove_dir_all(path))?;
            File::create_new(path)?
        }
        other => other?,
    };
    file.write_all(bytes)
}
