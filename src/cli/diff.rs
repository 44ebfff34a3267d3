//! `tacvm diff`: compares programs with the TAC that another compiler made from them.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::Result;
use tacvm::{Language, Program, Report, status};

use super::arguments::Diff;
use super::console::Stdio;
use super::messages::Messages;
use super::{Failure, batch, files};

pub fn diff(arguments: &Diff, messages: Messages) -> Result<u8> {
    if !arguments.source.is_dir() {
        let tac = arguments.tac.clone().unwrap_or_else(|| arguments.source.with_extension("tac"));
        let (agrees, text) = compare(&arguments.source, &tac, true, arguments, messages)?;
        files::print(text.as_bytes())?;
        return Ok(if agrees { 0 } else { status::MISMATCH });
    }

    let tac_folder = arguments.tac.as_ref().unwrap_or(&arguments.source);
    let with_tac = |source: PathBuf| {
        let tac =
            tac_folder.join(source.strip_prefix(&arguments.source).ok()?).with_extension("tac");
        (Language::from_path(&source) != Some(Language::Tac)).then_some((source, tac))
    };
    let programs = batch::find_programs(std::slice::from_ref(&arguments.source))?;
    let (pairs, lone): (Vec<_>, Vec<_>) =
        programs.into_iter().filter_map(with_tac).partition(|(_, tac)| tac.exists());
    if pairs.is_empty() {
        return Err(Failure::error(
            status::UNREADABLE,
            arguments.source.display(),
            "no program here has a .tac file of its name",
        ));
    }
    let results = batch::in_parallel(&pairs, arguments.jobs, |(source, tac)| {
        compare(source, tac, false, arguments, messages).unwrap_or_else(|error| {
            let reason = error
                .downcast_ref::<Report>()
                .map_or_else(|| format!("{error:#}\n"), |report| messages.for_stdout(report));
            (
                false,
                format!(
                    "{} and {}: they cannot be compared\n{reason}",
                    source.display(),
                    tac.display()
                ),
            )
        })
    });
    let agreeing = results.iter().filter(|(agrees, _)| *agrees).count();
    let mut text: String = results.iter().map(|(_, text)| &**text).collect();
    text.extend(
        lone.iter()
            .map(|(source, _)| format!("{}: skipped, as it has no .tac file\n", source.display())),
    );
    files::print(
        format!("{text}{agreeing} passed, {} failed\n", pairs.len() - agreeing).as_bytes(),
    )?;
    Ok(if agreeing == pairs.len() { 0 } else { status::MISMATCH })
}

/// Whether a pair agrees, and the text that says so. The input is `--input`, or else the
/// source's `.in` file, or else stdin if this pair has it to itself.
fn compare(
    source: &Path,
    tac: &Path,
    has_stdin: bool,
    arguments: &Diff,
    messages: Messages,
) -> Result<(bool, String)> {
    let options = arguments.compile.options();
    let program = Program::compile(files::read_source(source, arguments.compile.lang)?, options)?;
    if source == tac {
        return Err(Failure::error(
            status::USAGE,
            source.display(),
            "the first file must be the source program",
        ));
    }
    let built = Program::compile(files::read_source(tac, Some(Language::Tac))?, options)?;

    let input = arguments
        .input
        .clone()
        .or_else(|| Some(source.with_extension("in")).filter(|beside| beside.exists()));
    let mut console = Stdio::open(input.as_deref(), messages)?;
    if input.is_none() && !has_stdin {
        console.read_from(io::empty());
    }
    let comparison =
        program.compare(&built, &mut console, &arguments.machine.over(batch::unattended()));
    let places: String = comparison.places.iter().map(|place| messages.for_stdout(place)).collect();
    Ok((
        comparison.agrees,
        format!("{} and {}: {}{places}", source.display(), tac.display(), comparison.summary),
    ))
}
