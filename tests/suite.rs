//! Holds the built-in cases of `tacvm grade --suite` to their stated results.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use tacvm::{Feature, Language, Limits, Options, Program, Severity, Source, SuiteCase, suite};

/// Each language with a suite, and its folder.
const LANGUAGES: [(Language, &str); 5] = [
    (Language::Cipl, "cipl"),
    (Language::Porygon, "porygon"),
    (Language::Snupl, "snupl"),
    (Language::Fortrs, "fortrs"),
    (Language::Ifj22, "ifj22"),
];

/// Every case with its program, which is named so that a failure says where to look.
fn all_cases() -> Vec<(SuiteCase, Source)> {
    let mut all = Vec::new();
    for (language, folder) in LANGUAGES {
        for case in suite(language) {
            let name = format!("{folder}/{}/{}", case.feature.name(), case.name);
            let source = Source::new(&name, &case.text, language);
            all.push((case, source));
        }
    }
    all
}

fn is_to_reject(case: &SuiteCase) -> bool {
    matches!(case.feature, Feature::SyntaxErrors | Feature::NameErrors | Feature::TypeErrors)
}

fn assert_result(source: Source, case: &SuiteCase) {
    let name = source.name().to_owned();
    let limits = Limits { steps: Some(1_000_000), ..Limits::default() };
    let (output, status) = match Program::compile(source, Options::default()) {
        Ok(program) => {
            let run = program.run(case.input.as_bytes(), &limits);
            (String::from_utf8_lossy(&run.output).into_owned(), run.outcome.status())
        }
        Err(report) => (String::new(), report.status()),
    };
    assert_eq!((&output, status), (&case.output, case.status), "{name}");
}

#[test]
fn each_case_gives_its_result() {
    for (case, source) in all_cases() {
        assert_result(source, &case);
    }
}

#[test]
fn built_code_gives_the_same_result() {
    for (case, source) in all_cases() {
        if is_to_reject(&case) {
            continue;
        }
        let name = source.name().to_owned();
        let target = source.language().target().unwrap();
        let (code, _) = tacvm::build(source).expect(&name);
        assert_result(Source::new(&name, &code, target), &case);
    }
}

#[test]
fn valid_cases_print_something_and_have_no_warnings() {
    let mut warned = Vec::new();
    for (case, source) in all_cases() {
        if is_to_reject(&case) || case.feature == Feature::RuntimeErrors {
            continue;
        }
        let name = source.name().to_owned();
        assert_eq!(case.status, 0, "{name}");
        assert!(!case.output.is_empty(), "{name}");
        // Only `check` minds dead code and unused variables, which some cases are about.
        let program = Program::compile(source, Options::default()).expect(&name);
        if !program.warnings().is_empty() {
            warned.push(name);
        }
    }
    // This one tests that a compiler accepts `1 + 2;`.
    assert_eq!(warned, ["ifj22/arithmetic/expression-as-statement"]);
}

#[test]
fn cases_to_reject_have_one_error() {
    for (case, source) in all_cases() {
        if !is_to_reject(&case) {
            continue;
        }
        let name = source.name().to_owned();
        let report = tacvm::check(source).expect_err(&name);
        let errors = report.messages().filter(|message| message.severity == Severity::Error);
        assert_eq!(errors.count(), 1, "{report}");
    }
}

#[test]
fn names_are_unique_and_in_kebab_case() {
    let mut seen = BTreeSet::new();
    for (case, source) in all_cases() {
        let name = source.name().to_owned();
        let is_kebab_case = case.name.chars().all(|c| matches!(c, 'a'..='z' | '0'..='9' | '-'));
        assert!(is_kebab_case, "{name}");
        assert!(seen.insert(name.clone()), "{name}");
    }
}

#[test]
fn every_file_is_listed_under_its_feature_and_in_order() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/tools/grade/suite");
    for (language, folder) in LANGUAGES {
        let cases = suite(language);
        assert!(cases.is_sorted_by_key(|case| case.feature), "{folder}");
        for entry in fs::read_dir(root.join(folder)).unwrap() {
            let path = entry.unwrap().path();
            let file = fs::read_to_string(&path).unwrap();
            assert!(file.is_ascii(), "{path:?}");

            let feature = path.file_stem().unwrap();
            let listed = cases.iter().filter(|case| case.feature.name() == feature);
            let listed: Vec<&str> = listed.map(|case| case.name.as_str()).collect();
            let written: Vec<&str> =
                file.lines().filter_map(|line| line.strip_prefix("=== ")).collect();
            assert_eq!(listed, written, "{path:?}");
        }
    }
}

#[test]
fn low_level_formats_have_no_suite() {
    assert!(suite(Language::Tac).is_empty());
    assert!(suite(Language::Ifjcode).is_empty());
}
