//! Runs a student's process within limits, and stops it with all that it has started.

use std::io;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{PoisonError, RwLock};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use tacvm::status;

use super::strays;
use crate::cli::batch::pipes::{Event, Pipes};
use crate::cli::streams::patience::MOMENT;
use crate::cli::{Failure, batch, files, interrupt};

/// A new process briefly holds every file that tacvm has open, and a file that is open for writing
/// cannot be run. So no process is started while another worker is copying a program.
static STARTING: RwLock<()> = RwLock::new(());

#[derive(Clone, Copy)]
pub struct Allowance {
    pub time: Duration,
    /// The bytes of stdout and stderr together.
    pub output: usize,
}

pub struct Run {
    pub end: End,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}

/// How a process ended. Each text goes on from its name, as in "the compiler was killed by…".
pub enum End {
    Exited(i32),
    Crashed(String),
    /// It reached a limit.
    Stopped(String),
    NotStarted(String),
}

/// Runs `work` while no process is being started.
pub fn between_starts<T>(work: impl FnOnce() -> T) -> T {
    let _exclusive = STARTING.write().unwrap_or_else(PoisonError::into_inner);
    work()
}

/// Fails if Ctrl-C has been pressed.
pub fn check_interrupt() -> Result<()> {
    if interrupt::is_pending() {
        return Err(Failure::error(status::INTERRUPTED, "tacvm", "interrupted"));
    }
    Ok(())
}

/// Runs a command to its end. `floods_disk` is asked now and then whether it writes too much to
/// files. An error is never the student's doing.
pub fn run(
    mut command: Command,
    allowance: Allowance,
    floods_disk: &dyn Fn() -> bool,
) -> Result<Run> {
    check_interrupt()?;
    let mut run = Run { end: End::Exited(0), stdout: Vec::new(), stderr: Vec::new() };
    let mut child = match start(&mut command) {
        Ok(child) => child,
        Err(error) if is_lack_of_resources(&error) => {
            return Err(error).context("cannot start a process; a lower --jobs may help");
        }
        Err(error) => {
            run.end = End::NotStarted(format!("cannot be started: {}", reason(&error)));
            return Ok(run);
        }
    };
    let mut watch = Watch { allowance, floods_disk, start: Instant::now(), last_look: None };
    let end = watch.follow(&mut child, &mut run);
    strays::stop_group(&mut child);
    // A Ctrl-C may be what ended the process, and then its end says nothing of it.
    check_interrupt()?;
    run.end = end.context("cannot follow a process")?;
    Ok(run)
}

fn start(command: &mut Command) -> io::Result<Child> {
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    strays::give_own_group(command);
    let _shared = STARTING.read().unwrap_or_else(PoisonError::into_inner);
    command.spawn()
}

fn is_lack_of_resources(error: &io::Error) -> bool {
    /// `ENFILE` and `EMFILE`, which have no kind of their own.
    const TOO_MANY_FILES: [Option<i32>; 2] = [Some(23), Some(24)];
    matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::OutOfMemory)
        || (cfg!(unix) && TOO_MANY_FILES.contains(&error.raw_os_error()))
}

fn reason(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "it is not there, or its interpreter is not".to_owned(),
        io::ErrorKind::PermissionDenied => "it is not marked as executable".to_owned(),
        _ => batch::on_one_line(&files::reason(error)),
    }
}

struct Watch<'a> {
    allowance: Allowance,
    floods_disk: &'a dyn Fn() -> bool,
    start: Instant,
    /// When the disk was last looked at.
    last_look: Option<Instant>,
}

impl Watch<'_> {
    fn follow(&mut self, child: &mut Child, run: &mut Run) -> io::Result<End> {
        if let Some(limit) = self.collect_output(child, run)? {
            return Ok(End::Stopped(limit));
        }
        // Its pipes usually close a few microseconds before it ends, which is less than the
        // shortest sleep. But it may also go on.
        let closed = Instant::now();
        loop {
            if let Some(exit) = child.try_wait()? {
                return Ok(end_of(exit));
            }
            if let Some(limit) = self.limit_reached() {
                return Ok(End::Stopped(limit));
            }
            if closed.elapsed() < Duration::from_millis(1) {
                thread::yield_now();
            } else {
                thread::sleep(MOMENT.min(closed.elapsed()));
            }
        }
    }

    /// Reads until there is no more, or until a limit is reached, which is returned.
    fn collect_output(&mut self, child: &mut Child, run: &mut Run) -> io::Result<Option<String>> {
        /// A process that has left the group can keep the pipes open for ever. So once the child has
        /// ended, reading stops at the third `Nothing`: the first two may only mean a closed pipe.
        const SILENCES: u32 = 3;

        let mut pipes = Pipes::of(child)?;
        let mut silences_after_end = 0;
        while silences_after_end < SILENCES {
            match pipes.next(MOMENT)? {
                Event::Output(bytes) => run.stdout.extend_from_slice(&bytes),
                Event::Stderr(bytes) => run.stderr.extend_from_slice(&bytes),
                Event::Closed => break,
                Event::Nothing if child.try_wait()?.is_some() => silences_after_end += 1,
                Event::Nothing => {}
            }
            if run.stdout.len() + run.stderr.len() > self.allowance.output {
                let limit = self.allowance.output;
                return Ok(Some(format!("printed more than the limit of {limit} bytes")));
            }
            // Once it has ended, what it left behind must not hold up its verdict.
            if self.start.elapsed() > MOMENT && child.try_wait()?.is_some() {
                strays::kill_group(child);
            }
            if let Some(limit) = self.limit_reached() {
                return Ok(if child.try_wait()?.is_some() { None } else { Some(limit) });
            }
        }
        Ok(None)
    }

    fn limit_reached(&mut self) -> Option<String> {
        const BETWEEN_LOOKS: Duration = Duration::from_millis(100);

        if interrupt::is_pending() {
            return Some("was interrupted".to_owned());
        }
        if self.start.elapsed() > self.allowance.time {
            let seconds = self.allowance.time.as_secs_f64();
            return Some(format!("did not end within the limit of {seconds} s"));
        }
        if self.last_look.unwrap_or(self.start).elapsed() > BETWEEN_LOOKS {
            if (self.floods_disk)() {
                return Some("wrote to its files without end".to_owned());
            }
            self.last_look = Some(Instant::now());
        }
        None
    }
}

/// A shell, as in a wrapper script, reports the end of its command in its own status.
fn end_of(exit: ExitStatus) -> End {
    const CANNOT_RUN: i32 = 126;
    const NOT_FOUND: i32 = 127;
    const SIGNALLED: i32 = 128;

    match exit.code() {
        Some(CANNOT_RUN | NOT_FOUND) => End::Crashed(format!("could not run a program ({exit})")),
        Some(code) => match crash_signal(code.saturating_sub(SIGNALLED)) {
            Some(signal) => End::Crashed(format!("was killed by {signal}")),
            None if is_windows_exception(code) => End::Crashed(format!("crashed ({exit})")),
            None => End::Exited(code),
        },
        None => match signal_of(exit).and_then(crash_signal) {
            Some(signal) => End::Crashed(format!("was killed by {signal}")),
            None => End::Crashed(format!("was killed ({exit})")),
        },
    }
}

/// There a crash's status is the code of its exception, such as 0xC0000005 for a bad address.
fn is_windows_exception(code: i32) -> bool {
    code.cast_unsigned() & 0xF000_0000 == 0xC000_0000
}

#[cfg(unix)]
fn crash_signal(number: i32) -> Option<&'static str> {
    use signal_hook::consts::{SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGKILL, SIGSEGV, SIGTRAP};

    match number {
        SIGSEGV => Some("SIGSEGV (segmentation fault)"),
        SIGABRT => Some("SIGABRT (aborted)"),
        SIGBUS => Some("SIGBUS (bus error)"),
        SIGFPE => Some("SIGFPE (arithmetic error)"),
        SIGILL => Some("SIGILL (illegal instruction)"),
        SIGTRAP => Some("SIGTRAP"),
        SIGKILL => Some("SIGKILL"),
        _ => None,
    }
}

#[cfg(not(unix))]
fn crash_signal(_number: i32) -> Option<&'static str> {
    None
}

#[cfg(unix)]
fn signal_of(exit: ExitStatus) -> Option<i32> {
    std::os::unix::process::ExitStatusExt::signal(&exit)
}

#[cfg(not(unix))]
fn signal_of(_exit: ExitStatus) -> Option<i32> {
    None
}
