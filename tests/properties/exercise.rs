//! Takes any bytes through the whole product. The fuzz targets use this too.

use tacvm::{
    Capture, Ending, Format, Jit, Language, Limits, Options, Program, Report, Source, View,
};

use crate::watched::{in_full, watch};

const INPUT: &[u8] = b"3\n-7\n2.5\nword\n12\n0\n";

/// Panics if anything does, if the compiler reports a bug of its own, or if the optimiser or the
/// native tier changes what the program does. Says whether the program was accepted.
pub fn exercise(language: Language, bytes: &[u8]) -> bool {
    let source = || Source::from_bytes("input", bytes.to_vec(), Some(language));
    let compile = |optimise| {
        let mut options = Options::default();
        options.optimise = optimise;
        Program::compile(source(), options)
    };
    // One view an input, chosen by its length, keeps the fuzzer quick.
    let views = [View::Tokens, View::Ast, View::Symbols, View::Ir, View::Cfg, View::Derivation];
    let (view, turn) = (views[bytes.len() % views.len()], bytes.len() / views.len());
    let format: Format = view.formats()[turn % view.formats().len()];
    let _ = view.of(source(), format, Options::default());

    let plain = match compile(false) {
        Ok(program) => program,
        Err(report) => {
            assert!(!render(&report).is_empty());
            return false;
        }
    };
    render(plain.warnings());
    let limits = Limits { steps: Some(20_000), memory: 4 << 20, ..Limits::default() };
    let plain = run_on_each_tier(&plain, &limits);
    let optimised = run_on_each_tier(&compile(true).unwrap(), &limits);
    let (plain_messages, optimised_messages) = (messages(&plain), messages(&optimised));
    // Where a limit is met depends on how many instructions, and how much memory, the code takes.
    let meets_limit = |run: &Capture, messages: &str| {
        run.outcome.ending() == Ending::StepLimit || messages.contains("out of memory")
    };
    if !meets_limit(&plain, &plain_messages) && !meets_limit(&optimised, &optimised_messages) {
        assert_eq!(plain.output, optimised.output);
        assert_eq!(
            (plain.outcome.status(), plain_messages),
            (optimised.outcome.status(), optimised_messages)
        );
    }
    match tacvm::build(source()) {
        Ok((text, _)) => {
            let target = language.target().unwrap();
            let built = Program::compile(Source::new("built", &text, target), Options::default());
            assert!(built.as_ref().is_ok_and(|built| built.warnings().is_empty()), "{text}");
        }
        Err(report) => drop(render(&report)),
    }
    true
}

/// The run within `limits`. If it needed no step limit, machine code must do the same.
fn run_on_each_tier(program: &Program, limits: &Limits) -> Capture {
    let interpreted = program.run(INPUT, limits);
    if matches!(interpreted.outcome.ending(), Ending::Finished | Ending::Fault) {
        let native = watch(program, INPUT, Jit::Always, limits.memory);
        assert_eq!(native.output, interpreted.output);
        assert_eq!(native.status, interpreted.outcome.status());
        assert_eq!(native.messages, messages(&interpreted));
    }
    interpreted
}

fn messages(run: &Capture) -> String {
    run.warnings.iter().chain([run.outcome.report()]).map(render).collect()
}

fn render(report: &Report) -> String {
    let text = in_full(report);
    assert!(report.messages().all(|message| !message.text.starts_with("internal error")), "{text}");
    text
}
