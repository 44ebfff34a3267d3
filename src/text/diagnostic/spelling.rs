//! Tells a misspelling from another word that only looks alike.
//!
//! A wrong suggestion costs a student more than none, so every rule here errs towards silence.
//! It knows no language: the caller passes only the names that would fit where the word stands.

use strsim::osa_distance;

/// Longer names are not compared, which bounds the time that one comparison takes.
const LONGEST: usize = 64;

/// From this length on, a name may be one slip away from the one that was meant.
const LENGTH_FOR_ONE_SLIP: usize = 3;
/// From this length on, it may be two slips away.
const LENGTH_FOR_TWO_SLIPS: usize = 8;
/// From this length on, the slip may be a wrong first letter.
const LENGTH_FOR_WRONG_INITIAL: usize = 7;
/// From this length on, a word may be two slips away from a keyword.
const KEYWORD_LENGTH_FOR_TWO_SLIPS: usize = 6;
/// From this length on, a mnemonic or command is recognised with a letter missing.
const LENGTH_FOR_MISSING_LETTER: usize = 4;
/// From this length on, it is recognised with a wrong or an extra letter.
const LENGTH_FOR_WRONG_LETTER: usize = 5;

/// Parts of names that turn a meaning round, as in `minval` and `maxval`.
const OPPOSITES: [(&str, &str); 16] = [
    ("min", "max"),
    ("inc", "dec"),
    ("enc", "dec"),
    ("enq", "deq"),
    ("asc", "desc"),
    ("get", "set"),
    ("row", "col"),
    ("old", "new"),
    ("src", "dst"),
    ("pos", "neg"),
    ("imp", "exp"),
    ("lhs", "rhs"),
    ("pre", "pos"),
    ("lo", "hi"),
    ("lt", "gt"),
    ("leq", "geq"),
];

/// Beginnings that negate a name, as in `unsorted`.
const NEGATIONS: [&str; 5] = ["un", "in", "no", "im", "de"];

/// Letters that tell the members of a family apart, as in `posx` and `posy`.
const SERIES: [&str; 4] = ["xyz", "ijk", "abc", "lr"];

/// The name of the user's own that `name` is a misspelling of, if just one is the nearest.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let closest = closest(name, candidates.filter(|candidate| is_misspelt_name(name, candidate)));
    if closest.len() == 1 { Some(closest[0]) } else { None }
}

/// The hint for a misspelt name. It offers each of a few names that are equally near.
pub(crate) fn suggest_name<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<String> {
    did_you_mean(&closest(name, candidates.filter(|candidate| is_misspelt_name(name, candidate))))
}

/// The hint for a misspelt mnemonic or command.
pub(crate) fn suggest_word<'a>(
    word: &str,
    vocabulary: impl Iterator<Item = &'a str>,
) -> Option<String> {
    did_you_mean(&closest(word, vocabulary.filter(|known| is_misspelt_word(word, known))))
}

/// The keywords that `word` might stand for, the likeliest first. The rule is generous, because
/// the parser goes on to try each of them.
pub(crate) fn similar_keywords(word: &str, keywords: &[&'static str]) -> Vec<&'static str> {
    let mut similar = Vec::new();
    if word.len() < 2 || word.len() > LONGEST {
        return similar;
    }
    let tolerance = if word.len() < KEYWORD_LENGTH_FOR_TWO_SLIPS { 1 } else { 2 };
    let initial = word.as_bytes()[0];
    for &keyword in keywords {
        let mut opening = keyword.bytes().take(2);
        let starts_alike = opening.any(|letter| letter.eq_ignore_ascii_case(&initial));
        if starts_alike && distance(word, keyword) <= tolerance {
            similar.push(keyword);
        }
    }
    similar.sort_by_key(|keyword| distance(word, keyword));
    similar
}

fn did_you_mean(names: &[&str]) -> Option<String> {
    match names {
        [only] => Some(format!("did you mean `{only}`?")),
        [first, second] => Some(format!("did you mean `{first}` or `{second}`?")),
        [first, second, third] => Some(format!("did you mean `{first}`, `{second}` or `{third}`?")),
        _ => None,
    }
}

/// The candidates at the least distance from `name`, in alphabetical order.
fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut closest = Vec::new();
    let mut least = usize::MAX;
    for candidate in candidates {
        let distance = distance(name, candidate);
        if distance < least {
            least = distance;
            closest.clear();
        }
        if distance == least {
            closest.push(candidate);
        }
    }
    closest.sort_unstable();
    closest.dedup();
    closest
}

/// How many slips of the finger lie between two words. Letter case costs nothing.
fn distance(one: &str, other: &str) -> usize {
    osa_distance(&one.to_lowercase(), &other.to_lowercase())
}

fn is_misspelt_name(name: &str, candidate: &str) -> bool {
    if name == candidate || candidate.len() > LONGEST || candidate.len().abs_diff(name.len()) > 2 {
        return false;
    }
    if !is_slip(name, candidate) || are_siblings(&name.to_lowercase(), &candidate.to_lowercase()) {
        return false;
    }
    // A long name is no excuse for another word in it, as in `total_in` and `total_on`.
    let written = words_of(name);
    let meant = words_of(candidate);
    written.len() != meant.len()
        || written.iter().zip(meant).all(|(one, other)| is_slip(one, other))
}

/// Whether `written` is near enough to `meant`, for its length.
fn is_slip(written: &str, meant: &str) -> bool {
    // A sigil makes a name no longer.
    let length = written.trim_start_matches('$').len();
    let is_short_rhyme = length < LENGTH_FOR_WRONG_INITIAL && initial(written) != initial(meant);
    // Changing one letter of three gives another word: `sum`, `num`. So does changing the first of
    // a few: `text`, `next`. In such a word, only two exchanged letters are a slip.
    let is_easily_another_word = length == LENGTH_FOR_ONE_SLIP || is_short_rhyme;
    match distance(written, meant) {
        0 => true,
        1 if is_easily_another_word && written.len() == meant.len() => {
            has_same_letters(written, meant)
        }
        1 => length >= LENGTH_FOR_ONE_SLIP,
        2 => length >= LENGTH_FOR_TWO_SLIPS,
        _ => false,
    }
}

/// The first letter after any sigil, in lower case.
fn initial(word: &str) -> Option<char> {
    word.trim_start_matches('$').to_lowercase().chars().next()
}

/// Whether two names in lower case are ones that a program would have side by side.
fn are_siblings(one: &str, other: &str) -> bool {
    if one == other {
        return false;
    }
    let without_digits = |name: &str| name.replace(|letter: char| letter.is_ascii_digit(), "");
    if without_digits(one) == without_digits(other) {
        return true;
    }
    is_opposite(one, other) || is_opposite(other, one) || are_in_series(one, other)
}

/// Whether `name` becomes `other` when a part is turned round or a negation is dropped.
fn is_opposite(name: &str, other: &str) -> bool {
    for (part, opposite) in OPPOSITES {
        if name.replace(part, opposite) == other {
            return true;
        }
    }
    NEGATIONS.iter().any(|negation| name.replacen(negation, "", 1) == other)
}

/// Whether two names differ only in a first or last letter from one of the [`SERIES`].
fn are_in_series(one: &str, other: &str) -> bool {
    for series in SERIES {
        let is_member = |letter: char| series.contains(letter);
        let stem = one.strip_suffix(is_member);
        let ending = one.strip_prefix(is_member);
        if stem.is_some() && stem == other.strip_suffix(is_member) {
            return true;
        }
        if ending.is_some() && ending == other.strip_prefix(is_member) {
            return true;
        }
    }
    false
}

/// The words of `row_count` or of `rowCount`.
fn words_of(name: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut start = 0;
    let mut follows_lower_case = false;
    for (offset, letter) in name.char_indices() {
        if letter == '_' || (follows_lower_case && letter.is_uppercase()) {
            words.push(name[start..offset].trim_start_matches('_'));
            start = offset;
        }
        follows_lower_case = letter.is_lowercase();
    }
    words.push(name[start..].trim_start_matches('_'));
    words
}

/// Mnemonics and commands are short, and other tools have many that differ by a letter and mean
/// something else: `sgt` and `slt`, `stop` and `step`. So only the plainest slips count.
fn is_misspelt_word(word: &str, known: &str) -> bool {
    if word == known || word.len().abs_diff(known.len()) > 1 || distance(word, known) > 1 {
        return false;
    }
    let word = word.to_lowercase();
    if has_same_letters(&word, known) || without_doubles(&word) == without_doubles(known) {
        return true;
    }
    if word.len() < known.len() {
        return known.len() >= LENGTH_FOR_MISSING_LETTER;
    }
    // A letter before or after a word usually names a variant of it: `tbreak`, `printf`.
    let starts_alike = word.bytes().next() == known.bytes().next();
    known.len() >= LENGTH_FOR_WRONG_LETTER && starts_alike && !word.starts_with(known)
}

/// Whether two words differ only in the order and the case of their letters.
pub(crate) fn has_same_letters(one: &str, other: &str) -> bool {
    let sorted = |word: &str| {
        let mut letters = word.to_ascii_lowercase().into_bytes();
        letters.sort_unstable();
        letters
    };
    one.len() == other.len() && sorted(one) == sorted(other)
}

fn without_doubles(word: &str) -> Vec<u8> {
    let mut letters = word.as_bytes().to_vec();
    letters.dedup();
    letters
}
