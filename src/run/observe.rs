//! Runs one instruction at a time, for `--trace`, `--stats` and the like. A plain run never comes
//! here, so it pays nothing for them.

use tacvm_vm::{Host, Machine, Statistics, Stop, listing};

use super::{Console, Settings};
use crate::compile::Program;
use crate::text::diagnostic::counted;

/// How many of the places that allocated unfreed blocks are listed.
const MOST_SITES: usize = 10;

/// A host that also has somewhere to put notes.
pub(crate) trait Observer: Host {
    fn console(&mut self) -> &mut dyn Console;
}

impl Program {
    pub(super) fn observe(
        &self,
        machine: &mut Machine,
        host: &mut impl Observer,
        settings: &Settings,
    ) -> Stop {
        let limits = settings.limits.starting_now(machine);
        let mut statistics = Statistics::default();
        let stop = loop {
            let pc = machine.pc();
            if let Err(error) = settings.tac.announce_step(machine, host) {
                break Stop::Output(error);
            }
            if settings.verbose && !machine.is_at_end() {
                host.console().note(&format!("{}\n", self.numbered_instruction(pc)));
            }
            if let Err(stop) = machine.step(host, &limits) {
                break stop;
            }
            if settings.trace {
                host.console().note(&self.trace_line(machine, pc));
            }
            if settings.statistics {
                statistics.record(machine, pc);
            }
        };
        if settings.statistics {
            host.console().note(&self.summary(&statistics, machine));
        }
        stop
    }

    /// The instruction at `pc`, just executed, with the value that it stored.
    fn trace_line(&self, machine: &Machine, pc: usize) -> String {
        let instruction = self.numbered_instruction(pc);
        match machine.stored_by(pc) {
            Some(value) => format!("{instruction:43} => {value}\n"),
            None => format!("{instruction}\n"),
        }
    }

    /// The instruction at `pc`, after the number of its source line.
    fn numbered_instruction(&self, pc: usize) -> String {
        let mut line = String::new();
        if let Some(span) = self.image.span(pc) {
            let (number, _) = self.sources.numbered_line(span);
            line = number.to_string();
        }
        format!("{line:>4} | {}", listing::instruction(&self.image, pc))
    }

    fn summary(&self, statistics: &Statistics, machine: &Machine) -> String {
        let mut text = format!("instructions: {}\n", machine.steps());
        for (name, count) in statistics.instructions(machine) {
            text += &format!("  {name}: {count}\n");
        }
        text += &format!("calls: {}\n", statistics.calls);
        text += &format!("deepest stack: {}", counted(statistics.deepest_calls, "call"));
        if self.image.ifjcode().is_some() {
            // It has no heap to report on.
            return format!("{text}, {}\n", counted(statistics.highest_stack, "value"));
        }
        // Only a loaded format has a stack of cells that the program itself pushes.
        if self.image.is_loaded() {
            text += &format!(", {}", counted(statistics.highest_stack, "cell"));
        }
        text += &format!("\npeak heap: {}\n", counted(statistics.peak_heap_cells, "cell"));
        text + &self.unfreed_blocks(statistics, machine)
    }

    /// How many blocks were never freed, and where they were allocated.
    fn unfreed_blocks(&self, statistics: &Statistics, machine: &Machine) -> String {
        let mut total = 0;
        let mut sites = Vec::new();
        for (span, count) in statistics.live_blocks(machine) {
            total += count;
            if let Some(span) = span
                && sites.len() < MOST_SITES
            {
                sites.push(format!("  {count} from {}\n", self.sources.location(span)));
            }
        }
        format!("blocks never freed: {total}\n{}", sites.concat())
    }
}
