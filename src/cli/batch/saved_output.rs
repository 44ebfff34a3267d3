//! Compares an output with a `.out` file, however an editor has saved that.

use std::borrow::Cow;

use tacvm::{OutputDifference, Strictness};

pub fn output_matches(saved: &[u8], actual: &[u8], strictness: Strictness) -> bool {
    let matches = |expected: &[u8]| OutputDifference::find(expected, actual, strictness).is_none();
    matches(saved) || readings(saved).iter().any(|reading| matches(reading))
}

/// What a `.out` file may stand for, since an editor may have changed its encoding and its line
/// ends. The likeliest comes first.
fn readings(saved: &[u8]) -> Vec<Cow<'_, [u8]>> {
    if saved.is_ascii() && !saved.contains(&b'\r') && !saved.contains(&0) {
        return vec![saved.into()];
    }
    let decoded = tacvm::decode_text(saved.to_vec()).into_bytes();
    vec![
        with_unix_line_ends(&decoded).into(),
        with_unix_line_ends(saved).into(),
        decoded.into(),
        saved.into(),
    ]
}

fn with_unix_line_ends(text: &[u8]) -> Vec<u8> {
    // In a file that has LFs, a lone CR is no line end, but part of the output.
    let has_line_feeds = text.contains(&b'\n');
    let mut converted = Vec::with_capacity(text.len());
    for (index, &byte) in text.iter().enumerate() {
        match byte {
            b'\r' if !has_line_feeds => converted.push(b'\n'),
            b'\r' if text.get(index + 1) == Some(&b'\n') => {}
            _ => converted.push(byte),
        }
    }
    converted
}

/// The reading that the actual output follows furthest, so that the difference shown is a real one.
pub fn closest_reading<'a>(saved: &'a [u8], actual: &[u8]) -> Cow<'a, [u8]> {
    let shared_length =
        |reading: &[u8]| reading.iter().zip(actual).take_while(|(one, other)| one == other).count();
    let mut readings = readings(saved);
    let mut closest = readings.remove(0);
    for reading in readings {
        if shared_length(&reading) > shared_length(&closest) {
            closest = reading;
        }
    }
    closest
}
