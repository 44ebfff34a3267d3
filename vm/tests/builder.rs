//! The ways to ask a builder for an entry point, and for code without a source.

use tacvm_vm::ir::{Builder, FunctionId, Op, Operand, Style, Type};
use tacvm_vm::{Image, Mode, Span};

const SOURCE: Span = Span { start: 0, end: 5 };

fn link(image: &mut Image, mut code: Builder, exit: Op) -> FunctionId {
    code.perform(exit, Type::Int, &[]);
    let mut module = image.new_module();
    let id = module.declare_function();
    module.define_function(id, code.finish());
    image.link(module, Mode::Plain).unwrap();
    id
}

fn print(code: &mut Builder) {
    code.perform(Op::Print(Style::Plain), Type::Int, &[Operand::ZERO]);
}

#[test]
fn only_a_function_without_a_name_is_an_entry_point() {
    let mut image = Image::default();
    let asked_for = link(&mut image, Builder::entry_point(None), Op::Halt);
    let unnamed = link(&mut image, Builder::new("", None, SOURCE), Op::Halt);
    let helper = link(&mut image, Builder::without_source("helper", None), Op::Return);
    assert!(image.routine(asked_for).is_entry_point());
    assert!(image.routine(unnamed).is_entry_point());
    assert!(!image.routine(helper).is_entry_point());
}

#[test]
fn an_instruction_has_a_source_only_while_one_is_set() {
    let mut code = Builder::entry_point(None);
    print(&mut code);
    code.span = SOURCE;
    print(&mut code);
    code.span = Span::default();
    print(&mut code);
    code.span = SOURCE;
    code.clear_source();

    let mut image = Image::default();
    link(&mut image, code, Op::Halt);
    assert_eq!(Vec::from_iter(image.spans()), [None, Some(SOURCE), None, None]);
}
