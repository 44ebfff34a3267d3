//! `tacvm diff`.

use snapbox::cmd::OutputAssert;

use crate::Folder;
use crate::test::{check, printing, utf_16};

const SOURCE: &str = "int main() {\n int n;\n read(n);\n writeln(n);\n writeln(60 / n);\n}\n";
const ONE: &str = "int main() { writeln(1); }";
const INVALID: &str = "int main() { x; }";

fn diff(code: &str, input: &str) -> OutputAssert {
    let folder = Folder::with(&[("a.c", SOURCE), ("a.tac", &format!(".code\n{code}\n"))]);
    folder.tacvm("diff a.c --max-steps 10000 --message-format short").stdin(input).assert()
}

#[test]
fn both_sides_get_the_same_input() {
    diff("scani $0\nprintln $0\ndiv $0, 60, $0\nprintln $0", "5")
        .success()
        .stdout_eq("a.c and a.tac: they agree, on 5 bytes of output\n");
}

#[test]
fn the_first_difference_has_a_line_on_each_side() {
    diff("println 5\nprint 1\nagain: print 3\njump again", "5").code(1).stdout_eq(
        "a.c and a.tac: the outputs part at line 2, column 2\n  source: \"12[..]n\"\n  TAC:    \"13\"\n\
         a.c:5:2: note: the source printed it here\na.tac:4:8: note: the TAC printed it here\n",
    );
}

#[test]
fn faults_endless_loops_and_early_ends_are_named() {
    diff("println 5\npop $0", "5").code(1).stdout_eq(
        "...\n  TAC:    \"\", and then it has a fault\n...\na.tac:3:1: error: cannot pop[..]\n",
    );
    diff("println 5\nprintln 12\nl: jump l", "5")
        .code(1)
        .stdout_eq("[..]: the TAC reaches its limit, and may be in an endless loop; [..]\n...\n");
    diff("println 5", "5").code(1).stdout_eq("...\n  TAC:    \"\", and then it ends\n...\n");
    diff("println 0", "0").code(1).stdout_eq("[..]: the source has a fault; up to there the outputs agree\na.c:5:13: error: division[..]\n");
    diff("println 5\nprintln 12\nprint 0", "5")
        .code(1)
        .stdout_eq("...\n  source: \"\", and then it ends\n  TAC:    \"0\"\n...\n");
    diff("prnit 5", "5").code(65);
}

#[test]
fn a_folder_compares_every_pair() {
    let folder = Folder::with(&[
        ("x/a.c", SOURCE),
        ("x/a.in", "4"),
        ("x/b.c", SOURCE),
        ("x/b.tac", "junk"),
        ("x/c.c", SOURCE),
    ]);
    folder.tacvm("build x/a.c").assert().success();
    folder.tacvm("diff x").assert().code(1).stdout_eq(
        "x/a.c and x/a.tac: they agree[..]\nx/b.c and x/b.tac: they cannot be compared\n...\nx/c.c: it is valid, but has no TAC[..]\n1 passed, 2 failed\n",
    );
}

#[test]
fn a_compiler_that_produced_nothing_fails() {
    let folder = Folder::with(&[("a.c", "int main() {}")]);
    check(&folder, "diff .", 1, &["a.c: it is valid, but has no TAC", "0 passed, 1 failed\n"]);
    for nothing in ["", "\n", ".table\n.code\n// nothing\n"] {
        folder.write("a.tac", nothing);
        check(&folder, "diff .", 1, &["the TAC is empty", "0 passed, 1 failed\n"]);
        check(&folder, "diff a.c", 1, &["the TAC is empty"]);
    }
}

#[test]
fn a_rejected_source_must_have_no_tac() {
    let folder = Folder::with(&[("a.c", INVALID), ("b.c", INVALID), ("b.tac", "")]);
    check(&folder, "diff .", 0, &["a.c: it is rejected, and rightly", "2 passed, 0 failed\n"]);
    folder.write("a.tac", printing(b"1\n"));
    check(&folder, "diff .", 1, &["must be rejected, but it has TAC", "`x` is not declared"]);
    check(&folder, "diff . absent", 66, &[]);
}

#[test]
fn what_is_in_no_pair_is_named_once() {
    let folder = Folder::with(&[
        ("a.c", ONE),
        ("a.in", ""),
        ("a.tac", "stale"),
        ("b.php", "<?php\ndeclare(strict_types=1);\n"),
        ("out/a.tac", &printing(b"1\n")),
        ("out/lone.tac", &printing(b"1\n")),
    ]);
    let lines = [
        "b.php: it is IFJ22, and no program here has IFJcode",
        "a.tac: the TAC is taken from the second folder",
        "lone.tac: it is TAC or IFJcode with no source",
        "1 passed, 0 failed, 3 skipped\n",
    ];
    check(&folder, "diff . out", 0, &lines);
    check(&folder, "diff out", 66, &[]);
}

#[test]
fn warnings_about_tac_0_11_qualify_an_agreement() {
    let folder = Folder::with(&[("a.c", ONE)]);
    let warned = [
        (".table\nfloat f\n.code\nmov f, 1\nprintln f\n", "0.11 would copy the bits"),
        (".code\nadd $0, 1, 0.5\nprintln $0\n", "an operand is float"),
        (".code\nprintln 1", "0.11 would refuse"),
    ];
    for (tac, warning) in warned {
        folder.write("a.tac", tac);
        let stdout = check(&folder, "diff a.c", 0, &["but TAC 0.11 may not", warning]);
        assert!(!stdout.contains("they agree"));
        check(&folder, "diff .", 0, &[warning, "1 of those that passed may fail on TAC 0.11"]);
    }
    folder.write("a.tac", ".code\nadd $0, 2, 0.5\nprintln $0\n");
    check(&folder, "diff a.c", 1, &["the outputs part", "an operand is float"]);
}

#[test]
fn tac_from_tacvm_build_is_pointed_out() {
    let folder = Folder::with(&[("a.c", ONE)]);
    folder.tacvm("build a.c").assert().success();
    check(&folder, "diff a.c", 0, &["the TAC was written by `tacvm build`"]);
    check(&folder, "diff .", 0, &["the TAC was written by `tacvm build`"]);
}

#[test]
fn what_cannot_be_seen_is_named() {
    let folder = Folder::with(&[("a.c", ONE)]);
    let outputs = [
        ("1 \n", "the source has the end of the line where the TAC has a trailing space"),
        ("1", "the TAC has no final newline"),
        ("1\u{a0}\n", "a no-break space (U+00A0)"),
        ("\u{feff}1\n", "a byte-order mark"),
    ];
    for (output, words) in outputs {
        folder.write("a.tac", printing(output.as_bytes()));
        check(&folder, "diff a.c", 1, &[words]);
    }
}

#[test]
fn blanks_are_ignored_on_request() {
    let folder = Folder::with(&[("a.c", ONE), ("a.tac", &printing(b"\n1 \t\r\n\n"))]);
    check(&folder, "diff a.c", 1, &["it would pass with `--ignore-blanks`"]);
    check(&folder, "diff a.c --ignore-blanks", 0, &["they agree"]);
    for output in [" 1\n", "1 \n2\n", "\n"] {
        folder.write("a.tac", printing(output.as_bytes()));
        assert!(!check(&folder, "diff a.c", 1, &[]).contains("--ignore-blanks"));
        check(&folder, "diff a.c --ignore-blanks", 1, &["the outputs part"]);
    }
    folder.write("a.tac", ".code\nprintln 1\nl: println\njump l\n");
    check(&folder, "diff a.c --ignore-blanks --timeout 999", 1, &["the TAC writes without end"]);
}

#[test]
fn input_in_utf_16_is_decoded() {
    let folder = Folder::with(&[("a.c", SOURCE), ("a.tac", &printing(b"5\n12\n"))]);
    folder.write("a.in", utf_16("5\r\n"));
    check(&folder, "diff a.c", 0, &[]);
    check(&folder, "diff .", 0, &[]);
}

#[cfg(unix)]
#[test]
fn every_pair_gets_an_input_that_comes_from_a_pipe() {
    let tac = printing(b"5\n12\n");
    let folder =
        Folder::with(&[("a.c", SOURCE), ("a.tac", &tac), ("b.c", SOURCE), ("b.tac", &tac)]);
    folder
        .tacvm("diff . --input /dev/stdin")
        .stdin("5")
        .assert()
        .stdout_eq("...\n2 passed, 0 failed\n");
}

#[cfg(unix)]
#[test]
fn a_pipe_that_stays_open_does_not_outlast_the_time_limit() {
    use std::process::{Command, Stdio};

    let folder = Folder::with(&[("a.c", ONE), ("a.tac", &printing(b"1\n"))]);
    for words in ["a.c -", ". --input /dev/stdin"] {
        let mut child = Command::new(snapbox::cmd::cargo_bin!("tacvm"))
            .args(["diff", "--timeout", "0.1"])
            .args(words.split(' '))
            .current_dir(folder.path("."))
            .stdin(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let _open_pipe = child.stdin.take();
        assert_eq!(child.wait().unwrap().code(), Some(124), "{words}");
    }
}
