//! Where TAC keeps each value, and how an instruction gets at it.

use super::{NotPortable, Writer};
use crate::formats::tac::TEMPORARIES;
use crate::image::{Image, Routine};
use crate::ir::{Cell, Operand, Place, Type};
use crate::runtime::memory::literal_bytes;

/// Temporaries for an instruction's operands, its result, and one more.
pub(super) const SCRATCH: usize = 5;
/// Slots from this one on live in a heap block, which one more temporary points to.
const FIRST_SPILLED: usize = TEMPORARIES as usize - SCRATCH - 1;

/// The layout of a routine's frame in TAC.
#[derive(Default)]
pub(super) struct Frame {
    slots: usize,
    window: usize,
    /// For each parameter, whether it can stay on the stack. A stack cell has a fixed type, so
    /// one that is assigned to moves into a temporary.
    is_on_stack: Vec<bool>,
}

pub(super) enum Home {
    /// An operand that any instruction takes.
    Direct(String),
    /// A heap cell, as `mov` writes it.
    Indexed(String),
}

impl Home {
    pub fn text(self) -> String {
        let (Self::Direct(text) | Self::Indexed(text)) = self;
        text
    }
}

impl Frame {
    pub fn of(image: &Image, routine: &Routine) -> Self {
        let mut is_on_stack = vec![true; routine.parameters.len()];
        for slot in image.code[routine.code.clone()].iter().filter_map(|instr| instr.defined()) {
            is_on_stack.get_mut(slot.index()).into_iter().for_each(|flag| *flag = false);
        }
        Self { slots: routine.slots.len(), window: routine.window() as usize, is_on_stack }
    }

    pub fn home(&self, slot: usize) -> Home {
        match slot.checked_sub(FIRST_SPILLED) {
            _ if self.is_on_stack.get(slot) == Some(&true) => Home::Direct(format!("#{slot}")),
            None => Home::Direct(format!("${slot}")),
            Some(index) => Home::Indexed(format!("{}[{index}]", self.scratch(SCRATCH))),
        }
    }

    /// Scratch temporaries follow the routine's own, as TAC 0.11 is slow with high numbers.
    pub fn scratch(&self, number: usize) -> String {
        format!("${}", self.slots.min(FIRST_SPILLED) + number)
    }

    pub fn is_argument(&self, place: Place) -> bool {
        matches!(place, Place::Reg(slot) if slot.index() >= self.window)
    }
}

impl Writer<'_> {
    pub(super) fn prologue(&mut self, routine: &Routine) {
        let variables = routine
            .slots
            .iter()
            .enumerate()
            .filter_map(|(slot, own)| Some((slot, own.name.as_ref()?)));
        let legend: Vec<String> = variables
            .map(|(slot, name)| format!("{name} is {}", self.frame.home(slot).text()))
            .collect();
        for some in legend.chunks(6) {
            self.emit(format_args!("// {}", some.join(", ")));
        }
        if self.frame.slots > FIRST_SPILLED {
            let (block, size) = (self.frame.scratch(SCRATCH), self.frame.slots - FIRST_SPILLED);
            self.emit(format_args!("mema {block}, {size}"));
        }
        for slot in 0..routine.parameters.len() {
            if !self.frame.is_on_stack[slot] {
                let home = self.frame.home(slot).text();
                self.emit(format_args!("mov {home}, #{slot}"));
            }
        }
    }

    pub(super) fn epilogue(&mut self) {
        if self.frame.slots > FIRST_SPILLED {
            let block = self.frame.scratch(SCRATCH);
            self.emit(format_args!("memf {block}"));
        }
    }

    /// An operand that any instruction takes, after loading it into a scratch temporary if need be.
    pub(super) fn source(
        &mut self,
        operand: Operand,
        ty: Type,
        scratch: usize,
    ) -> Result<String, NotPortable> {
        let scratch = self.frame.scratch(scratch);
        let home = match operand {
            Operand::Reg(slot) => self.frame.home(slot.index()),
            Operand::Global(global) => self.home(Place::Global(global), &scratch),
            Operand::Const(cell) => self.constant(cell, ty)?,
        };
        match home {
            Home::Direct(text) => return Ok(text),
            Home::Indexed(text) => self.emit(format_args!("mov {scratch}, {text}")),
        }
        Ok(scratch)
    }

    /// Where a place is. Reaching it may take the temporary `pointer`.
    pub(super) fn home(&mut self, place: Place, pointer: &str) -> Home {
        let global = match place {
            Place::Reg(slot) => return self.frame.home(slot.index()),
            Place::Global(global) => global.index(),
        };
        let name = self.names.globals[global].clone();
        if !self.image.global_types[global].is_reference() {
            return Home::Direct(name);
        }
        let origin = format!("{}origin", self.names.prefix);
        self.emit(format_args!("mov {pointer}, &{origin}"));
        Home::Indexed(format!("{pointer}[{name}]"))
    }

    fn constant(&mut self, cell: Cell, ty: Type) -> Result<Home, NotPortable> {
        Ok(match ty {
            Type::Long | Type::Double => return Err(NotPortable),
            Type::Float => Home::Direct(float_literal(cell.as_float())),
            Type::Text if cell != Cell::ZERO => {
                let bytes = literal_bytes(&self.image.literals, cell);
                let codes: String = bytes.iter().map(|byte| format!(", {byte}")).collect();
                Home::Indexed(format!(
                    "&{}",
                    self.table_constant("int", format!("{{0, {}, 0{codes}}}", bytes.len()))
                ))
            }
            _ => Home::Direct(cell.as_int().to_string()),
        })
    }

    /// The name of an array of the table with this initialiser.
    pub(super) fn table_constant(&mut self, element: &str, initialiser: String) -> String {
        let name = format!("{}text{}", self.names.prefix, self.constant_names.len());
        let declared = self.constant_names.entry(initialiser).or_insert_with_key(|initialiser| {
            self.constants += &format!("    {element} {name}[] = {initialiser}\n");
            name
        });
        declared.clone()
    }
}

/// TAC reads a float as a double and then rounds it, so the text must survive both.
fn float_literal(value: f32) -> String {
    let shortest = format!("{value:?}");
    match shortest.parse::<f64>() {
        _ if value.is_infinite() => shortest.replace("inf", "1e39"),
        Ok(read) if read as f32 == value => shortest,
        _ => format!("{:?}", f64::from(value)),
    }
}
