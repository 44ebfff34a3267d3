//! Inferring the types of TAC changes nothing that a program does, however it treats its stack.

use std::io;
use std::sync::Arc;

use fastrand::Rng;
use tacvm_vm::tac::{self, Input, Warning};
use tacvm_vm::{Host, Image, Limits, Machine, Span, listing};

const PROGRAMS: u64 = 1500;
const ROUTINES: usize = 3;
/// The addition is typed if `$0` is proved, and a wrong type shows in what is printed.
const USE: &str = "add $1, $0, $0\nprintln $1\n";

/// Keeps the output and the warnings, in their order.
#[derive(Default)]
struct Transcript(String);

impl Host for Transcript {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Ok(0)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0 += &String::from_utf8_lossy(bytes);
        Ok(())
    }

    fn warn(&mut self, warning: Warning, pc: usize, _: Span) -> io::Result<()> {
        self.0 += &format!("{pc}: {warning}\n");
        Ok(())
    }
}

#[test]
fn programs_with_unruly_stacks_run_the_same() {
    let mut typed_uses = 0;
    for seed in 0..PROGRAMS {
        let text = program(&mut Rng::with_seed(seed));
        let input =
            Input { bytes: text.as_bytes(), text: &text, base: 0, had_byte_order_mark: false };
        let loaded = tac::load(input, &mut |_| {});
        assert!(!loaded.has_errors, "{text}");
        let mut inferred = loaded.image.clone();
        inferred.infer_types(loaded.entry);
        typed_uses += listing::image(&inferred).matches("$1 = add.").count() as u64;
        assert_eq!(run(inferred, loaded.entry), run(loaded.image, loaded.entry), "{text}");
    }
    assert!(typed_uses > PROGRAMS / 2, "only {typed_uses} additions were typed");
}

fn run(image: Image, entry: usize) -> String {
    let mut machine = Machine::new(Arc::new(image), 1 << 20).unwrap();
    machine.start(entry);
    let mut transcript = Transcript::default();
    let stop = machine.run(&mut transcript, &Limits { steps: Some(400), ..Limits::default() });
    format!("{}{stop:?}", transcript.0)
}

/// Routines that push, pop, call and return at random. The first is `main`.
fn program(random: &mut Rng) -> String {
    // The cells at the bottom let a program that pops too much go on for a while.
    let mut text = ".code\nmain:\n".to_owned() + &"push 1\npush 2.5\n".repeat(3);
    for routine in 0..ROUTINES {
        text += &format!("f{routine}:\n");
        let length = random.usize(2..9);
        let label_position = random.usize(..length);
        for position in 0..length {
            if position == label_position {
                text += &format!("L{routine}:\n");
            }
            text += &statements(random, routine);
        }
        if routine + 1 < ROUTINES {
            text += &format!("param 4\ncall f{}, 1\npop $0\n{USE}pop $0\n{USE}", routine + 1);
        }
        // Now and then a routine falls into the next.
        text += pick(random, &["return\n", "return 3\n", "return 0.5\n", "return $0\n", ""]);
    }
    text
}

fn statements(random: &mut Rng, routine: usize) -> String {
    let value = pick(random, &["7", "8", "1.5", "'a'", "$0", "#0"]);
    let callee = random.usize((routine + 1).min(ROUTINES - 1)..ROUTINES);
    match random.u8(..12) {
        0..=2 => format!("push {value}\n"),
        3..=4 => format!("pop $0\n{USE}"),
        5 => format!("mov $0, #{}\n{USE}", random.u8(..3)),
        6 => format!("call f{callee}, {}\n", random.u8(..3)),
        7..=8 => format!("param {value}\ncall f{callee}, 1\n"),
        9 => format!("rand $2\nband $2, $2, 1\nbrz L{routine}, $2\n"),
        10 => format!("mov $2, $s\nmov *$2, {value}\n"),
        _ => format!("return {value}\n"),
    }
}

fn pick(random: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}
