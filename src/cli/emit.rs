//! `tacvm emit`: shows what a stage of the compiler makes of a program.

use std::path::Path;

use anyhow::Result;
use tacvm::{Format, View, status};

use super::arguments::{Emit, word_for};
use super::messages::Messages;
use super::{Failure, files};

pub fn emit(arguments: &Emit, messages: Messages) -> Result<u8> {
    let output = arguments.output.as_deref().unwrap_or(Path::new("-"));
    let format = choose_format(arguments, output)?;
    let view = choose_view(arguments, format)?;
    let source = arguments.compile.read(&arguments.file)?;
    let options = arguments.compile.options();
    let (text, report) = match &arguments.function {
        Some(name) => view.of_function(source, name, format, options)?,
        None => view.of(source, format, options)?,
    };

    files::refuse_to_overwrite(&arguments.file, output)?;
    files::write_result(output, text.as_bytes())?;
    let promises_another = files::format_of(output).is_some_and(|promised| promised != format);
    if promises_another || files::names_foreign_format(output).is_some() {
        let note = format!("despite its name, the file holds {}", word_for(&format));
        messages.note(&output.display().to_string(), &note);
    }
    messages.report(&report);
    Ok(if report.has_errors() { report.status() } else { 0 })
}

/// The format that `--format` names, or else the output's extension, or else the view's first.
fn choose_format(arguments: &Emit, output: &Path) -> Result<Format> {
    let formats = arguments.view.formats();
    if arguments.format.is_none()
        && let Some(extension) = files::names_foreign_format(output)
    {
        let message = format!(
            "tacvm does not write {extension} files; the view {} has {}",
            word_for(&arguments.view),
            listed(formats)
        );
        return Err(Failure::error(status::USAGE, output.display(), message));
    }
    let format = arguments.format.or(files::format_of(output)).unwrap_or(formats[0]);
    if !formats.contains(&format) {
        let message = format!(
            "the view {} has no format {}; it has {}",
            word_for(&arguments.view),
            word_for(&format),
            listed(formats)
        );
        return Err(Failure::error(status::USAGE, "tacvm", message));
    }
    Ok(format)
}

fn choose_view(arguments: &Emit, format: Format) -> Result<View> {
    if !arguments.verbose {
        return Ok(arguments.view);
    }
    if arguments.view != View::Derivation {
        return Err(Failure::error(status::USAGE, "tacvm", "--verbose is for the view derivation"));
    }
    Ok(if format == Format::Text { View::VerboseDerivation } else { View::Derivation })
}

fn listed(formats: &[Format]) -> String {
    let words: Vec<String> = formats.iter().map(word_for).collect();
    words.join(", ")
}
