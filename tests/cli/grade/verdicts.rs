//! Every verdict, and the ways in which a compiler can earn it.

use super::*;

const PROLOG: &str = "<?php declare(strict_types=1);\n";

#[test]
fn a_product_is_judged_by_what_it_does() {
    for (code, expected) in [
        (RIGHT_TAC, "pass"),
        (".code\nmain: println 6", "wrong-output"),
        (".code\nmain: print 5", "wrong-output"),
        (".code\nmain: prnitln 5", "invalid-code"),
        ("this is not TAC", "invalid-code"),
        (".code\nmain: println 5\npop $0", "fault"),
        (".code\nmain: jump main", "timeout"),
        (".code\nmain: println 5\njump main", "timeout"),
        (".table\n.code\n// nothing", "rejected-valid"),
    ] {
        let flags = "--max-steps 100000 --max-output 1K";
        assert_eq!(verdict("p.c", VALID, &writing("out.tac", code), flags), expected, "{code}");
    }
    let script = writing("out.tac", ".code\nmain: print 5");
    assert_eq!(verdict("p.c", VALID, &script, "--ignore-blanks"), "pass");
}

#[test]
fn a_rejection_is_a_status_or_no_product_or_the_pattern() {
    let code = writing("out.tac", RIGHT_TAC);
    for (script, flags) in [
        ("exit 1".to_owned(), ""),
        ("echo 'semantic error'".to_owned(), ""),
        (": > out.tac".to_owned(), ""),
        (format!("{code}\nexit 3"), ""),
        (
            format!("printf 'tree\\n\\033[31mERROR\\033[0m: x\\n'\n{code}"),
            "--reject-pattern ^ERROR:",
        ),
    ] {
        assert_eq!(verdict("p.c", INVALID, &script, flags), "pass", "{script}");
        assert_eq!(verdict("p.c", VALID, &script, flags), "rejected-valid", "{script}");
    }
    let complains = format!("echo 'ERROR: x'\n{code}");
    assert_eq!(verdict("p.c", INVALID, &complains, ""), "accepted-invalid");
}

#[test]
fn a_crash_is_never_a_rejection() {
    for script in [
        "kill -SEGV $$",
        "kill -ABRT $$",
        "sh -c 'kill -SEGV $$'; exit $?",
        "./missing-helper",
        "printf 'TypeError: x\\n\\nNode.js v20.0.0\\n' >&2; exit 1",
        "echo 'Traceback (most recent call last):' >&2; exit 1",
        "echo 'Exception in thread \"main\" java.lang.NullPointerException' >&2; exit 1",
    ] {
        assert_eq!(verdict("p.c", INVALID, script, ""), "compiler-crash", "{script}");
    }
    let late = format!("echo ERROR\n{}\nkill -SEGV $$", writing("out.tac", RIGHT_TAC));
    assert_eq!(verdict("p.c", VALID, &late, ""), "compiler-crash");
    assert_eq!(verdict("p.c", INVALID, &late, "--reject-pattern ERROR"), "compiler-crash");
}

#[test]
fn a_compiler_may_throw_to_reject_if_the_pattern_says_so() {
    let script = "echo 'Exception in thread \"main\" SyntaxError' >&2; exit 1";
    assert_eq!(verdict("p.c", INVALID, script, "--reject-pattern SyntaxError"), "pass");
}

#[test]
fn a_compiler_that_does_not_end_is_stopped() {
    assert_eq!(verdict("p.c", INVALID, "sleep 60", "--timeout 0.2"), "compiler-timeout");
    let silent = "exec >&- 2>&-; sleep 60";
    assert_eq!(verdict("p.c", INVALID, silent, "--timeout 0.2"), "compiler-timeout");
}

#[test]
fn ifj22_is_rejected_with_the_courses_status() {
    let undefined = format!("{PROLOG}f();\n");
    assert_eq!(verdict("p.php", &undefined, "exit 3", ""), "pass");
    assert_eq!(verdict("p.php", &undefined, "exit 2", ""), "wrong-output");
    assert_eq!(verdict("p.php", &undefined, "exit 0", ""), "accepted-invalid");
    let later = "printf '.IFJcode22\\nEXIT int@3\\n'";
    assert_eq!(verdict("p.php", &undefined, later, ""), "accepted-invalid");
}

#[test]
fn an_ifj22_type_error_may_be_found_in_either_phase() {
    for program in ["$n = strlen();\n", "$n = strlen(1);\n"] {
        let program = format!("{PROLOG}{program}");
        let exiting = |status| format!("printf '.IFJcode22\\nEXIT int@{status}\\n'");
        assert_eq!(verdict("p.php", &program, "exit 4", ""), "pass");
        assert_eq!(verdict("p.php", &program, &exiting(4), ""), "pass");
        assert_ne!(verdict("p.php", &program, "exit 7", ""), "pass");
        assert_ne!(verdict("p.php", &program, &exiting(0), ""), "pass");
    }
}

#[test]
fn ifjcode_must_end_with_the_right_status() {
    let program = format!("{PROLOG}write(1);\n");
    for (code, expected) in [
        (".IFJcode22\nWRITE int@1", "pass"),
        (".IFJcode22\nWRITE int@1\nEXIT int@7", "wrong-output"),
        (".IFJcode22\nWRITE GF@x", "fault"),
        ("parsing...\n.IFJcode22\nWRITE int@1", "invalid-code"),
    ] {
        let script = format!("cat <<'END'\n{code}\nEND");
        assert_eq!(verdict("p.php", &program, &script, ""), expected, "{code}");
    }
}

#[test]
fn where_the_source_faults_only_the_output_counts() {
    let program = "int main() { int z; z = 0; writeln(5); z = 1 / z; return 0; }";
    assert_eq!(verdict("p.c", program, RIGHT, ""), "pass");
    assert_eq!(verdict("p.c", program, &writing("a.tac", RIGHT_TAC), ""), "pass");
    assert_eq!(verdict("p.c", program, &writing("a.tac", ".code\npop $0"), ""), "wrong-output");
}

#[test]
fn a_submission_with_no_compiler_fails_every_case_and_the_rest_go_on() {
    let folder = Folder::with(&[("t/bad.c", INVALID), ("t/good.c", VALID)]);
    folder.script("class/broken/make", "echo 'cc.c:1: error: oops' >&2; exit 2");
    folder.script("class/endless/make", "sleep 60");
    folder.script("class/idle/make", "true");
    folder.script("class/locked/make", "touch cc");
    folder.script("class/right/make", "cp source cc");
    folder.script("class/right/source", RIGHT);
    let all = "class/broken class/endless class/idle class/locked class/right";
    let report = folder.grade(&format!("t --build ./make --build-timeout 2 --submission {all}"));

    let submissions = report["submissions"].as_array().unwrap();
    for submission in &submissions[..4] {
        assert_eq!(verdicts_of(submission), ["build-failed"; 2], "{submission}");
    }
    assert!(submissions[0]["cases"][0]["detail"].as_str().unwrap().contains("error: oops"));
    assert_eq!(verdicts_of(&submissions[4]), ["pass"; 2]);
    assert!(!folder.path("class/right/cc").exists());
}

#[test]
fn headings_alone_are_code_for_a_program_that_prints_nothing() {
    let script = writing("out.tac", ".table\n.code");
    assert_eq!(verdict("p.c", "int main() { return 0; }", &script, ""), "pass");
    assert_eq!(verdict("p.c", INVALID, &script, ""), "pass");
}
