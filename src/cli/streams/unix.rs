//! The system calls behind the streams, on Unix.

use std::fs::File;
use std::io;
use std::os::fd::{AsFd, BorrowedFd};
use std::path::Path;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::fs::{FileType, Mode, OFlags};
use rustix::io::Errno;
use rustix::pipe::PIPE_BUF;
use rustix::termios::QueueSelector;

use super::Stream;
use super::patience::{self, MOMENT};

/// Opens a file for reading. A named pipe need not have a writer yet.
pub fn open_without_waiting(path: &Path) -> io::Result<File> {
    let mut flags = OFlags::RDONLY | OFlags::CLOEXEC;
    // Other systems report the end of such a pipe at once, where Linux waits for its writer.
    if cfg!(target_os = "linux") {
        flags |= OFlags::NONBLOCK;
    }
    Ok(rustix::fs::open(path, flags, Mode::empty())?.into())
}

pub fn read_briefly(input: &mut impl AsFd, buffer: &mut [u8]) -> io::Result<usize> {
    if !is_ready(input.as_fd(), PollFlags::IN, MOMENT) {
        return Err(io::ErrorKind::Interrupted.into());
    }
    match rustix::io::read(input, buffer) {
        Err(Errno::AGAIN) => Err(io::ErrorKind::Interrupted.into()),
        outcome => Ok(outcome?),
    }
}

pub fn is_file(stream: &impl AsFd) -> bool {
    rustix::fs::fstat(stream).is_ok_and(|status| FileType::from_raw_mode(status.st_mode).is_file())
}

/// Whether a write of this length will not block. A pipe that has room at all has `PIPE_BUF`
/// bytes of it, but a terminal promises nothing.
pub fn takes_at_once(stream: Stream, length: usize) -> bool {
    let output = descriptor(stream);
    if is_file(&output) {
        return true;
    }
    length <= PIPE_BUF && !stream.is_terminal() && is_ready(output, PollFlags::OUT, Duration::ZERO)
}

/// Writes everything, however long that takes.
pub fn write_all(stream: Stream, mut bytes: &[u8]) -> io::Result<()> {
    let output = descriptor(stream);
    while !bytes.is_empty() {
        match rustix::io::write(output, bytes) {
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(length) => bytes = &bytes[length..],
            Err(Errno::INTR) => {}
            Err(Errno::AGAIN) => while !is_ready(output, PollFlags::OUT, MOMENT) {},
            Err(error) => return Err(error.into()),
        }
    }
    Ok(())
}

/// For when the system grants no thread: writes in pieces that a pipe has room for.
pub fn write_without_thread(stream: Stream, bytes: &[u8]) -> io::Result<()> {
    for piece in bytes.chunks(PIPE_BUF) {
        while !is_ready(descriptor(stream), PollFlags::OUT, MOMENT) {
            patience::check()?;
        }
        write_all(stream, piece)?;
    }
    Ok(())
}

/// Whether the terminal that controls this process sends it the Ctrl-C that is typed there.
pub fn is_in_foreground() -> bool {
    let Ok(terminal) = File::open("/dev/tty") else {
        return false;
    };
    rustix::termios::tcgetpgrp(&terminal) == Ok(rustix::process::getpgrp())
}

/// Whether the terminal can be drawn on when stdout does not lead to it.
pub fn can_open_terminal() -> bool {
    File::options().read(true).write(true).open("/dev/tty").is_ok()
}

pub fn discard_typed_keys() {
    // This fails only if stdin is no terminal, and then there are none.
    let _ = rustix::termios::tcflush(io::stdin(), QueueSelector::IFlush);
}

fn descriptor(stream: Stream) -> BorrowedFd<'static> {
    match stream {
        Stream::Stdout => rustix::stdio::stdout(),
        Stream::Stderr => rustix::stdio::stderr(),
    }
}

/// A stream that cannot be polled counts as ready, so that using it brings out its error.
fn is_ready(stream: BorrowedFd, wanted: PollFlags, wait: Duration) -> bool {
    let wait = Timespec::try_from(wait).expect("the wait is short");
    let mut request = [PollFd::from_borrowed_fd(stream, wanted)];
    !matches!(rustix::event::poll(&mut request, Some(&wait)), Ok(0) | Err(Errno::INTR))
}
