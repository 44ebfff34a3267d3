//! Reads a file of the suite. A case is a name, a program, and the sections that it needs:
//!
//! ```text
//! === read-int
//! int main() { int n; read(n); writeln(n + 1); return 0; }
//! --- input
//! 41
//! --- output
//! 42
//! ```
//!
//! - `--- rejected` marks a program to reject, and `--- status N` gives a status of IFJ22's.
//! - Empty lines at the end of a section are dropped. The last line keeps its line end, unless the
//!   line `\ no line end` follows it.
//! - Text above the first case is a comment.

use super::SuiteCase;
use crate::status;
use crate::tools::grade::Feature;

const NO_LINE_END: &str = "\\ no line end";

pub(super) fn parse(feature: Feature, file: &str) -> Vec<SuiteCase> {
    let lines: Vec<&str> = file.lines().collect();
    let mut cases = Vec::new();
    for case_lines in lines.chunk_by(|_, next| !next.starts_with("=== ")) {
        if let Some(name) = case_lines[0].strip_prefix("=== ") {
            cases.push(parse_case(feature, name, case_lines));
        }
    }
    cases
}

/// The lines include the one with the name, which is the heading of the program.
fn parse_case(feature: Feature, name: &str, lines: &[&str]) -> SuiteCase {
    let mut case = SuiteCase {
        feature,
        name: name.to_owned(),
        text: String::new(),
        input: String::new(),
        output: String::new(),
        status: 0,
    };
    for section in lines.chunk_by(|_, next| !next.starts_with("--- ")) {
        let heading = section[0];
        let body = join(&section[1..]);
        match heading {
            "--- input" => case.input = body,
            "--- output" => case.output = body,
            "--- rejected" => case.status = status::REJECTED,
            // A mistyped heading ends up as the program, which the suite's own tests then reject.
            _ => match stated_status(heading) {
                Some(status) => case.status = status,
                None => case.text = body,
            },
        }
    }
    case
}

fn stated_status(heading: &str) -> Option<u8> {
    heading.strip_prefix("--- status ")?.parse().ok()
}

fn join(mut lines: &[&str]) -> String {
    while let [earlier @ .., ""] = lines {
        lines = earlier;
    }
    match lines {
        [] => String::new(),
        [earlier @ .., NO_LINE_END] => earlier.join("\n"),
        _ => lines.join("\n") + "\n",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sections_are_told_apart() {
        let file = "A comment.\n\n=== first\na\n\nb\n--- input\n1\n--- output\n2\n\\ no line end\n\n\
                    === second\r\nc\r\n--- status 4\r\n\r\n=== third\nd\n--- rejected\n";
        let cases = parse(Feature::Input, file);
        let mut found = Vec::new();
        for case in &cases {
            found.push((&*case.name, &*case.text, &*case.input, &*case.output, case.status));
        }
        let expected = [
            ("first", "a\n\nb\n", "1\n", "2", 0),
            ("second", "c\n", "", "", 4),
            ("third", "d\n", "", "", 65),
        ];
        assert_eq!(found, expected);
    }
}
