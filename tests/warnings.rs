//! The warnings for beginners' slips: each in every language that has it, the ways to silence it,
//! and the near misses that must stay quiet.

use std::fs;

use snapbox::cmd::{Command, OutputAssert, cargo_bin};
use tacvm::{Extension, Language, Limits, MessageFormat, Options, Program, Report, Source};
use tempfile::TempDir;

const ASSIGNS: &str = "this condition assigns";
const EMPTY: &str = "is the whole body";
const CHAIN: &str = "do not chain";
const IDLE: &str = "has no effect";
const ZERO: &str = "divides by zero";
const RECURSES: &str = "always calls itself";
const UNUSED: &str = "is never used";
const UNREACHABLE: &str = "can never run";

/// Each of these makes a program around some statements, which start on line 2.
fn cipl(body: &str) -> Source {
    cipl_file(&format!(
        "int x; int list l; int f(int n) {{ return n; }} int main() {{ x = ?(1 : l);\n{body}\nreturn 0; }}"
    ))
}

fn porygon(body: &str) -> Source {
    let start = "void main() { int x = 1; bool b = x > 0; int a[] = [1]; write(b); write(a);";
    Source::new("p", &format!("{start}\n{body}\n}}"), Language::Porygon)
}

fn snupl(body: &str) -> Source {
    snupl_file(&format!("module m; var x: integer; begin x := 1;\n{body}\nend m."))
}

fn fortrs(body: &str) -> Source {
    Source::new("p", &format!("BEGINPROG Ab\n{body}\nENDPROG\n"), Language::Fortrs)
}

fn ifj22(body: &str) -> Source {
    let text = format!("<?php declare(strict_types=1); $x = 1; write($x);\n{body}\n");
    Source::new("p", &text, Language::Ifj22)
}

fn extended(body: &str) -> Source {
    use Extension::{Boolthen, Cycles, Funexp, Global, Operators};
    ifj22(body).with_extensions(&[Boolthen, Cycles, Funexp, Global, Operators])
}

fn cipl_file(text: &str) -> Source {
    Source::new("p", text, Language::Cipl)
}

fn snupl_file(text: &str) -> Source {
    Source::new("p", text, Language::Snupl)
}

/// A C-IPL function `g` on line 2.
fn cipl_function(body: &str) -> Source {
    cipl_file(&format!("int main() {{ return 0; }}\nint g(int n) {{ {body} }}"))
}

#[track_caller]
fn checked(source: &Source) -> Report {
    match tacvm::check(source.clone()) {
        Ok(warnings) => warnings,
        Err(errors) => panic!("{errors}\n{}", source.text()),
    }
}

fn compiled(source: &Source) -> Program {
    Program::compile(source.clone(), Options::default()).unwrap()
}

#[track_caller]
fn assert_only(report: &Report, words: &str, source: &Source) {
    let messages: Vec<_> = report.messages().collect();
    assert_eq!(messages.len(), 1, "{report}\n{}", source.text());
    assert!(messages[0].text.contains(words), "{report}\n{}", source.text());
    assert_eq!(messages[0].position.unwrap().0, 2, "{report}\n{}", source.text());
}

/// The only warning is on line 2, and a run shows it too.
#[track_caller]
fn warns(words: &str, source: Source) {
    assert_only(&checked(&source), words, &source);
    assert_only(compiled(&source).warnings(), words, &source);
}

/// The only warning is on line 2, and only `check` shows it.
#[track_caller]
fn advises(words: &str, source: Source) {
    assert_only(&checked(&source), words, &source);
    assert!(compiled(&source).warnings().is_empty(), "{}", source.text());
}

#[track_caller]
fn quiet(source: Source) {
    let report = checked(&source);
    assert!(report.is_empty(), "{report}\n{}", source.text());
}

#[test]
fn a_division_that_a_constant_condition_switches_off() {
    let with_constants = |body: &str| {
        let start = "module m; const N: integer = 1; D: integer = 0; L: longint = 0L; \
                     var x: integer; begin x := 1;";
        Source::new("p", &format!("{start}\n{body}\nend m."), Language::Snupl2)
    };
    quiet(with_constants("if (N > 1) then x := 10 / (N - 1) end"));
    quiet(with_constants("if (D # 0) then x := 10 / D end"));
    quiet(with_constants("if (L # 0) then WriteLong(10 / L) end"));
    quiet(with_constants("if (D = 0) then x := 0 else x := 10 / D end"));
    quiet(with_constants("if ((D # 0) && (10 / D > 1)) then x := 2 end"));
    quiet(with_constants("if ((D = 0) || (10 / D > 1)) then x := 2 end"));
    quiet(with_constants("while ((x > 0) && !(D = 0)) do x := x / D end"));
    quiet(with_constants("if (D = 0) then return end; x := 10 / D"));
    quiet(cipl("if (0) x = x / 0;"));
    warns(ZERO, with_constants("if (N > 0) then x := 10 / D end"));
    warns(ZERO, with_constants("if (N > 1) then x := 0 else x := 10 / D end"));
    warns(ZERO, with_constants("if ((x > 0) || (D # 0)) then x := 10 / D end"));
    warns(ZERO, with_constants("if (x = 0) then return end; x := 10 / D"));
}

#[test]
fn a_chain_around_a_constant_is_not_split() {
    let shown = checked(&cipl("f(x == 1 != 0);")).render(MessageFormat::Json, false);
    assert!(shown.contains("write `(x == 1) != 0`"), "{shown}");
}

#[test]
fn a_read_may_only_skip_input() {
    quiet(fortrs("READ(n)"));
}

#[test]
fn an_assignment_as_a_condition() {
    warns(ASSIGNS, cipl("if (x = 4) f(1);"));
    warns(ASSIGNS, cipl("if (x = (4)) f(1);"));
    warns(ASSIGNS, cipl("if (x = f(4) /* ) */) (f(1));"));
    warns(ASSIGNS, cipl("if (x) f(1); else if (x = 4 && x) f(2);"));
    warns(ASSIGNS, cipl("if (l = (1 : NIL)) f(1);"));
    warns(ASSIGNS, cipl("if (x = 2 * (1.5 + x)) f(1);"));
    warns(ASSIGNS, cipl("for (; x = 0; ) f(1);"));
    warns(ASSIGNS, porygon("if (b = true) { write(1); }"));
    warns(ASSIGNS, porygon("while (b = (x > 1)) { write(1); }"));
    warns(ASSIGNS, extended("if ($x = (4)) {}"));
    warns(ASSIGNS, extended("while ($x = readi()) {}"));
    warns(ASSIGNS, extended("for (; $x = 0; ) {}"));
    warns(ASSIGNS, extended("if ($x === 1 || $x = 2) {}"));
}

#[test]
fn an_assignment_that_is_meant() {
    quiet(cipl("if ((x = 4)) f(1);"));
    quiet(cipl("if ( ( x = 4 // yes\n ) /* really */ ) f(1);"));
    quiet(cipl("for (x = 1; (x = 0); x = 2) f(1);"));
    quiet(cipl("if ((x = 4) > 3 && (x = 2)) f(1);"));
    quiet(cipl("if (f(x = 4)) f(1);"));
    quiet(porygon("while ((b = false)) { write(1); }"));
    quiet(extended("if (($x = 4)) {} elseif (!($x = 2)) {} elseif ($x -= 1) {}"));
    quiet(snupl("if (x = 4) then x := 2 end"));
    quiet(fortrs("x := 1\nIF (x = 4) THEN\nPRINT(x)\nENDIF"));
}

#[test]
fn a_semicolon_as_a_body() {
    warns(EMPTY, cipl("if (x); { f(1); }"));
    warns(EMPTY, cipl("if ((x)) ;\n{ f(1); }"));
    warns(EMPTY, cipl("if (x); // why\n  /* so */ f(1);"));
    warns(EMPTY, cipl("if (x);\r\n\tf(1);"));
    warns(EMPTY, cipl("if (x) f(1); else if (x > 1);\n  f(2);"));
    warns(EMPTY, cipl("if (x) f(1); else;\n  f(2);"));
    warns(EMPTY, cipl("if (x) if (x > 1) f(1); else; { f(2); }"));
    warns(EMPTY, cipl("for (x = 0; x < 3; x = x + 1);\n  f(x);"));
    warns(EMPTY, cipl("if (x) for (; x < 3; x = x + 1); { f(x); }"));
}

#[test]
fn an_empty_body_that_is_meant() {
    quiet(cipl("if (x) {}\n  f(1);"));
    quiet(cipl("for (; x < 3; x = x + 1) {}\n{ f(1); }"));
    quiet(cipl("for (; x < 3; x = x + 1) { ; }\n  f(1);"));
    quiet(cipl("for (; x < 3; x = x + 1)\n  ;\n{ f(1); }"));
    quiet(cipl("for (; x < 3; x = x + 1);\nf(x);"));
    quiet(cipl("for (; x < 3; x = x + 1); f(x);"));
    quiet(cipl("for (; x < 3; x = x + 1);\n  // nothing\nf(x);"));
    quiet(cipl("    for (; x < 3; x = x + 1);\n\tf(x);"));
    quiet(cipl("{ if (x);\n    }"));
    quiet(cipl("if (x);\n  else { f(1); }"));
    quiet(cipl("int orelse; if (x) x = orelse;\n{ f(1); }"));
    quiet(cipl("if (x) x = 1 // else\n;\n{ f(1); }"));
}

#[test]
fn a_chain_of_comparisons() {
    warns(CHAIN, cipl("if (1 < x < 3) f(1);"));
    warns(CHAIN, cipl("x = (1) <= (x) < 3.5;"));
    warns(CHAIN, cipl("x = 1 < x < 3 < 4 < 5;"));
    warns(CHAIN, cipl("x = x == 1 == 1;"));
    warns(CHAIN, porygon("write(b == b == b);"));
    warns(CHAIN, extended("if (1 < $x < 3) {}"));
    warns("result of a comparison", ifj22("if (1 < $x < 3) {} else {}"));

    quiet(cipl("x = (1 < x) < 3;"));
    quiet(cipl("x = 1 < (x < 3);"));
    quiet(cipl("x = 1 < x == x < 3;"));
    quiet(cipl("x = 1 < x && x < 3;"));
    quiet(porygon("write(x == 1 == b); write(b == b == true);"));
    quiet(extended("if ($x === 1 === true) {}"));
}

#[test]
fn a_statement_with_no_effect() {
    warns(IDLE, cipl("x == 4;"));
    warns(IDLE, cipl("x;"));
    warns(IDLE, cipl("-x;"));
    warns(IDLE, cipl("?l + 1;"));
    warns(IDLE, cipl("for (; x < 0; x + 1) f(1);"));
    warns(IDLE, cipl("for (x == 0; x < 0; ) f(1);"));
    warns(IDLE, porygon("a[0] == 2;"));
    warns(IDLE, ifj22("$x === 4;"));
    warns(IDLE, ifj22("$x + 1;"));
    warns(IDLE, extended("for (; $x < 0; $x + 1) {}"));
    warns(IDLE, snupl_file("module m; var a: integer[2]; begin\nDIM(a, 1) end m."));

    quiet(cipl("f(1); %l; ?%l; f >> l; x && f(1); read(x); ;"));
    quiet(snupl("ReadInt(); WriteLn()"));
    quiet(extended("readi(); $x++; $x ?? write(1);"));
    quiet(extended("function g(): void { global $x; }"));
    // It ends the program with status 7.
    quiet(ifj22("$x + \"a\";"));
}

#[test]
fn one_slip_gets_one_warning() {
    warns("drops it", cipl("x : l;"));
    warns("drops it", cipl("!l;"));
    warns("two signs", cipl("++x;"));
    warns("two signs", cipl("for (; x < 0; --x) f(1);"));
    warns(ZERO, cipl("x / 0;"));
    warns("`$y`", ifj22("$y;"));
}

#[test]
fn division_by_a_constant_zero() {
    warns(ZERO, cipl("x = x / 0;"));
    warns(ZERO, cipl("x = x / -(2 - 2);"));
    warns(ZERO, cipl("writeln(1.5 / 0);"));
    warns(ZERO, porygon("write(x % 0);"));
    warns(ZERO, snupl("x := x / 0"));
    warns(ZERO, fortrs("x := 1 / 0\nPRINT(x)"));
    warns(ZERO, ifj22("$x = $x / 0;"));
    warns(ZERO, ifj22("$x = $x / 0.0;"));
    warns(ZERO, ifj22("$x = $x / null;"));
    warns(ZERO, extended("$x /= 0;"));

    quiet(cipl("x = 0 / x; x = x / (0 + 1); x = x * 0; x = x / 0.5;"));
    quiet(cipl("writeln(1 / 0.0);"));
    quiet(cipl("x = 0 && 1 / 0; x = 1 || 1 / 0;"));
}

#[test]
fn a_function_that_always_calls_itself() {
    warns(RECURSES, cipl_function("return n * g(n - 1);"));
    warns(RECURSES, cipl_function("if (n) return g(1); else return g(2);"));
    warns(RECURSES, cipl_function("if (n == 0) n = 1; return g(n - 1);"));
    warns(RECURSES, cipl_function("if (g(n - 1) || n) return 1; return 0;"));
    warns(RECURSES, cipl_function("for (; n; n = n - 1) writeln(n); return g(n);"));
    warns(RECURSES, cipl_function("for (;;) g(n);"));
    let text = "void main() {}\nvoid g() { write(1); g(); }";
    warns(RECURSES, Source::new("p", text, Language::Porygon));
    warns(RECURSES, snupl_file("module m;\nprocedure p(); begin p() end p; begin end m."));
    warns(RECURSES, ifj22("function g(int $n): int { $m = g($n); return $m; }"));

    quiet(cipl_function("if (n < 1) return 1; return g(n - 1);"));
    quiet(cipl_function("if (n < 1) return 1; else if (g(n - 1)) return 2; return 3;"));
    quiet(cipl_function("return n < 1 || g(n - 1);"));
    quiet(cipl_function("for (; n; n = g(n - 1)) g(0); return 0;"));
    quiet(cipl_function("for (; n; ) return 1; return g(1);"));
    quiet(cipl_function("for (;;) if (n) g(0);"));
    quiet(cipl_function("return ?(g >> NIL);"));
    quiet(extended("function g(?int $n): int { return $n ?? g(1); }"));
    quiet(extended("function g(int $n): void { for (;;) { if ($n) { break; } g(1); } }"));
}

#[test]
fn an_unused_variable() {
    advises(UNUSED, cipl("int y;"));
    advises(UNUSED, cipl("{ int x; } x = 2;"));
    advises(UNUSED, cipl_file("int main() { return 0; }\nint y;"));
    advises(UNUSED, porygon("int y = 1;"));
    advises(UNUSED, snupl_file("module m;\nvar x, y: integer; begin x := 1 end m."));
    advises(UNUSED, fortrs("x := 1"));
    advises(UNUSED, ifj22("$y = 1;"));

    quiet(cipl("int _y;"));
    quiet(cipl_function("return 1;"));
    quiet(porygon("for (int each) in a { write(1); }"));
    quiet(ifj22("$_ = reads();"));
    quiet(extended("function g(): void { global $y; write($y); } $y = 1;"));
    quiet(extended("function g(int $n): void { if ($n) { global $x; } $x = 2; }"));
}

#[test]
fn unreachable_code() {
    advises(UNREACHABLE, cipl_function("return 1; n = 2; return n;"));
    advises(UNREACHABLE, cipl_function("if (n) return 1; else { return 2; } return 3;"));
    advises(UNREACHABLE, cipl_function("for (;;) n = 1; return 3;"));
    advises(UNREACHABLE, porygon("return; write(1);"));
    advises(UNREACHABLE, snupl("return; x := 2"));
    advises(UNREACHABLE, ifj22("return; write(1);"));
    advises(UNREACHABLE, extended("while ($x) { break; write(1); }"));
    advises(UNREACHABLE, extended("while ($x) { continue; write(1); }"));
    advises(UNREACHABLE, extended("while ($x) { for (;;) { break 2; } write(1); }"));

    quiet(cipl_function("if (n) return 1; if (0) n = 2; return 2; ;"));
    quiet(cipl_function("for (; 1; ) return 1; return 0;"));
    quiet(ifj22("return; function g(): void {}"));
    quiet(extended("for (;;) { while ($x) { break 2; } } write(1);"));
}

#[test]
fn a_warning_changes_no_result() {
    let program = compiled(&cipl("if (x = 4); { writeln(1 < x < 3); } x == 2;"));
    assert_eq!(program.warnings().messages().count(), 4);
    let run = program.run(b"", &Limits::default());
    assert_eq!(run.output, b"1\n");
    assert_eq!(run.outcome.status(), 0);
}

#[test]
fn long_chains_and_deep_nesting_fit_on_the_stack() {
    warns(IDLE, cipl(&format!("x{};", " + 1".repeat(10_000))));
    warns(CHAIN, cipl(&format!("x = x{};", " < 1".repeat(10_000))));
    warns(ZERO, cipl(&format!("x = 1 / (0{});", " * 1".repeat(10_000))));
    warns(RECURSES, cipl_function(&format!("return g(n){};", " && n".repeat(10_000))));
    let nested = format!("{}return g(n);{}", "{".repeat(990), "}".repeat(990));
    warns(RECURSES, cipl_function(&nested));
}

/// Runs `tacvm check` on these paths, among a few programs.
fn check_paths(paths: &[&str]) -> OutputAssert {
    let folder = TempDir::new().unwrap();
    let files = [
        ("good/a.c", "int main() { int n; return 0; }"),
        ("good/a.out", ""),
        ("good/.hidden.c", "wrong"),
        ("good/deep/b.fs", "BEGINPROG Ab\nx := 1\nENDPROG\n"),
        ("bad/a.php", "<?php declare(strict_types=1); f();"),
        ("bad/b.c", "int main() { return n; }"),
        ("none/notes.md", ""),
    ];
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    Command::new(cargo_bin!("tacvm"))
        .args(["check", "--message-format", "short"])
        .args(paths)
        .current_dir(folder.path())
        .stdin("int main() { 1; return 0; }")
        .assert()
        .stdout_eq("")
}

#[test]
fn check_goes_through_a_folder_in_order() {
    check_paths(&["good", "-"]).code(0).stderr_eq(
        "good/a.c:1:18: warning: the variable `n` is never used\n\
         good/deep/b.fs:2:1: warning: the variable `x` is never used\n\
         <stdin>:1:14: warning: this statement has no effect\n",
    );
}

#[test]
fn the_first_failure_in_a_folder_gives_the_status() {
    check_paths(&["bad"])
        .code(3)
        .stderr_eq("bad/a.php:1:32: error: [..]\nbad/b.c:1:21: error: [..]\n");
    check_paths(&["missing", "bad"])
        .code(66)
        .stderr_eq("missing: [..]\nbad/a.php[..]\nbad/b.c[..]\n");
}

#[test]
fn a_folder_without_programs_is_an_error() {
    check_paths(&["none", "good/a.c"]).code(66).stderr_eq(
        "none: error: there are no programs to check in this folder\n\
         SKIP none/notes.md: no language has its extension\n\
         good/a.c:1:18: warning: [..]\n",
    );
}
