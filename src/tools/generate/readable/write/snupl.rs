//! Spells a program in SnuPL/1.

use super::expressions::Notation;
use crate::languages::Language;
use crate::tools::generate::page::Page;
use crate::tools::generate::readable::tree::{Declaration, Function, Program, Statement, Type};

const SNUPL: Notation = Notation(Language::Snupl);

pub fn snupl(program: &Program) -> String {
    let mut page = Page::default();
    super::input_comment(&mut page, &program.input);
    page.line("module example;");
    page.blank_line();
    // The module's body has no variables of its own.
    variables(&mut page, program.globals.iter().chain(&program.main.declarations));
    page.blank_line();
    for function in &program.functions {
        routine(&mut page, function);
        page.blank_line();
    }
    page.open("begin");
    statements(&mut page, &program.main.statements);
    end(&mut page, "end example.");
    page.finish()
}

fn routine(page: &mut Page, function: &Function) {
    let mut parameters = Vec::new();
    for parameter in &function.parameters {
        parameters.push(format!("{}: {}", parameter.name, type_name(parameter.ty)));
    }
    let signature = format!("{}({})", function.name, parameters.join("; "));
    match function.result {
        Some(result) => page.line(format!("function {signature}: {};", type_name(result))),
        None => page.line(format!("procedure {signature};")),
    }
    variables(page, function.body.declarations.iter());
    page.open("begin");
    statements(page, &function.body.statements);
    end(page, &format!("end {};", function.name));
}

/// Writes a `var` section, with a line for each type.
fn variables<'a>(page: &mut Page, declarations: impl Iterator<Item = &'a Declaration>) {
    let mut groups: Vec<(Type, Vec<&str>)> = Vec::new();
    for declared in declarations {
        match groups.iter_mut().find(|(ty, _)| *ty == declared.ty) {
            Some((_, names)) => names.push(&declared.name),
            None => groups.push((declared.ty, vec![&declared.name])),
        }
    }
    let mut opening = "var";
    for (ty, names) in groups {
        page.line(format!("{opening} {}: {};", names.join(", "), type_name(ty)));
        opening = "   ";
    }
}

fn type_name(ty: Type) -> String {
    match ty {
        Type::Bool => "boolean".to_owned(),
        Type::Char => "char".to_owned(),
        Type::String => "char[]".to_owned(),
        Type::Row { length } => format!("integer[{length}]"),
        Type::OpenRow => "integer[]".to_owned(),
        Type::Grid { rows, columns } => format!("integer[{rows}][{columns}]"),
        _ => "integer".to_owned(),
    }
}

fn statements(page: &mut Page, list: &[Statement]) {
    for statement in list {
        match statement {
            Statement::Assign(assignment) => page.line(SNUPL.assignment(assignment) + ";"),
            Statement::Print(value, ty) => {
                let writer = match ty {
                    Type::Char => "WriteChar",
                    Type::String => "WriteStr",
                    _ => "WriteInt",
                };
                page.line(format!("{writer}({}); WriteLn();", SNUPL.spell(value)));
            }
            Statement::Read(name, _) => page.line(format!("{name} := ReadInt();")),
            Statement::Call(call) => page.line(SNUPL.spell(call) + ";"),
            Statement::Return(value) => page.line(format!("return {};", SNUPL.spell(value))),
            Statement::If { condition, then, otherwise } => {
                page.open(format!("if ({}) then", SNUPL.spell(condition)));
                statements(page, then);
                if !otherwise.is_empty() {
                    page.drop_semicolon();
                    page.divide("else");
                    statements(page, otherwise);
                }
                end(page, "end;");
            }
            Statement::Loop { start, condition, step, body } => {
                page.line(SNUPL.assignment(start) + ";");
                page.open(format!("while ({}) do", SNUPL.spell(condition)));
                statements(page, body);
                page.line(SNUPL.assignment(step));
                end(page, "end;");
            }
            Statement::Block(block) => statements(page, &block.statements),
            Statement::LineComment(text) | Statement::BlockComment(text) => {
                page.line(format!("// {text}"));
            }
            Statement::BlankLine => page.blank_line(),
        }
    }
}

fn end(page: &mut Page, line: &str) {
    page.drop_semicolon();
    page.close(line);
}
