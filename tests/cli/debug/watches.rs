//! How long a watch on a local variable lasts.

use super::debug;

const TWO_CALLS: &str = "int a(int n) {
    float q;
    q = 1.5;
    q = 2.5;
    return n;
}
int b(int n) {
    int r;
    r = n;
    return r;
}
int main() {
    int m;
    a(1);
    b(2);
    b(3);
    return 0;
}
";

const DELETED: &str = "Watch 2 is deleted: the function that holds r is yet to be called";

#[test]
fn a_watch_does_not_move_to_another_call_at_the_same_depth() {
    debug("a.c", TWO_CALLS, "tb 10\nc\nwatch r\nback 6\nn\n")
        .stdout_eq(format!("...\nWatch 2: r\n{DELETED}\na(n = 1) at a.c:3\n3 [..]\n4 [..]\n"));
    debug("a.c", TWO_CALLS, "tb 10 if n == 3\nc\nwatch r\nback 2\ninfo\nback 3\n")
        .stdout_eq(format!("...\n8 [..]\nWatch 2: r\n{DELETED}\n9 [..]\n"));
}

#[test]
fn reverse_finish_and_run_say_which_watches_they_delete() {
    for command in ["reverse-finish", "run"] {
        debug("a.c", TWO_CALLS, &format!("tb 10\nc\nwatch r\n{command}\n"))
            .stdout_eq(format!("...\nWatch 2: r\n{DELETED}\n...\n"));
    }
}

#[test]
fn a_watch_in_main_does_not_hold_up_the_end() {
    debug("a.c", TWO_CALLS, "n\nwatch m\nc\n").stdout_eq(
        "...\nWatch 1 is deleted: [..] has returned\nThe program ended with status 0.\n",
    );
}
