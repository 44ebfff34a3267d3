//! Variables that have no value yet.

use super::debug;
use crate::Folder;

const ROUNDS: &str = "<?php declare(strict_types=1);
function f(int $n): void {
    while ($n > 0) {
        $n = $n - 1;
        $twice = $n * 2;
    }
}
f(3);
f(3);
$last = \"end\";
";

#[test]
fn an_ifj22_variable_belongs_to_its_whole_function() {
    let commands = "p $last\nb 4\nc\np $twice\nlocals\nc\np $twice\np $twice + 1\nc\nc\np $twice\n";
    debug("a.php", ROUNDS, commands).stderr_eq("").stdout_eq(
        "...\n$last = unset\n...\n$twice = unset\n$n = 3\nBreakpoint 1, [..]\n4 [..]\n\
         $twice = 4\n$twice + 1 = 5\n...\n$twice = unset\n",
    );
}

#[test]
fn an_unset_variable_can_be_watched_tested_and_set() {
    debug("a.php", ROUNDS, "tb 4\nc\nwatch $twice\nc\nrc\nrc\n").stderr_eq("").stdout_eq(
        "...\nWatch 2: $twice changed from unset to 4\n[..]\n[..]\n\
         Watch 2: $twice changed from unset to 4\n[..]\n[..]\nWatch 2 is deleted[..]\n...\n",
    );
    debug(
        "a.php",
        ROUNDS,
        "tb 4\nc\np $twice + 1\nset $twice = 9\np $twice\nb 4 if $twice === 2\nc\n",
    )
    .stderr_eq("error: [..]`$twice`[..]\n")
    .stdout_eq("...\n$twice = 9\n[..]\nBreakpoint 2, f($n = 1) at a.php:4\n4 [..]\n");
}

#[test]
fn a_global_shows_no_false_value_before_its_declaration() {
    let program =
        "module m;\nvar a: integer[2];\nconst k: integer = 3;\nbegin\n  a[0] := k\nend m.\n";
    Folder::with(&[("a.mod", program)])
        .tacvm("debug a.mod --lang snupl2")
        .stdin("p k\np a\np a[0]\ntb 5\nc\np a\n")
        .assert()
        .stderr_eq("error: the array has not been made yet\n")
        .stdout_eq("...\nk = 3\na = <not made yet>\n...\na = [0, 0]\n");
}

#[test]
fn marking_the_variables_is_no_line_to_stop_at() {
    debug("a.php", ROUNDS, "s\nb f\nc\nrc\nc\nc\n").stderr_eq("").stdout_eq(
        "{main}() at a.php:8\n8 [..]\nf($n = 3) at a.php:3\n3 [..]\nBreakpoint 1 at a.php:3\n\
         Breakpoint 1, f($n = 3) at a.php:3\n3 [..]\nBreakpoint 1, f($n = 3) at a.php:3\n3 [..]\n\
         Breakpoint 1, f($n = 3) at a.php:3\n3 [..]\nThe program ended with status 0.\n",
    );
}
