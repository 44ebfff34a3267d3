//! Compilers that flood, and that leave processes behind.

use std::time::Duration;
use std::{process, thread};

use super::*;

fn summary(script: &str) -> String {
    let folder = Folder::with(&[("p.c", INVALID)]);
    folder.script("cc", script);
    let report = folder.grade("p.c --timeout 100 --max-output 1M");
    assert_eq!(verdicts(&report), ["compiler-timeout"]);
    report["submissions"][0]["cases"][0]["summary"].as_str().unwrap().to_owned()
}

fn is_running(folder: &Folder) -> bool {
    let pid = folder.read("pid");
    let probe =
        process::Command::new("sh").args(["-c", &format!("kill -0 {}", pid.trim())]).output();
    probe.unwrap().status.success()
}

#[test]
fn a_flood_is_stopped_before_the_time_limit() {
    assert!(summary("yes").contains("printed more than the limit"));
    assert!(summary("yes >&2").contains("printed more than the limit"));
    // A file with a hole is long, and takes no room.
    let grows = "dd if=/dev/null of=out.tac bs=1048576 seek=300 2>&-; sleep 100";
    assert!(summary(grows).contains("wrote to its files without end"));
}

#[test]
#[cfg(target_os = "linux")]
fn what_a_compiler_leaves_behind_is_stopped_and_holds_nothing_up() {
    for (prefix, ending, expected) in [
        ("", RIGHT, "pass"),
        ("setsid", RIGHT, "pass"),
        ("", "wait", "compiler-timeout"),
        ("timeout 100", "wait", "compiler-timeout"),
    ] {
        let folder = Folder::with(&[("p.c", VALID)]);
        let pid = folder.path("pid").display().to_string();
        let child = format!("{prefix} sh -c 'echo $$ > {pid}; exec sleep 100' &");
        folder.script("cc", &format!("{child}\nuntil [ -s {pid} ]; do sleep 0.01; done\n{ending}"));
        let limit = if expected == "pass" { 60 } else { 2 };
        assert_eq!(verdicts(&folder.grade(&format!("p.c --timeout {limit}"))), [expected]);
        assert!(!is_running(&folder), "{prefix} {ending}");
    }
}

#[test]
fn a_signal_stops_the_compilers_and_removes_their_folders() {
    for signal in ["INT", "TERM"] {
        let folder = Folder::with(&[("p.c", VALID)]);
        let pid = folder.path("pid");
        folder.script(
            "cc",
            &format!("echo $$ > {0}.new; mv {0}.new {0}; exec sleep 100", pid.display()),
        );
        fs::create_dir(folder.path("tmp")).unwrap();
        let mut grade = process::Command::new(cargo_bin!("tacvm"));
        grade.args(["grade", "p.c", "--compiler", "./cc {}", "--timeout", "100"]);
        grade.current_dir(folder.path("")).env("TMPDIR", folder.path("tmp"));
        grade.stdin(process::Stdio::null());
        let child =
            grade.stdout(process::Stdio::piped()).stderr(process::Stdio::piped()).spawn().unwrap();
        while !pid.exists() {
            thread::sleep(Duration::from_millis(10));
        }
        folder.shell(&format!("kill -{signal} {}", child.id())).assert().success();

        let run = child.wait_with_output().unwrap();
        assert_eq!((run.status.code(), run.stdout.len()), (Some(130), 0));
        assert!(!is_running(&folder));
        assert_eq!(fs::read_dir(folder.path("tmp")).unwrap().count(), 0);
    }
}
