//! Under `ulimit -v`, as graders run it: what fits runs, and what does not is an ordinary fault.

use snapbox::cmd::{Command, OutputAssert, cargo_bin};

use crate::Folder;

/// The code of a debug build takes this many KiB more than that of a release.
const DEBUG_ALLOWANCE: usize = if cfg!(debug_assertions) { 12 << 10 } else { 0 };
const MIB_32: usize = 32 << 10;
const MIB_64: usize = 64 << 10;

const REFUSED: &str =
    "error: out of memory\n...\n[..]the system would give no more; is `ulimit -v` set?\n...";

const PHP: &str = "<?php declare(strict_types=1);";
const RECURSIVE_C: &str =
    "int f(int n) { if (n < 0) return 0; return f(n + 1) + n; } int main() { return f(0); }";
const RECURSIVE_TAC: &str = ".code\nmain: add $0, $1, $2\ncall main\n";
const GREEDY_C: &str = "int main() { int list l; for (;;) l = 1 : l; }";

/// `tacvm` with these words, in a shell that limits its address space to `kib`.
fn limited(folder: &Folder, kib: usize, words: &str) -> Command {
    let script = format!("ulimit -v {}; exec \"$0\" {words}", kib + DEBUG_ALLOWANCE);
    Command::new("sh").arg("-c").arg(script).arg(cargo_bin!("tacvm")).current_dir(folder.path(""))
}

fn run(kib: usize, name: &str, program: &str, flags: &str) -> OutputAssert {
    let folder = Folder::with(&[(name, program)]);
    limited(&folder, kib, &format!("{name} {flags}")).assert()
}

/// The status of a fault in the language of this file.
fn fault_status(name: &str) -> i32 {
    if name.ends_with(".php") { 99 } else { 70 }
}

#[test]
fn endless_recursion_is_a_fault_with_its_trace() {
    let php = format!(
        "{PHP} function f(string $s): void {{ $t = $s . \"\"; if ($t) {{ f($t); }} else {{}} }} f(\"ab\");"
    );
    let programs = [
        ("a.c", RECURSIVE_C),
        ("a.prg", "void f(int n) { if (n >= 0) { f(n + 1); } write(n); } void main() { f(0); }"),
        (
            "a.mod",
            "module m; procedure f(n: integer); begin if (n >= 0) then f(n + 1) end end f; begin f(0) end m.",
        ),
        ("a.php", &php),
        ("a.tac", RECURSIVE_TAC),
    ];
    for kib in [MIB_32, MIB_64] {
        for (name, program) in programs {
            run(kib, name, program, "")
                .code(fault_status(name))
                .stderr_eq("error: [..]\n...\n[..] more times[..]\n...");
        }
    }
    run(MIB_32, "a.tac", RECURSIVE_TAC, "--compat")
        .success()
        .stderr_eq("error: a.tac([..]): out of memory: calls are nested too deeply ([..] levels)");
}

#[test]
fn endless_growth_is_a_fault_that_blames_the_system() {
    let doubling = format!("{PHP} $s = \"ab\"; while (1) {{ $s = $s . $s; }}");
    let appending = format!("{PHP} $s = \"ab\"; while (1) {{ $s = $s . \"0123456789\"; }}");
    let many_texts = format!(
        "{PHP} function f(string $s): void {{ $t = $s . \"a\"; if ($t) {{ f($t); }} else {{}} write($s); }} f(\"ab\");"
    );
    let programs = [
        ("a.c", GREEDY_C),
        ("a.mod", "module m; var a: integer[100000000]; begin end m."),
        ("a.mod", "module m; var a: integer[5000000][2]; begin end m."),
        ("a.php", &doubling),
        ("a.php", &appending),
        ("a.tac", ".code\nl: push 1\njump l\n"),
    ];
    for kib in [MIB_32, MIB_64] {
        for (name, program) in programs {
            run(kib, name, program, "").code(fault_status(name)).stderr_eq(REFUSED);
        }
        // Whether a text or a call is the first to be refused depends on the size of the binary.
        let result = run(kib, "a.php", &many_texts, "").code(99);
        let message = String::from_utf8_lossy(&result.get_output().stderr);
        assert!(message.starts_with("error: out of memory"), "{message}");
        let names_cause = message.contains("`ulimit -v`") || message.contains("nested too deeply");
        assert!(names_cause, "{message}");
    }
}

#[test]
fn a_table_that_does_not_fit_blames_the_limit_that_it_met() {
    let program = ".table\nint v[20000000]\n.code\nnop\n";
    run(MIB_64, "a.tac", program, "").code(70).stderr_eq("...\n[..]is `ulimit -v` set?\n...");
    run(MIB_64, "a.tac", program, "--max-memory 4M")
        .code(70)
        .stderr_eq("...\n[..]the limit is 4 MiB; `--max-memory` changes it\n...");
    run(MIB_64, "a.c", GREEDY_C, "--max-memory 4M")
        .code(70)
        .stderr_eq("...\n[..]the limit is 4 MiB; `--max-memory` changes it\n...");
}

#[test]
fn mema_yields_zero_and_the_program_goes_on() {
    for size in [1, 40, 300, 100_000] {
        let program = format!(".code\nl: mema $0, {size}\nbrnz l, $0\nprintln $0\n");
        run(MIB_32, "a.tac", &program, "").success().stdout_eq("0x000000\n");
    }
}

#[test]
fn a_full_heap_can_be_freed_and_used_in_another_size() {
    let program = "\
.code
mema $0, 1
fill: mov $1, $0
mema $0, 33
brz free, $0
mov *$0, $1
jump fill
free: mov $0, *$1
memf $1
mov $1, $0
brnz free, $1
mema $0, 1000000
println $0
";
    run(MIB_32, "a.tac", program, "").success().stdout_eq("0xaaaaaaaa\n");
}

#[test]
fn a_heap_full_of_holes_still_finds_the_one_that_fits() {
    // Every other cell is freed, and so is one larger block. Later requests all fail.
    let program = "\
.code
mema $4, 30
fill: mema $0, 1
mema $1, 1
brz free, $1
mov *$1, $2
mov $2, $1
jump fill
free: mov $3, *$2
memf $2
mov $2, $3
brnz free, $2
memf $4
mema $0, 29
println $0
mov $5, 300
again: mema $0, 20
sub $5, $5, 1
brnz again, $5
println $0
";
    run(MIB_32, "a.tac", program, "").success().stdout_eq("0xaaaaaaaa\n0x000000\n");
}

#[test]
fn a_line_or_a_number_without_end_is_a_fault() {
    let line = format!("{PHP} $s = reads(); write($s);");
    let folder = Folder::with(&[
        ("a.php", &line),
        ("a.c", "int main() { int n; read(n); return 0; }"),
        ("a.tac", ".code\nscani $0\n"),
    ]);
    folder.write("input", "7".repeat(36 << 20));
    for name in ["a.php", "a.c", "a.tac"] {
        limited(&folder, MIB_32, &format!("{name} < input"))
            .assert()
            .code(fault_status(name))
            .stderr_eq(REFUSED);
    }
}

#[test]
fn data_that_fits_runs() {
    // The list takes 36 MB, which doubling alone could not reach, and the calls come on top.
    let list = "
        int depth(int n) { if (n) return depth(n - 1) + 1; return 0; }
        int main() {
            int list l; int n;
            for (n = 0; n < 2000000; n = n + 1) l = n : l;
            writeln(depth(200000));
            writeln(?l);
            return 0;
        }";
    run(MIB_64, "a.c", list, "").success().stdout_eq("200000\n1999999\n");
    let rows = "module m; var a: integer[1400000][2]; begin a[9][1] := 4; WriteInt(a[9][1]) end m.";
    run(MIB_64, "a.mod", rows, "").success().stdout_eq("4");
}

#[test]
fn long_and_deeply_nested_sources_compile() {
    let long =
        format!("int main() {{ int x; {} write(x); return 0; }}", "x = x + 1;\n".repeat(5000));
    run(MIB_64, "a.c", &long, "").success().stdout_eq("5000");
    let brackets = format!("{}7{}", "(".repeat(990), ")".repeat(990));
    let nested = format!(
        "int main() {{ {} write({brackets}); {} return 0; }}",
        "if (1) {".repeat(990),
        "}".repeat(990)
    );
    run(MIB_64, "a.c", &nested, "").success().stdout_eq("7");
}

#[test]
fn a_source_too_large_to_compile_ends_as_a_fault() {
    let long = format!("int main() {{ int x; {} }}", "x = x + 1;\n".repeat(400_000));
    let chain = format!("int main() {{ int x; return x{}; }}", "+x".repeat(60_000));
    for program in [long, chain] {
        run(MIB_32, "a.c", &program, "")
            .code(70)
            .stderr_eq("memory allocation of [..] bytes failed\n...");
    }
}

#[test]
fn statistics_are_still_shown() {
    let program = ".code\nl: mema $0, 2\nbrnz l, $0\n";
    run(MIB_32, "a.tac", program, "--stats")
        .success()
        .stderr_eq("...\nblocks never freed: [..]\n...");
}

#[test]
fn the_debugger_stops_at_the_fault_and_can_go_back() {
    let folder = Folder::with(&[("a.c", RECURSIVE_C)]);
    limited(&folder, MIB_32, "debug a.c")
        .stdin("continue\nbacktrace\nback\nquit\n")
        .assert()
        .success()
        .stdout_eq("...\nStopped, [..]\n...\n[..] more\n...");

    folder.write("a.tac", ".table\nint v[4000000]\n.code\nnop\n");
    limited(&folder, MIB_64, "debug a.tac")
        .stdin("quit\n")
        .assert()
        .code(70)
        .stderr_eq("error: out of memory: the debugger needs a copy of the table\n...");
}

#[test]
fn the_repl_goes_on_after_running_out() {
    let entries = "\
int f(int n) { return f(n + 1) + n; }
int g() { int list l; for (;;) l = 1 : l; return 0; }
f(0)
g()
g()
6 * 7
";
    limited(&Folder::with(&[]), MIB_32, "repl").stdin(entries).assert().stdout_eq("42 : int\n");
}
