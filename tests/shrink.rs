//! Shrinking, with predicates in the place of compilers that have a bug.

use std::collections::HashSet;

use tacvm::{
    Answer, Capture, Ending, Extension, Generation, Language, Limits, Options, Program, Source,
};

const PHP_PROLOG: &str = "<?php\ndeclare(strict_types=1);\n";

/// A search that has ended.
struct Shrunk {
    text: String,
    /// Every candidate that was asked about.
    asked: Vec<Source>,
}

fn shrink_on(source: &Source, input: &str, fails: impl Fn(&Source) -> bool) -> Shrunk {
    assert!(fails(source), "the original does not fail");
    let mut asked = Vec::new();
    let mut last_failing = source.text().to_owned();
    let result = tacvm::shrink(source, input.as_bytes(), &mut |candidate| {
        asked.push(candidate.clone());
        if !fails(candidate) {
            return Answer::DoesNotFail;
        }
        last_failing = candidate.text().to_owned();
        Answer::StillFails
    });
    assert_eq!(result.text(), last_failing);

    let mut seen = HashSet::from([source.text()]);
    for candidate in &asked {
        assert!(seen.insert(candidate.text()), "asked twice about:\n{}", candidate.text());
        assert_eq!(candidate.name(), source.name());
        assert_eq!(candidate.language(), source.language());
    }
    Shrunk { text: last_failing, asked }
}

fn shrink(text: &str, language: Language, fails: impl Fn(&Source) -> bool) -> Shrunk {
    shrink_on(&Source::new("program", text, language), "", fails)
}

/// `None` if the program is rejected.
fn run(source: &Source, input: &str) -> Option<Capture> {
    let program = Program::compile(source.clone(), Options::default()).ok()?;
    let limits = Limits { steps: Some(200_000), ..Limits::default() };
    Some(program.run(input.as_bytes(), &limits))
}

fn output(source: &Source) -> String {
    String::from_utf8(run(source, "").unwrap().output).unwrap()
}

/// A compiler that takes one operator for another, and so prints something else.
fn confuses(meant: &str, taken: &str, input: &str) -> impl Fn(&Source) -> bool {
    move |source| {
        let misread =
            Source::new("misread", &source.text().replace(meant, taken), source.language());
        let right = run(source, input).expect("a candidate compiles");
        run(&misread, input).is_some_and(|wrong| wrong.output != right.output)
    }
}

/// A compiler that crashes on a piece of text.
fn crashes_on(piece: &str) -> impl Fn(&Source) -> bool {
    move |source| source.text().contains(piece)
}

fn assert_all_finish(shrunk: &Shrunk, input: &str) {
    for candidate in &shrunk.asked {
        let ending = run(candidate, input).map(|run| run.outcome.ending());
        assert_eq!(ending, Some(Ending::Finished), "{}", candidate.text());
    }
}

#[test]
fn a_generated_program_shrinks_to_ten_lines_in_a_few_hundred_questions() {
    for language in [Language::Cipl, Language::Snupl, Language::Ifj22] {
        let mut generation = Generation::default();
        generation.size = 2;
        let generated = tacvm::generate(language, 7, &generation).unwrap();
        assert!(generated.text.lines().count() > 100);

        let source = Source::new("generated", &generated.text, language);
        let shrunk = shrink_on(&source, &generated.input, confuses(" * ", " + ", &generated.input));
        assert!(shrunk.text.lines().count() <= 10, "{}", shrunk.text);
        assert!(shrunk.asked.len() <= 300, "{} questions", shrunk.asked.len());
        assert_all_finish(&shrunk, &generated.input);
    }
}

#[test]
fn functions_and_variables_are_inlined_and_the_layout_is_tidied() {
    let text = "// Halves a number.
        int calls;

        int half(int unused, int n) {
          int result;
          result = n / 2;   /* rounds down */
          return result;
        }

        int main() {
          int i;
          for (i = 8; i < 11; i = i + 1) {
            if (i > 100) { calls = 1; } else {
              writeln(half(i, i));
            }
          }
          return 0;
        }
";
    let shrunk = shrink(text, Language::Cipl, confuses(" / ", " * ", ""));
    assert_eq!(shrunk.text, "int main() {\n    writeln(1 / 2);\n    return 0;\n}\n");
}

#[test]
fn a_routine_moves_into_the_module_with_its_variables() {
    let text = "module m;
var a, b: integer;
procedure show(x, y: integer);
var row: integer[3];
begin
    row[1] := x / y;
    WriteInt(row[1])
end show;
begin
    a := 9; b := 4;
    show(a, b);
    WriteLn()
end m.
";
    let shrunk = shrink(text, Language::Snupl, confuses(" / ", " * ", ""));
    let expected = "module m;\nvar row: integer[3];\nbegin\n    row[1] := 1 / 2;\n    WriteInt(row[1])\nend m.\n";
    assert_eq!(shrunk.text, expected);
}

#[test]
fn porygon_shrinks() {
    let source =
        Source::new("rainfall", include_str!("../examples/rainfall.prg"), Language::Porygon);
    let shrunk = shrink_on(&source, "", confuses(" / ", " * ", ""));
    assert!(shrunk.text.lines().count() <= 6, "{}", shrunk.text);
    assert_all_finish(&shrunk, "");
}

#[test]
fn fortr_s_shrinks() {
    let input = include_str!("../examples/root.in");
    let source = Source::new("root", include_str!("../examples/root.fs"), Language::Fortrs);
    let shrunk = shrink_on(&source, input, confuses(" / ", " * ", input));
    assert_eq!(shrunk.text, "BEGINPROG Root\n    next := 1 / 2\n    PRINT(next)\nENDPROG\n");
    assert_all_finish(&shrunk, input);
}

#[test]
fn low_level_code_shrinks_by_lines() {
    let tac = ".code\nmov $0, 6\nmov $1, 7 // seven\nprintln $1\n\nmul $0, $0, 2\nprintln $0\n";
    let shrunk = shrink(tac, Language::Tac, confuses("mul", "add", ""));
    // TAC itself says that a temporary starts as 0.
    assert_eq!(shrunk.text, ".code\nmul $0, $0, 2\nprintln $0\n");

    let ifjcode = ".IFJcode22\nDEFVAR GF@a\nDEFVAR GF@b\nMOVE GF@b int@1\nMUL GF@a int@2 int@3\nWRITE GF@b\nWRITE GF@a\n";
    let shrunk = shrink(ifjcode, Language::Ifjcode, confuses("MUL", "ADD", ""));
    assert_eq!(shrunk.text, ".IFJcode22\nDEFVAR GF@a\nMUL GF@a int@2 int@3\nWRITE GF@a\n");
}

#[test]
fn candidates_keep_the_extensions() {
    let text = format!("{PHP_PROLOG}$a = 1;\nfor ($i = 0; $i < 3; $i = $i + 1) {{\nbreak;\n}}\n");
    let source = Source::new("loop", &text, Language::Ifj22).with_extensions(&[Extension::Cycles]);
    let shrunk = shrink_on(&source, "", crashes_on("break"));
    assert!(!shrunk.text.contains("$a"), "{}", shrunk.text);
    assert_all_finish(&shrunk, "");
}

#[test]
fn a_string_is_shortened() {
    let text = r#"int main() { writeln("a tab\tin the middle of a text"); return 0; }"#;
    let shrunk = shrink(text, Language::Cipl, crashes_on(r"\t"));
    assert_eq!(shrunk.text, r#"int main() { writeln("\t"); return 0; }"#);
}

#[test]
fn a_bug_in_the_layout_keeps_that_layout() {
    let text = "int main() {\n\twriteln(1);\n\n\treturn 0;\n}\n";
    let shrunk = shrink(text, Language::Cipl, crashes_on("\t"));
    assert_eq!(shrunk.text, "int main() {\n\treturn 0;\n}\n");
}

#[test]
fn no_variable_is_newly_read_before_it_is_assigned() {
    let local = "int main() { int n; n = 0; writeln(n); return 0; }";
    let global =
        "int n; int show() { writeln(n); return 0; } int main() { n = 0; show(); return 0; }";
    for text in [local, global] {
        let shrunk = shrink(text, Language::Cipl, crashes_on("writeln(n)"));
        for candidate in &shrunk.asked {
            let text = candidate.text();
            let is_run = !text.contains("show") || text.contains("show();");
            if is_run && text.contains("writeln(n)") {
                assert!(text.contains("n = "), "{text}");
            }
        }
        assert!(!shrunk.asked.is_empty());
    }
}

#[test]
fn no_element_is_newly_read_before_it_is_assigned() {
    let text = "module m; var a: integer[4]; begin a[2] := 0; WriteInt(a[2]); WriteLn() end m.";
    let shrunk = shrink(text, Language::Snupl, crashes_on("WriteInt(a["));
    assert_eq!(shrunk.text, "module m; var a: integer[4]; begin a[2] := 0; WriteInt(a[2]) end m.");
}

#[test]
fn a_program_that_reads_an_unassigned_variable_may_go_on_doing_so() {
    let text = "int main() { int n; writeln(1); writeln(n); return 0; }";
    let shrunk = shrink(text, Language::Cipl, crashes_on("writeln(n)"));
    assert_eq!(shrunk.text, "int main() { int n; writeln(n); return 0; }");
}

#[test]
fn nothing_newly_overflows() {
    let text = "int main() { int n; n = 2000000000; n = n / 2; writeln(n + n); return 0; }";
    let shrunk = shrink(text, Language::Cipl, |source| output(source).len() > 10);
    assert!(!shrunk.asked.is_empty());
    for candidate in &shrunk.asked {
        assert!(!output(candidate).contains('-'), "{}", candidate.text());
    }
}

#[test]
fn no_form_comes_in_that_the_course_lacks() {
    let text = "int f(int n) { if (n > 1) { n = n - 1; } return n; }
        int main() { int i; for (i = 0; i < 2; i = i + 1) { writeln(f(i)); } return 0; }";
    let shrunk = shrink(text, Language::Cipl, |source| {
        source.text().contains("for") && source.text().contains("if")
    });
    for candidate in &shrunk.asked {
        let text = candidate.text().replace(char::is_whitespace, "");
        for form in ["{}", ";;", "(;", ";)", "{n;", "(0;", "(i;", ";i)", ";0)"] {
            assert!(!text.contains(form), "`{form}` in {}", candidate.text());
        }
        assert!(text.ends_with("return0;}"), "{}", candidate.text());
        let program = Program::compile(candidate.clone(), Options::default()).unwrap();
        assert!(program.warnings().is_empty(), "{}", program.warnings());
    }
    assert_all_finish(&shrunk, "");
}

#[test]
fn a_fault_stays_the_same_fault() {
    let text =
        "int main() { int list l; l = 1 : NIL; writeln(?l); writeln(7 / (?l - 1)); return 0; }";
    let shrunk = shrink(text, Language::Cipl, |_| true);
    assert!(shrunk.text.len() < text.len());
    for candidate in &shrunk.asked {
        let fault = run(candidate, "").unwrap().outcome.report().to_string();
        assert!(fault.contains("division by zero"), "{}", candidate.text());
    }
}

#[test]
fn an_endless_program_shrinks() {
    let text = "int main() { int n; n = 1; writeln(n); for (;;) n = 1 - n; return 0; }";
    let shrunk = shrink(text, Language::Cipl, crashes_on("for"));
    assert!(!shrunk.text.contains("writeln"), "{}", shrunk.text);
}

#[test]
fn a_rejected_program_keeps_its_first_error() {
    let text = "int f(int n) {\n    return n;\n}\nint main() {\n    int a;\n    a = f(1);\n    writeln(a + missing);\n    return other;\n}\n";
    let shrunk = shrink(text, Language::Cipl, |_| true);
    assert_eq!(shrunk.text, "int main() {\n    writeln(missing);\n    return 0;\n}\n");
    for candidate in shrunk.asked {
        let report = tacvm::check(candidate).unwrap_err();
        assert!(report.messages().next().unwrap().text.contains("`missing`"));
        assert!(report.messages().count() <= 2);
    }
}

#[test]
fn a_program_with_a_syntax_error_shrinks() {
    let body = "$a = 1;\nwrite($a);\n$b = 2 +;\nwhile ($a) {\n$a = 0;\n}\nwrite($b);\n";
    let text = format!("{PHP_PROLOG}{body}");
    // This compiler lets an operand be missing, and finds any other syntax error.
    let shrunk = shrink(&text, Language::Ifj22, |source| {
        let mended = source.text().replace("+;", ";");
        mended != source.text()
            && tacvm::check(Source::new("mended", &mended, Language::Ifj22)).is_ok()
    });
    assert_eq!(shrunk.text, format!("{PHP_PROLOG}$b +;\n"));
    for candidate in shrunk.asked {
        assert_eq!(tacvm::check(candidate).unwrap_err().status(), 2);
    }
}

#[test]
fn what_is_no_program_is_left_as_it_is() {
    for bytes in [&b""[..], b"\x7fELF\0\0"] {
        let source = Source::from_bytes("file.c", bytes.to_vec(), None);
        assert!(shrink_on(&source, "", |_| true).asked.is_empty());
    }
}

#[test]
fn stop_ends_the_search_at_once() {
    let source = Source::new("primes", include_str!("../examples/primes.cipl"), Language::Cipl);
    let mut asked = Vec::new();
    let result = tacvm::shrink(&source, b"", &mut |candidate| {
        asked.push(candidate.text().to_owned());
        if asked.len() == 1 { Answer::StillFails } else { Answer::Stop }
    });
    assert_eq!(asked.len(), 2);
    assert_eq!(result.text(), asked[0]);
}

#[test]
fn large_programs_take_few_questions() {
    let long = "writeln(1);\n".repeat(5_000);
    let long = format!("{long}writeln(8 / 2);\n{long}");
    let deep = format!("{}writeln(8 / 2);{}", "if (1) {\n".repeat(990), "}\n".repeat(990));
    for body in [long, deep] {
        let text = format!("int main() {{\n{body}\nreturn 0;\n}}\n");
        let shrunk = shrink(&text, Language::Cipl, crashes_on("/"));
        assert_eq!(shrunk.text, "int main() {\n    writeln(0 / 1);\n    return 0;\n}\n");
        assert!(shrunk.asked.len() <= 150, "{} questions", shrunk.asked.len());
    }
}

#[test]
fn a_long_chain_does_not_overflow_the_stack() {
    let text =
        format!("int main() {{ int n; n = 1; writeln(n{}); return 0; }}", " + n".repeat(10_000));
    let shrunk = shrink(&text, Language::Cipl, crashes_on("writeln"));
    assert_eq!(shrunk.text, "int main() { writeln(0); return 0; }");
}
