//! The machine code of a program, as text.

use std::collections::BTreeSet;

use yaxpeax_arch::{Decoder, U8Reader};

use super::backend::MachineCode;
use super::emit::{FUEL_ORIGIN, RARE_ORIGIN};
use super::guesses::Guesses;
use super::plan::Plan;
use super::units::Units;
use super::{LARGEST_UNIT, Start, run, stream_services, text_services};
use crate::image::Image;
use crate::machine::{Assembly, AssemblyLine};

/// An address that differs from run to run, and what the listing calls it.
struct Symbol {
    address: usize,
    name: String,
}

/// Each function, and then the code at `entry`, as [`Jit::Always`](crate::Jit) would compile them.
pub(in crate::machine) fn assemble(image: &Image, entry: usize) -> Option<Vec<Assembly>> {
    let mut units = Units::new()?;
    let mut functions = BTreeSet::new();
    for routine in image.routines().iter().filter(|routine| !routine.is_entry_point()) {
        functions.insert(routine.code.start);
    }
    functions.extend((0..image.code.len()).filter_map(|pc| image.exits(pc).call));
    let mut starts: Vec<Start> = functions.into_iter().map(Start::Function).collect();
    starts.push(Start::Anywhere(entry));

    let mut listings = Vec::new();
    for start in starts {
        let plan = Plan::of_function(image, start.pc(), LARGEST_UNIT);
        let compiled =
            plan.and_then(|plan| units.compile(image, start, plan, &Guesses::default(), None));
        let mut lines = Vec::new();
        if let Some(compiled) = compiled {
            let symbols = symbols(image, &mut units, &compiled.callees);
            lines = disassemble(&compiled.code, &symbols);
        }
        listings.push(Assembly { name: name_at(image, start.pc()), lines });
    }
    Some(listings)
}

fn name_at(image: &Image, pc: usize) -> String {
    if let Some(label) = image.labels_at(pc).first() {
        return label.name.clone();
    }
    let routine = image.owner(pc);
    if routine.is_entry_point() { "entry".to_owned() } else { routine.name.clone() }
}

fn symbols(image: &Image, units: &mut Units, callees: &[usize]) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    let mut add = |name: &str, address: usize| {
        symbols.push(Symbol { address, name: format!("<{name}>") });
    };
    let addresses = units.addresses();
    for offset in (0..size_of::<super::context::Context>()).step_by(size_of::<u32>()) {
        let name =
            if offset == 0 { "context".to_owned() } else { format!("context + {offset:#x}") };
        add(&name, addresses.context + offset);
    }
    add("save registers and call", addresses.saver);
    for (name, service) in run::SERVICES {
        add(name, service as usize);
    }
    for (name, service) in text_services::ALL {
        add(&format!("text {name}"), *service as usize);
    }
    for (name, service) in stream_services::ALL {
        add(name, *service as usize);
    }
    for &callee in callees {
        add(&format!("code of {}", name_at(image, callee)), units.callees.entry_address(callee));
    }
    symbols
}

fn disassemble(code: &MachineCode, symbols: &[Symbol]) -> Vec<AssemblyLine> {
    let mut lines = Vec::new();
    let mut offset = 0;
    let mut is_rare = false;
    // The offset after the last instruction that control cannot fall through.
    let mut stretch_start = 0;
    while offset < code.instructions_end {
        let Some(instruction) = decode(&code.bytes[offset..]) else {
            break;
        };
        let origin = origin_at(code, offset, stretch_start);
        is_rare |= origin.is_some_and(|bits| bits & RARE_ORIGIN != 0);

        let counted_from = if cfg!(target_arch = "x86_64") { instruction.length } else { 0 };
        let mut text = with_absolute_target(&instruction.text, offset + counted_from);
        for symbol in symbols {
            if text.ends_with(&format!(" {:#x}", symbol.address)) {
                text = text.replace(&format!("{:#x}", symbol.address), &symbol.name);
            }
        }
        let takes_fuel = origin == Some(FUEL_ORIGIN);
        let pc = origin.filter(|_| !takes_fuel).map(|bits| (bits & !RARE_ORIGIN) as usize);
        lines.push(AssemblyLine { offset, text, pc, is_rare, takes_fuel });
        offset += instruction.length;
        if matches!(instruction.text.split(' ').next(), Some("ret" | "jmp" | "b")) {
            stretch_start = offset;
        }
    }
    lines
}

/// Moves that Cranelift added have no origin. They count with what comes before them, except at
/// the start of a stretch of code.
fn origin_at(code: &MachineCode, offset: usize, stretch_start: usize) -> Option<u32> {
    let next = code.origins.partition_point(|origin| origin.offset <= offset);
    let mut origin = code.origins[..next].last()?;
    if origin.offset < stretch_start {
        origin = code.origins.get(next)?;
    }
    if origin.place.is_default() { None } else { Some(origin.place.bits()) }
}

/// The disassembler writes a jump's target as a distance, such as `$+0x1c`.
fn with_absolute_target(text: &str, here: usize) -> String {
    let Some((instruction, distance)) = text.split_once('$') else {
        return text.to_owned();
    };
    let Ok(distance) = isize::from_str_radix(&distance.replace("0x", ""), 16) else {
        return text.to_owned();
    };
    format!("{instruction}{:04x}", here.wrapping_add_signed(distance))
}

struct Decoded {
    text: String,
    length: usize,
}

#[cfg(target_arch = "x86_64")]
fn decode(bytes: &[u8]) -> Option<Decoded> {
    use yaxpeax_arch::LengthedInstruction;

    let decoder = yaxpeax_x86::amd64::InstDecoder::default();
    let instruction = decoder.decode(&mut U8Reader::new(bytes)).ok()?;
    Some(Decoded { text: instruction.to_string(), length: instruction.len().to_const() as usize })
}

#[cfg(target_arch = "aarch64")]
fn decode(bytes: &[u8]) -> Option<Decoded> {
    let decoder = yaxpeax_arm::armv8::a64::InstDecoder::default();
    let text = match decoder.decode(&mut U8Reader::new(bytes)) {
        Ok(instruction) => instruction.to_string(),
        Err(_) => "(data)".to_owned(),
    };
    Some(Decoded { text, length: size_of::<u32>() })
}
