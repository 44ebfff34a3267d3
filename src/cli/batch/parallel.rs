//! Works through a list on as many threads as the system allows.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

use indicatif::{ProgressBar, ProgressStyle};

/// The result of `work` for each item, in order. A terminal shows a progress bar meanwhile.
pub fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    jobs: Option<NonZero<usize>>,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let progress = progress_bar(items.len());
    let results = on_workers(items, jobs, |item| {
        let result = work(item);
        progress.inc(1);
        result
    });
    progress.finish_and_clear();
    results
}

/// A bar on stderr, which is drawn only on a terminal.
pub fn progress_bar(length: usize) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{bar:40} {pos}/{len} {msg}").expect("the template is right");
    let progress = ProgressBar::new(length as u64).with_style(style);
    progress.tick();
    progress
}

/// The result of `work` for each item. The items are begun in their order.
pub fn on_workers<T: Sync, R: Send>(
    items: &[T],
    jobs: Option<NonZero<usize>>,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let next_index = AtomicUsize::new(0);
    let worker = || {
        let mut done = Vec::new();
        loop {
            let index = next_index.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { return done };
            done.push(Done { index, result: work(item) });
        }
    };

    let mut done = thread::scope(|scope| {
        // This thread is a worker too, so the work gets done even if no other can be started.
        let mut threads = Vec::new();
        for _ in 1..worker_count(jobs).min(items.len()) {
            match thread::Builder::new().spawn_scoped(scope, worker) {
                Ok(thread) => threads.push(thread),
                Err(_) => break,
            }
        }
        let mut done = worker();
        for thread in threads {
            match thread.join() {
                Ok(more) => done.extend(more),
                Err(payload) => panic::resume_unwind(payload),
            }
        }
        done
    });
    done.sort_by_key(|done| done.index);
    done.into_iter().map(|done| done.result).collect()
}

struct Done<R> {
    index: usize,
    result: R,
}

pub fn worker_count(jobs: Option<NonZero<usize>>) -> usize {
    /// Under `ulimit -v` the workers share one allowance. Each needs room for a program's memory,
    /// for two outputs, and for the 64 MiB that glibc sets aside for every thread.
    const ROOM_FOR_EACH: u64 = 1 << 30;

    let wanted = match jobs {
        Some(jobs) => jobs.get(),
        None => thread::available_parallelism().map_or(1, NonZero::get),
    };
    let affordable = usize::try_from(memory_allowance() / ROOM_FOR_EACH).unwrap_or(usize::MAX);
    wanted.min(affordable).max(1)
}

/// The bytes that `ulimit -v` and `ulimit -d` allow this process.
#[cfg(any(target_os = "linux", target_os = "macos", target_os = "freebsd"))]
fn memory_allowance() -> u64 {
    use rustix::process::{Resource, getrlimit};

    let address_space = getrlimit(Resource::As).current.unwrap_or(u64::MAX);
    let data = getrlimit(Resource::Data).current.unwrap_or(u64::MAX);
    address_space.min(data)
}

#[cfg(not(any(target_os = "linux", target_os = "macos", target_os = "freebsd")))]
fn memory_allowance() -> u64 {
    u64::MAX
}
