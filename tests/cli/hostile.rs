//! A world that does not cooperate: closed pipes, full disks, input that never comes.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::Folder;

const FLOOD: &str = "int main() { for (;;) writeln(1); }";

fn command(folder: &Folder, words: &str) -> Command {
    let mut command = Command::new(snapbox::cmd::cargo_bin!("tacvm"));
    command
        .args(words.split(' '))
        .current_dir(folder.path(""))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::with(&[("flood.c", FLOOD)]);
    let mut child = command(&folder, "flood.c").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
    let run = child.wait_with_output().unwrap();
    assert_eq!((run.status.code(), run.stderr), (Some(74), Vec::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let folder = Folder::with(&[("flood.c", FLOOD), ("brief.c", "int main() { write(1); }")]);
    for words in
        ["flood.c", "brief.c", "emit ast brief.c", "build brief.c -o /dev/full", "test brief.c"]
    {
        let run = command(&folder, words)
            .stdout(std::fs::File::create("/dev/full").unwrap())
            .output()
            .unwrap();
        assert_eq!(run.status.code(), Some(74), "{words}");
        assert!(String::from_utf8(run.stderr).unwrap().contains("cannot write"), "{words}");
    }
}

#[cfg(unix)]
#[test]
fn the_time_limit_stops_a_program_that_waits_for_input() {
    let folder = Folder::with(&[("wait.c", "int main() { int n; write(\"n? \"); read(n); }")]);
    let mut child = command(&folder, "wait.c --timeout 0.2").spawn().unwrap();
    let open_input = child.stdin.take();
    let run = child.wait_with_output().unwrap();
    assert_eq!((run.status.code(), &*run.stdout), (Some(124), &b"n? "[..]));
    drop(open_input);
}
