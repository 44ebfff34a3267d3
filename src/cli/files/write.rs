//! Writing a file as the shell's `>` would, but never by halves.
//!
//! Like `>`, it follows links, obeys the file's own permissions, and keeps its owner and its other
//! names. Unlike `>`, a write that fails leaves the old contents.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use crate::cli::streams::Stream;

/// Linux's limit. Past it, opening the path gives the system's own error.
const MOST_LINKS: usize = 40;

/// Where a path leads.
enum Target {
    /// A file, which need not exist. The path is not itself a link.
    File(PathBuf),
    /// One of our own streams, as for `/dev/stdout`.
    Stream(Stream),
    /// Another file that a process has open, as for `/dev/fd/3`.
    Descriptor,
}

pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    survive_size_limit();
    match follow_links(path) {
        Target::File(path) => write_file(&path, bytes),
        Target::Stream(stream) => {
            stream.send(bytes)?;
            stream.drain()
        }
        // Whoever opened it has already emptied it, or meant to keep what it holds.
        Target::Descriptor => File::options().append(true).open(path)?.write_all(bytes),
    }
}

/// Makes a write past `ulimit -f` fail, so that it can be undone. By default it kills the process.
pub fn survive_size_limit() {
    #[cfg(unix)]
    {
        use std::sync::atomic::AtomicBool;
        use std::sync::{Arc, Once};

        static CATCH: Once = Once::new();
        CATCH.call_once(|| {
            let unread_flag = Arc::new(AtomicBool::new(false));
            let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, unread_flag);
        });
    }
}

/// Follows links one at a time, since the last may dangle and any may name a descriptor.
fn follow_links(path: &Path) -> Target {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if let Some(target) = as_descriptor(&path) {
            return target;
        }
        let Ok(next) = fs::read_link(&path) else {
            break;
        };
        path = folder_of(&path).join(next);
    }
    Target::File(path)
}

fn as_descriptor(path: &Path) -> Option<Target> {
    let folder = folder_of(path).canonicalize().ok()?;
    let own_process = Path::new("/proc").join(std::process::id().to_string());
    let is_of_descriptors =
        folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"));
    if !is_of_descriptors {
        return None;
    }
    let is_own = folder == Path::new("/dev/fd") || folder.starts_with(own_process);
    match path.file_name()?.to_str()? {
        "1" if is_own => Some(Target::Stream(Stream::Stdout)),
        "2" if is_own => Some(Target::Stream(Stream::Stderr)),
        _ => Some(Target::Descriptor),
    }
}

fn write_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = match File::options().write(true).open(path) {
        Ok(file) => file,
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let draft = draft_beside(path)?;
            return publish(draft, path, bytes);
        }
        Err(error) => return Err(error),
    };
    let metadata = file.metadata()?;
    if !metadata.is_file() {
        return file.write_all(bytes);
    }
    // Renaming a finished draft over the file is safe even if we are killed. But it makes a new
    // file, so it will do only where nobody could tell.
    if !is_held_open(&file)
        && let Ok(draft) = draft_beside(path)
        && can_stand_in_for(&draft.as_file().metadata()?, &metadata)
    {
        drop(file);
        draft.as_file().set_permissions(metadata.permissions())?;
        return publish(draft, path, bytes);
    }
    overwrite(&mut file, path, bytes)
}

fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().make_in(folder_of(path), |draft| File::create_new(draft))
}

fn publish(mut draft: NamedTempFile, path: &Path, bytes: &[u8]) -> io::Result<()> {
    draft.as_file_mut().write_all(bytes)?;
    match draft.persist(path) {
        Ok(_) => Ok(()),
        // A file that is mounted on its own cannot be renamed over.
        Err(refusal) if refusal.error.kind() == io::ErrorKind::ResourceBusy => {
            let mut file = File::options().write(true).open(path)?;
            overwrite(&mut file, path, bytes)
        }
        Err(refusal) => Err(refusal.error),
    }
}

/// Writes into the file itself, and puts the old contents back if that fails.
fn overwrite(file: &mut File, path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old_contents = fs::read(path);
    let written = set_contents(file, bytes);
    if written.is_err()
        && let Ok(old_contents) = old_contents
    {
        // This may fail at the same offset, but by then it has undone all that was written.
        let _ = set_contents(file, &old_contents);
    }
    written
}

/// The file is cut to length last, so that the old contents keep their room on a full disk.
fn set_contents(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)
}

/// Whether stdout or stderr leads to this file. What is written there later must still reach it.
fn is_held_open(file: &File) -> bool {
    let Ok(handle) = file.try_clone().and_then(Handle::from_file) else {
        return false;
    };
    let streams = [Handle::stdout(), Handle::stderr()];
    streams.iter().flatten().any(|stream| *stream == handle)
}

#[cfg(unix)]
fn can_stand_in_for(draft: &Metadata, file: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    file.nlink() == 1 && draft.uid() == file.uid() && draft.gid() == file.gid()
}

/// The standard library does not tell a file's owner or other names here.
#[cfg(not(unix))]
fn can_stand_in_for(_draft: &Metadata, _file: &Metadata) -> bool {
    false
}

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}
