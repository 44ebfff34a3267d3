//! `--bless` loses nothing.

use super::{ENDLESS, check, printing};
use crate::Folder;

const ONE: &str = "int main() { writeln(1); return 0; }";

#[test]
fn programs_that_share_a_file_must_agree() {
    let folder = Folder::with(&[("a.c", ONE), ("a.tac", &printing(b"2\n"))]);
    for saved in ["1\n", "3\n"] {
        folder.write("a.out", saved);
        for paths in [".", "a.tac", "a.tac ./a.c"] {
            check(&folder, &format!("test --bless {paths}"), 1, &["a.c shares its .out file"]);
            assert_eq!(folder.read("a.out"), saved);
        }
    }
    folder.write("a.tac", printing(b"1\n"));
    check(&folder, "test --bless .", 0, &["2 passed"]);
    assert_eq!(folder.read("a.out"), "1\n");
}

#[test]
fn they_must_agree_on_the_status_and_must_finish() {
    let folder = Folder::with(&[
        ("a.c", "int main() { writeln(1); return 3; }"),
        ("a.tac", &printing(b"1\n")),
    ]);
    check(&folder, "test --bless .", 1, &["shares its .expect file", "0 passed, 2 failed"]);
    folder.write("a.c", ENDLESS);
    check(&folder, "test --bless a.tac --max-steps 99", 1, &["not blessed", "the step limit"]);
    assert!(!folder.path("a.out").exists() && !folder.path("a.expect").exists());
}

#[cfg(unix)]
#[test]
fn a_link_shares_a_file_too() {
    use std::os::unix::fs::symlink;

    let folder = Folder::with(&[("x/a.c", ONE), ("x/a.out", "1\n"), ("y/b.tac", &printing(b"2"))]);
    symlink("../x/a.out", folder.path("y/b.out")).unwrap();
    check(&folder, "test --bless y", 1, &["a.c shares its .out file"]);
    assert_eq!(folder.read("x/a.out"), "1\n");

    folder.write("cat.c", ONE);
    folder.write("cat.in", "input");
    symlink("cat.in", folder.path("cat.out")).unwrap();
    check(&folder, "test --bless cat.c", 1, &["cat.out is the same file as cat.in"]);
    assert_eq!(folder.read("cat.in"), "input");
}

#[test]
fn a_file_that_is_right_stays_as_it_was_saved() {
    let folder = Folder::with(&[("a.c", ONE), ("a.out", "1\r\n"), ("a.expect", "exit 3\n")]);
    check(&folder, "test --bless .", 0, &["BLESSED"]);
    assert_eq!(folder.read("a.out"), "1\r\n");

    folder.write("a.out", "2\n");
    folder.write("a.expect", "exit 0\r\n");
    check(&folder, "test --bless .", 0, &["BLESSED"]);
    assert_eq!(folder.read("a.expect"), "exit 0\r\n");
}

#[test]
fn a_warning_that_moved_is_still_expected() {
    let tac = ".code\nnop\nadd $0, 1, 0.5\n";
    let folder = Folder::with(&[("a.tac", tac), ("a.expect", "warning 2\n")]);
    check(&folder, "test --bless .", 0, &["BLESSED"]);
    assert_eq!(folder.read("a.expect"), "warning 3\n");
}

#[test]
fn a_mistake_in_the_case_is_not_a_result() {
    let folder = Folder::with(&[("a.c", ONE), ("a.out", "1\n")]);
    for line in ["args --no-such-flag", "args --input absent", "args --compat", "args --help"] {
        folder.write("a.expect", line);
        check(&folder, "test --bless .", 1, &["not blessed, as the program itself did not run"]);
        assert_eq!(folder.read("a.out"), "1\n");
    }
    folder.write("a.out", "\x7fELF");
    check(&folder, "test --bless .", 1, &["a.out is a compiled program"]);
}

#[test]
fn blessing_a_failure_is_pointed_out() {
    let folder = Folder::with(&[("a.c", "int main() { writeln(1) }"), ("a.out", "1\n")]);
    let run = folder.tacvm("test a.c --bless").assert().success();
    run.stderr_eq("note: a.c is blessed with a failure: line 1: error: missing `;` [..]\n");
}
