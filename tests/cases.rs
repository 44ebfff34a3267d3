//! Runs the programs under `tests/cases` and `examples` by every route.
//!
//! A new test is one small program, with its `.in`, `.out` and `.expect` files; see
//! `docs/grading.md`. `cargo run -- test --bless FILE` records them.

use std::fs;
use std::path::{Path, PathBuf};

use snapbox::cmd::{Command, cargo_bin};
use tacvm::{Language, Limits, Options, Program, Source};

const FOLDERS: [&str; 2] = ["tests/cases", "examples"];

fn tacvm() -> Command {
    Command::new(cargo_bin!("tacvm")).current_dir(env!("CARGO_MANIFEST_DIR"))
}

fn all_pass(flags: &[&str]) {
    tacvm()
        .args(["test", "--timeout", "120"])
        .args(FOLDERS)
        .args(flags)
        .assert()
        .stdout_eq("[..] passed, 0 failed\n")
        .success();
}

#[test]
fn optimised() {
    all_pass(&[]);
}

#[test]
fn unoptimised() {
    all_pass(&["--no-opt"]);
}

#[test]
fn in_machine_code() {
    all_pass(&["--jit", "always"]);
    all_pass(&["--jit", "always", "--no-opt"]);
}

#[test]
fn interpreted() {
    all_pass(&["--jit", "never"]);
}

fn all_programs() -> Vec<PathBuf> {
    let mut programs = Vec::new();
    for folder in FOLDERS {
        for entry in walkdir::WalkDir::new(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)) {
            let path = entry.unwrap().into_path();
            if Language::from_path(&path).is_some() {
                programs.push(path);
            }
        }
    }
    assert!(programs.len() > 280);
    programs
}

/// The compiled programs that simply run to their ends.
fn plain_programs() -> Vec<PathBuf> {
    let mut programs = all_programs();
    programs.retain(|path| Language::from_path(path).unwrap().target().is_some());
    programs.retain(|path| !path.with_extension("expect").exists());
    assert!(programs.len() > 100);
    programs
}

fn sidecar(program: &Path, extension: &str) -> Vec<u8> {
    fs::read(program.with_extension(extension)).unwrap_or_default()
}

#[test]
fn built_as_tac() {
    for path in
        plain_programs().iter().filter(|path| Language::from_path(path) != Some(Language::Ifj22))
    {
        let (text, _) = tacvm::build(Source::from_bytes(
            &path.to_string_lossy(),
            fs::read(path).unwrap(),
            None,
        ))
        .unwrap();
        let program =
            Program::compile(Source::new("built", &text, Language::Tac), Options::default())
                .unwrap();
        let run = program.run(&sidecar(path, "in"), &Limits::default());
        assert_eq!(run.output, sidecar(path, "out"), "{path:?}");
        assert!(
            program.warnings().is_empty() && run.warnings.is_empty() && run.outcome.status() == 0,
            "{path:?}"
        );
    }
}

#[test]
fn snupl2_is_built_unless_it_uses_longint() {
    let mut compared = 0;
    for path in all_programs() {
        let expected = String::from_utf8(sidecar(&path, "expect")).unwrap();
        if !expected.contains("--lang snupl2") || expected.contains("exit") {
            continue;
        }
        let source = tacvm::decode_text(fs::read(&path).unwrap());
        match tacvm::build(Source::new("case", &source, Language::Snupl2)) {
            Ok((text, _)) => {
                let built = Source::new("built", &text, Language::Tac);
                let program = Program::compile(built, Options::default()).unwrap();
                let run = program.run(&sidecar(&path, "in"), &Limits::default());
                assert_eq!(run.output, sidecar(&path, "out"), "{path:?}");
                compared += 1;
            }
            Err(report) => {
                assert!(expected.contains("direct-only"), "{path:?}");
                assert!(report.messages().all(|error| error.text.contains("`longint`")));
            }
        }
    }
    assert!(compared > 5);
}

#[test]
fn built_as_ifjcode() {
    let mut compared = 0;
    for path in all_programs() {
        let Some(words) = run_command(&path) else { continue };
        if Language::from_path(&path) != Some(Language::Ifj22) {
            continue;
        }
        let mut build = tacvm().args(["build", "-o", "-"]).arg(&path);
        for pair in words.windows(2).filter(|pair| pair[0] == "--ext") {
            build = build.args(pair);
        }
        let built = build.output().unwrap();
        let direct = tacvm().args(&words).arg(&path).stdin(sidecar(&path, "in")).output().unwrap();
        if !built.status.success() {
            assert_eq!(built.status, direct.status, "{path:?}");
            continue;
        }
        // Code names only labels that exist, so even `check` has nothing to say.
        let source = Source::from_bytes("built", built.stdout, None);
        assert!(tacvm::check(source.clone()).unwrap().is_empty(), "{path:?}");
        let program = Program::compile(source, Options::default()).unwrap();
        let run = program.run(&sidecar(&path, "in"), &Limits::default());
        assert!(run.output == direct.stdout, "{path:?}");
        // Each language has its own status for a limit.
        let status = if run.outcome.status() == 60 { 99 } else { run.outcome.status() };
        assert_eq!(Some(status.into()), direct.status.code(), "{path:?}");
        compared += 1;
    }
    assert!(compared > 50);
}

/// The words that run a case, less its file; `None` if its command runs nothing.
fn run_command(program: &Path) -> Option<Vec<String>> {
    let mut command = "run".to_owned();
    let mut flags = String::new();
    for line in String::from_utf8(sidecar(program, "expect")).unwrap().lines() {
        if let Some(words) = line.strip_prefix("command ") {
            command = words.to_owned();
        } else if let Some(words) = line.strip_prefix("args ") {
            flags += &format!(" {words}");
        }
    }
    if !command.starts_with("run") {
        return None;
    }
    let words = format!("{command} --seed 0 {flags}");
    Some(words.split_whitespace().map(str::to_owned).collect())
}

/// Messages without the counts that `--stats` puts among them.
fn without_statistics(stderr: &str) -> String {
    let Some((before, counts)) = stderr.split_once("instructions: ") else {
        return stderr.to_owned();
    };
    // IFJcode has no heap.
    let last_count =
        counts.split_once("blocks never freed: ").or(counts.split_once("deepest stack: "));
    let (_, last_count) = last_count.unwrap();
    let later_lines = last_count.split_inclusive('\n').skip(1);
    let after: String = later_lines.skip_while(|line| line.starts_with("  ")).collect();
    before.to_owned() + &after
}

/// `--stats` executes every instruction by `step`. The other tests hold the fast tier to the
/// expected results, and this one holds `step` to the fast tier: faults, warnings and TAC too.
#[test]
fn step_agrees_with_the_fast_tier() {
    for path in all_programs() {
        let Some(words) = run_command(&path) else { continue };
        let run = |flags: &[&str]| {
            let command = tacvm().args(&words).args(flags).arg(&path);
            command.stdin(sidecar(&path, "in")).output().unwrap()
        };
        let fast = run(&[]);
        let stepped = run(&["--stats"]);
        assert_eq!(stepped.status, fast.status, "{path:?}");
        assert!(stepped.stdout == fast.stdout, "{path:?}");
        let messages = without_statistics(&String::from_utf8_lossy(&stepped.stderr));
        assert_eq!(messages, String::from_utf8_lossy(&fast.stderr), "{path:?}");
    }
}

#[test]
fn nothing_is_left_on_the_heap() {
    for path in plain_programs() {
        let run = tacvm().arg("--stats").arg(&path).stdin(sidecar(&path, "in")).assert();
        run.stderr_eq("...\nblocks never freed: 0\n");
    }
}
