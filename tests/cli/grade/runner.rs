//! `--runner`: products that tacvm does not run itself.

use super::*;

fn verdicts_with(folder: &Folder, words: &str, runner: &str) -> Vec<String> {
    let command = folder.with_compiler(&format!("grade {words}"), "./cc {}");
    let report = report_of(command.args(["--runner", runner]));
    verdicts(&report).into_iter().map(str::to_owned).collect()
}

#[test]
fn a_native_product_gets_the_same_verdicts() {
    let reads = "int main() { int n; read(n); writeln(n); return 0; }";
    let folder = Folder::with(&[("p.c", reads), ("p.in", "5\n")]);
    for (product, expected) in [
        ("cat", "pass"),
        ("echo 6", "wrong-output"),
        ("cat; exit 1", "fault"),
        ("kill -SEGV $$", "fault"),
        ("yes", "timeout"),
    ] {
        let script = writing("a.out", &format!("#!/bin/sh\n{product}")) + "\nchmod +x a.out";
        folder.script("cc", &script);
        assert_eq!(
            verdicts_with(&folder, "p.c --max-output 1K", "./a.out"),
            [expected],
            "{product}"
        );
    }
    folder.script("cc", "echo text > a.out");
    assert_eq!(verdicts_with(&folder, "p.c", "./a.out"), ["invalid-code"]);
}

#[test]
fn a_stale_product_is_not_run_even_if_the_compiler_writes_a_log() {
    let folder = Folder::with(&[("t/1.c", &format!("// skip\n{VALID}")), ("t/2.c", VALID)]);
    folder.script("a.out", "echo 5");
    folder.script("cc", "echo log > log.txt");
    assert_eq!(verdicts_with(&folder, "t", "./a.out"), ["rejected-valid"; 2]);

    folder.script("s/a.out", "echo 5");
    folder.script("s/cc", "echo log > log.txt");
    assert_eq!(verdicts_with(&folder, "t --submission s", "./a.out"), ["rejected-valid"; 2]);

    folder.write("s/out.txt", "5\n");
    folder.script("s/cc", "echo log > log.txt; grep -q skip $1 || echo 5 > out.txt");
    let verdicts = verdicts_with(&folder, "t --submission s", "cat out.txt");
    assert_eq!(verdicts, ["rejected-valid", "pass"]);
}

#[test]
fn the_placeholder_is_the_product_and_its_name_stays_text() {
    let folder = Folder::with(&[("t/bad.c", INVALID), ("t/good.c", VALID)]);
    folder.script("interpreter", "$TACVM run \"$1\"");
    for script in [RIGHT, "$TACVM build $1 -o -", "$TACVM build $1 -o './-x; exit 9 .tac'"] {
        folder.script("cc", script);
        for runner in ["./interpreter {}", "sh interpreter {}", "./interpreter {} | cat"] {
            assert_eq!(verdicts_with(&folder, "t", runner), ["pass"; 2], "{script}, {runner}");
        }
    }
}

#[test]
fn a_missing_runner_is_not_the_students_fault() {
    let folder = Folder::with(&[("p.c", VALID)]);
    folder.script("cc", RIGHT);
    let command = folder.with_compiler("grade p.c", "./cc {}").args(["--runner", "no-such-lli {}"]);
    let message = "no-such-lli: error: there is no such program for --runner\n";
    command.assert().code(66).stderr_eq(message);
}

#[test]
fn a_message_or_an_empty_file_is_no_product() {
    let folder = Folder::with(&[("bad.c", INVALID)]);
    for script in ["echo 'syntax error'", "printf '.table\\n.code\\n' > out.tac"] {
        folder.script("cc", script);
        assert_eq!(verdicts_with(&folder, "bad.c", "cat {}"), ["pass"], "{script}");
    }
}
