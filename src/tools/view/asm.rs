//! The native tier's machine code, under the source lines that it was made for.

use tacvm_vm::ir::FunctionId;
use tacvm_vm::{Assembly, Image, listing};

use crate::compile::Program;
use crate::status;
use crate::text::diagnostic::{Diagnostic, Report};

/// A longer source line is cut.
const LONGEST_LINE: usize = 100;

pub(super) fn show(program: &Program, only: Option<FunctionId>) -> Result<String, Report> {
    let Some(mut functions) = program.image.assembly(program.entry) else {
        let reason = match program.image.ifjcode() {
            Some(_) => "IFJcode is only interpreted",
            None => "this tacvm has no native tier, or the system forbids it",
        };
        let error = Diagnostic::unplaced("there is no machine code to show")
            .hint(format!("{reason}; `emit ir` works anywhere"))
            .status(status::USAGE);
        return Err(Report::single(&program.sources, error));
    };
    if let Some(only) = only {
        functions.retain(|each| is_named(&program.image, only, &each.name));
    }
    let listings: Vec<String> = functions.iter().map(|each| function(program, each)).collect();
    Ok(listings.join("\n"))
}

/// Whether a routine goes by this name. One of loaded code may be entered at several labels.
fn is_named(image: &Image, id: FunctionId, name: &str) -> bool {
    let routine = image.routine(id);
    if image.is_loaded() {
        return image
            .labels()
            .iter()
            .any(|label| label.name == name && image.routine_at(label.pc) == id);
    }
    if routine.is_entry_point() { name == "entry" } else { name == routine.name }
}

fn function(program: &Program, assembly: &Assembly) -> String {
    let mut text = format!("{}:\n", assembly.name);
    if assembly.lines.is_empty() {
        text += "  ; too large to compile whole, so only its hot loops are\n";
    }
    let mut shown_line = None;
    let mut shown_pc = None;
    let mut is_in_rare_code = false;
    for line in &assembly.lines {
        if line.is_rare && !is_in_rare_code {
            text += "  ; ---- rarely run: faults, limits, and the ways back to the interpreter\n";
            is_in_rare_code = true;
            shown_line = None;
        }
        if let Some(span) = line.pc.and_then(|pc| program.image.span(pc)) {
            let (number, source) = program.sources.numbered_line(span);
            if shown_line != Some(number) {
                text += &format!("  ; {number}: {}\n", printable(source));
                shown_line = Some(number);
            }
        }
        let mut row = format!("    {:04x}  {}", line.offset, line.text);
        if line.takes_fuel {
            row = format!("{row:52} ; fuel");
        } else if matches!(line.text.as_str(), "call 0000" | "bl 0000") {
            row += &format!(" <{}>", assembly.name);
        }
        // A TAC statement is its own source line.
        if let Some(pc) = line.pc
            && shown_pc != line.pc
            && !program.image.is_loaded()
        {
            row = format!("{row:52} ; {}", printable(&listing::instruction(&program.image, pc)));
            shown_pc = line.pc;
        }
        text += &row;
        text.push('\n');
    }
    text
}

fn printable(line: &str) -> String {
    let shown: String = line.trim().chars().take(LONGEST_LINE).collect();
    shown.replace(char::is_control, " ")
}
