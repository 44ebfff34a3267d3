//! The outline of low-level code. It has no tree, so its table and its instructions are listed.

use tacvm_vm::Image;

use super::{Node, Outline};
use crate::text::SourceText;

pub(super) fn add(outline: &mut Outline, image: &Image, source: &SourceText) {
    if !image.is_loaded() {
        return;
    }
    if image.tac().is_some() {
        add_table(outline, image);
    }
    outline.open(Node::new("code"));
    for (pc, span) in image.spans().enumerate() {
        for label in image.labels_at(pc) {
            outline.leaf(Node::with_detail("label", &label.name).at(label.span));
        }
        // It is shown as it was written, because a rejected statement's names are not resolved.
        if let Some(span) = span {
            outline.leaf(Node::with_detail("instruction", source.slice(span)).at(span));
        }
    }
    outline.close();
}

fn add_table(outline: &mut Outline, image: &Image) {
    outline.open(Node::new("table"));
    for variable in image.table() {
        let mut node = Node::with_detail("declare", &variable.name).at(variable.span);
        node.ty = Some(variable.type_name());
        outline.leaf(node);
    }
    outline.close();
}
