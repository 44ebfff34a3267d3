//! How long to wait for a stream: until the time limit or Ctrl-C, and otherwise for ever.

use std::io;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use tacvm::status;

use crate::cli::interrupt;

/// How long one wait lasts, before the limit and Ctrl-C are looked at again.
pub const MOMENT: Duration = Duration::from_millis(20);

#[derive(Clone, Copy)]
struct Clock {
    start: Instant,
    limit: Duration,
}

static CLOCK: Mutex<Option<Clock>> = Mutex::new(None);

/// Why a wait was given up. It travels inside an [`io::Error`].
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum GaveUp {
    #[error("the time limit of {} s was reached", .0.as_secs_f64())]
    TimeLimit(Duration),
    #[error("interrupted")]
    Interrupted,
}

impl GaveUp {
    pub fn inside(error: &io::Error) -> Option<Self> {
        error.get_ref()?.downcast_ref().copied()
    }

    pub fn status(self) -> u8 {
        match self {
            Self::TimeLimit(_) => status::LIMIT,
            Self::Interrupted => status::INTERRUPTED,
        }
    }
}

/// Sets the time limit, which counts from now.
pub fn start_clock(limit: Option<Duration>) {
    let clock = limit.map(|limit| Clock { start: Instant::now(), limit });
    *CLOCK.lock().unwrap_or_else(PoisonError::into_inner) = clock;
}

/// Fails with a [`GaveUp`] once it is time to stop waiting.
pub fn check() -> io::Result<()> {
    if interrupt::is_pending() {
        return Err(io::Error::other(GaveUp::Interrupted));
    }
    let clock = *CLOCK.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(clock) = clock
        && clock.start.elapsed() >= clock.limit
    {
        return Err(io::Error::other(GaveUp::TimeLimit(clock.limit)));
    }
    Ok(())
}
