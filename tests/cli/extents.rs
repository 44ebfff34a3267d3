//! The JSON that links each stage of the compiler to the source.

use serde_json::{Value, json};
use tacvm::{Format, Language, Options, Source, View};

use crate::Folder;

fn emit_json(words: &str, file: &str, program: &str) -> Vec<Value> {
    let folder = Folder::with(&[(file, program)]);
    let run = folder.tacvm(&format!("emit {words} {file} --format json")).assert().success();
    serde_json::from_slice(&run.get_output().stdout).unwrap()
}

/// The text of an extent, or `-` for none.
fn text_at(program: &str, extent: &Value) -> String {
    if extent.is_null() {
        return "-".to_owned();
    }
    let offset = |line: &str, column: &str| {
        let [line, column] = [line, column].map(|key| extent[key].as_u64().unwrap() as usize - 1);
        let lines_before = program.split_inclusive('\n').take(line);
        lines_before.flat_map(str::chars).count() + column
    };
    let characters = program.chars().take(offset("end_line", "end_column"));
    characters.skip(offset("line", "column")).collect()
}

/// Each line as `TEXT <- SOURCE`.
fn links(lines: &[Value], program: &str) -> Vec<String> {
    let mut links = Vec::new();
    for line in lines {
        let text = line["text"].as_str().unwrap().trim();
        links.push(format!("{text} <- {}", text_at(program, &line["extent"])));
    }
    links
}

fn assert_links(words: &str, file: &str, program: &str, expected: &[&str]) {
    let found = links(&emit_json(words, file, program), program);
    for link in expected {
        assert!(found.iter().any(|each| each == link), "no {link:?} in {found:#?}");
    }
}

const CIPL: &str = "int total;\r\nint scale(int x) {\r\n\twrite(\"žluť\"); return x * 7;\r\n}\r\n\
    int main() {\r\n\tif (total < 1) total = scale(2 + 4);\r\n}\r\n";

#[test]
fn a_token_has_its_extent_in_characters() {
    assert_links("tokens", "a.c", CIPL, &["\"žluť\" <- \"žluť\"", "return <- return", "7 <- 7"]);
}

#[test]
fn a_symbol_has_the_extents_of_its_name() {
    let ifjcode = ".IFJcode22\nDEFVAR GF@total\nWRITE GF@total\n";
    let tac = ".table\nint total\n.code\nprint total\n";
    for (file, program, name) in
        [("a.c", CIPL, "total"), ("a.tac", tac, "total"), ("a.ifjcode", ifjcode, "GF@total")]
    {
        let row = &emit_json("symbols", file, program)[0];
        assert_eq!(text_at(program, &row["extent"]), name);
        assert_eq!(text_at(program, &row["uses"][0]), name);
        assert_ne!(row["extent"], row["uses"][0]);
    }
}

#[test]
fn an_instruction_stands_for_its_whole_expression() {
    let expected = [
        "global total: int <- int total;",
        "function scale(x: int) -> int <- scale",
        "$1 = mul.int x, 7 <- x * 7",
        "return $1 <- return x * 7;",
        "$0 = call scale, 1 <- scale(2 + 4)",
        "entry <- -",
        "halt $0 <- -",
    ];
    assert_links("ir --no-opt", "a.c", CIPL, &expected);
}

#[test]
fn every_language_links_its_instructions() {
    let snupl = "module m; var a: integer[2]; i: integer; begin a[i] := i * 7 end m.";
    let in_snupl = ["$0 = mul.int @i, 7 <- i * 7", "set_element @a, @i, $0 <- a[i] := i * 7"];
    assert_links("ir --no-opt", "a.mod", snupl, &in_snupl);
    assert_links("ir --no-opt --lang snupl2", "a.mod", snupl, &in_snupl[1..]);
    let porygon = "void main() { int x = 1; x = (x + 1) * 7; }";
    assert_links("ir --no-opt", "a.prg", porygon, &["x = mul.int $1, 7 <- (x + 1) * 7"]);
    let fortrs = "BEGINPROG Scale\nREAD(x)\ny := x * 7\nENDPROG\n";
    assert_links("ir --no-opt", "a.fs", fortrs, &["@y = mul.int @x, 7 <- x * 7"]);
    assert_links("ir --no-opt", "a.php", IFJ22, &["$1 = mul.long $n, 7 <- $n * 7"]);
    let tac = ".code\nmain: mov $0, 1 // one\n";
    assert_links("ir", "a.tac", tac, &["main: <- main", "$0 = 1 <- mov $0, 1"]);
    let ifjcode = ".IFJcode22\n  WRITE int@1 # one\n";
    assert_links("ir", "a.ifjcode", ifjcode, &["checked WRITE int@1 <- WRITE int@1"]);
}

#[test]
fn built_tac_links_to_the_source() {
    let expected = [
        ".code <- -",
        "int total <- int total;",
        "scale: <- scale",
        "// 3: write(\"žluť\"); return x * 7; <- write(\"žluť\"); return x * 7;",
        "char _text0[] = \"žluť\" <- write(\"žluť\");",
        "mul $1, #0, 7 <- x * 7",
        "call scale, 1 <- scale(2 + 4)",
        "_print_string: <- -",
    ];
    assert_links("build", "a.c", CIPL, &expected);
}

const IFJ22: &str = "<?php\ndeclare(strict_types=1);\n\
    function scale(int $n): int {\n  return $n * 7;\n}\n\
    $x = readi();\nif ($x !== 1) { $x = scale($x); } else {}\n";

#[test]
fn built_ifjcode_links_to_the_source() {
    let expected = [
        "DEFVAR GF@$x <- $x",
        "JUMPIFEQ %end_if1 GF@$x int@1 <- $x !== 1",
        "JUMPIFEQ %error4 GF@$x nil@nil <- $x",
        "CALL scale <- scale($x)",
        "LABEL scale <- scale",
        "MUL GF@%result LF@$n int@7 <- $n * 7",
        "RETURN <- return $n * 7;",
        "EXIT int@4 <- -",
    ];
    assert_links("build", "a.php", IFJ22, &expected);
}

#[test]
fn each_line_says_what_it_is() {
    for (view, file, program, text, kind) in [
        ("ir", "a.c", CIPL, "entry", "heading"),
        ("ir", "a.c", CIPL, "global total: int", "other"),
        ("ir", "a.tac", ".code\nmain: nop\n", "main:", "label"),
        ("build", "a.c", CIPL, ".table", "heading"),
        ("build", "a.c", CIPL, "    // x is #0", "comment"),
        ("build", "a.c", CIPL, "_print_string:", "label"),
        ("build", "a.php", IFJ22, "LABEL %error4", "label"),
        ("build", "a.php", IFJ22, "    PUSHFRAME", "instruction"),
    ] {
        let lines = emit_json(view, file, program);
        assert_eq!(lines.iter().find(|line| line["text"] == text).expect(text)["kind"], kind);
    }
}

#[test]
fn a_graph_has_blocks_and_edges() {
    let graphs = emit_json("cfg --no-opt --function main", "a.c", CIPL);
    assert_eq!(graphs.len(), 1);
    assert_eq!(graphs[0]["function"], "function main() -> int");
    let blocks = &graphs[0]["blocks"];
    let test = links(blocks[0]["instructions"].as_array().unwrap(), CIPL);
    assert_eq!(test, ["unless.int @total < 1 jump L9 <- total < 1"]);
    assert_eq!(blocks[0]["edges"], json!([{"to": 1, "taken": false}, {"to": 2, "taken": true}]));
    assert_eq!(blocks[1]["edges"], json!([{"to": 2, "taken": null}]));
    assert_eq!(blocks[2]["label"], "L9");
}

#[test]
fn low_level_code_cannot_be_built() {
    let folder = Folder::with(&[("a.tac", ".code\nnop\n")]);
    let run = folder.tacvm("emit build a.tac").assert().code(65);
    run.stdout_eq("").stderr_eq("error: this program is TAC already\n...");
}

/// The text and the JSON of a view; `None` if the program is rejected.
fn both_formats(view: View, source: &Source) -> Option<(String, Vec<Value>)> {
    let (text, _) = view.of(source.clone(), Format::Text, Options::default()).ok()?;
    let (json, _) = view.of(source.clone(), Format::Json, Options::default()).unwrap();
    Some((text, serde_json::from_str(&json).unwrap()))
}

fn assert_lines_make(text: &str, lines: &[Value], name: &str) {
    let mut joined = String::new();
    for line in lines {
        joined += line["text"].as_str().unwrap();
        joined.push('\n');
        let extent = &line["extent"];
        let start = (extent["line"].as_u64(), extent["column"].as_u64());
        let end = (extent["end_line"].as_u64(), extent["end_column"].as_u64());
        assert!(extent.is_null() || start < end, "{name}: {line}");
    }
    assert_eq!(joined, text, "{name}");
}

#[test]
fn json_agrees_with_text_in_every_case() {
    let mut built = 0;
    for entry in walkdir::WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")) {
        let path = entry.unwrap().into_path();
        let Some(language) = Language::from_path(&path) else { continue };
        let name = path.display().to_string();
        let program = tacvm::decode_text(std::fs::read(&path).unwrap());
        let source = Source::new(&name, &program, language);
        let Some((text, lines)) = both_formats(View::Ir, &source) else { continue };
        assert_lines_make(&text, &lines, &name);
        for run in both_formats(View::Passes, &source).unwrap().1 {
            assert!(run["summary"].is_string(), "{} has no summary", run["pass"]);
        }
        if let Some((text, lines)) = both_formats(View::Build, &source) {
            assert_lines_make(&text, &lines, &name);
            assert_eq!(text, tacvm::build(source).unwrap().0, "{name}");
            built += 1;
        }
    }
    assert!(built > 100, "only {built} cases were built");
}
