//! Stops the processes that a compiler leaves behind.
//!
//! On Unix each command leads a process group, which is killed when the command ends. A process
//! can leave its group, as those of `timeout` and `setsid` do. On Linux tacvm adopts these, and
//! kills them when all the cases have run.

use std::process::{Child, Command};

#[cfg(unix)]
use rustix::process::{Pid, Signal};

pub fn give_own_group(command: &mut Command) {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    #[cfg(not(unix))]
    let _ = command;
}

/// Kills a child and the rest of its group. That fails only for what has ended already.
pub fn kill_group(child: &mut Child) {
    #[cfg(unix)]
    let _ = rustix::process::kill_process_group(Pid::from_child(child), Signal::KILL);
    let _ = child.kill();
}

/// Kills them, and waits until they are gone, so that none writes a file afterwards.
pub fn stop_group(child: &mut Child) {
    kill_group(child);
    let _ = child.wait();
    #[cfg(target_os = "linux")]
    linux::reap(rustix::process::WaitId::Pgid(Some(Pid::from_child(child))));
}

/// The processes that have left their groups.
pub struct Strays {
    /// The children that tacvm was started with, such as the `tee` of `> >(tee log)`.
    #[cfg(target_os = "linux")]
    inherited: Vec<Pid>,
}

#[cfg(not(target_os = "linux"))]
impl Strays {
    pub fn watch() -> Self {
        Self {}
    }

    pub fn stop(self) {}
}

#[cfg(target_os = "linux")]
mod linux {
    use std::time::Duration;
    use std::{fs, thread};

    use rustix::process::{self, Pid, Signal, WaitId, WaitIdOptions};

    use super::Strays;

    impl Strays {
        /// From now on, a process whose parent ends becomes our child.
        pub fn watch() -> Self {
            // If this fails, process groups still stop nearly all.
            let _ = process::set_child_subreaper(Some(process::getpid()));
            Self { inherited: children() }
        }

        /// Each one that dies leaves us its own children, so they die a generation at a time.
        pub fn stop(self) {
            const MOST_GENERATIONS: usize = 100;

            for _ in 0..MOST_GENERATIONS {
                let mut strays = children();
                strays.retain(|pid| !self.inherited.contains(pid));
                if strays.is_empty() {
                    return;
                }
                for &pid in &strays {
                    let _ = process::kill_process(pid, Signal::KILL);
                }
                for pid in strays {
                    reap(WaitId::Pid(pid));
                }
            }
        }
    }

    /// Collects killed children. One that cannot be killed is given up after a moment.
    pub fn reap(which: WaitId) {
        let mut pauses_left = 100;
        while pauses_left > 0 {
            match process::waitid(which.clone(), WaitIdOptions::EXITED | WaitIdOptions::NOHANG) {
                Ok(Some(_)) => {}
                Ok(None) => {
                    thread::sleep(Duration::from_millis(1));
                    pauses_left -= 1;
                }
                Err(_) => return,
            }
        }
    }

    fn children() -> Vec<Pid> {
        let mut children = Vec::new();
        let Ok(entries) = fs::read_dir("/proc") else { return children };
        for entry in entries.flatten() {
            let name = entry.file_name();
            if let Ok(number @ 1..) = name.to_string_lossy().parse()
                && parent_of(number) == Some(std::process::id())
            {
                children.extend(Pid::from_raw(number));
            }
        }
        children
    }

    /// The file reads `PID (NAME) STATE PARENT …`, and the name may hold any byte.
    fn parent_of(pid: i32) -> Option<u32> {
        let bytes = fs::read(format!("/proc/{pid}/stat")).ok()?;
        let text = String::from_utf8_lossy(&bytes);
        let (_, after_name) = text.rsplit_once(')')?;
        after_name.split_whitespace().nth(1)?.parse().ok()
    }
}
