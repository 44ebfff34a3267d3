//! Spells a program in C-IPL.

use super::expressions::Notation;
use crate::languages::Language;
use crate::tools::generate::page::Page;
use crate::tools::generate::readable::tree::{Body, Declaration, Program, Statement, Type};

const CIPL: Notation = Notation(Language::Cipl);

pub fn cipl(program: &Program) -> String {
    let mut page = Page::default();
    super::input_comment(&mut page, &program.input);
    declarations(&mut page, &program.globals);
    if !program.globals.is_empty() {
        page.blank_line();
    }
    for function in &program.functions {
        let parameters: Vec<String> = function.parameters.iter().map(declaration).collect();
        // Every function has a result, so a procedure returns 0.
        let result = type_name(function.result.unwrap_or(Type::Int));
        page.open(format!("{result} {}({}) {{", function.name, parameters.join(", ")));
        body(&mut page, &function.body);
        if function.result.is_none() {
            page.line("return 0;");
        }
        page.close("}");
        page.blank_line();
    }
    page.open("int main() {");
    body(&mut page, &program.main);
    page.line("return 0;");
    page.close("}");
    page.finish()
}

fn body(page: &mut Page, body: &Body) {
    declarations(page, &body.declarations);
    statements(page, &body.statements);
}

fn declarations(page: &mut Page, declarations: &[Declaration]) {
    for declared in declarations {
        page.line(format!("{};", declaration(declared)));
    }
}

fn declaration(declared: &Declaration) -> String {
    format!("{} {}", type_name(declared.ty), declared.name)
}

fn type_name(ty: Type) -> &'static str {
    match ty {
        Type::Float => "float",
        Type::IntList => "int list",
        Type::FloatList => "float list",
        _ => "int",
    }
}

fn statements(page: &mut Page, list: &[Statement]) {
    for statement in list {
        match statement {
            Statement::Assign(assignment) => page.line(CIPL.assignment(assignment) + ";"),
            Statement::Print(value, _) => page.line(format!("writeln({});", CIPL.spell(value))),
            Statement::Read(name, _) => page.line(format!("read({name});")),
            Statement::Call(call) => page.line(CIPL.spell(call) + ";"),
            Statement::Return(value) => page.line(format!("return {};", CIPL.spell(value))),
            Statement::If { condition, then, otherwise } => {
                page.open(format!("if ({}) {{", CIPL.spell(condition)));
                statements(page, then);
                if !otherwise.is_empty() {
                    page.divide("} else {");
                    statements(page, otherwise);
                }
                page.close("}");
            }
            Statement::Loop { start, condition, step, body } => {
                let header = [CIPL.assignment(start), CIPL.spell(condition), CIPL.assignment(step)];
                page.open(format!("for ({}) {{", header.join("; ")));
                statements(page, body);
                page.close("}");
            }
            Statement::Block(block) => {
                page.open("{");
                body(page, block);
                page.close("}");
            }
            Statement::LineComment(text) => page.line(format!("// {text}")),
            Statement::BlockComment(text) => page.line(format!("/* {text} */")),
            Statement::BlankLine => page.blank_line(),
        }
    }
}
