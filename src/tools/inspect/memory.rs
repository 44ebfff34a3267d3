//! Lists the machine's stack and heap, for the debugger and the REPL.

use tacvm_vm::{Frame, listing};

use super::Inspector;

/// A longer listing is cut, and the rest is counted.
pub(crate) const MOST_LINES: usize = 50;
const LONGEST_TEXT: usize = 60;
pub(crate) const EMPTY_STACK: &str = "The stack is empty.";

impl Inspector<'_> {
    /// The stack of TAC or IFJcode; `None` for compiled code, which has only frames.
    pub fn loaded_stack_listing(&self, frame: Option<Frame>) -> Option<String> {
        if let Some(values) = self.ifjcode_stack() {
            return Some(shortened(values, EMPTY_STACK));
        }
        Some(shortened(self.tac_stack(frame)?, EMPTY_STACK))
    }

    pub fn heap_listing(&self) -> String {
        let blocks = self.machine.heap_blocks().map(|(address, cells)| {
            format!("{address:#x}  {}", self.machine.describe_block(address, cells))
        });
        let texts = self.machine.heap_texts().map(describe_text);
        shortened(blocks.chain(texts), "The heap is empty.")
    }
}

fn describe_text(text: &[u8]) -> String {
    let start = &text[..text.len().min(LONGEST_TEXT)];
    format!("text of {} bytes, {}", text.len(), listing::quoted(start))
}

/// The first lines of many, and a count of the rest.
pub(crate) fn shortened(mut lines: impl Iterator<Item = String>, if_none: &str) -> String {
    let shown: Vec<String> = lines.by_ref().take(MOST_LINES).collect();
    listed(&shown, lines.count(), if_none)
}

pub(crate) fn listed(lines: &[String], left_out: usize, if_none: &str) -> String {
    if lines.is_empty() {
        return format!("{if_none}\n");
    }
    let mut text = lines.join("\n") + "\n";
    if left_out > 0 {
        text += &format!("... {left_out} more\n");
    }
    text
}
