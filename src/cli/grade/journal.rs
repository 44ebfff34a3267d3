//! Has the system tell which paths in a folder a process has touched.
//!
//! Looking at each of a submission's 2,000 test files takes ten times as long as its compiler does.
//! Only Linux keeps such a journal for us. Elsewhere, and whenever it is incomplete, the caller
//! must look for itself.

pub use platform::Journal;

#[cfg(target_os = "linux")]
mod platform {
    use std::ffi::OsStr;
    use std::mem::MaybeUninit;
    use std::os::fd::OwnedFd;
    use std::os::unix::ffi::OsStrExt;
    use std::path::{Path, PathBuf};

    use rustc_hash::FxHashMap;
    use rustix::fs::inotify::{self, CreateFlags, ReadFlags, WatchFlags};
    use rustix::io::Errno;

    const CHANGES: WatchFlags = WatchFlags::CREATE
        .union(WatchFlags::DELETE)
        .union(WatchFlags::MODIFY)
        .union(WatchFlags::ATTRIB)
        .union(WatchFlags::CLOSE_WRITE)
        .union(WatchFlags::MOVE)
        .union(WatchFlags::DELETE_SELF)
        .union(WatchFlags::MOVE_SELF);

    pub struct Journal {
        events: OwnedFd,
        /// Each folder, by the number of its watch.
        folders: FxHashMap<i32, PathBuf>,
    }

    impl Journal {
        /// Watches these folders, which are given by their paths inside `root`.
        pub fn begin(root: &Path, folders: &[&Path]) -> Option<Self> {
            let events = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK).ok()?;
            let mut journal = Self { events, folders: FxHashMap::default() };
            for &folder in folders {
                let watch = inotify::add_watch(&journal.events, root.join(folder), CHANGES).ok()?;
                journal.folders.insert(watch, folder.to_owned());
            }
            Some(journal)
        }

        /// The paths that were touched since the last call. `None` if events were lost, or if one
        /// of the watched folders itself was touched. The journal is then of no further use.
        pub fn take_paths(&mut self) -> Option<Vec<PathBuf>> {
            let mut buffer = [MaybeUninit::uninit(); 4096];
            let mut reader = inotify::Reader::new(&self.events, &mut buffer);
            let mut paths = Vec::new();
            loop {
                let event = match reader.next() {
                    Ok(event) => event,
                    Err(Errno::AGAIN) => return Some(paths),
                    Err(_) => return None,
                };
                if event.events().contains(ReadFlags::QUEUE_OVERFLOW) {
                    return None;
                }
                let folder = self.folders.get(&event.wd())?;
                let name = OsStr::from_bytes(event.file_name()?.to_bytes());
                paths.push(folder.join(name));
            }
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod platform {
    use std::path::{Path, PathBuf};

    pub struct Journal;

    impl Journal {
        pub fn begin(_root: &Path, _folders: &[&Path]) -> Option<Self> {
            None
        }

        pub fn take_paths(&mut self) -> Option<Vec<PathBuf>> {
            None
        }
    }
}
