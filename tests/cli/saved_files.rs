//! Files as people save them, in every language.

use crate::Folder;

/// Each prints its one line.
const PROGRAMS: [(&str, &str, &str); 6] = [
    ("c", "// olá\nint main() {\n  writeln(\"é\");\n}", "é\n"),
    ("prg", "// olá\nvoid main() {\n  write(\"é\");\n}", "é\n"),
    ("mod", "// olá\nmodule m;\nbegin WriteStr(\"é\\n\")\nend m.", "é\n"),
    ("fs", "/* olá /* */ */\nBEGINPROG Ab\nx := 1\nPRINT(x)\nENDPROG", "1\n"),
    ("php", "<?php\ndeclare(strict_types=1); // olá\nwrite(\"é\\n\");", "é\n"),
    ("tac", "// olá\n.table\n.code\nprintln 1\n", "1\n"),
];

fn savings(text: &str) -> [(&'static str, Vec<u8>); 7] {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    [
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("BOM", format!("\u{feff}{text}").into()),
        ("UTF-16LE", utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        ("Windows-1252", text.chars().map(|c| c as u8).collect()),
    ]
}

#[test]
fn every_saving_runs_the_same() {
    let folder = Folder::with(&[]);
    for (extension, text, output) in PROGRAMS {
        for (saving, bytes) in savings(text) {
            let name = format!("pasta nova/programa três.{}", extension.to_uppercase());
            folder.write(&name, bytes);
            let run = folder.tacvm("run").arg(&name).output().unwrap();
            assert_eq!(
                (run.status.code(), &*run.stdout),
                (Some(0), output.as_bytes()),
                "{extension}, {saving}"
            );
        }
    }
}

#[test]
fn the_opening_tells_the_language_of_a_txt_file() {
    for (_, text, output) in PROGRAMS.into_iter().filter(|program| program.0 != "prg") {
        Folder::with(&[("work.txt", text)]).tacvm("work.txt").assert().success().stdout_eq(output);
    }
}

#[test]
fn every_saving_has_the_same_line_numbers_and_loads_in_the_repl() {
    let folder = Folder::with(&[]);
    for (_, bytes) in savings("// olá\nint main() {\n  write(\"é\"); x;\n}") {
        folder.write("a.c", bytes);
        folder
            .tacvm("a.c --message-format short")
            .assert()
            .stderr_eq("a.c:3:15: error: `x` is not declared\n");
    }
    for (_, bytes) in savings(PROGRAMS[0].1) {
        folder.write("a.c", bytes);
        folder.tacvm("").stdin(":load a.c\r\nmain();\r\n").assert().stdout_eq("é\n");
    }
}

#[test]
fn pasted_characters_and_binary_files_are_named() {
    let folder = Folder::with(&[]);
    for (extension, text, _) in PROGRAMS {
        let check = |bytes: Vec<u8>, message: &str| {
            folder.write(&format!("a.{extension}"), bytes);
            let stderr = folder
                .tacvm(&format!("a.{extension}"))
                .assert()
                .failure()
                .get_output()
                .stderr
                .clone();
            assert!(String::from_utf8(stderr).unwrap().contains(message), "{extension}: {message}");
        };
        let last_line = text.trim_end().rfind('\n').unwrap() + 1;
        for (pasted, name) in [("\u{a0}", "no-break space"), ("“", "curly quote")] {
            check([&text[..last_line], pasted, &text[last_line..]].concat().into(), name);
        }
        check((0..2000_u32).map(|n| (n * 7919 % 251) as u8).collect(), "binary file");
    }
}

#[test]
fn input_may_have_a_mark_and_crlf() {
    let folder =
        Folder::with(&[("a.c", "int main() { int a; int b; read(a); read(b); write(a + b); }")]);
    folder.tacvm("a.c").stdin("\u{feff}1\r\n2\r\n").assert().stdout_eq("3");
}

#[test]
fn a_shebang_line_is_ignored_and_still_counted() {
    for program in [
        "int main() { write(7); return 0; }\n",
        "module m; begin WriteInt(7) end m.\n",
        ".code\nprint 7\n",
        ".IFJcode22\nWRITE int@7\n",
    ] {
        let script = format!("#!/usr/bin/env tacvm\r\n{program}");
        let folder = Folder::with(&[("script", &script)]);
        folder.tacvm("run script").assert().success().stdout_eq("7");
    }
    let folder = Folder::with(&[
        ("p.prg", "#!tacvm\nvoid main() { write(7); }\n"),
        ("p.fs", "#!tacvm\nBEGINPROG Seven\nx := 7\nPRINT(x)\nENDPROG\n"),
    ]);
    folder.write("wrong.c", "#!tacvm\nint main() { return x; }");
    let run = folder.tacvm("check wrong.c --message-format short").assert();
    run.stderr_eq("wrong.c:2:21: error: `x` is not declared\n");
    folder.tacvm("p.prg").assert().success().stdout_eq("7\n");
    folder.tacvm("p.fs").assert().success().stdout_eq("7\n");
}

#[test]
fn a_shebang_line_is_an_error_where_the_course_makes_it_one() {
    let folder = Folder::with(&[
        ("p.php", "#!tacvm\n<?php declare(strict_types=1); write(7);"),
        ("p.tac", "#!tacvm\n.code\nprint 7\n"),
    ]);
    folder.tacvm("p.php").assert().code(2).stdout_eq("");
    folder.tacvm("p.tac --compat").assert().stdout_eq("").stderr_eq("error: p.tac(1,[..]");
}
