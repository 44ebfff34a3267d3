//! `run` and `completions`.

use std::io::ErrorKind;
use std::path::Path;

use anyhow::Result;
use clap::CommandFactory;
use tacvm::{Ending, Language, Options, Program, Settings, Source, status};

use super::arguments::{Arguments, Run};
use super::console::{self, Stdio};
use super::messages::Messages;
use super::streams::patience;
use super::{Failure, compat, files, interrupt};

pub fn run(arguments: &Run, messages: Messages) -> Result<u8> {
    let mut settings = arguments.machine.over(console::default_settings());
    settings.tac = arguments.tac.flags();
    settings.trace = arguments.trace;
    settings.statistics = arguments.stats;
    let options = arguments.compile.options();
    let input = arguments.input.as_deref();

    let named_language = arguments.compile.lang.or_else(|| Language::from_path(&arguments.file));
    if arguments.tac.compat && named_language.is_none_or(|language| language == Language::Tac) {
        return compat::run(&arguments.file, options, input, &settings, messages);
    }

    // The source itself may come from a pipe that is never closed.
    patience::start_clock(settings.limits.time);
    let source = arguments.compile.read(&arguments.file)?;
    if let Err(message) = arguments.tac.fit_to(source.language(), &mut settings) {
        return Err(Failure::error(status::USAGE, source.name(), message));
    }
    run_source(source, options, input, settings, messages)
}

/// Compiles a program and runs it on the file `input`, or else on stdin.
pub fn run_source(
    source: Source,
    options: Options,
    input: Option<&Path>,
    mut settings: Settings,
    messages: Messages,
) -> Result<u8> {
    let language = source.language();
    let program = Program::compile(source, options)?;
    messages.report(program.warnings());

    let mut console = Stdio::open(input, messages)?;
    if language == Language::Ifjcode {
        console.keep_input_as_bytes();
    }
    settings.limits.interrupt = interrupt::catch();
    patience::start_clock(settings.limits.time);
    let outcome = program.run_on(&mut console, &settings);
    // The process is about to end, which frees a large program much faster than dropping it.
    std::mem::forget(program);
    let flushed = console.flush();
    if outcome.ending() != Ending::OutputFailed(ErrorKind::BrokenPipe) {
        messages.report(outcome.report());
    }
    if outcome.ending() == Ending::Finished {
        flushed.map_err(files::unwritable_stdout)?;
    }
    Ok(outcome.status())
}

pub fn completions(shell: clap_complete::Shell) -> Result<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "tacvm", &mut script);
    files::print(&script)?;
    Ok(0)
}
