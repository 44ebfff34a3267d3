//! The views that are lines of code: `ir` and `build`.

use serde_json::json;
use tacvm_vm::listing::{LineKind, Listing};

use super::origins::Origins;
use super::table;

/// The text of a listing or, given where its code comes from, an object for each line.
pub(super) fn show(listing: Listing, origins: Option<&Origins>) -> String {
    let Some(origins) = origins else { return listing.into_text() };
    table::json_array(listing.lines().map(|line| {
        let extent = origins.extent_of_line(&line);
        json!({ "text": line.text, "kind": kind_name(line.kind), "extent": extent })
    }))
}

fn kind_name(kind: LineKind) -> &'static str {
    match kind {
        LineKind::Heading => "heading",
        LineKind::Label => "label",
        LineKind::Instruction => "instruction",
        LineKind::Comment => "comment",
        _ => "other",
    }
}
