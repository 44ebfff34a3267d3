//! Compiles and runs a program, and notes how that went.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hasher};
use std::io;

use tacvm_vm::{Jit, Mode};

use crate::compile::Program;
use crate::compile::analysis::Analysis;
use crate::run::{Adapter, Console, Ending, Limits, Outcome, Settings, Warned};
use crate::text::diagnostic::Report;

pub(super) struct Trial {
    pub behaviour: Behaviour,
    pub steps: u64,
    /// The kinds of warning, from compiling and from running.
    pub warnings: BTreeSet<String>,
}

/// What a run shows from outside.
#[derive(PartialEq, Eq)]
pub(super) struct Behaviour {
    pub ending: Ending,
    pub status: u8,
    /// The kind of message that stopped it, if one did.
    pub fault: Option<String>,
    output_hash: u64,
}

/// Fails if the program is rejected.
pub(super) fn run(analysis: Analysis, input: &[u8], step_limit: u64) -> Result<Trial, Report> {
    // Most candidates run once and briefly, so making fast code would not pay.
    let program = Program::link(analysis, Mode::Plain)?;
    let limits = Limits { steps: Some(step_limit), ..Limits::default() };
    let settings = Settings { limits, jit: Jit::Never, ..Settings::default() };

    let mut witness = Witness { input, output: DefaultHasher::new(), warnings: BTreeSet::new() };
    witness.report(program.warnings());
    let mut steps = 0;
    let outcome = match program.start(&settings) {
        Ok(mut machine) => {
            let mut warned = Warned::default();
            let mut host = Adapter::new(&mut witness, &program.sources, &mut warned);
            let limits = settings.limits.starting_now(&machine);
            let stop = machine.run(&mut host, &limits);
            steps = machine.steps();
            Outcome::of(stop, &machine, &program.sources, &settings.limits)
        }
        Err(outcome) => outcome,
    };
    let behaviour = Behaviour {
        ending: outcome.ending(),
        status: outcome.status(),
        fault: outcome.report().messages().next().map(|message| kind_of(message.text)),
        output_hash: witness.output.finish(),
    };
    Ok(Trial { behaviour, steps, warnings: witness.warnings })
}

/// A message without the names and numbers in it.
fn kind_of(message: &str) -> String {
    let unquoted: String = message.split('`').step_by(2).collect();
    unquoted.replace(|character: char| character.is_ascii_digit() || character == '-', "")
}

/// A console that keeps only a hash of the output, since a candidate may print without end.
struct Witness<'a> {
    input: &'a [u8],
    output: DefaultHasher,
    warnings: BTreeSet<String>,
}

impl Console for Witness<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        io::Read::read(&mut self.input, buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.write(bytes);
        Ok(())
    }

    fn report(&mut self, report: &Report) {
        for message in report.messages() {
            self.warnings.insert(kind_of(message.text));
        }
    }
}
