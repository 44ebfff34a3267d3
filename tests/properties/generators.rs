//! The generators keep their promises: a program is valid, ends soon, faults only if asked to, and
//! is the same for ever.

use tacvm::{Ending, Generation, Language, Limits};

use crate::samples::{LANGUAGES, Sample};

fn ending(sample: &Sample, steps: u64) -> Ending {
    let limits = Limits { steps: Some(steps), ..Limits::default() };
    sample.compile().run(&sample.input, &limits).outcome.ending()
}

#[test]
fn programs_end_as_asked() {
    for language in LANGUAGES {
        for seed in crate::seeds(24) {
            let sample = Sample::new(language, seed);
            let asked = if sample.generation.late_fault { Ending::Fault } else { Ending::Finished };
            assert_eq!(ending(&sample, 15_000_000), asked, "{}", sample.evidence());
        }
    }
}

#[test]
fn hot_programs_run_long_before_they_end_or_fault() {
    for language in LANGUAGES {
        for seed in (0..48).step_by(4) {
            let sample = Sample::new(language, seed);
            assert_eq!(ending(&sample, 100_000), Ending::StepLimit, "{}", sample.evidence());
        }
    }
}

/// People keep seeds, so these numbers must not change. A new construct needs a new option.
#[test]
fn a_seed_keeps_its_program() {
    let mut hashes = Vec::new();
    for language in LANGUAGES {
        let mut hash: u32 = 0;
        for seed in 0..84 {
            let sample = Sample::new(language, seed);
            for byte in sample.text.bytes().chain(sample.input) {
                hash = hash.wrapping_mul(31).wrapping_add(byte.into());
            }
        }
        hashes.push(hash);
    }
    assert_eq!(hashes, [1509615732, 1698417318, 2999840229, 3524423440]);
}

#[test]
fn the_largest_size_gives_a_valid_program() {
    let mut generation = Generation::default();
    generation.size = u8::MAX;
    for language in LANGUAGES {
        let generated = tacvm::generate(language, 0, &generation).unwrap();
        let input = generated.input.into();
        let generation = generation.clone();
        let sample = Sample { language, seed: 0, generation, text: generated.text, input };
        assert_eq!(ending(&sample, 15_000_000), Ending::Finished, "{}", sample.evidence());
    }
}

#[test]
fn some_languages_have_no_generator() {
    assert_eq!(tacvm::generate(Language::Porygon, 0, &Generation::default()), None);
}
