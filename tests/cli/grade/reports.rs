//! The five formats.

use super::*;

fn class() -> Folder {
    let folder = Folder::with(&[("t/errors/bad.c", INVALID), ("t/sums/good.c", VALID)]);
    folder.script("class/ana/cc", RIGHT);
    folder.script("class/bo/cc", &writing("out.tac", ".code\nmain: println 6"));
    folder.write("class/cy/readme", "");
    folder
}

fn report(folder: &Folder, flags: &str) -> Command {
    folder.with_compiler(&format!("grade t {flags}"), "./cc {}")
}

#[test]
fn one_compiler_gets_scores_by_feature_and_then_explanations() {
    report(&class(), "--submission class/bo").assert().code(1).stdout_eq(snapbox::str![[r#"
errors 0/1, sums 0/1

FAIL t/errors/bad.c: accepted-invalid: the program is wrong, but the compiler wrote code for it
    error: `x` is not declared
     --> t/errors/bad.c:2:13
...
FAIL t/sums/good.c: wrong-output: the output differs
    the outputs part at line 1, column 1
...
    2 |     writeln(2 + 3);
...
    2 | main: println 6
...
0 passed, 2 failed

"#]]);
    let passing = report(&class(), "--submission class/ana").assert();
    passing.success().stdout_eq("errors 1/1, sums 1/1\n2 passed, 0 failed\n");
}

#[test]
fn failures_past_those_explained_take_a_line_each() {
    let text = stdout_of(report(&class(), "--submission class/bo --explain 0"));
    assert_eq!(text.lines().filter(|line| line.starts_with("FAIL")).count(), 2);
    assert!(!text.contains("-->"), "{text}");
}

#[test]
fn a_class_gets_a_table() {
    let folder = class();
    folder.write("class/marks.txt", "");
    let run = report(&folder, "--submission class/ana class/bo class/cy class/marks.txt").assert();
    run.code(1)
        .stderr_eq("class/marks.txt: note: this is not a folder, so it is left out\n")
        .stdout_eq(
            "submission  passed  wrong-output  accepted-invalid  build-failed
ana            2/2             -                 -             -
bo             0/2             1                 1             -
cy             0/2             -                 -             2

cy: there is no `./cc` in the folder
2 passed, 4 failed
",
        );
}

#[test]
fn json_has_each_submission_and_each_case() {
    let report = class().grade("t --submission class/ana class/bo");
    let bo = &report["submissions"][1];
    assert_eq!((&bo["name"], &bo["passed"], &bo["failed"]), (&"bo".into(), &0.into(), &2.into()));
    assert_eq!(bo["cases"][1]["file"], "t/sums/good.c");
    assert_eq!(bo["cases"][1]["feature"], "sums");
    assert_eq!(verdicts_of(bo), ["accepted-invalid", "wrong-output"]);
}

#[test]
fn namesakes_are_told_apart_by_their_paths() {
    let folder = Folder::with(&[("t/p.c", VALID), ("ana/src/x", ""), ("bo/src/x", "")]);
    let report = folder.grade("t --submission ana/src bo/src");
    assert_eq!(report["submissions"][1]["name"], "bo/src");
}

#[test]
fn csv_has_a_row_for_each_submission_and_a_column_for_each_case() {
    assert_eq!(
        stdout_of(report(&class(), "--format csv --submission class/ana class/bo")),
        "submission,passed,failed,t/errors/bad.c,t/sums/good.c\r
ana,2,0,pass,pass\r
bo,0,2,accepted-invalid,wrong-output\r
"
    );
}

#[test]
fn junit_has_a_suite_for_each_submission() {
    let run = report(&class(), "--format junit --submission class/ana class/bo class/cy").assert();
    run.code(1).stdout_eq(snapbox::str![[r#"
<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="tacvm grade" tests="6"[..] failures="2" errors="2">
    <testsuite name="ana" tests="2" [..]errors="0" failures="0">
        <testcase name="t/errors/bad.c" classname="errors" time="[..]
...
            <failure message="the output differs" type="wrong-output">the outputs part at [..]
...
            <error message="there is no `./cc` in the folder" type="build-failed">[..]
...
</testsuites>

"#]]);
}

#[test]
fn gradescope_gets_a_point_for_each_case_of_one_submission() {
    let folder = class();
    folder.script("class/di/cc", "exit 1");
    let text = stdout_of(report(&folder, "--format gradescope --submission class/di"));
    let results: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(results["score"], 1);
    assert_eq!(results["output"], "errors 1/1, sums 0/1\n");
    let expected = serde_json::json!({
        "name": "t/sums/good.c",
        "name_format": "text",
        "score": 0,
        "max_score": 1,
        "status": "failed",
        "output": "rejected-valid: the program is valid, but the compiler ended with status 1\n",
        "output_format": "text",
        "tags": ["sums"],
    });
    assert_eq!(results["tests"][1], expected);
    assert_eq!(results["tests"][0]["status"], "passed");

    report(&folder, "--format gradescope --submission class/ana class/bo").assert().code(2);
}

#[test]
fn names_and_messages_stay_text() {
    let name = "=SUM(1,\"2\");@x<b>&\n9 passed";
    let folder = Folder::with(&[("t/p.c", VALID), ("other/x", "")]);
    folder.script(&format!("{name}/cc"), r"printf 'error </failure>\033[2J\001\357\277\277\n'");
    let written = |format: &str| {
        stdout_of(
            report(&folder, &format!("--format {format} --submission other"))
                .arg("--submission")
                .arg(name),
        )
    };

    let row = "\"'=SUM(1,\"\"2\"\");'@x<b>&\\n9 passed\",0,1,rejected-valid\r\n";
    assert!(written("csv").ends_with(row), "{}", written("csv"));
    let junit = written("junit");
    assert!(junit.contains("@x&lt;b&gt;&amp;\\n9 passed"), "{junit}");
    assert_eq!(junit.matches("</failure>").count(), 1);
    assert!(!junit.contains(['\x1b', '\x01', '\u{FFFF}']));
    assert!(!written("text").contains("\n9 passed"));
    let json: Value = serde_json::from_str(&written("json")).unwrap();
    assert_eq!(json["submissions"][1]["name"], name);
}

#[test]
fn a_pass_that_tac_0_11_would_not_give_has_a_note() {
    let folder = Folder::with(&[("t/p.c", VALID)]);
    folder.script("cc", &writing("out.tac", ".table\nint n\n.code\nmov n, 2.5\nprintln 5"));
    report(&folder, "").assert().success().stdout_eq(
        "t 1/1\n\nnote: t/p.c passes, but it may fail on TAC 0.11: [..]\n1 passed, 0 failed\n",
    );
}

#[test]
fn a_compiler_that_only_rejects_is_pointed_out() {
    let folder = class();
    folder.script("class/di/cc", "exit 1");
    for others in ["", "class/ana"] {
        let text = stdout_of(report(&folder, &format!("--submission class/di {others}")));
        assert!(text.contains("it passes only by rejecting programs"), "{text}");
    }
}

#[test]
fn the_pattern_is_suggested_only_if_the_compiler_has_complained() {
    let folder = class();
    assert!(!stdout_of(report(&folder, "--submission class/bo")).contains("--reject-pattern"));
    folder.script("class/bo/cc", &format!("echo Error; {}", writing("a.tac", RIGHT_TAC)));
    assert!(stdout_of(report(&folder, "--submission class/bo")).contains("--reject-pattern"));
}
