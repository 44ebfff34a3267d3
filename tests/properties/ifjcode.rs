//! The fast tier of IFJcode does what `step` does, on random programs that are mostly right.

use std::io;

use fastrand::Rng;
use tacvm::{Console, Language, Options, Program, Settings, Source};

use crate::watched::in_full;

const NAMES: [&str; 3] = ["a", "b", "c"];
const ODD_VALUES: [&str; 5] = ["nil@nil", "bool@true", "float@0x1p+1", "string@int", "TF@a"];

fn variable(rng: &mut Rng) -> String {
    format!("{}@{}", ["GF", "LF"][rng.usize(..2)], NAMES[rng.usize(..NAMES.len())])
}

fn value(rng: &mut Rng) -> String {
    match rng.u8(..100) {
        0 => ODD_VALUES[rng.usize(..ODD_VALUES.len())].to_owned(),
        1..40 => format!("int@{}", rng.i8(-9..9) | 1),
        _ => variable(rng),
    }
}

fn expression(rng: &mut Rng, depth: u8) -> String {
    if depth == 0 || rng.u8(..3) == 0 {
        return format!("PUSHS {}\n", value(rng));
    }
    let operator = ["ADDS", "SUBS", "MULS", "IDIVS"][rng.usize(..4)];
    expression(rng, depth - 1) + &expression(rng, depth - 1) + operator + "\n"
}

fn frame(area: &str, rng: &mut Rng) -> String {
    let mut text = String::new();
    for name in NAMES {
        text += &format!("DEFVAR {area}@{name}\nMOVE {area}@{name} int@{}\n", rng.i8(1..9));
    }
    text
}

/// Code that jumps only to the label `next`, which comes after it.
fn statement(rng: &mut Rng, next: &str) -> String {
    let (v, a, b) = (variable(rng), value(rng), value(rng));
    match rng.u8(..9) {
        0 => format!("{}POPS {v}\n", expression(rng, 4)),
        1 => format!("{}{}JUMPIFNEQS {next}\n", expression(rng, 2), expression(rng, 2)),
        2 => format!("{}WRITE {a}\nPUSHS {b}\nADDS\nPOPS {v}\n", expression(rng, 2)),
        3 => format!("LT GF@t {a} {b}\nJUMPIFEQ {next} GF@t bool@false\nWRITE GF@t\n"),
        4 => format!("TYPE GF@t {a}\nJUMPIFNEQ {next} GF@t string@int\nWRITE GF@t\n"),
        5 => format!("CREATEFRAME\n{}CALL f\nMOVE {v} TF@b\n", frame("TF", rng)),
        6 => "MOVE GF@t GF@s\nCONCAT GF@s GF@s string@ab\nSETCHAR GF@s int@1 GF@s\nWRITE GF@t\n"
            .to_owned(),
        7 => format!("IDIV {v} {a} {b}\n"),
        _ => format!("WRITE {a}\n"),
    }
}

fn program(rng: &mut Rng) -> String {
    let mut text = String::from(".IFJcode22\nDEFVAR GF@t\nDEFVAR GF@s\nMOVE GF@s string@\n");
    text += &format!("{}CREATEFRAME\n{}PUSHFRAME\nLABEL top\n", frame("GF", rng), frame("TF", rng));
    for number in 0..rng.u8(3..15) {
        let next = format!("next{number}");
        text += &format!("{}LABEL {next}\n", statement(rng, &next));
    }
    text + "JUMP top\nLABEL f\nPUSHFRAME\nADD LF@b LF@a GF@c\nPOPFRAME\nRETURN\n"
}

struct Output(Vec<u8>);

impl Console for Output {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Ok(0)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.extend(bytes);
        Ok(())
    }
}

#[test]
fn the_fast_tier_agrees_with_step_to_the_last_instruction() {
    for seed in crate::seeds(300) {
        let mut rng = Rng::with_seed(seed);
        let text = program(&mut rng);
        let source = Source::new("random", &text, Language::Ifjcode);
        let program = Program::compile(source, Options::default()).unwrap();
        let steps = rng.u64(1_000..3_000);
        let [fast, stepped] = [false, true].map(|statistics| {
            let mut settings = Settings::default();
            settings.limits.steps = Some(steps);
            settings.statistics = statistics;
            let mut output = Output(Vec::new());
            let outcome = program.run_on(&mut output, &settings);
            (output.0, outcome.status(), in_full(outcome.report()))
        });
        assert_eq!(fast, stepped, "seed {seed}\n{text}");
    }
}
