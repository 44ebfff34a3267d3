//! The interpreter and machine code agree on all that can be seen of a generated program.

use tacvm::{Jit, Language, Limits, Program};

use crate::samples::Sample;
use crate::watched::{Seen, watch};

#[test]
fn cipl() {
    tiers_agree(Language::Cipl);
}

#[test]
fn snupl() {
    tiers_agree(Language::Snupl);
}

#[test]
fn ifj22() {
    tiers_agree(Language::Ifj22);
}

#[test]
fn tac() {
    tiers_agree(Language::Tac);
}

fn tiers_agree(language: Language) {
    let ample_memory = Limits::default().memory;
    let mut programs = 0;
    let mut finished = 0;
    let mut faulted = 0;
    let mut starved = 0;
    for seed in crate::seeds(48) {
        let sample = Sample::new(language, seed);
        let program = sample.compile();
        let seen = agreed_run(&sample, &program, ample_memory, "optimised");
        programs += 1;
        if seen.messages.contains("error: ") {
            faulted += 1;
        } else {
            finished += 1;
        }

        if sample.generation.hot_loops {
            let little_memory = (16 + seed as usize % 37) << 10;
            if agreed_run(&sample, &program, little_memory, "optimised") != seen {
                starved += 1;
            }
        }
        if seed % 5 < 2 {
            agreed_run(&sample, &sample.compile_unoptimised(), ample_memory, "with --no-opt");
        }
    }
    // A few seeds, tried by hand, need not have every ending.
    if programs >= 48 {
        assert!(finished * 2 > programs, "only {finished} of {programs} programs finished");
        assert!(faulted * 4 > programs, "only {faulted} of {programs} programs faulted");
        assert!(starved * 25 > programs, "only {starved} of {programs} met the memory limit");
    }
}

/// What the interpreter shows, once the other tiers have shown the same.
fn agreed_run(sample: &Sample, program: &Program, memory: usize, how: &str) -> Seen {
    let expected = watch(program, &sample.input, Jit::Never, memory);
    assert!(!expected.messages.contains("time limit"), "{}\ndoes not end", sample.evidence());
    for jit in [Jit::Always, Jit::Auto] {
        let actual = watch(program, &sample.input, jit, memory);
        assert!(
            actual == expected,
            "{}\n{how} and in {memory} bytes, {jit:?} differs from Never:\n{}",
            sample.evidence(),
            difference(&expected, &actual)
        );
    }
    expected
}

fn difference(expected: &Seen, actual: &Seen) -> String {
    let mut text =
        format!("status {}, and {} in the interpreter\n", actual.status, expected.status);
    if actual.output != expected.output {
        let expected = String::from_utf8_lossy(&expected.output);
        let actual = String::from_utf8_lossy(&actual.output);
        let same = expected.lines().zip(actual.lines()).take_while(|(a, b)| a == b).count();
        text += &format!(
            "line {} of the output is {:?}, and {:?} in the interpreter\n",
            same + 1,
            actual.lines().nth(same),
            expected.lines().nth(same)
        );
    }
    if actual.messages != expected.messages {
        text += &format!("{}\nand in the interpreter:\n{}", actual.messages, expected.messages);
    }
    text
}
