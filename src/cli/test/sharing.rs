//! Which programs share a `.out` or `.expect` file, by having one name or through a link.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use crate::cli::batch;

const SHARED_EXTENSIONS: [&str; 2] = ["out", "expect"];

/// The programs that use each file.
#[derive(Default)]
pub struct Sharing {
    users: HashMap<FileId, Vec<PathBuf>>,
}

impl Sharing {
    /// Looks at these programs and also at their neighbours, which a blessing would affect just
    /// as much though they were not named.
    pub fn among(programs: &[PathBuf]) -> Self {
        let mut folders = BTreeSet::new();
        for program in programs {
            folders.insert(batch::folder_of(program).to_owned());
            for extension in SHARED_EXTENSIONS {
                let sidecar = program.with_extension(extension);
                if sidecar.is_symlink()
                    && let Ok(target) = sidecar.canonicalize()
                {
                    folders.insert(batch::folder_of(&target).to_owned());
                }
            }
        }
        let mut candidates = programs.to_vec();
        for folder in folders {
            candidates.extend(batch::programs_in(&folder).unwrap_or_default());
        }

        let mut sharing = Self::default();
        let mut seen = BTreeSet::new();
        for program in candidates {
            let is_new = seen.insert(batch::full_name(&program));
            if !is_new {
                continue;
            }
            for extension in SHARED_EXTENSIONS {
                let file = FileId::of(&program.with_extension(extension));
                sharing.users.entry(file).or_default().push(program.clone());
            }
        }
        sharing
    }

    /// The other programs that use this one's `.out` or `.expect` file.
    pub fn partners(&self, program: &Path) -> BTreeSet<&Path> {
        let own_name = batch::full_name(program);
        let mut partners = BTreeSet::new();
        for extension in SHARED_EXTENSIONS {
            let file = FileId::of(&program.with_extension(extension));
            let Some(users) = self.users.get(&file) else { continue };
            for user in users {
                if batch::full_name(user) != own_name {
                    partners.insert(user.as_path());
                }
            }
        }
        partners
    }
}

/// Whether writing to one path would change what the other holds.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    FileId::of(one) == FileId::of(other)
}

#[derive(PartialEq, Eq, Hash)]
enum FileId {
    #[cfg(unix)]
    Inode { device: u64, number: u64 },
    /// Also for a file that does not exist yet.
    Name(PathBuf),
}

impl FileId {
    fn of(path: &Path) -> Self {
        #[cfg(unix)]
        if let Ok(metadata) = path.metadata() {
            use std::os::unix::fs::MetadataExt;
            return Self::Inode { device: metadata.dev(), number: metadata.ino() };
        }
        Self::Name(path.canonicalize().unwrap_or_else(|_| batch::full_name(path)))
    }
}
