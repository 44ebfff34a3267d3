//! Compares one source with its product, and words the finding.

use std::io::Cursor;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use tacvm::{Language, Program};

use crate::cli::arguments::Diff;
use crate::cli::batch::product::Product;
use crate::cli::batch::{self, sidecar};
use crate::cli::console::Stdio;
use crate::cli::messages::Messages;

pub struct Pair {
    pub source: PathBuf,
    pub product: PathBuf,
}

/// What both sides read.
#[derive(Clone)]
pub enum Input {
    Stdin,
    File(PathBuf),
    Bytes(Arc<[u8]>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Passed,
    /// They agree on tacvm, but the TAC has warnings about TAC 0.11.
    PassedWithWarnings,
    Failed,
}

pub struct Finding {
    pub verdict: Verdict,
    pub text: String,
}

impl Pair {
    /// The source's `.in` file.
    pub fn own_input(&self) -> Result<Option<Input>> {
        Ok(sidecar::existing(self.source.with_extension("in"))?.map(Input::File))
    }

    /// A finding that starts with the names of both files.
    pub fn finding(&self, verdict: Verdict, text: &str) -> Finding {
        let text =
            format!("{} and {}: {text}", batch::name(&self.source), batch::name(&self.product));
        Finding { verdict, text }
    }

    pub fn compare(
        &self,
        program: &Program,
        product: Product,
        input: &Input,
        arguments: &Diff,
        messages: Messages,
    ) -> Result<Finding> {
        if !product.has_code {
            let text = format!("the source is valid, but the {} is empty\n", product.title());
            return Ok(self.finding(Verdict::Failed, &text));
        }
        let origin = product.origin();
        let is_tac = product.source.language() == Language::Tac;
        let built = Program::compile(product.source, arguments.compile.options())?;
        let mut console = input.open(messages)?;
        let settings = arguments.machine.over(batch::unattended());
        let strictness = arguments.comparing.strictness();
        let comparison = program.compare_with(&built, &mut console, &settings, strictness);

        let mut text = comparison.summary.replacen('\n', &format!("{origin}\n"), 1);
        if !comparison.agrees {
            if comparison.agrees_but_for_blanks {
                text += &format!("  {}\n", batch::ONLY_BLANKS_DIFFER);
            }
            if let Input::File(input) = input
                && let Some(note) =
                    sidecar::note_on_carriage_returns(&self.source, arguments.compile.lang, input)
            {
                text += &format!("  {note}\n");
            }
        }
        for report in comparison.places.iter().chain(&comparison.warnings) {
            text += &messages.for_stdout(report);
        }

        let verdict = if !comparison.agrees {
            Verdict::Failed
        } else if comparison.warnings.is_empty() || !is_tac {
            Verdict::Passed
        } else {
            Verdict::PassedWithWarnings
        };
        Ok(self.finding(verdict, &text))
    }
}

impl Input {
    pub fn open(&self, messages: Messages) -> Result<Stdio> {
        match self {
            Self::Stdin => Stdio::open(None, messages),
            Self::File(path) => Stdio::open(Some(path), messages),
            Self::Bytes(bytes) => {
                let mut console = Stdio::open(None, messages)?;
                console.read_from(Cursor::new(bytes.clone()));
                Ok(console)
            }
        }
    }
}
