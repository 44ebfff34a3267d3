//! The commands that take one program through the compiler.

use std::io::ErrorKind;
use std::path::Path;

use anyhow::Result;
use tacvm::{Ending, Limits, Options, Program};

use super::arguments::{Check, Compile, Emit, Run, View};
use super::console::{self, Stdio};
use super::files;
use super::messages::Messages;

pub fn run(run: &Run, messages: Messages) -> Result<u8> {
    let program = compile(&run.file, &run.compile, messages)?;
    let mut console = Stdio::open(run.input.as_deref())?;
    let limits =
        run.limits.over(Limits { interrupt: console::catch_interrupts(), ..Limits::default() });
    let outcome = program.run_on(&mut console, &limits);
    let flushed = console.flush();
    if outcome.ending() != Ending::OutputFailed(ErrorKind::BrokenPipe) {
        messages.report(outcome.report());
    }
    if outcome.ending() == Ending::Finished {
        flushed.map_err(files::unwritable_stdout)?;
    }
    Ok(outcome.status())
}

/// Checks every file. The status is that of the first that fails.
pub fn check(check: &Check, messages: Messages) -> Result<u8> {
    let mut status = 0;
    for file in &check.files {
        if let Err(error) = compile(file, &check.compile, messages) {
            let failed = messages.failure(&error);
            status = if status == 0 { failed } else { status };
        }
    }
    Ok(status)
}

pub fn emit(emit: &Emit, messages: Messages) -> Result<u8> {
    let program = compile(&emit.file, &emit.compile, messages)?;
    match emit.view {
        View::Ir => files::print(program.ir().as_bytes())?,
    }
    Ok(0)
}

fn compile(file: &Path, flags: &Compile, messages: Messages) -> Result<Program> {
    let program = Program::compile(files::read_source(file, flags.lang)?, Options::default())?;
    messages.report(program.warnings());
    Ok(program)
}
