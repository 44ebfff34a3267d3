//! Lets one grammar have optional parts, such as the extensions of a language.
//!
//! A pest parser takes nothing but a text. So the text is given a prefix with a character for each
//! switch, which the grammar moves to pest's stack before all else:
//!
//! ```text
//! switch      = _{ "+" ~ PUSH("") | PUSH("\0") }
//! with_second = _{ &PEEK[1..2] }
//! ```
//!
//! A switch that is on leaves the empty string, which matches anywhere. One that is off leaves a
//! NUL, which starts no token. Only a match at the start of the text sees the prefix, so a grammar
//! with switches cannot have a [`Grammar::batch_rule`].

use super::Grammar;
use crate::text::SourceText;

const ON: char = '+';
const OFF: char = '\0';

/// What the grammar expects before the text. It is empty for a grammar without switches.
pub(super) fn prefix<G: Grammar>(source: &SourceText) -> String {
    let mut prefix = String::new();
    for is_on in G::switches(source.variant) {
        prefix.push(if is_on { ON } else { OFF });
    }
    prefix
}
