//! A running program's stdin and stdout.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Read, Stdout, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::Result;
use tacvm::{Console, Report, Settings};

use super::files;
use super::messages::Messages;

/// Output is buffered, and flushed before each read or message, and at each line end on a terminal.
/// If such a flush fails, the bytes stay in the buffer, and a later write reports the error.
pub struct Stdio {
    /// `None` for stdin.
    input: Option<Box<dyn Read>>,
    output: BufWriter<Stdout>,
    is_terminal: bool,
    messages: Messages,
}

impl Stdio {
    pub fn open(input: Option<&Path>, messages: Messages) -> Result<Self> {
        let input = input
            .map(|path| File::open(path).map_err(|error| files::unreadable(path, &error)))
            .transpose()?;
        let input = input.map(|file| Box::new(file) as Box<dyn Read>);
        Ok(Self {
            input,
            output: BufWriter::with_capacity(1 << 16, io::stdout()),
            is_terminal: io::stdout().is_terminal(),
            messages,
        })
    }

    pub fn read_from(&mut self, input: impl Read + 'static) {
        self.input = Some(Box::new(input));
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

impl Console for Stdio {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let _ = self.flush();
        match &mut self.input {
            Some(file) => file.read(buffer),
            None => read_stdin_briefly(buffer),
        }
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.write_all(bytes)?;
        if self.is_terminal && bytes.contains(&b'\n') { self.flush() } else { Ok(()) }
    }

    fn report(&mut self, report: &Report) {
        let _ = self.flush();
        self.messages.report(report);
    }

    fn note(&mut self, text: &str) {
        let _ = self.flush();
        self.messages.say(text);
    }
}

/// The settings of a run with no flags: `rand` is seeded from the clock.
pub fn default_settings() -> Settings {
    let mut settings = Settings::default();
    settings.seed = std::time::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_nanos() as u64);
    settings
}

/// Reads stdin, but gives up after a moment, so that Ctrl-C and a time limit can stop a program
/// that waits for input.
#[cfg(unix)]
fn read_stdin_briefly(buffer: &mut [u8]) -> io::Result<usize> {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    const PATIENCE: Timespec = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };
    let stdin = io::stdin();
    if poll(&mut [PollFd::new(&stdin, PollFlags::IN)], Some(&PATIENCE))? == 0 {
        return Err(io::ErrorKind::Interrupted.into());
    }
    Ok(rustix::io::read(&stdin, buffer)?)
}

#[cfg(not(unix))]
fn read_stdin_briefly(buffer: &mut [u8]) -> io::Result<usize> {
    io::stdin().read(buffer)
}

/// A flag that Ctrl-C sets, in place of ending the process. If the flag is still set at a second
/// Ctrl-C, the program is stuck outside the machine, and the process does end.
pub fn catch_interrupts() -> Option<Arc<AtomicBool>> {
    use signal_hook::consts::SIGINT;

    let flag = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register_conditional_shutdown(
        SIGINT,
        tacvm::status::INTERRUPTED.into(),
        flag.clone(),
    )
    .ok()?;
    signal_hook::flag::register(SIGINT, flag.clone()).ok()?;
    Some(flag)
}
