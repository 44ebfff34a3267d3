//! Makes the children of `tacvm test` end when it does.
//!
//! A parent that is killed can do nothing more, so it is each child that sees to this.

use std::process::{self, Command};

/// Holds the process ID of the `tacvm test` that started this process.
const PARENT_VARIABLE: &str = "TACVM_TEST_PARENT";

pub fn tie_to_this_process(child: &mut Command) {
    child.env(PARENT_VARIABLE, process::id().to_string());
}

/// If this process runs a case, arranges for it to end as soon as its parent has.
#[cfg(unix)]
pub fn end_with_parent() {
    let Ok(text) = std::env::var(PARENT_VARIABLE) else { return };
    let Ok(parent) = text.parse() else { return };
    if !ask_to_be_killed_with_parent() {
        // Without a thread either, the case's time limit is what ends it.
        let _ = std::thread::Builder::new().spawn(move || watch(parent));
    }
    // The parent may have ended before we asked.
    exit_if_orphaned(parent);
}

/// Elsewhere Ctrl-C reaches every process on the console, and the time limit ends the rest.
#[cfg(not(unix))]
pub fn end_with_parent() {}

/// Linux sends the signal when the thread that started us ends, and that thread waits for us.
#[cfg(target_os = "linux")]
fn ask_to_be_killed_with_parent() -> bool {
    use rustix::process::{Signal, set_parent_process_death_signal};

    set_parent_process_death_signal(Some(Signal::KILL)).is_ok()
}

#[cfg(all(unix, not(target_os = "linux")))]
fn ask_to_be_killed_with_parent() -> bool {
    false
}

#[cfg(unix)]
fn watch(parent: u32) {
    loop {
        std::thread::sleep(std::time::Duration::from_millis(50));
        exit_if_orphaned(parent);
    }
}

/// An orphan is given another parent.
#[cfg(unix)]
fn exit_if_orphaned(parent: u32) {
    if std::os::unix::process::parent_id() != parent {
        process::exit(tacvm::status::INTERRUPTED.into());
    }
}
