//! The REPL and the debugger's expressions in each source language.

use snapbox::str;

use crate::Folder;

/// What a piped session prints, with its messages in their places.
fn session(words: &str, files: &[(&str, &str)], input: &str) -> String {
    let folder = Folder::with(files);
    let command = folder.tacvm(&format!("{words} --message-format short"));
    let run = command.stdin(input).stderr_to_stdout().output().unwrap();
    assert!(run.status.success());
    String::from_utf8(run.stdout).unwrap()
}

fn repl(flags: &str, input: &str) -> String {
    session(&format!("repl --lang {flags}"), &[], input)
}

#[test]
fn cipl_needs_no_final_semicolon_but_waits_for_a_body() {
    let input = "int x
        writeln(x + 1) // one
        int f(int a)
        { return a + 1; }
        if (x)
            writeln(7)
        for (x = 0; x < 2; x = x + 1)
            writeln(f(x))
        if (x = 4) writeln(x)
        ";
    snapbox::assert_data_eq!(
        repl("cipl", input),
        str![[r#"
1
1
2
<entry 6>:1:15: warning: this condition assigns, and does not compare
4

"#]]
    );
}

#[test]
fn porygon() {
    let input = r#"int a[] = [1, 2, 3]
        a[0:2]
        string s = "hi"
        'c'
        1 < 2
        void show(int n) { write(n); }
        show(4)
        table int t[] = |("x", "y"): (1, 2), (3, 4)|
        if (false) { write(1); }
        else { write(2); }
        return 1
        a[7]
        :vars
        "#;
    snapbox::assert_data_eq!(
        repl("porygon", input),
        str![[r#"
[1, 2] : int[]
'c' : char
true : bool
4
2
<entry 10>:1:9: error: `return` must be inside a function
<entry 11>:1:10: error: index 7 is out of bounds for an array of length 3
a = [1, 2, 3] : int[]
s = "hi" : string
void show(int n)
t = |"x": [1, 2], "y": [3, 4]| : table int

"#]]
    );
}

#[test]
fn fortrs() {
    let input = "x := 5
        x * 2
        (x + 1) > 3
        WHILE (x > 3) DO

          x := x - 1
          PRINT(x)
        ENDWHILE
        y + 1
        READ(y)
        7
        BEGINPROG Whole
          z := x + y
        ENDPROG
        :vars
        ";
    snapbox::assert_data_eq!(
        repl("fortrs", input),
        str![[r#"
10 : int
true : bool
4
3
<entry 5>:1:9: error: `y` is used before it is given a value
x = 3 : int
y = 7 : int
z = 10 : int

"#]]
    );
}

#[test]
fn snupl() {
    let input = r#"var i: integer
          a: integer[2][2];
        function square(n: integer): integer;

        begin
          if (n < 0) then return 0 end;
          return n * n
        end square
        i := 3; a[1][0] := square(i)
        WriteStr("a is "); WriteLn()
        a[2][0]
        "text"
        i # 3
        return
        module m; begin WriteInt(DIM(a, 1)); WriteLn() end m.
        main()
        :vars
        "#;
    snapbox::assert_data_eq!(
        repl("snupl", input),
        str![[r#"
a is 
<entry 6>:1:10: error: index 2 is out of bounds for an array of length 2
"text" : char[5]
false : boolean
<entry 9>:1:9: error: `return` must be inside a routine
2
i = 3 : integer
a = [[0, 0], [9, 0]] : integer[2][2]
function square(n: integer): integer
procedure main()

"#]]
    );
}

#[test]
fn snupl2_keeps_its_constants() {
    let input = "const n: integer = 2\nvar a: longint[n + 1]\na[1] := 5000000000L\na\nn := 3\n";
    snapbox::assert_data_eq!(
        repl("snupl2", input),
        str![[r#"
[0, 5000000000, 0] : longint[3]
<entry 5>:1:1: error: `n` is a constant, so it cannot be changed

"#]]
    );
}

#[test]
fn ifj22() {
    let input = r#"$x = 5
        $x / 2
        $x = "a" . "b"
        $x === "ab"
        $y
        function positive(int $n): ?int {
            if ($n < 1) { return null; } else { return $n; }
        }
        positive(0)
        write($x, "\n")
        function blind(): void { write($x); }
        function one(): int { return positive(1); }
        function positive(int $n): int { return 9; }
        one()
        :vars
        "#;
    snapbox::assert_data_eq!(
        repl("ifj22", input),
        str![[r#"
2.5 : float
true : boolean
<entry 5>:1:9: error: `$y` is read before it is assigned
null : null
ab
<entry 9>:1:40: warning: `$x` is never assigned here, so reading it will stop the program
<entry 11>: note: `one` still uses the old `positive`, until you enter it again
1 : int
$x = "ab" : string
function blind(): void
function one(): int
function positive(int $n): int

"#]]
    );
}

#[test]
fn ifj22_keeps_its_extensions_and_its_globals() {
    let input = "$count = 1;
        function next(): int { global $count, $seen; $seen = true; return ++$count; }
        next() + 1
        $seen
        :reset
        !true
        ";
    assert_eq!(repl("ifj22 --ext all", input), "3 : int\ntrue : boolean\nfalse : boolean\n");
}

#[test]
fn arrays_and_texts_of_abandoned_calls_come_back() {
    let grows = "var kept: integer[3];
        kept[1] := 7
        procedure dig(n: integer); var a: integer[10000]; begin if (n > 0) then dig(n - 1) end end dig;
        dig(100000)
        dig(10)
        kept
        ";
    let text = repl("snupl --max-memory 4M", grows);
    assert_eq!(text.matches("error").count(), 1, "{text}");
    assert!(text.ends_with("[0, 7, 0] : integer[3]\n"), "{text}");

    let doubles = r#"$kept = "a"; $kept = $kept . "bc";
        function grow(string $s): void { $t = $s . $s; grow($t); }
        grow($kept)
        :heap
        "#;
    let text = repl("ifj22 --max-memory 4M", doubles);
    assert!(text.ends_with("out of memory\ntext of 3 bytes, \"abc\"\n"), "{text}");
}

#[test]
fn each_language_loads_what_it_has_saved() {
    for (language, entries, question, answer) in [
        ("porygon", "int n = 1\nfloat n = 2.5", "n", "2.5 : float\n"),
        ("fortrs", "READ(n)\n4\nn := n + 1", "n", "5 : int\n"),
        ("snupl", "var n: integer\nn := 5", "n", "5 : integer\n"),
        ("snupl2", "const n: longint = 5L", "n", "5 : longint\n"),
        ("ifj22", "$n = reads()\nfive", "$n", "\"five\" : string\n"),
        ("ifjcode", "DEFVAR GF@n\nMOVE GF@n int@5", "GF@n", "int@5\n"),
    ] {
        let input = format!("{entries}\n:save saved\n:reset\n:load saved\n{question}\n");
        assert_eq!(repl(language, &input), answer, "{language}");
    }
}

/// The debugger's answers, without its first lines, which say where the program stands.
fn debug(name: &str, program: &str, commands: &str) -> String {
    let text = session(&format!("debug {name}"), &[(name, program)], commands);
    text.lines().skip(2).map(|line| format!("{line}\n")).collect()
}

#[test]
fn the_debugger_takes_porygon() {
    let program = "int twice(int n) { return 2 * n; }
void main() {
    int a[] = [1, 2, 3];
    for (int e) in a {
        write(e);
    }
}";
    let commands =
        "break 5 if e > 1\nc\np twice(a[2]) + e\np a[0:2]\np a[9]\nset var e = 8\nnext\n";
    snapbox::assert_data_eq!(
        debug("p.prg", program, commands),
        str![[r#"
Breakpoint 1 at p.prg:5 if e > 1
1
Breakpoint 1, main() at p.prg:5
5            write(e);
twice(a[2]) + e = 8
a[0:2] = [1, 2]
error: index 9 is out of bounds for an array of length 3
8
4        for (int e) in a {

"#]]
    );
}

#[test]
fn the_debugger_takes_fortrs() {
    let program =
        "BEGINPROG Count\nn := 0\nWHILE (n < 9) DO\nn := n + 1\nENDWHILE\nPRINT(n)\nENDPROG\n";
    let commands = "break 4 if n = 5\nc\np n * n\np m\nset var n := 40\nc\n";
    snapbox::assert_data_eq!(
        debug("p.fs", program, commands),
        str![[r#"
Breakpoint 1 at p.fs:4 if n = 5
Breakpoint 1, Count() at p.fs:4
4    n := n + 1
n * n = 25
error: there is no variable `m` here
41
The program ended with status 0.

"#]]
    );
}

#[test]
fn the_debugger_takes_snupl() {
    let program = "module m;
const k: integer = 2;
var a: longint[k];
function f(n: integer): longint;
begin
  return a[0] + n
end f;
begin
  WriteLong(f(1) + f(2)); WriteLn()
end m.";
    let commands = "break 6 if n # 1\nc\np f(DIM(a, 1)) * k\nset var a[0] = 5000000000L\nc\n";
    let text = session("debug p.mod --lang snupl2", &[("p.mod", program)], commands);
    snapbox::assert_data_eq!(
        text,
        str![[r#"
at p.mod:2
2    const k: integer = 2;
Breakpoint 1 at p.mod:6 if n # 1
Breakpoint 1, f(n = 2) at p.mod:6
6      return a[0] + n
f(DIM(a, 1)) * k = 4
5000000003
The program ended with status 0.

"#]]
    );
}

#[test]
fn the_debugger_takes_ifj22() {
    let program = r#"<?php declare(strict_types=1);
function tag(string $s): string {
    return $s . "!";
}
$a = tag("x");
$b = tag("yy");
write($a, $b, "\n");
"#;
    let commands = "break 3 if strlen($s) > 1\nc\np tag($s . \"?\")\np $s === \"yy\"\np $a\nset var $s = \"z\"\nc\n";
    snapbox::assert_data_eq!(
        debug("p.php", program, commands),
        str![[r#"
Breakpoint 1 at p.php:3 if strlen($s) > 1
Breakpoint 1, tag($s = "yy") at p.php:3
3        return $s . "!";
tag($s . "?") = "yy?!"
$s === "yy" = true
error: there is no variable `$a` here
x!z!
The program ended with status 0.

"#]]
    );
}

#[test]
fn a_saved_file_names_its_language_and_its_extensions() {
    let folder = Folder::with(&[]);
    for (flags, entry, answer) in [
        ("--lang snupl2", "const n: longint = 5L\n", "n"),
        ("--lang ifj22 --ext all", "$n = 4; $n++;\n", "+$n"),
    ] {
        folder.tacvm(flags).stdin(format!("{entry}:save s.mod\n")).assert().success();
        let run = folder.tacvm("repl s.mod").stdin(format!("{answer}\n")).assert();
        run.stderr_eq("").stdout_eq("5 : [..]int\n");
    }
}

#[test]
fn an_assignment_of_an_array_has_no_value_to_show() {
    let input = "int a[] = [1]\na = [4, 5]\na[0:1] = [3]\na\n";
    assert_eq!(repl("porygon", input), "[3, 5] : int[]\n");
}

#[test]
fn an_array_that_a_fault_kept_from_being_made_is_not_declared() {
    let input =
        "var i: integer; a: integer[1];\nvar b: char[1]; a[3] := 1; var c: integer[2]\n:vars\n";
    let text = repl("snupl", input);
    assert!(text.ends_with("a = [0] : integer[1]\nb = \"\" : char[1]\n"), "{text}");
}

#[test]
fn the_first_line_of_an_ifj22_entry_is_code_like_the_others() {
    let input = "function f(): int {\n\n return 1;\n}\nf()\nx\n1 == 1\n2\n";
    snapbox::assert_data_eq!(
        repl("ifj22", input),
        str![[r#"
1 : int
<entry 3>:1:1: error: `x` has no value
<entry 4>:1:3: error: IFJ22 has no `==`
2 : int

"#]]
    );
}
