//! `tacvm grade`, `generate` and `shrink`, on mock compilers that are shell scripts.

mod cases;
mod folders;
mod generate;
mod processes;
mod reports;
mod runner;
mod shrink;
mod verdicts;

use std::fs;
use std::os::unix::fs::PermissionsExt;

use serde_json::Value;
use snapbox::cmd::{Command, cargo_bin};

use crate::Folder;

const VALID: &str = "int main() {\n    writeln(2 + 3);\n    return 0;\n}\n";
const INVALID: &str = "int main() {\n    writeln(x);\n    return 0;\n}\n";
const RIGHT_TAC: &str = ".code\nmain: println 5\n";

/// A compiler with no bug, and one that subtracts where it should add.
const RIGHT: &str = "$TACVM build $1";
const SUBTRACTS: &str = "$TACVM build $1 -o - | sed 's/  add /  sub /'";

impl Folder {
    fn script(&self, name: &str, body: &str) {
        self.write(name, format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    /// `tacvm` with these words, and a `--compiler` that is one argument.
    fn with_compiler(&self, words: &str, compiler: &str) -> Command {
        self.tacvm(words).args(["--compiler", compiler]).env("TACVM", cargo_bin!("tacvm"))
    }

    /// The report in JSON on the script `cc`.
    fn grade(&self, words: &str) -> Value {
        report_of(self.with_compiler(&format!("grade {words}"), "./cc {}"))
    }
}

fn report_of(command: Command) -> Value {
    let run = command.args(["--format", "json"]).output().unwrap();
    let stderr = String::from_utf8_lossy(&run.stderr);
    let report: Value = serde_json::from_slice(&run.stdout).expect(&stderr);
    let submissions = report["submissions"].as_array().unwrap();
    let has_failure = submissions.iter().any(|submission| submission["failed"] != 0);
    assert_eq!(run.status.code(), Some(has_failure.into()));
    report
}

fn verdicts_of(submission: &Value) -> Vec<&str> {
    let cases = submission["cases"].as_array().unwrap();
    cases.iter().map(|case| case["verdict"].as_str().unwrap()).collect()
}

fn verdicts(report: &Value) -> Vec<&str> {
    verdicts_of(&report["submissions"][0])
}

/// The verdict on one program, of a compiler with this script.
fn verdict(name: &str, program: &str, script: &str, flags: &str) -> String {
    let folder = Folder::with(&[(name, program)]);
    folder.script("cc", script);
    verdicts(&folder.grade(&format!("{name} {flags}")))[0].to_owned()
}

/// A script that writes this code, whatever the source.
fn writing(file: &str, code: &str) -> String {
    format!("cat > {file} <<'END'\n{code}\nEND")
}

fn stdout_of(command: Command) -> String {
    String::from_utf8(command.output().unwrap().stdout).unwrap()
}
