//! Writes compiled code as TAC text that TAC 0.11 runs without a warning.
//!
//! Each instruction of the image becomes a few lines of TAC, and each slot a temporary. TAC 0.11
//! rules out much: the table cannot hold an address, there are 1024 temporaries, and some
//! instructions crash. What TAC lacks, such as lists, comes from the routines in `runtime.tac`.

/// Appends an indented line of code.
macro_rules! emit {
    ($writer:expr, $($format:tt)*) => {{
        let line = format!($($format)*);
        $writer.emit(&line)
    }};
}

mod conditions;
mod frame;
mod instructions;
mod names;
mod operands;
mod output;
mod runtime;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::image::Image;
use crate::image::listing::far_targets;
use crate::ir::{FunctionId, Span, Type};
use crate::runtime::memory::HEAP_BASE;
use frame::Frame;

pub use names::Names;

/// How many characters of a source line its comment shows.
const LONGEST_COMMENT: usize = 120;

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
    writer.program(image.routine_at(entry))?;
    Ok(format!(".table\n{}\n.code\n{}", writer.table(), writer.code))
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
    /// The table's declarations of texts.
    constants: String,
    /// The name of each of those texts, by its initialiser.
    constant_names: FxHashMap<String, String>,
    /// The routines of the runtime that the code calls.
    called: BTreeSet<&'static str>,
    /// The frame of the routine that is being written.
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

    /// Writes the entry point, the other routines, the runtime, and the end that a halt jumps to.
    fn program(&mut self, entry: FunctionId) -> Result<(), NotPortable> {
        self.place("main");
        let references = self.image.global_types.iter().filter(|ty| ty.is_reference()).count();
        if references > 0 {
            let comment = "the first block: the cells of the globals that hold addresses";
            emit!(self, "mema $0, {references} // {comment}");
            emit!(self, "push $0");
        }
        self.routine(entry)?;
        for id in (0..self.image.routines.len() as u32).map(FunctionId) {
            if id != entry {
                self.code.push('\n');
                self.routine(id)?;
            }
        }
        self.code += &runtime::text(&self.called, &self.names.prefix);

        self.code.push('\n');
        self.place(&format!("{}end", self.names.prefix));
        if references > 0 {
            emit!(self, "pop $0");
            emit!(self, "memf $0");
        } else {
            emit!(self, "nop");
        }
        Ok(())
    }

    /// The table cannot hold an address. So a global that is a reference has a cell in the first
    /// block of the heap, and the table says where that is, as an index from `origin`.
    fn table(&self) -> String {
        let mut table = format!("    int {}origin // its address is 0\n", self.names.prefix);
        let mut next_cell = HEAP_BASE;
        for (name, ty) in self.names.globals.iter().zip(&self.image.global_types) {
            if matches!(ty, Type::Int | Type::Float) {
                table += &format!("    {ty} {name}\n");
            } else {
                let address = next_cell as i32;
                table += &format!("    int {name} = {address} // the address of its cell\n");
                next_cell += 1;
            }
        }
        table + &self.constants
    }

    fn routine(&mut self, id: FunctionId) -> Result<(), NotPortable> {
        let routine = self.image.routine(id);
        if !routine.is_entry_point() {
            let name = self.names.function(id).to_owned();
            self.place(&name);
        }
        self.frame = Frame::of(self.image, routine);
        self.prologue(routine);

        let targets: BTreeSet<usize> =
            routine.code.clone().flat_map(|pc| far_targets(self.image, pc)).collect();
        let mut commented_line = None;
        for pc in routine.code.clone() {
            if targets.contains(&pc) {
                self.place(&self.label(pc));
            }
            if let Some(span) = self.image.span(pc) {
                let (number, text) = (self.source_line)(span);
                if commented_line != Some(number) {
                    emit!(self, "// {number}: {}", as_comment(text));
                    commented_line = Some(number);
                }
            }
            self.instruction(pc)?;
        }
        Ok(())
    }

    /// The label of the instruction at `pc`.
    fn label(&self, pc: usize) -> String {
        format!("{}L{pc}", self.names.prefix)
    }

    /// A new label, for a jump within the code of one instruction.
    fn skip_label(&mut self) -> String {
        self.skips += 1;
        format!("{}skip{}", self.names.prefix, self.skips)
    }

    fn place(&mut self, label: &str) {
        self.code += label;
        self.code += ":\n";
    }

    fn emit(&mut self, line: &str) {
        self.code += "    ";
        self.code += line;
        self.code += "\n";
    }
}

/// A source line, cut short, and with nothing in it that could end a comment.
fn as_comment(line: &str) -> String {
    let shown = line.trim().chars().take(LONGEST_COMMENT);
    shown.map(|character| if character.is_control() { ' ' } else { character }).collect()
}
