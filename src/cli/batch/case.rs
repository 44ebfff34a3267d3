//! A case: a program, with its `.in`, `.out` and `.expect` files.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::expectations::Expectations;
use crate::cli::batch::{self, sidecar};

pub struct Case {
    pub program: PathBuf,
    pub input: Option<PathBuf>,
    /// The bytes of its `.out` file, if it has one.
    pub output: Option<Vec<u8>>,
    pub expectations: Expectations,
    has_expect_file: bool,
}

impl Case {
    pub fn read(program: &Path) -> Result<Self> {
        // Otherwise the child's failure to read it could be taken for a result.
        File::open(program).context("cannot read it")?;

        let output = read_sidecar(program, "out")?;
        if output.as_ref().is_some_and(|output| output.starts_with(b"\x7fELF")) {
            let name = batch::name(&program.with_extension("out"));
            bail!("{name} is a compiled program, not an expected output");
        }
        let expect_file = read_sidecar(program, "expect")?;
        let has_expect_file = expect_file.is_some();
        let text = tacvm::decode_text(expect_file.unwrap_or_default());
        Ok(Self {
            program: program.to_owned(),
            input: sidecar::existing(program.with_extension("in"))?,
            output,
            expectations: Expectations::parse(&text)?,
            has_expect_file,
        })
    }

    pub fn expected_output(&self) -> &[u8] {
        self.output.as_deref().unwrap_or_default()
    }

    pub fn has_expected_results(&self) -> bool {
        self.output.is_some() || self.has_expect_file
    }
}

fn read_sidecar(program: &Path, extension: &str) -> Result<Option<Vec<u8>>> {
    let Some(path) = sidecar::existing(program.with_extension(extension))? else { return Ok(None) };
    let bytes = fs::read(path).with_context(|| format!("cannot read its .{extension} file"))?;
    Ok(Some(bytes))
}
