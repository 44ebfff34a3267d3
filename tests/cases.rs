//! Runs every program under `tests/cases` against its `.in`, `.out` and `.expect` files.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use libtest_mimic::{Arguments, Trial};
use snapbox::cmd::{Command, cargo_bin};

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let programs = entries(&root)
        .flat_map(|folder| entries(&folder))
        .filter(|path| tacvm::Language::from_path(path).is_some());
    let trials = programs.map(|program| {
        let name = program.strip_prefix(&root).unwrap().display().to_string();
        Trial::test(name, move || {
            check(&program);
            Ok(())
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn check(program: &Path) {
    let sidecar = |extension| fs::read(program.with_extension(extension)).unwrap_or_default();
    let expectations = String::from_utf8(sidecar("expect")).unwrap();
    let values =
        |key| expectations.lines().filter_map(move |line| line.strip_prefix(key)).map(str::trim);

    let run = Command::new(cargo_bin!("tacvm"))
        .args(values("command").next().unwrap_or("run").split(' '))
        .args(["--message-format", "json"])
        .args(values("args").flat_map(str::split_whitespace))
        .arg(program.file_name().unwrap())
        .current_dir(program.parent().unwrap())
        .stdin(sidecar("in"))
        .output()
        .unwrap();
    assert_eq!(
        run.status.code(),
        Some(values("exit").next().map_or(0, |status| status.parse().unwrap()))
    );
    assert_eq!(run.stdout.escape_ascii().to_string(), sidecar("out").escape_ascii().to_string());

    let stderr = String::from_utf8_lossy(&run.stderr);
    let lines = |severity| -> BTreeSet<Option<u64>> {
        let messages =
            stderr.lines().filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
        messages
            .filter(|message| message["severity"] == severity)
            .map(|message| message["line"].as_u64())
            .collect()
    };
    let expected =
        |severity| values(severity).map(|line| line.parse().ok()).collect::<BTreeSet<_>>();
    assert!(expected("error").is_empty() || expected("error") == lines("error"), "{stderr}");
    assert!(expected("warning").is_subset(&lines("warning")), "{stderr}");
}
