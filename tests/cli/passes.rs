//! The view of what each pass changed.

use serde_json::{Value, json};

use crate::Folder;

const LOOPING: &str = "int twice(int n) { return n + n; }
int main() {
    int i;
    if (0) write(\"never\");
    for (i = 0; i < 9; i = i + 1) write(twice(i));
    return 6 * 7;
}";

fn runs(name: &str, program: &str) -> Vec<Value> {
    let folder = Folder::with(&[(name, program)]);
    let run = folder.tacvm(&format!("emit passes {name} --format json")).output().unwrap();
    serde_json::from_slice(&run.stdout).unwrap()
}

fn texts(lines: &Value) -> Vec<&str> {
    lines.as_array().unwrap().iter().map(|line| line["text"].as_str().unwrap()).collect()
}

#[test]
fn each_run_starts_from_what_the_last_one_left() {
    let mut runs = runs("a.c", LOOPING);
    runs.retain(|run| run["function"] == "main");
    assert!(runs.iter().any(|run| run["pass"] == "inline"));
    for run in &runs {
        assert_ne!(texts(&run["before"]), texts(&run["after"]));
    }
    for pair in runs.windows(2) {
        assert_eq!(texts(&pair[0]["after"]), texts(&pair[1]["before"]));
    }
}

#[test]
fn a_folded_line_is_marked_and_keeps_its_source_line() {
    let extent = json!({ "line": 6, "column": 5, "end_line": 6, "end_column": 18 });
    let folded = json!({ "text": "    return 42", "line": 6, "changed": true, "extent": extent });
    let runs = runs("a.c", LOOPING);
    let run = runs.iter().find(|run| run["after"].as_array().unwrap().contains(&folded));
    assert_eq!(run.unwrap()["pass"], "propagate");
}

#[test]
fn a_block_keeps_its_name_when_earlier_ones_go() {
    let mut names = Vec::new();
    for run in runs("a.c", LOOPING) {
        for lines in [texts(&run["before"]), texts(&run["after"])] {
            if let Some(exit) = lines.iter().position(|line| *line == "    return 42") {
                let label = lines[..exit].iter().rfind(|line| line.starts_with('B'));
                names.push(label.unwrap().to_string());
            }
        }
    }
    assert!(names.len() > 2);
    assert!(names.iter().all(|name| *name == names[0]), "{names:?}");
}

#[test]
fn tac_shows_what_inference_typed() {
    let program = ".code\nf:\nreturn #0\nmain:\nparam 1.5\ncall f, 1\npop $0\nmul $0, $0, $0\n";
    Folder::with(&[("a.tac", program)]).tacvm("emit passes a.tac").assert().success().stdout_eq(
        "== infer-types ==\n  6 |     checked call f, 1\n  7 |     checked pop $0\n\
         - 8 |     checked mul $0, $0, $0\n+ 8 |     $0 = mul.float $0, $0\n[..]|     halt\n",
    );
    assert_eq!(runs("a.tac", program)[0]["function"], Value::Null);
}

#[test]
fn it_says_why_there_is_nothing_to_show() {
    let folder = Folder::with(&[("a.c", LOOPING), ("b.tac", ".code\nnop\n"), ("c.c", "int x")]);
    let off = "The optimiser is off, so no pass ran.\n";
    folder.tacvm("emit passes a.c --no-opt").assert().success().stdout_eq(off);
    folder.tacvm("emit passes a.c --no-opt --format json").assert().success().stdout_eq("[\n]\n");
    folder.tacvm("emit passes b.tac").assert().success().stdout_eq("No pass changed anything.\n");
    folder.tacvm("emit passes c.c").assert().code(65).stdout_eq("");
}
