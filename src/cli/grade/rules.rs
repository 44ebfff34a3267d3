//! The terms on which every compiler is run and judged.

use std::time::Duration;

use anyhow::Result;
use tacvm::{MessageFormat, Report, Settings, Strictness};

use super::command::CommandLine;
use super::process::Allowance;
use crate::cli::arguments::UnderTest;
use crate::cli::{batch, interrupt};

#[derive(Clone)]
pub struct Rules<'a> {
    pub flags: &'a UnderTest,
    pub compiler: CommandLine,
    pub build: Option<CommandLine>,
    pub runner: Option<CommandLine>,
    /// How tacvm runs a source or a product.
    pub settings: Settings,
    pub detail: Detail,
}

/// How a failure is explained. That costs more than the verdict, and a table has no use for it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    None,
    Plain,
    Colored,
}

impl<'a> Rules<'a> {
    pub fn new(flags: &'a UnderTest) -> Result<Self> {
        let mut rules = Self {
            flags,
            compiler: CommandLine::parse("--compiler", &flags.compiler)?,
            build: None,
            runner: None,
            settings: flags.machine.over(batch::unattended()),
            detail: Detail::None,
        };
        if let Some(text) = &flags.build {
            rules.build = Some(CommandLine::parse("--build", text)?);
        }
        if let Some(text) = &flags.runner {
            rules.runner = Some(CommandLine::parse("--runner", text)?);
        }
        Ok(rules)
    }

    /// From now on there are processes to stop and folders to remove before tacvm may end.
    pub fn catch_interrupts(&mut self) {
        self.settings.limits.interrupt = interrupt::catch_every_ending();
    }

    pub fn time_limit(&self) -> Duration {
        self.settings.limits.time.unwrap_or(Duration::MAX)
    }

    /// What the compiler may use for one case.
    pub fn allowance(&self) -> Allowance {
        Allowance { time: self.time_limit(), output: self.flags.max_output }
    }

    pub fn strictness(&self) -> Strictness {
        self.flags.comparing.strictness()
    }

    pub fn explains(&self) -> bool {
        self.detail != Detail::None
    }

    /// A report as part of an explanation.
    pub fn render(&self, report: &Report) -> String {
        if !self.explains() {
            return String::new();
        }
        report.render(MessageFormat::Human, self.detail == Detail::Colored)
    }
}
