//! Runs one instruction at a time, for `--trace`, `--stats` and TAC's `-s`.

use tacvm_vm::{Host, Machine, Statistics, Stop, listing};

use super::{Console, Settings, legacy};
use crate::compile::Program;
use crate::text::diagnostic::counted;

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
            let announced = match self.image.tac() {
                Some(unit) if settings.tac.step => legacy::announce_step(unit, machine, host),
                _ => Ok(()),
            };
            if let Err(stop) = announced.and_then(|()| machine.step(host, &limits)) {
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

    fn trace_line(&self, machine: &Machine, pc: usize) -> String {
        let line = self
            .image
            .span(pc)
            .map(|span| self.sources.numbered_line(span).0.to_string())
            .unwrap_or_default();
        let instruction = listing::instruction(&self.image, pc);
        match machine.stored_by(pc) {
            Some(value) => format!("{line:>4} | {instruction:36} => {value}\n"),
            None => format!("{line:>4} | {instruction}\n"),
        }
    }

    fn summary(&self, statistics: &Statistics, machine: &Machine) -> String {
        const MOST_SITES: usize = 10;
        let mut text = format!("instructions: {}\n", machine.steps());
        text.extend(
            statistics
                .instructions(machine)
                .iter()
                .map(|(name, count)| format!("  {name}: {count}\n")),
        );
        text += &format!(
            "calls: {}\ndeepest stack: {}",
            statistics.calls,
            counted(statistics.deepest_calls, "call")
        );
        if self.image.tac().is_some() {
            text += &format!(", {}", counted(statistics.highest_stack, "cell"));
        }
        let live = statistics.live_blocks(machine);
        text += &format!("\npeak heap: {}\n", counted(statistics.peak_heap_cells, "cell"));
        text +=
            &format!("blocks never freed: {}\n", live.iter().map(|(_, count)| count).sum::<u64>());
        let sites = live.iter().filter_map(|&(span, count)| {
            Some(format!("  {count} from {}\n", self.sources.location(span?)))
        });
        text.extend(sites.take(MOST_SITES));
        text
    }
}
