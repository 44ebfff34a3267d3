//! Writes compiled code as TAC text that TAC 0.11 runs without a warning.
//!
//! Each instruction of the image becomes a few lines of TAC, and each slot a temporary. TAC 0.11
//! rules out much: the table cannot hold an address, there are 1024 temporaries, and some
//! instructions crash. What TAC lacks, such as lists, comes from the routines in `runtime.tac`.

/// Appends an indented instruction.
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
use crate::image::listing::{Declarations, LineKind, Listing, far_targets};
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
    Ok(image.tac_listing(entry, source_line, &Declarations::default())?.into_text())
}

impl Image {
    /// The text of [`tac::write`](write()), with the source of each line.
    pub fn tac_listing<'a>(
        &'a self,
        entry: usize,
        source_line: SourceLine<'a>,
        declarations: &Declarations,
    ) -> Result<Listing, NotPortable> {
        let mut writer = Writer::new(self, source_line);
        writer.program(self.routine_at(entry), declarations)?;
        let mut listing = writer.table(declarations);
        listing.push_empty_line();
        listing.push(LineKind::Heading, ".code", None);
        listing.append(&writer.code);
        Ok(listing)
    }
}

/// The code of one function, without the table and the runtime that it needs.
pub fn write_routine<'a>(
    image: &'a Image,
    id: FunctionId,
    source_line: SourceLine<'a>,
) -> Result<String, NotPortable> {
    let mut writer = Writer::new(image, source_line);
    writer.routine(id, None)?;
    Ok(writer.code.into_text())
}

struct Writer<'a> {
    image: &'a Image,
    source_line: SourceLine<'a>,
    names: Names,
    code: Listing,
    /// The source of the lines that are written next.
    span: Option<Span>,
    /// The table's declarations of texts.
    constants: Listing,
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
            code: Listing::default(),
            span: None,
            constants: Listing::default(),
            constant_names: FxHashMap::default(),
            called: BTreeSet::new(),
            frame: Frame::default(),
            skips: 0,
        }
    }

    /// Writes the entry point, the other routines, the runtime, and the end that a halt jumps to.
    fn program(
        &mut self,
        entry: FunctionId,
        declarations: &Declarations,
    ) -> Result<(), NotPortable> {
        self.place("main");
        let references = self.image.global_types.iter().filter(|ty| ty.is_reference()).count();
        if references > 0 {
            let comment = "the first block: the cells of the globals that hold addresses";
            emit!(self, "mema $0, {references} // {comment}");
            emit!(self, "push $0");
        }
        self.routine(entry, None)?;
        for id in (0..self.image.routines.len() as u32).map(FunctionId) {
            if id != entry {
                self.code.push_empty_line();
                self.routine(id, declarations.function(id))?;
            }
        }
        self.span = None;
        self.add_runtime();

        self.code.push_empty_line();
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
    fn table(&self, declarations: &Declarations) -> Listing {
        let mut table = Listing::default();
        table.push(LineKind::Heading, ".table", None);
        let origin = format!("    int {}origin // its address is 0", self.names.prefix);
        table.push(LineKind::Other, &origin, None);
        let mut next_cell = HEAP_BASE;
        for (index, name) in self.names.globals.iter().enumerate() {
            let ty = self.image.global_types[index];
            let line = if matches!(ty, Type::Int | Type::Float) {
                format!("    {ty} {name}")
            } else {
                let address = next_cell as i32;
                next_cell += 1;
                format!("    int {name} = {address} // the address of its cell")
            };
            table.push(LineKind::Other, &line, declarations.global(index));
        }
        table.append(&self.constants);
        table
    }

    /// The routine's label and prologue belong to the name in its `declaration`.
    fn routine(&mut self, id: FunctionId, declaration: Option<Span>) -> Result<(), NotPortable> {
        let routine = self.image.routine(id);
        self.span = declaration;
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
                self.span = None;
                self.place(&self.label(pc));
            }
            self.span = self.image.span(pc);
            if let Some(span) = self.span {
                let (number, text) = (self.source_line)(span);
                if commented_line != Some(number) {
                    self.comment(&format!("{number}: {}", as_comment(text)), Some(span));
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
        self.code.push(LineKind::Label, &format!("{label}:"), self.span);
    }

    fn emit(&mut self, line: &str) {
        self.code.push(LineKind::Instruction, &["    ", line].concat(), self.span);
    }

    /// `quoted` lies on the line of the source that the comment shows, if it shows one.
    fn comment(&mut self, text: &str, quoted: Option<Span>) {
        self.code.push(LineKind::Comment, &format!("    // {text}"), quoted);
    }
}

/// A source line, cut short, and with nothing in it that could end a comment.
fn as_comment(line: &str) -> String {
    let shown = line.trim().chars().take(LONGEST_COMMENT);
    shown.map(|character| if character.is_control() { ' ' } else { character }).collect()
}
