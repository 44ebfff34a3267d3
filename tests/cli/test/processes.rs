//! Signals, and the limits that the system sets.

use std::fs;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use snapbox::cmd::cargo_bin;

use super::{ENDLESS, printing};
use crate::Folder;

/// Starts to bless an endless program. Returns `tacvm test`, and the ID of the case's process.
fn start_endless_case(folder: &Folder) -> (Child, i32) {
    folder.write("a.c", ENDLESS);
    let parent = Command::new(cargo_bin!("tacvm"))
        .args(["test", "--bless", "--timeout", "100"])
        .arg(folder.path("a.c"))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let children = format!("/proc/{0}/task/{0}/children", parent.id());
    let child = || fs::read_to_string(&children).unwrap().trim().parse::<i32>();
    wait_until(|| child().is_ok());
    let child = child().unwrap();
    (parent, child)
}

#[track_caller]
fn wait_until(condition: impl Fn() -> bool) {
    for _ in 0..3000 {
        if condition() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("it did not happen");
}

fn has_ended(process: i32) -> bool {
    match fs::read_to_string(format!("/proc/{process}/stat")) {
        Ok(state) => state.contains(") Z "),
        Err(_) => true,
    }
}

#[test]
fn no_child_outlives_the_run() {
    for signal in [Signal::TERM, Signal::KILL] {
        let folder = Folder::with(&[]);
        let (parent, child) = start_endless_case(&folder);
        // The child may be starting up or running by then, and must end either way.
        std::thread::sleep(Duration::from_millis(100));
        kill_process(Pid::from_child(&parent), signal).unwrap();
        assert_eq!(parent.wait_with_output().unwrap().stdout, b"");
        wait_until(|| has_ended(child));
    }
}

#[test]
fn an_interrupted_case_is_not_blessed() {
    let folder = Folder::with(&[]);
    let (parent, child) = start_endless_case(&folder);
    std::thread::sleep(Duration::from_millis(300));
    kill_process(Pid::from_raw(child).unwrap(), Signal::INT).unwrap();
    assert_eq!(parent.wait_with_output().unwrap().status.code(), Some(1));
    assert!(!folder.path("a.expect").exists());
}

/// `tacvm` with these words, after a shell command that restricts it.
fn restricted(folder: &Folder, restriction: &str, words: &str) -> snapbox::cmd::OutputAssert {
    snapbox::cmd::Command::new("sh")
        .args(["-c", &format!("{restriction}; exec \"$0\" {words}")])
        .arg(cargo_bin!("tacvm"))
        .current_dir(folder.path("."))
        .assert()
}

#[test]
fn little_memory_or_no_threads_cost_only_time() {
    let folder = Folder::with(&[]);
    for number in 0..12 {
        folder.write(&format!("{number}.c"), "int main() { writeln(1); return 0; }");
        folder.write(&format!("{number}.tac"), printing(b"1\n"));
        folder.write(&format!("{number}.out"), "1\n");
    }
    for restriction in ["ulimit -v 65536", "export RUST_MIN_STACK=999999999999999"] {
        restricted(&folder, restriction, "test . -j 24").stdout_eq("24 passed, 0 failed\n");
        restricted(&folder, restriction, "diff . -j 24").stdout_eq("...\n12 passed, 0 failed\n");
    }
    restricted(&folder, "ulimit -n 24", "test . -j 24").stdout_eq("24 passed, 0 failed\n");
}

#[test]
fn a_flood_in_little_memory_is_a_failure_and_no_abort() {
    let flood = format!("int main() {{ for (;;) write(\"{}\"); }}", "x".repeat(1000));
    let folder = Folder::with(&[("a.c", &flood), ("a.tac", &printing(b"y"))]);
    for words in ["test a.c", "test a.c --max-output 1G", "diff a.c"] {
        restricted(&folder, "ulimit -v 65536", words).code(1).stderr_eq("");
    }
}
