//! Several slips in one program give an error each, and no others.
//!
//! `RECOVERY_RUNS=1000` tries more seeds, and `--nocapture` shows the rates and what went wrong.

use std::collections::BTreeSet;
use std::fs;
use std::ops::Range;
use std::path::Path;

use tacvm::{Extension, Language, MessageFormat, Recipe, Report, Source};

/// The least number of lines from one slip to the next.
const DISTANCE: usize = 4;

struct Dialect {
    language: Language,
    extensions: &'static [Extension],
    /// Its folder in `tests/cases`.
    folder: &'static str,
}

impl Dialect {
    fn errors(&self, text: &str) -> Report {
        let source = Source::new("program", text, self.language).with_extensions(self.extensions);
        tacvm::check(source).err().unwrap_or_default()
    }

    fn valid_programs(&self) -> Vec<String> {
        let mut programs = Vec::new();
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        for folder in [root.join("tests/cases").join(self.folder), root.join("examples")] {
            for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
                let path = entry.unwrap().into_path();
                if Language::from_path(&path) == Some(self.language) {
                    programs.extend(fs::read_to_string(path));
                }
            }
        }
        programs.extend(tacvm::suite(self.language).into_iter().map(|case| case.text));
        for seed in 0..20 {
            if let Some(generated) =
                Recipe::default().generate(self.language, seed).into_iter().next()
            {
                programs.push(generated.text);
            }
        }
        programs.retain(|text| (3 * DISTANCE..200).contains(&text.lines().count()));
        programs
            .retain(|text| text.is_ascii() && !text.contains('\r') && self.errors(text).is_empty());
        programs
    }

    /// The line of the first lexical or syntax error.
    fn first_parser_error(&self, text: &str) -> Option<usize> {
        let report = self.errors(text);
        let json = report.render(MessageFormat::Json, false);
        let position = json.lines().position(|line| line.contains("\"stage\""))?;
        let (line, _) = report.messages().nth(position)?.position?;
        Some(line)
    }
}

struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }
}

/// The tokens of a line, roughly, up to its first comment.
fn tokens(line: &str) -> Vec<Range<usize>> {
    let is_in_word = |letter: char| letter.is_ascii_alphanumeric() || "_$".contains(letter);
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = line[start..].chars().next() {
        let rest = &line[start..];
        if rest.starts_with("//") || rest.starts_with("/*") {
            break;
        }
        let length = match first {
            '"' | '\'' => rest[1..].find(first).map_or(rest.len(), |end| end + 2),
            _ if is_in_word(first) => rest.find(|letter| !is_in_word(letter)).unwrap_or(rest.len()),
            _ => {
                let long = ["===", "!==", "==", "!=", "<=", ">=", ":=", "&&", "||", "<<", ">>"];
                long.iter()
                    .find(|symbol| rest.starts_with(**symbol))
                    .map_or(1, |symbol| symbol.len())
            }
        };
        if !first.is_whitespace() {
            tokens.push(start..start + length);
        }
        start += length;
    }
    tokens
}

/// One line with a token deleted, replaced or inserted. A new token is one of the program's own.
fn with_slip(lines: &[&str], index: usize, dice: &mut Dice) -> Option<String> {
    let places = tokens(lines[index]);
    let place = places.get(dice.below(places.len().max(1)))?.clone();
    let donor = lines[dice.below(lines.len())];
    let donor_tokens = tokens(donor);
    let new = &donor[donor_tokens.get(dice.below(donor_tokens.len().max(1)))?.clone()];
    let mut line = lines[index].to_owned();
    match dice.below(3) {
        0 => line.replace_range(place, " "),
        1 => line.replace_range(place, &format!(" {new} ")),
        _ => line.insert_str(place.start, &format!(" {new} ")),
    }
    // The indentation stays as it was.
    let indentation = lines[index].len() - lines[index].trim_start().len();
    Some(format!("{}{}", &lines[index][..indentation], line.trim_start()))
}

/// A program with two or three slips, and their lines. A slip counts if it makes its own line
/// ungrammatical: no parser can place one that leaves a line that reads well.
fn broken(dialect: &Dialect, program: &str, dice: &mut Dice) -> Option<(String, BTreeSet<usize>)> {
    let lines: Vec<&str> = program.lines().collect();
    let mut result: Vec<String> = lines.iter().map(|line| line.to_string()).collect();
    let mut numbers = BTreeSet::new();
    let wanted = 2 + dice.below(2);
    for _ in 0..40 {
        let index = dice.below(lines.len());
        let number = index + 1;
        if numbers.iter().any(|other| number.abs_diff(*other) < DISTANCE) {
            continue;
        }
        let Some(line) = with_slip(&lines, index, dice) else { continue };
        let mut alone = lines.clone();
        alone[index] = &line;
        if dialect.first_parser_error(&alone.join("\n")) != Some(number) {
            continue;
        }
        result[index] = line;
        numbers.insert(number);
        if numbers.len() == wanted {
            return Some((result.join("\n"), numbers));
        }
    }
    None
}

fn assert_recovers(language: Language, extensions: &'static [Extension], folder: &'static str) {
    let dialect = Dialect { language, extensions, folder };
    let runs = std::env::var("RECOVERY_RUNS").map_or(100, |runs| runs.parse().unwrap());
    let programs = dialect.valid_programs();
    let mut tried = 0;
    let mut exact = 0;
    for seed in 0..runs {
        let mut dice = Dice(seed);
        let program = &programs[seed as usize % programs.len()];
        let Some((text, wanted)) = broken(&dialect, program, &mut dice) else { continue };
        let report = dialect.errors(&text);
        let found = report.messages().map(|error| error.position.unwrap_or_default().0);
        tried += 1;
        if wanted == found.collect() {
            exact += 1;
            continue;
        }
        println!("{folder}, seed {seed}:");
        for number in wanted {
            println!("{number:4} | {}", text.lines().nth(number - 1).unwrap_or_default());
        }
        println!("{}", report.to_string().lines().take(6).collect::<Vec<_>>().join("\n"));
    }
    println!("{folder}: {exact} of {tried} programs have just the errors of their slips");
    assert!(tried * 2 > runs);
    assert!(exact * 10 >= tried * 9);
}

#[test]
fn cipl() {
    assert_recovers(Language::Cipl, &[], "cipl");
}

#[test]
fn porygon() {
    assert_recovers(Language::Porygon, &[], "porygon");
}

#[test]
fn fortrs() {
    assert_recovers(Language::Fortrs, &[], "fortrs");
}

#[test]
fn ifj22() {
    assert_recovers(Language::Ifj22, &[], "ifj22");
}

#[test]
fn ifj22_with_extensions() {
    assert_recovers(Language::Ifj22, Extension::ALL, "ifj22-ext");
}

#[test]
fn a_syntax_error_decides_the_status_of_ifj22_wherever_it_is() {
    let dialect = Dialect { language: Language::Ifj22, extensions: &[], folder: "ifj22" };
    let status =
        |body: &str| dialect.errors(&format!("<?php declare(strict_types=1);\n{body}")).status();
    assert_eq!(status("f();\n$a = ;\n@"), 2);
    assert_eq!(status("f();\n@;\n$a = ;"), 1);
    assert_eq!(status(&format!("{}$a = ;", "f();\n".repeat(200))), 2);
}

fn error_lines(text: &str, language: Language) -> Vec<usize> {
    let report = tacvm::check(Source::new("program", text, language)).unwrap_err();
    report.messages().map(|message| message.position.unwrap().0).collect()
}

#[test]
fn a_forgotten_opening_brace_is_one_error() {
    let bodies = [
        "while ($i < 3)\n    write($i);\n    $i = $i + 1;\n}\n",
        "if ($i < 3)\n    write($i);\n} else {\n    write(0);\n}\n",
        "if ($i < 3) {} else\n    write($i);\n}\n",
    ];
    for body in bodies {
        let text = format!("<?php declare(strict_types=1);\n$i = 0;\n{body}");
        assert_eq!(error_lines(&text, Language::Ifj22), [4], "{text}");
    }
    let text =
        "void main() {\n  int i = 0;\n  while (i < 3)\n    write(i);\n    i = i + 1;\n  }\n}\n";
    assert_eq!(error_lines(text, Language::Porygon), [4]);
}

#[test]
fn a_list_in_braces_is_one_error() {
    for array in ["int a[] = {1, 2, 3};", "int a[3] = {1, 2, 3};", "int a[] = {\n  1, 2\n};"] {
        let global = format!("\n{array}\nint b = 1;\nvoid main() {{ write(a[b]); }}\n");
        assert_eq!(error_lines(&global, Language::Porygon), [2], "{global}");
        let local = format!("void main() {{\n{array}\nint b = 1;\nwrite(a[b]);\n}}\n");
        assert_eq!(error_lines(&local, Language::Porygon), [2], "{local}");
    }
}
