//! What the loaders of all formats share.

use crate::groups::Groups;
use crate::image::loaded::LoadedCode;
use crate::image::{Image, LINK_SLOTS, Routine};
use crate::ir::{FunctionId, Instr, Op, Site, Span, Type};
use crate::runtime::excerpt;

/// The text to load.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    /// The file, whose literals are bytes.
    pub bytes: &'a [u8],
    /// The same, with each byte that is not UTF-8 replaced by one that is.
    pub text: &'a str,
    /// The offset that spans give to its first byte.
    pub base: usize,
    pub had_byte_order_mark: bool,
}

/// The result of loading.
#[derive(Debug)]
pub struct Loaded {
    /// What was understood of the text. It must not run if there were errors.
    pub image: Image,
    /// The position at which to start.
    pub entry: usize,
    pub has_errors: bool,
}

/// The first few lines of a text. pest's pairs take 40 times the memory of their text, so it is
/// given a batch at a time.
pub(super) fn first_batch(text: &str) -> &str {
    const SHORTEST: usize = 1024;
    let start = text.floor_char_boundary(SHORTEST);
    match text[start..].find('\n') {
        Some(line_end) => &text[..=start + line_end],
        None => text,
    }
}

/// A piece of the user's text, for a message.
pub(super) fn quote(text: &str) -> String {
    format!("`{}`", excerpt(text.as_bytes()))
}

/// Gives the image an instruction for each statement of a text, and one for the end.
pub(super) fn add_instructions(image: &mut Image, statements: &[Span]) {
    image.code.reserve(statements.len() + 1);
    for &span in statements {
        let site = Site { span: Some(span), inlined: None };
        image.code.push(Instr::new(Op::Checked, Type::Int, None, &[], site));
    }
    image.code.push(Instr::new(Op::Halt, Type::Int, None, &[], Site::default()));
}

/// Nothing in the text separates functions. So statements make a routine if control can pass from
/// one to the other without a call.
pub(super) fn make_routines(image: &mut Image, code: &dyn LoadedCode) {
    let count = code.statement_count();
    let mut groups = Groups::new(count);
    for pc in 0..count {
        let exits = code.exits(pc);
        if exits.falls_through() && pc + 1 < count {
            groups.join(pc, pc + 1);
        }
        if let Some(target) = exits.jump {
            groups.join(pc, target);
        }
    }
    for pc in 0..count {
        let first = groups.first_of(pc);
        let owner = if first == pc { add_routine(image, pc) } else { image.owners[first] };
        image.owners.push(owner);
        image.routines[owner.index()].code.end = pc + 1;
    }
}

/// Puts all the code in one routine, for when a jump can go anywhere.
pub(super) fn make_one_routine(image: &mut Image) {
    if image.routines.is_empty() {
        add_routine(image, 0);
    }
    image.routines[0].code.end = image.code.len();
    image.owners.resize(image.code.len(), FunctionId(0));
}

/// Adds a routine that has no code and no slots yet.
fn add_routine(image: &mut Image, start: usize) -> FunctionId {
    let id = FunctionId(image.routines.len() as u32);
    let routine = Routine { code: start..start, frame_size: LINK_SLOTS, ..Routine::default() };
    image.routines.push(routine);
    id
}
