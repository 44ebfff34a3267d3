//! Snapshots of messages as users see them: each program in `tests/messages` against its `.stderr`.
//!
//! `SNAPSHOTS=overwrite cargo test --test messages` records them. Read what changed.

use std::path::Path;

use libtest_mimic::{Arguments, Trial};
use snapbox::cmd::{Command, cargo_bin};

fn main() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/messages");
    let programs = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let trials =
        programs.filter(|path| tacvm::Language::from_path(path).is_some()).map(|program| {
            let name = program.file_name().unwrap().to_string_lossy().into_owned();
            Trial::test(name.clone(), move || {
                let snapshot =
                    snapbox::Data::read_from(&program.with_added_extension("stderr"), None).raw();
                Command::new(cargo_bin!("tacvm"))
                    .arg(name)
                    .current_dir(program.parent().unwrap())
                    .assert()
                    .stderr_eq(snapshot);
                Ok(())
            })
        });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}
