//! The debugger, fed through a pipe.

mod changes;
mod expressions;
mod reverse;
mod stops;
mod variables;
mod watches;

use snapbox::cmd::OutputAssert;

use crate::Folder;

const SUM: &str = "int total;
int add(int n) {
    total = total + n;
    return total;
}
int main() {
    int n;
    read(n);
    writeln(add(n));
    return 60 / (n - 4);
}
";

const SQUARES: &str = "int total;
int list seen;
int square(int n) {
    return n * n;
}
int note(int n) {
    seen = n : seen;
    total = total + square(n);
    return total;
}
int main() {
    int i;
    for (i = 1; i <= 4; i = i + 1) {
        note(i);
    }
    writeln(total);
    return 0;
}
";

const COUNT_TAC: &str = ".table
int a[] = {1, 2}
.code
mov $0, 0
again: add $0, $0, 1
slt $1, $0, 10
brnz again, $1
println $0
";

const COUNT_IFJCODE: &str = ".IFJcode22
DEFVAR GF@i
DEFVAR GF@s
MOVE GF@i int@0
MOVE GF@s string@
LABEL again
ADD GF@i GF@i int@1
CONCAT GF@s GF@s string@x
JUMPIFNEQ again GF@i int@5
WRITE GF@s
";

fn debug(name: &str, program: &str, commands: &str) -> OutputAssert {
    Folder::with(&[(name, program)])
        .tacvm(&format!("debug {name} --message-format short"))
        .stdin(commands)
        .assert()
        .success()
}

#[test]
fn going_back_and_on_again_repeats_no_input_or_output() {
    debug("sum.c", SUM, "n\nn\n5\nn\nback 4\np n\np total\nc\n").stderr_eq("").stdout_eq(
        "main() at sum.c:7\n7 [..]\n8 [..]\n9 [..]\n5\n10 [..]\n9 [..]\nn = 5\ntotal = 0\nThe program ended with status 60.\n",
    );
}

#[test]
fn a_fault_stops_with_its_state() {
    debug("sum.c", SUM, "c\n4\nlocals\nc\nback\n")
        .stdout_eq("...\nStopped, main() at sum.c:10\n10 [..]\nn = 4\n...\n")
        .stderr_eq("sum.c:10:15: error: division by zero[..]\nerror: the program cannot go on after a fault[..]\n");
}

#[test]
fn watches_follow_a_variable_and_end_with_its_function() {
    debug("sum.c", SUM, "b add\nrun\n7\nwatch total\nwatch n\nc\nc\n").stdout_eq(
        "...\nBreakpoint 1, add(n = 7) at sum.c:3\n...\nWatch 2: total changed from 0 to 7\n...\nWatch 3 is deleted[..]\n...\n",
    );
}

#[test]
fn back_works_far_into_a_long_run() {
    let program =
        "int main() {\n  int i;\n  for (i = 0; i < 200000; )\n    i = i + 1;\n  return 0;\n}\n";
    debug("loop.c", program, "b 5\nc\nback 4\np i\nback 100000\np i\n")
        .stdout_eq("...\ni = 199998\n...\ni = 149998\n");
}

#[test]
fn tac_shows_its_stack_and_heap() {
    let program = ".code\nmema $0, 2\nmov $0[1], 2.5\npush $0\nhere: pop $1\n";
    debug("a.tac", program, "b here\nc\nstack\nheap\np $0[1]\nback 2\nheap\n").stdout_eq(
        snapbox::Data::text("...\n0x55555555  #0   0xaaaaaaaa\n0xaaaaaaaa  ['[..]0', 2.5]\n$0[1] = 2.5\n3 [..]\n0xaaaaaaaa  ['[..]0', '[..]0']\n"),
    );
}

#[test]
fn wrong_commands_are_refused_one_by_one() {
    debug("sum.c", SUM, "back\nprnit n\np totl\nb 99\nb ad\ndelete 3\nlist 99\nnext x\n").stderr_eq(
        "error: this is the start of the program\nerror: there is no command `prnit`; did you mean `print`?\n\
         error: there is no variable `totl` here; did you mean `total`?\nerror: there is no code on or after line 99\n\
         error: there is no function or label `ad`\nerror: there is no breakpoint 3\nerror: the file ends at line 11\n\
         error: expected a number, found `x`\n",
    );
}

#[test]
fn values_show_as_their_language_writes_them() {
    let php = "<?php declare(strict_types=1);\nfunction f(?int $a): ?int {\n return $a;\n}\n$x = 2.5;\n$y = f(null);\n$x = \"two\";\nwrite($x);\n";
    debug("a.php", php, "n\np $x\ns\nfinish\nb 8\nc\nlocals\n")
        .stdout_eq("...\n$x = 2.5\nf($a = null) at a.php:3\n...\nValue returned: null\n...\n$x = \"two\"\n$y = null\n");
    let snupl = "module m;\nvar g: char[2][2]; ok: boolean;\nbegin\n  g[1][0] := 'x';\n  ok := true\nend m.\n";
    debug("a.mod", snupl, "b 6\nc\np g[1][0]\np ok\n").stdout_eq("...\ng[1][0] = 'x'\nok = true\n");
}
