//! IFJcode: the tools on it, its limits, building it, and standing in for the course's interpreter.

use crate::Folder;

const PROLOG: &str = "<?php declare(strict_types=1);\n";

fn with_code(code: &str) -> Folder {
    Folder::with(&[("p.ifjcode", &format!(".IFJcode22\n{code}"))])
}

#[test]
fn a_header_decides_the_language_of_any_file() {
    let folder = Folder::with(&[("out", "# made by a compiler\n\n  .ifjCODE23\nWRITE bool@true")]);
    folder.tacvm("run out").assert().success().stdout_eq("true");
}

#[test]
fn only_check_warns_of_a_missing_label() {
    let folder = with_code("JUMPIFEQ finsh int@1 int@2\nLABEL finish\n");
    folder.tacvm("p.ifjcode").assert().success().stderr_eq("");
    let warning = "warning: there is no label `finsh`\n...\n[..]did you mean `finish`?\n\n";
    folder.tacvm("check p.ifjcode").assert().success().stderr_eq(warning);
}

#[test]
fn a_syntax_error_decides_the_status_even_after_a_repeated_label() {
    with_code("LABEL a\nLABEL a\n").tacvm("p.ifjcode").assert().code(52);
    with_code("LABEL a\nLABEL a\nWRITE\n").tacvm("p.ifjcode").assert().code(51);
}

#[test]
fn source_input_and_output_are_bytes() {
    let folder = Folder::with(&[]);
    folder.write(
        "p.code",
        b".IFJcode22\nDEFVAR GF@s\nREAD GF@s string\nWRITE GF@s\nWRITE string@\xe9",
    );
    for line in [&b"\xef\xbb\xbfa"[..], b"\xff\xfea\0"] {
        let output = folder.tacvm("p.code").stdin(line).output().unwrap();
        assert_eq!(output.stdout, [line, b"\xe9"].concat());
    }
    folder.write("p.code", b".IFJcode22\nLABEL caf\xe9\n");
    folder.tacvm("p.code").assert().code(51).stderr_eq("error: stray byte 0xe9\n...\n");
}

#[test]
fn what_the_course_would_refuse_runs_with_a_warning() {
    let folder = Folder::with(&[("marked", "\u{feff}.IFJcode22\n"), ("late", ".IFJcode26\n")]);
    folder
        .tacvm("run marked")
        .assert()
        .success()
        .stderr_eq("warning: [..]byte-order mark[..]\n...\n");
    folder.tacvm("run late").assert().success().stderr_eq("warning: [..]of IFJcode25\n...\n");
}

#[test]
fn every_way_to_grow_meets_a_limit() {
    for endless in [
        "LABEL a\nCALL a",
        "LABEL a\nPUSHS int@1\nJUMP a",
        "LABEL a\nCREATEFRAME\nPUSHFRAME\nJUMP a",
        "LABEL a\nCREATEFRAME\nDEFVAR TF@x\nPUSHFRAME\nJUMP a",
        "DEFVAR GF@s\nMOVE GF@s string@ab\nLABEL a\nCONCAT GF@s GF@s GF@s\nJUMP a",
    ] {
        with_code(endless).tacvm("p.ifjcode --max-memory 32M").assert().code(60);
    }
    let folder = with_code("LABEL a\nJUMP a");
    folder.tacvm("p.ifjcode --timeout 0.05").assert().code(124);
    folder.tacvm("p.ifjcode --max-steps 1000").assert().code(124);
}

#[test]
fn strings_that_nothing_holds_are_freed() {
    let round = "CREATEFRAME\nDEFVAR TF@s\nCONCAT TF@s string@abc string@def\nPUSHS TF@s\nPUSHS TF@s\n\
                 SETCHAR TF@s int@0 string@x\nPUSHS TF@s\nEQS\nPOPS TF@s\nCLEARS\n";
    let code = format!(
        "DEFVAR GF@n\nMOVE GF@n int@50000\nLABEL a\n{round}SUB GF@n GF@n int@1\nJUMPIFNEQ a GF@n int@0"
    );
    for flags in ["", "--stats"] {
        with_code(&code).tacvm(&format!("p.ifjcode --max-memory 64K {flags}")).assert().success();
    }
}

#[test]
fn debugging_instructions_write_to_stderr_unless_silenced() {
    let folder = with_code("DEFVAR GF@x\nDPRINT GF@x\nPUSHS int@5\nDPRINT int@5\nBREAK");
    let frames = "GF:\n  x = no value\nLF: there is none\nTF: there is none\n";
    let shown = format!(
        "GF@x()\nConst@=5(int)\nline 6, after 4 instructions\n{frames}data stack, the top first:\n  int@5\n"
    );
    folder.tacvm("p.ifjcode").assert().stdout_eq("").stderr_eq(shown);
    folder.tacvm("p.ifjcode -v -s").assert().success().stderr_eq("");
    folder
        .tacvm("p.ifjcode -v")
        .assert()
        .stderr_eq("   2 | DEFVAR GF@x\n   3 | DPRINT GF@x\n...\n");
}

#[test]
fn trace_and_stats_show_values_and_counts() {
    let folder = with_code("DEFVAR GF@x\nPUSHS float@0x1.8p+0\nPOPS GF@x\n");
    folder.tacvm("p.ifjcode --trace --stats").assert().stderr_eq(
        "   2 | DEFVAR GF@x
   3 | PUSHS float@0x1.8p+0 [..]=> float@0x1.8p+0 (1.5)
   4 | POPS GF@x [..]=> float@0x1.8p+0 (1.5)
instructions: 3
  DEFVAR: 1
  POPS: 1
  PUSHS: 1
calls: 0
deepest stack: 0 calls, 1 value
",
    );
}

#[test]
fn a_watch_stays_with_its_frame() {
    let folder = with_code(
        "CREATEFRAME\nDEFVAR TF@x\nMOVE TF@x string@ab\nPUSHFRAME\n\
         CREATEFRAME\nPUSHFRAME\nCREATEFRAME\nDEFVAR TF@x\nMOVE TF@x int@2\nPOPFRAME\n\
         SETCHAR LF@x int@0 string@c\nWRITE LF@x\n",
    );
    let session = folder.tacvm("debug p.ifjcode").stdin("s 4\nwatch LF@x\nc\nback\np x\n").assert();
    session
        .stdout_eq("...\nWatch 1: LF@x changed from string@ab to string@cb\n...\nx = string@ab\n");
}

#[cfg(unix)]
#[test]
fn under_the_name_of_the_courses_interpreter_it_has_that_command_line() {
    let folder = with_code("DPRINT int@1\nWRITE bool@true\nEXIT int@3");
    folder.write("empty", "");
    folder.shell("ln -s $TACVM ic22int; ln -s $TACVM ic25int-linux-x86_64").assert().success();
    folder.shell("./ic22int p.ifjcode --silent").assert().code(3).stdout_eq("1").stderr_eq("");
    folder.shell("./ic22int -h").assert().success().stdout_eq("...\nUsage: ic22int [..]\n...\n");
    for (words, status) in
        [("", 50), ("a b", 50), ("-x p.ifjcode", 50), ("-", 60), ("no", 60), ("empty", 51)]
    {
        folder.shell(&format!("./ic22int {words}")).assert().code(status);
    }
    folder.shell("./ic25int-linux-x86_64 p.ifjcode").assert().code(51);
}

#[test]
fn diff_compares_statuses_too() {
    let folder = with_code("WRITE int@1\nEXIT int@7\n");
    folder.write("p.php", format!("{PROLOG}write(1);\n$x = 1 + \"a\";"));
    folder.tacvm("diff p.php").assert().success().stdout_eq("[..]they agree[..]on status 7\n");

    folder.write("p.ifjcode", ".IFJcode22\nWRITE int@1\nEXIT int@4\n");
    folder.tacvm("diff .").assert().code(1).stdout_eq(
        "[..]the source ends with status 7, and the IFJcode with 4\n...\n\
         note: the IFJcode ends here, with status 4\n --> [..]p.ifjcode:3:1\n...\n",
    );
}

#[test]
fn build_tests_only_the_types_that_it_does_not_know() {
    let folder = Folder::with(&[(
        "p.php",
        &format!("{PROLOG}$a = 2;\n$b = $a * 3; // #\n$c = readi();\n$d = chr($c);"),
    )]);
    folder.tacvm("build p.php").assert().success();
    let code = folder.read("p.ifjcode");
    assert!(code.contains("# 3: $b = $a * 3; // #\n    MUL GF@$b GF@$a int@3\n"), "{code}");
    assert!(code.contains("JUMPIFEQ %error4 GF@$c nil@nil\n    INT2CHAR GF@$d GF@$c\n"), "{code}");

    // An unedited build is replaced, and anything else is kept.
    folder.write("p.php", format!("{PROLOG}write(1);"));
    folder.tacvm("build p.php").assert().success().stderr_eq("");
    folder.write("p.ifjcode", ".IFJcode22\nWRITE int@2");
    folder.tacvm("build p.php").assert().success();
    assert_eq!(folder.read("p.ifjcode.bak"), ".IFJcode22\nWRITE int@2");
}

#[test]
fn a_compile_time_error_gives_its_status_and_no_code() {
    let build = Folder::with(&[]).tacvm("build --lang ifj22 - -o -").current_dir(".");
    build.stdin(format!("{PROLOG}f();")).assert().code(3).stdout_eq("");
}

#[test]
fn slips_from_other_languages_get_hints() {
    for (code, hint) in [
        ("DEFVAR GF@a\nWRITE GF@A", "did you mean `GF@a`?"),
        ("CALL Main\nLABEL main", "did you mean `main`?"),
        ("main:", "write `LABEL main`"),
        ("WRITE nil", "write `nil@nil`"),
        ("# one\rWRITE int@1\n", "does not end the comment"),
        ("WRITE int@1 # one\rWRITE int@2\n", "does not end the comment"),
    ] {
        let folder = with_code(code);
        let run = folder.tacvm("p.ifjcode").output().unwrap();
        let stderr = String::from_utf8(run.stderr).unwrap();
        assert!(stderr.contains(hint), "{code}: {stderr}");
    }
}

#[test]
fn a_local_variable_cannot_be_watched_while_there_is_no_frame() {
    let folder = with_code("CREATEFRAME\nPUSHFRAME\nDEFVAR LF@x\n");
    let session = folder.tacvm("debug p.ifjcode").stdin("watch LF@x\n").assert();
    session.stderr_eq("error: there is no variable `LF@x` here\n");
}
