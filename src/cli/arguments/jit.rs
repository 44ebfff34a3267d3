//! `--jit`, and the environment variable that stands for it.

use anyhow::Result;
use clap::ValueEnum;
use tacvm::{Jit, status};

use crate::cli::Failure;

const VARIABLE: &str = "TACVM_JIT";

#[derive(Clone, Copy, ValueEnum)]
pub enum JitChoice {
    Auto,
    Always,
    Never,
}

impl JitChoice {
    /// What the environment asks for. An empty variable asks for nothing.
    pub fn from_environment() -> Result<Option<Self>> {
        let value = std::env::var_os(VARIABLE).unwrap_or_default();
        if value.is_empty() {
            return Ok(None);
        }
        let word = value.to_string_lossy();
        let Ok(choice) = Self::from_str(&word, true) else {
            let message = format!("{VARIABLE} must be auto, always or never, but it is {word:?}");
            return Err(Failure::error(status::USAGE, "tacvm", message));
        };
        Ok(Some(choice))
    }

    pub fn setting(self) -> Jit {
        match self {
            Self::Auto => Jit::Auto,
            Self::Always => Jit::Always,
            Self::Never => Jit::Never,
        }
    }
}

/// The setting for a run with no `--jit`. A wrong value was reported when the command began.
pub fn default_jit() -> Jit {
    match JitChoice::from_environment() {
        Ok(Some(choice)) => choice.setting(),
        _ => Jit::Auto,
    }
}
