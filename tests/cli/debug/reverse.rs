//! `reverse-next`, `reverse-finish` and `reverse-continue`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use tacvm::{Console, Debugger, Language, Settings, Source};

use super::{SQUARES, debug};

#[test]
fn reverse_next_goes_over_calls_and_out_of_them() {
    debug("a.c", SQUARES, "b 9\nc\nreverse-next\np total\nrn\nrn\nrn\nrn\nrn\n")
        .stderr_eq("error: this is the start of the program\n")
        .stdout_eq(
            "...\n9 [..]\n8 [..]\ntotal = 0\n7 [..]\nmain() at a.c:14\n14 [..]\n13 [..]\n12 [..]\n",
        );
}

#[test]
fn reverse_finish_goes_to_the_call() {
    debug(
        "a.c",
        SQUARES,
        "b square if n == 3\nc\nreverse-finish\nreverse-finish\np seen\nreverse-finish\n",
    )
    .stderr_eq("error: no line of the program has made this call\n")
    .stdout_eq("...\nnote(n = 3) at a.c:8\n8 [..]\nmain() at a.c:14\n14 [..]\nseen = [2, 1]\n");
}

#[test]
fn reverse_continue_finds_who_changed_a_variable() {
    debug("a.c", SQUARES, "until 17\nwatch total\nreverse-continue\np total\nrc\nd\nb square if n == 1\nrc\nrc\nrc\n")
        .stderr_eq("error: this is the start of the program\n")
        .stdout_eq(
            "...\nWatch 1: total changed from 14 to 30\nnote(n = 4) at a.c:8\n8 [..]\ntotal = 14\n\
             Watch 1: total changed from 5 to 14\nnote(n = 3) at a.c:8\n8 [..]\n[..]\n\
             Breakpoint 2, square(n = 1) at a.c:4\n4 [..]\nThis is the start of the program.\nmain() at a.c:12\n12 [..]\n",
        );
}

#[test]
fn a_watched_parameter_ends_where_its_call_began() {
    debug("a.c", SQUARES, "tb 9 if n == 2\nc\nwatch n\nrc\n").stdout_eq(
        "...\nWatch 2 is deleted: the function that holds n is yet to be called\nmain() at a.c:14\n14 [..]\n",
    );
}

#[test]
fn reverse_continue_searches_past_many_checkpoints() {
    let program = "int main() {\n int i;\n int list x;\n for (i = 0; i < 50000; i = i + 1)\n  if (i == 77)\n   x = i : x;\n return 0;\n}\n";
    debug("a.c", program, "until 7\nwatch x\nrc\np i\n")
        .stdout_eq("...\nWatch 1: x changed from [] to [77]\nmain() at a.c:6\n6 [..]\ni = 77\n");
}

#[test]
fn ctrl_c_gives_up_going_back() {
    let program =
        "int main() {\n int i;\n for (i = 0; i < 100000; )\n  i = i + 1;\n return 0;\n}\n";
    let ctrl_c = Arc::new(AtomicBool::new(false));
    let mut settings = Settings::default();
    settings.limits.interrupt = Some(Arc::clone(&ctrl_c));
    let mut debugger =
        Debugger::new(Source::new("a.c", program, Language::Cipl), settings).unwrap();
    let mut console = Silence;
    debugger.start(&mut console);
    debugger.execute("until 5", &mut console).unwrap();

    // A command forgets an earlier Ctrl-C, so the key is held down until it has ended.
    let result = std::thread::scope(|scope| {
        let command = scope.spawn(|| debugger.execute("back 50000000", &mut console));
        while !command.is_finished() {
            ctrl_c.store(true, Ordering::Relaxed);
            std::thread::yield_now();
        }
        command.join().unwrap()
    });
    assert_eq!(result.unwrap_err(), "interrupted; the program is where it was");
    assert_eq!(debugger.execute("p i", &mut console).unwrap().unwrap(), "i = 100000\n");
}

/// The console of a program that neither reads nor writes.
struct Silence;

impl Console for Silence {
    fn read(&mut self, _buffer: &mut [u8]) -> std::io::Result<usize> {
        Ok(0)
    }

    fn write(&mut self, _bytes: &[u8]) -> std::io::Result<()> {
        Ok(())
    }
}
