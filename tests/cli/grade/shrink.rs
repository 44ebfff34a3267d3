//! `tacvm shrink`, and the shrinking that `grade --generate` does.

use super::*;

fn with_big_program(script: &str) -> Folder {
    let folder = Folder::with(&[]);
    folder.script("cc", script);
    folder.tacvm("generate --size 8 --feature loops,functions -o big.c").assert().success();
    folder
}

#[test]
fn the_small_program_is_valid_and_fails_in_the_same_way() {
    let crashes = "grep -q for $1 && kill -SEGV $$; $TACVM build $1";
    for script in [SUBTRACTS, crashes] {
        let folder = with_big_program(script);
        let run =
            folder.with_compiler("shrink big.c --max-steps 100000", "./cc {}").output().unwrap();
        assert!(run.status.success());
        assert!(String::from_utf8(run.stderr).unwrap().starts_with("big.c: note: shrunk from "));
        folder.write("small.c", run.stdout);

        assert!(folder.read("small.c").lines().count() <= 10, "{}", folder.read("small.c"));
        folder.tacvm("small.c").assert().success().stderr_eq("");
        let report = folder.grade("big.c small.c --max-steps 100000");
        assert_eq!(verdicts(&report)[0], verdicts(&report)[1]);
        assert_ne!(verdicts(&report)[0], "pass");
    }
}

#[test]
fn a_wrong_program_that_is_accepted_keeps_its_error() {
    let folder = with_big_program(&writing("a.tac", RIGHT_TAC));
    folder.write("bad.c", folder.read("big.c") + "int late() { return missing; }\n");
    folder.with_compiler("shrink bad.c -o small.c", "./cc {}").assert().success().stdout_eq("");
    let small = folder.read("small.c");
    assert!(small.contains("missing") && small.lines().count() <= 6, "{small}");
}

#[test]
fn a_program_that_passes_or_would_be_overwritten_is_not_shrunk() {
    let folder = with_big_program(RIGHT);
    let message =
        "big.c: error: the compiler gets this program right, so there is nothing to shrink\n";
    folder
        .with_compiler("shrink big.c", "./cc {}")
        .assert()
        .code(1)
        .stdout_eq("")
        .stderr_eq(message);
    folder.with_compiler("shrink big.c -o big.c", "./cc {}").assert().code(2);
    folder.write("big.in", "1");
    folder.with_compiler("shrink big.c -o big.in", "./cc {}").assert().code(2);
}

#[test]
fn grade_shrinks_the_first_generated_program_that_fails() {
    let folder = with_big_program(SUBTRACTS);
    let flags = "--generate 3 --seed 10 --feature arithmetic";
    let submission = &folder.grade(flags)["submissions"][0];
    let cases = submission["cases"].as_array().unwrap();
    assert_eq!(cases[0]["file"], "generated/seed-10.c");
    let first = cases.iter().find(|case| case["verdict"] != "pass").unwrap();
    let shrunk = &submission["shrunk"];
    assert_eq!((&shrunk["file"], &shrunk["verdict"]), (&first["file"], &first["verdict"]));
    let program = shrunk["program"].as_str().unwrap();
    assert!(program.contains('+') && program.lines().count() <= 6, "{program}");

    let text = stdout_of(folder.with_compiler(&format!("grade {flags}"), "./cc {}"));
    assert!(
        text.contains(".c, shrunk: wrong-output: the output differs\n    int main() {\n"),
        "{text}"
    );
}

#[test]
fn shrinking_does_not_slip_to_a_rejection_with_another_status() {
    let folder = with_big_program("grep -q for $1 && exit 4; exit 1");
    let small = stdout_of(folder.with_compiler("shrink big.c", "./cc {}"));
    assert!(small.contains("for") && small.lines().count() <= 10, "{small}");
}

#[test]
fn ctrl_c_settles_for_the_smallest_program_so_far() {
    let script = "[ $(wc -l < $1) -lt 10 ] && kill -INT $PPID && sleep 60; exit 1";
    let folder = with_big_program(script);
    folder.with_compiler("shrink big.c -o small.c", "./cc {}").assert().code(130);
    assert!(folder.read("small.c").len() < folder.read("big.c").len());

    let run = folder.with_compiler("grade --generate 2", "./cc {}").assert().code(130);
    run.stdout_eq("generated 0/2\n...\n0 passed, 2 failed\n");
}
