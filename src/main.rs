//! The `tacvm` command. All printing, all files and the terminal belong to [`cli`].

mod cli;

use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::SIGABRT;

/// As much as a thread has. Deeper recursions take more as they go.
const STACK_SIZE: usize = 2 << 20;

fn main() -> ExitCode {
    end_with_a_fault_on_abort();
    // The system's own stack grows on demand, and where `ulimit -v` refuses that, the process is
    // killed without a word. This one is set aside at once.
    let status = stacker::grow(STACK_SIZE, || cli::main(std::env::args_os().collect()));
    status.into()
}

/// When the compiler runs out of memory, Rust says so and aborts. This gives that the status of
/// any other lack of memory, and no core dump.
fn end_with_a_fault_on_abort() {
    let always = Arc::new(AtomicBool::new(true));
    let status = tacvm::status::FAULT.into();
    // If the handler cannot be set, an abort stays an abort.
    let _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, status, always);
}
