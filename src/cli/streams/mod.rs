//! The process's standard streams, and files that are read as streams.
//!
//! A pipe or a terminal can block for ever, and another process can have made it non-blocking.
//! Nothing here fails for either reason, and no wait outlasts the [`patience`] of the command.

mod inlet;
mod outlet;
pub mod patience;
mod unicode_console;
mod utf16;

#[cfg(not(unix))]
mod portable;
#[cfg(unix)]
mod unix;

#[cfg(not(unix))]
use portable as system;
#[cfg(unix)]
use unix as system;

use std::io::{self, IsTerminal};

pub use inlet::Inlet;
use outlet::Outlet;
pub use system::{can_open_terminal, discard_typed_keys};
pub use utf16::Utf16Decoder;

/// One of the two streams that we write to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Stdout,
    Stderr,
}

static STDOUT: Outlet = Outlet::new(Stream::Stdout);
static STDERR: Outlet = Outlet::new(Stream::Stderr);

impl Stream {
    /// Starts to write. An error may be that of an earlier write.
    pub fn send(self, bytes: &[u8]) -> io::Result<()> {
        // The two often lead to the same place, where they must arrive in order. A failure of the
        // other stream is reported to those who write there.
        let _ = self.other().drain();
        self.outlet().send(bytes)
    }

    /// Waits until all that was sent has been written.
    pub fn drain(self) -> io::Result<()> {
        self.outlet().drain()
    }

    pub fn is_terminal(self) -> bool {
        match self {
            Self::Stdout => io::stdout().is_terminal(),
            Self::Stderr => io::stderr().is_terminal(),
        }
    }

    fn outlet(self) -> &'static Outlet {
        match self {
            Self::Stdout => &STDOUT,
            Self::Stderr => &STDERR,
        }
    }

    fn other(self) -> Self {
        match self {
            Self::Stdout => Self::Stderr,
            Self::Stderr => Self::Stdout,
        }
    }
}

/// Waits for both streams, before something else draws on the terminal or the process ends.
pub fn drain_all() {
    // Failures of stdout are reported by those who wrote to it, and of stderr by nobody.
    let _ = Stream::Stdout.drain();
    let _ = Stream::Stderr.drain();
}

/// Whether a person at a terminal is running us, even with every stream redirected.
pub fn is_at_terminal() -> bool {
    io::stdin().is_terminal()
        || Stream::Stdout.is_terminal()
        || Stream::Stderr.is_terminal()
        || system::is_in_foreground()
}

/// Whether the terminal, if there is one, obeys escape codes.
pub fn obeys_escape_codes() -> bool {
    let name = std::env::var_os("TERM").unwrap_or_default();
    if name.eq_ignore_ascii_case("dumb") {
        return false;
    }
    // A Windows console obeys them only when asked to. Other systems give no answer.
    anstyle_query::windows::enable_ansi_colors() != Some(false)
}
