//! How an instruction gets at its operands: slots, globals and constants.

use super::frame::Home;
use super::{NotPortable, Writer};
use crate::image::listing::LineKind;
use crate::ir::text::literal_bytes;
use crate::ir::{Cell, Instr, Operand, Place, Type};

impl Writer<'_> {
    /// The operands of an instruction, in a form that any TAC instruction takes. Those that have no
    /// such form are loaded into scratch temporaries.
    pub(super) fn load_operands(&mut self, instr: &Instr) -> Result<Vec<String>, NotPortable> {
        let types = instr.op.signature(instr.ty).args;
        let mut loaded = Vec::new();
        for (&operand, ty) in instr.args.iter().zip(types) {
            let scratch = self.frame.scratch(loaded.len());
            let home = match operand {
                Operand::Reg(slot) => self.frame.home(slot.index()),
                Operand::Global(global) => self.home(Place::Global(global), &scratch),
                Operand::Const(cell) => self.constant(cell, ty)?,
            };
            match home {
                Home::Direct(text) => loaded.push(text),
                Home::Indirect(text) => {
                    emit!(self, "mov {scratch}, {text}");
                    loaded.push(scratch);
                }
            }
        }
        Ok(loaded)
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
        emit!(self, "mov {pointer}, &{}origin", self.names.prefix);
        Home::Indirect(format!("{pointer}[{name}]"))
    }

    fn constant(&mut self, cell: Cell, ty: Type) -> Result<Home, NotPortable> {
        match ty {
            Type::Long | Type::Double => Err(NotPortable),
            Type::Float => Ok(Home::Direct(float_literal(cell.as_float()))),
            Type::Text if cell != Cell::ZERO => {
                let initialiser = text_initialiser(literal_bytes(&self.image.literals, cell));
                let name = self.table_constant("int", initialiser);
                Ok(Home::Indirect(format!("&{name}")))
            }
            _ => Ok(Home::Direct(cell.as_int().to_string())),
        }
    }

    /// The name of an array of the table with this initialiser. It is declared if it is new.
    pub(super) fn table_constant(&mut self, element: &str, initialiser: String) -> String {
        if let Some(name) = self.constant_names.get(&initialiser) {
            return name.clone();
        }
        let name = format!("{}text{}", self.names.prefix, self.constant_names.len());
        let declaration = format!("    {element} {name}[] = {initialiser}");
        self.constants.push(LineKind::Other, &declaration, self.span);
        self.constant_names.insert(initialiser, name.clone());
        name
    }
}

/// A text as the runtime lays it out: a count, the length, a 0 for "holds no references", then
/// the bytes.
fn text_initialiser(bytes: &[u8]) -> String {
    let mut cells = format!("0, {}, 0", bytes.len());
    for byte in bytes {
        cells += &format!(", {byte}");
    }
    format!("{{{cells}}}")
}

/// TAC reads a float as a double and then rounds it, so the text must survive both.
fn float_literal(value: f32) -> String {
    let shortest = format!("{value:?}");
    if value.is_infinite() {
        // This is too large for a float, and so rounds to infinity.
        return shortest.replace("inf", "1e39");
    }
    let survives = shortest.parse::<f64>().is_ok_and(|read| read as f32 == value);
    if survives { shortest } else { format!("{:?}", f64::from(value)) }
}
