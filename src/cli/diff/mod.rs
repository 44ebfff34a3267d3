//! `tacvm diff`: compares programs with the TAC or IFJcode that another compiler made from them.

mod folder;
mod pair;

use std::path::Path;

use anyhow::Result;
use tacvm::{Language, Program, status};

use super::arguments::Diff;
use super::batch::product::{self, Product};
use super::messages::Messages;
use super::streams::patience;
use super::{Failure, files};
use pair::{Input, Pair};

pub fn diff(arguments: &Diff, messages: Messages) -> Result<u8> {
    if arguments.source.is_dir() {
        return folder::diff(arguments, messages);
    }
    // Either file may be a pipe that never ends.
    patience::start_clock(arguments.machine.timeout);
    let source = arguments.compile.read(&arguments.source)?;
    let language = source.language();
    let pair = Pair {
        source: arguments.source.clone(),
        product: arguments
            .tac
            .clone()
            .unwrap_or_else(|| product::usual_path(&arguments.source, language)),
    };
    let program = Program::compile(source, arguments.compile.options())?;
    if is_same_file(&pair.source, &pair.product) {
        let message = "the first file must be the source program";
        return Err(Failure::error(status::USAGE, pair.source.display(), message));
    }
    let product = Product::read(&pair.product, language)?;
    patience::start_clock(None);

    let input = match &arguments.input {
        Some(path) => Input::File(path.clone()),
        None => pair.own_input()?.unwrap_or(Input::Stdin),
    };
    let finding = pair.compare(&program, product, &input, arguments, messages)?;
    files::print(finding.text.as_bytes())?;
    Ok(if finding.verdict == pair::Verdict::Failed { status::MISMATCH } else { 0 })
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    match (one.canonicalize(), other.canonicalize()) {
        (Ok(one), Ok(other)) => one == other,
        _ => one == other,
    }
}

fn is_low_level(path: &Path) -> bool {
    Language::from_path(path).is_some_and(|language| language.target().is_none())
}
