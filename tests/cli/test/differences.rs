//! A failure shows its first difference.

use super::{check, printing};
use crate::Folder;

fn case(expected: &[u8], actual: &[u8]) -> Folder {
    let folder = Folder::with(&[("a.tac", &printing(actual))]);
    folder.write("a.out", expected);
    folder
}

#[test]
fn a_long_line_is_shown_around_the_difference() {
    let start = "é".repeat(300);
    let folder = case(format!("{start}ab\n").as_bytes(), format!("{start}ac\n").as_bytes());
    check(&folder, "test .", 1, &["-...éé", "éab\n", "éac\n", "line 1, column 302\n"]);
}

#[test]
fn a_late_difference_is_shown_with_its_neighbours() {
    let start = "x\n".repeat(500);
    let expected = format!("{start}a\nb\nc\nd\ne\n");
    let actual = format!("{start}b\nc\nd\nf\n");
    let hunk = "@@ -499,5 +499,4 @@\n     x\n     x\n    -a\n     b\n     c\n    ... and they differ again";
    check(
        &case(expected.as_bytes(), actual.as_bytes()),
        "test .",
        1,
        &[hunk, "line 501, column 1"],
    );
}

#[test]
fn what_cannot_be_seen_is_named() {
    let outputs: [(&[u8], &str); 13] = [
        (
            b"1 2 \n",
            "column 4: the expected output has the end of the line where the actual output has a trailing space",
        ),
        (b"1 2\t \n", "2 trailing blanks"),
        (b"1\t2\n", "has a space where the actual output has a tab"),
        (b"1 2\r\n", "a carriage return (CR)"),
        (b"1 2", "the actual output has no final newline"),
        (b"1 2\n\n", "has nothing more where the actual output has a blank line"),
        ("1\u{a0}2\n".as_bytes(), "a no-break space (U+00A0)"),
        ("1 \u{200b}2\n".as_bytes(), "a zero-width space"),
        ("\u{feff}1 2\n".as_bytes(), "a byte-order mark"),
        ("1 \u{ff12}\n".as_bytes(), "(U+FF12)"),
        (b"1 2\xff\n", "not valid UTF-8 (0xff)"),
        (b"1 2\0\n", "a NUL byte"),
        (b"1 \x1b[0m2\n", "+1 \\u{1b}[0m2"),
    ];
    for (actual, words) in outputs {
        check(&case(b"1 2\n", actual), "test .", 1, &[words]);
    }
}

#[test]
fn how_the_expected_output_was_saved_is_no_difference() {
    check(&case(b"1\r\n2\r\n", b"1\n3\n"), "test .", 1, &["line 2, column 1\n"]);
    check(&case(b"\xff1\r\n", b"\xff1\n"), "test .", 0, &[]);
    check(&case(b"1\r2\r", b"1\n2\n"), "test .", 0, &[]);
    check(&case(b"1\r2\n", b"1\n2\n"), "test .", 1, &["a carriage return"]);
}

#[test]
fn blanks_are_ignored_on_request() {
    let folder = case(b"1 2\n3\n", b"\n1 2 \t\r\n \n3");
    check(&folder, "test .", 1, &["it would pass with `--ignore-blanks`"]);
    check(&folder, "test . --ignore-blanks", 0, &[]);
    for actual in ["1  2\n3\n", " 1 2\n3\n", "1 2 3\n", "1 2\n"] {
        let folder = case(b"1 2\n3\n", actual.as_bytes());
        assert!(!check(&folder, "test .", 1, &[]).contains("--ignore-blanks"));
        check(&folder, "test . --ignore-blanks", 1, &["the first difference"]);
    }
}
