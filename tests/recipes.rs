//! The readable generator keeps its promises. `RECIPE_RUNS=5000` tries more seeds.

use tacvm::{Ending, Feature, Generated, Language, Limits, Options, Program, Recipe, Source};

const LANGUAGES: [Language; 3] = [Language::Cipl, Language::Snupl, Language::Ifj22];

/// The steps that a program may take for each unit of its size.
const STEPS_PER_SIZE: u64 = 1_500;

fn seeds(usual: u64) -> std::ops::Range<u64> {
    match std::env::var("RECIPE_RUNS") {
        Ok(runs) => 0..runs.parse().expect("RECIPE_RUNS must be a number"),
        Err(_) => 0..usual,
    }
}

fn generate(language: Language, seed: u64, size: u8, features: &[Feature]) -> Generated {
    let mut recipe = Recipe::default();
    recipe.size = size;
    recipe.features = features.to_vec();
    recipe.generate(language, seed).unwrap()
}

/// Runs a program that must have no warning and end well, and gives its output.
fn output_of(text: &str, language: Language, input: &str, steps: u64) -> String {
    let source = Source::new("generated", text, language);
    let program = Program::compile(source, Options::default())
        .unwrap_or_else(|report| panic!("{report}\n{text}"));
    assert!(program.warnings().is_empty(), "{}\n{text}", program.warnings());
    let limits = Limits { steps: Some(steps), ..Limits::default() };
    let run = program.run(input.as_bytes(), &limits);
    assert_eq!(run.outcome.ending(), Ending::Finished, "{}\n{text}", run.outcome.report());
    assert_eq!(run.outcome.status(), 0, "{text}");
    String::from_utf8(run.output).unwrap()
}

fn assert_sound(generated: &Generated, language: Language, size: u8) {
    let Generated { text, input, .. } = generated;
    assert!(text.is_ascii(), "{text}");
    let steps = STEPS_PER_SIZE * u64::from(size);
    let output = output_of(text, language, input, steps);
    assert!(output.ends_with('\n'), "{text}");
    for line in output.lines() {
        // A value near an overflow, or near the end of a float's precision, would show here.
        if let Ok(number) = line.parse::<f64>() {
            assert!(number.abs() < 1e6 && line != "-0", "{line} is printed by\n{text}");
        }
    }

    let (code, _) = tacvm::build(Source::new("generated", text, language)).unwrap();
    let format = if language == Language::Ifj22 { Language::Ifjcode } else { Language::Tac };
    assert_eq!(output_of(&code, format, input, 20 * steps), output, "{text}");
}

/// The pieces of text that give a feature away.
fn signs_of(feature: Feature, language: Language) -> &'static [&'static str] {
    match (feature, language) {
        (Feature::Tokens, _) => &["// ", "/* "],
        (Feature::Conditions, _) => &["if ("],
        (Feature::Logic, _) => &["&&", "||", "!(", "!ready", "!found", "!valid"],
        (Feature::Loops, _) => &["for (", "while ("],
        (Feature::Floats, _) => &[".0", ".25", ".5", ".75"],
        (Feature::Strings, Language::Snupl) => &["char"],
        (Feature::Strings, _) => &[" = \""],
        (Feature::Null, _) => &["null"],
        (Feature::Input, _) => &["read(", "ReadInt(", "readi(", "readf(", "reads("],
        (Feature::Functions, Language::Cipl) => &["}\n\nint main"],
        (Feature::Functions, _) => &["function ", "procedure "],
        (Feature::Scopes, _) => &["tally", "own_", "    {\n"],
        (Feature::Recursion, _) => &["factorial", "fibonacci", "power", "count_up"],
        (Feature::Builtins, _) => &["DIM(", "strlen(", "substring(", "ord(", "chr("],
        (Feature::Arrays, _) => &["integer["],
        (Feature::Lists, _) => &[" list "],
        (Feature::MapFilter, _) => &[">>", "<<"],
        _ => &[],
    }
}

/// The features that `text` uses, apart from those that every program has.
fn features_in(text: &str, language: Language) -> Vec<Feature> {
    let text = text.replace("// Input,", "");
    let mut found = Recipe::features_of(language).to_vec();
    found.retain(|&feature| signs_of(feature, language).iter().any(|sign| text.contains(sign)));
    found
}

fn brought_by(feature: Feature, language: Language) -> &'static [Feature] {
    match (feature, language) {
        (Feature::Logic | Feature::Null, _) => &[Feature::Conditions],
        (Feature::Recursion, _) => &[Feature::Functions, Feature::Conditions],
        (Feature::MapFilter, _) => &[Feature::Lists, Feature::Functions],
        (Feature::Scopes, Language::Snupl | Language::Ifj22) => &[Feature::Functions],
        (Feature::Builtins, Language::Snupl) => &[Feature::Arrays],
        (Feature::Builtins, _) => &[Feature::Strings],
        _ => &[],
    }
}

#[test]
fn programs_are_valid_and_their_built_code_agrees() {
    for language in LANGUAGES {
        for seed in seeds(40) {
            assert_sound(&generate(language, seed, 4, &[]), language, 4);
        }
    }
}

#[test]
fn all_features_fit_in_one_program() {
    for language in LANGUAGES {
        let all = Recipe::features_of(language);
        for seed in seeds(8) {
            let generated = generate(language, seed, 20, all);
            assert_sound(&generated, language, 20);
            let mut optional = all.to_vec();
            optional.retain(|&feature| !signs_of(feature, language).is_empty());
            assert_eq!(features_in(&generated.text, language), optional, "{}", generated.text);
        }
    }
}

#[test]
fn a_chosen_feature_appears_with_only_what_it_needs() {
    for language in LANGUAGES {
        for &chosen in Recipe::features_of(language) {
            for seed in seeds(30) {
                let text = generate(language, seed, 1 + seed as u8 % 4, &[chosen]).text;
                let mut found = features_in(&text, language);
                let has_signs = !signs_of(chosen, language).is_empty();
                assert_eq!(found.contains(&chosen), has_signs, "{chosen:?} in\n{text}");
                found.retain(|it| *it != chosen && !brought_by(chosen, language).contains(it));
                assert_eq!(found, [], "with {chosen:?} in\n{text}");
            }
        }
    }
}

#[test]
fn without_a_choice_each_feature_is_in_some_programs_only() {
    for language in LANGUAGES {
        let mut found = Vec::new();
        for seed in 0..100 {
            found.extend(features_in(&generate(language, seed, 4, &[]).text, language));
        }
        for &feature in Recipe::features_of(language) {
            if !signs_of(feature, language).is_empty() {
                let programs = found.iter().filter(|it| **it == feature).count();
                assert!((5..80).contains(&programs), "{feature:?}: {programs} in {language:?}");
            }
        }
    }
}

#[test]
fn a_feature_that_the_language_lacks_is_ignored() {
    let with_arrays = generate(Language::Cipl, 3, 4, &[Feature::Arrays, Feature::Loops]);
    assert_eq!(with_arrays, generate(Language::Cipl, 3, 4, &[Feature::Loops]));
}

#[test]
fn the_length_follows_the_size() {
    for language in LANGUAGES {
        assert_eq!(generate(language, 1, 0, &[]), generate(language, 1, 1, &[]));
        for (size, lines) in [(1, 10..45), (4, 30..75), (255, 2_000..3_000)] {
            let generated = generate(language, 1, size, &[]);
            assert!(lines.contains(&generated.text.lines().count()), "{}", generated.text);
            assert_sound(&generated, language, size);
        }
    }
}

#[test]
fn a_program_that_reads_says_what_it_expects() {
    for language in LANGUAGES {
        let generated = generate(language, 5, 4, &[Feature::Input]);
        let values: Vec<&str> = generated.input.lines().collect();
        let comment = format!("// Input, one value a line: {}", values.join(" "));
        assert!(generated.text.lines().take(3).any(|line| line == comment), "{}", generated.text);
    }
}

#[test]
fn some_languages_have_no_generator() {
    assert_eq!(Recipe::default().generate(Language::Tac, 0), None);
    assert_eq!(Recipe::features_of(Language::Tac), []);
}
