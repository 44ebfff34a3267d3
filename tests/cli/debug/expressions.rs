//! `print`, `display` and the other commands that only look.

use super::{SQUARES, SUM, debug};
use crate::Folder;

const TROUBLE: &str = "int total;
int spin() { for (;;) total = total + 1; }
int ask() { int n; read(n); return n; }
int part(int n) { total = 9; write(\"part\"); return 6 / n; }
int main() {
    int n;
    read(n);
    read(n);
    writeln(n + total);
    return 0;
}
";

#[test]
fn print_evaluates_in_the_selected_call_and_changes_nothing() {
    let commands = "b 9\nc\nc\np n + 1\np note(10) / 2.0\np 7 : seen\np total\np seen\nup\np i * i\np n + 1\nd\nc\n";
    debug("a.c", SQUARES, commands).stderr_eq("error: `n` is out of scope here\n").stdout_eq(
        "...\nn + 1 = 3\nnote(10) / 2.0 = 52.5\n7 : seen = [7, 2, 1]\ntotal = 5\nseen = [2, 1]\n\
         #1  main() at a.c:14\n14 [..]\ni * i = 4\n30\nThe program ended with status 0.\n",
    );
}

#[test]
fn an_inner_variable_hides_an_outer_one() {
    let program = "int x;\nint main() {\n int x;\n x = 1;\n {\n  float x;\n  x = 2.5;\n  x = 0;\n }\n return 0;\n}\n";
    debug("a.c", program, "b 8\nb 10\nc\np x * 2\nc\np x * 2\n")
        .stdout_eq("...\nx * 2 = 5\n...\nx * 2 = 2\n");
}

#[test]
fn a_fault_a_loop_or_a_read_leaves_the_program_as_it_was() {
    Folder::with(&[("a.c", TROUBLE), ("in", "1 2\n")])
        .tacvm("debug a.c --input in --max-steps 100000")
        .stdin("n 2\np spin()\np ask()\np part(0)\np part(2)\np 1 / (n - 1)\np int z\nc\n")
        .assert()
        .stdout_eq("...\npart\npart\npart(2) = 3\n2\nThe program ended with status 0.\n")
        .stderr_eq(
            "error: the step limit of 100000 was reached, at a.c:2\n\
             error: cannot read the input: it belongs to the paused program, at a.c:3\n\
             error: division by zero (the dividend is 6), at a.c:4\n\
             error: division by zero (the dividend is 1)\nerror: [..]\n",
        );
}

#[test]
fn a_display_is_shown_at_each_stop_where_it_is_in_scope() {
    let commands = "b 9\nc\ndisplay n * 10\ndisplay total\nc\ninfo display\nfinish\nundisplay 2\nc\nundisplay\nc\nundisplay 1\n";
    debug("a.c", SQUARES, commands).stderr_eq("error: there is no display 1\n").stdout_eq(
        "...\n1: n * 10 = 10\n2: total = 1\nBreakpoint 1, [..]\n9 [..]\n1: n * 10 = 20\n2: total = 5\n\
         1: n * 10\n2: total\nValue returned: 5\nmain() [..]\n[..]\n2: total = 5\n\
         Breakpoint 1, [..]\n9 [..]\n1: n * 10 = 30\nBreakpoint 1, [..]\n9 [..]\n",
    );
}

#[test]
fn the_machine_shows_its_arguments_registers_and_code() {
    debug("a.c", SQUARES, "info args\nb square\nc\ninfo args\nsi\ninfo registers\ndisassemble\n")
        .stdout_eq(
            "...\nThere are no arguments.\n...\nn = 1\n...\npc = L1: return $1\nsteps = [..]\nn = 1\n$1 = 1\n\
             4        return n * n;\n       L0  $1 = [..]\n=>     L1  return $1\n",
        );
}

#[test]
fn help_explains_one_command() {
    debug("sum.c", SUM, "help rc\nhelp prnit\n")
        .stdout_eq("...\nreverse-continue: go back [..]\nIt stops just before [..]\nIts short form is `rc`.\n")
        .stderr_eq("error: there is no command `prnit`; did you mean `print`?\n");
}

#[test]
fn info_on_an_unknown_subject_lists_the_breakpoints() {
    debug("sum.c", SUM, "break main\ninfo frame\n")
        .stdout_eq("...\nBreakpoint 1 at [..]\n[..]1[..]sum.c:[..]\n")
        .stderr_eq("note: there is no `info` on `frame`; `help info` lists the subjects\n");
}

#[test]
fn print_explains_an_assignment_a_function_and_a_string() {
    debug("a.c", SQUARES, "p total = 9\np total\np square\np \"hi\"\n")
        .stdout_eq("...\ntotal = 9 = 9\nThat changed only a copy; `set var` [..]\ntotal = 0\n")
        .stderr_eq(
            "error: `square` is a function, and not a variable\n\
             error: C-IPL has strings only as arguments of `write` and `writeln`\n",
        );
}

#[test]
fn a_single_element_is_never_left_out() {
    let program = "int f(int list l) {\n return 0;\n}\nint main() {\n int list a;\n a = 1:2:3:4:5:6:a;\n f(a);\n f(0 : a);\n}\n";
    debug("a.c", program, "b 2\nc\nc\n").stdout_eq(
        "...\n[..] f(l = [1, 2, 3, 4, 5, 6]) [..]\n[..]\n[..] f(l = [0, 1, 2, 3, 4, ... 2 more]) [..]\n[..]\n",
    );
}
