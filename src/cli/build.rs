//! `tacvm build`: writes a program as TAC or IFJcode.

use std::path::Path;

use anyhow::Result;
use tacvm::{Language, status};

use super::Failure;
use super::arguments::Build;
use super::files::{self, Backup};
use super::messages::Messages;

pub fn build(arguments: &Build, messages: Messages) -> Result<u8> {
    let program = &arguments.file;
    if let Some(output) = &arguments.output {
        refuse_other_formats(output)?;
    }
    let source = arguments.compile.read(program)?;
    let extension = source.language().target().map_or("", Language::extension);
    let (text, warnings) = tacvm::build(source)?;
    messages.report(&warnings);

    if let Some(output) = &arguments.output {
        files::refuse_to_overwrite(program, output)?;
        files::write_result(output, text.as_bytes())?;
    } else if files::is_dash(program) {
        files::print(text.as_bytes())?;
    } else {
        write_beside(program, extension, text.as_bytes(), messages)?;
    }
    Ok(0)
}

fn refuse_other_formats(output: &Path) -> Result<()> {
    let is_picture = files::format_of(output) == Some(tacvm::Format::Svg);
    if is_picture || files::names_foreign_format(output).is_some() {
        let message = "`build` writes only TAC or IFJcode text; `tacvm emit` draws a program";
        return Err(Failure::error(status::USAGE, output.display(), message));
    }
    Ok(())
}

/// Writes `NAME.tac` or the like. That is also where a student's own compiler writes, and nobody asked for
/// its work to be replaced.
fn write_beside(program: &Path, extension: &str, text: &[u8], messages: Messages) -> Result<()> {
    let output = program.with_extension(extension);
    files::refuse_to_overwrite(program, &output)?;
    let Some(backup) = Backup::unless_needless(&output, text)? else {
        return files::replace(&output, text);
    };
    if let Err(error) = files::replace(&output, text) {
        backup.remove();
        return Err(error);
    }
    let note =
        format!("the old file may be your own work, so it is kept as {}", backup.path.display());
    messages.note(&output.display().to_string(), &note);
    Ok(())
}
