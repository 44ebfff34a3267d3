//! Every route through the compiler gives a program the same meaning.

use tacvm::{Ending, Jit, Language, Limits, Options, Program, Source};

use crate::samples::{LANGUAGES, Sample};
use crate::watched::{in_full, watch};

#[test]
fn built_tac_does_what_the_program_does() {
    let limits = Limits { steps: Some(100_000_000), ..Limits::default() };
    for language in [Language::Cipl, Language::Snupl] {
        let seeds = crate::seeds(50);
        let mut compared = 0;
        for seed in seeds.clone() {
            let sample = Sample::brief(language, seed);
            // Past the end of the input, built TAC warns.
            let input = if sample.language == Language::Snupl {
                sample.input.repeat(200)
            } else {
                sample.input.clone()
            };
            let direct = sample.compile().run(&input, &limits);
            // Built TAC takes bad input as 0.
            if in_full(direct.outcome.report()).contains("read(") {
                continue;
            }
            let (text, _) = tacvm::build(sample.source()).unwrap();
            let source = Source::new("built", &text, Language::Tac);
            let tac = Program::compile(source, Options::default()).unwrap();
            let built = tac.run(&input, &limits);

            assert!(tac.warnings().is_empty(), "{}\n{}", sample.evidence(), tac.warnings());
            assert!(built.warnings.is_empty(), "{}\n{}", sample.evidence(), built.warnings[0]);
            assert!(built.output == direct.output, "{}\nthe output differs", sample.evidence());
            assert_eq!(built.outcome.ending(), direct.outcome.ending(), "{}", sample.evidence());
            compared += u64::from(direct.outcome.ending() == Ending::Finished);
        }
        assert!(compared * 2 > seeds.end - seeds.start, "only {compared} programs finished");
    }
}

#[test]
fn built_ifjcode_does_what_the_program_does() {
    let limits = Limits::default();
    for seed in crate::seeds(100) {
        let sample = Sample::brief(Language::Ifj22, seed);
        let direct = sample.compile().run(&sample.input, &limits);
        let (text, _) = tacvm::build(sample.source()).unwrap();
        let code =
            Program::compile(Source::new("built", &text, Language::Ifjcode), Options::default());
        let built = code.unwrap().run(&sample.input, &limits);
        assert!(built.output == direct.output, "{}\nthe output differs", sample.evidence());
        // Each language has its own status for a limit.
        let status = if built.outcome.status() == 60 { 99 } else { built.outcome.status() };
        assert_eq!(status, direct.outcome.status(), "{}", sample.evidence());
    }
}

#[test]
fn optimisation_changes_nothing_that_can_be_seen() {
    let memory = Limits::default().memory;
    for language in LANGUAGES {
        for seed in crate::seeds(60) {
            let sample = Sample::brief(language, seed);
            let expected = watch(&sample.compile_unoptimised(), &sample.input, Jit::Never, memory);
            let actual = watch(&sample.compile(), &sample.input, Jit::Never, memory);
            assert!(actual.output == expected.output, "{}\nthe output differs", sample.evidence());
            assert_eq!(actual.status, expected.status, "{}", sample.evidence());
            assert_eq!(actual.messages, expected.messages, "{}", sample.evidence());
        }
    }
}
