//! The code that another compiler made from a source, and where it is looked for.

use std::path::{Path, PathBuf};

use anyhow::Result;
use tacvm::{Language, Source};

use crate::cli::files;

pub struct Product {
    pub source: Source,
    /// A compiler that gave up may still leave a file, with no more than headings and comments.
    pub has_code: bool,
    is_built_by_tacvm: bool,
}

impl Product {
    /// Reads the product of a source in `language`. Its extension may name another format.
    pub fn read(path: &Path, language: Language) -> Result<Self> {
        let named = Language::from_path(path).filter(|named| named.target().is_none());
        Ok(Self::of(files::read_source(path, Some(named.unwrap_or(format_for(language))))?))
    }

    pub fn of(source: Source) -> Self {
        let has_code = match source.language() {
            Language::Ifjcode => has_ifjcode(source.text()),
            _ => has_tac(source.text()),
        };
        let is_built_by_tacvm = tacvm::is_built_by_tacvm(source.text().as_bytes());
        Self { source, has_code, is_built_by_tacvm }
    }

    /// `TAC` or `IFJcode`.
    pub fn title(&self) -> &'static str {
        self.source.language().title()
    }

    /// Words for the end of a finding's first line. Such code says nothing of a student's compiler.
    pub fn origin(&self) -> String {
        if !self.is_built_by_tacvm {
            return String::new();
        }
        let is_edited = !tacvm::is_unedited_build(self.source.text().as_bytes());
        let later = if is_edited { ", and edited since" } else { "" };
        format!("; the {} was written by `tacvm build`{later}", self.title())
    }
}

/// The format of the code that a source in `language` is compared with.
pub fn format_for(language: Language) -> Language {
    language.target().unwrap_or(language)
}

/// `path` with the extension that the product has, or else with the one that it should have.
pub fn usual_path(path: &Path, language: Language) -> PathBuf {
    let extensions: &[&str] = match format_for(language) {
        Language::Ifjcode => &["ifjcode", "ifjcode22", "code", "tac"],
        _ => &["tac"],
    };
    for extension in extensions {
        if path.with_extension(extension).exists() {
            return path.with_extension(extension);
        }
    }
    path.with_extension(extensions[0])
}

fn has_tac(text: &str) -> bool {
    let mut is_in_table = false;
    for line in text.split(['\n', '\r']) {
        let before_comment = line.split("//").next().unwrap_or_default();
        match before_comment.trim() {
            "" => {}
            ".table" => is_in_table = true,
            ".code" => is_in_table = false,
            declaration if is_in_table && !declaration.contains(".code") => {}
            _ => return true,
        }
    }
    false
}

/// A header alone counts, since that is all that an empty program needs.
fn has_ifjcode(text: &str) -> bool {
    text.lines().any(|line| !line.trim().is_empty() && !line.trim().starts_with('#'))
}
