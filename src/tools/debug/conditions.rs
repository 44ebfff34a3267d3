//! The conditions of breakpoints. Each is compiled once, when it is set.

use rustc_hash::FxHashMap;

use super::operands::Comparison;
use super::probe::Probe;
use super::signs::Signs;
use super::{Debugger, Refusal};
use crate::tools::entry::Purpose;

#[derive(Debug)]
pub(super) struct Condition {
    pub text: String,
    test: Test,
}

#[derive(Debug)]
enum Test {
    /// One for each position of the breakpoint, since each has its own variables.
    Probes(FxHashMap<usize, Probe>),
    Comparison(Comparison),
}

impl Debugger {
    pub(super) fn compile_condition(
        &mut self,
        text: &str,
        positions: &[usize],
    ) -> Result<Condition, Refusal> {
        if text.is_empty() {
            return Err("expected a condition after `if`".to_owned());
        }
        if self.machine.image().is_loaded() {
            let test = Test::Comparison(self.read_comparison(text)?);
            return Ok(Condition { text: text.to_owned(), test });
        }
        let mut probes = FxHashMap::default();
        for &pc in positions {
            let entry = self.check_entry(text, Some(pc))?;
            if entry.is_assignment {
                let equality = Signs::of(self.program.language).equality;
                return Err(format!("a condition cannot assign; to compare, write `{equality}`"));
            }
            let (probe, _) = self.make_probe(entry, Purpose::Truth, Some(pc))?;
            probes.insert(pc, probe);
        }
        Ok(Condition { text: text.to_owned(), test: Test::Probes(probes) })
    }

    /// Whether a condition holds, while the machine stands at its breakpoint.
    pub(super) fn holds(&mut self, condition: &Condition) -> Result<bool, Refusal> {
        match &condition.test {
            Test::Probes(probes) => self.is_true(&probes[&self.machine.pc()]),
            Test::Comparison(comparison) => self.compare(comparison),
        }
    }
}
