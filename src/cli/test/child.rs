//! Runs a case in a process of its own, so that nothing it does can harm the others, and its
//! flags mean just what they do on a command line.

use std::fs::File;
use std::io;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Instant;

use anyhow::{Context, Result};
use tacvm::{Language, Source, status};

use super::invocation::Invocation;
use super::parent;
use super::stderr::{Stderr, Stop};
use crate::cli::batch;
use crate::cli::batch::case::Case;
use crate::cli::batch::pipes::{Event, Pipes};

pub struct Run {
    pub output: Vec<u8>,
    /// `None` if it was killed.
    pub status: Option<i32>,
    pub stderr: Stderr,
    /// The limit or signal that ended it early, unless that is what the case is about.
    pub stopped_by: Option<String>,
    /// Whether tacvm got as far as the program. If not, the status is about the command line.
    pub has_reached_program: bool,
    /// The program's language, if it has errors. Only then does that matter.
    pub language: Option<Language>,
}

pub fn run(case: &Case, invocation: &Invocation) -> Result<Run> {
    let mut child = start(case, invocation)?;
    let mut output = Vec::new();
    let mut stderr = Vec::new();
    let watched = watch(&mut child, invocation, &mut output, &mut stderr);
    if !matches!(watched, Ok(None)) {
        // This fails only if it has ended already.
        let _ = child.kill();
    }
    let exit = child.wait()?;
    let limit = watched.context("cannot read its output")?;

    let stderr = Stderr::parse(&stderr);
    let stopped_by = limit.or_else(|| own_stop(case, invocation, exit, &stderr));
    let has_reached_program = !invocation.is_misuse && (exit.success() || !stderr.blames_command());
    let mut language = None;
    if !stderr.error_lines().is_empty() {
        language = invocation.language.or_else(|| language_of(case));
    }
    Ok(Run { output, status: exit.code(), stderr, stopped_by, has_reached_program, language })
}

fn language_of(case: &Case) -> Option<Language> {
    let bytes = std::fs::read(&case.program).ok()?;
    Some(Source::from_bytes(&case.program.to_string_lossy(), bytes, None).language())
}

fn start(case: &Case, invocation: &Invocation) -> Result<Child> {
    let input = match &case.input {
        Some(path) => File::open(path).context("cannot read its .in file")?.into(),
        None => Stdio::null(),
    };
    let mut command = Command::new(std::env::current_exe()?);
    command.args(&invocation.words).current_dir(batch::folder_of(&case.program));
    command.stdin(input).stdout(Stdio::piped()).stderr(Stdio::piped());
    parent::tie_to_this_process(&mut command);
    command.spawn().context("cannot start it")
}

/// Collects what a child writes until it ends, or until it reaches a limit, which is returned.
fn watch(
    child: &mut Child,
    invocation: &Invocation,
    output: &mut Vec<u8>,
    stderr: &mut Vec<u8>,
) -> io::Result<Option<String>> {
    let start = Instant::now();
    let mut pipes = Pipes::of(child)?;
    loop {
        let time_left = invocation.patience.saturating_sub(start.elapsed());
        if time_left.is_zero() {
            let seconds = invocation.time_limit.as_secs_f64();
            return Ok(Some(format!("the time limit of {seconds} s was reached")));
        }
        match pipes.next(time_left)? {
            Event::Output(bytes) => {
                let limit = invocation.output_limit;
                if output.len() + bytes.len() > limit {
                    return Ok(Some(format!("the output limit of {limit} bytes was reached")));
                }
                // Under `ulimit -v`, a plain `extend` would abort the whole run.
                output.try_reserve(bytes.len())?;
                output.extend_from_slice(&bytes);
            }
            Event::Stderr(bytes) => keep_both_ends(stderr, &bytes),
            Event::Nothing => {}
            Event::Closed => return Ok(None),
        }
    }
}

/// A trace may be endless. Compile errors come before it, and what ended the run comes after it.
fn keep_both_ends(stderr: &mut Vec<u8>, bytes: &[u8]) {
    const EACH_END: usize = 256 << 10;
    stderr.extend_from_slice(bytes);
    if stderr.len() > 3 * EACH_END {
        stderr.drain(EACH_END..stderr.len() - EACH_END);
    }
}

/// What stopped a child that we did not kill. Its status does not tell, since a C-IPL program may
/// return any status itself, and the REPL goes on after a limit.
fn own_stop(
    case: &Case,
    invocation: &Invocation,
    exit: ExitStatus,
    stderr: &Stderr,
) -> Option<String> {
    let Some(code) = exit.code() else {
        return Some(format!("it was killed by a signal ({exit})"));
    };
    let expects_limit = case.expectations.status == Some(status::LIMIT.into());
    // The REPL and the debugger do not end with the limit's status.
    let has_gone_on = code != i32::from(status::LIMIT);
    for message in stderr.errors() {
        let is_intended = match message.stop() {
            None => continue,
            Some(Stop::Steps) => expects_limit || (has_gone_on && invocation.sets_own_step_limit),
            Some(Stop::Time) => expects_limit || (has_gone_on && invocation.sets_own_time_limit),
            Some(Stop::Signal) => return Some(message.placed_text()),
        };
        if !is_intended {
            return Some(message.placed_text());
        }
    }
    None
}
