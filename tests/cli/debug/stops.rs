//! Conditions, `tbreak` and `until`.

use super::{COUNT_IFJCODE, COUNT_TAC, SQUARES, debug};

#[test]
fn a_breakpoint_stops_only_when_its_condition_holds() {
    let commands = "b note if square(n) > 5\nc\ncondition 1 ?seen == 3\nc\ncondition 1\nb 8 if m\n";
    debug("a.c", SQUARES, commands).stderr_eq("error: `m` is not declared\n").stdout_eq(
        "...\nBreakpoint 1 at a.c:7 if square(n) > 5\nBreakpoint 1, note(n = 3) at a.c:7\n7 [..]\n\
         Breakpoint 1 at a.c:7 if ?seen == 3\nBreakpoint 1, note(n = 4) at a.c:7\n7 [..]\nBreakpoint 1 at a.c:7\n",
    );
}

#[test]
fn a_condition_changes_nothing_and_stops_if_it_fails() {
    debug("a.c", SQUARES, "b 14 if note(9) < 0\nb 14 if 0 / (i - 3)\nc\np seen\nc\n").stdout_eq(
        "...\nThe condition of breakpoint 2 failed: division by zero[..]\nBreakpoint 2, main() at a.c:14\n\
         14 [..]\nseen = [2, 1]\n30\nThe program ended with status 0.\n",
    );
}

#[test]
fn a_condition_is_cheap_in_a_long_loop_with_a_large_heap() {
    let program = "int main() {\n int i;\n int list all;\n all = 0 : all;\n for (i = 1; i < 100000; i = i + 1)\n  all = i : all;\n}\n";
    debug("a.c", program, "b 6 if ?all == 99990\nc\np i\n").stdout_eq("...\ni = 99991\n");
}

#[test]
fn a_temporary_breakpoint_stops_once() {
    debug("a.c", SQUARES, "tbreak note if n > 1\nc\ninfo\nc\n").stdout_eq(
        "...\nTemporary breakpoint 1, note(n = 2) at a.c:7\n7 [..]\n\
         There are no breakpoints or watches.\n30\nThe program ended with status 0.\n",
    );
}

#[test]
fn until_leaves_a_loop_or_goes_to_a_line() {
    debug("a.c", SQUARES, "until 14\nuntil\np total\nuntil 17\n")
        .stdout_eq("...\n14 [..]\n16 [..]\ntotal = 30\n30\n17 [..]\n");
}

#[test]
fn low_level_code_compares_operands_and_constants() {
    debug("a.tac", COUNT_TAC, "b again if $0 >= 6.5\nc\np $0\ncondition 1 $0 < a[1]\nrc\np $0\n")
        .stderr_eq("")
        .stdout_eq("...\n$0 = 7\n...\n$0 = 1\n");
    debug("a.ifjcode", COUNT_IFJCODE, "b again if GF@s == string@xxx\nc\np i\nb 9 if i\n")
        .stderr_eq("error: write a condition as `A < B`[..]\n")
        .stdout_eq("...\ni = int@3\n");
}

#[test]
fn a_condition_cannot_assign() {
    debug("a.c", SQUARES, "b 14 if i = 99\n")
        .stderr_eq("error: a condition cannot assign; to compare, write `==`\n");
    debug("a.php", "<?php declare(strict_types=1);\n$x = 1;\n$x = 2;\n", "b 3 if $x = 9\n")
        .stderr_eq("error: a condition cannot assign; to compare, write `===`\n");
}
