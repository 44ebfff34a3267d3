//! No text, however damaged, makes the product crash.

use std::path::Path;

use fastrand::Rng;
use tacvm::Language;

use crate::exercise::exercise;

const ODDITIES: [&[u8]; 16] = [
    b"0",
    b"-1",
    b"2147483647",
    b"99999999999999999999",
    b"(",
    b")",
    b"{",
    b"}",
    b"\"",
    b"/*",
    b"\r",
    b"\n",
    b"\0",
    b"\xff",
    "é".as_bytes(),
    b"\\",
];

/// Words, and the single bytes between them.
fn pieces(text: &[u8]) -> Vec<&[u8]> {
    text.chunk_by(|one, other| one.is_ascii_alphanumeric() && other.is_ascii_alphanumeric())
        .collect()
}

fn mutate(text: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut parts: Vec<&[u8]> = if rng.bool() {
        pieces(text)
    } else {
        text.split_inclusive(|&byte| byte == b'\n').collect()
    };
    for _ in 0..rng.usize(1..4) {
        let (here, there) = (rng.usize(..parts.len()), rng.usize(..parts.len()));
        match rng.u8(..6) {
            0 => parts[here] = b"",
            1 => parts[here] = parts[there],
            2 => parts.swap(here, there),
            3 => parts.insert(here, parts[there]),
            4 => parts[here] = ODDITIES[rng.usize(..ODDITIES.len())],
            _ => parts.truncate(here.max(there) + 1),
        }
    }
    parts.concat()
}

#[test]
fn mutated_examples_are_rejected_or_run() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("examples")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for (language, path) in examples.filter_map(|path| Some((Language::from_path(&path)?, path))) {
        // Without the flags that it needs, such an example is rejected before any mutation.
        let expected = std::fs::read_to_string(path.with_extension("expect")).unwrap_or_default();
        if expected.contains("args ") {
            continue;
        }
        let (text, seeds) = (std::fs::read(&path).unwrap(), crate::seeds(250));
        let accepted = seeds.clone().filter(|&seed| {
            let mutant = mutate(&text, &mut Rng::with_seed(seed));
            std::panic::catch_unwind(|| exercise(language, &mutant))
                .unwrap_or_else(|_| panic!("{path:?}, seed {seed}"))
        });
        assert!(
            (5..seeds.end as usize).contains(&accepted.count()),
            "{path:?}: too few were accepted, or none rejected"
        );
    }
}
