//! Safe code cannot give the threaded tier anything that the verifier has not proved.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use tacvm_vm::ir::{Arithmetic, Builder, FunctionId, Module, Op, Operand, Style, Type};
use tacvm_vm::tac::{self, Input, Loaded, Warning};
use tacvm_vm::{Cell, Host, Image, Limits, Machine, Mode, SetupError, Span, Stop};

const MEMORY: usize = 1 << 24;

/// Prints 1, in a call, and then 2.
const CALLING_TAC: &str = ".code\nf: println 1\nreturn\nmain: call f\nprintln 2\n";

#[derive(Default)]
struct Output(Vec<u8>);

impl Host for Output {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Ok(0)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.extend_from_slice(bytes);
        Ok(())
    }

    fn warn(&mut self, _: Warning, _: usize, _: Span) -> io::Result<()> {
        Ok(())
    }
}

fn input(text: &str) -> Input<'_> {
    Input { bytes: text.as_bytes(), text, base: 0, had_byte_order_mark: false }
}

fn load(text: &str) -> Loaded {
    tac::load(input(text), &mut |_| {})
}

fn load_entry(text: &str, image: &Image) -> Loaded {
    tac::load_entry(input(text), image.clone(), &mut |_| {})
}

fn define(module: &mut Module, code: Builder) -> FunctionId {
    let id = module.declare_function();
    module.define_function(id, code.finish());
    id
}

/// A program that prints what a function returns, which is 7.
fn calling_program() -> Loaded {
    let mut image = Image::default();
    let mut module = image.new_module();
    let mut seven = Builder::new("seven", Some(Type::Int), Span::default());
    seven.perform(Op::Return, Type::Int, &[Operand::int(7)]);
    let seven = define(&mut module, seven);

    let mut entry = Builder::new("", None, Span::default());
    let result = entry.compute(Op::Call(seven), Type::Int, &[]);
    entry.perform(Op::Print(Style::Plain), Type::Int, &[result]);
    entry.perform(Op::Halt, Type::Int, &[]);
    let entry = define(&mut module, entry);
    image.link(module, Mode::Plain).unwrap();
    Loaded { entry: image.routine(entry).code.start, image, has_errors: false }
}

/// A module that only the check of the linked code refuses.
fn returning_entry_point(image: &Image) -> Module {
    let mut module = image.new_module();
    module.add_global("unused", Type::Int);
    let mut entry = Builder::new("", None, Span::default());
    entry.perform(Op::Return, Type::Int, &[]);
    define(&mut module, entry);
    module
}

fn stopped_in_a_call(program: Loaded) -> Machine {
    let mut machine = Machine::new(Arc::new(program.image), MEMORY).unwrap();
    machine.start(program.entry);
    while machine.depth() == 0 {
        machine.step(&mut Output::default(), &Limits::default()).unwrap();
    }
    machine
}

/// Runs to the end, and returns the output.
fn finish(machine: &mut Machine) -> String {
    let mut output = Output::default();
    let stop = machine.run(&mut output, &Limits::default());
    assert!(matches!(stop, Stop::Finished(_)), "{stop:?}");
    String::from_utf8(output.0).unwrap()
}

fn is_refused<T>(result: Result<T, SetupError>) -> bool {
    matches!(result, Err(SetupError::Invalid(_)))
}

#[test]
fn an_unrelated_image_is_refused_and_the_call_goes_on() {
    let mut wide_frame = ".code\nreturn\nreturn\nnop\n".to_owned();
    for number in 0..1000 {
        wide_frame += &format!("mov ${number}, 1\n");
    }
    let unrelated = [
        load(&wide_frame).image,
        load(".table\nint x\n.code\nnop\n").image,
        load_entry("nop\n", &Image::default()).image,
        Image::default(),
    ];
    for image in unrelated {
        let mut machine = stopped_in_a_call(load(CALLING_TAC));
        assert!(is_refused(machine.extend(image.clone())));
        assert_eq!(finish(&mut machine), "1\n2\n");

        let mut machine = stopped_in_a_call(calling_program());
        assert!(is_refused(machine.extend(image)));
        assert_eq!(finish(&mut machine), "7");
    }
}

#[test]
fn an_image_with_a_smaller_table_is_refused() {
    let earlier = load_entry("int v[8]\n", &Image::default());
    let mut machine = Machine::new(Arc::new(earlier.image), MEMORY).unwrap();
    assert!(is_refused(machine.extend(load_entry("int x\n", &Image::default()).image)));
}

#[test]
fn an_entry_can_be_added_during_a_call() {
    let mut first = load_entry(CALLING_TAC, &Image::default());
    first.entry = first.image.tac().unwrap().labels[1].pc;
    let mut machine = stopped_in_a_call(first);
    let second = load_entry("int x = 3\nprintln x\n", machine.image());
    machine.extend(second.image).unwrap();
    assert_eq!(finish(&mut machine), "1\n2\n");
    machine.start(second.entry);
    assert_eq!(finish(&mut machine), "3\n");
}

#[test]
fn a_refused_module_changes_nothing() {
    let mut machine = stopped_in_a_call(calling_program());
    assert!(is_refused(machine.link(returning_entry_point(machine.image()), Mode::Plain)));
    assert_eq!(machine.image().routines().len(), 2);
    machine.link(machine.image().new_module(), Mode::Plain).unwrap();
    assert_eq!(finish(&mut machine), "7");
}

#[test]
fn a_snapshot_outlives_a_refused_module() {
    let mut machine = stopped_in_a_call(calling_program());
    let snapshot = machine.snapshot();
    assert!(is_refused(machine.link(returning_entry_point(machine.image()), Mode::Plain)));
    assert_eq!(finish(&mut machine), "7");
    machine.restore(&snapshot);
    assert_eq!(finish(&mut machine), "7");
}

#[test]
fn a_snapshot_of_other_code_and_a_start_in_a_function_are_refused() {
    let foreign = stopped_in_a_call(load(CALLING_TAC)).snapshot();
    let mut machine = stopped_in_a_call(calling_program());
    let in_function = machine.pc();
    assert!(catch_unwind(AssertUnwindSafe(|| machine.restore(&foreign))).is_err());
    assert!(catch_unwind(AssertUnwindSafe(|| machine.start(in_function))).is_err());
    assert_eq!(finish(&mut machine), "7");
}

#[test]
fn collecting_lists_abandons_the_calls() {
    let mut machine = stopped_in_a_call(calling_program());
    machine.collect_lists();
    assert_eq!(machine.depth(), 0);
    assert_eq!(finish(&mut machine), "");
}

#[test]
fn tac_cannot_be_loaded_on_compiled_code() {
    let mut mixed = load_entry("return\n", &calling_program().image);
    mixed.image.infer_types(mixed.entry);
    assert!(is_refused(Machine::new(Arc::new(mixed.image), MEMORY)));
}

#[test]
fn a_computed_jump_cannot_enter_another_frame() {
    let file = load(".code\nmov $0, 1\nreturn\nf: mov $0, 1\nmov $1, 1\nreturn\n");
    let extended = load_entry("mov $0, f\njump $0\n", &file.image);
    assert!(is_refused(Machine::new(Arc::new(extended.image), MEMORY)));
}

#[test]
fn inferring_types_from_no_position_changes_nothing() {
    let mut program = load(CALLING_TAC);
    program.image.infer_types(usize::MAX);
    assert_eq!(finish(&mut stopped_in_a_call(program)), "1\n2\n");
}

#[test]
fn a_return_has_the_type_of_its_function() {
    for (name, exit) in [("half", Op::Return), ("", Op::Halt)] {
        let mut image = Image::default();
        let mut module = image.new_module();
        let mut code = Builder::new(name, Some(Type::Float), Span::default());
        code.perform(exit, Type::Int, &[Cell::float(0.5).into()]);
        define(&mut module, code);
        let error = image.link(module, Mode::Plain).unwrap_err();
        assert!(error.to_string().contains("the function's result"), "{error}");
    }
}

#[test]
fn a_call_has_the_type_of_its_callee() {
    let mut image = Image::default();
    let mut module = image.new_module();
    let mut half = Builder::new("half", Some(Type::Float), Span::default());
    half.perform(Op::Return, Type::Float, &[Cell::float(0.5).into()]);
    let half = define(&mut module, half);

    let mut entry = Builder::new("", None, Span::default());
    let variable = entry.variable("x", Type::Float);
    let result = entry.compute(Op::Call(half), Type::Int, &[]);
    entry.assign(Type::Float, variable, result);
    entry.perform(Op::Halt, Type::Int, &[]);
    define(&mut module, entry);
    let error = image.link(module, Mode::Plain).unwrap_err();
    assert!(error.to_string().contains("the callee's result"), "{error}");
}

/// The machine sees the interrupt as soon as the handlers leave, so the steps that it has taken
/// by then are how deeply they could have nested.
#[test]
fn handlers_leave_a_long_run_without_a_jump() {
    const LENGTH: usize = 50_000;
    let mut image = Image::default();
    let mut module = image.new_module();
    let mut entry = Builder::new("", None, Span::default());
    let mut sum = Operand::ZERO;
    for _ in 0..LENGTH {
        sum = entry.compute(Op::Arithmetic(Arithmetic::Add), Type::Int, &[sum, Operand::int(1)]);
    }
    entry.perform(Op::Print(Style::Plain), Type::Int, &[sum]);
    entry.perform(Op::Halt, Type::Int, &[]);
    define(&mut module, entry);
    image.link(module, Mode::Plain).unwrap();
    let tac = load(&format!(".code\n{}print $0\n", "add $0, $0, 1\n".repeat(LENGTH)));

    for image in [image, tac.image] {
        let mut machine = Machine::new(Arc::new(image), MEMORY).unwrap();
        machine.start(0);
        let interrupt = Some(Arc::new(AtomicBool::new(true)));
        let stop = machine.run(&mut Output::default(), &Limits { interrupt, ..Limits::default() });
        assert!(matches!(stop, Stop::Interrupted), "{stop:?}");
        assert!(machine.steps() <= 4096, "{}", machine.steps());
        assert_eq!(finish(&mut machine), LENGTH.to_string());
    }
}
