//! `tacvm test`.

mod bless;
mod differences;
#[cfg(target_os = "linux")]
mod first_error;
mod processes;
mod skipping;

use serde_json::Value;

use crate::Folder;

const ECHO: &str = "int main() { int n; read(n); writeln(n); writeln(2); return 0; }";
const ENDLESS: &str = "int main() { for (;;) ; }";
const SILENT: &str = "int main() { return 0; }";

/// A TAC program that prints exactly these bytes.
pub fn printing(bytes: &[u8]) -> String {
    let mut text = ".code\nnop\n".to_owned();
    for byte in bytes {
        text += &format!("print '\\x{byte:02x}'\n");
    }
    text
}

/// Text as PowerShell saves it.
pub fn utf_16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// Checks a command's status, and that its stdout has each of these pieces. Returns the stdout.
#[track_caller]
pub fn check(folder: &Folder, words: &str, status: i32, pieces: &[&str]) -> String {
    let output = folder.tacvm(words).output().unwrap();
    let stdout = String::from_utf8(output.stdout).unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{words}:\n{stdout}{stderr}");
    for piece in pieces {
        assert!(stdout.contains(piece), "{words}: no {piece:?} in:\n{stdout}");
    }
    stdout
}

#[test]
fn each_kind_of_failure_costs_one_case() {
    let folder = Folder::with(&[
        ("a/right.c", ECHO),
        ("a/right.in", "1"),
        ("a/right.out", "\u{feff}1\r\n2\r\n"),
        ("a/wrong.c", ECHO),
        ("a/wrong.in", "1"),
        ("a/wrong.out", "1\n3\n"),
        ("b/endless.c", "int main() { for (;;) ; }"),
        ("b/flood.c", "int main() { for (;;) write(1); }"),
        ("b/greedy.c", "int main() { int list l; for (;;) l = 1 : l; }"),
        ("b/lines.c", "int main() {\n x;\n}"),
        ("b/lines.expect", "exit 65\r\nerror 1\r\n"),
        ("b/odd.c", ""),
        ("b/odd.expect", "exits 3"),
        ("b/.hidden.c", "not a case"),
        ("b/notes.txt", "not a case"),
    ]);
    folder.tacvm("test a b --max-steps 1000000 --max-output 1K --max-memory 64K").assert().code(1).stderr_eq("").stdout_eq(
        "SKIP b/.hidden.c: it is hidden\nSKIP b/notes.txt: a .txt file is a program only with[..]\n\
         FAIL a/wrong.c: the output differs\n    --- expected\n    +++ actual\n    @@ -1,2 +1,2 @@\n     1\n    -3\n    +2\n    \
         the first difference is at line 2, column 1\n\
         FAIL b/endless.c: line 1: the step limit of 1000000 was reached\n\
         FAIL b/flood.c: the output limit of 1024 bytes was reached\n\
         FAIL b/greedy.c: the exit status is 70, not 0\n    line 1: error: out of memory\n\
         FAIL b/lines.c: the errors are on lines [2], not [1]\n    line 2: error: `x` is not declared\n\
         FAIL b/odd.c: cannot understand \"exits 3\" in its .expect file[..]\n\
         1 passed, 6 failed, 2 skipped\n",
    );
}

#[test]
fn json_has_a_result_for_each_case() {
    let folder = Folder::with(&[("a.c", "int main() {}"), ("b.c", "int main() { for (;;) ; }")]);
    let results: Value = serde_json::from_slice(
        &folder.tacvm("test . --format json --timeout 0.1").output().unwrap().stdout,
    )
    .unwrap();
    assert_eq!(
        (&results["cases"][0]["passed"], &results["cases"][1]["exit"]),
        (&true.into(), &124.into())
    );
    assert_eq!((&results["passed"], &results["failed"]), (&1.into(), &1.into()));
}

#[test]
fn bless_records_results_but_not_those_cut_short() {
    let folder = Folder::with(&[
        ("fault.c", "int main() {\n write(7);\n return 1 / 0;\n}"),
        ("fault.expect", "args --no-opt\nexit 3\n"),
        ("endless.c", "int main() { write(1); for (;;) ; }"),
    ]);
    folder
        .tacvm("test . --bless --max-steps 1000")
        .assert()
        .code(1)
        .stdout_eq("FAIL ./endless.c: [..]\nBLESSED ./fault.c\n1 passed, 1 failed\n");
    assert_eq!(
        (folder.read("fault.out"), folder.read("fault.expect")),
        ("7".into(), "args --no-opt\nexit 70\nerror 3\n".into())
    );
    assert!(!folder.path("endless.out").exists());
    folder.tacvm("test fault.c").assert().success();
}

#[test]
fn finding_nothing_is_an_error() {
    let folder = Folder::with(&[]);
    folder.tacvm("test .").assert().code(66);
    folder.tacvm("test absent").assert().code(66);
}

#[test]
fn a_pass_with_nothing_to_check_is_pointed_out() {
    let folder = Folder::with(&[("a.c", SILENT), ("b.c", SILENT), ("b.out", "")]);
    folder
        .tacvm("test a.c b.c")
        .assert()
        .success()
        .stdout_eq("2 passed, 0 failed\n")
        .stderr_eq("note: passed by printing nothing, with no .out or .expect file: a.c\n");
    folder.write("c.tac", printing(b"1"));
    check(&folder, "test c.tac", 1, &["it has no .out file"]);
}

#[test]
fn no_expect_line_undoes_another() {
    let folder = Folder::with(&[("a.c", SILENT), ("a.expect", "exit 3\nexit 0\n")]);
    check(&folder, "test a.c", 1, &["an earlier line gives another exit status"]);
    folder.write("a.expect", "command check\ncommand run\n");
    check(&folder, "test a.c", 1, &["an earlier line gives another command"]);
    folder.write("a.expect", "args --max-steps 0\nargs --no-opt\n");
    check(&folder, "test a.c", 1, &["the step limit of 0"]);
    folder.write("a.expect", "command test\n");
    check(&folder, "test a.c", 1, &["would run the case again"]);
}

#[test]
fn a_limit_fails_a_case_unless_it_is_expected() {
    let folder = Folder::with(&[("a.c", ENDLESS), ("a.expect", "args --max-steps 99\n")]);
    check(&folder, "test a.c", 1, &["the step limit of 99"]);
    folder.write("a.expect", "exit 124\n");
    check(&folder, "test a.c --max-steps 99", 0, &[]);
    folder.write("a.c", "int main() { return 124; }");
    check(&folder, "test a.c", 0, &[]);
}

#[test]
fn every_command_gets_the_seed() {
    let folder = Folder::with(&[("a.tac", ".code\nrand $0\nprintln $0\n")]);
    let seeded = check(&folder, "a.tac --seed 5", 0, &[]);
    folder.write("a.out", seeded);
    for command in ["run --compat", "--color never run", "--no-opt", "repl"] {
        folder.write("a.expect", format!("command {command}\n"));
        check(&folder, "test a.tac --seed 5 --no-opt", 0, &[]);
        check(&folder, "test a.tac --seed 6", 1, &["the output differs"]);
    }
    folder.write("a.expect", "args --seed 5\n");
    check(&folder, "test a.tac --seed 6", 0, &[]);
}

#[test]
fn every_command_gets_the_limits() {
    let folder =
        Folder::with(&[("a.tac", ".code\nl: nop\njump l\n"), ("a.in", "jump l\ncontinue\n")]);
    for command in ["run --compat", "--color never run", "run --trace", "repl", "debug"] {
        folder.write("a.expect", format!("command {command}\n"));
        check(&folder, "test a.tac --bless --max-steps 90000", 1, &["the step limit of 90000"]);
    }
    folder.write("a.expect", "command emit tokens\n");
    check(&folder, "test a.tac --max-output 5", 1, &["the output limit of 5 bytes"]);
    check(&folder, "test a.tac --timeout 0", 1, &["the time limit of 0 s"]);
}

#[test]
fn a_flood_is_stopped_though_the_program_then_loops() {
    let program = "int main() { int i; for (i = 0; i < 70000; i = i + 1) write(1); for (;;) ; }";
    let folder = Folder::with(&[("a.c", program)]);
    check(&folder, "test a.c --max-output 1K --timeout 9999", 1, &["the output limit of 1024"]);
}

#[test]
fn input_in_utf_16_is_decoded() {
    let folder = Folder::with(&[("a.c", ECHO), ("a.out", "41\n2\n")]);
    folder.write("a.in", utf_16("41\r\n"));
    check(&folder, "test a.c", 0, &[]);
}

#[test]
fn carriage_returns_are_blamed_only_where_the_language_keeps_them() {
    let folder = Folder::with(&[
        ("a.php", "<?php\ndeclare(strict_types=1);\n$s = reads();\nwrite($s, \"!\");\n"),
        ("a.in", "hi\r\n"),
        ("a.out", "hi!"),
        ("b.c", ECHO),
        ("b.in", "1\r\n"),
    ]);
    check(&folder, "test a.php", 1, &["a.in has carriage returns (CR), which IFJ22 keeps"]);
    assert!(!check(&folder, "test b.c", 1, &[]).contains("carriage"));
}
