//! Ctrl-C.
//!
//! It sets a flag in place of ending the process, so that we can say where the program was.
//! Every other signal keeps its usual effect, unless we have processes to stop: output is passed on
//! so promptly that there is nothing to save.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::SIGINT;
use tacvm::status;

use super::streams;

static FLAG: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Starts to catch Ctrl-C, and returns the flag that it sets.
pub fn catch() -> Option<Arc<AtomicBool>> {
    // Elsewhere a read cannot be cut short, so the flag alone would not stop a program that waits.
    if cfg!(unix) { register() } else { catch_once() }
}

/// Like [`catch`], but a Ctrl-C that finds the flag still set ends the process.
pub fn catch_once() -> Option<Arc<AtomicBool>> {
    let registered = if streams::is_at_terminal() {
        signal_hook::flag::register_conditional_default(SIGINT, FLAG.clone())
    } else {
        let status = status::INTERRUPTED.into();
        signal_hook::flag::register_conditional_shutdown(SIGINT, status, FLAG.clone())
    };
    registered.ok()?;
    register()
}

/// Like [`catch_once`], but `kill` and a closed terminal set the flag too.
pub fn catch_every_ending() -> Option<Arc<AtomicBool>> {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGTERM};
        use std::io::IsTerminal;

        signal_hook::flag::register(SIGTERM, FLAG.clone()).ok()?;
        // A handler would undo `nohup`, which can be told by its taking stderr off the terminal.
        if std::io::stderr().is_terminal() {
            signal_hook::flag::register(SIGHUP, FLAG.clone()).ok()?;
        }
    }
    catch_once()
}

fn register() -> Option<Arc<AtomicBool>> {
    signal_hook::flag::register(SIGINT, FLAG.clone()).ok()?;
    Some(FLAG.clone())
}

/// Whether a Ctrl-C has come that nothing has dealt with.
pub fn is_pending() -> bool {
    FLAG.load(Ordering::Relaxed)
}

/// Stands for a Ctrl-C that the line editor read as a key.
pub fn raise() {
    FLAG.store(true, Ordering::Relaxed);
}

pub fn clear() {
    FLAG.store(false, Ordering::Relaxed);
}

/// Dies of a pending Ctrl-C that was typed at a terminal. A shell stops its loop or script only
/// if the command died of the signal: to the shell, status 130 means that it was dealt with.
pub fn pass_on() {
    if cfg!(unix) && is_pending() && streams::is_at_terminal() {
        // If this fails, the exit status still tells of the Ctrl-C.
        let _ = signal_hook::low_level::emulate_default_handler(SIGINT);
    }
}
