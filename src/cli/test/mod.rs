//! `tacvm test`: runs programs against their expected results.

mod case;
mod child;
mod judge;

use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use serde_json::json;
use tacvm::status;

use super::arguments::{Test, TestFormat};
use super::{batch, files};
use case::Case;

struct Verdict {
    /// Why it failed; empty if it passed.
    problems: Vec<String>,
    /// How the output differs, or the program's messages.
    detail: String,
    status: Option<i32>,
    is_blessed: bool,
    seconds: f64,
}

pub fn test(arguments: &Test) -> Result<u8> {
    let programs = batch::find_programs(&arguments.paths)?;
    let verdicts = batch::in_parallel(&programs, arguments.jobs, |program| {
        let start = Instant::now();
        let mut verdict = Verdict {
            problems: Vec::new(),
            detail: String::new(),
            status: None,
            is_blessed: false,
            seconds: 0.0,
        };
        if let Err(error) = try_case(program, arguments, &mut verdict) {
            verdict.problems.push(format!("{error:#}"));
        }
        Verdict { seconds: start.elapsed().as_secs_f64(), ..verdict }
    });
    let failed = verdicts.iter().filter(|verdict| !verdict.problems.is_empty()).count();
    let (passed, cases) = (
        verdicts.len() - failed,
        programs.iter().map(|program| program.display().to_string()).zip(&verdicts),
    );

    let text = match arguments.format {
        TestFormat::Text => {
            cases.map(|(name, verdict)| verdict.text(&name)).collect::<String>()
                + &format!("{passed} passed, {failed} failed\n")
        }
        TestFormat::Json => {
            let cases: Vec<_> = cases.map(|(name, verdict)| verdict.json(&name)).collect();
            format!("{:#}\n", json!({ "cases": cases, "passed": passed, "failed": failed }))
        }
    };
    files::print(text.as_bytes())?;
    Ok(if failed == 0 { 0 } else { status::MISMATCH })
}

fn try_case(program: &Path, arguments: &Test, verdict: &mut Verdict) -> Result<()> {
    let case = Case::read(program)?;
    let run = child::run(&case, arguments)?;
    verdict.status = run.status;
    (verdict.problems, verdict.detail) = judge::judge(&case, &run);
    // What a program printed before a limit stopped it is no result to keep.
    if arguments.bless && !verdict.problems.is_empty() && run.limit.is_none() {
        case.bless(&run)?;
        (verdict.problems, verdict.detail, verdict.is_blessed) = (Vec::new(), String::new(), true);
    }
    Ok(())
}

impl Verdict {
    fn text(&self, name: &str) -> String {
        match &self.problems[..] {
            [] if self.is_blessed => format!("BLESSED {name}\n"),
            [] => String::new(),
            problems => {
                let detail: String =
                    self.detail.lines().map(|line| format!("    {line}\n")).collect();
                format!("FAIL {name}: {}\n{detail}", problems.join("; "))
            }
        }
    }

    fn json(&self, name: &str) -> serde_json::Value {
        json!({
            "file": name,
            "passed": self.problems.is_empty(),
            "blessed": self.is_blessed,
            "exit": self.status,
            "problems": self.problems,
            "detail": self.detail,
            "seconds": (self.seconds * 1000.0).round() / 1000.0,
        })
    }
}
