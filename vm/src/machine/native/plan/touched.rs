//! The slots and globals that an instruction names.

use smallvec::SmallVec;

use crate::formats::tac::statement::{Access, Opcode, Operand as TacOperand, Statement};
use crate::image::Image;
use crate::ir::{GlobalId, Op, Operand, Place, Reg};

#[derive(Default)]
pub(crate) struct Touched {
    pub reads: SmallVec<[Place; 4]>,
    pub writes: Option<Place>,
    /// Control goes to an address that it computes, so any slot may be read next.
    pub goes_anywhere: bool,
}

impl Touched {
    pub fn by(image: &Image, pc: usize) -> Self {
        if let Some(unit) = image.tac() {
            return Self::by_statement(&unit.statements[pc]);
        }
        let instr = &image.code[pc];
        let mut touched = Self { writes: instr.dest, ..Self::default() };
        for &operand in &instr.args {
            match operand {
                Operand::Reg(slot) => touched.reads.push(Place::Reg(slot)),
                Operand::Global(global) => touched.reads.push(Place::Global(global)),
                Operand::Const(_) => {}
            }
        }
        if let Op::Call(callee) = instr.op {
            let window = image.owner(pc).window();
            for position in 0..image.routine(callee).parameters.len() as u32 {
                touched.reads.push(Place::Reg(Reg(window + position)));
            }
        }
        touched
    }

    fn by_statement(statement: &Statement) -> Self {
        let writes_first = match statement.opcode {
            Opcode::Move { to, .. } => to == Access::Value,
            opcode => opcode.has_destination(),
        };
        let mut touched = Self { goes_anywhere: statement.is_computed_jump(), ..Self::default() };
        for (position, &operand) in statement.operands.iter().enumerate() {
            let place = match operand {
                TacOperand::Temporary { slot: Some(slot), .. } => Place::Reg(slot),
                TacOperand::Variable(address) => Place::Global(GlobalId(address)),
                _ => continue,
            };
            if position == 0 && writes_first {
                touched.writes = Some(place);
            } else {
                touched.reads.push(place);
            }
        }
        touched
    }

    pub fn slots_read(&self) -> impl Iterator<Item = Reg> {
        self.reads.iter().filter_map(|&place| Operand::from(place).reg())
    }

    pub fn slot_written(&self) -> Option<Reg> {
        Operand::from(self.writes?).reg()
    }
}
