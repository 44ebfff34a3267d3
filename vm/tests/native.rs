//! Native code calls the host, and whatever the host does, the machine can go on afterwards.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use tacvm_vm::ir::{Builder, Op, Operand, Style, Type};
use tacvm_vm::tac::{self, Input, Warning};
use tacvm_vm::{Host, Image, Jit, Limits, Machine, Mode, Span, Stop};

const MEMORY: usize = 1 << 24;

/// What the host does in place of its second write.
#[derive(Clone, Copy)]
enum Mishap {
    Panic,
    Error(io::ErrorKind),
}

struct Unreliable {
    mishap: Mishap,
    writes: usize,
    output: Vec<u8>,
}

impl Unreliable {
    fn new(mishap: Mishap) -> Self {
        Self { mishap, writes: 0, output: Vec::new() }
    }
}

impl Host for Unreliable {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Ok(0)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writes += 1;
        if self.writes == 2 {
            match self.mishap {
                Mishap::Panic => panic!("the host gave up"),
                Mishap::Error(kind) => return Err(kind.into()),
            }
        }
        self.output.extend_from_slice(bytes);
        Ok(())
    }

    fn warn(&mut self, _: Warning, _: usize, _: Span) -> io::Result<()> {
        Ok(())
    }
}

fn eager_machine(image: Image, entry: usize) -> Machine {
    let mut machine = Machine::new(Arc::new(image), MEMORY).unwrap();
    machine.set_jit(Jit::Always);
    machine.start(entry);
    machine
}

fn tac_machine(text: &str) -> Machine {
    let input = Input { bytes: text.as_bytes(), text, base: 0, had_byte_order_mark: false };
    let loaded = tac::load(input, &mut |_| {});
    eager_machine(loaded.image, loaded.entry)
}

/// Prints 1 and 2 in a call, and then what that returns, which is 3.
fn typed_machine() -> Machine {
    let mut image = Image::default();
    let mut module = image.new_module();
    let mut code = Builder::new("count", Some(Type::Int), Span::default());
    code.perform(Op::Print(Style::Plain), Type::Int, &[Operand::int(1)]);
    code.perform(Op::Print(Style::Plain), Type::Int, &[Operand::int(2)]);
    code.perform(Op::Return, Type::Int, &[Operand::int(3)]);
    let count = module.declare_function();
    module.define_function(count, code.finish());

    let mut code = Builder::new("", None, Span::default());
    let result = code.compute(Op::Call(count), Type::Int, &[]);
    code.perform(Op::Print(Style::Plain), Type::Int, &[result]);
    code.perform(Op::Halt, Type::Int, &[]);
    let entry = module.declare_function();
    module.define_function(entry, code.finish());
    image.link(module, Mode::Plain).unwrap();
    let start = image.routine(entry).code.start;
    eager_machine(image, start)
}

/// Each prints `123`. Typed code prints by a direct call, and TAC through `step`.
fn machines() -> [Machine; 2] {
    let tac = ".code\nf: print 1\nprint 2\nreturn 3\nmain: call f\npop $0\nprint $0\n";
    [typed_machine(), tac_machine(tac)]
}

fn assert_finishes(machine: &mut Machine, host: &mut Unreliable, output: &str) {
    let stop = machine.run(host, &Limits::default());
    assert!(matches!(stop, Stop::Finished(_)), "{stop:?}");
    assert_eq!(host.output, output.as_bytes());
}

#[test]
fn a_panic_of_the_host_reaches_the_caller() {
    for mut machine in machines() {
        let mut host = Unreliable::new(Mishap::Panic);
        let run = AssertUnwindSafe(|| machine.run(&mut host, &Limits::default()));
        let panic = catch_unwind(run).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&"the host gave up"));
        assert_eq!(machine.depth(), 1);
        assert_finishes(&mut machine, &mut host, "123");
    }
}

#[test]
fn a_failed_write_stops_the_run_at_its_instruction() {
    for mut machine in machines() {
        let mut host = Unreliable::new(Mishap::Error(io::ErrorKind::BrokenPipe));
        let stop = machine.run(&mut host, &Limits::default());
        assert!(matches!(stop, Stop::Output(_)), "{stop:?}");
        assert_eq!(machine.depth(), 1);
        assert_finishes(&mut machine, &mut host, "123");
    }
}

#[test]
fn a_write_that_a_signal_cut_short_is_tried_again() {
    for mut machine in machines() {
        let mut host = Unreliable::new(Mishap::Error(io::ErrorKind::Interrupted));
        assert_finishes(&mut machine, &mut host, "123");
    }
}

#[test]
fn a_run_goes_on_after_each_time_limit() {
    let fibonacci = "\
.code
fib: slt $0, #0, 2
brz more, $0
return #0
more: sub $0, #0, 1
param $0
call fib, 1
pop $1
sub $0, #0, 2
param $0
call fib, 1
pop $2
add $0, $1, $2
return $0
main: param 32
call fib, 1
pop $0
print $0
";
    let mut machine = tac_machine(fibonacci);
    let mut host = Unreliable::new(Mishap::Panic);
    let mut stops = 0;
    let mut limits = Limits::default();
    loop {
        limits.deadline = Some(Instant::now() + Duration::from_micros(500));
        match machine.run(&mut host, &limits) {
            Stop::TimeLimit => stops += 1,
            Stop::Finished(_) => break,
            other => panic!("{other:?}"),
        }
    }
    assert_eq!(host.output, b"2178309");
    assert!(stops > 1);
}
