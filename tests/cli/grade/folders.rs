//! Where a compiler runs, how it gets its source, and where its product is found.

use std::collections::BTreeMap;
use std::os::unix::fs::symlink;

use super::*;

#[test]
fn the_product_is_found_wherever_real_compilers_put_it() {
    for script in [
        "$TACVM build $1",
        "$TACVM build $1 -o output.tac; echo 'a tree and a table'",
        "$TACVM build $1 -o tests/x.tac",
        "mkdir -p out/deep; $TACVM build $1 -o out/deep/code.txt",
        "$TACVM build $1 -o -",
        "cp $1 copy.code; $TACVM build $1 -o -",
        "$TACVM build $1 -o a.tac; echo 'println 9' > piece.tac; echo log > log.txt",
        // It cuts the name at its first dot, and has little room for it.
        "[ ${#1} -lt 20 ] && $TACVM build ${1%%.*}.c",
    ] {
        let name = "a.long.folder/with a long name, far too long for fifty bytes.v2.c";
        let folder = Folder::with(&[(name, VALID)]);
        folder.script("cc", script);
        assert_eq!(verdicts(&folder.grade("a.long.folder")), ["pass"], "{script}");
    }
}

#[test]
fn without_a_placeholder_the_source_is_a_file_on_stdin() {
    let folder = Folder::with(&[("p.php", "<?php declare(strict_types=1); write(1);")]);
    folder.script(
        "cc",
        "echo .IFJcode22 > half.txt; [ -f /dev/stdin ] && $TACVM build - --lang ifj22",
    );
    assert_eq!(verdicts(&report_of(folder.with_compiler("grade p.php", "./cc"))), ["pass"]);
}

#[test]
fn the_command_is_found_from_the_current_folder() {
    let folder = Folder::with(&[("my work/p.c", VALID)]);
    folder.script("my work/cc", "$TACVM build $1 -o -");
    folder.script("my work/my cc", "$TACVM build $1 -o -");
    for compiler in [
        "./cc {}",
        "sh cc {}",
        "sh -e ./cc {}",
        "'./my cc' {}",
        "./cc {} > o.tac",
        "\"./my cc\" {} 2>&1",
        "env A=1 nice -n 1 ./cc {}",
        "A=1 ./cc {} | cat",
    ] {
        let command =
            folder.with_compiler("grade p.c", compiler).current_dir(folder.path("my work"));
        assert_eq!(verdicts(&report_of(command)), ["pass"], "{compiler}");
    }
    assert!(!folder.path("my work/o.tac").exists());
}

#[test]
fn a_stale_product_never_counts() {
    let folder = Folder::with(&[("t/1.c", VALID), ("t/2.c", &format!("// skip\n{VALID}"))]);
    folder.write("s/output.tac", RIGHT_TAC);
    folder.write("s/case.tac", RIGHT_TAC);
    // For the first case it writes the very bytes that the old file has.
    let script = "grep -q skip $1 || printf '.code\\nmain: println 5\\n' > output.tac";
    folder.script("s/cc", script);
    let report = folder.grade("t --submission s --jobs 1");
    assert_eq!(verdicts(&report), ["pass", "rejected-valid"]);
}

#[test]
fn each_case_finds_the_folder_as_it_was() {
    // The changes in a large folder are found in another way.
    for more_files in [0, 200] {
        let folder = Folder::with(&[("t/1.c", VALID), ("t/2.c", VALID), ("t/3.c", VALID)]);
        folder.write("s/data/runtime.txt", "runtime\n");
        folder.write("s/count", "0\n");
        folder.write("s/data/old.tac", "stale");
        for number in 0..more_files {
            folder.write(&format!("s/more/{number}"), "");
        }
        let checks = "[ -f data/runtime.txt ] && [ $(cat count) = 0 ] && mkdir made || exit 1";
        for work in [
            "echo 10 > count; rm data/runtime.txt; $TACVM build $1 -o - > data/old.tac",
            "mkdir made/deep; $TACVM build $1 -o made/deep/a.tac",
            "mv data made; $TACVM build $1 -o - > made/data/old.tac; rm made/data/runtime.txt",
            "rm -r data; $TACVM build $1",
            "$TACVM build $1 -o - && rm -r \"$PWD\"",
        ] {
            folder.script("s/cc", &format!("{checks}\n{work}"));
            let report = folder.grade("t --submission s --jobs 1");
            assert_eq!(verdicts(&report), ["pass"; 3], "{work}");
        }
    }
}

#[test]
fn the_submission_is_left_as_it_was_and_no_scratch_folder_stays() {
    let folder = Folder::with(&[("p.c", VALID), ("s/real.tac", "mine"), ("s/case.c", "mine too")]);
    symlink(folder.path("s/real.tac"), folder.path("s/output.tac")).unwrap();
    symlink(folder.path("s/new.txt"), folder.path("s/dangling")).unwrap();
    symlink(folder.path("p.c"), folder.path("s/outside")).unwrap();
    folder.script(
        "s/cc",
        "echo x | tee dangling > outside; $TACVM build $1 -o - > output.tac; rm cc",
    );
    fs::create_dir(folder.path("tmp")).unwrap();
    let contents = || {
        let mut contents = BTreeMap::new();
        for entry in walkdir::WalkDir::new(folder.path("")) {
            let path = entry.unwrap().into_path();
            contents.insert(path.clone(), fs::read(path).ok());
        }
        contents
    };

    let before = contents();
    let command = folder.with_compiler("grade p.c --submission s", "./cc {}");
    let command = command.args(["--build", "touch built && mkdir obj"]);
    assert_eq!(verdicts(&report_of(command.env("TMPDIR", folder.path("tmp")))), ["pass"]);
    assert_eq!(contents(), before);
}

#[test]
fn workers_do_not_share_fixed_file_names() {
    let folder = Folder::with(&[]);
    for number in 0..8 {
        folder.write(&format!("t/{number}.c"), VALID.replace('2', &number.to_string()));
    }
    folder.script("s/cc", "cp $1 temp.c; sleep 0.05; $TACVM build temp.c -o output.tac");
    assert_eq!(verdicts(&folder.grade("t --submission s --jobs 4")), ["pass"; 8]);
}

#[test]
fn wrong_commands_are_refused_before_any_case_runs() {
    let folder = Folder::with(&[("p.c", VALID)]);
    for (compiler, status, message) in [
        ("./nothing {}", 66, "./nothing: error: there is no such compiler; has it been built?\n"),
        ("", 2, "tacvm: error: --compiler needs a command\n"),
        ("'./cc {}", 2, "tacvm: error: --compiler has a quote that is not closed\n"),
    ] {
        folder.with_compiler("grade p.c", compiler).assert().code(status).stderr_eq(message);
    }
    folder.with_compiler("grade p.c --submission nowhere", "true").assert().code(66);
    folder.with_compiler("grade p.c --reject-pattern (", "true").assert().code(2);
    folder.with_compiler("grade", "true").assert().code(2);
}
