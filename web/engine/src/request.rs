//! What the page can ask for.

use serde::Deserialize;
use tacvm::{Format, Options, Settings, TacFlags, View};

use crate::document::Document;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Request {
    /// The languages, extensions, encodings and limits.
    About,
    /// Decodes a file, and finds its language.
    Open {
        name: String,
        bytes: Vec<u8>,
    },
    Save {
        document: Document,
    },
    Colours {
        document: Document,
    },
    /// The errors, or if there are none, the warnings.
    Check {
        document: Document,
    },
    View(ViewRequest),
    Compare(CompareRequest),
    /// What `--compat` does. No pane offers it, but the cases of TAC need it.
    RunLikeTac(TacRequest),
    Run(Launch),
    Debug(Launch),
    /// A command of the debugger.
    Command {
        line: String,
    },
    /// The debugger's state, even while a command is pending.
    State,
    StartRepl(Launch),
    /// Whether an entry of the REPL needs no more lines.
    IsWhole {
        entry: String,
    },
    Enter {
        entry: String,
    },
    /// Goes on with a run, a command or an entry that is pending.
    Resume(News),
}

#[derive(Deserialize)]
pub struct ViewRequest {
    pub document: Document,
    #[serde(with = "ViewName")]
    pub view: View,
    #[serde(with = "FormatName")]
    pub format: Format,
    pub optimise: bool,
}

#[derive(Deserialize)]
pub struct CompareRequest {
    pub launch: Launch,
    /// What another compiler made of the program.
    pub code: Document,
}

#[derive(Deserialize)]
pub struct TacRequest {
    pub launch: Launch,
    #[serde(with = "TacFlagFields")]
    pub flags: TacFlags,
}

/// A program, and how to run it.
#[derive(Deserialize)]
pub struct Launch {
    pub document: Document,
    /// What it reads before the user is asked.
    pub input: Vec<u8>,
    pub optimise: bool,
    pub seed: u64,
    pub max_memory: Option<usize>,
    pub max_steps: Option<u64>,
}

/// What the user has done since the last request.
#[derive(Deserialize)]
pub struct News {
    pub typed: String,
    pub ends_input: bool,
    pub stops: bool,
}

impl Launch {
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.seed = self.seed;
        settings.limits.steps = self.max_steps;
        if let Some(bytes) = self.max_memory {
            settings.limits.memory = bytes;
        }
        settings
    }
}

pub fn options(optimise: bool) -> Options {
    let mut options = Options::default();
    options.optimise = optimise;
    options
}

// The library does not depend on serde's macros, so these three spell its types for them.

#[derive(Deserialize)]
#[serde(remote = "View", rename_all = "snake_case")]
enum ViewName {
    Tokens,
    Ast,
    Symbols,
    Ir,
    Passes,
    Cfg,
    Build,
    Derivation,
    VerboseDerivation,
}

#[derive(Deserialize)]
#[serde(remote = "Format", rename_all = "snake_case")]
enum FormatName {
    Text,
    Json,
    Svg,
    Latex,
}

#[derive(Deserialize)]
#[serde(remote = "TacFlags")]
struct TacFlagFields {
    verbose: bool,
    listing: bool,
    labels: bool,
    step: bool,
}
