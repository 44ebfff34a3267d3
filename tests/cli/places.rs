//! The extents of the tree's nodes, and the uses of each name.

use serde_json::Value;

use crate::Folder;

fn emit_json(view: &str, file: &str, program: &str) -> Value {
    let folder = Folder::with(&[(file, program)]);
    let run = folder.tacvm(&format!("emit {view} {file} --format json")).output().unwrap();
    serde_json::from_slice(&run.stdout).unwrap()
}

/// The offset of a line and column in an ASCII text.
fn offset(program: &str, line: &Value, column: &Value) -> usize {
    let lines_before = program.split_inclusive('\n').take(line.as_u64().unwrap() as usize - 1);
    lines_before.map(str::len).sum::<usize>() + column.as_u64().unwrap() as usize - 1
}

/// Adds `KIND: TEXT` for a node and for all those below it.
fn collect_extents(node: &Value, program: &str, found: &mut Vec<String>) {
    let extent = &node["extent"];
    if !extent.is_null() {
        let start = offset(program, &extent["line"], &extent["column"]);
        let end = offset(program, &extent["end_line"], &extent["end_column"]);
        found.push(format!("{}: {}", node["kind"].as_str().unwrap(), &program[start..end]));
    }
    for child in node["children"].as_array().unwrap() {
        collect_extents(child, program, found);
    }
}

fn assert_extents(file: &str, program: &str, expected: &[&str]) {
    let mut found = Vec::new();
    collect_extents(&emit_json("ast", file, program), program, &mut found);
    for extent in expected {
        assert!(found.iter().any(|each| each == extent), "no {extent:?} in {found:#?}");
    }
}

/// Each use of the first symbol of this name is given as the text that starts there.
fn assert_uses(file: &str, program: &str, name: &str, expected: &[&str]) {
    let symbols = emit_json("symbols", file, program);
    let row = symbols.as_array().unwrap().iter().find(|row| row["name"] == name).unwrap();
    let uses = row["uses"].as_array().unwrap();
    let found: Vec<usize> =
        uses.iter().map(|each| offset(program, &each["line"], &each["column"])).collect();
    let expected: Vec<usize> = expected.iter().map(|text| program.find(text).unwrap()).collect();
    assert_eq!(found, expected, "the uses of {name}");
}

#[test]
fn cipl() {
    let program = "int n;\nint f(int n) { return -n; } // f\nint main() {\n\
                   if (n) n = (1 + 2) * f(3); /* no else */ // at all\nread(n);\n}";
    let extents = [
        "declare: int n;",
        "function: int f(int n) { return -n; }",
        "return: return -n;",
        "if: if (n) n = (1 + 2) * f(3);",
        "add: 1 + 2",
        "multiply: (1 + 2) * f(3)",
        "call: f(3)",
        "assign: read(n);",
    ];
    assert_extents("a.c", program, &extents);
    assert_uses("a.c", program, "n", &["n) n", "n = ", "n);"]);
    assert_uses("a.c", program, "f", &["f(3)"]);
}

#[test]
fn a_rejected_program() {
    let program = "int main() { int n; n = lost(n) + 1; write(n) }";
    assert_extents("a.c", program, &["error: lost(n)", "assign: n = lost(n) + 1"]);
    let program = "int main() { int n; n = lost(n) + 1; }";
    assert_uses("a.c", program, "n", &["n = ", "n) +"]);
}

#[test]
fn porygon() {
    let program = "void main() {\nint a[] = [1, 2];\nif (true) { a[0] = -(a[1]); } // end\n}";
    let extents = [
        "declare: int a[] = [1, 2];",
        "elements: [1, 2]",
        "if: if (true) { a[0] = -(a[1]); }",
        "index: a[1]",
        "negate: -(a[1])",
        "assign: a[0] = -(a[1])",
    ];
    assert_extents("a.prg", program, &extents);
    assert_uses("a.prg", program, "a", &["a[0]", "a[1]"]);
}

#[test]
fn snupl() {
    let program = "module m;\nvar i: integer;\nprocedure p(); begin return // early\nend p;\n\
                   begin i := (i + 1); p() end m.";
    let extents = [
        "declare: i: integer",
        "function: procedure p(); begin return // early\nend p;",
        "return: return",
        "assign: i := (i + 1)",
        "add: i + 1",
        "call: p()",
    ];
    assert_extents("a.mod", program, &extents);
    assert_uses("a.mod", program, "i", &["i :=", "i + "]);
    assert_uses("a.mod", program, "p", &["p;", "p() end"]);
}

#[test]
fn fortrs() {
    let program = "// Sums.\nBEGINPROG Sum\nx := (1) /* a /* b */ c */\nWHILE ((x) > 2) DO\nPRINT(x)\nENDWHILE\nENDPROG\n";
    let function = format!("function: {}", program["// Sums.\n".len()..].trim_end());
    let extents = [
        &*function,
        "assign: x := (1)",
        "compare: (x) > 2",
        "writeln: PRINT(x)",
        "loop: WHILE ((x) > 2) DO\nPRINT(x)\nENDWHILE",
    ];
    assert_extents("a.fs", program, &extents);
    assert_uses("a.fs", program, "x", &["x) >", "x)\n"]);
}

#[test]
fn ifj22() {
    let program = "<?php declare(strict_types=1);\nfunction f(int $n): int { return ($n * 2); }\n\
                   $a = f(1);\n$a = ($a + 1);";
    let extents = [
        "function: function f(int $n): int { return ($n * 2); }",
        "return: return ($n * 2);",
        "multiply: $n * 2",
        "call: f(1)",
        "assign: $a = ($a + 1)",
    ];
    assert_extents("a.php", program, &extents);
    assert_uses("a.php", program, "$a", &["$a = (", "$a + "]);
    assert_uses("a.php", program, "f", &["f(1)"]);
}

#[test]
fn tac() {
    let program = ".table\nint n = 1\n.code\nmain:\nprintln n\njump main\n";
    assert_extents("a.tac", program, &["instruction: println n"]);
    assert_uses("a.tac", program, "n", &["n\njump"]);
    assert_uses("a.tac", program, "main", &["main\n"]);
}
