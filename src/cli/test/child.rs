//! Runs a case in a process of its own, so that nothing it does can harm the others, and its
//! flags mean just what they do on a command line.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Context, Result};
use serde_json::Value;
use tacvm::status;

use super::case::Case;
use crate::cli::arguments::Test;
use crate::cli::batch;

/// The child keeps its own time limit, which covers only its run. This much later it is killed.
const GRACE: Duration = Duration::from_secs(20);
const MOST_STDERR: u64 = 1 << 20;

pub struct Run {
    pub output: Vec<u8>,
    /// `None` if it was killed.
    pub status: Option<i32>,
    /// The limit that stopped it.
    pub limit: Option<String>,
    stderr: String,
}

impl Run {
    /// The lines that have a message of this severity.
    pub fn lines(&self, severity: &str) -> BTreeSet<Option<u64>> {
        self.messages()
            .filter(|message| message["severity"] == severity)
            .map(|message| message["line"].as_u64())
            .collect()
    }

    /// Its first errors, as short lines.
    pub fn errors(&self) -> String {
        const MOST: usize = 5;
        let line = |text: &str| match serde_json::from_str::<Value>(text) {
            Ok(message) => (message["severity"] == "error").then(|| {
                let place = message["line"]
                    .as_u64()
                    .map(|line| format!("line {line}: "))
                    .unwrap_or_default();
                format!("{place}error: {}\n", message["message"].as_str().unwrap_or_default())
            }),
            Err(_) => Some(format!("{text}\n")),
        };
        self.stderr.lines().filter_map(line).take(MOST).collect()
    }

    fn messages(&self) -> impl Iterator<Item = Value> {
        self.stderr.lines().filter_map(|line| serde_json::from_str(line).ok())
    }
}

pub fn run(case: &Case, arguments: &Test) -> Result<Run> {
    let settings = arguments.machine.over(batch::unattended());
    let (limits, time) = (&settings.limits, settings.limits.time.unwrap_or_default());
    let mut command = Command::new(std::env::current_exe()?);
    command.args(&case.command).args(["--message-format", "json"]);
    if case.command == ["run"] {
        command.args([
            format!("--timeout={}", time.as_secs_f64()),
            format!("--max-memory={}", limits.memory),
            format!("--seed={}", settings.seed),
        ]);
        command.args(limits.steps.map(|steps| format!("--max-steps={steps}")));
    }
    let input = match File::open(case.program.with_extension("in")) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Stdio::null(),
        outcome => outcome.context("cannot read its .in file")?.into(),
    };
    // Messages and expected output name the file as it is given, so it is given bare.
    let folder = case
        .program
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    command
        .args(arguments.compile.words())
        .args(&case.flags)
        .arg("--")
        .args(case.program.file_name())
        .current_dir(folder);
    let mut child = command
        .stdin(input)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .context("cannot start it")?;

    let (stdout, stderr) = child.stdout.take().zip(child.stderr.take()).expect("both are piped");
    let most_output = arguments.max_output.max(case.output.len());
    let (output, stderr, is_late) = std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        let output =
            scope.spawn(move || (read_up_to(stdout, most_output as u64 + 1), sender.send(())).0);
        let stderr = scope.spawn(move || {
            let mut stderr = stderr;
            (read_up_to(&mut stderr, MOST_STDERR), io::copy(&mut stderr, &mut io::sink())).0
        });
        let is_late = receiver.recv_timeout(time.saturating_add(GRACE)).is_err();
        if is_late {
            let _ = child.kill();
        }
        (output.join().unwrap_or_default(), stderr.join().unwrap_or_default(), is_late)
    });
    // A child that wrote too much has met a closed pipe, and ends of itself.
    let mut run = Run {
        status: child.wait()?.code(),
        limit: None,
        stderr: String::from_utf8_lossy(&stderr).into_owned(),
        output,
    };
    run.limit = if run.output.len() > most_output {
        Some(format!("the output limit of {most_output} bytes was reached"))
    } else if is_late {
        Some(format!("the time limit of {} s was reached", time.as_secs_f64()))
    } else if run.status.is_none() {
        Some("it was killed by a signal".to_owned())
    } else {
        // A C-IPL program may also return this status itself.
        let is_stopped =
            run.status == Some(status::LIMIT.into()) && run.status != Some(case.status);
        run.errors().lines().last().filter(|_| is_stopped).map(|line| line.replace("error: ", ""))
    };
    Ok(run)
}

fn read_up_to(stream: impl Read, limit: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    // What was read before an error is all there is to judge.
    let _ = stream.take(limit).read_to_end(&mut bytes);
    bytes
}
