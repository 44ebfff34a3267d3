//! Spells a program in IFJ22, with no extension.

use super::expressions::Notation;
use crate::languages::Language;
use crate::tools::generate::page::Page;
use crate::tools::generate::readable::tree::{Expr, Program, Statement, Type};

const IFJ22: Notation = Notation(Language::Ifj22);

pub fn ifj22(program: &Program) -> String {
    let mut page = Page::default();
    page.line("<?php");
    page.line("declare(strict_types=1);");
    super::input_comment(&mut page, &program.input);
    page.blank_line();
    for function in &program.functions {
        let mut parameters = Vec::new();
        for parameter in &function.parameters {
            parameters.push(format!("{} ${}", type_name(parameter.ty), parameter.name));
        }
        let result = function.result.map_or("void", type_name);
        page.open(format!("function {}({}): {result} {{", function.name, parameters.join(", ")));
        statements(&mut page, &function.body.statements);
        page.close("}");
        page.blank_line();
    }
    statements(&mut page, &program.main.statements);
    page.finish()
}

fn type_name(ty: Type) -> &'static str {
    match ty {
        Type::Float => "float",
        Type::String => "string",
        Type::IntOrNull => "?int",
        _ => "int",
    }
}

fn statements(page: &mut Page, list: &[Statement]) {
    for statement in list {
        match statement {
            Statement::Assign(assignment) => page.line(IFJ22.assignment(assignment) + ";"),
            Statement::Print(value, _) => print(page, value),
            Statement::Read(name, Type::Float) => page.line(format!("${name} = readf();")),
            Statement::Read(name, Type::String) => page.line(format!("${name} = reads();")),
            Statement::Read(name, _) => page.line(format!("${name} = readi();")),
            Statement::Call(call) => page.line(IFJ22.spell(call) + ";"),
            Statement::Return(value) => page.line(format!("return {};", IFJ22.spell(value))),
            Statement::If { condition, then, otherwise } => {
                page.open(format!("if ({}) {{", IFJ22.spell(condition)));
                statements(page, then);
                // The `else` is required, even if it is empty.
                page.divide("} else {");
                statements(page, otherwise);
                page.close("}");
            }
            Statement::Loop { start, condition, step, body } => {
                page.line(IFJ22.assignment(start) + ";");
                page.open(format!("while ({}) {{", IFJ22.spell(condition)));
                statements(page, body);
                page.line(IFJ22.assignment(step) + ";");
                page.close("}");
            }
            Statement::Block(block) => statements(page, &block.statements),
            Statement::LineComment(text) => page.line(format!("// {text}")),
            Statement::BlockComment(text) => page.line(format!("/* {text} */")),
            Statement::BlankLine => page.blank_line(),
        }
    }
}

fn print(page: &mut Page, value: &Expr) {
    let value = IFJ22.spell(value);
    // A string constant can hold the line's end itself.
    match value.strip_suffix('"') {
        Some(unclosed) => page.line(format!("write({unclosed}\\n\");")),
        None => page.line(format!("write({value}, \"\\n\");")),
    }
}
