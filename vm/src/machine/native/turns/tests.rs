//! What gets compiled, which no result of a run can show.

use std::io;
use std::sync::Arc;

use super::{Stage, Start};
use crate::formats::tac::{self, Input};
use crate::ir::Span;
use crate::machine::{Jit, Limits, Machine};
use crate::runtime::{Host, Stop, Warning};

struct Silence;

impl Host for Silence {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Ok(0)
    }

    fn write(&mut self, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn warn(&mut self, _: Warning, _: usize, _: Span) -> io::Result<()> {
        Ok(())
    }
}

/// The units that a run of this TAC ends with.
fn compiled(text: &str) -> Vec<Start> {
    let input = Input { bytes: text.as_bytes(), text, base: 0, had_byte_order_mark: false };
    let loaded = tac::load(input, &mut |_| {});
    let mut machine = Machine::new(Arc::new(loaded.image), 1 << 24).unwrap();
    machine.set_jit(Jit::Auto);
    machine.start(loaded.entry);
    assert!(matches!(machine.run(&mut Silence, &Limits::default()), Stop::Finished(_)));
    let mut starts = Vec::new();
    for (&start, stage) in &machine.native.stages {
        if matches!(stage, Stage::Compiled(_)) {
            starts.push(start);
        }
    }
    starts
}

/// A loop at position 7, which calls the function at position 0. That takes most of the time.
fn calling_loop(rounds: usize) -> String {
    format!(
        ".code
        f: brz out, #0
        sub $0, #0, 1
        param $0
        call f, 1
        pop $0
        out: return 1
        main: mov $0, {rounds}
        next: param 40
        call f, 1
        pop $1
        sub $0, $0, 1
        brnz next, $0
        "
    )
}

#[test]
fn a_short_run_compiles_nothing() {
    assert_eq!(compiled(&calling_loop(20)), []);
}

#[test]
fn a_loop_gets_hot_after_its_callee_has() {
    let starts = compiled(&calling_loop(50_000));
    assert!(starts.contains(&Start::Function(0)), "{starts:?}");
    assert!(starts.contains(&Start::Loop(7)), "{starts:?}");
}
