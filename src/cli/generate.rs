//! `tacvm generate`: prints the program that a seed stands for.

use std::path::Path;

use anyhow::Result;
use tacvm::{Feature, Generated, Language, Recipe, status};

use super::arguments::{Generate, Shape};
use super::files::Backup;
use super::messages::Messages;
use super::{Failure, files};

pub fn generate(arguments: &Generate, messages: Messages) -> Result<u8> {
    let output = arguments.output.as_deref().unwrap_or(Path::new("-"));
    let language = arguments.lang.or(Language::from_path(output)).unwrap_or(Language::Cipl);
    let generated = program(language, arguments.seed, &arguments.shape)?;
    let title = format!("a generated {} program", language.title());
    check_features(&arguments.shape.features, Recipe::features_of(language), &title)?;

    files::write_result(output, generated.text.as_bytes())?;
    if !generated.input.is_empty() && !files::is_dash(output) && output.is_file() {
        save_input(output, generated.input.as_bytes(), messages)?;
    }
    Ok(0)
}

/// The user has not named this file, so one that is there already is kept.
fn save_input(program: &Path, input: &[u8], messages: Messages) -> Result<()> {
    let path = program.with_extension("in");
    files::refuse_to_overwrite(program, &path)?;
    let mut note = "this is the input that the program reads".to_owned();
    if let Some(backup) = Backup::unless_needless(&path, input)? {
        note += &format!("; the old file is kept as {}", backup.path.display());
    }
    files::replace(&path, input)?;
    messages.note(&path.display().to_string(), &note);
    Ok(())
}

/// The program of one seed, in the shape that the flags ask for.
pub fn program(language: Language, seed: u64, shape: &Shape) -> Result<Generated> {
    let mut recipe = Recipe::default();
    recipe.size = shape.size.unwrap_or(recipe.size);
    recipe.features = shape.features.clone();
    recipe.generate(language, seed).ok_or_else(|| {
        let message = format!(
            "programs are generated in C-IPL, SnuPL/1, SnuPL/2 and IFJ22, but not in {}",
            language.title()
        );
        Failure::error(status::USAGE, "tacvm", message)
    })
}

/// Fails if a feature is chosen that is not on offer. `owner` is what offers them.
pub fn check_features(chosen: &[Feature], offered: &[Feature], owner: &str) -> Result<()> {
    let Some(missing) = chosen.iter().find(|feature| !offered.contains(feature)) else {
        return Ok(());
    };
    let names: Vec<&str> = offered.iter().map(|feature| feature.name()).collect();
    let message =
        format!("{owner} has no feature `{}`; choose from {}", missing.name(), names.join(", "));
    Err(Failure::error(status::USAGE, "tacvm", message))
}
