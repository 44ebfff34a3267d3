//! `tacvm test`.

use serde_json::Value;

use crate::Folder;

const ECHO: &str = "int main() { int n; read(n); writeln(n); writeln(2); return 0; }";

#[test]
fn each_kind_of_failure_costs_one_case() {
    let folder = Folder::with(&[
        ("a/right.c", ECHO),
        ("a/right.in", "1"),
        ("a/right.out", "\u{feff}1\r\n2\r\n"),
        ("a/wrong.c", ECHO),
        ("a/wrong.in", "1"),
        ("a/wrong.out", "1\n3\n"),
        ("b/endless.c", "int main() { for (;;) ; }"),
        ("b/flood.c", "int main() { for (;;) write(1); }"),
        ("b/greedy.c", "int main() { int list l; for (;;) l = 1 : l; }"),
        ("b/lines.c", "int main() {\n x;\n}"),
        ("b/lines.expect", "exit 65\r\nerror 1\r\n"),
        ("b/odd.c", ""),
        ("b/odd.expect", "exits 3"),
        ("b/.hidden.c", "not a case"),
        ("b/notes.txt", "not a case"),
    ]);
    folder.tacvm("test a b --max-steps 1000000 --max-output 1K --max-memory 64K").assert().code(1).stderr_eq("").stdout_eq(
        "FAIL a/wrong.c: the output differs\n    --- expected\n    +++ actual\n    @@ -1,2 +1,2 @@\n     1\n    -3\n    +2\n\
         FAIL b/endless.c: line 1: the step limit of 1000000 was reached\n\
         FAIL b/flood.c: the output limit of 1024 bytes was reached\n\
         FAIL b/greedy.c: the exit status is 70, not 0\n    line 1: error: out of memory\n\
         FAIL b/lines.c: the errors are on lines [2], not [1]\n    line 2: error: `x` is not declared\n\
         FAIL b/odd.c: cannot understand \"exits 3\" in its .expect file[..]\n\
         1 passed, 6 failed\n",
    );
}

#[test]
fn json_has_a_result_for_each_case() {
    let folder = Folder::with(&[("a.c", "int main() {}"), ("b.c", "int main() { for (;;) ; }")]);
    let results: Value = serde_json::from_slice(
        &folder.tacvm("test . --format json --timeout 0.1").output().unwrap().stdout,
    )
    .unwrap();
    assert_eq!(
        (&results["cases"][0]["passed"], &results["cases"][1]["exit"]),
        (&true.into(), &124.into())
    );
    assert_eq!((&results["passed"], &results["failed"]), (&1.into(), &1.into()));
}

#[test]
fn bless_records_results_but_not_those_cut_short() {
    let folder = Folder::with(&[
        ("fault.c", "int main() {\n write(7);\n return 1 / 0;\n}"),
        ("fault.expect", "args --no-opt\nexit 3\n"),
        ("endless.c", "int main() { write(1); for (;;) ; }"),
    ]);
    folder
        .tacvm("test . --bless --max-steps 1000")
        .assert()
        .code(1)
        .stdout_eq("FAIL ./endless.c: [..]\nBLESSED ./fault.c\n1 passed, 1 failed\n");
    assert_eq!(
        (folder.read("fault.out"), folder.read("fault.expect")),
        ("7".into(), "args --no-opt\nexit 70\nerror 3\n".into())
    );
    assert!(!folder.path("endless.out").exists());
    folder.tacvm("test fault.c").assert().success();
}

#[test]
fn finding_nothing_is_an_error() {
    let folder = Folder::with(&[]);
    folder.tacvm("test .").assert().code(66);
    folder.tacvm("test absent").assert().code(66);
}
