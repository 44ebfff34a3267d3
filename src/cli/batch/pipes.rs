//! Reads a child's stdout and stderr side by side, so that neither pipe fills up and blocks it.

pub use platform::Pipes;

const CHUNK: usize = 1 << 16;

pub enum Event {
    Output(Vec<u8>),
    Stderr(Vec<u8>),
    /// Nothing came in time.
    Nothing,
    /// Both pipes have closed, so the child has ended.
    Closed,
}

/// Waits on both pipes at once. That needs no thread, which a tight `ulimit` might refuse.
#[cfg(unix)]
mod platform {
    use std::fs::File;
    use std::io::{self, Read};
    use std::os::fd::OwnedFd;
    use std::process::Child;
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::io::Errno;

    use super::{CHUNK, Event};

    pub struct Pipes {
        open: Vec<Pipe>,
    }

    struct Pipe {
        file: File,
        event: fn(Vec<u8>) -> Event,
    }

    impl Pipes {
        pub fn of(child: &mut Child) -> io::Result<Self> {
            let mut open = Vec::new();
            if let Some(stdout) = child.stdout.take() {
                open.push(Pipe { file: OwnedFd::from(stdout).into(), event: Event::Output });
            }
            if let Some(stderr) = child.stderr.take() {
                open.push(Pipe { file: OwnedFd::from(stderr).into(), event: Event::Stderr });
            }
            Ok(Self { open })
        }

        /// Waits for no longer than `patience`.
        pub fn next(&mut self, patience: Duration) -> io::Result<Event> {
            let Some(index) = self.wait(patience)? else { return Ok(Event::Nothing) };
            let pipe = &mut self.open[index];
            let mut bytes = vec![0; CHUNK];
            let length = pipe.file.read(&mut bytes)?;
            if length > 0 {
                bytes.truncate(length);
                return Ok((pipe.event)(bytes));
            }
            self.open.remove(index);
            Ok(if self.open.is_empty() { Event::Closed } else { Event::Nothing })
        }

        /// The index of a pipe that can be read without blocking.
        fn wait(&self, patience: Duration) -> io::Result<Option<usize>> {
            // Some systems refuse a very long wait, and the caller asks again anyway.
            let patience = patience.min(Duration::from_secs(60));
            let timeout = Timespec::try_from(patience).map_err(io::Error::other)?;
            let mut polled = Vec::new();
            for pipe in &self.open {
                polled.push(PollFd::new(&pipe.file, PollFlags::IN));
            }
            match poll(&mut polled, Some(&timeout)) {
                Ok(_) => Ok(polled.iter().position(|pipe| !pipe.revents().is_empty())),
                Err(Errno::INTR) => Ok(None),
                Err(error) => Err(error.into()),
            }
        }
    }
}

/// Gives each pipe a thread, which passes on what it reads.
#[cfg(not(unix))]
mod platform {
    use std::io::{self, Read};
    use std::process::Child;
    use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
    use std::thread;
    use std::time::Duration;

    use super::{CHUNK, Event};

    pub struct Pipes {
        events: Receiver<Event>,
    }

    impl Pipes {
        pub fn of(child: &mut Child) -> io::Result<Self> {
            let (sender, events) = mpsc::sync_channel(1);
            if let Some(stdout) = child.stdout.take() {
                let sender = sender.clone();
                thread::Builder::new().spawn(move || forward(stdout, Event::Output, sender))?;
            }
            if let Some(stderr) = child.stderr.take() {
                thread::Builder::new().spawn(move || forward(stderr, Event::Stderr, sender))?;
            }
            Ok(Self { events })
        }

        /// Waits for no longer than `patience`.
        pub fn next(&mut self, patience: Duration) -> io::Result<Event> {
            match self.events.recv_timeout(patience) {
                Ok(event) => Ok(event),
                Err(RecvTimeoutError::Timeout) => Ok(Event::Nothing),
                Err(RecvTimeoutError::Disconnected) => Ok(Event::Closed),
            }
        }
    }

    fn forward(mut pipe: impl Read, event: fn(Vec<u8>) -> Event, sender: SyncSender<Event>) {
        let mut buffer = vec![0; CHUNK];
        while let Ok(length @ 1..) = pipe.read(&mut buffer) {
            if sender.send(event(buffer[..length].to_vec())).is_err() {
                return;
            }
        }
    }
}
