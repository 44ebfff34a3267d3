//! `run`, `check` and the message formats.

use crate::Folder;

const SQUARE: &str = "int main() { int n; read(n); writeln(n * n); return 3; }";
const WRONG: &str = "int main() {\n  int count;\n  return cuont;\n}";

#[test]
fn a_file_alone_runs_and_main_gives_the_status() {
    let folder = Folder::with(&[("square.c", SQUARE), ("seven", "7")]);
    folder.tacvm("square.c").stdin("5").assert().code(3).stdout_eq("25\n").stderr_eq("");
    folder.tacvm("--input seven square.c").assert().code(3).stdout_eq("49\n");
    folder.tacvm("run - --input seven").stdin(SQUARE).assert().code(3).stdout_eq("49\n");
    folder.tacvm("- --input seven").stdin(SQUARE).assert().code(3).stdout_eq("49\n");
}

#[test]
fn check_runs_nothing_and_reports_every_file() {
    let folder = Folder::with(&[("a.c", WRONG), ("b.c", SQUARE), ("c.c", "")]);
    folder.tacvm("check b.c").assert().success().stdout_eq("").stderr_eq("");
    folder
        .tacvm("check a.c b.c c.c --message-format short")
        .assert()
        .code(65)
        .stderr_eq("a.c:3:10: error: `cuont` is not declared\nc.c: error: the program has no function `main`\n");
}

#[test]
fn json_messages_are_one_object_a_line() {
    let run = Folder::with(&[("a.c", WRONG)]).tacvm("a.c --message-format json").output().unwrap();
    let message: serde_json::Value = serde_json::from_slice(&run.stderr).unwrap();
    assert_eq!((&message["line"], &message["column"]), (&3.into(), &10.into()));
    assert_eq!(message["hint"], "did you mean `count`?");
}

#[test]
fn colour_is_used_only_when_asked_for_or_on_a_terminal() {
    let folder = Folder::with(&[("a.c", WRONG)]);
    let is_coloured = |words| folder.tacvm(words).output().unwrap().stderr.contains(&0x1b);
    assert!(is_coloured("a.c --color always"));
    assert!(!is_coloured("a.c"));
}

#[test]
fn wrong_usage_and_missing_files_have_their_own_statuses() {
    let folder = Folder::with(&[("square.c", SQUARE)]);
    folder.tacvm("run").assert().code(2);
    folder.tacvm("square.c --no-such-flag").assert().code(2);
    folder.tacvm("chekc square.c").assert().code(2).stderr_eq("...\n[..]'check'\n...\n");
    folder
        .tacvm("absent.c")
        .assert()
        .code(66)
        .stderr_eq("absent.c: error: cannot read the file: [..]\n");
    folder.tacvm("--version").assert().success().stdout_eq("tacvm [..]\n");
}

#[test]
fn lists_that_are_unreachable_give_their_memory_back() {
    let churn = "int same(int x) { return x; }
        int main() {
            int i; int j; int list l; int list alias;
            for (i = 0; i < 300; i = i + 1) {
                l = NIL;
                for (j = 0; j < 1000; j = j + 1) l = j : l;
                alias = l;
                l = same << same >> %l;
            }
            return ?alias - 998;
        }";
    let folder = Folder::with(&[("churn.c", churn)]);
    folder.tacvm("churn.c --max-memory 200K").assert().success();
    folder
        .tacvm("churn.c --max-memory 10K")
        .assert()
        .code(70)
        .stderr_eq("error: out of memory\n...\n");
}

#[test]
fn trace_and_stats_go_to_stderr() {
    let folder =
        Folder::with(&[("leak.tac", ".code\nmema $0, 3\nmema $1, 2\nmemf $1\nprintln 7\n")]);
    folder
        .tacvm("leak.tac --trace")
        .assert()
        .stdout_eq("7\n")
        .stderr_eq("   2 | mema $0, 3 [..] => 0xaaaaaaaa\n...\n   5 | println 7\n");
    folder.tacvm("leak.tac --stats").assert().stdout_eq("7\n").stderr_eq(
        "instructions: 4\n  mema: 2\n  memf: 1\n  println: 1\ncalls: 0\ndeepest stack: 0 calls, 0 cells\n\
         peak heap: 5 cells\nblocks never freed: 1\n  1 from leak.tac:2:1\n",
    );
}

#[test]
fn every_command_has_examples_and_completions() {
    let folder = Folder::with(&[]);
    let script =
        String::from_utf8(folder.tacvm("completions bash").output().unwrap().stdout).unwrap();
    for name in ["run", "repl", "check", "build", "emit", "debug", "test", "diff", "completions"] {
        folder
            .tacvm(&format!("{name} --help"))
            .assert()
            .success()
            .stdout_eq(format!("...\nExamples:\n  tacvm {name} [..]\n..."));
        assert!(script.contains(name));
    }
}
