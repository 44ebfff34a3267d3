//! Compares every source under a folder with its product, and accounts for all the other files.

use std::collections::HashSet;
use std::io::ErrorKind;
use std::path::Path;

use anyhow::Result;
use tacvm::{Console, Language, Program, Report, status};

use super::pair::{Finding, Input, Pair, Verdict};
use super::{is_low_level, is_same_file};
use crate::cli::arguments::Diff;
use crate::cli::batch::product::{self, Product};
use crate::cli::batch::{self, Reason, Skipped, Tally, sidecar};
use crate::cli::messages::Messages;
use crate::cli::streams::patience;
use crate::cli::{Failure, files};

pub fn diff(arguments: &Diff, messages: Messages) -> Result<u8> {
    let Pairing { pairs, skipped } = Pairing::of(arguments)?;
    if pairs.is_empty() {
        let message = "there are no source programs to compare here";
        return Err(batch::nothing_found(&arguments.source, message, &skipped));
    }
    patience::start_clock(arguments.machine.timeout);
    let common_input = match &arguments.input {
        Some(path) => Some(reusable_input(path, messages)?),
        None => None,
    };
    patience::start_clock(None);

    let findings = batch::in_parallel(&pairs, arguments.jobs, |pair| {
        judge(pair, common_input.as_ref(), arguments, messages)
            .unwrap_or_else(|error| not_comparable(pair, &error, messages))
    });

    let mut text = batch::list_skipped(&skipped);
    for finding in &findings {
        text += &finding.text;
    }
    let count = |verdict| findings.iter().filter(|finding| finding.verdict == verdict).count();
    let doubtful = count(Verdict::PassedWithWarnings);
    if doubtful > 0 {
        text += &format!("note: {doubtful} of those that passed may fail on TAC 0.11\n");
    }
    let tally = Tally {
        passed: count(Verdict::Passed) + doubtful,
        failed: count(Verdict::Failed),
        skipped: &skipped,
    };
    text += &tally.closing_line();
    files::print(text.as_bytes())?;
    Ok(tally.status())
}

/// A compiler must make code from a valid source, and none from any other.
fn judge(
    pair: &Pair,
    common_input: Option<&Input>,
    arguments: &Diff,
    messages: Messages,
) -> Result<Finding> {
    let source = arguments.compile.read(&pair.source)?;
    let language = source.language();
    let format = product::format_for(language).title();
    let compiled = Program::compile(source, arguments.compile.options());
    let product = match sidecar::existing(pair.product.clone())? {
        Some(path) => Some(Product::read(&path, language)?),
        None => None,
    };
    let source_name = batch::name(&pair.source);
    match (compiled, product) {
        (Ok(program), Some(product)) => {
            let input = match common_input {
                Some(input) => input.clone(),
                None => pair.own_input()?.unwrap_or(Input::Bytes([].into())),
            };
            pair.compare(&program, product, &input, arguments, messages)
        }
        (Ok(_), None) => {
            let missing = batch::name(&pair.product);
            let text =
                format!("{source_name}: it is valid, but has no {format}: {missing} is missing\n");
            Ok(Finding { verdict: Verdict::Failed, text })
        }
        (Err(errors), Some(product)) if product.has_code => {
            let text = format!(
                "the source must be rejected, but it has {format}{}\n{}",
                product.origin(),
                messages.for_stdout(&errors)
            );
            Ok(pair.finding(Verdict::Failed, &text))
        }
        (Err(errors), _) => {
            let reason = first_error(&errors);
            let text =
                format!("{source_name}: it is rejected, and rightly has no {format} ({reason})\n");
            Ok(Finding { verdict: Verdict::Passed, text })
        }
    }
}

fn first_error(errors: &Report) -> String {
    let Some(error) = errors.messages().next() else { return String::new() };
    match error.position {
        Some((line, _)) => format!("line {line}: {}", error.text),
        None => error.text.to_owned(),
    }
}

fn not_comparable(pair: &Pair, error: &anyhow::Error, messages: Messages) -> Finding {
    let reason = if let Some(report) = error.downcast_ref::<Report>() {
        messages.for_stdout(report)
    } else if let Some(failure) = error.downcast_ref::<Failure>() {
        format!("  {}: {failure}\n", batch::on_one_line(&failure.file))
    } else {
        format!("  {error:#}\n")
    };
    pair.finding(Verdict::Failed, &format!("they cannot be compared\n{reason}"))
}

/// The `--input` of every pair. A pipe can be read only once, so what it holds is kept.
fn reusable_input(path: &Path, messages: Messages) -> Result<Input> {
    const MOST: usize = 8 << 20;

    let file = Input::File(path.to_owned());
    let mut console = file.open(messages)?;
    if path.is_file() {
        return Ok(file);
    }
    let mut bytes = Vec::new();
    let mut chunk = [0; 1 << 13];
    while bytes.len() <= MOST {
        patience::check().map_err(|error| files::unreadable(path, &error))?;
        match console.read(&mut chunk) {
            Ok(0) => return Ok(Input::Bytes(bytes.into())),
            Ok(length) => bytes.extend_from_slice(&chunk[..length]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(files::unreadable(path, &error)),
        }
    }
    let message = format!("an input of more than {} MiB must be a regular file", MOST >> 20);
    Err(Failure::error(status::UNREADABLE, path.display(), message))
}

/// Each source with the place where its product belongs, and all that is in no pair.
struct Pairing {
    pairs: Vec<Pair>,
    skipped: Vec<Skipped>,
}

impl Pairing {
    fn of(arguments: &Diff) -> Result<Self> {
        let source_folder = &arguments.source;
        let tac_folder = arguments.tac.as_ref().unwrap_or(source_folder);
        let found = batch::find_programs(std::slice::from_ref(source_folder))?;
        let mut pairing = Self { pairs: Vec::new(), skipped: Vec::new() };
        let mut others = Vec::new();
        let has_two_folders = !is_same_file(source_folder, tac_folder);
        if has_two_folders {
            others = contents_of_tac_folder(tac_folder)?;
        }
        others.extend(found.skipped);

        let mut in_ifj22 = Vec::new();
        for source in found.programs {
            if is_low_level(&source) {
                let reason =
                    if has_two_folders { Reason::TacOutsideItsFolder } else { Reason::NoSource };
                others.push(Skipped { path: source, reason });
                continue;
            }
            // A source that cannot be read fails later, with the reason.
            let language =
                arguments.compile.read(&source).map_or(Language::Cipl, |read| read.language());
            let namesake = tac_folder.join(source.strip_prefix(source_folder)?);
            let pair = Pair { product: product::usual_path(&namesake, language), source };
            if language.target().is_none() && !pair.product.exists() {
                others.push(Skipped { path: pair.source, reason: Reason::NoSource });
            } else if language == Language::Ifj22 {
                in_ifj22.push(pair);
            } else {
                pairing.pairs.push(pair);
            }
        }
        // With no IFJcode at all, the folder is the work of a compiler for another language.
        if in_ifj22.iter().any(|pair| pair.product.exists()) {
            pairing.pairs.extend(in_ifj22);
            pairing.pairs.sort_by(|one, other| one.source.cmp(&other.source));
        } else {
            for pair in in_ifj22 {
                others.push(Skipped { path: pair.source, reason: Reason::NoIfjcode });
            }
        }
        pairing.skip_unpaired(others);
        Ok(pairing)
    }

    /// One folder may lie inside the other, so a file can come twice, and under two names.
    fn skip_unpaired(&mut self, others: Vec<Skipped>) {
        let mut seen = HashSet::new();
        for pair in &self.pairs {
            seen.insert(batch::full_name(&pair.source));
            seen.insert(batch::full_name(&pair.product));
        }
        for other in others {
            let is_new = seen.insert(batch::full_name(&other.path));
            if is_new {
                self.skipped.push(other);
            }
        }
    }
}

/// All that the second folder holds, each with the reason to give if it is in no pair.
fn contents_of_tac_folder(folder: &Path) -> Result<Vec<Skipped>> {
    if folder.is_file() {
        let message = "the TAC of a folder of programs must be a folder too";
        return Err(Failure::error(status::UNREADABLE, folder.display(), message));
    }
    let batch::Found { programs, mut skipped } = batch::find_programs(&[folder.to_owned()])?;
    // A folder with no TAC shows as a failure of each source.
    skipped.retain(|skipped| skipped.reason != Reason::NoPrograms);
    for path in programs {
        let reason = if is_low_level(&path) { Reason::NoSource } else { Reason::NotTac };
        skipped.push(Skipped { path, reason });
    }
    Ok(skipped)
}
