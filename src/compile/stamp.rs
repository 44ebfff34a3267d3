//! The comment that ends built code, by which tacvm knows its own files.
//!
//! It holds a checksum of all that comes before it, so a file that has been edited is told from
//! one that can be built again.

use tacvm_vm::listing::{LineKind, Listing};

/// How a stamp begins in each format.
pub(super) const IN_TAC: &str = "// Built by tacvm; checksum ";
pub(super) const IN_IFJCODE: &str = "# Built by tacvm; checksum ";
const OPENINGS: [&str; 2] = [IN_TAC, IN_IFJCODE];
/// All built TAC has this in its table, even one that has no stamp.
const ORIGIN: &str = "origin // its address is 0";

/// Ends built code with its stamp.
pub(super) fn stamped(mut code: Listing, opening: &str) -> Listing {
    let stamp = stamp_for(code.text(), opening);
    code.push(LineKind::Comment, stamp.trim_end(), None);
    code
}

/// Whether this code came from [`build`](crate::build), even if it was edited since.
pub fn is_built_by_tacvm(text: &[u8]) -> bool {
    let is_stamp = |line: &str| OPENINGS.iter().any(|opening| line.starts_with(opening));
    String::from_utf8_lossy(text).lines().any(|line| is_stamp(line) || line.ends_with(ORIGIN))
}

/// Whether this code is just as [`build`](crate::build) wrote it.
pub fn is_unedited_build(text: &[u8]) -> bool {
    let Ok(text) = std::str::from_utf8(text) else {
        return false;
    };
    OPENINGS.iter().any(|opening| {
        let (code, stamp) = text.split_at(text.rfind(opening).unwrap_or_default());
        stamp == stamp_for(code, opening)
    })
}

fn stamp_for(code: &str, opening: &str) -> String {
    format!("{opening}{:016x}\n", checksum(code))
}

/// FNV-1a. Stored files hold its results, and the standard hashers may change between releases.
fn checksum(text: &str) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    let mut hash = OFFSET_BASIS;
    for byte in text.bytes() {
        hash ^= u64::from(byte);
        hash = hash.wrapping_mul(PRIME);
    }
    hash
}
