//! Every route through the compiler gives a program the same meaning.

use tacvm::{Capture, Ending, Language, Limits, MessageFormat, Options, Program, Source};

use crate::generator;

const INPUT: &[u8] = b"3 -7 12 0 5 2147483647 1 -2147483648 9 4 ";

fn compile(text: &str, language: Language, options: Options) -> Program {
    Program::compile(Source::new("generated", text, language), options)
        .unwrap_or_else(|report| panic!("{report}\n{text}"))
}

fn steps(steps: u64) -> Limits {
    Limits { steps: Some(steps), ..Limits::default() }
}

#[test]
fn built_tac_does_what_the_program_does() {
    let (seeds, mut finished) = (crate::seeds(250), 0);
    for seed in seeds.clone() {
        let (text, input) = (generator::program(seed), INPUT.repeat(500));
        let program = compile(&text, Language::Cipl, Options::default());
        let direct = program.run(&input, &steps(100_000));
        if direct.outcome.ending() == Ending::StepLimit {
            continue;
        }
        let tac = compile(
            &tacvm::build(Source::new("generated", &text, Language::Cipl)).unwrap().0,
            Language::Tac,
            Options::default(),
        );
        let built = tac.run(&input, &steps(100_000_000));

        assert!(
            tac.warnings().is_empty() && built.warnings.is_empty(),
            "seed {seed}: {:?}\n{text}",
            built.warnings
        );
        assert_eq!(
            String::from_utf8(built.output),
            String::from_utf8(direct.output),
            "seed {seed}\n{text}"
        );
        assert_eq!(built.outcome.ending(), direct.outcome.ending(), "seed {seed}\n{text}");
        finished += u64::from(direct.outcome.ending() == Ending::Finished);
    }
    assert!(finished * 2 > seeds.end, "only {finished} programs ran to their end");
}

#[test]
fn optimisation_changes_nothing_that_can_be_seen() {
    let mut plain = Options::default();
    plain.optimise = false;
    let (seeds, mut faulted) = (crate::seeds(600), 0);
    for seed in seeds {
        let (text, input) = (generator::program(seed), INPUT.repeat(2));
        let expected = compile(&text, Language::Cipl, plain).run(&input, &steps(100_000));
        if expected.outcome.ending() == Ending::StepLimit {
            continue;
        }
        let actual =
            compile(&text, Language::Cipl, Options::default()).run(&input, &steps(1_000_000));
        let seen = |run: Capture| {
            (
                String::from_utf8(run.output),
                run.outcome.status(),
                run.outcome.report().render(MessageFormat::Json, false),
            )
        };
        faulted += u64::from(expected.outcome.ending() == Ending::Fault);
        assert_eq!(seen(actual), seen(expected), "seed {seed}\n{text}");
    }
    assert!(faulted > 10, "only {faulted} call traces were compared");
}
