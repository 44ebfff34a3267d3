//! Writes compiled code as TAC text that TAC 0.11 runs without a warning.
//!
//! That rules out much: the table cannot hold an address, there are 1024 temporaries, and some
//! instructions crash. What TAC lacks, such as lists, comes from the routines in `runtime.tac`.

mod instructions;
mod names;
mod operands;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::image::listing::far_targets;
use crate::image::{Image, Routine};
use crate::ir::{FunctionId, Span, Type};
use crate::runtime::memory::HEAP_BASE;
use operands::Frame;

pub use names::Names;

const RUNTIME: &str = include_str!("runtime.tac");

/// The code uses values that TAC cannot hold.
#[derive(Debug, thiserror::Error)]
#[error("portable TAC has only 32-bit numbers and no strings to compute with")]
pub struct NotPortable;

/// Gives the line number and the text of the source line that a span starts on.
pub type SourceLine<'a> = &'a dyn Fn(Span) -> (usize, &'a str);

/// A whole program, which starts in the routine that holds the position `entry`.
pub fn write<'a>(
    image: &'a Image,
    entry: usize,
    source_line: SourceLine<'a>,
) -> Result<String, NotPortable> {
    let mut writer = Writer::new(image, source_line);
    let entry = image.owners[entry];
    writer.code += "main:\n";
    let references = image.global_types.iter().filter(|ty| ty.is_reference()).count();
    if references > 0 {
        writer.emit(format_args!(
            "mema $0, {references} // the first block: the cells of the globals that hold addresses"
        ));
        writer.code += "    push $0\n";
    }
    writer.routine(entry)?;
    for id in (0..image.routines.len() as u32).map(FunctionId).filter(|&id| id != entry) {
        writer.code.push('\n');
        writer.routine(id)?;
    }

    let (runtime, prefix) = (writer.runtime(), &writer.names.prefix);
    let mut table = format!("    int {prefix}origin // its address is 0\n");
    let mut heap_cells = HEAP_BASE..;
    for (name, ty) in writer.names.globals.iter().zip(&image.global_types) {
        table += &match ty {
            Type::Int | Type::Float => format!("    {ty} {name}\n"),
            _ => format!(
                "    int {name} = {} // the address of its cell\n",
                heap_cells.next().unwrap_or(0) as i32
            ),
        };
    }
    let Writer { code, constants, .. } = &writer;
    let ending = if references > 0 { "pop $0\n    memf $0" } else { "nop" };
    Ok(format!(".table\n{table}{constants}\n.code\n{code}{runtime}\n{prefix}end:\n    {ending}\n"))
}

/// The code of one function, without the table and the runtime that it needs.
pub fn write_routine<'a>(
    image: &'a Image,
    id: FunctionId,
    source_line: SourceLine<'a>,
) -> Result<String, NotPortable> {
    let mut writer = Writer::new(image, source_line);
    writer.routine(id)?;
    Ok(writer.code)
}

struct Writer<'a> {
    image: &'a Image,
    source_line: SourceLine<'a>,
    names: Names,
    code: String,
    /// The table's declarations of texts, and the name of each.
    constants: String,
    constant_names: FxHashMap<String, String>,
    /// The routines of the runtime that the code calls.
    called: BTreeSet<&'static str>,
    frame: Frame,
    /// Counts the labels made up for single instructions.
    skips: usize,
}

impl<'a> Writer<'a> {
    fn new(image: &'a Image, source_line: SourceLine<'a>) -> Self {
        Self {
            image,
            source_line,
            names: Names::of(image),
            code: String::new(),
            constants: String::new(),
            constant_names: FxHashMap::default(),
            called: BTreeSet::new(),
            frame: Frame::default(),
            skips: 0,
        }
    }

    fn routine(&mut self, id: FunctionId) -> Result<(), NotPortable> {
        let routine: &Routine = self.image.routine(id);
        if !routine.name.is_empty() {
            self.code += &format!("{}:\n", self.names.function(id));
        }
        self.frame = Frame::of(self.image, routine);
        self.prologue(routine);

        let labelled: BTreeSet<usize> =
            routine.code.clone().flat_map(|pc| far_targets(self.image, pc)).collect();
        let mut commented = None;
        for pc in routine.code.clone() {
            if labelled.contains(&pc) {
                self.code += &format!("{}:\n", self.label(pc));
            }
            if let Some((number, text)) = self.image.span(pc).map(self.source_line)
                && commented.replace(number) != Some(number)
            {
                const LONGEST: usize = 120;
                let text: String = text
                    .trim()
                    .chars()
                    .take(LONGEST)
                    .map(|c| if c.is_control() { ' ' } else { c })
                    .collect();
                self.emit(format_args!("// {number}: {text}"));
            }
            self.instruction(pc)?;
        }
        Ok(())
    }

    /// The routines of the runtime that are called, directly or not, in their own order.
    fn runtime(&mut self) -> String {
        let routines: Vec<(&str, &str)> = (RUNTIME.trim_end().split("\n\n"))
            .filter_map(|text| {
                Some((
                    text.lines().find_map(|line| line.strip_prefix('_')?.strip_suffix(':'))?,
                    text,
                ))
            })
            .collect();
        let mut pending: Vec<&str> = self.called.iter().copied().collect();
        while let Some(caller) = pending.pop() {
            let lines = routines
                .iter()
                .filter(|(name, _)| *name == caller)
                .flat_map(|(_, text)| text.lines());
            let callees =
                lines.filter_map(|line| line.trim().strip_prefix("call _")?.split(',').next());
            pending.extend(callees.filter(|callee| self.called.insert(callee)));
        }
        let prefix = &self.names.prefix;
        let used = routines
            .iter()
            .filter(|(name, _)| self.called.contains(name))
            .map(|(_, text)| format!("\n{text}\n"));
        [" ", "&", "\n"].iter().fold(used.collect(), |text: String, before| {
            text.replace(&format!("{before}_"), &format!("{before}{prefix}"))
        })
    }

    fn label(&self, pc: usize) -> String {
        format!("{}L{pc}", self.names.prefix)
    }

    fn emit(&mut self, line: std::fmt::Arguments) {
        use std::fmt::Write;
        writeln!(self.code, "    {line}").expect("a string takes any write");
    }
}
