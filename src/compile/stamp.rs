//! The comment that ends built TAC, by which tacvm knows its own files.
//!
//! It holds a checksum of all that comes before it, so a file that has been edited is told from
//! one that can be built again.

const OPENING: &str = "// Built by tacvm; checksum ";
/// Every built file has this in its table, even one that has no stamp.
const ORIGIN: &str = "origin // its address is 0";

/// Ends built TAC with its stamp.
pub(crate) fn stamped(text: String) -> String {
    let stamp = stamp_for(&text);
    text + &stamp
}

/// Whether this TAC came from [`build`](crate::compile::build), even if it was edited since.
pub fn is_built_by_tacvm(text: &[u8]) -> bool {
    let text = String::from_utf8_lossy(text);
    text.lines().any(|line| line.starts_with(OPENING) || line.ends_with(ORIGIN))
}

/// Whether this TAC is just as [`build`](crate::compile::build) wrote it.
pub fn is_unedited_build(text: &[u8]) -> bool {
    let Ok(text) = std::str::from_utf8(text) else {
        return false;
    };
    let Some(stamp_start) = text.rfind(OPENING) else {
        return false;
    };
    let (code, stamp) = text.split_at(stamp_start);
    stamp == stamp_for(code)
}

fn stamp_for(code: &str) -> String {
    format!("{OPENING}{:016x}\n", checksum(code))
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
