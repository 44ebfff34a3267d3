//! Limits and signals hold whatever state the streams are in.

use std::io::{PipeReader, Read, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};

use crate::Folder;

const FLOOD: &str = "int main() { for (;;) writeln(1); }";
/// Writes 200,000 bytes, more than a pipe holds.
const LONG: &str = "int main() { int i; for (i = 0; i < 100000; i = i + 1) writeln(1); }";
/// Writes more than a pipe holds, but so little more that it ends without waiting.
const BRIMMING: &str = "int main() { int i; for (i = 0; i < 40000; i = i + 1) writeln(1); }";
const SQUARE: &str = "int main() { int n; read(n); writeln(n * n); }";
const SEVEN_THEN_SPIN: &str = ".code\nprintln 7\nL: jump L\n";

/// `tacvm` on three pipes, out of reach of any terminal that the tests run in.
fn command(folder: &Folder, words: &str) -> Command {
    let mut command = Command::new(snapbox::cmd::cargo_bin!("tacvm"));
    command.args(words.split(' ')).current_dir(folder.path("")).process_group(0);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Waits for a child without reading or closing its pipes.
fn status_of(child: &mut Child) -> Option<i32> {
    let start = Instant::now();
    while start.elapsed() < Duration::from_secs(60) {
        if let Some(status) = child.try_wait().unwrap() {
            return status.code();
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    child.kill().unwrap();
    panic!("it hangs");
}

fn stderr_of(child: &mut Child) -> String {
    std::io::read_to_string(child.stderr.take().unwrap()).unwrap()
}

/// A pipe that is written to without blocking, and is full of zeros to begin with.
fn full_non_blocking_pipe() -> (PipeReader, Stdio) {
    let (reader, mut writer) = std::io::pipe().unwrap();
    rustix::io::ioctl_fionbio(&writer, true).unwrap();
    while writer.write(&[0; 512]).is_ok() {}
    (reader, writer.into())
}

#[test]
fn output_arrives_while_the_program_loops() {
    let folder = Folder::with(&[
        ("spin.tac", SEVEN_THEN_SPIN),
        ("spin.c", "int main() { write(7); for (;;) ; }"),
    ]);
    for (words, entry) in [
        ("spin.tac", ""),
        ("--compat spin.tac", ""),
        ("spin.tac --stats", ""),
        ("spin.c", ""),
        ("repl", "write(7); for (;;) ;\n"),
        ("debug spin.c", "continue\n"),
    ] {
        // Without the 7, this limit would end the wait, and bring the 7 with it.
        let mut child = command(&folder, &format!("{words} --timeout 60")).spawn().unwrap();
        child.stdin.take().unwrap().write_all(entry.as_bytes()).unwrap();
        let mut stdout = child.stdout.take().unwrap();
        let mut seen = Vec::new();
        while !matches!(seen[..], [b'7'] | [.., b'\n', b'7']) {
            let mut byte = [0];
            stdout.read_exact(&mut byte).unwrap();
            seen.push(byte[0]);
        }
        std::thread::sleep(Duration::from_millis(50));
        kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
        assert_eq!(status_of(&mut child), None, "{words}");
        assert_eq!(stderr_of(&mut child), "", "{words}");
    }
}

#[test]
fn the_time_limit_holds_when_nobody_reads_the_output() {
    let folder = Folder::with(&[
        ("flood.c", FLOOD),
        ("brimming.c", BRIMMING),
        ("flood.tac", ".code\nL: println 1\njump L\n"),
    ]);
    for words in ["flood.c", "brimming.c", "--compat flood.tac", "--compat -s flood.tac"] {
        let mut child = command(&folder, &format!("{words} --timeout 0.3")).spawn().unwrap();
        assert_eq!(status_of(&mut child), Some(124), "{words}");
        assert!(stderr_of(&mut child).contains("the time limit of 0.3 s"), "{words}");
    }
}

#[test]
fn the_time_limit_holds_when_nobody_reads_the_messages() {
    let folder = Folder::with(&[("spin.tac", SEVEN_THEN_SPIN)]);
    let mut child = command(&folder, "spin.tac --trace --timeout 0.3").spawn().unwrap();
    assert_eq!(status_of(&mut child), Some(124));
}

#[cfg(target_os = "linux")]
#[test]
fn the_time_limit_holds_when_a_file_never_comes() {
    let folder = Folder::with(&[("square.c", SQUARE)]);
    folder.shell("mkfifo silent").assert().success();
    for words in ["square.c --input silent", "run silent", "run -", "--compat silent"] {
        let mut child = command(&folder, &format!("{words} --timeout 0.2")).spawn().unwrap();
        assert_eq!(status_of(&mut child), Some(124), "{words}");
    }
}

#[test]
fn the_time_limit_holds_for_an_entry_of_a_piped_repl() {
    let folder = Folder::with(&[]);
    let mut child = command(&folder, "repl --timeout 0.2 --message-format short").spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(b"int n; read(n);\n").unwrap();
    let mut message = [0; 40];
    child.stderr.as_mut().unwrap().read_exact(&mut message).unwrap();
    assert!(String::from_utf8_lossy(&message).contains("the time limit"));

    stdin.write_all(b"for (;;) writeln(1);\n").unwrap();
    assert_eq!(status_of(&mut child), Some(124));
}

#[test]
fn away_from_a_terminal_an_interrupt_gives_status_130() {
    let folder = Folder::with(&[("spin.tac", SEVEN_THEN_SPIN), ("flood.c", FLOOD)]);
    for file in ["spin.tac", "flood.c"] {
        let mut child = command(&folder, file).spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        assert_eq!(status_of(&mut child), Some(130), "{file}");
        assert!(stderr_of(&mut child).starts_with("error: interrupted"), "{file}");
    }
}

#[test]
fn a_non_blocking_stdout_loses_nothing() {
    let folder = Folder::with(&[("long.c", LONG)]);
    for words in ["long.c", "emit tokens long.c", "build long.c -o -"] {
        let (mut reader, writer) = full_non_blocking_pipe();
        let mut child = command(&folder, words).stdout(writer).spawn().unwrap();
        std::thread::sleep(Duration::from_millis(200));
        let mut output = Vec::new();
        reader.read_to_end(&mut output).unwrap();
        output.retain(|&byte| byte != 0);
        assert_eq!(status_of(&mut child), Some(0), "{words}");
        assert!(output == folder.tacvm(words).output().unwrap().stdout, "{words}");
    }
}

#[test]
fn a_non_blocking_stderr_loses_nothing() {
    let folder = Folder::with(&[("wrong.c", "int main() { x; }")]);
    let (reader, writer) = full_non_blocking_pipe();
    let mut child = command(&folder, "wrong.c").stderr(writer).spawn().unwrap();
    std::thread::sleep(Duration::from_millis(200));
    assert!(std::io::read_to_string(reader).unwrap().contains("`x` is not declared"));
    assert_eq!(status_of(&mut child), Some(65));
}

#[test]
fn a_non_blocking_stdin_is_waited_for() {
    let folder = Folder::with(&[("square.c", SQUARE)]);
    for (words, input, output) in [
        ("square.c", "7", "49\n"),
        ("run -", "int main() { write(1); }", "1"),
        ("repl", "6 * 7\n", "42 : int\n"),
    ] {
        let (reader, mut writer) = std::io::pipe().unwrap();
        rustix::io::ioctl_fionbio(&reader, true).unwrap();
        let child = command(&folder, words).stdin(reader).spawn().unwrap();
        std::thread::sleep(Duration::from_millis(200));
        writer.write_all(input.as_bytes()).unwrap();
        drop(writer);
        let run = child.wait_with_output().unwrap();
        assert_eq!((run.status.code(), &*run.stdout), (Some(0), output.as_bytes()), "{words}");
    }
}

#[test]
fn output_and_messages_keep_their_order_in_one_pipe() {
    let program = "int main() { int i; for (i = 0; i < 100000; i = i + 1) writeln(1); i / 0; }";
    let folder = Folder::with(&[("a.c", program)]);
    let run = folder.shell("\"$TACVM\" a.c --message-format short 2>&1 | tail -n 2").assert();
    run.stdout_eq("1\na.c:1:[..]: error: division by zero [..]\n");
}

#[test]
fn input_in_utf16_is_decoded() {
    let folder = Folder::with(&[("square.c", SQUARE)]);
    let input = &b"\xff\xfe1\x002\x00\r\x00\n\x00"[..];
    folder.write("input", input);
    folder.tacvm("square.c --input input").assert().success().stdout_eq("144\n");
    folder.tacvm("square.c").stdin(input).assert().success().stdout_eq("144\n");
    folder.write("unmarked", &input[2..]);
    folder.tacvm("square.c --input unmarked").assert().success().stdout_eq("144\n");
}

#[test]
fn a_piped_repl_reads_windows_1252() {
    let run = Folder::with(&[]).tacvm("repl").stdin(&b"writeln(\"caf\xe9\");\n"[..]).assert();
    run.success().stdout_eq("café\n");
}
