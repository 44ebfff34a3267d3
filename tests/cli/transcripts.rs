//! The transcripts and pictures in the README and the docs are what the product gives.
//!
//! In a `console` block, a `$ ` line is a shell command, run at the top of the repository. Lines
//! with the REPL's or the debugger's prompt are its stdin, and the others are its output.

use std::fs;
use std::path::{Path, PathBuf};

use snapbox::cmd::{Command, cargo_bin};

const PROMPTS: [&str; 3] = ["> ", ". ", "(tacvm) "];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn shell(command: &str) -> Command {
    let path = format!(
        "{}:{}",
        cargo_bin!("tacvm").parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .env("PATH", path)
        .current_dir(root())
}

#[test]
fn transcripts_are_true() {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages: Vec<PathBuf> = docs
        .filter(|path| path.extension().unwrap() == "md")
        .chain([root().join("README.md")])
        .collect();
    let mut count = 0;
    for page in pages.iter().map(|page| fs::read_to_string(page).unwrap()) {
        let blocks =
            page.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
        for transcript in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let mut lines = transcript.lines();
            let (command, mut input, mut output) =
                (lines.next().unwrap(), String::new(), String::new());
            for line in lines {
                match PROMPTS.iter().find_map(|prompt| line.strip_prefix(prompt)) {
                    Some(typed) => input += &format!("{typed}\n"),
                    None => output += &format!("{line}\n"),
                }
            }
            let actual =
                String::from_utf8(shell(command).stdin(input).output().unwrap().stdout).unwrap();
            // snapbox takes a backslash for a path separator, and rewrites it on one side only.
            let [actual, output] =
                [actual, output].map(|text| text.trim_end().replace('\\', "/") + "\n");
            snapbox::assert_data_eq!(actual, output);
            count += 1;
        }
    }
    assert!(count > 5);
}

#[test]
fn pictures_are_current() {
    for view in ["ast", "cfg"] {
        let picture = snapbox::Data::read_from(
            &root().join(format!("docs/{view}.svg")),
            Some(snapbox::data::DataFormat::Text),
        );
        shell(&format!("tacvm emit {view} examples/primes.cipl --format svg"))
            .assert()
            .stdout_eq(picture.raw());
    }
}
