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

/// The compiled programs that simply run to their ends.
fn plain_programs() -> Vec<PathBuf> {
    let files = FOLDERS.into_iter().flat_map(|folder| {
        walkdir::WalkDir::new(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))
    });
    let is_compiled = |path: &PathBuf| {
        Language::from_path(path).is_some_and(|language| language != Language::Tac)
    };
    let programs: Vec<PathBuf> =
        files.map(|entry| entry.unwrap().into_path()).filter(is_compiled).collect();
    let plain: Vec<PathBuf> =
        programs.into_iter().filter(|path| !path.with_extension("expect").exists()).collect();
    assert!(plain.len() > 100);
    plain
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

/// `--stats` takes the one-step interpreter, so this also compares the two tiers.
#[test]
fn stepped_and_leaving_nothing_on_the_heap() {
    for path in plain_programs() {
        let run = tacvm()
            .arg("--stats")
            .arg(&path)
            .stdin(sidecar(&path, "in"))
            .assert()
            .stderr_eq("...\nblocks never freed: 0\n");
        assert_eq!(run.get_output().stdout, sidecar(&path, "out"), "{path:?}");
    }
}
