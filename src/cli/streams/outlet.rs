//! Writing to a stream that may never take the bytes.
//!
//! A write to a full pipe or a paused terminal cannot be cut short. So a thread of its own makes
//! any write that might block, and the rest of the program waits for that thread, which it can
//! stop doing. Most runs never need the thread.

use std::io;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::patience::{self, MOMENT};
use super::unicode_console::UnicodeConsole;
use super::{Stream, system};

/// With this many bytes queued, a sender waits.
const LONGEST_QUEUE: usize = 1 << 16;
/// After the time limit or Ctrl-C, a reader that is only slow has this long to take the rest.
const GRACE: Duration = Duration::from_millis(250);
const WRITER_STACK_BYTES: usize = 64 << 10;

pub struct Outlet {
    stream: Stream,
    state: Mutex<State>,
    changed: Condvar,
}

struct State {
    /// What has been sent, and the thread has not yet taken.
    queue: Vec<u8>,
    has_thread: bool,
    is_writing: bool,
    /// The first write that failed. Nothing is written after it.
    failure: Option<io::Error>,
    end_of_grace: Option<Instant>,
}

impl Outlet {
    pub const fn new(stream: Stream) -> Self {
        let state = State {
            queue: Vec::new(),
            has_thread: false,
            is_writing: false,
            failure: None,
            end_of_grace: None,
        };
        Self { stream, state: Mutex::new(state), changed: Condvar::new() }
    }

    pub fn send(&'static self, bytes: &[u8]) -> io::Result<()> {
        // A sender that gives up waiting still queues its bytes. The machine has the same limit,
        // and is about to stop and say where it was.
        let _ = self.wait_until(|state| state.queue.len() < LONGEST_QUEUE);

        let mut state = self.lock();
        state.check()?;
        if state.is_idle() && system::takes_at_once(self.stream, bytes.len()) {
            state.failure = system::write_all(self.stream, bytes).err();
            return state.check();
        }
        if !state.has_thread {
            let builder = std::thread::Builder::new().stack_size(WRITER_STACK_BYTES);
            state.has_thread = builder.spawn(|| self.write_for_ever()).is_ok();
        }
        if state.has_thread {
            state.queue.extend_from_slice(bytes);
            self.changed.notify_all();
        } else {
            state.failure = system::write_without_thread(self.stream, bytes).err();
        }
        state.check()
    }

    pub fn drain(&self) -> io::Result<()> {
        self.wait_until(State::is_idle)?;
        self.lock().check()
    }

    fn wait_until(&self, is_ready: impl Fn(&State) -> bool) -> io::Result<()> {
        let mut state = self.lock();
        while !is_ready(&state) {
            if let Err(gave_up) = patience::check() {
                let now = Instant::now();
                let end_of_grace = *state.end_of_grace.get_or_insert(now + GRACE);
                if now >= end_of_grace {
                    return Err(gave_up);
                }
            }
            let woken = self.changed.wait_timeout(state, MOMENT);
            (state, _) = woken.unwrap_or_else(PoisonError::into_inner);
        }
        Ok(())
    }

    /// The work of the thread.
    fn write_for_ever(&self) {
        let needs_unicode = cfg!(windows) && self.stream.is_terminal();
        let mut console = UnicodeConsole::default();
        let mut bytes = Vec::new();
        loop {
            let woken = self.changed.wait_while(self.lock(), |state| state.queue.is_empty());
            let mut state = woken.unwrap_or_else(PoisonError::into_inner);
            std::mem::swap(&mut bytes, &mut state.queue);
            state.is_writing = true;
            self.changed.notify_all();
            drop(state);

            let written = if needs_unicode {
                system::write_all(self.stream, console.convert(&bytes).as_bytes())
            } else {
                system::write_all(self.stream, &bytes)
            };
            bytes.clear();

            let mut state = self.lock();
            state.is_writing = false;
            if let Err(error) = written {
                state.failure = Some(error);
                state.queue.clear();
            }
            if state.is_idle() {
                state.end_of_grace = None;
            }
            self.changed.notify_all();
        }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn is_idle(&self) -> bool {
        self.queue.is_empty() && !self.is_writing
    }

    /// Fails with a copy of the first failure, if there was one.
    fn check(&self) -> io::Result<()> {
        let Some(failure) = &self.failure else {
            return Ok(());
        };
        match patience::GaveUp::inside(failure) {
            Some(gave_up) => Err(io::Error::other(gave_up)),
            None => Err(io::Error::new(failure.kind(), failure.to_string())),
        }
    }
}
