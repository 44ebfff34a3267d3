//! Shows the program as the machine sees it: instructions and registers.

use tacvm_vm::listing;

use super::{Debugger, Refusal};

/// How many instructions `disassemble` shows on each side of its place.
const REACH: usize = 100;

impl Debugger {
    /// The function around a line or a name, or else that of the selected call.
    pub(super) fn disassemble(&self, place: &str) -> Result<String, Refusal> {
        let current = self.selected_frame().map(|frame| frame.pc);
        let wanted = if place.is_empty() { current } else { Some(self.positions_of(place)?[0]) };
        let image = self.machine.image();
        let Some(wanted) = wanted.filter(|&pc| pc < image.spans().count()) else {
            return Err("there is no code here".to_owned());
        };
        let code = &image.routine(image.routine_at(wanted)).code;
        let start = code.start.max(wanted.saturating_sub(REACH));
        let end = code.end.min(wanted + REACH);

        let mut text = omitted(start.saturating_sub(code.start));
        let mut last_line = None;
        for pc in start..end {
            for label in image.labels_at(pc) {
                text += &format!("{}:\n", label.name);
            }
            // A statement of a low-level format is its own source line.
            if let Some(line) = self.line_at(pc)
                && last_line != Some(line)
                && !image.is_loaded()
            {
                text += &self.numbered_line(line);
                last_line = Some(line);
            }
            let marker = if Some(pc) == current { "=>" } else { "  " };
            let position = format!("L{pc}");
            text += &format!("{marker} {position:>6}  {}\n", listing::instruction(image, pc));
        }
        Ok(text + &omitted(code.end - end))
    }

    /// Where the machine stands, and the registers of the selected call by their names in its code.
    pub(super) fn registers(&self) -> String {
        let Some(frame) = self.selected_frame() else {
            return "No call is in progress.\n".to_owned();
        };
        let instruction = listing::instruction(self.machine.image(), frame.pc);
        let mut text = format!("pc = L{}: {instruction}\n", frame.pc);
        text += &format!("steps = {}\n", self.machine.steps());
        if let Some(frames) = self.inspector().ifjcode_memory() {
            return text + &frames;
        }
        for (name, value) in self.machine.describe_registers(frame) {
            text += &format!("{name} = {value}\n");
        }
        text
    }
}

fn omitted(count: usize) -> String {
    if count == 0 { String::new() } else { format!("... {count} more\n") }
}
