//! The command line of a case, with every limit that applies to it.
//!
//! A case may spell its command in many ways, so its words go through the real argument parser.
//! That tells which flags the command takes, and which of them the case has set itself.

use std::ffi::OsString;
use std::time::Duration;

use anyhow::{Result, bail};
use tacvm::Language;

use crate::cli::arguments::{Arguments, Command, MachineFlags, Test, word_for};
use crate::cli::batch;
use crate::cli::batch::case::Case;

/// A child that keeps its own time limit can say where the program was. It has this much longer,
/// to start, compile and report, before it is killed.
const GRACE: Duration = Duration::from_secs(5);

#[derive(Default)]
pub struct Invocation {
    /// The child's arguments. It runs in the program's folder.
    pub words: Vec<OsString>,
    pub language: Option<Language>,
    pub time_limit: Duration,
    /// When the child is killed.
    pub patience: Duration,
    pub output_limit: usize,
    pub sets_own_time_limit: bool,
    pub sets_own_step_limit: bool,
    /// The child will answer with a usage message, and do nothing.
    pub is_misuse: bool,
}

impl Invocation {
    pub fn of(case: &Case, arguments: &Test) -> Result<Self> {
        let time_limit =
            arguments.machine.over(batch::unattended()).limits.time.unwrap_or_default();
        let mut invocation = Self {
            time_limit,
            patience: time_limit,
            output_limit: arguments.max_output.max(case.expected_output().len()),
            ..Self::default()
        };
        let mut own_words = vec!["tacvm".into()];
        own_words.extend(words(case, &[]));
        let mut flags = Vec::new();
        match Arguments::from_words(own_words) {
            Ok(Arguments { command: Some(Command::Test(_)), .. }) => {
                bail!("its command is `test`, which would run the case again without end");
            }
            // An `.expect` file may be a student's, so it must not be able to start a program.
            Ok(Arguments { command: Some(Command::Grade(_) | Command::Shrink(_)), .. }) => {
                bail!("its command would start a program other than tacvm");
            }
            Ok(Arguments { command: Some(command), .. }) => {
                flags = invocation.flags_for(&OwnFlags::of(&command), arguments);
            }
            _ => invocation.is_misuse = true,
        }
        invocation.words = words(case, &flags);
        Ok(invocation)
    }

    /// The flags of `tacvm test` that the case's command takes. The case's own values win.
    fn flags_for(&mut self, own: &OwnFlags, arguments: &Test) -> Vec<String> {
        let mut flags = Vec::new();
        self.language = own.language.or(arguments.compile.lang);
        for word in arguments.compile.words() {
            let applies = match word.split('=').next() {
                Some("--no-opt") => own.takes_no_opt,
                Some("--lang") => own.language.is_none(),
                _ => true,
            };
            if applies {
                flags.push(word);
            }
        }

        let Some(machine) = own.machine else { return flags };
        let settings = machine.over(arguments.machine.over(batch::unattended()));
        self.sets_own_time_limit = machine.timeout.is_some();
        self.sets_own_step_limit = machine.max_steps.is_some();
        self.time_limit = settings.limits.time.unwrap_or_default();
        self.patience = self.time_limit.saturating_add(GRACE);
        flags.push(format!("--timeout={}", self.time_limit.as_secs_f64()));
        flags.push(format!("--max-memory={}", settings.limits.memory));
        flags.push(format!("--seed={}", settings.seed));
        if let Some(choice) = machine.jit.or(arguments.machine.jit) {
            flags.push(format!("--jit={}", word_for(&choice)));
        }
        if let Some(steps) = settings.limits.steps {
            flags.push(format!("--max-steps={steps}"));
        }
        flags
    }
}

/// What a case's own words say.
struct OwnFlags<'a> {
    language: Option<Language>,
    takes_no_opt: bool,
    /// `None` for a command that runs no program.
    machine: Option<&'a MachineFlags>,
}

impl<'a> OwnFlags<'a> {
    fn of(command: &'a Command) -> Self {
        let compiling = |language, machine| Self { language, takes_no_opt: true, machine };
        let interactive = |language, machine| Self { language, takes_no_opt: false, machine };
        match command {
            Command::Run(run) => compiling(run.compile.lang, Some(&run.machine)),
            Command::Diff(diff) => compiling(diff.compile.lang, Some(&diff.machine)),
            Command::Test(test) => compiling(test.compile.lang, Some(&test.machine)),
            Command::Check(check) => compiling(check.compile.lang, None),
            Command::Build(build) => compiling(build.compile.lang, None),
            Command::Emit(emit) => compiling(emit.compile.lang, None),
            Command::Repl(repl) => interactive(repl.lang, Some(&repl.machine)),
            Command::Debug(debug) => interactive(debug.lang, Some(&debug.machine)),
            Command::Completions(_)
            | Command::Grade(_)
            | Command::Generate(_)
            | Command::Shrink(_) => interactive(None, None),
        }
    }
}

fn words(case: &Case, flags: &[String]) -> Vec<OsString> {
    let mut words: Vec<OsString> = Vec::new();
    match &case.expectations.command {
        Some(command) => words.extend(command.iter().map(OsString::from)),
        None => words.push("run".into()),
    }
    words.push("--message-format=json".into());
    words.extend(case.expectations.flags.iter().map(OsString::from));
    words.extend(flags.iter().map(OsString::from));
    // Messages and expected output name the file as it is given, so it is given bare.
    words.push("--".into());
    words.extend(case.program.file_name().map(OsString::from));
    words
}
