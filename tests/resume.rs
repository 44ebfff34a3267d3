//! A run or a REPL's entry that is put aside again and again ends as it would have in one piece.

use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::Poll;

use tacvm::{
    Console, Ending, Language, Limits, MessageFormat, Options, Outcome, Program, Repl, Report,
    Settings, Source,
};

/// Blocks at every tick, and before each byte of its input.
#[derive(Default)]
struct Reluctant {
    input: VecDeque<u8>,
    output: Vec<u8>,
    is_ready: bool,
}

impl Reluctant {
    fn with(input: &[u8]) -> Self {
        Self { input: input.to_vec().into(), ..Self::default() }
    }
}

impl Console for Reluctant {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.is_ready = !self.is_ready;
        if self.is_ready {
            return Err(ErrorKind::WouldBlock.into());
        }
        io::Read::read(&mut self.input, &mut buffer[..1])
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.extend_from_slice(bytes);
        Ok(())
    }

    fn tick(&mut self) -> io::Result<()> {
        Err(ErrorKind::WouldBlock.into())
    }
}

fn compile(text: &str) -> Program {
    Program::compile(Source::new("test.c", text, Language::Cipl), Options::default()).unwrap()
}

fn run_in_pieces(program: &Program, settings: &Settings, console: &mut Reluctant) -> Outcome {
    let mut execution = program.begin(settings).unwrap();
    assert!(execution.resume(console).is_pending());
    loop {
        if let Poll::Ready(outcome) = execution.resume(console) {
            return outcome;
        }
    }
}

fn enter_in_pieces(
    entry: &str,
    repl: &mut Repl,
    console: &mut Reluctant,
) -> Result<String, Report> {
    let mut progress = repl.begin(entry, console);
    loop {
        match progress {
            Poll::Ready(answer) => return answer,
            Poll::Pending => progress = repl.resume(console),
        }
    }
}

fn with_interrupt() -> (Settings, Arc<AtomicBool>) {
    let flag = Arc::new(AtomicBool::new(false));
    let mut settings = Settings::default();
    settings.limits.interrupt = Some(flag.clone());
    (settings, flag)
}

#[test]
fn every_example_that_reads_gives_the_same_in_pieces() {
    let mut compared = 0;
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
        let path = entry.unwrap().path();
        let Ok(input) = std::fs::read(path.with_extension("in")) else { continue };
        let Some(language) = Language::from_path(&path) else { continue };
        let source = Source::from_bytes("example", std::fs::read(&path).unwrap(), Some(language));
        let program = Program::compile(source, Options::default()).unwrap();
        let whole = program.run(&input, &Limits::default());

        let mut console = Reluctant::with(&input);
        let outcome = run_in_pieces(&program, &Settings::default(), &mut console);
        assert_eq!(console.output, whole.output, "{path:?}");
        assert_eq!(outcome.status(), whole.outcome.status(), "{path:?}");
        compared += 1;
    }
    assert!(compared >= 8);
}

#[test]
fn the_step_limit_covers_all_the_pieces() {
    let mut settings = Settings::default();
    settings.limits.steps = Some(100_000);
    let program = compile("int main() { for (;;) {} }");
    let outcome = run_in_pieces(&program, &settings, &mut Reluctant::default());
    assert_eq!(outcome.ending(), Ending::StepLimit);
}

#[test]
fn an_interrupt_ends_a_pending_run_for_good() {
    let (settings, interrupt) = with_interrupt();
    let mut execution = compile("int main() { for (;;) {} }").begin(&settings).unwrap();
    let mut console = Reluctant::default();
    assert!(execution.resume(&mut console).is_pending());
    for is_set in [true, false] {
        interrupt.store(is_set, Ordering::Relaxed);
        let ending = execution.resume(&mut console).map(|outcome| outcome.ending());
        assert_eq!(ending, Poll::Ready(Ending::Interrupted));
    }
}

#[test]
fn an_entry_in_pieces_is_answered_and_saved_with_its_input() {
    let mut repl = Repl::new(Language::Cipl, Settings::default()).unwrap();
    let mut console = Reluctant::with(b"21\n");
    let answer = enter_in_pieces("int n; read(n); 2 * n", &mut repl, &mut console);
    assert_eq!(answer.unwrap(), "42 : int\n");
    assert!(String::from_utf8(repl.save()).unwrap().contains(r#""reads":"21\n""#));
}

#[test]
fn a_pending_entry_is_ended_by_an_interrupt_or_by_the_next_entry() {
    let (settings, interrupt) = with_interrupt();
    let mut repl = Repl::new(Language::Cipl, settings).unwrap();
    let mut console = Reluctant::default();
    assert!(repl.begin("int a; for (;;) a = 6;", &mut console).is_pending());
    assert!(repl.resume(&mut console).is_pending());
    interrupt.store(true, Ordering::Relaxed);
    let Poll::Ready(Err(report)) = repl.resume(&mut console) else { panic!("it goes on") };
    assert!(report.render(MessageFormat::Short, false).contains("interrupted"));

    assert!(repl.begin("int b; for (;;) b = 7;", &mut console).is_pending());
    assert!(repl.resume(&mut console).is_pending());
    assert_eq!(enter_in_pieces("a * b", &mut repl, &mut console).unwrap(), "42 : int\n");
}
