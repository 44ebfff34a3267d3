//! Finding many programs, and working through them in parallel.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use tacvm::{Language, Settings, status};
use walkdir::WalkDir;

use super::{Failure, files};

/// The settings for programs that nobody is watching: an endless one costs ten seconds.
pub fn unattended() -> Settings {
    let mut settings = Settings::default();
    settings.limits.time = Some(Duration::from_secs(10));
    settings.limits.memory = 512 << 20;
    settings
}

/// The files named, and the programs under the folders named, in order of name. In a folder a
/// `.txt` file counts if it has a `.out` or an `.expect` beside it. Hidden files do not.
pub fn find_programs(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let is_program = |path: &Path| {
        let is_text =
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"));
        Language::from_path(path).is_some()
            || (is_text
                && ["out", "expect"].iter().any(|sidecar| path.with_extension(sidecar).exists()))
    };
    let mut programs = Vec::new();
    for root in paths {
        let walk = WalkDir::new(root).sort_by_file_name().into_iter();
        for entry in walk.filter_entry(|entry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        }) {
            let entry = entry.map_err(|error| {
                let path = error.path().unwrap_or(root).to_owned();
                files::unreadable(
                    &path,
                    &error.into_io_error().unwrap_or(std::io::ErrorKind::Other.into()),
                )
            })?;
            if entry.path().is_file() && (entry.depth() == 0 || is_program(entry.path())) {
                programs.push(entry.into_path());
            }
        }
    }
    if programs.is_empty() {
        return Err(Failure::error(
            status::UNREADABLE,
            paths[0].display(),
            "there are no programs here",
        ));
    }
    Ok(programs)
}

/// The result of `work` for each item, in order. A terminal shows a progress bar meanwhile.
pub fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    jobs: Option<NonZero<usize>>,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let style =
        ProgressStyle::with_template("{bar:40} {pos}/{len}").expect("the template is right");
    let (progress, next) =
        (ProgressBar::new(items.len() as u64).with_style(style), AtomicUsize::new(0));
    progress.tick();
    let worker = || {
        let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&index| index < items.len());
        claimed
            .map(|index| (index, work(&items[index])))
            .inspect(|_| progress.inc(1))
            .collect::<Vec<_>>()
    };
    let jobs = jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let mut results: Vec<(usize, R)> = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..jobs.min(items.len())).map(|_| scope.spawn(worker)).collect();
        workers
            .into_iter()
            .flat_map(|worker| {
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
            .collect()
    });
    progress.finish_and_clear();
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
