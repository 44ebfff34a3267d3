//! What a run leaves out, and why.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};
use std::io;
use std::path::{Path, PathBuf};

use super::name;

#[derive(Clone)]
pub struct Skipped {
    pub path: PathBuf,
    pub reason: Reason,
}

/// A report lists the reasons in this order, which ends with those that most need attention.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    Hidden,
    UnknownExtension,
    PlainText,
    Special,
    NoIfjcode,
    NotTac,
    TacOutsideItsFolder,
    NoSource,
    NotASource,
    OtherCommand,
    DirectOnly,
    NoProgram,
    LinkedFolder,
    BrokenLink,
    NoPrograms,
    /// What is wrong with the case.
    Unusable(String),
    Unreadable(io::ErrorKind),
}

impl Reason {
    pub fn unreadable(error: &io::Error) -> Self {
        Self::Unreadable(error.kind())
    }
}

impl Display for Reason {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let words = match self {
            Self::Hidden => "it is hidden",
            Self::UnknownExtension => "no language has its extension",
            Self::PlainText => "a .txt file is a program only with a .out or .expect file",
            Self::Special => "it is not a regular file",
            Self::NoIfjcode => "it is IFJ22, and no program here has IFJcode",
            Self::NotTac => "it is in the folder of TAC, and is not a .tac file",
            Self::TacOutsideItsFolder => "the TAC is taken from the second folder",
            Self::NoSource => "it is TAC or IFJcode with no source program of its name",
            Self::NotASource => "it is TAC or IFJcode, not a source to compile",
            Self::OtherCommand => "its .expect file is about a command other than `run`",
            Self::DirectOnly => "its .expect file says `direct-only`",
            Self::NoProgram => "there is no program of its name",
            Self::LinkedFolder => "it is a link to a folder, which is searched only when named",
            Self::BrokenLink => "it is a link that leads nowhere",
            Self::NoPrograms => "there are no programs here",
            Self::Unusable(problem) => problem,
            Self::Unreadable(kind) => return write!(f, "it cannot be read: {kind}"),
        };
        f.write_str(words)
    }
}

/// Names all that was left out. Many files with one reason share a heading, and fill their lines.
pub fn list_skipped(skipped: &[Skipped]) -> String {
    const MOST_ON_THEIR_OWN: usize = 5;

    let mut by_reason: BTreeMap<&Reason, Vec<&Path>> = BTreeMap::new();
    for entry in skipped {
        by_reason.entry(&entry.reason).or_default().push(&entry.path);
    }
    let mut text = String::new();
    for (reason, paths) in by_reason {
        if paths.len() > MOST_ON_THEIR_OWN {
            text += &format!("SKIP each of these {}: {reason}\n", paths.len());
            text += &filled_lines(&paths);
            continue;
        }
        for path in paths {
            text += &format!("SKIP {}: {reason}\n", name(path));
        }
    }
    text
}

fn filled_lines(paths: &[&Path]) -> String {
    const WIDTH: usize = 120;

    let mut text = String::new();
    let mut line = String::new();
    for path in paths {
        let name = name(path);
        if !line.is_empty() && line.len() + name.len() > WIDTH {
            text += &format!("  {line}\n");
            line.clear();
        }
        line += &format!("  {name}");
    }
    text + &format!("  {line}\n")
}
