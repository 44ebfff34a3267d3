//! Gathers the cases: from the user's folders, from the built-in suite, and from the generator.

use std::collections::HashSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use tacvm::{Feature, Language, Recipe, Source, status};

use super::case::{Case, Origin, Right, Stated};
use super::rules::Rules;
use crate::cli::arguments::{Arguments, Command, Grade};
use crate::cli::batch::{self, Found, Reason, Skipped};
use crate::cli::messages::Messages;
use crate::cli::{Failure, files, generate};

#[derive(Default)]
pub struct Cases {
    pub usable: Vec<Case>,
    pub skipped: Vec<Skipped>,
}

pub fn gather(arguments: &Grade, rules: &Rules, messages: Messages) -> Result<Cases> {
    let mut cases = Cases::default();
    if !arguments.paths.is_empty() {
        cases.add_files(arguments, rules, messages)?;
    }
    let of_files = cases.usable.first().map(Case::language);
    let language = rules.flags.compile.lang.or(of_files).unwrap_or(Language::Cipl);

    let mut supplied = Vec::new();
    let mut offered = Vec::new();
    if arguments.suite {
        supplied.extend(from_suite(language, &arguments.shape.features, &mut offered)?);
    }
    if let Some(count) = arguments.generate {
        supplied.extend(from_generator(language, count, arguments)?);
        offered.extend(Recipe::features_of(language));
    }
    check_shape(arguments, language, offered)?;
    for case in batch::in_parallel(&supplied, arguments.jobs, |each| each.to_case(language, rules))
    {
        cases.usable.push(case?);
    }
    Ok(cases)
}

/// Refuses a `--feature` or a `--size` that would have no effect.
fn check_shape(arguments: &Grade, language: Language, mut offered: Vec<Feature>) -> Result<()> {
    let misuse = |message: &str| Err(Failure::error(status::USAGE, "tacvm", message));
    if arguments.shape.size.is_some() && arguments.generate.is_none() {
        return misuse("--size is for the programs of --generate");
    }
    if !arguments.shape.features.is_empty() && offered.is_empty() {
        return misuse("--feature chooses among the programs of --suite and --generate");
    }
    offered.sort();
    offered.dedup();
    let title = language.title();
    let owner = match arguments.suite {
        true => format!("the suite for {title}"),
        false => format!("a generated {title} program"),
    };
    generate::check_features(&arguments.shape.features, &offered, &owner)
}

/// A program that tacvm supplies.
struct Supplied {
    origin: Origin,
    feature: &'static str,
    name: String,
    text: String,
    input: String,
}

/// The cases of the chosen features. All that the suite has are added to `offered`.
fn from_suite(
    language: Language,
    chosen: &[Feature],
    offered: &mut Vec<Feature>,
) -> Result<Vec<Supplied>> {
    let suite = tacvm::suite(language);
    if suite.is_empty() {
        let message = format!("there is no suite for {}", language.title());
        return Err(Failure::error(status::USAGE, "tacvm", message));
    }
    let mut supplied = Vec::new();
    for case in suite {
        offered.push(case.feature);
        if chosen.is_empty() || chosen.contains(&case.feature) {
            supplied.push(Supplied {
                origin: Origin::Suite,
                feature: case.feature.name(),
                name: case.name,
                text: case.text,
                input: case.input,
            });
        }
    }
    Ok(supplied)
}

fn from_generator(language: Language, count: u32, arguments: &Grade) -> Result<Vec<Supplied>> {
    let first_seed = arguments.under_test.machine.seed.unwrap_or(1);
    let mut supplied = Vec::new();
    for offset in 0..count {
        let seed = first_seed.wrapping_add(offset.into());
        let generated = generate::program(language, seed, &arguments.shape)?;
        supplied.push(Supplied {
            origin: Origin::Generator,
            feature: "generated",
            name: format!("seed-{seed}"),
            text: generated.text,
            input: generated.input,
        });
    }
    Ok(supplied)
}

impl Supplied {
    fn to_case(&self, language: Language, rules: &Rules) -> Result<Case> {
        let extension = usual_extension(language);
        let name = format!("{}/{}.{extension}", self.feature, self.name);
        // These are in the base language, whatever `--ext` says.
        let source = Source::new(&name, &self.text, language);
        let input = self.input.clone().into_bytes();
        let right = Right::of(&source, &input, rules)
            .map_err(|error| Failure::error(status::LIMIT, &name, error))?;
        Ok(Case {
            name,
            feature: self.feature.to_owned(),
            origin: self.origin,
            source,
            bytes: self.text.clone().into_bytes(),
            extension: extension.to_owned(),
            input,
            right,
        })
    }
}

/// The extension that the course's compilers are used to.
pub fn usual_extension(language: Language) -> &'static str {
    if language == Language::Cipl { "c" } else { language.extension() }
}

/// What became of a program in the user's folders.
enum Reading {
    Usable { case: Box<Case>, overrules_tacvm: bool },
    LeftOut(Reason),
}

impl Cases {
    fn add_files(&mut self, arguments: &Grade, rules: &Rules, messages: Messages) -> Result<()> {
        let Found { mut programs, skipped } = batch::find_programs(&arguments.paths)?;
        // A program that is named twice is worth no more than the others.
        let mut seen = HashSet::new();
        programs.retain(|path| seen.insert(batch::full_name(path)));
        self.skipped = skipped;
        let readings = batch::on_workers(&programs, arguments.jobs, |path| read(path, rules));
        for (path, reading) in programs.into_iter().zip(readings) {
            match reading {
                Ok(Reading::Usable { case, overrules_tacvm }) => {
                    if overrules_tacvm {
                        let note = "tacvm disagrees with its .out or .expect file, which counts";
                        messages.note(&batch::name(&path), note);
                    }
                    self.usable.push(*case);
                }
                Ok(Reading::LeftOut(reason)) => self.skipped.push(Skipped { path, reason }),
                Err(error) => {
                    let reason = Reason::Unusable(batch::on_one_line(&format!("{error:#}")));
                    self.skipped.push(Skipped { path, reason });
                }
            }
        }
        if self.usable.is_empty() {
            let message = "there are no programs to compile here";
            return Err(batch::nothing_found(&arguments.paths[0], message, &self.skipped));
        }
        Ok(())
    }
}

fn read(path: &Path, rules: &Rules) -> Result<Reading> {
    let is_code = Language::from_path(path).is_some_and(|language| language.target().is_none());
    if is_code && rules.flags.compile.lang != Language::from_path(path) {
        return Ok(Reading::LeftOut(Reason::NotASource));
    }
    let files = batch::case::Case::read(path)?;
    let expectations = files.expectations;
    if expectations.command.as_ref().is_some_and(|words| *words != ["run"]) {
        return Ok(Reading::LeftOut(Reason::OtherCommand));
    }
    if expectations.is_direct_only && rules.runner.is_none() {
        return Ok(Reading::LeftOut(Reason::DirectOnly));
    }

    let source = read_with_flags(path, &expectations.flags, rules)?;
    let mut case = from_file(path, source, files.input.as_deref(), rules)?;
    let stated = Stated { output: files.output, status: expectations.status };
    let language = case.language();
    let overrules_tacvm = case.right.overrule(stated, language);
    Ok(Reading::Usable { case: Box::new(case), overrules_tacvm })
}

/// Reads a source with the `--lang` and `--ext` of the command line, and then those of its case.
fn read_with_flags(path: &Path, own_flags: &[String], rules: &Rules) -> Result<Source> {
    if own_flags.is_empty() {
        return rules.flags.compile.read(path);
    }
    let mut words: Vec<OsString> = vec!["tacvm".into(), "run".into(), "-".into()];
    words.extend(rules.flags.compile.words().into_iter().map(OsString::from));
    words.extend(own_flags.iter().map(OsString::from));
    match Arguments::from_words(words) {
        Ok(Arguments { command: Some(Command::Run(run)), .. }) => run.compile.read(path),
        _ => bail!("`run` does not take the flags in its .expect file"),
    }
}

/// The case of a source that was read from `path`, with the result that tacvm gives.
pub fn from_file(path: &Path, source: Source, input: Option<&Path>, rules: &Rules) -> Result<Case> {
    let input = match input {
        Some(input) => read_input(input)?,
        None => Vec::new(),
    };
    let extension = match path.extension().and_then(|extension| extension.to_str()) {
        Some(own) if own.chars().all(|letter| letter.is_ascii_alphanumeric()) => own,
        _ => usual_extension(source.language()),
    };
    // The compiler gets the file as it was saved. A pipe cannot be read a second time.
    let bytes = if path.is_file() && !source.text().is_empty() {
        fs::read(path).context("cannot read it")?
    } else {
        source.text().into()
    };
    Ok(Case {
        name: path.to_string_lossy().into_owned(),
        feature: folder_name(path),
        origin: Origin::File,
        right: Right::of(&source, &input, rules)?,
        source,
        bytes,
        extension: extension.to_owned(),
        input,
    })
}

/// A byte-order mark is the editor's, and no part of the input.
fn read_input(path: &Path) -> Result<Vec<u8>> {
    const MARKS: [&[u8]; 3] = [b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"];

    let bytes = files::read_input(path)?;
    if MARKS.iter().any(|mark| bytes.starts_with(mark)) {
        return Ok(tacvm::decode_text(bytes).into_bytes());
    }
    Ok(bytes)
}

/// Teachers keep a feature's cases in a folder of its name.
fn folder_name(path: &Path) -> String {
    let full_name: PathBuf = batch::full_name(path);
    let name = batch::folder_of(&full_name).file_name().unwrap_or("programs".as_ref());
    name.to_string_lossy().into_owned()
}
