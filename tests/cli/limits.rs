//! Each limit, at it and just past it, in every language.

use snapbox::cmd::OutputAssert;

use crate::Folder;

/// How a language says what the tests need. `@` stands for the part that a test fills in.
struct Dialect {
    extension: &'static str,
    /// Statements, after `x` has been set to 1.
    program: &'static str,
    /// Sets `x` to an expression and prints it.
    print: &'static str,
    /// Opens and closes a statement whose body runs once.
    nest: [&'static str; 2],
    unary: Option<&'static str>,
    /// A statement with an error; `#` is a number that tells them apart.
    wrong: &'static str,
    endless: &'static str,
    /// Recurses until that many calls are in progress.
    recursion: Option<&'static str>,
    /// Takes ever more memory.
    greedy: Option<&'static str>,
    /// The statuses of a program that is too large, and of a fault.
    statuses: [i32; 2],
}

const DIALECTS: [Dialect; 5] = [
    Dialect {
        extension: "c",
        program: "int main() { int x; x = 1; @ }",
        print: "x = @; write(x);",
        nest: ["if (x) {", "}"],
        unary: Some("-"),
        wrong: "y#;\n",
        endless: "for (;;) ;",
        recursion: Some("int f(int n) { if (n > 1) f(n - 1); return 0; } int main() { f(@); }"),
        greedy: Some("int main() { int list l; for (;;) l = 1 : l; }"),
        statuses: [65, 70],
    },
    Dialect {
        extension: "prg",
        program: "void main() { int x = 1; @ }",
        print: "x = @; write(x);",
        nest: ["if (x > 0) {", "}"],
        unary: Some("-"),
        wrong: "y#;\n",
        endless: "while (true) {}",
        recursion: Some("void f(int n) { if (n > 1) { f(n - 1); } } void main() { f(@); }"),
        greedy: Some(
            "void f() { int a[] = [1, 2, 3, 4]; if (true) { f(); } write(a); } void main() { f(); }",
        ),
        statuses: [65, 70],
    },
    Dialect {
        extension: "mod",
        program: "module m; var x: integer; begin x := 1; @ x := 1 end m.",
        print: "x := @; WriteInt(x);",
        nest: ["if (x > 0) then ", " x := 1 end;"],
        unary: None,
        wrong: "y# := 1;\n",
        endless: "while (true) do end;",
        recursion: Some(
            "module m; procedure f(n: integer); begin if (n > 1) then f(n - 1) end end f; begin f(@) end m.",
        ),
        greedy: Some("module m; var a: integer[2147483647][2147483647]; begin end m."),
        statuses: [65, 70],
    },
    Dialect {
        extension: "fs",
        program: "BEGINPROG Limit\nx := 1\n@ENDPROG\n",
        print: "x := @\nPRINT(x)\n",
        nest: ["IF (x > 0) THEN\n", "ENDIF\n"],
        unary: Some("-"),
        wrong: "PRINT(y#)\n",
        endless: "WHILE (x > 0) DO\nENDWHILE\n",
        recursion: None,
        greedy: None,
        statuses: [65, 70],
    },
    Dialect {
        extension: "php",
        program: "<?php declare(strict_types=1); $x = 1; @",
        print: "$x = @; write($x);",
        nest: ["if ($x) {", "} else {}"],
        unary: None,
        wrong: "y#();\n",
        endless: "while (1) {}",
        recursion: Some(
            "<?php declare(strict_types=1); function f(int $n): void { if ($n > 1) { $m = $n - 1; f($m); } else {} } f(@);",
        ),
        greedy: Some("<?php declare(strict_types=1); $s = \"ab\"; while (1) { $s = $s . $s; }"),
        statuses: [99, 99],
    },
];

fn run(extension: &str, program: &str, flags: &str) -> OutputAssert {
    let name = format!("a.{extension}");
    Folder::with(&[(&name, program)])
        .tacvm(&format!("{name} --message-format short {flags}"))
        .assert()
}

impl Dialect {
    fn run(&self, statements: &str, flags: &str) -> OutputAssert {
        run(self.extension, &self.program.replace('@', statements), flags)
    }

    fn prints(&self, expression: &str) -> String {
        self.print.replace('@', expression)
    }

    /// A thousand levels print 1, and one more is refused.
    fn nests(&self, statements: impl Fn(usize) -> String) {
        assert_eq!(
            self.run(&statements(1000), "").success().get_output().stdout.trim_ascii(),
            b"1"
        );
        for depth in [1001, 200_000] {
            self.run(&statements(depth), "")
                .code(self.statuses[0])
                .stderr_eq("[..]: error: [..] nested too deeply (more than 1000 levels)\n");
        }
    }
}

#[test]
fn nesting() {
    for dialect in &DIALECTS {
        dialect
            .nests(|depth| dialect.prints(&format!("{}1{}", "(".repeat(depth), ")".repeat(depth))));
        dialect.nests(|depth| {
            dialect.nest[0].repeat(depth) + &dialect.prints("1") + &dialect.nest[1].repeat(depth)
        });
        if let Some(operator) = dialect.unary {
            dialect.nests(|depth| dialect.prints(&(operator.repeat(depth) + "1")));
        }
    }
    let not = |depth| format!("module m; begin if ({}true) then end end m.", "!".repeat(depth));
    run("mod", &not(1000), "").success();
    run("mod", &not(1001), "").code(65);
}

#[test]
fn chains_are_not_nesting() {
    for dialect in &DIALECTS {
        let output = dialect
            .run(&dialect.prints(&("1 + ".repeat(10_000) + "1")), "")
            .success()
            .get_output()
            .stdout
            .clone();
        assert_eq!(output.trim_ascii(), b"10001");
    }
    let cipl = &DIALECTS[0];
    cipl.run(&format!("int list l; l = {} NIL; write(?l);", "7 : ".repeat(10_000)), "")
        .stdout_eq("7");
    cipl.run(&format!("{} write(7);", "if (x == 0) write(0); else ".repeat(10_000)), "")
        .stdout_eq("7");
    cipl.run(&cipl.prints(&("x && ".repeat(10_000) + "x")), "").stdout_eq("1");
    cipl.run(&cipl.prints(&("x = ".repeat(10_000) + "7")), "").stdout_eq("7");
}

#[test]
fn source_size() {
    let tac = ("tac", ".code\n".to_owned(), 65);
    for (extension, program, status) in DIALECTS
        .iter()
        .map(|d| (d.extension, d.program.replace('@', ""), d.statuses[0]))
        .chain([tac])
    {
        let padded = |size: usize| format!("{program}//{}", "x".repeat(size - program.len() - 2));
        run(extension, &padded(16 << 20), "").success();
        run(extension, &padded((16 << 20) + 1), "")
            .code(status)
            .stderr_eq("[..]: error: the file is larger than the limit of 16 MiB\n");
    }
}

#[test]
fn errors_shown() {
    let wrong = |template: &str, count: usize| {
        (0..count).map(|number| template.replace('#', &number.to_string())).collect::<String>()
    };
    let lines = |run: OutputAssert| {
        String::from_utf8(run.get_output().stderr.clone())
            .unwrap()
            .lines()
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    for count in [100, 101] {
        let tac = run("tac", &format!(".code\n{}", wrong("print y#\n", count)), "");
        for lines in DIALECTS
            .iter()
            .map(|dialect| dialect.run(&wrong(dialect.wrong, count), ""))
            .chain([tac])
            .map(lines)
        {
            assert_eq!(
                (lines.len(), lines[count - 1].ends_with("note: 1 more error not shown")),
                (count, count > 100)
            );
            assert!(lines[99].contains("y99"));
        }
    }
}

#[test]
fn call_depth() {
    let tac = ".code\nf: sub $0, #0, 1\nbrz out, $0\nparam $0\ncall f, 1\nout: return\nmain: param @\ncall f, 1\n";
    let recursions = DIALECTS
        .iter()
        .filter_map(|dialect| Some((dialect.extension, dialect.recursion?, dialect.statuses[1])));
    for (extension, program, status) in recursions.chain([("tac", tac, 70)]) {
        for flags in ["", "--no-opt"] {
            run(extension, &program.replace('@', "1000000"), flags).success();
            run(extension, &program.replace('@', "1000001"), flags)
                .code(status)
                .stderr_eq("[..]: error: calls are nested too deeply[..]\n");
        }
    }
}

#[test]
fn memory() {
    let greedy = DIALECTS
        .iter()
        .filter_map(|dialect| Some((dialect.extension, dialect.greedy?, dialect.statuses[1])));
    let tac = [
        ("tac", ".code\nl: push 1\njump l\n", 70),
        ("tac", ".table\nint v[2147483647]\n.code\n", 70),
    ];
    for (extension, program, status) in greedy.chain(tac) {
        run(extension, program, "--max-memory 4M")
            .code(status)
            .stderr_eq("[..]: error: out of memory[..]\n");
    }
    let array = |length: usize| format!("module m; var a: integer[{length}]; begin end m.");
    run("mod", &array(1_040_000), "--max-memory 4M").success();
    run("mod", &array(1_050_000), "--max-memory 4M").code(70);
    let block = |cells: usize| format!(".code\nmema $0, {cells}\nprintln $0\n");
    run("tac", &block(520_000), "--max-memory 4M").stdout_eq("0xaaaaaaaa\n");
    run("tac", &block(530_000), "--max-memory 4M").success().stdout_eq("0x000000\n");
    run("tac", &block(140_000_000), "").success().stdout_eq("0x000000\n");
}

#[test]
fn a_list_is_freed_as_a_function_consumes_it() {
    let program = "
        int list count(int n) { int list l; for (; n; n = n - 1) l = n : l; return l; }
        int last(int list l) { int list m; for (; l; l = !l) m = ?l : m; return ?m; }
        int main() { writeln(last(count(40000))); return 0; }";
    for flags in ["--max-memory 1M", "--max-memory 1M --no-opt"] {
        run("cipl", program, flags).success().stdout_eq("40000\n");
    }
}

#[test]
fn steps_and_time() {
    let tac = ("tac", ".code\nl: jump l\n".to_owned());
    for (extension, program) in DIALECTS
        .iter()
        .map(|dialect| (dialect.extension, dialect.program.replace('@', dialect.endless)))
        .chain([tac])
    {
        run(extension, &program, "--max-steps 100000")
            .code(124)
            .stderr_eq("a.[..]:[..]:[..]: error: the step limit of 100000 was reached\n");
        run(extension, &program, "--timeout 0.05")
            .code(124)
            .stderr_eq("a.[..]:[..]:[..]: error: the time limit of 0.05 s was reached\n");
    }
    // 1 + 2 * 50000 instructions, most of them in the threaded tier.
    let countdown = ".code\nmov $0, 50000\nl: sub $0, $0, 1\nbrnz l, $0\n";
    run("tac", countdown, "--max-steps 100001").success();
    run("tac", countdown, "--max-steps 100000").code(124).stderr_eq("a.tac:4:1: [..]\n");
}
