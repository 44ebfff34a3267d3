//! Whatever is left out is named and counted.

use serde_json::Value;

use super::{SILENT, check};
use crate::Folder;

#[test]
fn each_file_that_is_no_case_has_its_reason() {
    let folder = Folder::with(&[
        ("x/a.c", SILENT),
        ("x/a.in", ""),
        ("x/a.out", ""),
        ("x/.old/b.c", SILENT),
        ("x/c.cpp", SILENT),
        ("x/c.out", ""),
        ("y/d.txt", SILENT),
    ]);
    folder.tacvm("test x y").assert().success().stdout_eq(
        "SKIP x/.old: it is hidden\n\
         SKIP x/c.cpp: no language has its extension\n\
         SKIP y/d.txt: a .txt file is a program only with a .out or .expect file\n\
         SKIP x/c.out: there is no program of its name\n\
         SKIP y: there are no programs here\n\
         1 passed, 0 failed, 5 skipped\n",
    );
    let results: Value =
        serde_json::from_str(&check(&folder, "test x y --format json", 0, &[])).unwrap();
    assert_eq!(results["skipped"], 5);
    assert_eq!(results["skipped_files"][0]["reason"], "it is hidden");
    folder.tacvm("test y").assert().code(66).stderr_eq("y: error: [..]\nSKIP y/d.txt: [..]\n");
}

#[test]
fn many_files_share_a_heading() {
    let folder = Folder::with(&[("a.c", SILENT)]);
    for number in 0..100 {
        folder.write(&format!("{number}.o"), "");
    }
    let stdout = check(&folder, "test .", 0, &["each of these 100", "99.o", "100 skipped\n"]);
    assert!(stdout.lines().count() < 15);
}

#[test]
fn sidecars_that_the_shell_names_are_not_run() {
    let folder = Folder::with(&[("a.c", SILENT), ("a.in", "1"), ("a.out", "")]);
    folder.tacvm("test a.c a.in a.out --bless").assert().stdout_eq("1 passed, 0 failed\n");
}

#[cfg(unix)]
#[test]
fn links_and_special_files_are_named() {
    use std::os::unix::fs::symlink;

    let folder = Folder::with(&[("x/a.c", SILENT), ("y/b.c", SILENT)]);
    symlink("../y", folder.path("x/linked")).unwrap();
    symlink("absent", folder.path("x/broken.c")).unwrap();
    let fifo = std::process::Command::new("mkfifo").arg(folder.path("x/pipe.c")).status();
    assert!(fifo.unwrap().success());
    let lines = [
        "x/linked: it is a link to a folder",
        "x/broken.c: it is a link that leads nowhere",
        "x/pipe.c: it is not a regular file",
        "1 passed, 0 failed, 3 skipped\n",
    ];
    check(&folder, "test x", 0, &lines);

    std::fs::rename(folder.path("x/pipe.c"), folder.path("x/a.in")).unwrap();
    check(&folder, "test x", 1, &["FAIL x/a.c: x/a.in is not a regular file"]);
    symlink("absent", folder.path("y/b.out")).unwrap();
    check(&folder, "test y", 1, &["FAIL y/b.c: y/b.out is a link that leads nowhere"]);
}

/// Permissions do not stop root, but a path that is too long stops everyone.
#[cfg(target_os = "linux")]
#[test]
fn an_unreadable_folder_does_not_end_the_run() {
    let half = format!("{}/", "d".repeat(200)).repeat(12);
    let folder = Folder::with(&[("x/z.c", SILENT)]);
    std::fs::create_dir_all(folder.path("x").join(&half)).unwrap();
    std::fs::create_dir_all(folder.path("y").join(&half)).unwrap();
    std::fs::rename(folder.path("y"), folder.path("x").join(&half).join("y")).unwrap();
    check(&folder, "test x", 66, &["it cannot be read", "1 passed, 0 failed, 1 skipped\n"]);
}
