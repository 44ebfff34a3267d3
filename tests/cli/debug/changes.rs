//! `set var`, and its place in the history.

use super::{COUNT_IFJCODE, COUNT_TAC, SQUARES, SUM, debug};

#[test]
fn going_back_undoes_a_change_and_going_on_makes_it_again() {
    let commands = "tb 9\nc\nset var total = 100\nb 16\nc\np total\nrn 99\np total\nc\np total\nrun\np total\n";
    debug("a.c", SQUARES, commands)
        .stderr_eq("")
        .stdout_eq("...\ntotal = 129\n...\ntotal = 0\n...\ntotal = 129\n...\ntotal = 30\n");
}

#[test]
fn a_change_in_the_past_gives_a_new_future() {
    let program = "int main() {\n int i;\n int sum;\n for (i = 0; i < 30000; i = i + 1)\n  sum = sum + 1;\n writeln(sum);\n return 0;\n}\n";
    let commands = "b 7\nc\nb 5 if i == 10\nrc\nset var sum := -29990\nc\nback 2\np sum\n";
    debug("a.c", program, commands)
        .stdout_eq("...\n30000\n...\n0\nBreakpoint 1, [..]\n...\nsum = 0\n");
}

#[test]
fn a_list_keeps_the_right_counts() {
    let program = "int main() {\n int list a;\n int list b;\n a = 1 : a;\n b = 2 : a;\n writeln(?b);\n return 0;\n}\n";
    let commands = "b 6\nc\nset var a = 5 : b\nset b = !a\nset b = 7 : b\nlocals\nc\nheap\n";
    debug("a.c", program, commands).stderr_eq("").stdout_eq(
        "...\na = [5, 2, 1]\nb = [7, 2, 1]\n7\nThe program ended with status 0.\nThe heap is empty.\n",
    );
}

#[test]
fn a_change_can_mend_a_fault_and_a_failed_one_changes_nothing() {
    debug("sum.c", SUM, "b 10\nc\n4\nset var n = add(1) / 0\nset var 3 = 1\nset var n\np total\nc\nrn\nset var n = 10\nc\n")
        .stderr_eq("error: division by zero[..]\nerror: [..]\nerror: write `set var NAME = VALUE`\nsum.c:10:15: [..]\n")
        .stdout_eq("...\ntotal = 4\n...\nThe program ended with status 10.\n");
}

#[test]
fn a_watch_names_the_change() {
    debug("a.c", SQUARES, "until 16\nset var total = 1\nn\nwatch total\nrc\n")
        .stdout_eq("...\nWatch 1: total changed from 30 to 1, by `set var total = 1`\n...\n");
}

#[test]
fn low_level_code_takes_constants() {
    debug(
        "a.tac",
        COUNT_TAC,
        "s\nset var $0 = 41\nset var a[1] = 'x'\nset var $9 = 1\np a\nc\nrn 99\np a\n",
    )
    .stderr_eq("error: `$9` is not a cell that the program has\n")
    .stdout_eq("...\na = [1, 'x']\n42\n...\na = [1, 2]\n");
    let commands =
        "s 4\nset var GF@s = string@ab\nset i = 3\nset GF@t = nil@nil\ns 2\nback 3\nb 10\nc\np s\n";
    debug("a.ifjcode", COUNT_IFJCODE, commands)
        .stderr_eq("error: [..]`GF@t`[..]\n")
        .stdout_eq("...\ns = string@abxx\n");
}

#[test]
fn no_instruction_is_a_bad_moment_to_replace_a_list() {
    let program = "int list g;\nint first(int list l) { l = !l; return ?l; }\nint main() {\n int list a;\n a = 1 : 2 : a;\n g = a;\n a = first(a) : g;\n g = NIL;\n return 0;\n}\n";
    for steps in 0..45 {
        let commands = format!(
            "until 5\nsi {steps}\nset a = 7 : 8 : NIL\nset l = 7 : 8 : NIL\nset g = 7 : 8 : NIL\nc\nheap\n"
        );
        let assert = debug("a.c", program, &commands);
        let output = String::from_utf8_lossy(&assert.get_output().stdout).into_owned();
        let (_, heap) = output.split_once("status 0.\n").expect("the program ends");
        // Only the global is left, and no block is counted twice or has been freed under it.
        assert!(matches!(heap.lines().count(), 1 | 3), "after {steps} steps: {output}");
        assert!(heap.lines().all(|line| line.ends_with("references: 1")), "{steps}: {output}");
    }
}

#[test]
fn a_change_after_a_fault_says_how_to_run_the_line_afresh() {
    debug("sum.c", SUM, "c\n4\nset var n = 10\nback\nset var n = 10\nc\n").stdout_eq(
        "...\nThis line may have read [..] go `back` [..]\n...\nThe program ended with status 10.\n",
    );
}

#[test]
fn an_unknown_name_is_not_taken_for_a_declaration() {
    debug("a.fs", "BEGINPROG One\n  x := 1\nENDPROG\n", "set var zz = 1\nset x = 4\np x\n")
        .stderr_eq("error: there is no variable `zz` here\n")
        .stdout_eq("...\nx = 4\n");
}
