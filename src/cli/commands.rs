//! The commands that take one program through the compiler.

use std::io::ErrorKind;
use std::path::Path;

use anyhow::Result;
use clap::CommandFactory;
use tacvm::{Ending, Format, Language, Options, Program, Source, View, status};

use super::arguments::{Arguments, Build, Check, Emit, Run};
use super::console::{self, Stdio};
use super::messages::Messages;
use super::{Failure, files, legacy};

pub fn run(run: &Run, messages: Messages) -> Result<u8> {
    let mut settings = run.machine.over(console::default_settings());
    (settings.tac, settings.trace, settings.statistics) = (run.tac.flags(), run.trace, run.stats);
    let named_language = run.compile.lang.or_else(|| Language::from_path(&run.file));
    if run.tac.compat && named_language.is_none_or(|language| language == Language::Tac) {
        return legacy::run(
            &run.file,
            run.compile.options(),
            run.input.as_deref(),
            &settings,
            messages,
        );
    }
    let source = files::read_source(&run.file, run.compile.lang)?;
    if run.tac.is_any_given() && source.language() != Language::Tac {
        return Err(Failure::error(
            status::USAGE,
            source.name(),
            "--compat, -v, -b, -d, -s and -l are for TAC files",
        ));
    }
    let program = compile(source, run.compile.options(), messages)?;
    let mut console = Stdio::open(run.input.as_deref(), messages)?;
    settings.limits.interrupt = console::catch_interrupts();
    let outcome = program.run_on(&mut console, &settings);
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
        if let Err(error) = files::read_source(file, check.compile.lang)
            .and_then(|source| compile(source, check.compile.options(), messages))
        {
            let failed = messages.failure(&error);
            status = if status == 0 { failed } else { status };
        }
    }
    Ok(status)
}

pub fn build(build: &Build, messages: Messages) -> Result<u8> {
    let (text, warnings) = tacvm::build(files::read_source(&build.file, build.compile.lang)?)?;
    messages.report(&warnings);
    let beside = if build.file == Path::new("-") {
        build.file.clone()
    } else {
        build.file.with_extension("tac")
    };
    files::write_result(build.output.as_ref().unwrap_or(&beside), &build.file, text.as_bytes())?;
    Ok(0)
}

pub fn emit(emit: &Emit, messages: Messages) -> Result<u8> {
    let formats = emit.view.formats();
    let format = emit.format.or_else(|| format_of(emit.output.as_deref()?)).unwrap_or(formats[0]);
    if !formats.contains(&format) {
        let names =
            format!("the view {:?} has no format {format:?}; it has {formats:?}", emit.view);
        return Err(Failure::error(
            status::USAGE,
            "tacvm",
            names.to_lowercase().replace(['[', ']'], ""),
        ));
    }
    let view = match (emit.view, emit.verbose, format) {
        (View::Derivation, true, Format::Text) => View::VerboseDerivation,
        (View::Derivation, ..) | (_, false, _) => emit.view,
        _ => {
            return Err(Failure::error(
                status::USAGE,
                "tacvm",
                "--verbose is for the view derivation",
            ));
        }
    };
    let (text, report) = view.of(
        files::read_source(&emit.file, emit.compile.lang)?,
        format,
        emit.compile.options(),
    )?;
    files::write_result(
        emit.output.as_deref().unwrap_or(Path::new("-")),
        &emit.file,
        text.as_bytes(),
    )?;
    messages.report(&report);
    Ok(if report.has_errors() { report.status() } else { 0 })
}

/// The format that a file's extension stands for.
fn format_of(path: &Path) -> Option<Format> {
    match &*path.extension()?.to_string_lossy().to_lowercase() {
        "json" => Some(Format::Json),
        "dot" | "gv" => Some(Format::Dot),
        "svg" => Some(Format::Svg),
        "tex" => Some(Format::Latex),
        _ => None,
    }
}

pub fn completions(shell: clap_complete::Shell) -> Result<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "tacvm", &mut script);
    files::print(&script).map(|()| 0)
}

fn compile(source: Source, options: Options, messages: Messages) -> Result<Program> {
    let program = Program::compile(source, options)?;
    messages.report(program.warnings());
    Ok(program)
}
