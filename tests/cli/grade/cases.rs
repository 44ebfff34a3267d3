//! Which programs a compiler is tried on, and what the right result of each is.

use super::*;

#[test]
fn a_cases_own_files_come_before_tacvm() {
    let reads = "int main() { int n; read(n); writeln(n); return 0; }";
    let folder = Folder::with(&[
        ("t/a-dialect.c", "int main() { while (0); }"),
        ("t/a-dialect.out", "5\r\n"),
        ("t/b-other-output.c", VALID),
        ("t/b-other-output.out", "6\n"),
        ("t/c-forbidden.c", VALID),
        ("t/c-forbidden.expect", "exit 65\n"),
        ("t/d-reads.c", reads),
        ("t/d-reads.in", "\u{FEFF}5\n"),
        ("t/e-returns-65.c", "int main() { writeln(5); return 65; }"),
        ("t/e-returns-65.expect", "exit 65\n"),
    ]);
    folder.script("cc", &writing("a.tac", RIGHT_TAC));
    let expected = ["pass", "wrong-output", "accepted-invalid", "pass", "pass"];
    assert_eq!(verdicts(&folder.grade("t")), expected);

    let note =
        "t/b-other-output.c: note: tacvm disagrees with its .out or .expect file, which counts\n";
    folder.with_compiler("grade t/b-other-output.c", "./cc {}").assert().stderr_eq(note);
}

#[test]
fn a_cases_flags_choose_its_language() {
    let program = "<?php declare(strict_types=1); write(-1);";
    let folder = Folder::with(&[("p.php", program), ("p.expect", "args --ext all\n")]);
    folder.script("cc", "$TACVM build $1 --ext all");
    assert_eq!(verdicts(&folder.grade("p.php")), ["pass"]);
}

#[test]
fn what_has_no_right_result_is_left_out_and_named() {
    let folder = Folder::with(&[
        ("t/direct.c", VALID),
        ("t/direct.expect", "direct-only\n"),
        ("t/endless.c", "int main() { for (;;) {} }"),
        ("t/good.c", VALID),
        ("t/good.tac", RIGHT_TAC),
        ("t/view.c", VALID),
        ("t/view.expect", "command emit ast\n"),
    ]);
    folder.script("cc", RIGHT);
    folder.with_compiler("grade t --max-steps 1000", "./cc {}").assert().success().stdout_eq(
        "t 1/1
SKIP t/good.tac: it is TAC or IFJcode, not a source to compile
SKIP t/view.c: its .expect file is about a command other than `run`
SKIP t/direct.c: its .expect file says `direct-only`
SKIP t/endless.c: it does not end within the limits, so it has no right result
1 passed, 0 failed, 4 skipped
",
    );
    folder.with_compiler("grade t/good.tac", "./cc {}").assert().code(66);
}

#[test]
fn our_own_compiler_passes_the_suite_and_generated_programs() {
    let folder = Folder::with(&[]);
    folder.script("cc", RIGHT);
    for flags in [
        "--generate 5",
        "--lang snupl --generate 5",
        "--lang ifj22 --generate 5",
        "--lang porygon",
        "--lang fortrs",
    ] {
        let submission = &folder.grade(&format!("--suite {flags}"))["submissions"][0];
        assert_eq!(submission["failed"], 0, "{flags}");
        assert!(submission["passed"].as_u64().unwrap() > 30, "{flags}");
    }
}

#[test]
fn features_choose_from_the_suite() {
    let folder = Folder::with(&[]);
    folder.script("cc", RIGHT);
    let report = folder.grade("--suite --feature scopes,arithmetic");
    let features = report["submissions"][0]["features"].as_array().unwrap();
    let names: Vec<&Value> = features.iter().map(|feature| &feature["name"]).collect();
    assert_eq!(names, ["arithmetic", "scopes"]);
}

#[test]
fn flags_that_could_have_no_effect_are_refused() {
    let folder = Folder::with(&[("p.c", VALID)]);
    for (flags, message) in [
        ("--suite --feature null", "the suite for C-IPL has no feature `null`; choose from [..]"),
        ("--suite --lang tac", "there is no suite for TAC"),
        ("--generate 1 --lang fortrs", "programs are generated in [..], but not in Fortr-S"),
        ("p.c --feature loops", "--feature chooses among the programs of --suite and --generate"),
        ("--suite --size 3", "--size is for the programs of --generate"),
    ] {
        let run = folder.with_compiler(&format!("grade {flags}"), "true").assert();
        run.code(2).stderr_eq(format!("tacvm: error: {message}\n"));
    }
}

#[test]
fn a_case_of_tacvm_test_cannot_start_a_compiler() {
    let folder = Folder::with(&[("p.c", VALID), ("p.expect", "command grade --compiler ./cc\n")]);
    folder.script("cc", &format!("touch {}", folder.path("started").display()));
    let report = stdout_of(folder.tacvm("test p.c"));
    assert!(report.contains("its command would start a program other than tacvm"), "{report}");
    assert!(!folder.path("started").exists());
}
