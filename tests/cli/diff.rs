//! `tacvm diff`.

use snapbox::cmd::OutputAssert;

use crate::Folder;

const SOURCE: &str = "int main() {\n int n;\n read(n);\n writeln(n);\n writeln(60 / n);\n}\n";

fn diff(code: &str, input: &str) -> OutputAssert {
    let folder = Folder::with(&[("a.c", SOURCE), ("a.tac", &format!(".code\n{code}\n"))]);
    folder.tacvm("diff a.c --max-steps 10000 --message-format short").stdin(input).assert()
}

#[test]
fn both_sides_get_the_same_input() {
    diff("scani $0\nprintln $0\ndiv $0, 60, $0\nprintln $0", "5")
        .success()
        .stdout_eq("a.c and a.tac: they agree, on 5 bytes of output\n");
}

#[test]
fn the_first_difference_has_a_line_on_each_side() {
    diff("println 5\nprint 1\nagain: print 3\njump again", "5").code(1).stdout_eq(
        "a.c and a.tac: the outputs part at line 2, column 2\n  source: \"12[..]n\"\n  TAC:    \"13\"\n\
         a.c:5:2: note: the source printed it here\na.tac:4:8: note: the TAC printed it here\n",
    );
}

#[test]
fn faults_endless_loops_and_early_ends_are_named() {
    diff("println 5\npop $0", "5").code(1).stdout_eq(
        "...\n  TAC:    \"\", and then it has a fault\n...\na.tac:3:1: error: cannot pop[..]\n",
    );
    diff("println 5\nprintln 12\nl: jump l", "5")
        .code(1)
        .stdout_eq("[..]: the TAC reaches its limit, and may be in an endless loop; [..]\n...\n");
    diff("println 5", "5").code(1).stdout_eq("...\n  TAC:    \"\", and then it ends\n...\n");
    diff("println 0", "0").code(1).stdout_eq("[..]: the source has a fault; up to there the outputs agree\na.c:5:13: error: division[..]\n");
    diff("println 5\nprintln 12\nprint 0", "5")
        .code(1)
        .stdout_eq("...\n  source: \"\", and then it ends\n  TAC:    \"0\"\n...\n");
    diff("prnit 5", "5").code(65);
}

#[test]
fn a_folder_compares_every_pair() {
    let folder = Folder::with(&[
        ("x/a.c", SOURCE),
        ("x/a.in", "4"),
        ("x/b.c", SOURCE),
        ("x/b.tac", "junk"),
        ("x/c.c", SOURCE),
    ]);
    folder.tacvm("build x/a.c").assert().success();
    folder.tacvm("diff x").assert().code(1).stdout_eq(
        "x/a.c and x/a.tac: they agree[..]\nx/b.c and x/b.tac: they cannot be compared\n...\nx/c.c: skipped[..]\n1 passed, 1 failed\n",
    );
}
