//! SnuPL reports each mistake of a program once, and nothing else.

use std::collections::BTreeSet;
use std::fs;
use std::ops::Range;
use std::path::Path;

use tacvm::{Language, MessageFormat, Recipe, Source};

const LANGUAGES: [Language; 2] = [Language::Snupl, Language::Snupl2];

/// What is put in, or in the place of a token.
const STRANGERS: &str = "; , ( ) [ ] := = + * < ! && : 7 'c' zork true \
                         if then else while do end return begin var integer @";

/// How many lines lie between two broken ones, at least.
const DISTANCE: usize = 4;

#[test]
fn two_syntax_errors_and_an_undeclared_name_are_three_errors() {
    let text = "module m;\nvar x: integer;\nbegin\n  x := 1 +;\n  x := (2;\n  y := 3\nend m.\n";
    for language in LANGUAGES {
        assert_eq!(error_lines(text, language), [4, 5, 6]);
    }
}

#[test]
fn a_broken_declaration_makes_no_errors_where_it_is_used() {
    let broken = [
        "var a b: integer[3]; procedure p(n: integer); begin end p;",
        "var a, b integer[3]; procedure p(n: integer); begin end p;",
        "var a, b: integer 3]; procedure p(n: integer); begin end p;",
        "a, b: integer[3]; procedure p(n: integer); begin end p;",
        "var a, b: integer[3]; procedure p(n integer); begin n := 1 end p;",
        "var a, b: integer[3]; procedure p n: integer); begin n := 1 end p;",
        "var a, b: integer[3]; procedure p(var n: integer); begin n := 1 end p;",
        "var a, b: integer[3]; procedure (n: integer); begin n := 1 end p;",
    ];
    for declarations in broken {
        let text = format!("module m;\n{declarations}\nbegin\np(a[0] + b[1]);\nc := 1\nend m.");
        for language in LANGUAGES {
            assert_eq!(error_lines(&text, language), [2, 5], "{declarations}");
        }
    }
}

#[test]
fn a_missing_end_is_one_error() {
    let text = "module m;\nprocedure p;\nbegin\nif (true) then p()\nend p;\nbegin\nq()\nend m.";
    assert_eq!(error_lines(text, Language::Snupl), [5, 7]);
}

#[test]
fn a_form_of_snupl2_hides_no_error_that_both_editions_have() {
    let programs: [(&str, &[usize]); 4] = [
        ("var x: integer;\nbegin\ny := 2;\nWriteInt(5L)", &[4, 5]),
        ("var x: integer;\nvar y: integer;\nbegin\nz := 1;\nx := true", &[3, 5, 6]),
        ("const n: integer = 1;\nvar l: longint;\nbegin\nl := 5L * n;\nWriteLong(l)", &[2]),
        ("const n: integer = 1;\nvar l: longint;\nbegin\nl := 5L;\nl := ;\nWriteLong(l)", &[2, 6]),
    ];
    for (rest, lines) in programs {
        let text = format!("module m;\n{rest}\nend m.");
        assert_eq!(error_lines(&text, Language::Snupl), lines, "{text}");
        let report = tacvm::check(Source::new("p", &text, Language::Snupl)).unwrap_err();
        let shown = report.render(MessageFormat::Json, false);
        assert_eq!(shown.matches("--lang snupl2").count(), 1, "{shown}");
    }
}

#[test]
fn each_broken_line_is_reported_and_no_other() {
    for language in LANGUAGES {
        let mut dice = Dice(16);
        let mut tried = 0;
        let mut right = 0;
        for program in valid_programs(language) {
            let Some((text, broken)) = break_lines(&program, language, &mut dice) else { continue };
            let reported: BTreeSet<usize> = error_lines(&text, language).into_iter().collect();
            tried += 1;
            if reported == broken {
                right += 1;
            } else {
                println!("{text}\nbroken: {broken:?}, reported: {reported:?}\n");
            }
        }
        println!("{language:?}: {right} of {tried}");
        assert!(tried >= 80 && right * 10 >= tried * 9, "{language:?}: {right} of {tried}");
    }
}

fn error_lines(text: &str, language: Language) -> Vec<usize> {
    let Err(report) = tacvm::check(Source::new("p", text, language)) else { return Vec::new() };
    report.messages().map(|message| message.position.unwrap().0).collect()
}

fn valid_programs(language: Language) -> Vec<String> {
    let mut programs = Vec::new();
    for seed in 0..70 {
        let text = Recipe::default().generate(language, seed).unwrap().text;
        assert!(error_lines(&text, language).is_empty(), "{text}");
        programs.push(text);
    }
    for case in tacvm::suite(language) {
        programs.push(case.text);
    }
    let folder = if language == Language::Snupl { "snupl" } else { "snupl2" };
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(folder);
    for entry in walkdir::WalkDir::new(cases).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        if Language::from_path(&path).is_some() {
            programs.push(tacvm::decode_text(fs::read(path).unwrap()));
        }
    }
    programs.retain(|text| text.is_ascii() && error_lines(text, language).is_empty());
    programs
}

/// The program with two or three distant lines broken, and their numbers. A short one has no room.
fn break_lines(
    program: &str,
    language: Language,
    dice: &mut Dice,
) -> Option<(String, BTreeSet<usize>)> {
    let original: Vec<&str> = program.lines().collect();
    let candidates = statement_lines(&original);
    if candidates.is_empty() {
        return None;
    }
    let mut lines: Vec<String> = program.lines().map(str::to_owned).collect();
    let mut broken: BTreeSet<usize> = BTreeSet::new();
    let wanted = 2 + dice.below(2);
    for _ in 0..20 {
        let index = candidates[dice.below(candidates.len())];
        let number = index + 1;
        if broken.len() == wanted || broken.iter().any(|other| other.abs_diff(number) < DISTANCE) {
            continue;
        }
        let line = break_token(original[index], dice);
        // Some changes are no mistake, and some, such as a lost `end`, can show only further down.
        let mut alone = original.clone();
        alone[index] = &line;
        if error_lines(&alone.join("\n"), language).first() == Some(&number) {
            lines[index] = line;
            broken.insert(number);
        }
    }
    if broken.len() < 2 { None } else { Some((lines.join("\n"), broken)) }
}

/// The indices of the lines between a `begin` and an `end` that are not indented.
fn statement_lines(lines: &[&str]) -> Vec<usize> {
    let mut indices = Vec::new();
    let mut is_in_body = false;
    for (index, line) in lines.iter().enumerate() {
        if !line.is_empty() && !line.starts_with([' ', '\t']) {
            is_in_body = *line == "begin";
        } else if is_in_body && !tokens(line).is_empty() {
            indices.push(index);
        }
    }
    indices
}

/// Deletes a token, replaces it, or inserts another before it.
fn break_token(line: &str, dice: &mut Dice) -> String {
    let tokens = tokens(line);
    let token = &tokens[dice.below(tokens.len())];
    let strangers: Vec<&str> = STRANGERS.split_whitespace().collect();
    let stranger = strangers[dice.below(strangers.len())];
    let before = &line[..token.start];
    match dice.below(3) {
        0 => format!("{before} {}", &line[token.end..]),
        1 => format!("{before} {stranger} {}", &line[token.end..]),
        _ => format!("{before} {stranger} {}", &line[token.start..]),
    }
}

fn tokens(line: &str) -> Vec<Range<usize>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while start < line.len() && !line[start..].starts_with("//") {
        let end = line.len().min(start + token_length(&line.as_bytes()[start..]));
        if !line[start..end].trim().is_empty() {
            tokens.push(start..end);
        }
        start = end;
    }
    tokens
}

fn token_length(text: &[u8]) -> usize {
    match text {
        [b':' | b'<' | b'>', b'=', ..] | [b'&', b'&', ..] | [b'|', b'|', ..] => 2,
        [quote @ (b'"' | b'\''), ..] => {
            let mut length = 1;
            while length < text.len() && text[length] != *quote {
                length += if text[length] == b'\\' { 2 } else { 1 };
            }
            length + 1
        }
        _ => text
            .iter()
            .take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_')
            .count()
            .max(1),
    }
}

/// A linear congruential generator.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }
}
